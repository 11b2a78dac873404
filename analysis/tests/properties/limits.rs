//! Long programs work, and programs that grow without bound meet a limit. All on an ordinary thread's stack.

use pfun_analysis::{Code, Severity, Verdict};

use crate::{last_result, report};

const BUDGET: u64 = 3_000_000;

fn each(range: std::ops::Range<usize>, piece: impl Fn(usize) -> String) -> String {
    range.map(piece).collect()
}

#[test]
fn long_is_not_deep() {
    let value = |text: String| last_result(&text, BUDGET).value.unwrap();
    assert_eq!(value(format!("0{}", " + 1".repeat(50_000))), "50000");
    assert_eq!(value(format!("hd [7{}]", ", 1".repeat(50_000))), "7");
    let lets = each(1..5_000, |n| format!("let x{n} = x{} + 1 in ", n - 1));
    assert_eq!(value(format!("let x0 = 1 in {lets} x4999")), "5000");
}

#[test]
fn a_long_function_can_be_shown() {
    let lets = each(0..5_000, |n| format!("let x{n} = {n} in "));
    let closure = last_result(&format!("{lets} fn y. y{}", each(0..5_000, |n| format!(" + x{n}"))), 3 * BUDGET);
    assert_eq!(closure.value.unwrap(), format!("fn y. y{}", each(0..5_000, |n| format!(" + {n}"))));
}

/// The budget is too small to go down the whole chain, so each constant must reuse the value before it.
#[test]
fn a_chain_of_constants_of_any_kind_takes_linear_time() {
    let lambda = |strategy| format!("#lang lambda\n#strategy {strategy}\nc0 = λx. λy. x");
    for (first, next, last) in [
        ("c0 = (0, 1)".to_owned(), "(snd C, fst C)", "(1, 0)"),
        ("#strategy lazy\nc0 = (0, 1)".to_owned(), "(snd C, fst C)", "(1, 0)"),
        (lambda("normal"), "λx. λy. C y x", "λx. λy. y"),
        (lambda("applicative"), "λx. λy. C y x", "λx. λy. y"),
        (lambda("lazy"), "(λx. x) C", "λx. λy. x"),
    ] {
        let rest = each(1..400, |n| format!("\nc{n} = {}", next.replace('C', &format!("c{}", n - 1))));
        assert_eq!(last_result(&format!("{first}{rest}"), 2_000).value.as_deref(), Some(last), "{first}");
    }
}

#[test]
fn the_end_of_a_long_chain_behaves_as_that_of_a_short_one() {
    for (first, last) in [
        ("#strategy lazy\nc0 = (1 + 1, 0)", "let (a, b) = C in fn y. a"),
        ("#strategy lazy\nc0 = (hd nil + 1, 2)", "snd C"),
        ("#strategy lazy\nfrom n = n : from (n + 1)\nc0 = from 0", "hd (tl C)"),
        ("c0 = (hd nil + 1, 2)", "snd C"),
        ("add x y = x + y\nc0 = (add 1, let k = 2 in fn x. x * k)", "(C, snd C 4)"),
        ("#lang ml\nc0 = ref 0", "(C := 1; !c0)"),
        ("#lang lambda\nc0 = λx. x ((λy. y y) (λy. y y))", "C (λz. λw. w)"),
    ] {
        let result = |length| {
            let rest = each(1..length, |n| format!("c{n} = c{}\n", n - 1));
            let found =
                last_result(&format!("{first}\n{rest}{}", last.replace('C', &format!("c{}", length - 1))), 20_000);
            (found.outcome, found.value, found.reason)
        };
        assert_ne!(result(2).0, "skipped", "{first}");
        assert_eq!(result(55), result(2), "{first}");
    }
}

#[test]
fn a_claim_about_the_end_of_a_growing_chain_is_decided() {
    let chain = each(1..3_000, |n| format!("c{n} = {n} : c{}\n", n - 1));
    let claims = report(&format!("c0 = nil\n{chain}#assert hd c2999 => 2999"), BUDGET).claims;
    assert_eq!(claims[0].verdict, Verdict::Held);
}

#[test]
fn nested_functions_whose_types_must_be_widened_meet_a_limit() {
    let nested = each(0..40, |n| format!("(fun f{n} x:nat. ")) + "-1" + &") 1".repeat(40);
    let errors = report(&format!("#lang sub\n{nested}"), BUDGET)
        .diagnostics
        .into_iter()
        .filter(|found| found.severity == Severity::Error);
    assert_eq!(errors.map(|found| found.code).collect::<Vec<_>>(), [Code::Limit]);
}

#[test]
fn writing_out_a_long_integer_is_charged() {
    let squares = "square n x = if n = 0 then x else square (n - 1) (x * x)\n";
    assert_eq!(last_result(&format!("{squares}square 18 3 > 0"), 100_000).outcome, "value");
    assert_eq!(last_result(&format!("{squares}square 18 3"), 100_000).outcome, "budget");
}

#[test]
fn types_that_double_meet_a_limit() {
    let definitions = each(1..30, |n| format!("f{n} x = f{0} (f{0} x)\n", n - 1));
    let abbreviations = each(1..30, |n| format!("type T{n} = T{0} * T{0}\n", n - 1));
    for text in [format!("f0 x = (x, x)\n{definitions}"), format!("#lang stlc\ntype T0 = int\n{abbreviations}")] {
        let errors = report(&text, BUDGET).diagnostics.into_iter().filter(|found| found.severity == Severity::Error);
        assert_eq!(errors.map(|found| found.code).collect::<Vec<_>>(), [Code::Limit]);
    }
}

#[test]
fn values_that_grow_meet_the_budget() {
    for text in [
        "#lang lambda\n2 2 2 2 2 2",
        "#lang lambda\n#strategy applicative\n2 2 2 2 2 2",
        "square n x = if n = 0 then x else square (n - 1) (x * x)\nsquare 100 3",
        "grow l = grow (1 : l)\ngrow nil",
    ] {
        assert_eq!(last_result(text, BUDGET).outcome, "budget", "{text}");
    }
}
