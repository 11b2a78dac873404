//! Semantic highlighting, which tells binders, bound variables, free variables and definitions apart.

use pfun_semantics::Builtin;
use pfun_syntax::{SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::cursor::{Target, target_of};
use super::symbols::is_function;
use crate::occurrences::{Namespace, Occurrence, occurrences};
use crate::queries::db::{Db, FileId};
use crate::queries::outline::{Item, outline};
use crate::{Analysis, Cancellable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub kind: HighlightKind,
    pub is_declaration: bool,
    pub is_predefined: bool,
    pub is_free: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HighlightKind {
    Function,
    Variable,
    /// Any locally bound variable.
    Parameter,
    Type,
    TypeParameter,
    Keyword,
    Number,
    Operator,
    Comment,
    Directive,
}

impl Highlight {
    fn plain(range: TextRange, kind: HighlightKind) -> Highlight {
        Highlight { range, kind, is_declaration: false, is_predefined: false, is_free: false }
    }
}

impl Analysis {
    /// In source order. A comment may span lines.
    pub fn highlights(&self, file: FileId) -> Cancellable<Vec<Highlight>> {
        self.with_types(file, |db| {
            let outline = outline(db, file);
            if outline.is_too_large {
                return Vec::new();
            }
            let names = outline.placed().flat_map(|(item, place)| {
                occurrences(&item.lowered(db).body)
                    .into_iter()
                    .map(move |found| of_name(db, item, place.start(), &found))
            });
            let names: FxHashMap<TextRange, Highlight> = names.map(|highlight| (highlight.range, highlight)).collect();
            let of_token = |token: pfun_syntax::Token| {
                names
                    .get(&token.range)
                    .copied()
                    .or_else(|| Some(Highlight::plain(token.range, kind_of(token.kind, &file.text(db)[token.range])?)))
            };
            pfun_syntax::tokens(outline.language, file.text(db)).filter_map(of_token).collect()
        })
    }
}

fn of_name<'db>(db: &'db dyn Db, item: Item<'db>, start: TextSize, found: &Occurrence<'_>) -> Highlight {
    let target = target_of(db, item, found);
    let kind = match (target, found.namespace) {
        (Target::Local(..), Namespace::Value) => HighlightKind::Parameter,
        (Target::Local(..) | Target::TypeVariable(_), _) => HighlightKind::TypeParameter,
        (_, Namespace::Type) => HighlightKind::Type,
        (Target::Value(declared), _) if declared.item().is_some_and(|item| is_function(db, item)) => {
            HighlightKind::Function
        }
        (Target::Predefined, _) if Builtin::from_name(found.name).is_some() => HighlightKind::Function,
        _ => HighlightKind::Variable,
    };
    Highlight {
        range: item.range_within(db, found.id) + start,
        kind,
        is_declaration: found.is_binder,
        is_predefined: target == Target::Predefined,
        is_free: matches!(target, Target::Undeclared(_)) && found.namespace == Namespace::Value,
    }
}

fn kind_of(token: SyntaxKind, text: &str) -> Option<HighlightKind> {
    use SyntaxKind::*;
    Some(match token {
        _ if token.is_comment() => HighlightKind::Comment,
        _ if token.is_directive() => HighlightKind::Directive,
        _ if token.is_keyword() => HighlightKind::Keyword,
        Lambda | BigLambda | Forall | Mu => HighlightKind::Keyword,
        // These words are keywords wherever they name nothing.
        Name if ["forall", "mu", "cont", "not", "typable", "normal", "closed"].contains(&text) => {
            HighlightKind::Keyword
        }
        Number => HighlightKind::Number,
        _ if token.precedence().is_some() => HighlightKind::Operator,
        Bang | Arrow | FatArrow | Evaluates | MapsTo | Subtype | Equivalent | StepArrow => HighlightKind::Operator,
        _ => return None,
    })
}
