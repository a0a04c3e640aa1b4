//! Remembers which spec each output came from, to remove those that are stale and to notice clashes.

use crate::disk::{Disk, write_if_changed};
use crate::emit::HEADER;
use crate::error::Error;
use crate::spec::Files;
use crate::support::sort::Sort;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// It has a line for each output: its name, the path that `generate` was given, and its spec, parted by tabs.
const FILE_NAME: &str = ".ll1gen-outputs";

/// The spec behind each file that this process has written.
static WRITTEN: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

pub struct GeneratedFile<'a> {
    pub file_name: String,
    pub spec: &'a Path,
    pub source: String,
}

/// Writes all that `request` gives. If `keeps_ledger`, it removes what an earlier run gave and this one does not.
pub fn write(out_dir: &Path, request: &Path, outputs: &[GeneratedFile], keeps_ledger: bool) -> Result<(), Error> {
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    fs::create_dir_all(out_dir).map_err(|cause| Error::io("create", out_dir, &cause))?;
    // Some file systems ignore case.
    let key = |file_name: &str| Disk.identify(out_dir).join(file_name.to_lowercase());
    for GeneratedFile { file_name, spec, .. } in outputs {
        let is_rival =
            |other: &&PathBuf| **other != Disk.identify(spec) && other.exists() && out_dir.join(file_name).exists();
        if let Some(other) = written.get(&key(file_name)).filter(is_rival) {
            return Err(clash(other, spec, file_name));
        }
    }
    let ledger = out_dir.join(FILE_NAME);
    let (known, request) = (fs::read_to_string(&ledger).unwrap_or_default(), request.display().to_string());
    let mut lines: Vec<String> = Vec::new();
    for line in known.lines() {
        let [file_name, asked, spec] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        let is_in_use =
            written.get(&key(file_name)).is_some_and(|own| own.exists() && *own != Disk.identify(spec.as_ref()));
        match outputs.iter().any(|output| output.file_name == file_name) || is_in_use {
            true => {}
            false if asked == request || !Path::new(spec).exists() => remove(out_dir, file_name)?,
            false => lines.push(line.to_owned()),
        }
    }
    for GeneratedFile { file_name, spec, source } in outputs {
        let file = out_dir.join(file_name);
        write_if_changed(&file, source.as_bytes()).map_err(|cause| Error::io("write", &file, &cause))?;
        written.insert(key(file_name), Disk.identify(spec));
        lines.push(format!("{file_name}\t{request}\t{}", spec.display()));
    }
    lines.order();
    if keeps_ledger || !known.is_empty() {
        write_if_changed(&ledger, (lines.join("\n") + "\n").as_bytes())
            .map_err(|cause| Error::io("write", &ledger, &cause))?;
    }
    Ok(())
}

pub fn clash(one: &Path, other: &Path, file_name: &str) -> Error {
    let (one, other) = (one.display(), other.display());
    Error::plain(format!("`{one}` and `{other}` would both be written to `{file_name}`: give one a `[grammar] name`"))
}

/// A file that no longer begins as ours do is someone else's.
fn remove(out_dir: &Path, file_name: &str) -> Result<(), Error> {
    let file = out_dir.join(file_name);
    let is_ours =
        file.parent() == Some(out_dir) && fs::read_to_string(&file).is_ok_and(|text| text.starts_with(HEADER));
    if is_ours { fs::remove_file(&file).map_err(|cause| Error::io("remove", &file, &cause)) } else { Ok(()) }
}
