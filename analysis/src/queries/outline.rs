//! A file as a list of items, each with an identity that survives edits to the others.

use std::hash::BuildHasher;

use pfun_language::{Language, Strategy};
use pfun_semantics::{Name, NodeId};
use pfun_syntax::{SyntaxError, TextRange, TextSize};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::db::{Db, FileId};
use crate::body::{Body, Source, SourceMap};

/// An item's text. Equal texts are parsed once, so an edit reparses only the item it touches.
#[salsa::interned]
pub(crate) struct Chunk<'db> {
    #[returns(copy)]
    pub(crate) language: Language,
    #[returns(deref)]
    pub(crate) text: String,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Lowered {
    pub(crate) body: Body,
    pub(crate) map: SourceMap,
    pub(crate) error: Option<Box<SyntaxError>>,
    key: Key,
}

#[salsa::tracked]
fn lowered<'db>(db: &'db dyn Db, chunk: Chunk<'db>) -> Lowered {
    let parsed = pfun_syntax::parse_item(chunk.language(db), chunk.text(db));
    let (body, map) = crate::lower::lower(&parsed);
    let key = match &body {
        Body::Definition { name, .. } => Key::Definition(name.name.clone()),
        Body::Signature { name, .. } => Key::Signature(name.name.clone()),
        Body::TypeAbbreviation { name, .. } => Key::TypeAbbreviation(name.name.clone()),
        Body::Import(path) => Key::Import(path.name.clone()),
        _ => Key::Anonymous(FxBuildHasher.hash_one(&body)),
    };
    Lowered { body, map, error: parsed.error.map(Box::new), key }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Definition(Name),
    Signature(Name),
    TypeAbbreviation(Name),
    Import(Name),
    /// An item without a name is known by a hash of its body.
    Anonymous(u64),
}

#[salsa::tracked(debug)]
pub(crate) struct Item<'db> {
    #[returns(copy)]
    pub(crate) file: FileId,
    #[returns(copy)]
    pub(crate) language: Language,
    pub(crate) key: Key,
    #[tracked]
    #[returns(copy)]
    chunk: Chunk<'db>,
    #[tracked]
    #[returns(copy)]
    pub(crate) strategy: Strategy,
}

impl std::fmt::Debug for Chunk<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Chunk")
    }
}

impl<'db> Item<'db> {
    /// Changes with the item's layout. A query that must not reads `resolved` instead.
    pub(crate) fn lowered(self, db: &'db dyn Db) -> &'db Lowered {
        lowered(db, self.chunk(db))
    }

    pub(crate) fn text(self, db: &'db dyn Db) -> &'db str {
        self.chunk(db).text(db)
    }

    pub(crate) fn name(self, db: &'db dyn Db) -> Option<&'db Name> {
        match self.key(db) {
            Key::Definition(name) | Key::Signature(name) | Key::TypeAbbreviation(name) => Some(name),
            Key::Import(_) | Key::Anonymous(_) => None,
        }
    }

    pub(crate) fn source(self, db: &'db dyn Db, id: NodeId) -> Option<&'db Source> {
        self.lowered(db).map.get(id)
    }

    /// Where a node stands, counted from the item's start. The whole item, for a node that was not written.
    pub(crate) fn range_within(self, db: &'db dyn Db, id: NodeId) -> TextRange {
        self.source(db, id).map_or_else(|| TextRange::up_to(TextSize::of(self.text(db))), |source| source.range)
    }

    pub(crate) fn text_of(self, db: &'db dyn Db, id: NodeId) -> &'db str {
        &self.text(db)[self.range_within(db, id)]
    }

    /// Where the item stands in its file. Changes on every edit above it, so no per-item query may ask.
    pub(crate) fn range(self, db: &'db dyn Db) -> TextRange {
        let file = self.file(db);
        listing(db, file).index.get(&self).map_or_else(TextRange::default, |index| outline(db, file).ranges[*index])
    }

    /// Where a node stands in the file. The same caution applies.
    pub(crate) fn range_of(self, db: &'db dyn Db, id: NodeId) -> TextRange {
        self.range_within(db, id) + self.range(db).start()
    }
}

#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Outline<'db> {
    pub(crate) language: Language,
    pub(crate) margin: u32,
    pub(crate) items: Vec<Item<'db>>,
    pub(crate) ranges: Vec<TextRange>,
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) is_too_large: bool,
}

#[salsa::tracked]
pub(crate) fn outline<'db>(db: &'db dyn Db, file: FileId) -> Outline<'db> {
    let text = file.text(db);
    let layout = pfun_syntax::split(text);
    let is_too_large = layout.is_too_large();
    let pfun_syntax::Layout { language, margin, items, errors } = layout;
    let ranges: Vec<TextRange> = items.iter().map(|span| span.range).collect();
    let mut strategy = language.default_strategy();
    let identify = |range: &TextRange| {
        let chunk = Chunk::new(db, language, &text[*range]);
        let Lowered { body, key, .. } = lowered(db, chunk);
        if let Body::Strategy(word) = body {
            strategy = language.strategy_named(&word.name).unwrap_or(strategy);
        }
        Item::new(db, file, language, key.clone(), chunk, strategy)
    };
    Outline { language, margin, items: ranges.iter().map(identify).collect(), ranges, errors, is_too_large }
}

impl<'db> Outline<'db> {
    /// The item that holds or ends at `offset`.
    pub(crate) fn item_at(&self, offset: TextSize) -> Option<(Item<'db>, TextRange)> {
        self.item_before(offset).filter(|(_, range)| range.contains_inclusive(offset))
    }

    /// The last item that starts at or before `offset`.
    pub(crate) fn item_before(&self, offset: TextSize) -> Option<(Item<'db>, TextRange)> {
        let index = self.ranges.partition_point(|range| range.start() <= offset).checked_sub(1)?;
        Some((self.items[index], self.ranges[index]))
    }

    pub(crate) fn placed(&self) -> impl DoubleEndedIterator<Item = (Item<'db>, TextRange)> {
        self.items.iter().copied().zip(self.ranges.iter().copied())
    }
}

/// The outline without positions: it changes only when items come, go or move.
#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Listing<'db> {
    pub(crate) language: Language,
    pub(crate) items: Vec<Item<'db>>,
    pub(crate) index: FxHashMap<Item<'db>, usize>,
}

#[salsa::tracked]
pub(crate) fn listing<'db>(db: &'db dyn Db, file: FileId) -> Listing<'db> {
    let Roll { language, items } = roll(db, file);
    Listing { language: *language, items: items.clone(), index: items.iter().copied().zip(0..).collect() }
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Roll<'db> {
    language: Language,
    items: Vec<Item<'db>>,
}

/// Spares `listing` from building its index on every keystroke.
#[salsa::tracked]
fn roll<'db>(db: &'db dyn Db, file: FileId) -> Roll<'db> {
    let outline = outline(db, file);
    Roll { language: outline.language, items: outline.items.clone() }
}
