use ll1gen::{Backends, Config, Error};
use std::path::Path;

/// Writes the parsers that `program.rs` includes.
pub fn generate(specs: &Path, out: &Path) -> Result<(), Error> {
    let config: Config = Config::default().backends(Backends::BOTH).out_dir(out).rerun_lines(false);
    config.generate(specs.join("calc.toml"))?;
    config.clone().backends(Backends::RD).generate(specs.join("later-names.toml"))?;
    config.backends(Backends::TABLE).generate(specs.join("indentation.toml"))?;

    let source: String = Config::new().generate_source("[rules]\ns = \"'a'\"", "s.toml")?;
    assert!(source.contains("pub fn parse"));
    let error: Error = Config::new().generate_source("[rules]\ns = \"t\"", "s.toml").unwrap_err();
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
    assert!(boxed.to_string().contains("s.toml:2:6") && format!("{boxed:?}").contains("s.toml:2:6"));
    assert!(ll1gen::generate(specs.join("absent.toml")).is_err());
    Ok(())
}
