//! Hover: the type of any name or expression.

use pfun_language::{Construct, Numerals};
use pfun_semantics::alpha::same_type;
use pfun_semantics::free::Sort;
use pfun_semantics::typing::{TypeTable, canonical, type_of_builtin};
use pfun_semantics::{Builtin, Kind, Name, Term, Type};
use pfun_syntax::{TextRange, TextSize};

use super::comments::{documentation, documentation_of};
use super::cursor::{Cursor, Target, target_of};
use super::lambda_facts;
use crate::body::{Body, Role};
use crate::diagnostics::{self, Code};
use crate::occurrences::{Namespace, Occurrence};
use crate::queries::db::{Db, FileId};
use crate::queries::infer::{shown_type, type_table, typed};
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;
use crate::queries::scope::Declared;
use crate::text::{Block, cut_to_width, quote, quoted_list, type_style, value_style};
use crate::{Analysis, Cancellable};

const EXPRESSION_WIDTH: usize = 50;
const MOST_NAMES: usize = 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub blocks: Vec<Block>,
}

impl Analysis {
    pub fn hover(&self, file: FileId, offset: TextSize) -> Cancellable<Option<Hover>> {
        self.with_types(file, |db| hover(db, Cursor::at(db, file, offset)?))
    }
}

fn hover<'db>(db: &'db dyn Db, cursor: Cursor<'db>) -> Option<Hover> {
    let (item, offset) = (cursor.item, cursor.range.start());
    let token = pfun_syntax::tokens(item.language(db), item.text(db)).find(|token| token.range.contains(offset));
    if token.is_some_and(|token| token.kind.is_comment()) {
        return None;
    }
    let hovering = Hovering { db, item, table: type_table(db, item) };
    // Just after a name, the cursor is on whatever symbol follows, if one does.
    let is_on_symbol = token.is_some_and(|token| !token.kind.is_trivia());
    let name = cursor.occurrence(db).filter(|found| !is_on_symbol || item.range_within(db, found.id).contains(offset));
    let (id, blocks) = match name {
        Some(found) => (found.id, hovering.name(&found)),
        None => cursor.term(db).map(|term| (term.id(), hovering.expression(term)))?,
    };
    (!blocks.is_empty()).then(|| Hover { range: item.range_within(db, id) + cursor.start, blocks })
}

struct Hovering<'db> {
    db: &'db dyn Db,
    item: Item<'db>,
    table: TypeTable,
}

impl<'db> Hovering<'db> {
    fn judgement(&self, subject: &str, ty: Option<&Type>) -> Block {
        let style = type_style(self.db, self.item);
        Block::Code(
            ty.filter(|ty| !ty.is_error())
                .map_or_else(|| subject.to_owned(), |ty| format!("{subject} :: {}", style.ty(ty))),
        )
    }

    fn name(&self, found: &Occurrence<'db>) -> Vec<Block> {
        let (db, name) = (self.db, found.name);
        let said = |words: &str| vec![Block::Code(name.to_string()), Block::Text(words.to_owned())];
        match (target_of(db, self.item, found), found.namespace) {
            (Target::Value(declared), _) => self.declared(found, declared),
            (Target::Local(_, binder), Namespace::Value) => match self.table.types.get(&binder) {
                Some(ty) if self.item.language(db).has(Construct::TypeVariables) => {
                    self.polymorphic(found, &canonical(ty))
                }
                Some(ty) => vec![self.judgement(name, Some(ty))],
                None => said("A bound variable."),
            },
            (Target::Local(..) | Target::TypeVariable(_), _) => said("A type variable."),
            (Target::Abbreviation(item), _) => {
                let Body::TypeAbbreviation { ty, .. } = &resolved(db, item).body else { return Vec::new() };
                let definition =
                    format!("type {name} = {}", value_style(db, item).cut_at(type_style(db, item).limit).ty(ty));
                std::iter::once(Block::Code(definition)).chain(documentation(db, item).map(Block::Comment)).collect()
            }
            (Target::Predefined, Namespace::Value) => match Builtin::from_name(name) {
                Some(builtin) if !self.item.language(db).is_typed() => said(summary(builtin)),
                Some(builtin) => {
                    [self.polymorphic(found, &type_of_builtin(builtin)), vec![Block::Text(summary(builtin).to_owned())]]
                        .concat()
                }
                None => vec![self.judgement(name, self.table.types.get(&found.id))],
            },
            (Target::Predefined, Namespace::Type) => said("A base type."),
            (Target::Undeclared(_), Namespace::Type) if self.item.language(db).has(Construct::BaseTypes) => {
                said("An opaque base type.")
            }
            (Target::Undeclared(_), Namespace::Value) if self.item.language(db).spec().free_variables => {
                said("A free variable.")
            }
            (Target::Undeclared(_), _) => Vec::new(),
        }
    }

    fn declared(&self, found: &Occurrence<'db>, declared: Declared<'db>) -> Vec<Block> {
        let db = self.db;
        let Some(item) = declared.item() else { return Vec::new() };
        let mut blocks = match shown_type(db, item) {
            Some(ty) => self.polymorphic(found, &ty),
            None if item.language(db).is_typed() => {
                let so_far = self.judgement(found.name, Some(&typed(db, item).ty));
                vec![so_far, Block::Text("An error leaves its type uncertain.".to_owned())]
            }
            None => Vec::new(),
        };
        match &resolved(db, item).body {
            Body::Definition { term, .. } if !item.language(db).is_typed() => {
                let style = value_style(db, item).cut_at(type_style(db, item).limit);
                blocks.push(Block::Code(format!("{} = {}", found.name, style.term(term))));
                blocks.extend(self.facts(item, term));
            }
            Body::Signature { .. } if !item.language(db).has(Construct::Commands) => {
                blocks.push(Block::Text("An assumption: it has a type and no value.".to_owned()));
            }
            _ => {}
        }
        blocks.extend(documentation_of(db, declared).map(Block::Comment));
        blocks
    }

    /// The polytype, and the instance of it that is used here.
    fn polymorphic(&self, found: &Occurrence<'db>, ty: &Type) -> Vec<Block> {
        let mut blocks = vec![self.judgement(found.name, Some(ty))];
        let instance = self.table.types.get(&found.id).filter(|instance| !found.is_binder && !same_type(instance, ty));
        if let Some(instance) = instance.filter(|_| !ty.prenex().0.is_empty()) {
            blocks.extend([Block::Text("Used here as".to_owned()), self.judgement(found.name, Some(instance))]);
        }
        blocks
    }

    fn expression(&self, term: &'db Term) -> Vec<Block> {
        let (db, item) = (self.db, self.item);
        if let Kind::Hole(_) = term.kind() {
            let (file, range) = (item.file(db), item.range_of(db, term.id()));
            let note = diagnostics::of_file(db, file)
                .into_iter()
                .find(|found| found.code == Code::Hole && found.range == range);
            let judgement = self.judgement(item.text_of(db, term.id()), self.table.expected.get(&term.id()));
            return std::iter::once(judgement)
                .chain(note.iter().flat_map(|note| note.message.lines()).map(|line| Block::Text(line.to_owned())))
                .collect();
        }
        let style = value_style(db, item);
        let is_written_whole = item.source(db, term.id()).is_some_and(|source| source.role == Role::Term);
        let words = if is_written_whole {
            let tokens = pfun_syntax::tokens(style.language, item.text_of(db, term.id()))
                .filter(|token| !token.kind.is_comment());
            let text: String =
                tokens.take(4 * EXPRESSION_WIDTH).map(|token| &item.text_of(db, term.id())[token.range]).collect();
            text.split_whitespace().collect::<Vec<_>>().join(" ")
        } else {
            style.cut_at(8 * EXPRESSION_WIDTH).term(term)
        };
        // A whole expression has a polytype, which is what the command line reports too.
        let is_whole = matches!(&resolved(db, item).body, Body::Expression(whole) if whole.is_same_node(term));
        let ty = is_whole.then(|| shown_type(db, item)).flatten().or_else(|| self.table.types.get(&term.id()).cloned());
        let mut blocks =
            vec![self.judgement(&cut_to_width(&words, EXPRESSION_WIDTH, style.charset.pick("…", "...")), ty.as_ref())];
        blocks.extend(self.facts(item, term));
        blocks
    }

    fn facts(&self, item: Item<'db>, term: &Term) -> Vec<Block> {
        let spec = item.language(self.db).spec();
        let is_pure = spec.numerals == Numerals::Church;
        if (term.nodes() == 1 && !is_pure) || !item.language(self.db).has(Construct::Functions) {
            return Vec::new();
        }
        let undeclared =
            term.subterms().filter_map(|term| if let Kind::Free(name) = term.kind() { Some(name) } else { None });
        let mut blocks = vec![variables("Free", term.free().of_sort(Sort::Variable).chain(undeclared))];
        if is_pure {
            blocks.extend(lambda_facts::describe(self.db, item, term));
        }
        blocks
    }
}

pub(super) fn variables<'n>(kind: &str, names: impl Iterator<Item = &'n Name>) -> Block {
    let mut names: Vec<&Name> = names.collect();
    names.sort();
    names.dedup();
    Block::Text(match names.len() {
        0 => format!("{kind} variables: none."),
        1..=MOST_NAMES => format!("{kind} variables: {}.", quoted_list(names, "and")),
        count => format!(
            "{kind} variables: {} and {} more.",
            names[..MOST_NAMES].iter().map(|name| quote(name)).collect::<Vec<_>>().join(", "),
            count - MOST_NAMES
        ),
    })
}

pub(super) fn summary(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Fst => "The first component of a pair.",
        Builtin::Snd => "The second component of a pair.",
        Builtin::Hd => "The first element of a list. Stuck on the empty list.",
        Builtin::Tl => "A list without its first element. Stuck on the empty list.",
        Builtin::Elist => "Whether a list is empty.",
        Builtin::Not => "The opposite Boolean.",
    }
}
