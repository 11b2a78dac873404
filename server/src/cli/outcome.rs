//! What `check` and `run` learn about one file, as plain data.

use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::path::Path;

use pfun_analysis::{
    Cancellable, ClaimReport, Diagnostic, Evaluate, FileId, ItemReport, Language, Settings, Severity, Verdict,
};

use super::Status;
use super::input::Input;
use super::program::Program;
use crate::text::Text;
use crate::worker;

pub struct Source {
    pub name: String,
    pub text: Text,
}

fn short_name(path: &Path) -> String {
    let relative = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    relative.unwrap_or(path).display().to_string()
}

pub struct Outcome {
    pub source: Source,
    /// Why the file could not be examined at all.
    pub trouble: Option<String>,
    pub language: Option<Language>,
    pub diagnostics: Vec<Diagnostic>,
    pub items: Vec<ItemReport>,
    pub claims: Vec<ClaimReport>,
    /// The other files that diagnostics point into.
    pub imported: HashMap<FileId, Source>,
}

impl Outcome {
    pub fn empty(name: String, text: &str) -> Outcome {
        Outcome {
            source: Source { name, text: Text::new(text) },
            trouble: None,
            language: None,
            diagnostics: Vec::new(),
            items: Vec::new(),
            claims: Vec::new(),
            imported: HashMap::new(),
        }
    }

    /// Never fails: whatever goes wrong is part of the outcome.
    pub fn of_input(input: &Input, settings: Settings, evaluate: Evaluate) -> Outcome {
        let examine = || {
            worker::fault_point(&input.name());
            match input.read() {
                Ok(decoded) => {
                    // Each file has a process of its own, whose end frees a large database faster than we could.
                    let program = ManuallyDrop::new(Program::new(input.path(), &decoded.text, settings));
                    Outcome::of_program(input.name(), &program, evaluate)
                        .map_err(|_| "the work was interrupted".to_owned())
                }
                Err(error) => {
                    let diagnostic = error.diagnostic().ok_or_else(|| error.to_string())?;
                    Ok(Outcome { diagnostics: vec![diagnostic], ..Outcome::empty(input.name(), error.readable_part()) })
                }
            }
        };
        worker::catch_panic(examine)
            .flatten()
            .unwrap_or_else(|cause| Outcome { trouble: Some(cause), ..Outcome::empty(input.name(), "") })
    }

    pub fn of_program(name: String, Program { analysis, file }: &Program, evaluate: Evaluate) -> Cancellable<Outcome> {
        let report = analysis.report(*file, evaluate)?;
        let mut imported = HashMap::new();
        for related in report.diagnostics.iter().flat_map(|diagnostic| &diagnostic.related) {
            if related.file != *file {
                imported.entry(related.file).or_insert_with(|| Source {
                    name: short_name(&analysis.path(related.file)),
                    text: Text::new(analysis.text(related.file)),
                });
            }
        }
        Ok(Outcome {
            source: Source { name, text: Text::new(analysis.text(*file)) },
            trouble: None,
            language: Some(report.language),
            diagnostics: report.diagnostics,
            items: report.items,
            claims: report.claims,
            imported,
        })
    }

    pub fn source_of(&self, file: FileId) -> &Source {
        self.imported.get(&file).unwrap_or(&self.source)
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    pub fn count_claims(&self, verdict: Verdict) -> usize {
        self.claims.iter().filter(|claim| claim.verdict == verdict).count()
    }

    pub fn status(&self) -> Status {
        match self.trouble {
            Some(_) => Status::Trouble,
            None if self.count(Severity::Error) > 0 => Status::Failure,
            None => Status::Success,
        }
    }

    pub fn complaint(&self, verb: &str) -> Option<String> {
        let name = super::output::harmless_name(&self.source.name);
        self.trouble.as_ref().map(|cause| format!("cannot {verb} {name}: {cause}"))
    }
}
