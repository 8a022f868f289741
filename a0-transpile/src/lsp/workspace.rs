//! The open files, and those on disk that they lead to.

use super::client::Client;
use super::file::File;
use super::lines::Encoding;
use super::mending::Types;
use super::protocol::{
    DidChangeTextDocumentParams, DidOpenTextDocumentParams, TextDocumentContentChangeEvent as Change, Uri,
};
use super::uri;
use crate::diagnostic::Diagnostic;
use crate::driver::folders::{is_program, programs_in};
use crate::driver::imports::{Origin, link_edited};
use crate::driver::module;
use crate::syntax::ast::Program;
use serde_json::Value;
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub struct Workspace {
    pub client: Client,
    encoding: Encoding,
    roots: Vec<PathBuf>,
    open: HashMap<Uri, Rc<File>>,
    /// How often each has been checked.
    checks: HashMap<Uri, u64>,
    /// For one request, as any file may change unannounced.
    read: RefCell<HashMap<PathBuf, Option<Rc<File>>>>,
    /// Of the file that was asked about last, until anything changes.
    types: RefCell<Option<(Rc<File>, Rc<Types>)>>,
}

impl Workspace {
    pub fn new(encoding: Encoding, initialize: &Value) -> Self {
        let mut roots = folders(&initialize["workspaceFolders"]);
        if roots.is_empty() {
            roots.extend(folder(&initialize["rootUri"]));
        }
        let (open, checks, read, types) = Default::default();
        Self { client: Client::new(&initialize["capabilities"]), encoding, roots, open, checks, read, types }
    }

    pub fn move_roots(&mut self, event: &Value) {
        let removed = folders(&event["removed"]);
        self.roots.retain(|root| !removed.contains(root));
        self.roots.extend(folders(&event["added"]));
    }

    pub fn open(&mut self, DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams) {
        let file = File::new(item.uri.clone(), Some(item.version), item.text, self.encoding);
        self.open.insert(item.uri, Rc::new(file));
    }

    pub fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let document = parameters.text_document;
        let Some(file) = self.open.get_mut(&document.text_document_identifier.uri) else { return };
        for change in parameters.content_changes {
            let (stretch, new) = match change {
                Change::TextDocumentContentChangePartial(part) => (file.stretch(part.range), part.text),
                Change::TextDocumentContentChangeWholeDocument(whole) => (0..file.text.len(), whole.text),
            };
            let mut edited = file.edited(&[stretch], &new);
            edited.version = Some(document.version);
            *file = Rc::new(edited);
        }
    }

    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(uri);
    }

    pub fn note_check(&mut self, uri: &Uri) -> u64 {
        let count = self.checks.entry(uri.clone()).or_default();
        *count += 1;
        *count
    }

    pub fn last_check(&self, uri: &Uri) -> u64 {
        self.checks.get(uri).copied().unwrap_or_default()
    }

    pub fn forget_disk(&mut self) {
        self.read.take();
    }

    pub fn revise(&mut self) {
        self.forget_disk();
        self.types.take();
    }

    pub fn opened(&self, uri: &Uri) -> Option<Rc<File>> {
        self.open.get(uri).cloned()
    }

    /// The open files that a change to another may concern.
    pub fn importers(&self) -> impl Iterator<Item = Uri> {
        self.open.values().filter(|file| file.text.contains("import")).map(|file| file.uri.clone())
    }

    /// The editor's text of a file, or else the disk's.
    pub fn at(&self, path: &Path) -> Option<Rc<File>> {
        let load = || {
            let real = path.canonicalize().ok().filter(|real| real.is_file())?;
            if let Some(open) = self.open.values().find(|file| file.real.as_ref() == Some(&real)) {
                return Some(open.clone());
            }
            let text = module::read(&real).ok()?.text().to_owned();
            Some(Rc::new(File::new(uri::of_path(&real), None, text, self.encoding)))
        };
        self.read.borrow_mut().entry(path.to_owned()).or_insert_with(load).clone()
    }

    /// The file that an `import` of `file` names.
    pub fn imported(&self, file: &File, path: &str) -> Option<Rc<File>> {
        self.at(&file.path.as_ref()?.with_file_name(path))
    }

    pub fn link(&self, file: &File, program: Program) -> Result<Program, Vec<Diagnostic>> {
        let path = file.path.as_deref().unwrap_or(Path::new("main.a0"));
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let edited = self.open.values().filter_map(|open| Some((open.real.as_deref()?, open.source())));
        link_edited(program, Origin::File { path, name: &name }, edited.collect())
    }

    /// Every file that may import `module`: the open ones, those beside it, and those in the editor's folders.
    pub fn around(&self, module: &File) -> Result<Vec<Rc<File>>, String> {
        let beside =
            module.path.as_ref().and_then(|path| path.parent()?.read_dir().ok()).into_iter().flatten();
        let mut paths: Vec<_> =
            beside.flatten().map(|entry| entry.path()).filter(|path| is_program(path)).collect();
        for root in self.roots.iter().filter(|root| root.is_dir()) {
            let unreadable =
                |(folder, error): (PathBuf, _)| format!("cannot search `{}`: {error}", folder.display());
            paths.extend(programs_in(root).map_err(unreadable)?);
        }
        let (on_disk, mut seen) = (paths.iter().filter_map(|path| self.at(path)), HashSet::new());
        let mut files: Vec<_> = self.open.values().cloned().chain(on_disk).collect();
        files.retain(|file| seen.insert(file.uri.clone()));
        files.sort_by(|left, right| left.uri.0.cmp(&right.uri.0));
        Ok(files)
    }

    pub fn types(&self, file: &Rc<File>) -> Rc<Types> {
        let known = self.types.take().filter(|(of, _)| Rc::ptr_eq(of, file));
        let types = known.map_or_else(|| Rc::new(Types::of(self, file)), |(_, types)| types);
        self.types.replace(Some((file.clone(), types.clone())));
        types
    }
}

fn folder(uri: &Value) -> Option<PathBuf> {
    uri::to_path(&uri.as_str()?.into())
}

fn folders(list: &Value) -> Vec<PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|each| folder(&each["uri"])).collect()
}
