//! αβ and αβη: the least congruences that hold every rule without an effect, whatever the strategy.

use pfun_language::{Construct, Strategy};

use super::compare::Names;
use super::conversion::Conversion;
use super::names::{Unfolding, find};
use super::redex::eta_normal_form;
use super::{Doubt, Judge, share};
use crate::eval::evaluate;
use crate::program::{Exhausted, Fuel, Outcome, Program};
use crate::step::{Configuration, run};
use crate::term::{Kind, Part, Pattern, Term};

/// For a first look, which spares a pair without normal forms the whole budget.
const GLANCE: u64 = 200_000;
/// For normal forms that are only wanted to illustrate a difference.
const ILLUSTRATION: u64 = 5_000_000;

#[derive(Clone, Debug)]
pub enum Comparison {
    Equivalent,
    Different(NormalForm, NormalForm),
}

#[derive(Clone, Debug)]
pub enum NormalForm {
    Is(Term),
    /// Proved.
    None,
    Unknown(Exhausted),
}

impl Judge<'_> {
    pub fn compare(&self, a: &Term, b: &Term, has_eta: bool, fuel: &mut Fuel<'_>) -> Result<Comparison, Doubt> {
        if self.has_effects {
            return self.alpha_equivalent(a, b, fuel)?.then_some(Comparison::Equivalent).ok_or(Doubt::Effects);
        }
        let definitions = &Unfolding(self.program.definitions);
        let judge = Judge { program: Program { strategy: Strategy::Normal, definitions, ..self.program }, ..*self };
        let is_regular = judge.is_regular(&[a, b], has_eta, fuel)?;
        let convert = |fuel: &mut Fuel<'_>| {
            Conversion { judge, has_eta }.equal(a, b, 0, fuel).filter(|is_equal| *is_equal || is_regular)
        };
        let glance = fuel.within(GLANCE.min(fuel.left() / 4), convert);
        if glance == Some(true) {
            return Ok(Comparison::Equivalent);
        }
        let normal_forms = |fuel: &mut Fuel<'_>| {
            let left = share(fuel, 2, |fuel| judge.normal_form(a, has_eta, is_regular, fuel));
            (left, share(fuel, 2, |fuel| judge.normal_form(b, has_eta, is_regular, fuel)))
        };
        let (left, right) = fuel.within(if glance.is_some() { ILLUSTRATION } else { u64::MAX }, normal_forms);
        let answer = match (&left, &right) {
            _ if glance.is_some() => glance,
            (NormalForm::Is(left), NormalForm::Is(right)) => {
                match judge.alike(left, right, Names::Transparent, fuel)? {
                    false if has_eta && !judge.is_settled_by_eta(&[left, right], fuel)? => convert(fuel),
                    is_equal => Some(is_equal),
                }
            }
            (NormalForm::Is(_), NormalForm::None) | (NormalForm::None, NormalForm::Is(_)) => Some(false),
            _ => convert(fuel),
        };
        match (answer, left, right) {
            (Some(true), ..) => Ok(Comparison::Equivalent),
            (Some(false), left, right) => Ok(Comparison::Different(left, right)),
            (None, NormalForm::Unknown(why), _) | (None, _, NormalForm::Unknown(why)) => Err(why.into()),
            (None, ..) => Err(Doubt::NoProof),
        }
    }

    /// Whether a leftmost or head reduction that circles proves that no other would end, and a stable root stays so.
    /// A tuple pattern breaks the first, since it waits for an argument to its right. η breaks the second where it
    /// can uncover a constant (`λx. 1 x`), a `fun` or a type abstraction.
    fn is_regular(&self, terms: &[&Term], has_eta: bool, fuel: &mut Fuel<'_>) -> Result<bool, Exhausted> {
        let language = self.program.language;
        if has_eta && !language.is_typed() && language.has(Construct::Integers) {
            return Ok(false);
        }
        let is_tuple =
            |part: &Part<'_>| matches!(part, Part::Scope(scope) if matches!(scope.pattern, Pattern::Tuple(..)));
        let is_irregular = |term: &Term| {
            term.parts().iter().any(is_tuple) || (has_eta && matches!(term.kind(), Kind::Fun(_) | Kind::TyLam(..)))
        };
        Ok(find(self.program, terms, fuel, is_irregular)?.is_none())
    }

    /// Whether these βη-normal forms are the only ones of their terms. `λx. (fun f y. e) x` reduces in two ways that
    /// never meet, and in an untyped language η can uncover a redex.
    fn is_settled_by_eta(&self, forms: &[&Term], fuel: &mut Fuel<'_>) -> Result<bool, Doubt> {
        let language = self.program.language;
        for form in forms.iter().filter(|_| !language.is_typed() && language.has(Construct::Integers)) {
            if self.redex(form, fuel)?.is_some() {
                return Ok(false);
            }
        }
        let has_fun = language.has(Construct::Fix)
            && find(self.program, forms, fuel, |term| matches!(term.kind(), Kind::Fun(_)))?.is_some();
        Ok(!has_fun)
    }

    fn normal_form(&self, term: &Term, has_eta: bool, is_regular: bool, fuel: &mut Fuel<'_>) -> NormalForm {
        let outcome = match evaluate(self.program, term, fuel).outcome {
            // A stuck term is a normal form like any other, and only the stepper keeps it.
            Outcome::Stuck(_) => match run(self.program, Configuration::start(self.program, term.clone()), fuel) {
                (Outcome::Stuck(_), last) => Outcome::Value(last.term),
                (outcome, _) => outcome,
            },
            outcome => outcome,
        };
        match outcome {
            Outcome::Value(form) if has_eta => {
                eta_normal_form(&form, fuel).map_or_else(NormalForm::Unknown, NormalForm::Is)
            }
            Outcome::Value(form) => NormalForm::Is(form),
            Outcome::Diverges if is_regular => NormalForm::None,
            Outcome::Budget(why) => NormalForm::Unknown(why),
            _ => NormalForm::Unknown(Exhausted::Steps),
        }
    }
}
