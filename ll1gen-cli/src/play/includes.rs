//! What a spec on the page can include. It is all in memory, so no request can reach a file.

use super::menu;
use crate::files::tidied;
use ll1gen::sources::Sources;
use ll1gen::spec::{self, Files};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The files that the spec on the command line included when the server started. Behind them stand those that ship.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Includes {
    /// For each path as the spec's files spell it, a name that all paths to that file share.
    identities: BTreeMap<String, String>,
    /// By that name, the text or why there is none.
    texts: BTreeMap<String, Result<String, String>>,
}

impl Includes {
    /// Reads from `files` all that the spec `text` includes, which is called `name` in `folder`.
    pub fn record(text: &str, name: &str, folder: &Path, files: &dyn Files) -> Self {
        let recorder = Recorder { folder, files, seen: RefCell::default() };
        spec::load(text, name, Path::new(name), &recorder);
        recorder.seen.into_inner()
    }

    pub fn load(&self, text: &str, name: &str) -> Sources {
        // A spec that has the name of a shipped one can still include that.
        let is_recorded = self.identities.contains_key(name);
        spec::load(text, name, Path::new(if is_recorded { name } else { "" }), self)
    }
}

impl Files for Includes {
    fn identify(&self, path: &Path) -> PathBuf {
        self.identities.get(&key(path)).map_or_else(|| shipped_name(path), String::clone).into()
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        if let Some(text) = self.identities.get(&key(path)).and_then(|identity| self.texts.get(identity)) {
            return text.clone();
        }
        let refusal = "the playground reads no file; it has only the grammars that ship, \
                       and what SPEC included when `ll1gen play SPEC` started";
        menu::shipped_text(&shipped_name(path)).map(str::to_owned).ok_or_else(|| refusal.to_owned())
    }
}

fn key(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

/// As the menu has it, with `/` on every system.
fn shipped_name(path: &Path) -> String {
    tidied(path).iter().map(|step| step.to_string_lossy()).collect::<Vec<_>>().join("/")
}

struct Recorder<'a> {
    folder: &'a Path,
    files: &'a dyn Files,
    seen: RefCell<Includes>,
}

impl Files for Recorder<'_> {
    fn identify(&self, path: &Path) -> PathBuf {
        let identity = self.files.identify(&self.folder.join(path));
        self.seen.borrow_mut().identities.insert(key(path), key(&identity));
        identity
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        let (identity, text) = (self.identify(path), self.files.read(&self.folder.join(path)));
        self.seen.borrow_mut().texts.insert(key(&identity), text.clone());
        text
    }
}
