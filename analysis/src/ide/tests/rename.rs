use expect_test::{Expect, expect};

use crate::apply_edits;
use crate::ide::fixture::Fixture;

fn check(marked: &str, new_name: &str, expected: Expect) {
    let Fixture { analysis, file, range } = Fixture::new(marked);
    let shown = match analysis.rename(file, range.start(), new_name).unwrap() {
        Ok(files) => files
            .iter()
            .map(|edit| apply_edits(&analysis.text(edit.file), &edit.edits))
            .collect::<Vec<_>>()
            .join("\n---\n"),
        Err(refusal) => refusal,
    };
    expected.assert_eq(&shown);
}

#[test]
fn a_binder_takes_its_own_uses_with_it() {
    check("fn $0x. (x, fn x. x)", "y", expect!["fn y. (y, fn x. x)"]);
    check("fn x. (x, fn $0y. y)", "x", expect!["fn x. (x, fn x. x)"]);
    check(
        "#lang systemf\nΛ$0α. λx:α. Λα. λy:α. x",
        "β",
        expect![[r#"
        #lang systemf
        Λβ. λx:β. Λα. λy:α. x"#]],
    );
    check(
        "f :: $0X -> X\nf x = (x :: X)",
        "A",
        expect![[r#"
        f :: A -> A
        f x = (x :: A)"#]],
    );
}

#[test]
fn a_definition_is_renamed_in_every_file_that_sees_it() {
    check(
        "#import \"b.pfun\"\n$0one + (fn one. one) 1\n--- b.pfun\none :: int\none = 1",
        "unit",
        expect![[r#"
        unit :: int
        unit = 1
        ---
        #import "b.pfun"
        unit + (fn one. one) 1"#]],
    );
}

#[test]
fn capture_is_refused_either_way() {
    check(
        "fn $0x. fn y. x + y",
        "y",
        expect!["`x` cannot be renamed to `y`: the binder `y` on line 1, column 10 would capture it."],
    );
    check(
        "fn x. fn $0y. x + y",
        "x",
        expect!["`y` cannot be renamed to `x`: it would capture the `x` that is bound on line 1, column 4."],
    );
    check(
        "k = 1\nfn $0x. x + k",
        "k",
        expect![
            "`x` cannot be renamed to `k`: it would capture the `k` on line 2, column 11, which now means something else."
        ],
    );
    check(
        "$0k = 1\nfn x. x + k",
        "x",
        expect!["`k` cannot be renamed to `x`: the binder `x` on line 2, column 4 would capture it."],
    );
    check(
        "fn $0x. hd x",
        "hd",
        expect![
            "`x` cannot be renamed to `hd`: it would capture the `hd` on line 1, column 7, which now means something else."
        ],
    );
    check(
        "$0f x = x\nif T then 1 else 2",
        "T",
        expect![
            "`f` cannot be renamed to `T`: it would capture the `T` on line 2, column 4, which now means something else."
        ],
    );
    check(
        "#lang lambda\nλ$0x. x y",
        "y",
        expect![
            "`x` cannot be renamed to `y`: it would capture the `y` on line 2, column 7, which now means something else."
        ],
    );
    check(
        "#lang systemf\nΛ$0α. Λβ. λx:α. x",
        "β",
        expect!["`α` cannot be renamed to `β`: the binder `β` on line 2, column 6 would capture it."],
    );
    check(
        "#lang stlc\nλx:μ$0α. α → A. x",
        "A",
        expect![
            "`α` cannot be renamed to `A`: it would capture the `A` on line 2, column 12, which now means something else."
        ],
    );
    check(
        "f :: $0X -> Y -> X",
        "Y",
        expect![
            "`X` cannot be renamed to `Y`: it would capture the `Y` on line 1, column 11, which now means something else."
        ],
    );
}

#[test]
fn a_name_that_is_taken_is_refused() {
    check(
        "f $0x y = 1",
        "y",
        expect!["`x` cannot be renamed to `y`: the binder `y` on line 1, column 5 stands beside it."],
    );
    check(
        "#import \"b.pfun\"\ntwo = 2\n--- b.pfun\n$0one = 1",
        "two",
        expect!["`one` cannot be renamed to `two`: `two` is already declared on line 2, column 1 of `main.pfun`."],
    );
    check("type $0P = (bool, bool)", "int", expect!["`P` cannot be renamed to `int`: `int` is a base type."]);
}

#[test]
fn only_names_will_do() {
    check("fn $0x. x", "then", expect!["`x` cannot be renamed to `then`, which is a keyword in `pfun`."]);
    check(
        "#lang lambda\nλ$0x. x",
        "then",
        expect![[r#"
        #lang lambda
        λthen. then"#]],
    );
    check(
        "fn $0x. x",
        "1x",
        expect!["`x` cannot be renamed to `1x`. A name is a letter, then any letters, digits, `_` and primes."],
    );
    check(
        "fn $0x. x",
        "a b",
        expect!["`x` cannot be renamed to `a b`. A name is a letter, then any letters, digits, `_` and primes."],
    );
    check(
        "$0p x = true\n#assert p true => true",
        "not",
        expect!["`p` cannot be renamed to `not`: `not` has a meaning of its own on line 2, column 1."],
    );
}

#[test]
fn only_what_the_file_binds_can_be_renamed() {
    check("$0hd nil", "first", expect!["`hd` is predefined, so it cannot be renamed."]);
    check(
        "#lang lambda\n$0y",
        "z",
        expect!["Nothing binds or defines `y`, so another name would mean something else."],
    );
    check("1 $0+ 2", "z", expect!["There is no name here to rename."]);
}
