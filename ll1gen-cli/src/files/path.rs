//! Compares paths without asking the file system.

use std::path::{Component, Path, PathBuf};

/// `path` without `.`, or a `..` that undoes a step.
pub fn tidied(path: &Path) -> PathBuf {
    let mut steps: Vec<Component> = Vec::new();
    for step in path.components() {
        match (step, steps.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.iter().collect()
}
