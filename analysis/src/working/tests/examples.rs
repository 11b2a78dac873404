//! The notes' worked examples, and a derivation for each typing discipline.

use expect_test::{Expect, expect};

use super::*;

const LOOP: &str = "#lang imp\nl = 1\nm = 0\nwhile l > 0 do (m := m + 2; l := l - 1)";
const SUM: &str = "F x y z = x + y + z\nF 2 3 (4 + 1)";

/// One line for each judgement, above its premises.
fn outline(node: &Tree, depth: usize) -> String {
    let failure = node.failure.as_ref().map(|why| format!("  ✗ {why}")).unwrap_or_default();
    let premises: String = node.premises.iter().map(|premise| outline(premise, depth + 1)).collect();
    format!("{}[{}] {}{failure}\n{premises}", "  ".repeat(depth), node.rule, node.conclusion)
}

fn check(view: View, sources: &[&str], expected: Expect) {
    let show = |source: &&str| {
        let working = ask(source, &Query { step: 7, ..Query::new(view, Extent::Document) });
        match &working.content {
            Content::Tree(tree) => outline(tree, 0),
            _ => working.render(Format::Text).unwrap(),
        }
    };
    expected.assert_eq(&sources.iter().map(show).collect::<String>());
}

#[test]
fn co3008_examples_7_1_5() {
    check(
        View::Evaluation,
        &["G x = x * 2\nK = 3\nG K", SUM, "G x = x + 2\nhd(G 3 : nil)"],
        expect![[r#"
        [AP] G K ⇓ᵉ 6
          [VAL] G ⇓ᵉ G
          [CID] K ⇓ᵉ 3
            [VAL] 3 ⇓ᵉ 3
          [FID] G 3 ⇓ᵉ 6
            [OP] 3 * 2 ⇓ᵉ 6
              [VAL] 3 ⇓ᵉ 3
              [VAL] 2 ⇓ᵉ 2
        [AP] F 2 3 (4 + 1) ⇓ᵉ 10
          [VAL] F 2 3 ⇓ᵉ F 2 3
          [OP] 4 + 1 ⇓ᵉ 5
            [VAL] 4 ⇓ᵉ 4
            [VAL] 1 ⇓ᵉ 1
          [FID] F 2 3 5 ⇓ᵉ 10
            [OP] 2 + 3 + 5 ⇓ᵉ 10
              [OP] 2 + 3 ⇓ᵉ 5
                [VAL] 2 ⇓ᵉ 2
                [VAL] 3 ⇓ᵉ 3
              [VAL] 5 ⇓ᵉ 5
        [HD] hd (G 3 : nil) ⇓ᵉ 5
          [CONS] G 3 : nil ⇓ᵉ 5 : nil
            [FID] G 3 ⇓ᵉ 5
              [OP] 3 + 2 ⇓ᵉ 5
                [VAL] 3 ⇓ᵉ 3
                [VAL] 2 ⇓ᵉ 2
            [VAL] nil ⇓ᵉ nil
    "#]],
    );
}

#[test]
fn co3008_examples_7_2_6() {
    let lazy_sum = format!("#strategy lazy\n{SUM}");
    check(
        View::Evaluation,
        &[&lazy_sum, "#strategy lazy\nlarge x = 1 + large x\nfst((3, large 0))"],
        expect![[r#"
        [FID] F 2 3 (4 + 1) ⇓ˡ 10
          [OP] 2 + 3 + (4 + 1) ⇓ˡ 10
            [OP] 2 + 3 ⇓ˡ 5
              [VAL] 2 ⇓ˡ 2
              [VAL] 3 ⇓ˡ 3
            [OP] 4 + 1 ⇓ˡ 5
              [VAL] 4 ⇓ˡ 4
              [VAL] 1 ⇓ˡ 1
        [FST] fst (3, large 0) ⇓ˡ 3
          [VAL] (3, large 0) ⇓ˡ (3, large 0)
          [VAL] 3 ⇓ˡ 3
    "#]],
    );
}

#[test]
fn co3008_examples_8_3_2() {
    let sources = [
        "T : nil",
        "fn x. 0 : x",
        "T : 2 : nil",
        "fn y. hd(y : 3)",
        "fn x. x : nil",
        "fn f. (f nil, T)",
        "fn f. fn x. f (f x)",
        "fn y. (fn f. f y) y",
        "len :: [X] -> int\nlen l = if elist(l) then 0 else 1 + len(tl(l))",
    ];
    check(
        View::Typing,
        &sources,
        expect![[r#"
        [CONS] ⊢ true : nil :: [bool]
          [TRUE] ⊢ true :: bool
          [NIL] ⊢ nil :: [bool]
        [ABS] ⊢ fn x. 0 : x :: [int] → [int]
          [CONS] x :: [int] ⊢ 0 : x :: [int]
            [INT] x :: [int] ⊢ 0 :: int
            [VAR] x :: [int] ⊢ x :: [int]
        [CONS] ⊢ true : 2 : nil :: [bool]
          [TRUE] ⊢ true :: bool
          [CONS] ⊢ 2 : nil :: [bool]
            [INT] ⊢ 2 :: bool  ✗ its type is int, but bool is needed
            [] ⊢ nil :: [bool]
        [ABS] ⊢ fn y. hd (y : 3) :: X → X
          [HD] y :: X ⊢ hd (y : 3) :: X
            [CONS] y :: X ⊢ y : 3 :: [X]
              [VAR] y :: X ⊢ y :: X
              [INT] y :: X ⊢ 3 :: [X]  ✗ its type is int, but [X] is needed
        [ABS] ⊢ fn x. x : nil :: X → [X]
          [CONS] x :: X ⊢ x : nil :: [X]
            [VAR] x :: X ⊢ x :: X
            [NIL] x :: X ⊢ nil :: [X]
        [ABS] ⊢ fn f. (f nil, true) :: ([X] → Y) → (Y, bool)
          [PAIR] f :: [X] → Y ⊢ (f nil, true) :: (Y, bool)
            [AP] f :: [X] → Y ⊢ f nil :: Y
              [VAR] f :: [X] → Y ⊢ f :: [X] → Y
              [NIL] f :: [X] → Y ⊢ nil :: [X]
            [TRUE] f :: [X] → Y ⊢ true :: bool
        [ABS] ⊢ fn f. fn x. f (f x) :: (X → X) → X → X
          [ABS] f :: X → X ⊢ fn x. f (f x) :: X → X
            [AP] f :: X → X, x :: X ⊢ f (f x) :: X
              [VAR] f :: X → X, x :: X ⊢ f :: X → X
              [AP] f :: X → X, x :: X ⊢ f x :: X
                [VAR] f :: X → X, x :: X ⊢ f :: X → X
                [VAR] f :: X → X, x :: X ⊢ x :: X
        [ABS] ⊢ fn y. (fn f. f y) y :: X → Y
          [AP] y :: X ⊢ (fn f. f y) y :: Y
            [ABS] y :: X ⊢ fn f. f y :: (X → Y) → Y
              [AP] y :: X, f :: X → Y ⊢ f y :: Y
                [VAR] y :: X, f :: X → Y ⊢ f :: X → Y
                [VAR] y :: X, f :: X → Y ⊢ y :: X
            [VAR] y :: X ⊢ y :: X → Y  ✗ its type is X, but X → Y is needed, and no type contains itself
        [ABS] ⊢ fn l. if elist l then 0 else 1 + len (tl l) :: [X] → int
          [COND] l :: [X] ⊢ if elist l then 0 else 1 + len (tl l) :: int
            [ELIST] l :: [X] ⊢ elist l :: bool
              [VAR] l :: [X] ⊢ l :: [X]
            [INT] l :: [X] ⊢ 0 :: int
            [OP1] l :: [X] ⊢ 1 + len (tl l) :: int
              [INT] l :: [X] ⊢ 1 :: int
              [AP] l :: [X] ⊢ len (tl l) :: int
                [IDR] l :: [X] ⊢ len :: [X] → int
                [TL] l :: [X] ⊢ tl l :: [X]
                  [VAR] l :: [X] ⊢ l :: [X]
    "#]],
    );
}

#[test]
fn co3008_examples_8_6_3() {
    check(
        View::Phi,
        &["fn x. x", "fn x. fn f. f x", "let x = 4 in fn f. fn g. f (g x)", "fn x. x x"],
        expect![[r#"
        [ABS] Φ(∅ ⊢ fn x. x) = (⟨⟩, V → V)
          [VAR] Φ(x :: V ⊢ x) = (⟨⟩, V)
        [ABS] Φ(∅ ⊢ fn x. fn f. f x) = (⟨⟩, V → (V → U) → U)
          [ABS] Φ(x :: V ⊢ fn f. f x) = (⟨⟩, (V → U) → U)
            [AP] Φ(x :: V, f :: V' ⊢ f x) = (⟨V' ↦ (V → U)⟩, U)
              [VAR] Φ(x :: V, f :: V' ⊢ f) = (⟨⟩, V')
              [VAR] Φ(x :: V, f :: V' ⊢ x) = (⟨⟩, V)
              [MGU] MGU(V', V → U) = ⟨V' ↦ (V → U)⟩
        [LET] Φ(∅ ⊢ let x = 4 in fn f. fn g. f (g x)) = (⟨⟩, (U' → U) → (int → U') → U)
          [INT] Φ(∅ ⊢ 4) = (⟨⟩, int)
          [ABS] Φ(∅ ⊢ fn f. fn g. f (g 4)) = (⟨⟩, (U' → U) → (int → U') → U)
            [ABS] Φ(f :: V ⊢ fn g. f (g 4)) = (⟨V ↦ (U' → U)⟩, (int → U') → U)
              [AP] Φ(f :: V, g :: V' ⊢ f (g 4)) = (⟨V ↦ (U' → U), V' ↦ (int → U')⟩, U)
                [VAR] Φ(f :: V, g :: V' ⊢ f) = (⟨⟩, V)
                [AP] Φ(f :: V, g :: V' ⊢ g 4) = (⟨V' ↦ (int → U')⟩, U')
                  [VAR] Φ(f :: V, g :: V' ⊢ g) = (⟨⟩, V')
                  [INT] Φ(f :: V, g :: V' ⊢ 4) = (⟨⟩, int)
                  [MGU] MGU(V', int → U') = ⟨V' ↦ (int → U')⟩
                [MGU] MGU(V, U' → U) = ⟨V ↦ (U' → U)⟩
        [ABS] Φ(∅ ⊢ fn x. x x) = FAIL
          [AP] Φ(x :: V ⊢ x x) = FAIL
            [VAR] Φ(x :: V ⊢ x) = (⟨⟩, V)
            [VAR] Φ(x :: V ⊢ x) = (⟨⟩, V)
            [MGU] MGU(V, V → U) = FAIL  ✗ V occurs in V → U
    "#]],
    );
}

#[test]
fn co3008_figures_4_1_to_4_3() {
    let rows = steps(content(LOOP, View::Trace)).rows;
    let rules: Vec<_> = rows.iter().filter_map(|row| row.rule.as_deref()).collect();
    assert_eq!(rules.join(" "), "LOOP LOC OP3 COND2 LOC OP3 ASS2 SEQ2 LOC OP3 ASS2 SEQ2 LOOP LOC OP3 COND3");
    assert_eq!(rows[8].term.text, "l := l - 1; while l > 0 do (m := m + 2; l := l - 1)");
    assert_eq!(rows[16].store.as_deref(), Some("⟨l ↦ 0, m ↦ 2⟩"));
    check(
        View::Step,
        &[LOOP],
        expect![[r#"
        [SEQ1] ((m := 2; l := l - 1); while l > 0 do (m := m + 2; l := l - 1), ⟨l ↦ 1, m ↦ 0⟩) ⇝ ((skip; l := l - 1); while l > 0 do (m := m + 2; l := l - 1), ⟨l ↦ 1, m ↦ 2⟩)
          [SEQ1] (m := 2; l := l - 1, ⟨l ↦ 1, m ↦ 0⟩) ⇝ (skip; l := l - 1, ⟨l ↦ 1, m ↦ 2⟩)
            [ASS2] (m := 2, ⟨l ↦ 1, m ↦ 0⟩) ⇝ (skip, ⟨l ↦ 1, m ↦ 2⟩)
    "#]],
    );
    check(
        View::Evaluation,
        &[LOOP],
        expect![[r#"
        [LOOP1] (while l > 0 do (m := m + 2; l := l - 1), ⟨l ↦ 1, m ↦ 0⟩) ⇓ (skip, ⟨l ↦ 0, m ↦ 2⟩)
          [OP2] (l > 0, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (true, ⟨l ↦ 1, m ↦ 0⟩)
            [LOC] (l, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (1, ⟨l ↦ 1, m ↦ 0⟩)
            [CONST] (0, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (0, ⟨l ↦ 1, m ↦ 0⟩)
          [SEQ] (m := m + 2; l := l - 1, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (skip, ⟨l ↦ 0, m ↦ 2⟩)
            [ASS1] (m := m + 2, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (skip, ⟨l ↦ 1, m ↦ 2⟩)
              [OP1] (m + 2, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (2, ⟨l ↦ 1, m ↦ 0⟩)
                [LOC] (m, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (0, ⟨l ↦ 1, m ↦ 0⟩)
                [CONST] (2, ⟨l ↦ 1, m ↦ 0⟩) ⇓ (2, ⟨l ↦ 1, m ↦ 0⟩)
            [ASS1] (l := l - 1, ⟨l ↦ 1, m ↦ 2⟩) ⇓ (skip, ⟨l ↦ 0, m ↦ 2⟩)
              [OP1] (l - 1, ⟨l ↦ 1, m ↦ 2⟩) ⇓ (0, ⟨l ↦ 1, m ↦ 2⟩)
                [LOC] (l, ⟨l ↦ 1, m ↦ 2⟩) ⇓ (1, ⟨l ↦ 1, m ↦ 2⟩)
                [CONST] (1, ⟨l ↦ 1, m ↦ 2⟩) ⇓ (1, ⟨l ↦ 1, m ↦ 2⟩)
          [LOOP2] (while l > 0 do (m := m + 2; l := l - 1), ⟨l ↦ 0, m ↦ 2⟩) ⇓ (skip, ⟨l ↦ 0, m ↦ 2⟩)
            [OP2] (l > 0, ⟨l ↦ 0, m ↦ 2⟩) ⇓ (false, ⟨l ↦ 0, m ↦ 2⟩)
              [LOC] (l, ⟨l ↦ 0, m ↦ 2⟩) ⇓ (0, ⟨l ↦ 0, m ↦ 2⟩)
              [CONST] (0, ⟨l ↦ 0, m ↦ 2⟩) ⇓ (0, ⟨l ↦ 0, m ↦ 2⟩)
    "#]],
    );
}

#[test]
fn each_typing_discipline_has_its_rules() {
    let sources = [
        "#lang ml\nlet f = fn x. x in f 0",
        "#lang bidirectional\n(λx. x : unit → unit) ()",
        "#lang bidirectional\n(λx. x) ()",
        "#lang sub\nif true then 1 else -1",
        "#lang sub\n#assert nat → int <: int → int",
        "#lang systemf\n(Λα. λx:α. x) [int]",
        "#lang pcf\npred 1",
        "#lang imp\nl = 0\nl := l + 1",
        "(1 + T, 2)",
    ];
    check(
        View::Typing,
        &sources,
        expect![[r#"
        [Let] · ▷ let f = fn x. x in f 0 :: int
          [Gen] · ▷ fn x. x :: ∀X. X → X
            [→I] · ▷ fn x. x :: X → X
              [Var] x :: X ▷ x :: X
          [→E] f :: ∀X. X → X ▷ f 0 :: int
            [Spec] f :: ∀X. X → X ▷ f :: int → int
              [Var] f :: ∀X. X → X ▷ f :: ∀X. X → X
            [Int] f :: ∀X. X → X ▷ 0 :: int
        [→Eb] · ⊢ (λx. x : unit → unit) () ⇓ unit
          [⇑⇓b] · ⊢ (λx. x : unit → unit) ⇓ unit → unit
            [→Ib] · ⊢ λx. x ⇑ unit → unit
              [⇓⇑b] x : unit ⊢ x ⇑ unit
                [Varb] x : unit ⊢ x ⇓ unit
          [Unitb] · ⊢ () ⇑ unit
        [→Eb] · ⊢ (λx. x) () ⇓ ?
          [] · ⊢ λx. x ⇓ ?  ✗ its type cannot be found without an annotation
          [] · ⊢ () ⇓ ?
        [If] · ⊢ if true then 1 else -1 : int
          [True] · ⊢ true : bool
          [Sub] · ⊢ 1 : int
            [Int] · ⊢ 1 : nat
            [Nat≤] nat ≤ int
          [Int] · ⊢ -1 : int
        [Fun≤] nat → int ≤ int → int
          [] int ≤ nat  ✗ int is not a subtype of nat
          [Refl≤] int ≤ int
        [∀E] · ⊢ (Λα. λx:α. x) [int] : int → int
          [∀I] · ⊢ Λα. λx:α. x : ∀α. α → α
            [→I] α type ⊢ λx:α. x : α → α
              [Var] α type, x : α ⊢ x : α
          [TyBase] · ⊢ int type
        [pred] ⊢ pred 1 : nat
          [succ] ⊢ 1 : nat
            [zero] ⊢ 0 : nat
        [ASS] l := l + 1 :: cmd
          [INTLOC] l :: int
          [IOP] l + 1 :: int
            [INTLOC] l :: int
            [INT] 1 :: int
        [PAIR] ⊢ (1 + true, 2) :: (int, int)
          [OP1] ⊢ 1 + true :: int
            [INT] ⊢ 1 :: int
            [TRUE] ⊢ true :: int  ✗ its type is bool, but int is needed
          [] ⊢ 2 :: int
    "#]],
    );
}

#[test]
fn machines_show_their_configurations() {
    check(
        View::Css,
        &["#lang imp\nl = 6\n10 - l"],
        expect![[r#"
                         FETCH(l) : PUSH(10) : OP(-) ∥ · ∥ ⟨l ↦ 6⟩
           1  FETCH    ↦ PUSH(10) : OP(-) ∥ 6 ∥ ⟨l ↦ 6⟩
           2  PUSH     ↦ OP(-) ∥ 10 : 6 ∥ ⟨l ↦ 6⟩
           3  OP       ↦ · ∥ 4 ∥ ⟨l ↦ 6⟩
        After 3 steps: a final configuration.
    "#]],
    );
    check(
        View::E,
        &["#lang stlc\n(fun f x:bool. x) true"],
        expect![[r#"
                         □ ▶ (fun f x:bool. x) true @ ·
           1  Lam      ↦ □; □_{·} true ▶ fun f x:bool. x @ ·
           2  ClosureR ↦ □; □_{·} true ◀ [·, fun f x:bool. x]
           3  ArgR     ↦ □; [·, fun f x:bool. x] □ ▶ true @ ·
           4  True     ↦ □; [·, fun f x:bool. x] □ ◀ true
           5  AppR     ↦ □ ▶ x @ f ↪ [·, fun f x:bool. x], x ↪ true
           6  Var      ↦ □ ◀ true
        After 6 steps: a final configuration.
    "#]],
    );
    check(
        View::Secd,
        &["f x = hd x\nf nil"],
        expect![[r#"
        The SECD machine has no rule for `hd`, which `f` uses.
    "#]],
    );
}

#[test]
fn a_redex_can_be_chosen() {
    let source = "#lang lambda\n(λx. x x) ((λy. y) z)";
    let rows =
        steps(ask(source, &Query { choices: vec![vec![1]], ..Query::new(View::Trace, Extent::Screen) }).content).rows;
    let terms: Vec<_> = rows.iter().map(|row| row.term.text.as_str()).collect();
    assert_eq!(terms, ["(λx. x x) ((λy. y) z)", "(λx. x x) z", "z z"]);
    let candidate = rows[0].term.marks.iter().find(|mark| mark.kind == MarkKind::Candidate(vec![1])).unwrap();
    assert_eq!(&terms[0][candidate.bytes.clone()], "(λy. y) z");
}

#[test]
fn the_graph_merges_alpha_equal_terms() {
    let Content::Graph(graph) = content("#lang lambda\n(λx. x) ((λy. y) z)", View::Graph) else { panic!() };
    assert_eq!(graph.edges, [(0, 1), (1, 2)]);
}
