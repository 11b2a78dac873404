//! The names that a file declares or imports. They share one namespace, so a name means one thing in a program.

use pfun_semantics::Name;
use rustc_hash::FxHashMap;

use super::db::{Db, FileId};
use super::imports::imports;
use super::outline::{Item, Key, listing};

/// A name that may stand beside an item in a remembered result, which salsa allows only for its own types.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, salsa::SalsaValue)]
pub(crate) struct NameKey(pub(crate) Name);

impl std::borrow::Borrow<Name> for NameKey {
    fn borrow(&self) -> &Name {
        &self.0
    }
}

/// An assumption has only a signature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Declared<'db> {
    pub(crate) definition: Option<Item<'db>>,
    pub(crate) signature: Option<Item<'db>>,
    /// Declared twice, so nobody can say what its users mean.
    pub(crate) is_ambiguous: bool,
}

impl<'db> Declared<'db> {
    pub(crate) fn items(self) -> impl Iterator<Item = Item<'db>> {
        self.definition.into_iter().chain(self.signature)
    }

    pub(crate) fn item(self) -> Option<Item<'db>> {
        self.definition.or(self.signature)
    }
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct FileScope<'db> {
    pub(crate) values: FxHashMap<NameKey, Declared<'db>>,
    /// The keys of `values`, imported ones first, then in source order.
    pub(crate) names: Vec<Name>,
    pub(crate) types: FxHashMap<NameKey, Item<'db>>,
    /// Each item that declares a name again, with the earlier declaration. An `#import` may be such an item.
    pub(crate) duplicates: FxHashMap<Item<'db>, Item<'db>>,
    /// An import failed, so a name that is missing may well be declared there.
    pub(crate) is_incomplete: bool,
}

#[salsa::tracked]
pub(crate) fn scope<'db>(db: &'db dyn Db, file: FileId) -> FileScope<'db> {
    let mut result = FileScope::default();
    for (directive, target) in imports(db, file) {
        match target {
            Ok(target) => result.import(*directive, pfun_semantics::stack::deep(|| scope(db, *target))),
            Err(_) => result.is_incomplete = true,
        }
    }
    for item in &listing(db, file).items {
        match item.key(db) {
            Key::Definition(name) | Key::Signature(name) => result.declare(db, name, *item),
            Key::TypeAbbreviation(name) => match result.types.get(name) {
                Some(first) => drop(result.duplicates.insert(*item, *first)),
                None => drop(result.types.insert(NameKey(name.clone()), *item)),
            },
            Key::Import(_) | Key::Anonymous(_) => {}
        }
    }
    result
}

impl<'db> FileScope<'db> {
    fn import(&mut self, directive: Item<'db>, other: &FileScope<'db>) {
        let value_clash = other.names.iter().find_map(|name| {
            let own = self.values.get(name)?.item();
            own.filter(|_| own != other.values.get(name).and_then(|theirs| theirs.item()))
        });
        let type_clashes =
            other.types.iter().filter(|(name, item)| self.types.get(*name).is_some_and(|own| own != *item));
        if let Some(first) = value_clash.or_else(|| self.types.get(type_clashes.map(|(name, _)| name).min()?).copied())
        {
            self.duplicates.insert(directive, first);
            self.is_incomplete = true;
            return;
        }
        self.names.extend(other.names.iter().filter(|name| !self.values.contains_key(*name)).cloned());
        self.values.extend(other.values.iter().map(|(name, declared)| (name.clone(), *declared)));
        self.types.extend(other.types.iter().map(|(name, item)| (name.clone(), *item)));
        self.is_incomplete |= other.is_incomplete;
    }

    fn declare(&mut self, db: &'db dyn Db, name: &Name, item: Item<'db>) {
        let declared = self.values.entry(NameKey(name.clone())).or_insert_with(|| {
            self.names.push(name.clone());
            Declared::default()
        });
        let imported = declared.item().filter(|first| first.file(db) != item.file(db));
        let slot =
            if matches!(item.key(db), Key::Definition(_)) { &mut declared.definition } else { &mut declared.signature };
        // A half-typed item yields to a whole one of the same name, without a second error.
        let is_broken = |item: Item<'db>| item.lowered(db).error.is_some();
        match imported.or(*slot) {
            None => *slot = Some(item),
            Some(_) if is_broken(item) => {}
            Some(first) if imported.is_none() && is_broken(first) => *slot = Some(item),
            Some(first) => {
                declared.is_ambiguous = true;
                self.duplicates.insert(item, first);
            }
        }
    }
}
