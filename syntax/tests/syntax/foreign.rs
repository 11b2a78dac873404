use expect_test::expect;

use crate::check_errors;

#[test]
fn constructs_of_other_languages() {
    let cases = [
        "case s of inl x. hd(x) | inr y. nil",
        "fix f:int -> int. f",
        "fun f x. f x",
        "callcc k. 1",
        "r := 1",
        "!r",
        "a; b",
        "while l > 0 do l := l - 1",
        "()",
        "(1, 2, 3)",
        "Λa. 1",
        "id ⟦int⟧",
        "f :: ref int",
        "f :: int + int",
        "f :: int cont",
        "f :: mu a. a",
        "f :: (forall a. a) -> int",
        "rec (fn x. x)",
        "inl[int -> int] 1",
    ];
    check_errors(
        "pfun",
        &cases,
        expect![[r#"
            «case» s of inl x. hd(x) | inr y. nil
              NotInLanguage(Sums): The language `pfun` has no sums. This needs `ml`, `stlc`, `bidirectional` or `sub`.
            «fix» f:int -> int. f
              NotInLanguage(Fix): The language `pfun` has no `fix` or `fun`. This needs `stlc`, `bidirectional` or `sub`.
            «fun» f x. f x
              NotInLanguage(Fix): The language `pfun` has no `fix` or `fun`. This needs `stlc`, `bidirectional` or `sub`.
            «callcc» k. 1
              NotInLanguage(Continuations): The language `pfun` has no continuations. This needs `ml`, `stlc`, `bidirectional` or `sub`.
            r «:=» 1
              NotInLanguage(Sequencing): The language `pfun` has no assignment or sequencing. This needs `ml`, `stlc`, `bidirectional`, `sub` or `imp`.
            «!»r
              NotInLanguage(References): The language `pfun` has no references. This needs `ml`, `stlc`, `bidirectional` or `sub`. To negate a Boolean, write `not`.
            a«;» b
              NotInLanguage(Sequencing): The language `pfun` has no assignment or sequencing. This needs `ml`, `stlc`, `bidirectional`, `sub` or `imp`.
            «while» l > 0 do l := l - 1
              NotInLanguage(Commands): The language `pfun` has no commands. This needs `imp`.
            «()»
              NotInLanguage(Unit): The language `pfun` has no unit. This needs `ml`, `stlc`, `bidirectional` or `sub`.
            «(1, 2, 3)»
              NotInLanguage(Tuples): The language `pfun` has no tuples longer than a pair. This needs `stlc`, `bidirectional` or `sub`.
            «Λ»a. 1
              NotInLanguage(TypeAbstraction): The language `pfun` has no explicit polymorphism. This needs `systemf` or `predicative`.
            id «⟦int⟧»
              NotInLanguage(TypeAbstraction): The language `pfun` has no explicit polymorphism. This needs `systemf` or `predicative`.
            f :: «ref» int
              NotInLanguage(References): The language `pfun` has no references. This needs `ml`, `stlc`, `bidirectional` or `sub`.
            f :: int «+» int
              NotInLanguage(Sums): The language `pfun` has no sums. This needs `ml`, `stlc`, `bidirectional` or `sub`.
            f :: int «cont»
              NotInLanguage(Continuations): The language `pfun` has no continuations. This needs `ml`, `stlc`, `bidirectional` or `sub`.
            f :: «mu» a. a
              NotInLanguage(RecursiveTypes): The language `pfun` has no recursive types. This needs `stlc`, `bidirectional` or `sub`.
            f :: («forall» a. a) -> int
              NotInLanguage(TypeAbstraction): The language `pfun` has no explicit polymorphism. This needs `systemf` or `predicative`.
            «rec» (fn x. x)
              NotInLanguage(Pcf): The language `pfun` has no `succ`, `pred`, `ifz` or `rec t`. This needs `pcf`.
            «inl»[int -> int] 1
              NotInLanguage(Sums): The language `pfun` has no sums. This needs `ml`, `stlc`, `bidirectional` or `sub`.
        "#]],
    );
    check_errors(
        "fun",
        &["f :: ∀X. X"],
        expect![[r#"
        f :: «∀»X. X
          NotInLanguage(TypeVariables): The language `fun` has no type variables. This needs `pfun` or `ml`.
    "#]],
    );
    check_errors(
        "ul",
        &["f :: int", "type T = a -> a"],
        expect![[r#"
        f «::» int
          NotInLanguage(Types): The language `ul` has no types. This needs `pfun`, `fun`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative`, `pcf` or `imp`.
        «type» T = a -> a
          NotInLanguage(Types): The language `ul` has no types. This needs `pfun`, `fun`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative`, `pcf` or `imp`.
    "#]],
    );
    check_errors(
        "lambda",
        &["λx:A. x", "(x : A)", "1 + 2", "-1", "(a, b)", "pred n + 1", "if x = 0 then a else b"],
        expect![[r#"
            λx«:»A. x
              NotInLanguage(Types): The language `lambda` has no types. This needs `pfun`, `fun`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative`, `pcf` or `imp`.
            (x «:» A)
              NotInLanguage(Types): The language `lambda` has no types. This needs `pfun`, `fun`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative`, `pcf` or `imp`.
            1 «+» 2
              NotInLanguage(Integers): The language `lambda` has no integer arithmetic. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `imp`.
            «-1»
              NotInLanguage(Integers): The language `lambda` has no integer arithmetic. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `imp`.
            «(a, b)»
              NotInLanguage(Pairs): The language `lambda` has no pairs. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf` or `predicative`.
            pred n «+» 1
              NotInLanguage(Integers): The language `lambda` has no integer arithmetic. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `imp`.
            «if» x = 0 then a else b
              NotInLanguage(Booleans): The language `lambda` has no Booleans or `if`. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `imp`.
        "#]],
    );
    check_errors(
        "stlc",
        &["1 : 2 : nil", "(1 : nil)", "[1, 2]", "rec f. f", "id [int] 1", "f :: [int]", "f :: ∀a. a"],
        expect![[r#"
            1 «:» 2 : nil
              NotInLanguage(Lists): The language `stlc` has no lists. This needs `pfun`, `fun`, `ul`, `ue` or `ml`.
            (1 «:» nil)
              NotInLanguage(Lists): The language `stlc` has no lists. This needs `pfun`, `fun`, `ul`, `ue` or `ml`.
            «[1, 2]»
              NotInLanguage(Lists): The language `stlc` has no lists. This needs `pfun`, `fun`, `ul`, `ue` or `ml`.
            «rec» f. f
              NotInLanguage(Rec): The language `stlc` has no `rec x. e`. This needs `pfun`, `fun`, `ul`, `ue` or `ml`.
            id «[int]» 1
              NotInLanguage(TypeAbstraction): The language `stlc` has no explicit polymorphism. This needs `systemf` or `predicative`.
            f :: «[int]»
              NotInLanguage(Lists): The language `stlc` has no lists. This needs `pfun`, `fun`, `ul`, `ue` or `ml`.
            f :: «∀»a. a
              NotInLanguage(TypeAbstraction): The language `stlc` has no explicit polymorphism. This needs `systemf` or `predicative`.
        "#]],
    );
    check_errors(
        "pcf",
        &["let x = 1 in x", "λx:nat. if x = 0 then 1 else 2", "rec x. x"],
        expect![[r#"
        «let» x = 1 in x
          NotInLanguage(Let): The language `pcf` has no `let`. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf` or `predicative`.
        λx:nat. «if» x = 0 then 1 else 2
          NotInLanguage(Booleans): The language `pcf` has no Booleans or `if`. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `imp`.
        «rec» x. x
          NotInLanguage(Rec): The language `pcf` has no `rec x. e`. This needs `pfun`, `fun`, `ul`, `ue` or `ml`.
    "#]],
    );
    check_errors(
        "imp",
        &["f x = 1", "f x", "λx. x", "fn x. x", "a && b"],
        expect![[r#"
        f «x» = 1
          NotInLanguage(Functions): The language `imp` has no functions. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `pcf`.
        «f x»
          NotInLanguage(Functions): The language `imp` has no functions. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `pcf`.
        «λ»x. x
          NotInLanguage(Functions): The language `imp` has no functions. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `pcf`.
        «fn» x. x
          NotInLanguage(Functions): The language `imp` has no functions. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative` or `pcf`.
        a «&&» b
          NotInLanguage(Logic): The language `imp` has no logical operators. This needs `pfun`, `fun`, `ul`, `ue`, `ml`, `stlc`, `bidirectional`, `sub`, `systemf` or `predicative`.
    "#]],
    );
}
