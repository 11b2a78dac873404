//! Showing and switching the language and the strategy.

use pfun_language::{Language, Strategy};
use pfun_syntax::{TextRange, TextSize};

use crate::body::Body;
use crate::queries::db::{Db, FileId};
use crate::queries::outline::outline;
use crate::text::{TextEdit, indentation, line_end, newline};
use crate::{Analysis, Cancellable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    pub language: Language,
    /// `None` where the language offers no choice.
    pub strategy: Option<Strategy>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Lang(Language),
    Strategy(Strategy),
}

impl Analysis {
    pub fn status(&self, file: FileId, offset: TextSize) -> Cancellable<Status> {
        self.with_db(|db| {
            let outline = outline(db, file);
            let language = outline.language;
            let strategy =
                outline.item_before(offset).map_or(language.default_strategy(), |(item, _)| item.strategy(db));
            Status { language, strategy: (!language.spec().strategies.is_empty()).then_some(strategy) }
        })
    }

    /// The edits after which `directive` holds at `offset`.
    pub fn set_directive(&self, file: FileId, offset: TextSize, directive: Directive) -> Cancellable<Vec<TextEdit>> {
        self.with_db(|db| directive_edits(db, file, offset, directive))
    }
}

/// Changes the directive that holds at `offset`, or else adds one at the top.
pub(crate) fn directive_edits(db: &dyn Db, file: FileId, offset: TextSize, directive: Directive) -> Vec<TextEdit> {
    let (outline, text) = (outline(db, file), file.text(db));
    let lang = outline.placed().next().filter(|(item, _)| matches!(item.lowered(db).body, Body::Lang(_)));
    let (line, existing) = match directive {
        Directive::Lang(language) => (format!("#lang {language}"), lang),
        Directive::Strategy(strategy) => {
            let above =
                strategy_lines(db, file).iter().rev().map(|index| (outline.items[*index], outline.ranges[*index]));
            (format!("#strategy {strategy}"), above.into_iter().find(|(_, range)| range.start() <= offset))
        }
    };
    let margin = outline.ranges.first().map_or("", |first| indentation(text, first.start()));
    vec![match (existing, lang) {
        (Some((_, range)), _) => TextEdit::replace(range, line),
        (None, Some((_, lang))) => {
            // A comment that ends the line stays with it.
            let line_end = line_end(text, lang.end());
            let end = if text[TextRange::new(lang.end(), line_end)].contains("{-") { lang.end() } else { line_end };
            TextEdit::insert(end, format!("{}{margin}{line}", newline(text)))
        }
        (None, None) => {
            let top = TextSize::of(if text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
            TextEdit::insert(top, format!("{margin}{line}{}", newline(text)))
        }
    }]
}

#[salsa::tracked]
fn strategy_lines(db: &dyn Db, file: FileId) -> Vec<usize> {
    let items = crate::queries::outline::listing(db, file).items.iter().enumerate();
    items.filter(|(_, item)| matches!(item.lowered(db).body, Body::Strategy(_))).map(|(index, _)| index).collect()
}
