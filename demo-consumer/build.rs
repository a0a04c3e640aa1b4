fn main() -> anyhow::Result<()> {
    ll1gen::generate("../grammars/json.toml")?;
    ll1gen::generate("../grammars/calc.toml")?;
    ll1gen::generate("../grammars/toml.toml")?;
    Ok(())
}
