use expect_test::{Expect, expect};
use pfun_language::{Charset, Language};
use pfun_semantics::print::Style;
use pfun_semantics::{Kind, Term};
use pfun_syntax::parse_item;

use super::lower;
use crate::body::{Body, Claim, Stage};

fn term_of(language: Language, text: &str) -> Term {
    match lower(&parse_item(language, text)).0 {
        Body::Expression(term) | Body::Definition { term, .. } => term,
        other => panic!("{other:?}"),
    }
}

fn check(language: Language, items: &[&str], expected: Expect) {
    let style = Style::new(language, Charset::Unicode);
    let stage = |stage: &Stage| format!("{} {:?}", style.term(&stage.term), stage.state);
    let show = |text: &&str| match lower(&parse_item(language, text)).0 {
        Body::Expression(term) => style.term(&term),
        Body::Definition { name, parameters, term } => format!("{}/{parameters} = {}", name.name, style.term(&term)),
        Body::Signature { name, ty } | Body::TypeAbbreviation { name, ty } => {
            format!("{}: {}", name.name, style.ty(&ty))
        }
        Body::Assert { negated, claim: Claim::Evaluates(from, to) } => {
            format!("{negated}: {} ⇓ {}", stage(&from), stage(&to))
        }
        Body::Steps { start, steps } => {
            steps.iter().fold(stage(&start), |text, (arrow, to)| format!("{text}, {arrow:?} {}", stage(to)))
        }
        other => format!("{other:?}"),
    };
    expected.assert_eq(&items.iter().map(|text| show(text) + "\n").collect::<String>());
}

fn check_sources(language: Language, text: &str, expected: Expect) {
    let mut lines = String::new();
    for source in lower(&parse_item(language, text)).1.nodes {
        lines += &format!("{:?} `{}`", source.role, &text[source.range]);
        for (label, range) in [("in", source.bracketed), ("at", source.focus)] {
            if range != source.range {
                lines += &format!(" {label} `{}`", &text[range]);
            }
        }
        lines.push('\n');
    }
    expected.assert_eq(&lines);
}

#[test]
fn sugar_goes() {
    let items = [
        "f (x, _) y = [x, y, -7]",
        "a && b || c && d",
        "let g x y :: int = x in let (p, q) = z in g p q",
        "10 - 3 - 2 : 1 * 2 % 3 : []",
        "if a then 1 else if b then 2 else ?rest",
        "\\x y -> (x :: [a] -> (a, b))",
        "id :: forall X Y. X -> Y -> X",
    ];
    check(
        Language::Pfun,
        &items,
        expect![[r#"
        f/2 = fn (x, _). fn y. x : y : -7 : nil
        if if a then b else false then true else if c then d else false
        let g = fn x. fn y. (x :: int) in let (p, q) = z in g p q
        10 - 3 - 2 : 1 * 2 % 3 : nil
        if a then 1 else if b then 2 else ?rest
        fn x. fn y. (x :: [a] → (a, b))
        id: ∀X Y. X → Y → X
    "#]],
    );
}

#[test]
fn typed_calculi() {
    let items = [
        "case s of inr y. y | inl x. fst x",
        "unfold[C] s ()",
        "fold[N] inl[N] ()",
        "fun f x:A y:B. f x y",
        "r := !r + 1; try throw 1 to k with exn",
        "twice (f : A -> A) (x:A) = f (f x)",
        "type T = mu a. ref a + a cont cont + a * a * a",
    ];
    check(
        Language::Stlc,
        &items,
        expect![[r#"
        case s of inl x. fst x | inr y. y
        unfold[C] s ()
        fold[N] inl[N] ()
        fun f x:A. λy:B. f x y
        r := !r + 1; try throw 1 to k with exn
        twice/2 = λf:A → A. λx:A. f (f x)
        T: μa. ref a + a cont cont + a × a × a
    "#]],
    );
    check(
        Language::SystemF,
        &["let f : ∀a. a = /\\a b. g [a] ⟦b⟧ in f"],
        expect![[r#"
        let f : ∀a. a = Λa. Λb. g [a] [b] in f
    "#]],
    );
    check(
        Language::Pcf,
        &["ifz x [succ 1] (rec f y)"],
        expect![[r#"
        ifz x 2 (rec f y)
    "#]],
    );
    check(
        Language::Ml,
        &["(inl [x], inl[X] [x], inr[int] -1)"],
        expect![[r#"
        (inl (x : nil), inl[X] (x : nil), inr[int] (-1))
    "#]],
    );
}

#[test]
fn directives() {
    let items = [
        "#assert not not l := 1 => <l |-> 1, b |-> T>",
        "#assert not (skip, ⟨⟩) ⇓ ⟨⟩",
        "#steps l := -1 ⇝ (skip, ⟨l ↦ -1⟩) ~>* skip",
        "#import \"a b.pfun\"",
        "#what",
    ];
    check(
        Language::Imp,
        &items,
        expect![[r#"
        false: l := 1 None ⇓ skip Some([(l, 1), (b, T)])
        true: skip Some([]) ⇓ skip Some([])
        l := -1 None, Strategy skip Some([(l, -1)]), Many skip None
        Import(Binder { name: "a b.pfun", id: NodeId(0) })
        Unreadable
    "#]],
    );
    let items = ["#assert normal λx. x", "#assert closed =be= fn x => x", "#steps a ~b> b ~e> c ~a> d ~d> e"];
    check(
        Language::Lambda,
        &items,
        expect![[r#"
        Assert { negated: false, claim: Normal(λx. x) }
        Assert { negated: false, claim: Equivalent(BetaEta, closed, λx. x) }
        a None, Beta b None, Eta c None, Alpha d None, Definition e None
    "#]],
    );
}

#[test]
fn broken_items_keep_their_pieces() {
    let items =
        ["f x = if x then", "f x = (x + ", "f x = g x @ h x", "let y = 1 in fn . y", "let f x = x", "f :: int ->"];
    check(
        Language::Pfun,
        &items,
        expect![[r#"
        f/1 = fn x. if x then ? else ?
        f/1 = fn x. x + ?
        f/1 = fn x. ((g x) ? (h x))
        let y = 1 in fn _. y
        f/1 = fn x. x
        f: int → ?
    "#]],
    );
}

#[test]
fn sources() {
    check_sources(
        Language::Pfun,
        "f x = ((g x) 1 + 2) : [(x :: int)]",
        expect![[r#"
        Binder `f`
        Binder `x`
        Term `g`
        Term `x`
        Term `g x` in `(g x)`
        Term `1`
        Term `(g x) 1`
        Term `2`
        Term `(g x) 1 + 2` in `((g x) 1 + 2)` at `+`
        Term `x`
        Type `int`
        Term `(x :: int)`
        Term `[(x :: int)]`
        Term `((g x) 1 + 2) : [(x :: int)]` at `:`
        Fragment `x = ((g x) 1 + 2) : [(x :: int)]`
    "#]],
    );
    check_sources(
        Language::SystemF,
        "Λa b. λx:(a → b) y. fst y",
        expect![[r#"
        TypeBinder `a`
        TypeBinder `b`
        Binder `x`
        Type `a`
        Type `b`
        Type `a → b` in `(a → b)`
        Binder `y`
        Term `y`
        Fragment `fst`
        Term `fst y`
        Fragment `y. fst y`
        Term `λx:(a → b) y. fst y`
        Fragment `b. λx:(a → b) y. fst y`
        Term `Λa b. λx:(a → b) y. fst y`
    "#]],
    );
}

#[test]
fn a_name_is_bound_only_inside_its_scope() {
    fn names(term: &Term, found: &mut String) {
        match term.kind() {
            Kind::Var(name) => *found += &format!("{name} "),
            Kind::Global(name) => *found += &format!("@{name} "),
            kind => kind.visit_parts(|part| part.term().into_iter().for_each(|term| names(term, found))),
        }
    }
    let mut found = String::new();
    names(&term_of(Language::Pfun, "(let x = x in let f y = f x y in f y) x (fn e\u{301}. é)"), &mut found);
    assert_eq!(found, "@x @f x y f @y @x é ");
}

#[test]
fn layout_does_not_change_a_body() {
    let body = |text| lower(&parse_item(Language::Pfun, text)).0;
    assert_eq!(body("f x = (x+1)*2"), body("f  x =\n  ( (x + 1) ) {- twice -} * 2"));
}

#[test]
fn long_chains_need_no_stack() {
    for (link, end, nodes_per_link) in
        [("1 + ", "1", 2), ("1 : ", "nil", 2), ("let x = 1 in ", "x", 2), ("f ", "x", 2), ("if a then 1 else ", "2", 3)]
    {
        assert_eq!(term_of(Language::Pfun, &(link.repeat(20_000) + end)).nodes(), 20_000 * nodes_per_link + 1);
    }
}
