//! The numbered examples are those of COMP31311.

use std::path::Path;

use expect_test::{Expect, expect};
use pfun_language::{Charset, Language, Strategy};
use pfun_semantics::generate::sample;
use pfun_semantics::print::Style;
use pfun_semantics::program::Fuel;
use pfun_semantics::step::{Configuration, Progress, step};
use pfun_syntax::TextSize;

use super::{Denotation, DenotationOptions, DenotationTable};
use crate::{Contents, Evaluate, Host, Settings};

/// Of the last item.
fn denote(text: &str, size: Option<u32>, arguments: &[&str]) -> Denotation {
    let mut host = Host::new();
    host.set_settings(Settings { budget: 4_000_000, ..Settings::default() });
    let file = host.set_file(Path::new("/model.pfun"), Contents::Text(text.into()));
    let options =
        DenotationOptions { size, arguments: arguments.iter().map(|&word| word.into()).collect(), against: None };
    host.snapshot().denotation(file, TextSize::of(text), &options).unwrap().unwrap()
}

/// Without the lines that give long terms a letter.
fn tables(text: &str, size: Option<u32>, arguments: &[&str]) -> Vec<DenotationTable> {
    match denote(text, size, arguments) {
        Denotation::Tables(tables) => {
            tables.into_iter().skip_while(|table| table.caption.contains(" = ") && table.header.is_empty()).collect()
        }
        Denotation::Refused(reason) => panic!("{reason}"),
    }
}

fn check(text: &str, size: Option<u32>, expected: Expect) {
    let show = |table: &DenotationTable| {
        let rows = std::iter::once(&table.header).chain(&table.rows).filter(|row| !row.is_empty());
        format!("{}\n{}", table.caption, rows.map(|row| format!("  {}\n", row.join(" | "))).collect::<String>())
    };
    expected.assert_eq(&match denote(text, size, &[]) {
        Denotation::Tables(tables) => tables.iter().map(show).collect(),
        Denotation::Refused(reason) => reason,
    });
}

#[test]
fn example_2_14_the_elements_of_a_type() {
    let table = tables("#lang stlc\ntype T = (ι → ι) → ι", None, &[]).remove(0);
    assert_eq!(table.caption, "Over the base set {0, 1}, ⟦T⟧ has 16 elements.");
    assert_eq!(table.rows.iter().collect::<std::collections::HashSet<_>>().len(), 16);
    assert_eq!(table.rows[1], ["{{0 ↦ 0, 1 ↦ 0} ↦ 0, {0 ↦ 0, 1 ↦ 1} ↦ 0, {0 ↦ 1, 1 ↦ 0} ↦ 0, {0 ↦ 1, 1 ↦ 1} ↦ 1}"]);
    check(
        "#lang stlc\nf :: ι → ι → ι",
        Some(3),
        expect![[r#"
        Over the base set {0, 1, 2}, ⟦ι → ι → ι⟧ has 19683 elements.
    "#]],
    );
    check(
        "#lang stlc\nf :: (((ι → ι) → ι) → ι) → ι",
        None,
        expect![[r#"
        Over the base set {0, 1}, ⟦(((ι → ι) → ι) → ι) → ι⟧ has 2^65536 elements.
    "#]],
    );
}

#[test]
fn example_2_16_the_identity() {
    check(
        "#lang stlc\nλx:ι. x",
        Some(3),
        expect![[r#"
        Over the base set {0, 1, 2}, ⟦ι → ι⟧ has 27 elements. ⟦λx:ι. x⟧ is this one.
          x | ⟦λx:ι. x⟧ x
          0 | 0
          1 | 1
          2 | 2
    "#]],
    );
    check(
        "#lang stlc\nλx:ι. x",
        Some(0),
        expect![[r#"
        Over the base set {}, ⟦ι → ι⟧ has 1 element. ⟦λx:ι. x⟧ has no arguments to show.
          x | ⟦λx:ι. x⟧ x
    "#]],
    );
}

#[test]
fn example_2_21_eta_keeps_the_denotation() {
    check(
        "#lang stlc\n#assert λf:ι → ι. f =be= λf:ι → ι. λx:ι. f x",
        None,
        expect![[r#"
            Over the base set {0, 1}, the denotations are equal.
            Over the base set {0, 1, 2}, the denotations are equal.
            Over the base set {0, 1, 2, 3}, the denotations are equal.
            That proves nothing about other base sets. If `=be=` holds, they are equal over all.
        "#]],
    );
}

#[test]
fn some_terms_differ_only_over_a_larger_set() {
    check(
        "#lang lambda\n#assert 1 =be= 3",
        None,
        expect![[r#"
        Over the base set {0, 1}, the denotations are equal.
        Over the base set {0, 1, 2}, the denotations differ.
          f | x | ⟦1⟧ f x | ⟦3⟧ f x
          {0 ↦ 0, 1 ↦ 0, 2 ↦ 1} | 2 | 1 | 0
    "#]],
    );
}

#[test]
fn assumptions_get_valuations() {
    check(
        "#lang stlc\nf :: ι → ι\nλx:ι. f (f x)",
        None,
        expect![[r#"
        Over the base set {0, 1}, ⟦ι → ι⟧ has 4 elements. ⟦λx:ι. f (f x)⟧ is this one. The column f is the valuation.
          f | x | ⟦λx:ι. f (f x)⟧ x
          {0 ↦ 0, 1 ↦ 0} | 0 | 0
          {0 ↦ 0, 1 ↦ 0} | 1 | 0
          {0 ↦ 0, 1 ↦ 1} | 0 | 0
          {0 ↦ 0, 1 ↦ 1} | 1 | 1
          {0 ↦ 1, 1 ↦ 0} | 0 | 0
          {0 ↦ 1, 1 ↦ 0} | 1 | 1
          {0 ↦ 1, 1 ↦ 1} | 0 | 1
          {0 ↦ 1, 1 ↦ 1} | 1 | 1
    "#]],
    );
    check(
        "#lang stlc\nλs:bool + unit. case s of inl b. (not b, ()) | inr u. (true, u)",
        None,
        expect![[r#"
            M = λs:bool + unit. case s of inl b. (not b, ()) | inr u. (true, u)
            In the function model, ⟦bool + unit → bool × unit⟧ has 8 elements. ⟦M⟧ is this one.
              s | ⟦M⟧ s
              inl false | (true, ())
              inl true | (false, ())
              inr () | (true, ())
        "#]],
    );
}

#[test]
fn refusals_name_their_cause() {
    check(
        "#lang stlc\nλf:ι → ι → ι. f",
        Some(3),
        expect![
            "The table would have 177147 rows, and the most is 4096. A smaller size gives fewer. Over the base set {0, 1, 2}, ⟦(ι → ι → ι) → ι → ι → ι⟧ has 19683^19683 elements."
        ],
    );
    check(
        "#lang stlc\nλx:int. x",
        None,
        expect![
            "The function model has no finite set for the type `int`. It covers functions, base types, Booleans, tuples and sums."
        ],
    );
    check(
        "#lang stlc\nfix x:ι. x",
        None,
        expect!["The function model has no meaning for recursion. `#lang pcf` has a model that does."],
    );
    check(
        "#lang lambda\nλx. x x",
        None,
        expect!["The term has no simple type, so it has no denotation in this model."],
    );
    check(
        "#lang pcf\nf = ?\nsucc f",
        None,
        expect!["There is no denotation: the item needs `f`, which still has a hole."],
    );
}

const PCF: &str = "#lang pcf\nloop = rec λy:nat. y\nzero = rec (λf:nat → nat. λx:nat. ifz x [0] [f x])\n";

#[test]
fn example_3_7_the_applicative_preorder() {
    check(
        &format!("{PCF}#assert zero =be= λx:nat. x"),
        Some(1),
        expect![[r#"
        No counterexample to zero ≤ (λx:nat. x) was found in 3 trials. Finding none proves nothing.
        (λx:nat. x) ≤ zero is false in the applicative preorder. This is a counterexample.
          x | ⟦zero⟧ x | ⟦λx:nat. x⟧ x
          1 | ⊥ | 1
        ⟦zero⟧ and ⟦λx:nat. x⟧ in ⟦nat → nat⟧.
          x | ⟦zero⟧ x | ⟦λx:nat. x⟧ x
          ⊥ | ⊥ | ⊥
          0 | 0 | 0
          1 | ⊥ | 1
    "#]],
    );
    let refuted = |left: &str, right: &str| {
        let tables = tables(&format!("{PCF}#assert {left} =be= {right}"), None, &[]);
        [0, 1].map(|direction| !tables[direction].rows.is_empty())
    };
    assert_eq!(refuted("λx:nat. loop", "zero"), [false, true]);
    assert_eq!(refuted("zero", "λx:nat. 0"), [false, true]);
    assert_eq!(refuted("λx:nat. 0", "λx:nat. x"), [true, true]);
    assert_eq!(refuted("λx:nat. 1", "zero"), [true, true]);
}

#[test]
fn example_3_8_the_fixed_point_of_the_identity() {
    check(
        &format!("{PCF}loop"),
        Some(0),
        expect![[r#"
        ⟦loop⟧ in ⟦nat⟧. It is the limit of a chain, in which each column stands for rec t, with t = λy:nat. y.
          ⊥ | t ⊥ | t² ⊥ | ⟦loop⟧
          ⊥ | ⊥ | ⊥ | ⊥
    "#]],
    );
}

#[test]
fn example_3_9_a_chain_that_stops_after_one_step() {
    check(
        &format!("{PCF}zero"),
        Some(1),
        expect![[r#"
        ⟦zero⟧ in ⟦nat → nat⟧. It is the limit of a chain, in which each column stands for rec t, with t = λf:nat → nat. λx:nat. ifz x 0 (f x).
          x | ⊥ | t ⊥ | t² ⊥ | t³ ⊥ | ⟦zero⟧ x
          ⊥ | ⊥ | ⊥ | ⊥ | ⊥ | ⊥
          0 | ⊥ | 0 | 0 | 0 | 0
          1 | ⊥ | ⊥ | ⊥ | ⊥ | ⊥
    "#]],
    );
}

#[test]
fn a_chain_that_keeps_growing() {
    check(
        "#lang pcf\nrec λf:nat → nat. λx:nat. ifz x 0 (succ (succ (f (pred x))))",
        Some(2),
        expect![[r#"
            M = rec (λf:nat → nat. λx:nat. ifz x 0 (succ succ (f (pred x))))
            ⟦M⟧ in ⟦nat → nat⟧. It is the limit of a chain, in which each column stands for rec t, with t = λf:nat → nat. λx:nat. ifz x 0 (succ succ (f (pred x))).
              x | ⊥ | t ⊥ | t² ⊥ | t³ ⊥ | t⁴ ⊥ | ⟦M⟧ x
              ⊥ | ⊥ | ⊥ | ⊥ | ⊥ | ⊥ | ⊥
              0 | ⊥ | 0 | 0 | 0 | 0 | 0
              1 | ⊥ | ⊥ | 2 | 2 | 2 | 2
              2 | ⊥ | ⊥ | ⊥ | 4 | 4 | 4
        "#]],
    );
}

#[test]
fn what_the_budget_leaves_open_is_not_bottom() {
    let rows = tables("#lang pcf\nrec λf:nat → nat. λx:nat. f (succ x)", Some(0), &[]).remove(0).rows;
    assert_eq!(rows[1], ["0", "⊥", "⊥", "⊥", "?"]);
}

#[test]
fn example_3_14_parallel_or() {
    let por = format!("{PCF}por :: nat → nat → nat\n");
    check(
        &format!("{por}por"),
        Some(1),
        expect![[r#"
        ⟦por⟧ in ⟦nat → nat → nat⟧.
          a1 | a2 | ⟦por⟧ a1 a2
          ⊥ | ⊥ | ⊥
          ⊥ | 0 | 0
          ⊥ | 1 | ⊥
          0 | ⊥ | 0
          0 | 0 | 0
          0 | 1 | 0
          1 | ⊥ | ⊥
          1 | 0 | 0
          1 | 1 | 1
        por is parallel or: an element of the model that no term of PCF denotes.
    "#]],
    );
    let unsettled = "(rec (λf:nat → nat. λx:nat. f (succ x)) 0)";
    for (arguments, result) in
        [(format!("{unsettled} 0"), "0"), (format!("{unsettled} 1"), "?"), ("loop 1".into(), "⊥")]
    {
        assert_eq!(tables(&format!("{por}por {arguments}"), None, &[])[0].rows, [[result]]);
    }
}

#[test]
fn only_por_tells_the_two_tests_apart() {
    let test = |n| format!("λf:nat → nat → nat. ifz (f 0 loop) (ifz (f loop 0) (ifz (P (f 1 1)) {n} loop) loop) loop");
    let text = format!("{PCF}P = λx:nat. ifz x loop (ifz (pred x) 0 loop)\nt0 = {}\nt1 = {}\n", test(0), test(1));
    assert_eq!(tables(&format!("{text}t0"), None, &["por"])[0].rows, [["por", "0"]]);
    assert_eq!(tables(&format!("{text}t1"), None, &["por"])[0].rows, [["por", "1"]]);
    check(
        &format!("{text}#assert t0 =be= t1"),
        None,
        expect![[r#"
        No counterexample to t0 ≤ t1 was found in 111 trials. Finding none proves nothing.
        No counterexample to t1 ≤ t0 was found in 111 trials. Finding none proves nothing.
        ⟦t0⟧ and ⟦t1⟧ in ⟦(nat → nat → nat) → nat⟧.
          f | ⟦t0⟧ f | ⟦t1⟧ f
          ⊥ | ⊥ | ⊥
          λx. λy. 0 | ⊥ | ⊥
          λx. λy. 1 | ⊥ | ⊥
          λx. λy. x | ⊥ | ⊥
          λx. λy. y | ⊥ | ⊥
          λx. λy. succ x | ⊥ | ⊥
          λx. λy. succ y | ⊥ | ⊥
          λx. λy. pred x | ⊥ | ⊥
          por | 0 | 1
        The functions among the arguments are only a sample.
        por is parallel or: an element of the model that no term of PCF denotes.
    "#]],
    );
}

#[test]
fn reduction_preserves_denotations() {
    let settings = [(Language::Lambda, Strategy::Normal), (Language::Pcf, Strategy::Lazy)];
    for (language, strategy) in settings {
        let mut compared = 0;
        for seed in 0..if language == Language::Pcf { 20 } else { 150 } {
            let (sample, fuel) = (sample(language, strategy, seed), &mut Fuel::new(100_000, &|| ()));
            let next = |from: &Configuration| match step(sample.program(), from, fuel) {
                Progress::Step(taken) => Some(taken.next),
                Progress::End(_) => None,
            };
            let start = Configuration::start(sample.program(), sample.runnable());
            let Some(reduct) = std::iter::successors(Some(start), next).skip(1).take(4).last() else { continue };
            let style = Style::new(language, Charset::Unicode);
            let claim = format!("#assert ({}) =b= ({})", style.term(&sample.term), style.term(&reduct.term));
            let text = sample.source(Charset::Unicode) + &claim;
            let Denotation::Tables(tables) = denote(&text, Some(2), &[]) else { continue };
            for row in tables.iter().flat_map(|table| &table.rows) {
                let results = &row[row.len() - 2..];
                assert!(results[0] == results[1] || results.contains(&"?".to_owned()), "{text}\n{tables:#?}");
            }
            compared += 1;
        }
        assert!(compared >= 5, "{language}: {compared}");
    }
}

const FINITE_TYPES: [&str; 4] = ["bool", "bool × bool", "bool + bool", "bool → bool"];

/// A term of `FINITE_TYPES[ty]`, where `x0`, `x1`, … have those types in turn.
fn finite_term(random: &mut fastrand::Rng, ty: usize, depth: u32) -> String {
    let (choice, other) = (if depth == 0 { 0 } else { random.u32(1..7) }, random.usize(..4));
    let mut term = |ty| finite_term(random, ty, depth.saturating_sub(1));
    let text = match (choice, ty) {
        (0, _) => format!("x{ty}"),
        (1, _) => format!("(λx{other}:{}. {}) {}", FINITE_TYPES[other], term(ty), term(other)),
        (2, _) => format!("case {} of inl x0. {} | inr x0. {}", term(2), term(ty), term(ty)),
        (3, _) => format!("if {} then {} else {}", term(0), term(ty), term(ty)),
        (4, 0) => format!("{} {}", term(3), term(0)),
        (5, 0) => format!("{} {}", ["fst", "snd"][other % 2], term(1)),
        (_, 0) => format!("not {}", ["true", "false", "x0", "x0"][other]),
        (_, 1) => format!("{}, {}", term(0), term(0)),
        (_, 2) => format!("{}[bool] {}", ["inl", "inr"][other % 2], term(0)),
        _ => format!("λx0:bool. {}", term(0)),
    };
    format!("({text})")
}

#[test]
fn a_normal_form_with_pairs_and_sums_has_its_term_s_denotation() {
    let binders: String = FINITE_TYPES.iter().enumerate().map(|(index, ty)| format!("λx{index}:{ty}. ")).collect();
    for seed in 0..40 {
        let term = binders.clone() + &finite_term(&mut fastrand::Rng::with_seed(seed), seed as usize % 4, 3);
        let mut host = Host::new();
        let text = format!("#lang stlc\n#strategy normal\n{term}");
        let file = host.set_file(Path::new("/model.pfun"), Contents::Text(text.into()));
        let result = host.snapshot().report(file, Evaluate::From(0.into())).unwrap().items.remove(0).result;
        let claim = format!("#lang stlc\n#assert {term} =b= {}", result.unwrap().value.unwrap());
        assert_eq!(
            tables(&claim, None, &[])[0].caption,
            "In the function model, the denotations are equal.",
            "{claim}"
        );
    }
}
