//! The one owner of the files. It takes events in order on a thread of its own, and hands snapshots to workers.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use pfun_analysis::FileId;
use serde_json::Value;
use tokio::runtime::Handle;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use super::capabilities::Abilities;
use super::check::Check;
use super::files::{Files, Time, path_of};
use super::outbox::{Letter, Outbox};
use super::settings::Settings;
use super::snapshot::{File, Snapshot};
use super::{convert, workspace};
use crate::source::MAX_FILE_SIZE;
use crate::text::Text;
use crate::worker;

pub enum Event {
    Initialize(Arc<Abilities>),
    Folders { added: Vec<Url>, removed: Vec<Url> },
    Settings(Value),
    Open(TextDocumentItem),
    Change(DidChangeTextDocumentParams),
    Close(Url),
    DiskChanged,
    Request(Job),
    Shutdown,
}

/// Which files a request needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// The document, and what it imports.
    Document,
    /// Also the files that may import it.
    Workspace,
}

pub struct Job {
    pub uri: Option<Url>,
    pub scope: Scope,
    pub work: Box<dyn FnOnce(Snapshot, Option<Subject>) + Send>,
}

/// The document that a job named.
#[derive(Clone)]
pub struct Subject {
    pub file: FileId,
    pub changed_at: Time,
    /// Set while the document is open.
    pub check: Option<Arc<Check>>,
}

struct Document {
    uri: Url,
    version: i32,
    text: Arc<Text>,
    is_edited: bool,
    /// With the time of the last change that it takes into account.
    check: Option<(Arc<Check>, Time)>,
}

impl Document {
    fn is_too_large(&self) -> bool {
        self.text.as_str().len() > MAX_FILE_SIZE
    }

    fn file(&self) -> File {
        let text = if self.is_too_large() { Arc::new(Text::new("")) } else { self.text.clone() };
        File { uri: self.uri.clone(), text, version: Some(self.version) }
    }

    fn stop_check(&mut self) {
        if let Some((check, _)) = self.check.take() {
            check.supersede();
        }
    }
}

struct Engine {
    files: Files,
    documents: BTreeMap<PathBuf, Document>,
    folders: Vec<PathBuf>,
    /// Files loaded for a request, and kept for the next until a document closes.
    borrowed: HashSet<PathBuf>,
    client: Arc<Abilities>,
    settings: Settings,
    /// When the settings or the host last changed.
    all_changed_at: Time,
    /// The user has seen these, and need not see them again.
    complaints: Vec<String>,
    has_warned_of_size: bool,
    is_in_step: bool,
    outbox: Outbox,
    runtime: Handle,
}

pub fn start(outbox: Outbox) -> io::Result<mpsc::Sender<Event>> {
    let (sender, events) = mpsc::channel();
    let runtime = Handle::current();
    worker::thread("engine").spawn(move || {
        let mut engine = Engine::new(outbox, runtime);
        while let Ok(first) = events.recv() {
            // Whatever has arrived is applied before anything is checked, so a burst of edits costs one check.
            for event in [first].into_iter().chain(events.try_iter()) {
                engine.survive(|engine| engine.handle(event));
            }
            engine.survive(|engine| {
                engine.catch_up();
                engine.start_checks();
            });
        }
    })?;
    Ok(sender)
}

impl Engine {
    fn new(outbox: Outbox, runtime: Handle) -> Engine {
        Engine {
            files: Files::new(),
            documents: BTreeMap::new(),
            folders: Vec::new(),
            borrowed: HashSet::new(),
            client: Arc::default(),
            settings: Settings::default(),
            all_changed_at: 0,
            complaints: Vec::new(),
            has_warned_of_size: false,
            is_in_step: true,
            outbox,
            runtime,
        }
    }

    fn survive(&mut self, work: impl FnOnce(&mut Engine)) {
        if let Err(fault) = worker::catch_panic(|| work(self)) {
            self.outbox.post(Letter::Fault(fault));
        }
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Request(job) => return self.start_job(job),
            Event::Initialize(client) => self.client = client,
            Event::Folders { added, removed } => {
                self.folders.retain(|folder| !removed.iter().any(|uri| path_of(uri) == *folder));
                self.folders.extend(added.iter().map(path_of).filter(|path| path.is_absolute()));
            }
            Event::Settings(section) => self.configure(&section),
            Event::Open(TextDocumentItem { uri, version, text, .. }) => {
                let document = Document { uri, version, text: Arc::new(Text::new(text)), is_edited: true, check: None };
                if let Some(mut earlier) = self.documents.insert(path_of(&document.uri), document) {
                    earlier.stop_check();
                }
            }
            Event::Change(params) => self.edit(params),
            Event::Close(uri) => self.close(uri),
            Event::DiskChanged => self.files.distrust_stamps(),
            Event::Shutdown => {
                self.documents.values_mut().for_each(Document::stop_check);
                self.documents.clear();
                return;
            }
        }
        self.is_in_step = false;
    }

    fn configure(&mut self, section: &Value) {
        let earlier = self.settings.clone();
        let complaints = self.settings.update(section);
        for complaint in complaints.iter().filter(|complaint| !self.complaints.contains(complaint)) {
            self.outbox.post(Letter::Warning(complaint.clone()));
        }
        self.complaints = complaints;
        if self.settings.code_lens != earlier.code_lens && self.client.lens_refresh {
            self.outbox.post(Letter::RefreshLenses);
        }
        if self.settings != earlier {
            self.files.set_settings(self.settings.analysis);
            self.all_changed_at = self.files.tick();
        }
    }

    fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(&path_of(&params.text_document.uri)) else { return };
        for change in params.content_changes {
            let text = match change.range {
                Some(range) => {
                    let (old, range) =
                        (document.text.as_str(), convert::text_range(&document.text, range, self.client.unit));
                    [&old[..range.start().into()], &change.text, &old[range.end().into()..]].concat()
                }
                None => change.text,
            };
            document.text = Arc::new(Text::new(text));
        }
        document.version = params.text_document.version;
        document.is_edited = true;
    }

    fn close(&mut self, uri: Url) {
        let path = path_of(&uri);
        let Some(mut document) = self.documents.remove(&path) else { return };
        document.stop_check();
        self.files.close_buffer(&path);
        self.borrowed.clear();
        self.outbox.post(Letter::Diagnostics { uri, version: None, diagnostics: Vec::new() });
    }

    /// Gives the host every change so far, and each document whose inputs changed a new check.
    fn catch_up(&mut self) {
        if std::mem::replace(&mut self.is_in_step, true) {
            return;
        }
        for (path, document) in self.documents.iter().filter(|(_, document)| document.is_edited) {
            self.files.set_buffer(path, document.file());
        }
        let mut needed = HashSet::new();
        for (path, document) in &mut self.documents {
            let (reached, changed_at) = self.files.load([path.clone()]);
            needed.extend(reached);
            let changed_at = changed_at.max(self.all_changed_at);
            let is_edited = std::mem::take(&mut document.is_edited);
            if document.check.as_ref().is_some_and(|(_, checked_at)| *checked_at == changed_at) {
                continue;
            }
            // After an edit the client asks again by itself. Of other causes it knows nothing.
            if !is_edited && self.client.inlay_refresh {
                self.outbox.post(Letter::RefreshInlays);
            }
            if !is_edited && self.client.token_refresh {
                self.outbox.post(Letter::RefreshTokens);
            }
            document.stop_check();
            document.check = self.files.find(path).map(|(file, _)| {
                let check = Check::new(
                    file,
                    document.file(),
                    document.is_too_large(),
                    self.settings.analysis,
                    self.outbox.clone(),
                );
                (Arc::new(check), changed_at)
            });
        }
        self.files.retain(|path| needed.contains(path) || self.borrowed.contains(path));
        if self.files.renew_if_wasteful(self.settings.analysis) {
            (self.all_changed_at, self.is_in_step) = (self.files.tick(), false);
            self.catch_up();
        }
    }

    /// Starts new checks, and resumes those that a change to another file cut short.
    fn start_checks(&self) {
        for (check, _) in self.documents.values().filter_map(|document| document.check.as_ref()) {
            if let Some(run) = check.resume(|| self.snapshot()) {
                self.runtime.spawn_blocking(|| run.start());
            }
        }
    }

    fn start_job(&mut self, job: Job) {
        let path = job.uri.as_ref().map(path_of);
        let mut roots: Vec<_> = path.iter().filter(|path| !self.documents.contains_key(*path)).cloned().collect();
        if job.scope == Scope::Workspace {
            let search = workspace::search(&self.folders, path.as_deref());
            if !search.is_complete && !std::mem::replace(&mut self.has_warned_of_size, true) {
                self.outbox.post(Letter::Warning(workspace::TOO_LARGE.to_owned()));
            }
            roots.extend(search.programs);
            self.borrowed.clear();
        }
        if !roots.is_empty() || job.scope == Scope::Workspace {
            self.borrowed.extend(roots.iter().cloned());
            self.catch_up();
            self.borrowed.extend(self.files.load(roots).0);
            // Loading may have found a change in a file that an open document imports.
            self.is_in_step = false;
        }
        self.catch_up();
        let subject = path.and_then(|path| {
            let (file, changed_at) = self.files.find(&path)?;
            let check = self.documents.get(&path).and_then(|document| Some(document.check.as_ref()?.0.clone()));
            Some(Subject { file, changed_at, check })
        });
        let snapshot = self.snapshot();
        self.start_checks();
        self.runtime.spawn_blocking(move || (job.work)(snapshot, subject));
    }

    fn snapshot(&self) -> Snapshot {
        let (analysis, files) = self.files.snapshot();
        Snapshot { files, client: self.client.clone(), code_lens: self.settings.code_lens, analysis }
    }
}
