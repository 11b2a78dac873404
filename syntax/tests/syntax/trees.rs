use expect_test::{Expect, expect};
use pfun_language::Language;
use pfun_syntax::{SyntaxElement, SyntaxKind, SyntaxNode, parse_item};

/// A node of one token shows as that token.
fn show(node: &SyntaxNode) -> String {
    let children = node.children_with_tokens().filter(|child| !child.kind().is_trivia());
    let parts: Vec<_> = children
        .map(|child| match child {
            SyntaxElement::Node(node) => show(&node),
            SyntaxElement::Token(token) => token.text().to_owned(),
        })
        .collect();
    match &*parts {
        [only] if node.first_child().is_none() && node.kind() != SyntaxKind::Error => only.clone(),
        _ => format!("{:?}{{{}}}", node.kind(), parts.join(" ")),
    }
}

fn check(language: Language, is_valid: bool, items: &[&str], expected: Expect) {
    let tree = |text: &&str| {
        let item = parse_item(language, text);
        assert_eq!(item.error.is_none(), is_valid, "{text}: {:?}", item.error);
        show(&item.syntax()) + "\n"
    };
    expected.assert_eq(&items.iter().map(tree).collect::<String>());
}

#[test]
fn items() {
    let items = ["f _ (x, y) = x", "f x == 1", "1 + 2 = 3", "in F 4", "f :: ∀X. [X] → (X, int)", "type P = a * b"];
    check(
        Language::Pfun,
        true,
        &items,
        expect![[r#"
        Definition{f _ TuplePattern{( x , y )} = x}
        ExprItem{OperatorExpr{ApplyExpr{f x} == 1}}
        ExprItem{OperatorExpr{OperatorExpr{1 + 2} = 3}}
        ExprItem{in ApplyExpr{F 4}}
        Signature{f :: BinderType{∀ X . OperatorType{ListType{[ X ]} → TupleType{( X , int )}}}}
        TypeAlias{type P = OperatorType{a * b}}
    "#]],
    );
}

#[test]
fn precedence() {
    let items = [
        "a; b := c || d && e < f : g + h * i !j",
        "a * b + c - d : e : nil",
        "4 * -7 - f -7",
        "1 + f fn x. x + 2; 3",
        "if a then b; c else if d then e else f",
        "let a = 1 in let b = 2 in a",
        "(fn x => x :: int -> int)",
    ];
    check(
        Language::Ml,
        true,
        &items,
        expect![[r#"
        ExprItem{OperatorExpr{a ; OperatorExpr{b := OperatorExpr{c || OperatorExpr{d && OperatorExpr{e < OperatorExpr{f : OperatorExpr{g + OperatorExpr{h * ApplyExpr{i PrefixExpr{! j}}}}}}}}}}}
        ExprItem{OperatorExpr{OperatorExpr{OperatorExpr{a * b} + c - d} : e : nil}}
        ExprItem{OperatorExpr{OperatorExpr{4 * LiteralExpr{- 7}} - f - 7}}
        ExprItem{OperatorExpr{OperatorExpr{1 + ApplyExpr{f LambdaExpr{fn x . OperatorExpr{x + 2}}}} ; 3}}
        ExprItem{IfExpr{IfBranch{if a then OperatorExpr{b ; c} else} IfBranch{if d then e else} f}}
        ExprItem{LetExpr{LetBinding{let a = 1 in} LetBinding{let b = 2 in} a}}
        ExprItem{ParenExpr{( AscriptionExpr{LambdaExpr{fn x => x} :: OperatorType{int -> int}} )}}
    "#]],
    );
}

#[test]
fn prefix_forms_and_types() {
    let items = [
        "unfold[C] s ()",
        "fold[N] inl[N] ()",
        "!f x",
        "ref λn:int. 0",
        "fst callcc k. throw 1 to k",
        "case a of inl x. case b of inl y. 1 | inr z. 2 | inr w. 3",
        "f :: mu a. a × b + ref c cont → d → μe. e",
    ];
    check(
        Language::Stlc,
        true,
        &items,
        expect![[r#"
        ExprItem{ApplyExpr{PrefixExpr{unfold TypeArgument{[ C ]} s} TupleExpr{( )}}}
        ExprItem{PrefixExpr{fold TypeArgument{[ N ]} PrefixExpr{inl TypeArgument{[ N ]} TupleExpr{( )}}}}
        ExprItem{ApplyExpr{PrefixExpr{! f} x}}
        ExprItem{PrefixExpr{ref LambdaExpr{λ TypedPattern{n : int} . 0}}}
        ExprItem{PrefixExpr{fst BinderExpr{callcc k . ThrowExpr{throw 1 to k}}}}
        ExprItem{CaseExpr{case a of CaseArm{inl x . CaseExpr{case b of CaseArm{inl y . 1} | CaseArm{inr z . 2}}} | CaseArm{inr w . 3}}}
        Signature{f :: BinderType{mu a . OperatorType{OperatorType{OperatorType{a × b} + RefType{ref ContType{c cont}}} → d → BinderType{μ e . e}}}}
    "#]],
    );
    check(
        Language::SystemF,
        true,
        &["Λa. f [a] x ⟦∀b. b⟧"],
        expect![[r#"
        ExprItem{TypeLambdaExpr{Λ a . ApplyExpr{f TypeArgument{[ a ]} x TypeArgument{⟦ BinderType{∀ b . b} ⟧}}}}
    "#]],
    );
    check(
        Language::Pcf,
        true,
        &["ifz x [y] [s̄ pred y]", "t rec t"],
        expect![[r#"
        ExprItem{PrefixExpr{ifz x ParenExpr{[ y ]} ParenExpr{[ PrefixExpr{s̄ PrefixExpr{pred y}} ]}}}
        ExprItem{ApplyExpr{t PrefixExpr{rec t}}}
    "#]],
    );
    check(
        Language::Lambda,
        true,
        &["if true fix \\x y -> fst"],
        expect![[r#"
        ExprItem{ApplyExpr{if true fix LambdaExpr{\ x y -> fst}}}
    "#]],
    );
}

#[test]
fn claims() {
    let items = [
        "#assert not typable fn x => x",
        "#assert normal 1 => 2",
        "#assert not :: bool -> bool",
        "#assert λx:A. x : A → A",
        "#assert nat -> nat <: nat -> int",
        "#steps a ~b> b ⇝* c",
    ];
    check(
        Language::Sub,
        true,
        &items,
        expect![[r#"
        AssertItem{#assert not PropertyClaim{typable LambdaExpr{fn x => x}}}
        AssertItem{#assert EvaluatesClaim{ApplyExpr{normal 1} => 2}}
        AssertItem{#assert TypeClaim{not :: OperatorType{bool -> bool}}}
        AssertItem{#assert TypeClaim{LambdaExpr{λ TypedPattern{x : A} . x} : OperatorType{A → A}}}
        AssertItem{#assert SubtypeClaim{OperatorType{nat -> nat} <: OperatorType{nat -> int}}}
        StepsItem{#steps a Step{~b> b} Step{⇝* c}}
    "#]],
    );
    check(
        Language::Imp,
        true,
        &["#steps (l := 1; skip, <l |-> -1>) ~> (skip, ⟨⟩)"],
        expect![[r#"
        StepsItem{#steps Configuration{( OperatorExpr{OperatorExpr{l := 1} ; skip} , State{< StateEntry{l |-> LiteralExpr{- 1}} >} )} Step{~> Configuration{( skip , State{⟨ ⟩} )}}}
    "#]],
    );
}

#[test]
fn broken_items_still_have_their_parts() {
    let items =
        ["f x = if then x else", "f x = g (x + ) x", "f x = x @@ fn y. y", "let x = in x", "f x = (if x then [x) + 1"];
    check(
        Language::Pfun,
        false,
        &items,
        expect![[r#"
        Definition{f x = IfExpr{IfBranch{if MissingExpr{} then x else} MissingExpr{}}}
        Definition{f x = ApplyExpr{g ParenExpr{( OperatorExpr{x + MissingExpr{}} )} x}}
        Definition{f x = ApplyExpr{x Error{@ @} LambdaExpr{fn y . y}}}
        ExprItem{LetExpr{LetBinding{let x = MissingExpr{} in} x}}
        Definition{f x = OperatorExpr{ParenExpr{( IfExpr{IfBranch{if x then ListExpr{[ x}} MissingExpr{}} )} + 1}}
    "#]],
    );
}
