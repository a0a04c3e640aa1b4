//! Generates the parsers that are built from grammar files.

mod visit;

use std::path::PathBuf;
use std::{env, fs};

fn main() -> anyhow::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for grammar in ["json", "lua", "graphql", "toml", "go", "javascript", "python313"] {
        ll1gen::generate(format!("../grammars/{grammar}.toml"))?;
        let parser = fs::read_to_string(out.join(format!("{grammar}.rs")))?;
        fs::write(out.join(format!("{grammar}_visit.rs")), visit::implementations(&parser)?)?;
    }
    #[cfg(feature = "peers")]
    generate_peers()?;
    Ok(())
}

#[cfg(feature = "peers")]
fn generate_peers() -> anyhow::Result<()> {
    lelwel::build("src/peers/lelwel/json.llw");
    lalrpop::Configuration::new()
        .use_cargo_dir_conventions()
        .emit_rerun_directives(true)
        .process()
        .map_err(|error| anyhow::anyhow!("LALRPOP: {error}"))
}
