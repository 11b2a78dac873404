use expect_test::expect;
use pfun_language::Language;
use pfun_syntax::{misleading_indentation, parse_file, parse_item};

use crate::{check_errors, show_error};

#[test]
fn colons() {
    let cases = [
        "1 :: 2 :: nil",
        "x :: nil",
        "f x xs = x :: xs",
        "f (hd l :: tl l)",
        "(x :: [])",
        "1 + 2 :: int",
        "f : int -> int",
        "f :: int list",
        "f :: 'a -> 'a",
    ];
    check_errors(
        "pfun",
        &cases,
        expect![[r#"
        1 «::» 2 :: nil
          Cons is written `:` here. `::` gives a type, as in `x :: int`.
          Replace `::` with `:`: 1 : 2 : nil
        x «::» nil
          Cons is written `:` here. `::` gives a type, as in `x :: int`.
          Replace `::` with `:`: x : nil
        f x xs = x «::» xs
          Cons is written `:` here. `::` gives a type, as in `x :: int`.
          Replace `::` with `:`: f x xs = x : xs
        f (hd l «::» tl l)
          Cons is written `:` here. `::` gives a type, as in `x :: int`.
          Replace `::` with `:`: f (hd l : tl l)
        (x «::» [])
          Cons is written `:` here. `::` gives a type, as in `x :: int`.
          Replace `::` with `:`: (x : [])
        1 + 2 «::» int
          To give an expression a type, put both in brackets: `(e :: A)`.
        f «:» int -> int
          A signature is written with two colons, as in `f :: int`.
          Replace it with `::`: f :: int -> int
        f :: «int list»
          A list type is written in square brackets.
          Replace it with `[int]`: f :: [int]
        f :: «'»a -> 'a
          A type variable is a plain name here, with no `'` before it.
          Remove the quotes: f :: a -> a
    "#]],
    );
    check_errors(
        "stlc",
        &["f : A -> B", "f x : int"],
        expect![[r#"
        f «:» A -> B
          A signature is written with two colons, as in `f :: int`.
          Replace it with `::`: f :: A -> B
        f x «:» int
          To give an expression a type, put both in brackets: `(e : A)`.
    "#]],
    );
}

#[test]
fn functions_and_definitions() {
    let cases = [
        "fun x -> x",
        "map (fun x y -> x) l",
        "twice fun x -> x",
        "lambda x. x",
        "let rec f x y = f y x in f",
        "let rec ones = 1 : ones in ones",
        "let f x = x",
        "let rec f x = let y = x in f y",
        "val x = 1",
        "val rec f = fn x => f x",
        "fun double x = x + x",
        "fun fac n = n * fac (n - 1)",
        "f x = if x then 1",
        "(if x then 1) + 2",
    ];
    check_errors(
        "pfun",
        &cases,
        expect![[r#"
            «fun» x -> x
              A function is written `fn x. e` or `\x -> e` here, not with `fun`.
              Write `fn x. e`: fn x. x
            map («fun» x y -> x) l
              A function is written `fn x. e` or `\x -> e` here, not with `fun`.
              Write `fn x. e`: map (fn x y. x) l
            twice «fun» x -> x
              A function is written `fn x. e` or `\x -> e` here, not with `fun`.
              Write `fn x. e`: twice fn x. x
            «lambda» x. x
              A function is written `fn x. e` or `\x -> e` here, not with `lambda`.
              Write `fn x. e`: fn x. x
            let «rec» f x y = f y x in f
              There is no `let rec`. A local function calls itself through `rec f. …`.
              Use `rec f.`: let f = rec f. fn x y. f y x in f
            let «rec» ones = 1 : ones in ones
              There is no `let rec`. A local function calls itself through `rec ones. …`.
              Use `rec ones.`: let ones = rec ones. 1 : ones in ones
            «let» f x = x
              This `let` has no `in`. A definition at the top level needs no `let`.
              Remove `let`: f x = x
            «let rec» f x = let y = x in f y
              This `let` has no `in`. A definition at the top level needs no `let rec`.
              Remove `let rec`: f x = let y = x in f y
            «val» x = 1
              A definition needs no `val`. Start it with the name it defines.
              Remove `val`: x = 1
            «val rec» f = fn x => f x
              A definition needs no `val rec`. Start it with the name it defines.
              Remove `val rec`: f = fn x => f x
            «fun» double x = x + x
              A definition needs no `fun`. Start it with the name it defines.
              Remove `fun`: double x = x + x
            «fun» fac n = n * fac (n - 1)
              A definition needs no `fun`. Start it with the name it defines.
              Remove `fun`: fac n = n * fac (n - 1)
            f x = «if» x then 1
              This `if` has no `else`. It needs a value for when the test fails, too.
              Add `else ?`: f x = if x then 1 else ?
            («if» x then 1) + 2
              This `if` has no `else`. It needs a value for when the test fails, too.
              Add `else ?`: (if x then 1 else ?) + 2
        "#]],
    );
    check_errors(
        "stlc",
        &["fun x -> x", "let rec f x = f x in f", "fun f x = x"],
        expect![[r#"
        «fun» x -> x
          A function is written `λx. e` or `\x -> e` here, not with `fun`.
          Write `λx. e`: λx. x
        let «rec» f x = f x in f
          There is no `let rec`. A local function calls itself through `fix f. …`.
          Use `fix f.`: let f = fix f. λx. f x in f
        «fun» f x = x
          A definition needs no `fun`. Start it with the name it defines.
          Remove `fun`: f x = x
    "#]],
    );
}

#[test]
fn foreign_words_are_still_good_names() {
    for text in ["val x = x + 1", "val x y = 1", "val = 1", "fun f x = f x", "fun x = 1", "#assert fun x => 1", "ref 0"]
    {
        assert_eq!(parse_file(text).errors, [], "{text}");
    }
}

#[test]
fn punctuation() {
    let cases = [
        "x = 1 ;;",
        "x = 1;",
        "[1; 2; 3]",
        "a <> b",
        "a =< b",
        "a ++ b",
        "foldr (+) 0",
        "f (- 1)",
        "-x",
        "2 * -x",
        "(* note *) 1",
        "1 + /* note */ 2",
        "7 // 2",
        "# note",
    ];
    check_errors(
        "pfun",
        &cases,
        expect![[r#"
        x = 1 «;;»
          An item needs no `;;`. It ends where the next one starts, at the margin.
          Remove `;;`: x = 1
        x = 1«;»
          An item needs no `;`. It ends where the next one starts, at the margin.
          Remove `;`: x = 1
        [1«;» 2; 3]
          The elements of a list are separated by commas, as in `[1, 2]`.
          Use commas: [1, 2, 3]
        a «<>» b
          "Not equal" is written `!=` or `≠`.
          Replace it with `!=`: a != b
        a «=<» b
          "At most" is written `<=` or `≤`.
          Replace it with `<=`: a <= b
        a «++» b
          There is no operator `++`. To join lists, define a function.
        foldr («+») 0
          An operator is not a value. To pass it around, write `fn x y. x + y`.
          Replace it with `fn x y. x + y`: foldr (fn x y. x + y) 0
        f («-» 1)
          A negative number has no space after its sign.
          Remove the space: f (-1)
        «-»x
          Only a number can have a sign. To negate `x`, write `0 - x`.
          Replace it with `0 - `: 0 - x
        2 * «-»x
          Only a number can have a sign. To negate `x`, write `0 - x`.
        «(*» note *) 1
          A comment is written `{- … -}` here, not `(* … *)`.
          Write `{- … -}`: {- note -} 1
        1 + «/*» note */ 2
          A comment is written `{- … -}` here, not `/* … */`.
          Write `{- … -}`: 1 + {- note -} 2
        7 «//» 2
          A comment starts with `--` here, not `//`. To divide, write `/`.
          Replace it with `--`: 7 -- 2
          Replace it with `/`: 7 / 2
        «# »note
          A comment starts with `--` here. `#` starts a directive, with no space after it.
          Replace it with `--`: -- note
    "#]],
    );
    check_errors(
        "imp",
        &["while b do (l := 1; l := 2;)"],
        expect![[r#"
        while b do (l := 1; l := 2«;»)
          Nothing follows this `;`. It goes between two steps, not after the last.
          Remove `;`: while b do (l := 1; l := 2)
    "#]],
    );
}

#[test]
fn look_alikes() {
    let cases = ["x – 1", "f’ x = f’ (x ⋅ 2)", "𝜆x. x", "fn x ⇒ x", "ﬁlter p", "f （1）", "#import “a.pfun”"];
    check_errors(
        "pfun",
        &cases,
        expect![[r#"
        x «–» 1
          This `–` (U+2013) only looks like `-`. Text copied from a PDF often has such characters.
          Replace it with `-`: x - 1
        f«’» x = f’ (x ⋅ 2)
          This `’` (U+2019) only looks like `'`. Text copied from a PDF often has such characters.
          Replace all 3 look-alike characters: f' x = f' (x * 2)
        «𝜆»x. x
          This `𝜆` (U+1D706) only looks like `λ`. Text copied from a PDF often has such characters.
          Replace it with `λ`: λx. x
        fn x «⇒» x
          This `⇒` (U+21D2) only looks like `=>`. Text copied from a PDF often has such characters.
          Replace it with `=>`: fn x => x
        «ﬁ»lter p
          This `ﬁ` (U+FB01) only looks like `fi`. Text copied from a PDF often has such characters.
          Replace it with `fi`: filter p
        f «（»1）
          This `（` (U+FF08) only looks like `(`. Text copied from a PDF often has such characters.
          Replace all 2 look-alike characters: f (1)
        #import «“»a.pfun”
          This `“` (U+201C) only looks like `"`. Text copied from a PDF often has such characters.
          Replace all 2 look-alike characters: #import "a.pfun"
    "#]],
    );
}

#[test]
fn indentation_that_suggests_a_longer_body() {
    let warnings = |text: &str| {
        let item = parse_item(Language::Imp, text);
        assert_eq!(item.error, None);
        let warnings = misleading_indentation(Language::Imp, &item.syntax(), 0);
        warnings
            .iter()
            .map(|warning| show_error(&format!("#lang imp\n{text}"), 10, &warning.clone().shifted(10.into())))
            .collect::<String>()
    };
    let misleading = [
        "while b do\n  l := 1;\n  m := 2;\n  n := 3;\nskip",
        "while b do l := 1;\n           m := 2",
        "if b then skip else\n  l := 1; m := 2",
    ];
    expect![[r#"
        while b do
          l := 1;
          «m := 2;
          n := 3»;
        skip
          This is indented as part of the `while` above, but runs after it: `while` takes one command. Put a longer body in brackets.
          see while b do
          «l := 1»;
          m := 2;
          n := 3;
        skip: Only this belongs to the `while`.
          Put the body in brackets: while b do
          (l := 1;
          m := 2;
          n := 3);
        skip
        while b do l := 1;
                   «m := 2»
          This is indented as part of the `while` above, but runs after it: `while` takes one command. Put a longer body in brackets.
          see while b do «l := 1»;
                   m := 2: Only this belongs to the `while`.
          Put the body in brackets: while b do (l := 1;
                   m := 2)
        if b then skip else
          l := 1; «m := 2»
          This is indented as part of the `else` above, but runs after it: `else` takes one command. Put a longer body in brackets.
          see if b then skip else
          «l := 1»; m := 2: Only this belongs to the `else`.
          Put the body in brackets: if b then skip else
          (l := 1; m := 2)
    "#]].assert_eq(&misleading.map(warnings).concat());
    for honest in [
        "while b do (\n  l := 1;\n  m := 2)",
        "while b do l := 1; m := 2",
        "main =\n  while b do\n    l := 1;\n  m := 2",
        "main = while b do l := 1;\n  m := 2",
        "while a do (while b do l := 1;\n            m := 2)",
    ] {
        assert_eq!(warnings(honest), "", "{honest}");
    }
}
