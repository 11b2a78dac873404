use expect_test::{Expect, expect};

use crate::ide::fixture::Fixture;
use crate::{Severity, apply_edits};

/// Applies the action whose title starts with `title`, which must leave no error.
fn check(marked: &str, title: &str, expected: Expect) {
    let fixture = Fixture::new(marked);
    let actions = fixture.analysis.code_actions(fixture.file, fixture.range).unwrap();
    let edited = actions
        .iter()
        .find(|action| action.title.starts_with(title))
        .map(|action| apply_edits(&fixture.text(), &action.edits));
    if let Some(edited) = &edited {
        let Fixture { analysis, file, .. } = Fixture::new(edited);
        let errors: Vec<_> =
            analysis.diagnostics(file).unwrap().into_iter().filter(|found| found.severity == Severity::Error).collect();
        assert_eq!(errors, [], "{edited}");
    }
    expected.assert_eq(edited.as_deref().unwrap_or("not offered"));
}

#[test]
fn alpha_renaming() {
    check(
        "x' = 1\nfn x. $0x + x'",
        "Rename `x` to `x''` (a fresh name)",
        expect![[r#"
        x' = 1
        fn x''. x'' + x'"#]],
    );
    check("fn x. fn $0x. x", "Rename `x` to `x'` (a fresh name, as it shadows", expect!["fn x. fn x'. x'"]);
    check(
        "#lang lambda\n$0(λx. λx. x) (λx. λy. λx. x y) y",
        "Make all bound variables distinct",
        expect![[r#"
        #lang lambda
        (λx. λx'. x') (λx''. λy'. λx3. x3 y') y"#]],
    );
    check(
        "#lang systemf\n$0Λα. λx:α. Λα. λx:α. x",
        "Make all bound variables distinct",
        expect![[r#"
        #lang systemf
        Λα. λx:α. Λα'. λx':α'. x'"#]],
    );
    check("$0fn x. fn y. x", "Make all bound variables distinct", expect!["not offered"]);
}

#[test]
fn signatures() {
    check(
        "-- Indented.\n  -- Swaps.\n  $0swap (x, y) = (y, x)",
        "Insert the signature",
        expect![[r#"
        -- Indented.
          -- Swaps.
          swap :: ∀X Y. (X, Y) → (Y, X)
          swap (x, y) = (y, x)"#]],
    );
    check(
        "#lang fun\n$0first x y = x + 1",
        "Insert the signature",
        expect![[r#"
        #lang fun
        first :: int → int → int
        first x y = x + 1"#]],
    );
    check("$0f x = x + true", "Insert the signature", expect!["not offered"]);
}

#[test]
fn reducing_a_redex() {
    check(
        "#lang lambda\nf ((λx. λy. $0x y) y)",
        "Reduce",
        expect![[r#"
        #lang lambda
        f (λy'. y y')"#]],
    );
    check("2 * ($0fn x. x + 1) (3 + 4)", "Reduce", expect!["2 * (3 + 4 + 1)"]);
    check(
        "g x y = x - y\n$0g 1 2 * 3",
        "Reduce",
        expect![[r#"
        g x y = x - y
        (1 - 2) * 3"#]],
    );
    check(
        "#lang systemf\nΛb. ($0Λa. Λb. λx:a. x) [b]",
        "Reduce",
        expect![[r#"
        #lang systemf
        Λb. Λb'. λx:b. x"#]],
    );
}

#[test]
fn no_rewrite_drops_a_failure_an_effect_or_a_comment() {
    check("($0fn x. 1) (hd nil)", "Reduce", expect!["not offered"]);
    check(
        "#strategy lazy\n($0fn x. 1) (hd nil)",
        "Reduce",
        expect![[r#"
        #strategy lazy
        1"#]],
    );
    check("#lang ml\nlet $0r = ref 0 in (r := 1; !r)", "Inline", expect!["not offered"]);
    check("#lang ml\nr = ref 0\n($0r := 1; !r)", "Inline", expect!["not offered"]);
    check("($0fn x. x {- keep -}) 1", "Reduce", expect!["not offered"]);
    check("k = 1\nf x = k\nfn k. $0f k", "Inline", expect!["not offered"]);
}

#[test]
fn evaluating_and_inlining() {
    check(
        "sq x = x * x\nfn y. y - $0sq 3 * -1$0",
        "Evaluate",
        expect![[r#"
        sq x = x * x
        fn y. y - -9"#]],
    );
    check("fn y. $0y + 1$0", "Evaluate", expect!["not offered"]);
    check(
        "k = 1 + 2\n$0k * 3",
        "Inline",
        expect![[r#"
        k = 1 + 2
        (1 + 2) * 3"#]],
    );
    check("f y = let $0x = y + 1 in fn y. x * y", "Inline", expect!["f y = fn y'. (y + 1) * y'"]);
}

#[test]
fn extracting() {
    check("(rec f. $0fn n. if n = 0 then 0 else f (n - 1)$0) 3", "Extract to a definition", expect!["not offered"]);
    check(
        "f x = if x = 0 then 1 else 2 * ($0x + 1$0)",
        "Extract to a `let`",
        expect!["f x = if x = 0 then 1 else let v = x + 1 in 2 * v"],
    );
    check(
        "-- Doc.\nf :: int -> int\nf x = let y = 2 in 3 * ($0x + y$0)",
        "Extract to a definition",
        expect![[r#"
        f' x y = x + y
        -- Doc.
        f :: int -> int
        f x = let y = 2 in 3 * f' x y"#]],
    );
    check(
        "#lang stlc\nλx:int. ($0x + 1$0, x)",
        "Extract to a definition",
        expect![[r#"
        #lang stlc
        f :: int → int
        f x = x + 1
        λx:int. (f x, x)"#]],
    );
    check(
        "#lang imp\nl = 0\nwhile l < 3 do $0l := l + 1$0",
        "Extract to a definition",
        expect![[r#"
        #lang imp
        l = 0
        c = l := l + 1
        while l < 3 do c"#]],
    );
}

#[test]
fn eta() {
    check(
        "inc x = x + 1\n($0fn y. inc y) 1",
        "η-reduce",
        expect![[r#"
        inc x = x + 1
        inc 1"#]],
    );
    check("$0fn y. hd nil y", "η-reduce", expect!["not offered"]);
    check("rec f. $0fn y. f y", "η-reduce", expect!["not offered"]);
    check(
        "#lang stlc\nλf:A → B. $0f",
        "η-expand",
        expect![[r#"
        #lang stlc
        λf:A → B. λx:A. f x"#]],
    );
    check("k = 1\n$0k", "η-expand", expect!["not offered"]);
}

#[test]
fn whole_file_actions() {
    check(
        "$0f :: X -> X -- a -> b\nf = \\x. x",
        "Convert the file to Unicode",
        expect![[r#"
        f :: X → X -- a -> b
        f = λx. x"#]],
    );
    check(
        "#lang systemf\ntype I = ∀a. a → a\n$0k = Λa b. λx:a. x\nk [I] [I]",
        "Erase",
        expect![[r#"
        #lang lambda
        #strategy eager
        k = λx. x
        k"#]],
    );
    check(
        "#lang predicative\n$0let f : ∀α. α → α = Λα. λx:α. x in (f [bool] true, (f [int] 0 : int))",
        "Erase",
        expect![[r#"
        #lang ue
        let f = λx. x in (f true, (f 0))"#]],
    );
}

#[test]
fn a_recursive_abbreviation_becomes_a_fixed_point() {
    check(
        "#lang stlc\nsum n = if n = 0 then 0 else n + $0sum (n - 1)",
        "Take a fixed point",
        expect![[r#"
        #lang stlc
        sum = fix sum:int → int. λn. if n = 0 then 0 else n + sum (n - 1)"#]],
    );
    check(
        "#lang pcf\ndown = λn:nat. ifz n 0 ($0down (pred n))",
        "Take a fixed point",
        expect![[r#"
        #lang pcf
        down = rec (λdown:nat → nat. λn:nat. ifz n 0 (down (pred n)))"#]],
    );
    check(
        "#lang lambda\nloop x = $0loop x",
        "Take a fixed point",
        expect![[r#"
        #lang lambda
        loop = (λg. (λx. g (x x)) (λx. g (x x))) (λloop. λx. loop x)"#]],
    );
    check(
        "#lang stlc\ntype L = unit + int × $0L",
        "Take a fixed point",
        expect![[r#"
        #lang stlc
        type L = μL. unit + int × L"#]],
    );
}

#[test]
fn a_foreign_construct_offers_its_language() {
    check(
        "$0ref 0",
        "Switch to `#lang ml`",
        expect![[r#"
        #lang ml
        ref 0"#]],
    );
}
