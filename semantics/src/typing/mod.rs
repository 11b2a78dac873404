//! The typing disciplines. The language table says which one a language uses.

mod annotations;
mod explicit;
mod infer;
mod problem;
mod rules;
mod scopes;
pub mod subtype;
mod unify;

pub use explicit::is_introduction;
use pfun_language::{Generalisation, Language, Typing};
pub use problem::{Problem, Reason, TypeError};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::name::{Name, NodeId, type_variable};
use crate::term::{Builtin, Kind, Prefix, Term};
use crate::types::{Constructor, Type};

/// The types of the names that items declare.
pub trait Environment {
    /// Closed, with `∀` where it is polymorphic. The error type for a name whose own item is broken.
    fn type_of(&self, name: &Name) -> Type;
}

impl<S: std::hash::BuildHasher> Environment for std::collections::HashMap<Name, Type, S> {
    fn type_of(&self, name: &Name) -> Type {
        self.get(name).cloned().unwrap_or_else(Type::error)
    }
}

/// One of a group of items that are typed together because they refer to each other.
#[derive(Clone, Copy)]
pub struct Member<'m> {
    /// `None` for an expression.
    pub name: Option<&'m Name>,
    pub term: &'m Term,
    pub signature: Option<&'m Type>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checked {
    /// Has the error type wherever an error, here or in something used here, leaves it unknown.
    pub ty: Type,
    pub errors: Vec<TypeError>,
    /// Empty unless asked for.
    pub table: TypeTable,
}

impl Checked {
    pub fn unknown() -> Checked {
        Checked { ty: Type::error(), errors: Vec::new(), table: TypeTable::default() }
    }
}

/// What inference found for each written node of one member. Type variables are named alike throughout.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypeTable {
    /// A term's own type, or a binder's: a polytype for a polymorphic `let`.
    pub types: FxHashMap<NodeId, Type>,
    /// What the surroundings asked of a term. The explicit disciplines record it only in checking mode.
    pub expected: FxHashMap<NodeId, Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Summary,
    Table,
}

/// One result for each member. An untyped language gets the simple types its terms would have.
pub fn check(
    language: Language,
    members: &[Member<'_>],
    environment: &dyn Environment,
    detail: Detail,
) -> Vec<Checked> {
    match language.spec().typing {
        Typing::Unification(generalisation) => infer::group(language, generalisation, members, environment, detail),
        Typing::Untyped => infer::group(language, Generalisation::Never, members, environment, detail),
        _ => members.iter().map(|member| explicit::member(language, *member, environment, detail)).collect(),
    }
}

/// Like [`check`], within about `limit` of work, and with the work that it took. Under unification each of the
/// `postponed` terms, given with its member's index, meets its surroundings last.
pub(crate) fn attempt(
    language: Language,
    members: &[Member<'_>],
    environment: &dyn Environment,
    postponed: &[(usize, NodeId)],
    limit: u64,
) -> (Vec<Checked>, u64) {
    if let Typing::Unification(generalisation) = language.spec().typing {
        return infer::attempt(language, generalisation, members, environment, postponed, limit);
    }
    let each = members.iter().map(|member| explicit::attempt(language, *member, environment, Detail::Summary, limit));
    let (results, work): (Vec<Checked>, Vec<u64>) = each.unzip();
    (results, work.iter().sum())
}

pub fn check_term(language: Language, term: &Term, environment: &dyn Environment, detail: Detail) -> Checked {
    check(language, &[Member { name: None, term, signature: None }], environment, detail)
        .pop()
        .unwrap_or_else(Checked::unknown)
}

pub fn type_of_builtin(builtin: Builtin) -> Type {
    let (x, y) = (Type::var("X"), Type::var("Y"));
    let (pair, list) = (Type::product(vec![x.clone(), y.clone()]), Type::con(Constructor::List, [x.clone()]));
    let boolean = Type::base(Constructor::Bool);
    quantify(match builtin {
        Builtin::Fst => Type::arrow(pair, x),
        Builtin::Snd => Type::arrow(pair, y),
        Builtin::Hd => Type::arrow(list, x),
        Builtin::Tl => Type::arrow(list.clone(), list),
        Builtin::Elist => Type::arrow(list, boolean),
        Builtin::Not => Type::arrow(boolean.clone(), boolean),
    })
}

/// Binds every free variable, in order of appearance.
pub fn quantify(ty: Type) -> Type {
    ty.free_variables().into_iter().rev().fold(ty, |body, name| Type::forall(name, body))
}

/// The polytype with its variables named `X Y Z …` in order of appearance, and unused ones dropped.
pub fn canonical(polytype: &Type) -> Type {
    let (bound, body) = polytype.prenex();
    let bound: FxHashSet<Name> = bound.into_iter().collect();
    let (used, free): (Vec<Name>, Vec<Name>) = body.free_variables().into_iter().partition(|name| bound.contains(name));
    let names = (0..).map(type_variable).filter(|name| !free.contains(name));
    let renamed: Vec<(Name, Name)> = used.into_iter().zip(names).collect();
    let changes =
        renamed.iter().filter(|(from, to)| from != to).map(|(from, to)| (from.clone(), Type::var(to.clone())));
    let body = body.substitute(&changes.collect::<Vec<_>>());
    renamed.into_iter().rev().fold(body, |body, (_, name)| Type::forall(name, body))
}

/// Whether some instance of `candidate` could stand where `wanted` is needed. The variables of both may be filled in.
pub fn fits(candidate: &Type, wanted: &Type) -> bool {
    let mut unifier = unify::Unifier::new(true);
    let (candidate, wanted) = (unifier.import_fresh(candidate), unifier.import_fresh(wanted));
    unifier.unify(candidate, wanted).is_ok()
}

/// A syntactic value, in the sense of the value restriction (Park 13.7).
pub fn is_value(term: &Term) -> bool {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        match term.kind() {
            Kind::Var(_) | Kind::Global(_) | Kind::Free(_) | Kind::Builtin(_) | Kind::Hole(_) | Kind::Error(_) => {}
            Kind::Int(_) | Kind::Bool(_) | Kind::Nil | Kind::Lam(_) | Kind::Fun(_) => {}
            Kind::Rec(scope) if matches!(scope.body.kind(), Kind::Lam(_)) => {}
            Kind::Cons(..) | Kind::Tuple(_) | Kind::Ascribe(..) | Kind::Prefix(Prefix::Inl | Prefix::Inr, ..) => {
                pending.extend(term.children());
            }
            _ => return false,
        }
    }
    true
}

/// The right operand, if an `if` with these branches was written as `&&` or `||`.
pub fn logic_operand<'t>(yes: &'t Term, no: &'t Term) -> Option<&'t Term> {
    let is_added = |term: &Term, value| !term.id().is_written() && matches!(term.kind(), Kind::Bool(b) if *b == value);
    match (is_added(yes, true), is_added(no, false)) {
        (true, _) if no.id().is_written() => Some(no),
        (_, true) if yes.id().is_written() => Some(yes),
        _ => None,
    }
}
