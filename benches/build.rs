//! Generates the parsers that are built from grammar files.

fn main() -> anyhow::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    for grammar in ["json", "lua", "graphql"] {
        ll1gen::generate(format!("../grammars/{grammar}.toml"))?;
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
