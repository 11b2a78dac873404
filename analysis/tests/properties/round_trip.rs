//! What is printed parses back to an α-equivalent term.

use pfun_analysis::body::Body;
use pfun_analysis::{Charset, Language};
use pfun_semantics::alpha::same_term;
use pfun_semantics::print::Style;
use pfun_semantics::program::Fuel;
use pfun_semantics::step::{Configuration, Progress, step};
use pfun_semantics::term::PartMut;
use pfun_semantics::{Kind, Op, Term, Type};

use crate::{lowered, samples};

/// `term` as lowering gives it, before names are resolved.
fn unresolved(style: Style<'_>, term: &Term) -> Term {
    match term.kind() {
        Kind::Free(name) => Term::new(Kind::Global(name.clone())),
        Kind::Builtin(builtin) if !builtin.is_keyword_in(style.language) => {
            Term::new(Kind::Global(builtin.name().into()))
        }
        _ => term.map_parts(|part| match part {
            PartMut::Term(child) | PartMut::TypeScope(_, child) => *child = unresolved(style, child),
            PartMut::Type(ty) => *ty = unresolved_type(style, ty),
            PartMut::Scope(scope) => {
                scope.annotation = scope.annotation.as_ref().map(|ty| unresolved_type(style, ty));
                scope.body = unresolved(style, &scope.body);
            }
        }),
    }
}

/// Every name of a type, `int` too, is still a variable.
fn unresolved_type(style: Style<'_>, ty: &Type) -> Type {
    if ty.children().is_empty() {
        Type::var(style.ty(ty))
    } else {
        ty.map_children(|child| unresolved_type(style, child))
    }
}

fn check(language: Language, term: &Term) {
    for charset in [Charset::Unicode, Charset::Ascii] {
        let style = Style::new(language, charset);
        let printed = style.term(term);
        // At the margin, an equation would read as a definition.
        let text = if matches!(term.kind(), Kind::Op(Op::Eq, ..)) { format!("({printed})") } else { printed };
        let Body::Expression(parsed) = lowered(language, &text) else { panic!("{language}: no expression: {text}") };
        assert!(same_term(&parsed, &unresolved(style, term)), "{language}: {text}\nparses as {parsed:?}");
    }
}

#[test]
fn generated_terms_parse_back() {
    samples(100).for_each(|sample| check(sample.language, &sample.term));
}

/// Reduction makes shapes that nobody writes, and names that would capture if printed carelessly.
#[test]
fn so_do_their_reducts() {
    let mut checked = 0;
    for sample in samples(30) {
        let (program, fuel) = (sample.program(), &mut Fuel::new(20_000, &|| ()));
        let mut current = Configuration::start(program, sample.runnable());
        for _ in 0..8 {
            let Progress::Step(step) = step(program, &current, fuel) else { break };
            current = step.next;
            let has_no_syntax =
                |term: &Term| matches!(term.kind(), Kind::Location(_) | Kind::Continuation(_) | Kind::Constant(..));
            if current.term.size() < 500 && !current.term.subterms().any(has_no_syntax) {
                check(sample.language, &current.term);
                checked += 1;
            }
        }
    }
    assert!(checked > 2_000, "{checked}");
}
