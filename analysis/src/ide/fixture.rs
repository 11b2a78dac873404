//! Files for tests. `$0` marks the cursor, or both ends of a selection; `--- name.pfun` starts another file.

use std::path::PathBuf;

use pfun_syntax::{TextRange, TextSize};

use crate::{Analysis, Contents, Evaluate, FileId, Host, Report};

pub(crate) struct Fixture {
    pub(crate) analysis: Analysis,
    /// The file with the cursor, or else the first.
    pub(crate) file: FileId,
    pub(crate) range: TextRange,
}

impl Fixture {
    pub(crate) fn new(marked: &str) -> Fixture {
        let mut host = Host::new();
        let mut chosen = None;
        for (index, section) in marked.split("\n--- ").enumerate() {
            let (name, text) = if index == 0 { ("main.pfun", section) } else { section.split_once('\n').unwrap() };
            let file =
                host.set_file(&PathBuf::from("/course").join(name), Contents::Text(text.replace("$0", "").into()));
            let marks =
                text.match_indices("$0").enumerate().map(|(count, (at, _))| TextSize::new((at - 2 * count) as u32));
            let range = marks.map(TextRange::empty).reduce(TextRange::cover);
            if chosen.is_none() || range.is_some() {
                chosen = Some((file, range.unwrap_or_default()));
            }
        }
        let (file, range) = chosen.unwrap();
        Fixture { analysis: host.snapshot(), file, range }
    }

    pub(crate) fn offset(&self) -> TextSize {
        self.range.start()
    }

    pub(crate) fn text(&self) -> String {
        self.analysis.text(self.file).to_string()
    }

    pub(crate) fn report(&self) -> Report {
        self.analysis.report(self.file, Evaluate::From(0.into())).unwrap()
    }

    /// `file:line:column text`.
    pub(crate) fn show(&self, file: FileId, range: TextRange) -> String {
        let text = self.analysis.text(file);
        let before = &text[..range.start().into()];
        let (line, column) =
            (before.matches('\n').count() + 1, before.rsplit('\n').next().unwrap().chars().count() + 1);
        format!("{}:{line}:{column} {}", self.analysis.path(file).file_stem().unwrap().display(), &text[range])
    }
}
