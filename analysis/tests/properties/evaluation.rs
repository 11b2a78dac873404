//! What results look like, on programs chosen for the evaluator's hard cases.

use expect_test::{Expect, expect};

use crate::last_result;

/// The editor's first pass.
const SMALL_BUDGET: u64 = 50_000;

const LISTS: &str = "
from n = n : from (n + 1)
range a b = if a > b then nil else a : range (a + 1) b
sum l = if elist l then 0 else hd l + sum (tl l)
add x y = x + y
loop n = loop (n + 1)
ones = 1 : ones
";

fn shown(prelude: &str, item: &str, budget: u64) -> String {
    let result = last_result(&format!("{prelude}\n{item}"), budget);
    let stuck = result.reason.filter(|_| result.outcome == "stuck");
    result.value.or(stuck).unwrap_or_else(|| result.outcome.to_owned())
}

fn check(prelude: &str, items: &[&str], expected: Expect) {
    expected.assert_eq(&items.iter().map(|item| shown(prelude, item, SMALL_BUDGET) + "\n").collect::<String>());
}

fn lazy_lists() -> String {
    format!("{LISTS}#strategy lazy")
}

#[test]
fn eager_functions_show_the_values_they_captured() {
    let items = [
        "(fn x. fn y. x + y) (1 + 2)",
        "add (1 + 1)",
        "(fn f. fn x. f (add x x)) hd",
        "(rec f. fn n. fn m. f n m) 1",
        "(rec f. fn n. let g = f in fn m. (g, f)) 1",
        "(fn (a, b). fn c. a) (1, 2)",
    ];
    check(
        "#lang ue\nadd x y = x + y",
        &items,
        expect![[r#"
        λy. 3 + y
        add 2
        λx. hd (add x x)
        λm. (rec f. λn. λm. f n m) 1 m
        λm. (λn. let g = rec f. λn. let g = f in λm. (g, f) in λm. (g, rec f. λn. let g = f in λm. (g, f)), rec f. λn. let g = f in λm. (g, f))
        λc. 1
    "#]],
    );
}

#[test]
fn lazy_functions_show_their_thunks_as_written() {
    let items = [
        "(fn x. if x > 0 then fn y. x + y else fn y. y) (1 + 2)",
        "add (sum (range 1 3))",
        "let (a, b) = (fn p. p) (1 + 1, hd ones) in fn c. a + b",
        "(1 + 1, add (2 + 2))",
    ];
    check(
        &lazy_lists(),
        &items,
        expect![[r#"
        fn y. 1 + 2 + y
        add (sum (range 1 3))
        fn c. 1 + 1 + hd ones
        (2, add (2 + 2))
    "#]],
    );
}

#[test]
fn a_lazy_component_that_fails_does_not_hide_its_siblings() {
    let items =
        ["(loop 0, 1 + 1)", "(rec x. x + 1, 2 + 2)", "(fn n. [n / 0, n, hd nil]) (1 + 1)", "(loop 0, (1 / 0, 2 * 3))"];
    check(
        &lazy_lists(),
        &items,
        expect![[r#"
        (…, 2)
        (…, 4)
        (1 + 1) / 0 : 2 : hd nil : nil
        (…, (1 / 0, 6))
    "#]],
    );
}

#[test]
fn endless_data_is_cut_and_finite_data_is_whole() {
    let list = |elements: Vec<String>, end| elements.join(" : ") + end;
    let numbers = |range: std::ops::Range<u32>| range.map(|n| n.to_string()).collect();
    assert_eq!(shown(&lazy_lists(), "from 0", SMALL_BUDGET), list(numbers(0..100), " : …"));
    assert_eq!(shown(&lazy_lists(), "ones", SMALL_BUDGET), list(vec!["1".to_owned(); 100], " : …"));
    assert_eq!(shown(&lazy_lists(), "range 0 499", SMALL_BUDGET), list(numbers(0..500), " : nil"));
    assert!(shown(&lazy_lists(), "(from 0, 1 + 1)", SMALL_BUDGET).ends_with(" : …, 2)"));
}

#[test]
fn an_untyped_program_gets_stuck_where_the_rules_do() {
    let items =
        ["true + 1 / 0", "3 (1 / 0)", "(fn x. 1 / 0) 1 (hd nil)", "(fn (a, b). fn c. c) 1 (1 / 0)", "pair 1 (1 / 0)"];
    check(
        "#lang ue\npair (a, b) c = c",
        &items,
        expect![[r#"
        an operand is not an integer
        applying something that is not a function
        division by zero
        a pair is needed, and this is not one
        division by zero
    "#]],
    );
}

#[test]
fn integers_pass_smoothly_between_machine_words_and_long_ones() {
    let items = [
        "(4611686018427387903 + 1, -4611686018427387904 - 1)",
        "(2147483648 * 2147483648, -4611686018427387904 / -1)",
        "(4611686018427387904 - 1 = 4611686018427387903, 1 - -2147483648)",
        "((-7 / 2, -7 % 2), (7 / -2, 7 % -2))",
    ];
    check(
        "",
        &items,
        expect![[r#"
        (4611686018427387904, -4611686018427387905)
        (4611686018427387904, 4611686018427387904)
        (true, 2147483649)
        ((-4, 1), (-4, -1))
    "#]],
    );
}

#[test]
fn effects_follow_the_rules() {
    let items = [
        "let _ = counter := !counter + 1 in !counter",
        // The continuation is thrown to three times after `callcc` has returned.
        "let n = ref 0 in let again = callcc k. (rec f. fn u. throw f to k) in \
         let _ = n := !n + 1 in if !n < 4 then again () else !n",
        // A continuation restores the handlers that were there.
        "try (let x = try callcc k. (try throw 1 to k with 10) with 20 in x + exn) with 30",
        "(ref 1, (counter, counter))",
        "callcc k. fn x. throw (fn y. y + 1) to k",
    ];
    check(
        "#lang ml\ncounter = ref 0",
        &items,
        expect![[r#"
        1
        4
        30
        (ℓ1, (ℓ2, ℓ2))
        fn x. throw fn y. y + 1 to ⟨□⟩
    "#]],
    );
}

#[test]
fn a_binder_in_a_normal_form_gains_primes_only_to_avoid_capture() {
    let items =
        ["(λx. λy. x y) y", "λy. (λx. λy. x y) y", "λy. (λx. λy. y) y", "λx. (λa. λx. (λb. λx. a b x) x) x", "17 f x"];
    check(
        "#lang lambda",
        &items,
        expect![[r#"
        λy'. y y'
        λy. λy'. y y'
        λy. λy. y
        λx. λx'. λx''. x x' x''
        f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f x))))))))))))))))
    "#]],
    );
    let items = ["Λb. (Λa. Λb. λx:a. λy:b. x) [b]", "(Λa. λf:∀b. b → a. f [a → a]) [int]", "λx:int. (λy:int. y + 1) x"];
    check(
        "#lang systemf\n#strategy normal",
        &items,
        expect![[r#"
        Λb. Λb'. λx:b. λy:b'. x
        λf:∀b. b → int. f [int → int]
        λx:int. x + 1
    "#]],
    );
}

#[test]
fn divergence_is_proved_with_a_small_budget_and_with_none() {
    let programs = [
        ("#lang lambda", "(λx. x x) (λx. x x)"),
        ("#lang lambda", "λy. y ((λx. x x) (λx. x x))"),
        ("#lang lambda\n#strategy applicative", "(λy. z) ((λx. x x) (λx. x x))"),
        ("#lang ue", "(λx. 1) (rec x. x)"),
        ("#lang ul", "rec x. x + 1"),
        ("even n = odd (1 - n)\nodd n = even n", "even 0 + 1"),
        ("#lang imp\nl = 0", "while true do l := 1 - l"),
    ];
    for (prelude, item) in programs {
        assert_eq!([SMALL_BUDGET, 0].map(|budget| shown(prelude, item, budget)), ["diverges"; 2], "{item}");
    }
    assert_eq!(shown("#lang ul\nspin x = spin x", "((1, spin 0), [spin 1, 2])", 0), "((1, …), … : 2 : nil)");
}

#[test]
fn growth_is_not_called_divergence() {
    assert_eq!(shown("#lang lambda", "(λx. x x x) (λx. x x x)", SMALL_BUDGET), "budget");
    assert_eq!(shown("#lang ue", "hd ((rec f. λn. n : f (n + 2)) 1)", SMALL_BUDGET), "budget");
    assert_eq!(shown("square x = square (x * x)", "square 2 + 1", SMALL_BUDGET), "budget");
}

#[test]
fn the_budget_counts_calls() {
    let factorial = "fac n = if n = 0 then 1 else n * fac (n - 1)";
    assert_eq!([10, 200].map(|budget| shown(factorial, "fac 20", budget)), ["budget", "2432902008176640000"]);
}

#[test]
fn recursion_a_million_deep_works() {
    for prelude in [LISTS.to_owned(), lazy_lists()] {
        assert_eq!(shown(&prelude, "sum (range 1 1000000)", 0), "500000500000");
    }
}

#[test]
fn long_results_read_back_print_and_drop() {
    assert!(shown(LISTS, "range 1 200000", 0).ends_with("199999 : 200000 : nil"));
    assert_eq!(last_result("#lang lambda\n5 10", 0).reads_as, ["100000"]);
}
