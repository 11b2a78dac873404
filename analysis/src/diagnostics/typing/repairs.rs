//! From an edit that blame found to advice and a fix. A fix is offered only if its text reads back as the very term
//! that was checked.

use pfun_semantics::alpha::same_term;
use pfun_semantics::blame::{Infix, Mistake, Repair, Slip};
use pfun_semantics::typing::{Problem, canonical, fits};
use pfun_semantics::{Builtin, IBig, Kind, Op, Prefix, Term, Type};

use super::retype::reread;
use super::voice::Voice;
use crate::body::{Body, Role};
use crate::diagnostics::{Change, Draft, Spot};
use crate::queries::infer::exported_type;
use crate::text::{ordinal, quote};

impl<'db> Voice<'db> {
    pub(super) fn repair(self, mut draft: Draft<'db>, repair: &Repair, mistake: &Mistake) -> Draft<'db> {
        let Some(term) = self.term(repair.at.node).filter(|_| repair.is_cure) else { return draft };
        if repair.slip == Slip::Signature {
            return self.with_inferred_signature(draft, &repair.ty);
        }
        // Some edit ends `x x` too, but nothing suggests that it was meant.
        let is_idle = matches!(mistake.fault.error.problem, Problem::Infinite { .. })
            && matches!((repair.slip, term.spine().0.kind()), (Slip::MissingArgument(_), Kind::Var(_)));
        if is_idle {
            return draft;
        }
        let is_guess = match repair.slip {
            Slip::Constant => true,
            Slip::Operator => {
                !matches!(repair.replacement.kind(), Kind::Cons(..))
                    || matches!(term.kind(), Kind::Op(Op::Eq | Op::Ne, ..))
            }
            Slip::Variable => {
                mistake.repairs.iter().filter(|other| other.slip == Slip::Variable).count() > 1 || !repair.is_likeliest
            }
            Slip::MissingArgument(_) | Slip::ExtraArgument(_) => !repair.is_likeliest,
            _ => false,
        };
        let fix = if is_guess { None } else { self.rewritten(term, repair) };
        if repair.is_likeliest {
            let advice =
                [self.advice(term, repair), fix.as_ref().map(|(text, _)| format!("Did you mean {}?", quote(text)))];
            let said = |sentence: &String| draft.message.contains(sentence.as_str());
            let sentences: Vec<String> = advice.into_iter().flatten().filter(|sentence| !said(sentence)).collect();
            if !sentences.is_empty() {
                draft = draft.with_note(&sentences.join(" "));
            }
        }
        match fix {
            Some((text, change)) => draft.with_fix(format!("Write {}", quote(&text)), [change]),
            None => draft,
        }
    }

    fn advice(self, term: &Term, repair: &Repair) -> Option<String> {
        let head = term.spine().0;
        let (this, function) = (self.code(term.id()), self.code(head.id()));
        Some(match repair.slip {
            Slip::Constant | Slip::Variable | Slip::Signature | Slip::ComparisonWithNil => return None,
            Slip::Annotation => "The annotation may be what is wrong.".to_owned(),
            // Whoever compares two Booleans or lists means to compare them.
            Slip::Operator if matches!(term.kind(), Kind::Op(Op::Eq | Op::Ne, ..)) => return None,
            Slip::MissingTypeArgument | Slip::ExtraSelector | Slip::ListForElement => return None,
            Slip::Selector if matches!(head.kind(), Kind::Builtin(Builtin::Hd | Builtin::Tl)) => {
                "`hd` gives the first element of a list, and `tl` the list of the others.".to_owned()
            }
            Slip::Selector => "`fst` gives the first component of a pair, and `snd` the second.".to_owned(),
            Slip::MissingSelector(Builtin::Hd) => format!("{this} is a whole list, and `hd` gives its first element."),
            Slip::MissingSelector(_) => format!("{this} is a whole pair."),
            Slip::MissingDereference => format!("{this} is a reference, and `!` gives its contents."),
            Slip::ElementForList => "Square brackets make a list of one element.".to_owned(),
            Slip::MissingArgument(index) => self
                .too_few_arguments(term)
                .unwrap_or_else(|| format!("The {} argument of {function} seems to be missing.", ordinal(index))),
            Slip::ExtraArgument(index) if index + 1 == term.spine().1.len() => return None,
            Slip::ExtraArgument(index) => {
                format!("The {} argument of {function} seems to be one too many.", ordinal(index))
            }
            Slip::SwappedArguments => format!("The arguments of {function} seem to be in the wrong order."),
            Slip::SwappedCons => "The two sides of `:` seem to be in the wrong order.".to_owned(),
            Slip::Operator => {
                let kind = match Infix::of(&repair.replacement)?.0 {
                    Infix::Op(op) if op.is_comparison() => "a comparison",
                    Infix::Op(_) => "an arithmetic operator",
                    Infix::Cons => "`:`",
                    Infix::And | Infix::Or => "`&&` or `||`",
                };
                let operator = &self.item.text(self.db)[self.item.source(self.db, term.id())?.focus];
                format!("Perhaps {} is the wrong operator: {kind} would fit in its place.", quote(operator))
            }
            Slip::MissingBrackets => match Infix::of(term) {
                Some(_) => {
                    "Application binds tighter than any operator, so an argument with an operator in it needs brackets."
                        .to_owned()
                }
                None => {
                    "Application groups to the left, so an argument that is itself a call needs brackets.".to_owned()
                }
            },
            Slip::TupleForArguments => format!("{function} takes its arguments one after another, not as a tuple."),
            Slip::ArgumentsForTuple => format!("{function} takes these arguments together, as a tuple."),
            Slip::AscriptionForCons => "`::` gives a type. Cons is `:`.".to_owned(),
            Slip::LambdaForLet => return None,
        })
    }

    fn with_inferred_signature(self, draft: Draft<'db>, inferred: &Type) -> Draft<'db> {
        let Some(signature) = self.resolved.signature else { return draft };
        let Body::Signature { name, ty: written } = &signature.lowered(self.db).body else { return draft };
        let inferred = canonical(inferred);
        let shown =
            if self.language.has(pfun_language::Construct::TypeVariables) { inferred.prenex().1 } else { &inferred };
        let stated = exported_type(self.db, signature);
        let (name, has) = (quote(&name.name), self.ty(shown));
        let note = if !stated.prenex().0.is_empty() && fits(stated, &inferred) {
            format!(
                "The signature is more general than the definition: it promises {}, but {name} only has type {has}.",
                self.ty(stated)
            )
        } else {
            format!("Without its signature, {name} has type {has}.")
        };
        let at = Spot::of(self.db, signature, written.id());
        let mut draft = draft.with_note(&note);
        if draft.related.iter().all(|(spot, _)| spot.item != signature) {
            draft = draft
                .with_related(Spot::of(self.db, signature, pfun_semantics::NodeId::NONE), "The signature is here.");
        }
        draft.with_fix(format!("Change the signature to {has}"), [Change::Replace(at, self.whole_type(shown))])
    }

    /// The new text, with as few brackets as will do, and the change that makes it.
    fn rewritten(self, term: &Term, repair: &Repair) -> Option<(String, Change<'db>)> {
        let roots = self.resolved.body.terms();
        let (index, path) =
            roots.iter().enumerate().find_map(|(index, root)| Some((index, root.path_to(term.id())?)))?;
        let wanted = roots[index].replace_at(&path, repair.replacement.clone());
        let (id, texts) = if repair.slip == Slip::Annotation {
            let ty = repair.replacement.parts().into_iter().find_map(|part| part.ty())?;
            (ty.id(), vec![self.whole_type(ty)])
        } else {
            (
                term.id(),
                [false, true].into_iter().filter_map(|cautious| self.spell(&repair.replacement, cautious)).collect(),
            )
        };
        let comments =
            |text: &str| pfun_syntax::tokens(self.language, text).filter(|token| token.kind.is_comment()).count();
        let old_comments = comments(self.item.text_of(self.db, id));
        let attempts = texts
            .into_iter()
            .filter(|text| comments(text) == old_comments)
            .flat_map(|text| [(text.clone(), text.clone()), (format!("({text})"), text)]);
        let mut changes =
            attempts.map(|(written, shown)| (shown, Change::Replace(Spot::of(self.db, self.item, id), written)));
        changes.find(|(_, change)| {
            let edited = reread(self.db, self.item, std::slice::from_ref(change));
            edited.is_some_and(|edited| edited.body.terms().get(index).is_some_and(|term| same_term(term, &wanted)))
        })
    }

    /// A replacement's text, in which what the student wrote stays as it is. If `cautious`, operands are bracketed.
    fn spell(self, term: &Term, cautious: bool) -> Option<String> {
        if term.id().is_written() {
            let is_keyword = matches!(term.kind(), Kind::Builtin(_));
            return (is_keyword || self.role(term.id())? == Role::Term)
                .then(|| self.item.text_of(self.db, term.id()).to_owned());
        }
        let plain = |term: &Term| self.spell(term, cautious);
        let bracketed =
            |term: &Term, is_needed: bool| plain(term).map(|text| if is_needed { format!("({text})") } else { text });
        let argument = |term: &Term| bracketed(term, !is_atom(term));
        let callee =
            |term: &Term| bracketed(term, !is_atom(term) && !matches!(term.kind(), Kind::App(..) | Kind::TyApp(..)));
        if let Some((operator, left, right)) = Infix::of(term) {
            let symbol = match operator {
                Infix::Op(op) => op.symbol(pfun_language::Charset::Ascii),
                Infix::Cons => ":",
                Infix::And => "&&",
                Infix::Or => "||",
            };
            let operand = |term| if cautious { callee(term) } else { plain(term) };
            return Some(format!("{} {symbol} {}", operand(left)?, operand(right)?));
        }
        Some(match term.kind() {
            Kind::App(function, operand) => format!("{} {}", callee(function)?, argument(operand)?),
            Kind::TyApp(function, ty) => format!("{} [{}]", callee(function)?, self.whole_type(ty)),
            Kind::Prefix(Prefix::Deref, _, operand) => format!("!{}", argument(operand)?),
            Kind::Cons(only, _) => format!("[{}]", plain(only)?),
            Kind::Tuple(parts) => format!("({})", parts.iter().map(plain).collect::<Option<Vec<_>>>()?.join(", ")),
            Kind::Let(bound, scope) => {
                format!(
                    "let {} = {} in {}",
                    self.item.text_of(self.db, scope.pattern.id()),
                    plain(bound)?,
                    plain(&scope.body)?
                )
            }
            _ => self.style().cut_at(usize::MAX).term(term),
        })
    }
}

fn is_atom(term: &Term) -> bool {
    match term.kind() {
        Kind::Int(n) => *n >= IBig::ZERO,
        Kind::Cons(..) => Infix::of(term).is_none(),
        Kind::Tuple(_) | Kind::Ascribe(..) | Kind::Prefix(Prefix::Deref, ..) => true,
        _ => term.children().is_empty(),
    }
}
