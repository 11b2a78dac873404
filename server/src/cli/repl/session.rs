//! What the REPL remembers. Each entry is checked as the end of a file that holds the declarations so far.

use std::path::{Path, PathBuf};

use pfun_analysis::{Diagnostic, Language, Severity, Strategy, TextRange, TextSize};
use pfun_syntax::ast::{AstNode, Item, NamePattern};

use crate::cli::outcome::Outcome;

#[derive(Clone, Debug, PartialEq)]
enum Declares {
    Definition(String),
    Signature(String),
    Type(String),
    Import(String),
}

#[derive(Clone)]
struct Declaration {
    what: Declares,
    text: String,
    /// Whether the user knows that it has an error.
    is_known_broken: bool,
}

#[derive(Clone)]
pub struct Session {
    pub language: Language,
    pub strategy: Option<Strategy>,
    /// Where imports are looked for.
    folder: PathBuf,
    declarations: Vec<Declaration>,
}

/// An entry, and the session as it will be if the entry is accepted.
pub struct Submission {
    /// A whole file.
    pub text: String,
    /// Where the entry starts in it.
    pub start: TextSize,
    /// Where each earlier declaration that stays is in it.
    ranges: Vec<TextRange>,
    is_malformed: bool,
    session: Session,
}

/// A file's items, as far as the session cares.
#[derive(Default)]
struct Contents {
    /// Every item, moved to the margin.
    text: String,
    declarations: Vec<Declaration>,
    strategy: Option<Strategy>,
}

impl Contents {
    fn of(file: &str, skip: usize, is_broken: impl Fn(TextRange) -> bool) -> Contents {
        let layout = pfun_syntax::split(file);
        let mut contents = Contents::default();
        for span in layout.items.iter().skip(skip) {
            let text = &file[span.range];
            contents.text += &format!("{text}\n");
            let parsed = pfun_syntax::parse_item(layout.language, text);
            let name = |pattern: Option<NamePattern>| Some(pattern?.syntax().text().to_string());
            let what = match parsed.item() {
                _ if parsed.error.is_some() => None,
                Item::Definition(item) => name(item.name()).map(Declares::Definition),
                Item::Signature(item) => name(item.name()).map(Declares::Signature),
                Item::TypeAlias(item) => name(item.name()).map(Declares::Type),
                Item::Import(item) => item.path().map(|path| Declares::Import(path.text().to_owned())),
                Item::Strategy(item) => {
                    contents.strategy = item.name().and_then(|name| layout.language.strategy_named(name.text()));
                    None
                }
                _ => None,
            };
            let declaration =
                |what| Declaration { what, text: text.to_owned(), is_known_broken: is_broken(span.range) };
            contents.declarations.extend(what.map(declaration));
        }
        contents
    }
}

fn first_error(outcome: &Outcome, range: TextRange) -> Option<&Diagnostic> {
    let first = outcome.diagnostics.partition_point(|diagnostic| diagnostic.range.start() < range.start());
    let mut within =
        outcome.diagnostics[first..].iter().take_while(|diagnostic| diagnostic.range.start() <= range.end());
    within.find(|diagnostic| diagnostic.severity == Severity::Error)
}

impl Session {
    pub fn new(language: Language) -> Session {
        Session { language, strategy: None, folder: PathBuf::new(), declarations: Vec::new() }
    }

    pub fn of_file(path: &Path, outcome: &Outcome) -> Session {
        let is_broken = |range| first_error(outcome, range).is_some();
        let Contents { declarations, strategy, .. } = Contents::of(outcome.source.text.as_str(), 0, is_broken);
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        Session { language: outcome.language.unwrap_or_default(), strategy, folder, declarations }
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join("<input>")
    }

    pub fn declarations(&self) -> String {
        self.declarations.iter().map(|declaration| format!("{}\n", declaration.text)).collect()
    }

    pub fn submit(&self, entry: &str) -> Submission {
        let mut text = format!("#lang {}\n", self.language.name());
        let mut session = self.clone();
        let alone = format!("{text}{entry}");
        // After other items, a malformed entry might be read as the rest of the last one.
        if !pfun_syntax::parse_file(&alone).errors.is_empty() {
            return Submission {
                start: TextSize::of(&text),
                text: alone,
                ranges: Vec::new(),
                is_malformed: true,
                session,
            };
        }
        let contents = Contents::of(&alone, 1, |_| false);
        contents.declarations.iter().for_each(|declaration| session.forget(&declaration.what));
        if let Some(strategy) = session.strategy {
            text += &format!("#strategy {strategy}\n");
        }
        let mut ranges = Vec::new();
        for declaration in &session.declarations {
            ranges.push(TextRange::at(TextSize::of(&text), TextSize::of(&declaration.text)));
            text += &format!("{}\n", declaration.text);
        }
        session.declarations.extend(contents.declarations);
        session.strategy = contents.strategy.or(session.strategy);
        Submission { start: TextSize::of(&text), text: text + &contents.text, ranges, is_malformed: false, session }
    }

    /// A definition takes its signature with it, unless the signature is newer or the language insists on one.
    fn forget(&mut self, what: &Declares) {
        let Some(index) = self.declarations.iter().position(|declaration| declaration.what == *what) else { return };
        self.declarations.remove(index);
        if let Declares::Definition(name) = what
            && !self.language.spec().signatures_required
            && let Some(signature) =
                self.declarations[..index].iter().position(|earlier| earlier.what == Declares::Signature(name.clone()))
        {
            self.declarations.remove(signature);
        }
    }

    /// Returns a note for each earlier declaration that the entry has broken.
    pub fn accept(&mut self, submission: Submission, earlier: &Outcome) -> Vec<String> {
        *self = submission.session;
        let mut notes = Vec::new();
        for (declaration, range) in self.declarations.iter_mut().zip(submission.ranges) {
            let error = first_error(earlier, range);
            if let Some(error) = error.filter(|_| !declaration.is_known_broken) {
                let (Declares::Definition(name)
                | Declares::Signature(name)
                | Declares::Type(name)
                | Declares::Import(name)) = &declaration.what;
                notes.push(format!("`{name}` now has an error. {}", error.message.lines().next().unwrap_or_default()));
            }
            declaration.is_known_broken = error.is_some();
        }
        notes
    }
}

impl Submission {
    /// What concerns the earlier declarations, and what concerns the entry, as if that were a file of its own.
    pub fn separate(&self, mut whole: Outcome) -> (Outcome, Outcome) {
        let start = self.start;
        let is_entered = |range: TextRange| range.start() >= start;
        let mut entered = Outcome::empty(whole.source.name.clone(), &self.text[start.into()..]);
        entered.imported = std::mem::take(&mut whole.imported);
        entered.claims = std::mem::take(&mut whole.claims);
        entered.items = whole.items.extract_if(.., |item| is_entered(item.range)).collect();
        entered.items.iter_mut().for_each(|item| item.range -= start);
        entered.diagnostics = whole.diagnostics.extract_if(.., |diagnostic| is_entered(diagnostic.range)).collect();
        if self.is_malformed {
            // It was checked without the declarations, so only its form can be judged.
            let errors = pfun_syntax::parse_file(&self.text).errors;
            entered.diagnostics.retain(|found| errors.iter().any(|error| error.range == found.range));
        }
        for diagnostic in &mut entered.diagnostics {
            diagnostic.range -= start;
            diagnostic.related.retain_mut(|related| {
                let is_imported = entered.imported.contains_key(&related.file);
                is_imported || related.range.checked_sub(start).map(|range| related.range = range).is_some()
            });
        }
        (whole, entered)
    }
}
