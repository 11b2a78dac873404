//! The terms whose denotations are wanted, closed and given one type.

use pfun_language::Construct;
use pfun_semantics::alpha::same_type;
use pfun_semantics::claims::{Doubt, Typability, inline, typability};
use pfun_semantics::free::Sort;
use pfun_semantics::model::samples::is_type_of_por;
use pfun_semantics::model::{MAX_TYPE_SIZE, Refusal, abstracted, dcpo, uncurried};
use pfun_semantics::print::Style;
use pfun_semantics::program::{Fuel, Program};
use pfun_semantics::typing::Environment;
use pfun_semantics::{Builtin, Kind, Name, Pattern, Term, Type};

use super::{brackets, explain, style};
use crate::diagnostics::typing::FileEnvironment;
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::queries::scope::scope;

const LONGEST_LABEL: usize = 24;

pub(super) struct Subject<'db> {
    pub(super) style: Style<'db>,
    /// As the user would name each term.
    pub(super) labels: Vec<String>,
    /// What each label stands for that is only a letter, because its term is long.
    pub(super) legend: Vec<String>,
    /// With their definitions written out, and abstracted over the `assumptions`.
    pub(super) terms: Vec<Term>,
    /// Of the `terms`, so it starts with the types of the `assumptions`.
    pub(super) ty: Type,
    pub(super) assumptions: Vec<Name>,
}

impl<'db> Subject<'db> {
    /// Of one term or two.
    pub(super) fn of(
        db: &'db dyn Db,
        item: Item<'db>,
        program: Program<'_>,
        written: &[Term],
        fuel: &mut Fuel<'_>,
    ) -> Result<Subject<'db>, String> {
        let (style, types, language) = (style(db, item), FileEnvironment { db, file: item.file(db) }, program.language);
        let refuse = |refusal: Refusal| explain(style, &refusal, 0);
        let inlined = written.iter().map(|term| inline(program, &term.without_ascriptions(), fuel));
        let inlined = inlined.collect::<Result<Vec<_>, _>>().map_err(|why| refuse(why.into()))?;
        let is_constant = |name: &Name| match language.has(Construct::Pcf) {
            true => name == dcpo::POR && is_type_of_por(&types.type_of(name)),
            false => {
                Builtin::from_name(name).is_some_and(|builtin| language.has(builtin.construct()))
                    && !scope(db, item.file(db)).values.contains_key(name)
            }
        };
        let outer = inlined.iter().flat_map(|term| term.free().of_sort(Sort::Outer));
        let mut assumptions: Vec<Name> = outer.filter(|name| !is_constant(name)).cloned().collect();
        assumptions.sort();
        assumptions.dedup();
        if assumptions.len() > MAX_TYPE_SIZE as usize {
            return Err(format!("The term has {} free variables, which is too many for a table.", assumptions.len()));
        }
        let terms: Vec<Term> = inlined.iter().map(|term| abstracted(&assumptions, term)).collect();
        let mut ty = common_type(program, &types, if language.is_typed() { written } else { &terms }, style, fuel)?;
        for name in assumptions.iter().rev().filter(|_| language.is_typed()) {
            let assumed = types.type_of(name);
            if !assumed.is_monotype() {
                return Err(format!("The assumption `{name}` is polymorphic, so no one set holds its values."));
            }
            ty = Type::arrow(assumed, ty);
        }
        if ty.size() > MAX_TYPE_SIZE {
            return Err(refuse(Refusal::Type(ty)));
        }
        let mut labels: Vec<String> = written.iter().map(|term| style.term(term)).collect();
        let long = labels.iter_mut().zip(["M", "N"]).filter(|(label, _)| label.chars().count() > LONGEST_LABEL);
        let legend =
            long.map(|(label, letter)| format!("{letter} = {}", std::mem::replace(label, letter.into()))).collect();
        Ok(Subject { style, labels, legend, terms, ty, assumptions })
    }

    /// The type of the terms as they were written.
    pub(super) fn own_type(&self) -> &Type {
        self.assumptions.iter().fold(&self.ty, |ty, _| match ty.shape() {
            pfun_semantics::TypeKind::Con(_, sides) => sides.last().unwrap_or(ty),
            _ => ty,
        })
    }

    /// A distinct name for each assumption and parameter: the terms' own, as far as they have them.
    pub(super) fn inputs(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        fn body<'t>(term: &&'t Term) -> Option<&'t Term> {
            if let Kind::Lam(scope) = term.kind() { Some(&scope.body) } else { None }
        }
        let mut term = self.terms.iter().rev().max_by_key(|term| std::iter::successors(Some(*term), body).count());
        for index in 0..uncurried(&self.ty).0.len() {
            // The parameters of `rec λf. λx. e` come after `f`.
            if let Some(Kind::Prefix(pfun_semantics::Prefix::Rec, _, operator)) = term.map(Term::kind) {
                term = body(&operator);
            }
            let scope = term.and_then(|term| if let Kind::Lam(scope) = term.kind() { Some(scope) } else { None });
            term = scope.map(|scope| &scope.body);
            let mut name = match (self.assumptions.get(index), scope.map(|scope| &scope.pattern)) {
                (Some(name), _) => name.to_string(),
                (None, Some(Pattern::Name(binder))) => binder.name.to_string(),
                _ => format!("a{}", index + 1 - self.assumptions.len()),
            };
            while names.contains(&name) {
                name.push('\'');
            }
            names.push(name);
        }
        names
    }

    /// `⟦t⟧ x y`, for the term with this label.
    pub(super) fn applied(&self, label: &str) -> String {
        let parameters = self.inputs().into_iter().skip(self.assumptions.len());
        std::iter::once(brackets(self.style, label)).chain(parameters).collect::<Vec<_>>().join(" ")
    }

    /// A column for each input, and then one for each term.
    pub(super) fn header(&self) -> Vec<String> {
        self.inputs().into_iter().chain(self.labels.iter().map(|label| self.applied(label))).collect()
    }

    /// A sentence to add to a caption, if there are assumptions.
    pub(super) fn valuation_note(&self) -> String {
        match &self.assumptions[..] {
            [] => String::new(),
            [only] => format!(" The column {only} is the valuation."),
            several => format!(" The columns {} are the valuation.", several.join(", ")),
        }
    }
}

fn common_type(
    program: Program<'_>,
    types: &dyn Environment,
    terms: &[Term],
    style: Style<'_>,
    fuel: &mut Fuel<'_>,
) -> Result<Type, String> {
    let mut type_of = |term: &Term| match typability(program, types, term, None, fuel) {
        Ok(Typability::Typed(ty)) if program.language.has(Construct::TypeAbstraction) => Ok(Some(ty)),
        Ok(Typability::Typed(ty)) => Ok(Some(ty.prenex().1.clone())),
        Err(Doubt::Budget(why)) => Err(explain(style, &why.into(), 0)),
        Ok(Typability::Untypable(_)) | Err(_) => Ok(None),
    };
    let untypable = "The term has no simple type, so it has no denotation in this model.";
    let own = terms.iter().map(|term| type_of(term)?.ok_or_else(|| untypable.to_owned()));
    match (terms, &own.collect::<Result<Vec<_>, _>>()?[..]) {
        ([a, b], [left, right]) if !same_type(left, right) => {
            // A λ-bound function has one type, so passing both terms to it unifies theirs.
            let pass = |term: &Term| Term::app(Term::var("#"), term.clone());
            let both = Term::lam("#", Term::app(Term::lam("#b", pass(a)), pass(b)));
            type_of(&Term::app(both, Term::lam("#x", Term::var("#x"))))?.ok_or_else(|| {
                format!("The terms have different types, `{}` and `{}`.", style.ty(left), style.ty(right))
            })
        }
        (_, own) => own.first().cloned().ok_or_else(|| untypable.to_owned()),
    }
}
