use expect_test::expect;

use crate::check_errors;

#[test]
fn half_typed_items() {
    let cases = [
        "f x =",
        "f x = x +",
        "f x = if x",
        "f x = if x else 1",
        "f x = if x then",
        "f x = (x + (1 * 2)",
        "f x = [1, 2",
        "f x = if (x then 1 else 2",
        "(1, )",
        "fn",
        "fn x",
        "fn x + 1",
        "f = let",
        "f = let x",
        "f = let x == 1 in x",
        "f = let x = 1",
        "rec x = x",
        "f ::",
        "f :: int ->",
        "type",
        "type T",
        "type T a = a",
    ];
    check_errors(
        "pfun",
        &cases,
        expect![[r#"
            f x «=»
              I expected an expression after `=`.
            f x = x «+»
              I expected an expression after `+`.
            f x = «if» x
              This `if` is unfinished: it still needs `then`.
            f x = if x «else» 1
              I expected `then` here, but found `else`.
              see f x = «if» x else 1: This is the `if` that needs it.
            f x = if x «then»
              I expected an expression after `then`.
            f x = «(»x + (1 * 2)
              This `(` is never closed.
              Add `)`: f x = (x + (1 * 2))
            f x = «[»1, 2
              This `[` is never closed.
              Add `]`: f x = [1, 2]
            f x = if «(»x then 1 else 2
              This `(` is never closed.
              see f x = if (x «then» 1 else 2: I expected `)` before this.
              Add `)`: f x = if (x) then 1 else 2
            (1, «)»
              I expected an expression here, but found `)`.
            «fn»
              I expected a name to bind after `fn`.
            fn «x»
              I expected `.` and a body after `x`.
            fn x «+» 1
              I expected `.` and a body here, but found `+`.
            f = «let»
              I expected a name to bind after `let`.
            f = let «x»
              I expected `=` after `x`.
            f = let x «==» 1 in x
              I expected `=` here, but found `==`.
              Replace it with `=`: f = let x = 1 in x
            f = «let» x = 1
              This `let` is unfinished: it still needs `in` and a body.
            rec x «=» x
              I expected `.` and a body here, but found `=`.
              Replace it with `.`: rec x. x
            f «::»
              I expected a type after `::`.
            f :: int «->»
              I expected a type after `->`.
            «type»
              I expected a name for the type after `type`.
            type «T»
              I expected `=` after `T`.
            type T «a» = a
              A type abbreviation takes no parameters.
        "#]],
    );
    let cases = [
        "case x",
        "case x of",
        "case x of inl a. 1",
        "case x of inl a -> 1 | inr b. 2",
        "case x of inl a. 1 | inl b. 2",
        "try 1",
        "throw 1",
        "fst",
        "twice snd",
        "!",
        "proj0 p",
        "λx:. x",
        "λx:int -> x",
        "λ(x:A, y:B). x",
        "x :: A +",
    ];
    check_errors(
        "stlc",
        &cases,
        expect![[r#"
            «case» x
              This `case` is unfinished: it still needs `of`.
            case x «of»
              I expected `inl` or `inr` after `of`.
            «case» x of inl a. 1
              This `case` is unfinished: it still needs a second branch, `| inr x. …`.
            case x of inl a «->» 1 | inr b. 2
              I expected `.` and a body here, but found `->`.
              Replace it with `.`: case x of inl a. 1 | inr b. 2
            case x of inl a. 1 | «inl» b. 2
              Both branches are for `inl`. One must be for `inr`.
              see case x of «inl» a. 1 | inl b. 2: The first branch is here.
              Replace it with `inr`: case x of inl a. 1 | inr b. 2
            «try» 1
              This `try` is unfinished: it still needs `with` and a handler.
            «throw» 1
              This `throw` is unfinished: it still needs `to` and a continuation.
            «fst»
              `fst` needs an argument. It is a keyword, so to pass it around write `λx. fst x`.
            twice «snd»
              `snd` needs an argument. It is a keyword, so to pass it around write `λx. snd x`.
            «!»
              I expected an expression after `!`.
            «proj0» p
              No tuple has a component with this number. The first one is `proj1`.
            λx:«.» x
              I expected a type here, but found `.`.
            λx:int «->» x
              A parameter with a type needs a `.` before the body. An arrow is read as part of the type.
            λ«(x:A, y:B)». x
              Give one type to the whole tuple, as in `((x, y) : A × B)`, not one to each part.
            x :: A «+»
              I expected a type after `+`.
        "#]],
    );
    check_errors(
        "pcf",
        &["ifz x 1"],
        expect![[r#"
        «ifz» x 1
          `ifz` takes three arguments: a number, the result for zero, and the result otherwise.
    "#]],
    );
    check_errors(
        "imp",
        &["while b", "while b l := 1", "if b skip else skip", "l := 1 m := 2", "if b then skip"],
        expect![[r#"
            «while» b
              This `while` is unfinished: it still needs `do` and a command.
            while b «l» := 1
              A command starts here, so it needs `do` before it.
              Add `do`: while b do l := 1
            if b «skip» else skip
              A command starts here, so it needs `then` before it.
              Add `then`: if b then skip else skip
            l := 1 «m» := 2
              A command starts here, so it needs `;` before it.
              Add `;`: l := 1; m := 2
            «if» b then skip
              This `if` has no `else`. To do nothing when the test fails, write `else skip`.
              Add `else skip`: if b then skip else skip
        "#]],
    );
}

#[test]
fn tokens_in_the_way() {
    let cases = [
        "f x)",
        ")",
        "(1]",
        "+ 1",
        "1 then 2",
        "(1 in 2)",
        "a | b",
        "a & b",
        "f 1, 2",
        "3.14",
        "f . g",
        "1 @ 2",
        "f `g` x",
        "1 \u{7}",
        "\"text\"",
        "{1}",
        "⟨1, 2⟩",
        "(* 2)",
        "1 + _",
        "1 < 2 < 3",
        "1 ~> 1",
        "1 => 1",
        "1 #assert",
        "x -> x",
        "fn x, y. x",
        "fn if. 1",
        "f type",
        "let nil = 1 in 2",
        "f = 1 {- open {- -}",
    ];
    check_errors(
        "pfun",
        &cases,
        expect![[r#"
            f x«)»
              This `)` closes nothing.
              Remove it: f x
            «)»
              This `)` closes nothing.
              Remove it: 
            (1«]»
              I expected `)` here, but found `]`.
              Replace it with `)`: (1)
            «+» 1
              An item cannot start with `+`.
            1 «then» 2
              This `then` has no `if` before it to belong to.
            (1 «in» 2)
              This `in` has no `let` before it to belong to.
            a «|» b
              There is no operator `|`. "Or" is `||`, and a choice is made with `if`.
              Replace it with `||`: a || b
            a «&» b
              There is no operator `&`. "And" is `&&`.
              Replace it with `&&`: a && b
            f 1«,» 2
              A comma belongs inside brackets, as in `(a, b)`. Arguments need only spaces.
            3«.»14
              Numbers are whole here, so they have no decimal point.
            f «.» g
              This `.` follows no binder. A function is written `λx. e` or `\x. e`.
            1 «@» 2
              I can make no sense of `@` here.
            f «`»g` x
              I can make no sense of a backquote here.
            1 «»
              I can make no sense of the character U+0007 here.
            «"text"»
              There are no strings here. Only `#import` takes text in quotes.
            «{»1}
              Braces mean nothing here. Group with `(` and `)`.
            «⟨»1, 2⟩
              Angle brackets mean nothing here. A pair is written `(a, b)`.
            «(*» 2)
              This `(*` has no meaning here. A comment is written `{- … -}`, and `*` needs two operands.
            1 + «_»
              `_` binds nothing, so it has no value. For a hole, write `?`.
              Replace it with `?`: 1 + ?
            1 < 2 «<» 3
              Comparisons do not chain. Compare two things at a time, or add brackets.
              see 1 «<» 2 < 3: The first comparison is here.
            1 «~>» 1
              `~>` belongs in `#steps`.
            1 «=>» 1
              `=>` makes a claim, so it belongs in `#assert`.
            1 «#assert»
              `#assert` must start a line.
            x «->» x
              This `->` follows no binder. A function is written `\x -> e` or `λx. e`.
            fn x«,» y. x
              Bound names are separated by spaces, not commas.
              Remove the comma: fn x y. x
            fn «if». 1
              `if` is a keyword in `pfun`, so it cannot be a name.
            f «type»
              `type` is a keyword in `pfun`, so it cannot be a name.
            let «nil» = 1 in 2
              `nil` is a keyword in `pfun`, so it cannot be a name.
            f = 1 «{-» open {- -}
              This comment is never closed, so it hides the rest of the file. End it with `-}`.
        "#]],
    );
    let cases = [
        "fst = λp. p",
        "fix = λf. f",
        "true = λt f. t",
        "type = 1",
        "case x of inl a. 1 | inr b. 2 | inr c. 3",
        "λx:(). x",
    ];
    check_errors(
        "stlc",
        &cases,
        expect![[r#"
            «fst» = λp. p
              `fst` is a keyword in `stlc`, so it cannot be a name.
            «fix» = λf. f
              `fix` is a keyword in `stlc`, so it cannot be a name.
            «true» = λt f. t
              `true` is a keyword in `stlc`, so it cannot be a name.
            «type» = 1
              `type` is a keyword in `stlc`, so it cannot be a name.
            case x of inl a. 1 | inr b. 2 «|» inr c. 3
              This `|` has no `case` to belong to. A `case` has exactly two branches.
            λx:«()». x
              `()` is a value. Its type is written `unit`.
              Replace it with `unit`: λx:unit. x
        "#]],
    );
    check_errors(
        "pcf",
        &["pred n = n"],
        expect![[r#"
        «pred» n = n
          `pred` is a keyword in `pcf`, so it cannot be a name.
    "#]],
    );
}
