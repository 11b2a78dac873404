//! `#assert`: each claim is decided, and then put in words that are true whether or not it was negated.

use pfun_language::{Construct, Typing};
use pfun_semantics::claims::{Comparison, Doubt, Evaluated, Judge, NormalForm, Typability, typability};
use pfun_semantics::program::{Exhausted, Fuel, Outcome, Program};
use pfun_semantics::typing::{TypeError, canonical, fits, quantify, subtype};
use pfun_semantics::{Kind, NodeId, Term, Type};

use super::wording::Words;
use super::{EXPLANATION_BUDGET, Remark, lines};
use crate::body::{Claim, Equivalence, Stage};
use crate::denote::difference;
use crate::diagnostics::Code;
use crate::queries::db::Db;
use crate::queries::infer::GroupEnvironment;
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;

pub(super) struct Assertion<'db, 'p> {
    pub(super) db: &'db dyn Db,
    pub(super) item: Item<'db>,
    pub(super) program: Program<'p>,
    pub(super) words: Words<'db>,
    pub(super) negated: bool,
}

/// `Ok` if the assertion holds.
type Checked = Result<(), Box<Remark>>;

impl From<Doubt> for Box<Remark> {
    fn from(doubt: Doubt) -> Box<Remark> {
        Remark::of_doubt(NodeId::NONE, "claim", &doubt).into()
    }
}

impl From<Exhausted> for Box<Remark> {
    fn from(exhausted: Exhausted) -> Box<Remark> {
        Doubt::from(exhausted).into()
    }
}

impl Assertion<'_, '_> {
    pub(super) fn check(&self, claim: &Claim, fuel: &mut Fuel<'_>) -> Checked {
        match claim {
            Claim::Evaluates(from, to) => self.evaluates(from, to, fuel),
            Claim::HasType(term, ty) => self.has_type(term, ty, fuel),
            Claim::Typable(term) => self.typable(term, fuel),
            Claim::Normal(term) => self.normal(&term.without_ascriptions(), fuel),
            Claim::Closed(term) => self.closed(term, fuel),
            Claim::Equivalent(Equivalence::Alpha, a, b) => self.alpha_equivalent(a, b, fuel),
            Claim::Equivalent(relation, a, b) => self.equivalent(a, b, *relation == Equivalence::BetaEta, fuel),
            Claim::Subtype(lower, upper) => self.subtype(lower, upper),
        }
    }

    /// The claim without its `not` has turned out as `is_true` says. `fact` is needed only if the assertion fails.
    fn found(&self, is_true: bool, fact: impl FnOnce() -> String) -> Checked {
        if is_true != self.negated {
            return Ok(());
        }
        Err(Remark::new(Code::AssertionFailed, NodeId::NONE, fact()).into())
    }

    fn evaluates(&self, from: &Stage, to: &Stage, fuel: &mut Fuel<'_>) -> Checked {
        let line = |stage| lines::line(self.db, self.item, self.program, stage);
        let (from, to, words) = (line(from)?, line(to)?, self.words);
        let judge = Judge::new(self.program, &[&from.term, &to.term], fuel)?;
        let subject = || words.term(&from.term);
        let evaluation = match judge.evaluates(&from, &to, fuel)? {
            Evaluated::AsClaimed if to.state.is_some() => {
                return self.found(true, || format!("{} does end in this state.", subject()));
            }
            Evaluated::AsClaimed => {
                return self.found(true, || format!("{} does evaluate to {}.", subject(), words.term(&to.term)));
            }
            Evaluated::Otherwise(evaluation) => evaluation,
        };
        self.found(false, || match &evaluation.outcome {
            Outcome::Value(value) if to.state.is_some() && matches!(value.kind(), Kind::Skip) => {
                format!("{} ends in the state {}.", subject(), words.state(&evaluation.state))
            }
            Outcome::Value(value) => {
                let state = to.state.as_ref().map(|_| format!(" in the state {}", words.state(&evaluation.state)));
                let fact = format!("{} evaluates to {}", subject(), words.value(value));
                let fact = fact + &state.unwrap_or_else(|| format!(", not to {}", words.term(&to.term)));
                if judge.is_unevaluated(&to.term, &mut fuel.beside(EXPLANATION_BUDGET)) {
                    format!("{fact}.\nThe right of `=>` must be a value, and {} is not one.", words.term(&to.term))
                } else if value.is_abstraction() || to.term.is_abstraction() {
                    format!("{fact}.\n`=>` compares functions as they are written. `=b=` reduces inside them.")
                } else {
                    fact + "."
                }
            }
            Outcome::Budget(_) => format!("{} does not evaluate to {}.", subject(), words.term(&to.term)),
            outcome => format!("{} has no value: it {}.", subject(), words.ending(outcome)),
        })
    }

    fn typability(&self, term: &Term, claimed: Option<&Type>, fuel: &mut Fuel<'_>) -> Result<Typability, Doubt> {
        let environment = GroupEnvironment::new(self.db, &[(self.item, resolved(self.db, self.item))]);
        typability(self.program, &environment, term, claimed, fuel)
    }

    fn shown(&self, ty: &Type) -> String {
        let is_explicit = self.program.language.has(Construct::TypeAbstraction);
        let general = canonical(&quantify(ty.clone()));
        let is_polymorphic = self.program.language.has(Construct::TypeVariables);
        self.words.ty(if is_explicit {
            ty
        } else if is_polymorphic {
            &general
        } else {
            general.prenex().1
        })
    }

    /// In an untyped language the error may lie in a definition, where the claim cannot point.
    fn untypable(&self, error: TypeError, fact: impl FnOnce() -> String) -> Checked {
        let type_error = self.program.language.is_typed().then_some(error);
        self.found(false, fact).map_err(|remark| Remark { type_error, ..*remark }.into())
    }

    fn typable(&self, term: &Term, fuel: &mut Fuel<'_>) -> Checked {
        let kind = if self.program.language.is_typed() { "type" } else { "simple type" };
        match self.typability(term, None, fuel)? {
            Typability::Typed(ty) => {
                self.found(true, || format!("{} does have a {kind}: {}.", self.words.term(term), self.shown(&ty)))
            }
            Typability::Untypable(error) => {
                self.untypable(error, || format!("{} has no {kind}.", self.words.term(term)))
            }
        }
    }

    fn has_type(&self, term: &Term, claimed: &Type, fuel: &mut Fuel<'_>) -> Checked {
        let (subject, wanted) = (self.words.term(term), self.words.ty(claimed));
        let Typability::Untypable(error) = self.typability(term, Some(claimed), fuel)? else {
            return self.found(true, || format!("{subject} does have type {wanted}."));
        };
        self.untypable(error, || match self.typability(term, None, &mut fuel.beside(EXPLANATION_BUDGET)) {
            Ok(Typability::Typed(own)) => {
                let fact = format!("{subject} has type {}, not {wanted}.", self.shown(&own));
                if self.program.language.has(Construct::TypeVariables) && fits(&own, &quantify(claimed.clone())) {
                    fact + "\nA variable in a claimed type stands for every type, so this claim is too general."
                } else {
                    fact
                }
            }
            _ => format!("{subject} does not have type {wanted}."),
        })
    }

    fn normal(&self, term: &Term, fuel: &mut Fuel<'_>) -> Checked {
        lines::require_functions(self.program, NodeId::NONE, "`normal`")?;
        let redex = Judge::new(self.program, &[term], fuel)?.redex(term, fuel)?;
        let subject = self.words.term(term);
        self.found(redex.is_none(), || match &redex {
            None => format!("{subject} is in normal form."),
            Some(redex) if redex.is_same_node(term) => format!("{subject} is not in normal form: it is a redex."),
            Some(redex) if redex.id().is_written() || !matches!(redex.kind(), Kind::Rec(_)) => {
                format!("{subject} is not in normal form: it has the redex {}.", self.words.term(redex))
            }
            Some(_) => format!("{subject} is not in normal form: a recursive definition can always be unfolded."),
        })
    }

    fn closed(&self, term: &Term, fuel: &mut Fuel<'_>) -> Checked {
        let variable = Judge::new(self.program, &[], fuel)?.free_variable(term, fuel)?;
        let subject = self.words.term(term);
        self.found(variable.is_none(), || match &variable {
            None => format!("{subject} is closed."),
            Some(variable) => format!("{subject} is not closed: {} is free in it.", self.words.term(variable)),
        })
    }

    fn alpha_equivalent(&self, a: &Term, b: &Term, fuel: &mut Fuel<'_>) -> Checked {
        let (a, b, words) = (&a.without_ascriptions(), &b.without_ascriptions(), self.words);
        let is_true = Judge::new(self.program, &[a, b], fuel)?.alpha_equivalent(a, b, fuel)?;
        let verb = if is_true { "are" } else { "are not" };
        self.found(is_true, || format!("{} and {} {verb} {}-equivalent.", words.term(a), words.term(b), words.alpha()))
    }

    fn equivalent(&self, a: &Term, b: &Term, has_eta: bool, fuel: &mut Fuel<'_>) -> Checked {
        lines::require_functions(self.program, NodeId::NONE, if has_eta { "`=be=`" } else { "`=b=`" })?;
        let (words, charset) = (self.words, self.words.style.charset);
        let relation = if has_eta { charset.pick("αβη", "beta-eta") } else { charset.pick("αβ", "beta") };
        let fact = |verb| format!("{} and {} {verb} {relation}-equivalent.", words.term(a), words.term(b));
        if let Some((left, right)) = self.clashing_types(a, b, fuel)? {
            let types = || format!("\nOne has type {}, and the other {}.", self.shown(&left), self.shown(&right));
            return self.found(false, || fact("are not") + &types());
        }
        let (plain_a, plain_b) = (&a.without_ascriptions(), &b.without_ascriptions());
        let judge = Judge::new(self.program, &[plain_a, plain_b], fuel)?;
        let Comparison::Different(left, right) = judge.compare(plain_a, plain_b, has_eta, fuel)? else {
            return self.found(true, || fact("are"));
        };
        let describe = |side, form: &NormalForm| match form {
            NormalForm::Is(form) => format!("\nThe {side} has the normal form {}.", words.value(form)),
            NormalForm::None => format!("\nThe {side} has no normal form."),
            NormalForm::Unknown(_) => format!("\nNo normal form was found for the {side}."),
        };
        self.found(false, || {
            let fuel = &mut fuel.beside(EXPLANATION_BUDGET);
            let note = match (&left, &right) {
                (NormalForm::Is(left), NormalForm::Is(right)) if !has_eta => {
                    matches!(judge.compare(left, right, true, fuel), Ok(Comparison::Equivalent))
                        .then(|| format!("They differ only by {}, which `=be=` allows.", words.eta()))
                }
                (NormalForm::Is(_), NormalForm::Is(_)) => {
                    difference(self.db, self.item, self.program, &[a.clone(), b.clone()], fuel)
                }
                _ => Some("Reducing both from the outside in shows a difference that no step can remove.".to_owned())
                    .filter(|_| [&left, &right].iter().any(|form| matches!(form, NormalForm::Unknown(_)))),
            };
            let note = note.map(|note| format!("\n{note}")).unwrap_or_default();
            fact("are not") + &describe("left", &left) + &describe("right", &right) + &note
        })
    }

    /// Where a term has just one type, equivalence relates only terms of the same type.
    fn clashing_types(&self, a: &Term, b: &Term, fuel: &mut Fuel<'_>) -> Result<Option<(Type, Type)>, Doubt> {
        let spec = self.program.language.spec();
        if spec.recursive_definitions || matches!(spec.typing, Typing::Untyped | Typing::Subtyping) {
            return Ok(None);
        }
        Ok(match (self.typability(a, None, fuel)?, self.typability(b, None, fuel)?) {
            (Typability::Typed(left), Typability::Typed(right)) => {
                let is_explicit = self.program.language.has(Construct::TypeAbstraction);
                let agree = if is_explicit { pfun_semantics::alpha::same_type } else { fits };
                (!agree(&left, &right)).then_some((left, right))
            }
            _ => None,
        })
    }

    fn subtype(&self, lower: &Type, upper: &Type) -> Checked {
        let is_true = subtype::is_subtype(lower, upper);
        self.found(is_true, || {
            let verb = if is_true { "is" } else { "is not" };
            let note = if !is_true && subtype::is_subtype(upper, lower) { "\nIt is the other way round." } else { "" };
            format!("{} {verb} a subtype of {}.{note}", self.words.ty(lower), self.words.ty(upper))
        })
    }
}
