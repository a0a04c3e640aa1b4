//! Both servers in a real editor, set up by the lines that the manual gives.

use crate::support::{Run, Scratch, read};
use std::path::Path;
use std::process::{Command, Stdio};

/// The manual's Lua blocks: for new versions, and for old ones.
fn setups() -> Vec<String> {
    let page = read("../../../docs/editors.md").replace("\r\n", "\n");
    page.split("```lua\n").skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_edits_a_spec_and_its_language() {
    let scratch = Scratch::new();
    let calc = read("../../../grammars/calc.toml");
    let spec = scratch.write("calc.toml", &calc);
    scratch.write("draft.toml", calc.replace("'let' name:NAME", "'😀'? 'let' name:NAEM").replace('\n', "\r\n"));
    scratch.write("Cargo.toml", "[package]\nname = \"x\"\n");
    scratch.write("a.calc", "/* 😀 */ let x 1;\n");
    let version = Command::new("nvim").arg("--version").output().expect("Neovim is installed").stdout;
    let minor = String::from_utf8(version)
        .unwrap()
        .strip_prefix("NVIM v0.")
        .map(|it| it.split('.').next().unwrap().parse::<u32>().unwrap());
    let setup = &setups()[usize::from(minor.is_some_and(|minor| minor < 11))];
    let init = scratch.write("init.lua", setup.replace("/path/to/calc.toml", &spec));
    let script = scratch.write("session.lua", include_str!("session.lua"));

    let binaries = Path::new(env!("CARGO_BIN_EXE_ll1gen")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap();
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", &init, "-c", &format!("luafile {script}")]);
    neovim.env("PATH", std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&others))).unwrap());
    for variable in ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(variable, scratch.path("home"));
    }
    neovim.current_dir(scratch.path("")).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    Run::of(&mut neovim, b"").exits(0).prints("all steps passed");

    let draft = std::fs::read_to_string(scratch.path("draft.toml")).unwrap();
    let expected = calc.replace("'let' name", "'😀'? 'let' name").replace("negate", "minus").replace('\n', "\r\n");
    assert_eq!(draft, expected);
}
