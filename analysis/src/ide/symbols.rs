//! Document and workspace symbols.

use pfun_semantics::Constructor;
use pfun_syntax::TextRange;

use crate::body::Body;
use crate::queries::db::{Db, FileId, Workspace};
use crate::queries::infer::{exported_type, shown_type, type_file};
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::resolved;
use crate::queries::scope::scope;
use crate::text::type_style;
use crate::{Analysis, Cancellable};

/// Clients ask again as the query grows.
const MOST_MATCHES: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: Option<String>,
    pub range: TextRange,
    pub name_range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    Constant,
    Assumption,
    Type,
}

impl Analysis {
    pub fn document_symbols(&self, file: FileId) -> Cancellable<Vec<Symbol>> {
        self.with_types(file, |db| outline(db, file).items.iter().filter_map(|item| symbol(db, *item)).collect())
    }

    /// Those whose names hold the letters of `query` in order, whatever their case.
    pub fn workspace_symbols(&self, query: &str) -> Cancellable<Vec<(FileId, Symbol)>> {
        let query = query.to_lowercase();
        let is_match = |name: &str| {
            let mut letters = name.chars().flat_map(char::to_lowercase);
            query.chars().all(|wanted| letters.any(|letter| letter == wanted))
        };
        self.with_db(|db| {
            let mut files: Vec<FileId> = Workspace::get(db).files(db).values().copied().collect();
            files.sort_by_key(|file| file.path(db));
            let items = files.into_iter().flat_map(|file| &outline(db, file).items);
            let matches = items.filter(|item| item.name(db).is_some_and(|name| is_match(name))).filter_map(|item| {
                type_file(db, item.file(db));
                Some((item.file(db), symbol(db, *item)?))
            });
            matches.take(MOST_MATCHES).collect()
        })
    }
}

fn symbol<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Symbol> {
    let body = &resolved(db, item).body;
    let name = body.binder().filter(|binder| !binder.name.is_empty())?;
    let (kind, ty) = match body {
        Body::TypeAbbreviation { .. } => (SymbolKind::Type, None),
        Body::Signature { .. } if scope(db, item.file(db)).values.get(&name.name)?.definition.is_some() => return None,
        Body::Signature { .. } => (SymbolKind::Assumption, shown_type(db, item)),
        _ => (if is_function(db, item) { SymbolKind::Function } else { SymbolKind::Constant }, shown_type(db, item)),
    };
    let detail = ty.map(|ty| type_style(db, item).ty(&ty));
    Some(Symbol {
        name: name.name.to_string(),
        kind,
        detail,
        range: item.range(db),
        name_range: item.range_of(db, name.id),
    })
}

pub(super) fn is_function<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    matches!(&resolved(db, item).body, Body::Definition { term, .. } if term.is_abstraction())
        || exported_type(db, item).prenex().1.is(Constructor::Arrow)
}
