//! The builder behind [`generate`](crate::generate).

use crate::backends::Backends;
use crate::diagnostic::Diagnostics;
use crate::error::Error;
use crate::spec::encoding;
use crate::{emit, output, pipeline};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Says what to generate, and where.
///
/// ```no_run
/// use ll1gen::{Backends, Config};
///
/// Config::new().backends(Backends::RD).generate("grammars/calc.toml")?;
/// # Ok::<(), ll1gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    backends: Backends,
    out_dir: Option<PathBuf>,
    rerun_lines: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

/// The result for one spec.
struct Generated {
    name: Option<String>,
    source: String,
    warnings: String,
}

impl Config {
    /// Both back ends, written to `OUT_DIR`, with rerun lines.
    pub fn new() -> Self {
        Config { backends: Backends::BOTH, out_dir: None, rerun_lines: true }
    }

    /// Generates these parsers.
    pub fn backends(self, backends: Backends) -> Self {
        Config { backends, ..self }
    }

    /// Writes to this folder in place of `OUT_DIR`, and creates it if need be.
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Config { out_dir: Some(folder.into()), ..self }
    }

    /// Whether to print `cargo:rerun-if-changed` for each spec.
    pub fn rerun_lines(self, rerun_lines: bool) -> Self {
        Config { rerun_lines, ..self }
    }

    /// Generates a file from the spec at `path`, or from each `.toml` file if that is a folder.
    ///
    /// A file is written only if it has changed, and none is if any spec has an error.
    /// Warnings are passed on to Cargo.
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let specs = self.specs_at(path.as_ref())?;
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir
            .ok_or_else(|| Error::plain("`OUT_DIR` is not set: call this from build.rs, or use `Config::out_dir`"))?;
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        // Some file systems ignore case.
        let mut owners: HashMap<String, &Path> = HashMap::new();
        for spec in &specs {
            match self.read(spec) {
                Ok(Generated { name, source, warnings }) => {
                    warnings
                        .lines()
                        .for_each(|line| println!("cargo:warning={}", line.strip_prefix("warning: ").unwrap_or(line)));
                    let name =
                        name.unwrap_or_else(|| spec.file_stem().unwrap_or_default().to_string_lossy().into_owned());
                    if let Some(other) = owners.insert(name.to_lowercase(), spec) {
                        let (other, spec) = (other.display(), spec.display());
                        errors
                            .push(Error::plain(format!("`{other}` and `{spec}` would both be written to `{name}.rs`")));
                    }
                    files.push((out_dir.join(format!("{name}.rs")), source));
                }
                Err(error) => errors.push(error),
            }
        }
        Error::all_of(errors)?;
        fs::create_dir_all(&out_dir).map_err(|cause| Error::io("create", &out_dir, &cause))?;
        files.iter().try_for_each(|(file, source)| {
            output::write_if_changed(file, source.as_bytes()).map_err(|cause| Error::io("write", file, &cause))
        })
    }

    /// Turns the text of a spec into Rust source, with no I/O. Errors call the spec `file_name`.
    ///
    /// ```
    /// let spec = "[rules]\ngreeting = \"'hello' 'world'\"";
    /// let source = ll1gen::Config::new().generate_source(spec, "greeting.toml")?;
    /// assert!(source.contains("fn greeting("));
    /// # Ok::<(), ll1gen::Error>(())
    /// ```
    pub fn generate_source(&self, spec: &str, file_name: &str) -> Result<String, Error> {
        self.compile(spec, file_name).map(|generated| generated.source)
    }

    fn specs_at(&self, path: &Path) -> Result<Vec<PathBuf>, Error> {
        if !path.is_dir() {
            self.watch(path);
            return Ok(vec![path.to_owned()]);
        }
        let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut specs: Vec<PathBuf> = entries.map_err(|cause| Error::io("read", path, &cause))?;
        // Editors keep their locks and backups in hidden files.
        let is_hidden = |spec: &Path| spec.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        specs.retain(|spec| {
            spec.extension().is_some_and(|extension| extension == "toml") && !is_hidden(spec) && !spec.is_dir()
        });
        specs.sort();
        // Watching the folder is the only way to hear of a new spec.
        self.watch(path);
        specs.iter().for_each(|spec| self.watch(spec));
        if specs.is_empty() {
            return Err(Error::plain(format!("the folder `{}` holds no `.toml` file", path.display())));
        }
        Ok(specs)
    }

    fn watch(&self, path: &Path) {
        if self.rerun_lines {
            println!("cargo:rerun-if-changed={}", path.display());
        }
    }

    fn read(&self, spec: &Path) -> Result<Generated, Error> {
        let file_name = spec.display().to_string();
        let bytes = fs::read(spec).map_err(|cause| Error::io("read", spec, &cause))?;
        let text = encoding::decode(bytes)
            .map_err(|fault| Error::report(fault.render(&file_name, "save the spec as UTF-8")))?;
        self.compile(&text, &file_name)
    }

    fn compile(&self, spec: &str, file_name: &str) -> Result<Generated, Error> {
        let text = encoding::normalize(spec);
        let mut diagnostics = Diagnostics::default();
        let result = pipeline::compile(&text, &mut diagnostics)
            .and_then(|compiled| Ok((emit::emit(&compiled, self.backends, &mut diagnostics)?, compiled.grammar.name)));
        let report = diagnostics.render(&text, file_name, false);
        match result {
            Ok((source, name)) => Ok(Generated { name, source, warnings: report }),
            Err(_) => Err(Error::report(report)),
        }
    }
}
