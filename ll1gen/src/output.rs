//! Writes a file whole or not at all.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io, process};

/// Leaves the file alone if it holds `contents` already, so that nothing is rebuilt for it.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);

    let existing = fs::metadata(path).ok();
    // A device or a pipe, such as `/dev/stdout`, must not be read or replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, contents);
    }
    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    // Writing through a symbolic link keeps the link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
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
