//! From values back to terms.

mod lazy_data;
mod naming;
mod normal_form;
mod read_back;

use pfun_language::Strategy;

use self::read_back::{Reader, View};
use super::Halt;
use super::code::Role;
use super::machine::Machine;
use super::value::{Tag, Value};
use crate::free::Sort;
use crate::name::Name;
use crate::program::{Exhausted, Fuel};
use crate::stack::deep;
use crate::term::{Kind, Term};
use crate::types::{MAX_TYPE_SIZE, Type};

/// In steps, for building one node of a term and later dropping it.
const NODE_COST: u64 = 12;

pub struct Shown {
    pub term: Term,
    pub is_cut: bool,
}

/// What the strategy makes of an item whose weak head normal form is `value`.
pub fn show(machine: &mut Machine<'_>, value: Value, fuel: &mut Fuel<'_>) -> Result<Shown, Halt> {
    if let Some(term) = machine.literal(value) {
        return Ok(Shown { term, is_cut: false });
    }
    match machine.program.strategy {
        Strategy::Lazy if value.is_data() => lazy_data::show(machine, value, fuel),
        Strategy::Lazy | Strategy::Eager => Reader::read(machine, value, View::Written, fuel),
        _ => Ok(Shown { term: normal_form::of(machine, value, fuel)?, is_cut: false }),
    }
}

/// The constructor of the data `value`, with a part for each field.
fn construct(machine: &Machine<'_>, value: Value, mut part: impl FnMut() -> Term) -> Term {
    Term::new(match value.tag() {
        Tag::CONS => Kind::Cons(part(), part()),
        Tag::TUPLE => Kind::Tuple((0..value.detail()).map(|_| part()).collect()),
        _ => {
            let (prefix, annotation) = machine.code.wrappers[value.detail()].clone();
            Kind::Prefix(prefix, annotation, part())
        }
    })
}

/// What stands in for a type variable until its name is chosen. No program can spell it.
fn placeholder(variable: usize) -> Name {
    smol_str::format_smolstr!("#{variable}")
}

/// The type that `value` stands for, if it is a type argument that was written out.
fn written_type<'m>(machine: &'m Machine<'_>, value: Value) -> Option<&'m Type> {
    match &value.is(Tag::CLOSURE).then(|| &machine.code.sources[value.detail()])?.role {
        Role::Type(ty) => Some(ty),
        _ => None,
    }
}

/// Reads back a type argument.
fn read_type(machine: &Machine<'_>, value: Value, fuel: &mut Fuel<'_>) -> Result<Type, Halt> {
    let Some(written) = written_type(machine, value) else { return Ok(Type::var(placeholder(value.address()))) };
    instantiate(written, &deep(|| captured_types(machine, value, fuel))?, fuel)
}

/// What the type variables that a closure or thunk captured stand for.
fn captured_types(machine: &Machine<'_>, object: Value, fuel: &mut Fuel<'_>) -> Result<Vec<(Name, Type)>, Halt> {
    let captures = machine.code.sources[object.detail()].captures.iter().zip(captured(machine, object));
    let types = captures.filter(|(variable, _)| variable.sort == Sort::TypeVariable);
    types.map(|(variable, value)| Ok((variable.name.clone(), read_type(machine, *value, fuel)?))).collect()
}

fn captured<'m>(machine: &'m Machine<'_>, object: Value) -> &'m [Value] {
    &machine.fields(object)[usize::from(object.is(Tag::THUNK))..]
}

fn instantiate(ty: &Type, bindings: &[(Name, Type)], fuel: &mut Fuel<'_>) -> Result<Type, Halt> {
    let instance = ty.substitute(bindings);
    if instance.size() > MAX_TYPE_SIZE {
        return Err(Exhausted::Memory.into());
    }
    fuel.spend(NODE_COST * u64::from(ty.size()) + u64::from(instance.size()))?;
    Ok(instance)
}
