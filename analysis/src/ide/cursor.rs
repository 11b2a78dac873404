//! What stands at a place in a file.

use pfun_language::Construct;
use pfun_semantics::{Name, NodeId, Term};
use pfun_syntax::{TextRange, TextSize};

use crate::occurrences::{Namespace, Occurrence, occurrences};
use crate::queries::db::{Db, FileId};
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::{predefined, resolved};
use crate::queries::resolve_types::BASE_TYPES;
use crate::queries::scope::{Declared, scope};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'db> {
    pub(super) item: Item<'db>,
    /// Where the item starts in the file.
    pub(super) start: TextSize,
    /// Counted from there.
    pub(super) range: TextRange,
}

impl<'db> Cursor<'db> {
    pub(super) fn at(db: &'db dyn Db, file: FileId, offset: TextSize) -> Option<Self> {
        Cursor::over(db, file, TextRange::empty(offset))
    }

    /// A selection counts without the blanks at its ends, and must lie in one item.
    pub(super) fn over(db: &'db dyn Db, file: FileId, selection: TextRange) -> Option<Self> {
        let selected = file.text(db).get(std::ops::Range::<usize>::from(selection))?;
        let leading = TextSize::of(selected) - TextSize::of(selected.trim_start());
        let range = TextRange::at(selection.start() + leading, TextSize::of(selected.trim()));
        let (item, place) = outline(db, file).item_at(range.start())?;
        place.contains_range(range).then(|| Cursor { item, start: place.start(), range: range - place.start() })
    }

    /// A name that the cursor is in, or failing that one it ends.
    pub(super) fn occurrence(self, db: &'db dyn Db) -> Option<Occurrence<'db>> {
        let range_of = |found: &Occurrence<'_>| self.item.range_within(db, found.id);
        let touching = occurrences(&self.item.lowered(db).body).into_iter();
        touching
            .filter(|found| found.id.is_written() && range_of(found).contains_range(self.range))
            .max_by_key(|found| range_of(found).start())
    }

    /// The smallest resolved term that covers the cursor, with its brackets.
    pub(super) fn term(self, db: &'db dyn Db) -> Option<&'db Term> {
        let terms = || resolved(db, self.item).body.terms().into_iter().flat_map(Term::subterms);
        let smallest = |covers: &dyn Fn(TextRange) -> bool| {
            let placed = terms().filter_map(|term| Some((term, self.item.source(db, term.id())?.bracketed)));
            placed.filter(|(_, range)| covers(*range)).min_by_key(|(_, range)| range.len()).map(|(term, _)| term)
        };
        smallest(&|range| range.contains_range(self.range) && self.range.start() < range.end())
            .or_else(|| smallest(&|range| range.contains_range(self.range) && !range.is_empty()))
    }
}

/// What a name refers to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target<'db> {
    Local(Item<'db>, NodeId),
    Value(Declared<'db>),
    Abbreviation(Item<'db>),
    /// A Hindley-Milner type variable, which a signature shares with this definition.
    TypeVariable(Item<'db>),
    Predefined,
    /// A free variable, an opaque type, or a name that is not defined.
    Undeclared(FileId),
}

pub(super) fn target_of<'db>(db: &'db dyn Db, item: Item<'db>, found: &Occurrence<'_>) -> Target<'db> {
    let (file, language) = (item.file(db), item.language(db));
    let (scope, name): (_, &Name) = (scope(db, file), found.name);
    let is_base_type = || BASE_TYPES.iter().any(|(base, _, construct)| name == base && language.has(*construct));
    let type_variable = || {
        let declared = item.name(db).and_then(|own| scope.values.get(own)).filter(|own| own.signature == Some(item));
        Target::TypeVariable(declared.and_then(|own| own.definition).unwrap_or(item))
    };
    match (found.namespace, found.binder) {
        (Namespace::Type, Some(_)) if language.has(Construct::TypeVariables) => type_variable(),
        (_, Some(binder)) => Target::Local(item, binder),
        (Namespace::Value, None) => match scope.values.get(name) {
            Some(declared) => Target::Value(Declared { is_ambiguous: false, ..*declared }),
            None if predefined(language, name).is_some() => Target::Predefined,
            None => Target::Undeclared(file),
        },
        (Namespace::Type, None) => match scope.types.get(name) {
            Some(abbreviation) => Target::Abbreviation(*abbreviation),
            None if is_base_type() => Target::Predefined,
            None if language.has(Construct::TypeVariables) => type_variable(),
            None => Target::Undeclared(file),
        },
    }
}
