//! The JSON conformance suite, from the folder that `LL1GEN_CORPORA` names.

use crate::support::{run, stems};

const JSON: &str = "../../../grammars/json.toml";

#[test]
#[ignore = "needs LL1GEN_CORPORA"]
fn refuses_the_invalid_json_files_that_are_not_utf8() {
    let corpora = std::env::var_os("LL1GEN_CORPORA").expect("set LL1GEN_CORPORA to the folder of the corpora");
    let folder = std::path::absolute(corpora).unwrap().join("json-conformance/test_parsing");
    let names = stems(&folder, "json").into_iter().filter(|name| name.starts_with("n_"));
    let mut paths: Vec<_> = names.map(|name| folder.join(name + ".json")).collect();
    paths.retain(|path| String::from_utf8(std::fs::read(path).unwrap()).is_err());
    assert_eq!(paths.len(), 12);
    for path in paths {
        let path = path.to_str().unwrap();
        assert_eq!(run(&["parse", JSON, path]).exits(1).says("not UTF-8").says(&format!("{path}:1:")).stdout, "");
    }
}
