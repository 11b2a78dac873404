//! The background work on one state of one document: diagnostics, then every task briefly, then the rest in full.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;

use pfun_analysis::{
    Cancellable, Cancelled, Canceller, Diagnostic, Effort, FileId, Finding, InlayHint, Settings, Severity, Task,
};
use tokio::sync::watch;
use tokio::time::Instant;
use tower_lsp::lsp_types as lsp;

use super::convert;
use super::outbox::{Letter, Outbox};
use super::room::ROOM;
use super::snapshot::{Context, File, Snapshot};
use crate::source::ReadError;
use crate::worker;

/// How many of a document's long evaluations run at once, so that an endless one does not hold up those below it.
const LONG_EVALUATIONS: usize = 4;
/// After the quick results, inlays wait this long for the rest. Results known from before an edit then do not flicker.
const GRACE: Duration = Duration::from_millis(25);
/// Editors slow down under more than this.
const MOST_DIAGNOSTICS: usize = 1000;

pub struct Check {
    id: FileId,
    pub file: File,
    is_too_large: bool,
    shows_findings: bool,
    outbox: Outbox,
    progress: watch::Sender<Progress>,
    /// One for each thread at work on this check.
    workers: Mutex<Vec<Weak<Canceller>>>,
}

#[derive(Default)]
struct Progress {
    diagnostics: Option<Vec<Diagnostic>>,
    /// One for each task, in order.
    findings: Vec<Finding>,
    quick_at: Option<Instant>,
    is_superseded: bool,
}

impl Progress {
    fn has_quick_results(&self) -> bool {
        self.is_superseded || self.quick_at.is_some()
    }

    fn is_over(&self) -> bool {
        self.is_superseded || self.quick_at.is_some() && self.findings.iter().all(|finding| finding.is_final)
    }
}

impl Check {
    pub fn new(id: FileId, file: File, is_too_large: bool, settings: Settings, outbox: Outbox) -> Check {
        let shows_findings = settings.result_hints || settings.claim_hints;
        let progress = watch::Sender::new(Progress::default());
        Check { id, file, is_too_large, shows_findings, outbox, progress, workers: Mutex::default() }
    }

    /// Stops the work. Once this returns, the check publishes nothing more.
    pub fn supersede(&self) {
        self.progress.send_modify(|progress| progress.is_superseded = true);
        let workers = self.workers.lock().unwrap_or_else(PoisonError::into_inner);
        workers.iter().filter_map(Weak::upgrade).for_each(|canceller| canceller.cancel());
    }

    /// The work that is left, unless there is none or it is under way.
    pub fn resume(self: &Arc<Check>, snapshot: impl FnOnce() -> Snapshot) -> Option<Run> {
        let is_idle = {
            let mut workers = self.workers.lock().unwrap_or_else(PoisonError::into_inner);
            workers.retain(|worker| worker.strong_count() > 0);
            workers.is_empty()
        };
        (is_idle && !self.progress.borrow().is_over()).then(|| Run::new(self.clone(), snapshot()))
    }

    /// The hints of evaluations and claims: the final ones, or else those known soon. Nothing, if a change came first.
    pub async fn hints(&self, must_be_final: bool, is_wanted: impl Fn(&InlayHint) -> bool) -> Option<Vec<InlayHint>> {
        let mut progress = self.progress.subscribe();
        if self.shows_findings {
            let quick_at = progress.wait_for(Progress::has_quick_results).await.ok()?.quick_at?;
            let over = progress.wait_for(Progress::is_over);
            if must_be_final {
                drop(over.await);
            } else if quick_at.elapsed() < GRACE {
                drop(tokio::time::timeout_at(quick_at + GRACE, over).await);
            }
        }
        let progress = progress.borrow();
        let hints = progress.findings.iter().flat_map(|finding| &finding.hints).filter(|hint| is_wanted(hint));
        (!progress.is_superseded).then(|| hints.cloned().collect())
    }
}

/// One thread's share of a check.
pub struct Run {
    // Dropped before the snapshot, so that once a change has gone through, the engine sees that this run has ended.
    canceller: Arc<Canceller>,
    check: Arc<Check>,
    snapshot: Snapshot,
}

impl Run {
    fn new(check: Arc<Check>, snapshot: Snapshot) -> Run {
        let canceller = Arc::new(snapshot.analysis.canceller());
        check.workers.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::downgrade(&canceller));
        Run { canceller, check, snapshot }
    }

    pub fn start(self) {
        let Ok(unfinished) = self.quickly() else { return };
        let (unfinished, next) = (Arc::new(unfinished), Arc::new(AtomicUsize::new(0)));
        for _ in 0..unfinished.len().min(LONG_EVALUATIONS) {
            let run = Run::new(self.check.clone(), self.snapshot.clone());
            let (unfinished, next) = (unfinished.clone(), next.clone());
            let work = move || {
                while let Some((index, task)) = unfinished.get(next.fetch_add(1, Ordering::Relaxed))
                    && run.fully(*index, *task).is_ok()
                {}
            };
            if let Err(error) = worker::thread("evaluation").spawn(work) {
                self.check.outbox.post(Letter::Fault(format!("cannot start an evaluation: {error}")));
            }
        }
    }

    /// Returns the tasks that need more time.
    fn quickly(&self) -> Cancellable<Vec<(usize, Task)>> {
        let (check, analysis) = (&self.check, &self.snapshot.analysis);
        if check.progress.borrow().diagnostics.is_none() {
            let found = self.attempt(|| {
                worker::fault_point(check.file.uri.as_str());
                analysis.diagnostics(check.id)
            })?;
            let limit = check.is_too_large.then(|| ReadError::TooLarge.diagnostic()).flatten();
            let diagnostics = limit.map(|limit| vec![limit]).or(found).unwrap_or_else(|| {
                vec![crate::source::file_error(pfun_analysis::Code::Limit, UNCHECKED.to_owned(), 0.into())]
            });
            self.record(true, |progress| progress.diagnostics = Some(diagnostics));
        }
        let tasks = self.attempt(|| analysis.tasks(check.id))?.unwrap_or_default();
        if check.progress.borrow().quick_at.is_none() {
            let findings = tasks.iter().map(|task| self.find(*task, Effort::Quick)).collect::<Cancellable<Vec<_>>>()?;
            let has_diagnostics = findings.iter().any(|finding| !finding.diagnostics.is_empty());
            self.record(has_diagnostics, |progress| {
                progress.findings = findings;
                progress.quick_at = Some(Instant::now());
            });
        }
        let progress = check.progress.borrow();
        let is_unfinished = |index: usize| progress.findings.get(index).is_some_and(|finding| !finding.is_final);
        Ok(tasks.into_iter().enumerate().filter(|(index, _)| is_unfinished(*index)).collect())
    }

    fn fully(&self, index: usize, task: Task) -> Cancellable<()> {
        let finding = Finding { is_final: true, ..self.find(task, Effort::Full)? };
        let had_diagnostics = !self.check.progress.borrow().findings[index].diagnostics.is_empty();
        self.record(had_diagnostics || !finding.diagnostics.is_empty(), |progress| progress.findings[index] = finding);
        if self.snapshot.client.inlay_refresh && self.check.shows_findings {
            self.check.outbox.post(Letter::RefreshInlays);
        }
        Ok(())
    }

    fn find(&self, task: Task, effort: Effort) -> Cancellable<Finding> {
        let analysis = &self.snapshot.analysis;
        let run = || analysis.run_task(self.check.id, task, effort);
        let is_wanted = || self.unless_superseded().and_then(|()| analysis.check_cancelled());
        let finding = self.attempt(|| match effort {
            Effort::Quick => run(),
            Effort::Full => ROOM.run(&self.canceller, is_wanted, run),
        })?;
        Ok(finding.unwrap_or(Finding { is_final: true, hints: Vec::new(), diagnostics: Vec::new() }))
    }

    fn unless_superseded(&self) -> Cancellable<()> {
        if self.check.progress.borrow().is_superseded { Err(Cancelled) } else { Ok(()) }
    }

    /// Gives nothing if `query` panics.
    fn attempt<T>(&self, query: impl Fn() -> Cancellable<T>) -> Cancellable<Option<T>> {
        // A canceller stops only one query.
        let query = || self.unless_superseded().and_then(|()| query());
        // A query is also cancelled when one that it waits for panics on another thread. Only trying again tells.
        match worker::catch_panic(|| query().or_else(|_| query())) {
            Ok(result) => result.map(Some),
            Err(fault) => {
                self.check.outbox.post(Letter::Fault(fault));
                Ok(None)
            }
        }
    }

    fn record(&self, changes_diagnostics: bool, change: impl FnOnce(&mut Progress)) {
        // Publishing under the lock keeps an older list from overtaking a newer one.
        self.check.progress.send_modify(|progress| {
            change(progress);
            if changes_diagnostics && !progress.is_superseded {
                let File { uri, version, .. } = self.check.file.clone();
                self.check.outbox.post(Letter::Diagnostics { uri, version, diagnostics: self.diagnostics(progress) });
            }
        });
    }

    fn diagnostics(&self, progress: &Progress) -> Vec<lsp::Diagnostic> {
        let Some(context) = Context::new(&self.snapshot, self.check.id) else { return Vec::new() };
        let of_claims = progress.findings.iter().flat_map(|finding| &finding.diagnostics);
        let mut all: Vec<_> = progress.diagnostics.iter().flatten().chain(of_claims).collect();
        if all.len() > MOST_DIAGNOSTICS {
            all.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        }
        all.into_iter().take(MOST_DIAGNOSTICS).map(|diagnostic| convert::diagnostic(&context, diagnostic)).collect()
    }
}

const UNCHECKED: &str =
    "This file was not checked, because pfun met a fault of its own. The server's log has the details.";
