//! Generates the parsers that are fuzzed.

fn main() -> Result<(), ll1gen::Error> {
    ll1gen::generate("../grammars/javascript.toml")?;
    ll1gen::generate("../grammars/lua.toml")?;
    ll1gen::generate("../grammars/python313.toml")
}
