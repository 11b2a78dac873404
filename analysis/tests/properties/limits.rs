//! Long programs work, and programs that grow without bound meet a limit. All on an ordinary thread's stack.

use pfun_analysis::{Code, Severity};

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
