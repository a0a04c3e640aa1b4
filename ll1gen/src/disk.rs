//! Reads the files that a spec includes, and writes a file whole or not at all.

use crate::spec::{Files, encoding};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io, process};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The file system.
pub struct Disk;

impl Files for Disk {
    fn identify(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        // To read a device or a pipe might never end.
        if !fs::metadata(path).map_err(|cause| cause.to_string())?.is_file() {
            return Err("it is not a plain file".to_owned());
        }
        let bytes = fs::read(path).map_err(|cause| cause.to_string())?;
        encoding::decode(bytes).map_err(|fault| format!("{fault}, at line {}, column {}", fault.line, fault.column))
    }
}

/// Leaves the file alone if it holds `contents` already, so that nothing is rebuilt for it.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);

    // Writing through a symbolic link keeps the link, also one that leads to no file yet.
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match open_descriptor(&path) {
            Some("1") => return io::stdout().write_all(contents).and_then(|()| io::stdout().flush()),
            Some(_) => return fs::OpenOptions::new().append(true).open(&path)?.write_all(contents),
            None => {}
        }
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    let existing = fs::symlink_metadata(&path).ok();
    // A device or a pipe must not be read or replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, contents);
    }
    if fs::read(&path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let draft =
        path.with_file_name(format!(".ll1gen-{}-{}.tmp", process::id(), WRITES.fetch_add(1, Ordering::Relaxed)));
    let written = fs::write(&draft, contents)
        .and_then(|()| existing.map_or(Ok(()), |existing| fs::set_permissions(&draft, existing.permissions())))
        .and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        _ = fs::remove_file(&draft);
    }
    written
}

/// The number of the stream that `path` names, as `/dev/stdout` does. The file behind that is not ours to replace.
fn open_descriptor(path: &Path) -> Option<&str> {
    let is_stream = [Path::new("/dev/fd"), Path::new("/proc/self/fd")].contains(&path.parent()?);
    if path == Path::new("/dev/stdout") { Some("1") } else { path.file_name()?.to_str().filter(|_| is_stream) }
}
