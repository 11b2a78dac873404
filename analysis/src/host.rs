//! The way in: a [`Host`] takes changes, and an [`Analysis`] answers questions about one state of the files.

use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pfun_language::Charset;
use pfun_semantics::program::Fuel;
use salsa::Setter;

use crate::diagnostics::{self, Diagnostic};
use crate::queries::db::{Contents, Database, Db, FileId, Workspace};
use crate::queries::imports::{normalised, requested};
use crate::queries::infer::type_file;
use crate::report::{self, Evaluate, Report};
use crate::tasks::{self, Effort, Finding, Task};

pub const DEFAULT_BUDGET: u64 = Fuel::DEFAULT_STEPS;

/// The stack to give a thread that uses an [`Analysis`]. The database checks a chain of remembered results by a
/// recursion that no guard can reach. Untouched stack costs no memory.
pub const STACK_SIZE: usize = 512 * 1024 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub charset: Charset,
    /// Steps for each item; 0 for no limit.
    pub budget: u64,
    pub type_hints: bool,
    pub result_hints: bool,
    pub claim_hints: bool,
    /// The diagnostics of severity `Hint`, which only editors show.
    pub lints: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            charset: Charset::Unicode,
            budget: DEFAULT_BUDGET,
            type_hints: true,
            result_hints: true,
            claim_hints: true,
            lints: true,
        }
    }
}

/// Every change cancels the work of each live [`Analysis`], and waits until they are all dropped.
pub struct Host {
    db: Database,
    workspace: Workspace,
    settings: Settings,
    /// The database never frees an input, so a removed file's is used again.
    spare: Vec<FileId>,
}

impl Default for Host {
    fn default() -> Host {
        Host::over(Database::default())
    }
}

impl Host {
    pub fn new() -> Host {
        Host::default()
    }

    pub(crate) fn over(db: Database) -> Host {
        let settings = Settings::default();
        let workspace = Workspace::new(&db, Default::default(), settings.charset, settings.lints);
        Host { workspace, db, settings, spare: Vec::new() }
    }

    /// An unsaved buffer has a relative path, and cannot import.
    pub fn set_file(&mut self, path: &Path, contents: Contents) -> FileId {
        if let Some(file) = self.file_id(path) {
            file.set_contents(&mut self.db).to(contents);
            return file;
        }
        let path = normalised(path);
        let file = match self.spare.pop() {
            Some(file) => {
                file.set_path(&mut self.db).to(path.clone());
                file.set_contents(&mut self.db).to(contents);
                file
            }
            None => FileId::new(&self.db, path.clone(), contents),
        };
        let mut files = self.workspace.set_files(&mut self.db).to(Default::default());
        files.insert(path, file);
        self.workspace.set_files(&mut self.db).to(files);
        file
    }

    pub fn remove_file(&mut self, file: FileId) {
        let mut files = self.workspace.set_files(&mut self.db).to(Default::default());
        if files.get(file.path(&self.db)) == Some(&file) {
            files.remove(file.path(&self.db));
            self.spare.push(file);
        }
        self.workspace.set_files(&mut self.db).to(files);
        file.set_contents(&mut self.db).to(Contents::Unreadable("there is no such file".into()));
        // Finding the file empty is what frees its items.
        diagnostics::of_file(&self.db, file);
    }

    pub fn file_id(&self, path: &Path) -> Option<FileId> {
        self.workspace.files(&self.db).get(&normalised(path)).copied()
    }

    pub fn set_settings(&mut self, settings: Settings) {
        self.db.trigger_cancellation();
        if settings.charset != self.settings.charset {
            self.workspace.set_charset(&mut self.db).to(settings.charset);
        }
        if settings.lints != self.settings.lints {
            self.workspace.set_lints(&mut self.db).to(settings.lints);
        }
        self.settings = settings;
    }

    pub fn snapshot(&self) -> Analysis {
        Analysis { db: self.db.clone(), settings: self.settings }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

pub type Cancellable<T> = Result<T, Cancelled>;

/// Stops the work of one [`Analysis`] from another thread.
#[derive(Clone, Debug)]
pub struct Canceller(salsa::CancellationToken);

impl Canceller {
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

/// Each editor feature adds its methods in its own file.
#[derive(Clone)]
pub struct Analysis {
    db: Database,
    pub(crate) settings: Settings,
}

impl Analysis {
    pub fn path(&self, file: FileId) -> PathBuf {
        file.path(&self.db).clone()
    }

    pub fn text(&self, file: FileId) -> Arc<str> {
        match file.contents(&self.db) {
            Contents::Text(text) => text.clone(),
            Contents::Unreadable(_) => Arc::from(""),
        }
    }

    pub fn canceller(&self) -> Canceller {
        Canceller(self.db.cancellation_token())
    }

    /// For a caller that waits while it holds this snapshot.
    pub fn check_cancelled(&self) -> Cancellable<()> {
        self.with_db(|db| db.unwind_if_revision_cancelled())
    }

    /// The files that `file` imports directly. Reading them is the caller's job.
    pub fn imports(&self, file: FileId) -> Cancellable<Vec<PathBuf>> {
        self.with_db(|db| requested(db, file).iter().filter_map(|(_, path)| path.clone().ok()).collect())
    }

    /// Evaluates nothing, so it leaves out what claims add.
    pub fn diagnostics(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.with_db(|db| diagnostics::of_file(db, file))
    }

    /// To be run in this order.
    pub fn tasks(&self, file: FileId) -> Cancellable<Vec<Task>> {
        self.with_db(|db| tasks::tasks(db, file, &self.settings))
    }

    pub fn run_task(&self, file: FileId, task: Task, effort: Effort) -> Cancellable<Finding> {
        self.with_db(|db| tasks::run_task(db, file, task, effort, &self.settings))
    }

    pub fn report(&self, file: FileId, evaluate: Evaluate) -> Cancellable<Report> {
        self.with_db(|db| report::report(db, file, evaluate, self.settings.budget))
    }

    pub(crate) fn with_db<T>(&self, work: impl FnOnce(&dyn Db) -> T) -> Cancellable<T> {
        // Attached throughout, since salsa forgets a `Canceller`'s request when the outermost query ends.
        salsa::Cancelled::catch(AssertUnwindSafe(|| self.db.attach(|db| work(db)))).map_err(|_| Cancelled)
    }

    /// For work that asks about the types of single items.
    pub(crate) fn with_types<T>(&self, file: FileId, work: impl FnOnce(&dyn Db) -> T) -> Cancellable<T> {
        self.with_db(|db| {
            type_file(db, file);
            work(db)
        })
    }
}
