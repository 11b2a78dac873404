//! The finite set that a simple type denotes (COMP31311 Definition 31). An element is known by its number.

use std::rc::Rc;

use pfun_language::Charset;

use super::{MAX_TYPE_SIZE, Refusal, combinations, digits};
use crate::types::{Constructor, Type, TypeKind};

/// The most entries of one function that are written out.
const SHOWN_ENTRIES: u64 = 64;

#[derive(Clone, Debug)]
pub struct Set {
    pub(super) form: Rc<Form>,
    size: Option<u64>,
}

#[derive(Debug)]
pub(super) enum Form {
    Base,
    Bool,
    Product(Vec<Set>),
    Sum(Vec<Set>),
    /// The digits of a function's number are its results, that for the first argument leading.
    Functions(Set, Set),
}

impl Set {
    /// Every base type and type variable denotes `{0, …, base - 1}`.
    pub fn of(ty: &Type, base: u32) -> Result<Set, Refusal> {
        let each = |types: &[Type]| types.iter().map(|ty| Set::of(ty, base)).collect::<Result<Vec<_>, _>>();
        let form = match ty.shape() {
            _ if ty.size() > MAX_TYPE_SIZE => return Err(Refusal::Type(ty.clone())),
            TypeKind::Var(_) | TypeKind::Opaque(_) | TypeKind::Con(Constructor::Iota, _) => Form::Base,
            TypeKind::Con(Constructor::Bool, _) => Form::Bool,
            TypeKind::Con(Constructor::Unit | Constructor::Product, parts) => Form::Product(each(parts)?),
            TypeKind::Con(Constructor::Void | Constructor::Sum, sides) => Form::Sum(each(sides)?),
            TypeKind::Con(Constructor::Arrow, sides) if let [from, to] = &sides[..] => {
                Form::Functions(Set::of(from, base)?, Set::of(to, base)?)
            }
            _ => return Err(Refusal::Type(ty.clone())),
        };
        let size = match &form {
            Form::Base => Some(base.into()),
            Form::Bool => Some(2),
            Form::Product(parts) => return Ok(Set::product(parts.clone())),
            Form::Sum(sides) => sides.iter().try_fold(0u64, |all, side| all.checked_add(side.size?)),
            Form::Functions(from, to) => match (from.size, to.size) {
                (Some(0), _) | (_, Some(1)) => Some(1),
                (_, Some(0)) => Some(0),
                (from, to) => to.zip(from).and_then(|(to, from)| to.checked_pow(from.try_into().ok()?)),
            },
        };
        Ok(Set { form: Rc::new(form), size })
    }

    pub(super) fn product(parts: Vec<Set>) -> Set {
        let size = match parts.iter().map(Set::size).collect::<Option<Vec<_>>>() {
            Some(sizes) => combinations(&sizes),
            None => parts.iter().any(|part| part.size == Some(0)).then_some(0),
        };
        Set { form: Rc::new(Form::Product(parts)), size }
    }

    /// `None` if it does not fit.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    pub(super) fn counted(&self) -> Result<u64, Refusal> {
        self.size.ok_or_else(|| Refusal::TooManyElements(self.size_in_figures()))
    }

    /// Exact however large, such as `2^65536`.
    pub fn size_in_figures(&self) -> String {
        let operand = |set: &Set| set.size.map_or_else(|| format!("({})", set.size_in_figures()), |n| n.to_string());
        let joined = |sets: &[Set], sign| match sets {
            [only] => only.size_in_figures(),
            _ => sets.iter().map(operand).collect::<Vec<_>>().join(sign),
        };
        match (self.size, &*self.form) {
            (None, Form::Product(parts)) => joined(parts, " * "),
            (None, Form::Sum(sides)) => joined(sides, " + "),
            (None, Form::Functions(from, to)) => format!("{}^{}", operand(to), operand(from)),
            (size, _) => size.unwrap_or_default().to_string(),
        }
    }

    /// Such as `{0 ↦ 1, 1 ↦ 0}`.
    pub fn show(&self, element: u64, charset: Charset) -> String {
        match &*self.form {
            Form::Base => element.to_string(),
            Form::Bool => (element == 1).to_string(),
            Form::Product(parts) => {
                let shown = parts.iter().zip(components(parts, element)).map(|(set, part)| set.show(part, charset));
                format!("({})", shown.collect::<Vec<_>>().join(", "))
            }
            Form::Sum(sides) => {
                let (side, payload) = injection(sides, element);
                let payload = sides.get(side).map(|set| set.show(payload, charset)).unwrap_or_default();
                let payload = if payload.starts_with("in") { format!("({payload})") } else { payload };
                format!("{} {payload}", if side == 0 { "inl" } else { "inr" })
            }
            Form::Functions(from, to) => {
                let (count, arrow) = (from.size.unwrap_or(u64::MAX), charset.pick("↦", "|->"));
                let entry = |argument| {
                    let result = to.show(result_of(from, to, element, argument), charset);
                    format!("{} {arrow} {result}", from.show(argument, charset))
                };
                // Only a function into a set of one element can have more entries, and they are all alike.
                let entries = match count {
                    0..=SHOWN_ENTRIES if count < 4 || to.size != Some(1) => (0..count).map(entry).collect(),
                    _ => vec![format!("_ {arrow} {}", to.show(0, charset))],
                };
                format!("{{{}}}", entries.join(", "))
            }
        }
    }
}

pub(super) fn components(parts: &[Set], element: u64) -> Vec<u64> {
    digits(element, &parts.iter().map(|part| part.size.unwrap_or(u64::MAX)).collect::<Vec<_>>())
}

/// The side that `element` of a sum comes from, and its number there.
pub(super) fn injection(sides: &[Set], element: u64) -> (usize, u64) {
    match sides.first().and_then(Set::size) {
        Some(left) if element >= left => (1, element - left),
        _ => (0, element),
    }
}

/// What the function numbered `function` gives for the argument numbered `argument`.
pub(super) fn result_of(from: &Set, to: &Set, function: u64, argument: u64) -> u64 {
    let (Some(count), Some(radix @ 2..)) = (from.size, to.size) else { return 0 };
    (argument + 1..count).fold(function, |rest, _| rest / radix) % radix
}
