use expect_test::{Expect, expect};
use pfun_syntax::format;

fn check(lines: &[&str], expected: Expect) {
    let formatted = format(&lines.join("\n"));
    expected.assert_eq(&formatted);
    assert_eq!(format(&formatted), formatted);
}

#[test]
fn spacing_changes_but_spelling_does_not() {
    let lines = [
        "#lang   ml",
        "map   f l=if elist(l)then nil else f (hd(l)):map f (tl  l)",
        "g::forall X Y . (X->Y)→[ X ]->( Y,int )",
        "k = \\ x->λ y .fn z=>x∗-1  in  k   1",
        "( r:=! r+1 ;inl [int] ( ) )",
        "#assert   not   fac 4=>24",
    ];
    check(
        &lines,
        expect![[r#"
        #lang ml
        map f l = if elist(l) then nil else f (hd(l)) : map f (tl l)
        g :: forall X Y. (X -> Y) → [X] -> (Y, int)
        k = \x -> λy. fn z => x ∗ -1 in k 1
        (r := !r + 1; inl[int] ())
        #assert not fac 4 => 24
    "#]],
    );
    check(
        &["#lang systemf", "Λ a.λx:a→a.λ(y : ∀ b.b).y[a] ⟦ a ⟧"],
        expect![[r#"
        #lang systemf
        Λa. λx:a → a. λ(y : ∀b. b). y[a] ⟦a⟧
    "#]],
    );
}

#[test]
fn long_lines_break_at_the_outermost_joints() {
    let lines = [
        "merge a b = if elist(a) then b else if elist(b) then a else if hd(a) <= hd(b) then hd(a) : merge (tl(a)) b else hd(b) : merge a (tl(b))",
        "mean l = let total = foldr (fn x sum. x + sum) 0 l in let count = foldr (fn _ n. n + 1) 0 l in total / count",
        &format!("powers = [{}1]", "1000000, ".repeat(14)),
        &format!("sum = {}1", "width * height + ".repeat(7)),
        &format!("apply {}", "(argument 1) ".repeat(9)),
    ];
    check(
        &lines,
        expect![[r#"
        merge a b =
          if elist(a) then b
          else if elist(b) then a
          else if hd(a) <= hd(b) then hd(a) : merge (tl(a)) b
          else hd(b) : merge a (tl(b))
        mean l =
          let total = foldr (fn x sum. x + sum) 0 l in
          let count = foldr (fn _ n. n + 1) 0 l in
          total / count
        powers =
          [1000000, 1000000, 1000000, 1000000, 1000000, 1000000, 1000000, 1000000, 1000000, 1000000,
           1000000, 1000000, 1000000, 1000000, 1]
        sum =
          width * height + width * height + width * height + width * height + width * height
            + width * height + width * height + 1
        apply (argument 1) (argument 1) (argument 1) (argument 1) (argument 1) (argument 1) (argument 1)
          (argument 1) (argument 1)
    "#]],
    );
}

#[test]
fn the_authors_line_breaks_stay() {
    let lines = [
        "#lang ml",
        "sum l =",
        "      if elist(l)",
        "   then 0",
        "   else hd(l)",
        "    + sum(tl(l))",
        "let m = 3 : l",
        "in sum m",
        "let x = 1 in",
        " x = 1",
        "twice = fn f. fn x.",
        "     f (f x)",
        "f s = case s of inl x. 1",
        " | inr y. let z = y in",
        " z",
        "#steps 1 + 2 + 3 ~> 3 + 3",
        " ~> 6",
    ];
    check(
        &lines,
        expect![[r#"
        #lang ml
        sum l =
          if elist(l)
          then 0
          else
            hd(l)
              + sum(tl(l))
        let m = 3 : l in
        sum m
        let x = 1 in
          x = 1
        twice = fn f. fn x.
          f (f x)
        f s =
          case s of
            inl x. 1
          | inr y.
              let z = y in
              z
        #steps 1 + 2 + 3
          ~> 3 + 3
          ~> 6
    "#]],
    );
    check(
        &["#lang imp", "while l>0 do (", "m:=m*l; l:=l-1", "   );", "if b then skip else (l := 1;", " m := 2)"],
        expect![[r#"
            #lang imp
            while l > 0 do (
              m := m * l; l := l - 1
            );
            if b then skip
            else
              (l := 1;
               m := 2)
        "#]],
    );
}

#[test]
fn comments_and_blank_lines_stay() {
    let lines = [
        "",
        "-- Title  ",
        "",
        "",
        "",
        "",
        "a=1       -- lined",
        "bcd=2     -- up",
        "          -- and continued",
        "f x = -- why",
        "      let y = x in",
        "",
        "      -- then",
        "      [y, {- two -} 2 -- last",
        "  ]",
    ];
    check(
        &lines,
        expect![[r#"
        -- Title


        a = 1     -- lined
        bcd = 2   -- up
                  -- and continued
        f x = -- why
          let y = x in

          -- then
          [y, {- two -} 2 -- last
          ]
    "#]],
    );
}

#[test]
fn a_broken_item_stays_as_it_is_and_so_does_its_margin() {
    assert_eq!(format("  f x=( x+\n     1\n  g=1"), "  f x=( x+\n     1\n  g = 1\n");
    assert_eq!(format("  f x=x\n  g=1"), "f x = x\ng = 1\n");
    assert_eq!(format("g=1 {- open\n"), "g = 1 {- open\n");
}

#[test]
fn line_ends_and_the_byte_order_mark_stay() {
    assert_eq!(format("\u{FEFF}f=\r\n\t1\r\n\r\ng=2"), "\u{FEFF}f =\r\n  1\r\n\r\ng = 2\r\n");
    assert_eq!(format("f=1\rg=2"), "f = 1\rg = 2\r");
    assert_eq!(format(" \n"), "");
}
