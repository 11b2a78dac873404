use expect_test::{Expect, expect};

use crate::Block;
use crate::ide::fixture::Fixture;

fn check(marked: &str, expected: Expect) {
    let fixture = Fixture::new(marked);
    let shown =
        fixture.analysis.hover(fixture.file, fixture.offset()).unwrap().map_or("nothing\n".to_owned(), |hover| {
            let lines = hover.blocks.iter().map(|block| match block {
                Block::Code(code) => format!("    {code}\n"),
                Block::Text(text) => format!("{text}\n"),
                Block::Comment(comment) => format!("> {comment:?}\n"),
            });
            format!("[{}]\n{}", &fixture.text()[hover.range], lines.collect::<String>())
        });
    expected.assert_eq(&shown);
}

#[test]
fn a_polymorphic_name_shows_its_polytype_its_instance_and_its_comment() {
    check(
        "-- Far above.\n\n-- Applies f\n-- twice.\ntwice f x = f (f x)\n$0twice not true",
        expect![[r#"
        [twice]
            twice :: ∀X. (X → X) → X → X
        Used here as
            twice :: (bool → bool) → bool → bool
        > "Applies f\ntwice."
    "#]],
    );
    check(
        "let id = fn x. x in i$0d 1",
        expect![[r#"
        [id]
            id :: ∀X. X → X
        Used here as
            id :: int → int
    "#]],
    );
    check(
        "hd$0 [true]",
        expect![[r#"
        [hd]
            hd :: ∀X. [X] → X
        Used here as
            hd :: [bool] → bool
        The first element of a list. Stuck on the empty list.
    "#]],
    );
}

#[test]
fn a_comment_belongs_to_the_line_it_ends_or_else_to_the_signature_below() {
    check(
        "one = 1 -- the first\ntwo$0 = 2",
        expect![[r#"
        [two]
            two :: int
    "#]],
    );
    check(
        "{- Doubles. -}\nd :: int -> int\n$0d x = x + x",
        expect![[r#"
        [d]
            d :: int → int
        > "Doubles."
    "#]],
    );
}

#[test]
fn an_expression_shows_its_type_and_free_variables() {
    check(
        "f x y = x $0+ hd y",
        expect![[r#"
        [x + hd y]
            x + hd y :: int
        Free variables: `x` and `y`.
    "#]],
    );
    check(
        "$0fn x. x",
        expect![[r#"
        [fn x. x]
            fn x. x :: ∀X. X → X
        Free variables: none.
    "#]],
    );
    check(
        "f x = $0(x, 1)",
        expect![[r#"
        [(x, 1)]
            (x, 1) :: (X, int)
        Free variables: `x`.
    "#]],
    );
}

#[test]
fn a_broken_item_keeps_its_types() {
    check(
        "f x = if $0x then",
        expect![[r#"
        [x]
            x :: bool
    "#]],
    );
    check(
        "f x = (x + 1, $0x +)",
        expect![[r#"
        [x]
            x :: int
    "#]],
    );
    check(
        "$0f x = x + true",
        expect![[r#"
        [f]
            f :: int → int
        An error leaves its type uncertain.
    "#]],
    );
}

#[test]
fn a_pure_term_shows_indices_normal_forms_and_its_simple_type() {
    check(
        "#lang lambda\n$0λx. λy. x (y z)",
        expect![[r#"
        [λx. λy. x (y z)]
            λx. λy. x (y z)
        Free variables: `z`.
        Bound variables: `x` and `y`.
        With de Bruijn indices:
            λ. λ. 1 (0 z)
        In βη-normal form, and so in β-normal, head normal and weak head normal form.
        Principal simple type:
            (X → Y) → (Z → X) → Y
    "#]],
    );
    check(
        "#lang lambda\nid = λx. x\n$0λx. id x x",
        expect![[r#"
        [λx. id x x]
            λx. id x x
        Free variables: none.
        Bound variables: `x`.
        With de Bruijn indices:
            λ. id 0 0
        In weak head normal form only: there is a β-redex at the head of its body.
        It has no simple type.
    "#]],
    );
    check(
        "#lang lambda\n$02",
        expect![[r#"
        [2]
            2
        Free variables: none.
        Bound variables: none.
        With de Bruijn indices:
            λ. λ. 1 (1 0)
        In βη-normal form, and so in β-normal, head normal and weak head normal form.
        Principal simple type:
            (X → X) → X → X
    "#]],
    );
}

#[test]
fn explicit_types_print_by_their_abbreviations() {
    check(
        "#lang systemf\ntype B = ∀α. α → α → α\n$0flip = λb:B. Λβ. λt:β. λf:β. b [β] f t",
        expect![[r#"
        [flip]
            flip :: B → B
    "#]],
    );
    check(
        "#lang stlc\n-- Numbers.\ntype N = μα. unit + α\nλn:$0N. n",
        expect![[r#"
        [N]
            type N = μα. unit + α
        > "Numbers."
    "#]],
    );
}

#[test]
fn comments_have_no_hover() {
    check(
        "f x = 1 {- $0x -} + x",
        expect![[r#"
        nothing
    "#]],
    );
}
