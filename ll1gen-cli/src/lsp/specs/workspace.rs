//! Reads specs from the editor's buffers, or else from disk, and finds those that include a file.

use super::project::Project;
use crate::editing::recognise::{looks_like_spec, stands_alone};
use crate::files::tidied;
use crate::lsp::checks::Stamp;
use crate::lsp::document::{Document, Snapshot};
use crate::lsp::uri;
use ll1gen::disk::Disk;
use ll1gen::sources::{FileId, Sources};
use ll1gen::spec::{self, Files};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// The search of a folder stops here, the nearest files first.
const MOST_ENTRIES: usize = 20_000;
const LARGEST_FILE: u64 = 4 << 20;
const SKIPPED_FOLDERS: [&str; 2] = ["target", "node_modules"];
/// A shared file is checked within this many of the specs that include it.
const MOST_INCLUDERS: usize = 3;

/// For each folder that has been searched: when, and the files in it that may include others.
#[derive(Default)]
pub struct Catalogue(Mutex<BTreeMap<PathBuf, (u64, Vec<PathBuf>)>>);

/// A file, or why it cannot be had.
type Read = Result<Arc<Document>, String>;

pub struct Workspace<'a> {
    snapshot: &'a Snapshot,
    catalogue: &'a Catalogue,
    /// By identity. Each file is read once, so that all see the same text.
    read: RefCell<BTreeMap<PathBuf, (Stamp, Read)>>,
}

impl Files for Workspace<'_> {
    fn identify(&self, path: &Path) -> PathBuf {
        // An open buffer need not be on disk yet.
        path.canonicalize().unwrap_or_else(|_| tidied(path))
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        self.document(path).map(|document| document.text.clone())
    }
}

impl<'a> Workspace<'a> {
    pub fn new(snapshot: &'a Snapshot, catalogue: &'a Catalogue) -> Self {
        Workspace { snapshot, catalogue, read: RefCell::default() }
    }

    /// The files that have been asked for, as they were then.
    pub fn stamps(&self) -> Vec<Stamp> {
        self.read.borrow().values().map(|(stamp, _)| stamp.clone()).collect()
    }

    /// The specs in which `document` has its meaning: itself, or those that include it. None if it is no spec.
    pub fn projects_of(&self, document: &Arc<Document>) -> Vec<Project> {
        let own = self.project(document);
        let is_spec = looks_like_spec(&own.sources.root().text, &own.index);
        let could_be_included = own.index.entries.iter().any(|it| own.sources.file_of(it.name_span) == FileId::ROOT);
        if (is_spec || could_be_included) && !stands_alone(&own.index) {
            let mut includers = self.includers(document, false);
            // One that another includes may lack names itself.
            let is_top = |it: &Project| {
                let is_above =
                    |other: &Project| other.file_of(&it.documents[FileId::ROOT]).is_some_and(|id| id != FileId::ROOT);
                stands_alone(&it.index) || !includers.iter().any(is_above)
            };
            let mut tops = includers.iter().map(is_top).collect::<Vec<_>>().into_iter();
            includers.retain(|_| tops.next() == Some(true));
            includers.truncate(MOST_INCLUDERS);
            if !includers.is_empty() {
                return includers;
            }
        }
        if is_spec { vec![own] } else { Vec::new() }
    }

    /// The specs that include `document`, directly or not. The folders are searched anew if `is_fresh`.
    pub fn includers(&self, document: &Document, is_fresh: bool) -> Vec<Project> {
        let Some(path) = &document.path else { return Vec::new() };
        let mut paths = BTreeSet::new();
        paths.extend(self.snapshot.documents.values().filter_map(|open| open.path.clone()));
        for (folder, depth) in self.folders_around(path) {
            paths.extend(self.catalogue.files(folder, depth, self.snapshot.generation, is_fresh));
        }
        // Each is read on the side: a check does not depend on the specs that turn out to be unrelated.
        let aside = Workspace::new(self.snapshot, self.catalogue);
        let mut roots: Vec<Arc<Document>> = paths.iter().filter_map(|path| aside.document(path).ok()).collect();
        let mut seen = BTreeSet::from([document.identity.clone()]);
        roots.retain(|root| seen.insert(root.identity.clone()) && may_include(&root.text));
        roots.retain(|root| {
            let sources = aside.sources(root);
            sources.files.iter().any(|file| file.path.as_ref().map(|path| aside.identify(path)) == document.identity)
        });
        let roots = roots.iter().filter_map(|root| self.document(root.path.as_ref()?).ok());
        roots.map(|root| self.project(&root)).collect()
    }

    /// The workspace's, or for a file outside them its own folder and the one above, with how deep to look.
    fn folders_around<'p>(&'p self, path: &'p Path) -> Vec<(&'p Path, usize)> {
        let mut folders: Vec<_> = self.snapshot.folders.iter().map(|folder| (folder.as_path(), usize::MAX)).collect();
        if !folders.iter().any(|(folder, _)| path.starts_with(folder)) {
            folders.extend(path.ancestors().skip(1).take(2).map(|folder| (folder, 0)));
        }
        folders
    }

    pub fn project(&self, root: &Arc<Document>) -> Project {
        let sources = self.sources(root);
        let documents = sources.files.entries().map(|(id, file)| match &file.path {
            Some(path) if id != FileId::ROOT => self.document(path).expect("it has been read"),
            _ => root.clone(),
        });
        let documents = documents.collect();
        Project::new(sources, documents)
    }

    fn sources(&self, root: &Document) -> Sources {
        match &root.path {
            Some(path) => spec::load(&root.text, &path.display().to_string(), path, self),
            None => Sources::of(&root.text, &root.uri),
        }
    }

    fn document(&self, path: &Path) -> Read {
        let identity = self.identify(path);
        let read = || {
            let mut open = self.snapshot.documents.values();
            let open = open.find(|it| it.identity.as_ref() == Some(&identity) || it.path.as_ref() == Some(&identity));
            open.cloned().map_or_else(|| self.read_from_disk(path, &identity), Ok)
        };
        self.read.borrow_mut().entry(identity.clone()).or_insert_with(|| (Stamp::of(&identity), read())).1.clone()
    }

    fn read_from_disk(&self, path: &Path, identity: &Path) -> Read {
        // An editor does not count a byte-order mark, and knows a file by the way that leads to it.
        let text = Disk.read(path)?.trim_start_matches('\u{feff}').to_owned();
        let shown = Some(tidied(path)).filter(|tidied| self.identify(tidied) == identity);
        Ok(Arc::new(Document::new(uri::of_path(shown.as_deref().unwrap_or(identity)), None, text)))
    }
}

impl Catalogue {
    fn files(&self, folder: &Path, depth: usize, generation: u64, is_fresh: bool) -> Vec<PathBuf> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, files)) = known().get(folder).filter(|(when, _)| *when == generation && !is_fresh) {
            return files.clone();
        }
        let files = search(folder, depth);
        known().insert(folder.to_owned(), (generation, files.clone()));
        files
    }
}

fn search(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let (mut found, mut pending, mut left) = (Vec::new(), VecDeque::from([(folder.to_owned(), depth)]), MOST_ENTRIES);
    while let Some((folder, depth)) = pending.pop_front().filter(|_| left > 0) {
        for entry in folder.read_dir().into_iter().flatten().flatten().take(left) {
            left -= 1;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_skipped = depth == 0 || name.starts_with('.') || SKIPPED_FOLDERS.contains(&name.as_str());
                pending.extend((!is_skipped).then(|| (path, depth - 1)));
            } else if name.ends_with(".toml") && path.metadata().is_ok_and(|it| it.len() <= LARGEST_FILE) {
                found.extend(Disk.read(&path).is_ok_and(|text| may_include(&text)).then_some(path));
            }
        }
    }
    found
}

fn may_include(text: &str) -> bool {
    text.contains("include") && text.contains("grammar")
}
