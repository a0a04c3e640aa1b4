fn main() -> Result<(), ll1gen::Error> {
    for name in ["dot", "go", "graphql", "javascript", "json", "lua", "python", "python313", "toml"] {
        ll1gen::generate(format!("../../grammars/{name}.toml"))?;
    }
    Ok(())
}
