use expect_test::{Expect, expect};

use crate::ide::fixture::Fixture;

fn check(marked: &str, count: usize, expected: Expect) {
    let fixture = Fixture::new(marked);
    let found = fixture.analysis.completions(fixture.file, fixture.offset()).unwrap();
    let items = found.items.iter().take(count).map(|item| {
        format!("{}{}\n", item.label, item.detail.as_ref().map_or(String::new(), |detail| format!(": {detail}")))
    });
    expected.assert_eq(&format!("[{}]\n{}", &fixture.text()[found.replace], items.collect::<String>()));
}

fn labels(marked: &str) -> Vec<String> {
    let fixture = Fixture::new(marked);
    fixture
        .analysis
        .completions(fixture.file, fixture.offset())
        .unwrap()
        .items
        .into_iter()
        .map(|item| item.label)
        .collect()
}

#[test]
fn names_that_fit_come_first() {
    check(
        "flag = true\nsize = 3\nlen l = 1\nf b n = if b && n > 0 then 1 + $0",
        4,
        expect![[r#"
        []
        n: int
        size: int
        f
        len: ∀X. X → int
    "#]],
    );
    check(
        "size = 3\nflag = true\nif fl$0 then 1 else 2",
        3,
        expect![[r#"
        [fl]
        flag: bool
        true: bool
        false: bool
    "#]],
    );
}

#[test]
fn a_continuation_line_sees_the_parameters_and_a_new_item_does_not() {
    assert!(labels("f count =\n  $0").contains(&"count".to_owned()));
    assert!(!labels("f count = count\n$0").contains(&"count".to_owned()));
    assert!(labels("f count = count\n$0").contains(&"#assert".to_owned()));
}

#[test]
fn only_the_language_s_own_words_are_offered() {
    assert!(labels("#lang stlc\n$0").contains(&"callcc".to_owned()));
    assert!(!labels("$0").contains(&"callcc".to_owned()));
    check(
        "#lang pcf\ntype F = nat → nat\nλx:$0",
        9,
        expect![[r#"
        []
        F
        nat
    "#]],
    );
}

#[test]
fn directives_offer_their_values() {
    check(
        "#la$0",
        1,
        expect![[r#"
        [#la]
        #lang: the language of this file
    "#]],
    );
    check(
        "#lang $0",
        2,
        expect![[r#"
        []
        pfun: a pure functional language with Hindley-Milner types
        fun: monomorphic FUN, where every definition has a signature
    "#]],
    );
    check(
        "#lang stlc\n#strategy n$0",
        9,
        expect![[r#"
        [n]
        eager: call by value
        lazy: call by name
        normal: leftmost outermost redex first, also under λ
    "#]],
    );
}

#[test]
fn comments_numbers_and_new_names_get_nothing() {
    for marked in ["f = 1 -- wh$0", "{- $0 -}", "12$0", "fn ab$0. 1", "#import \"a$0\""] {
        assert_eq!(labels(marked), Vec::<String>::new(), "{marked}");
    }
}

#[test]
fn signature_help_follows_the_argument() {
    let help = |marked: &str| {
        let fixture = Fixture::new(marked);
        let help = fixture.analysis.signature_help(fixture.file, fixture.offset()).unwrap()?;
        Some(format!("{} / {}", help.label, &help.label[help.parameters[help.active].clone()]))
    };
    let map = "map f l = if elist l then nil else f (hd l) : map f (tl l)\n";
    assert_eq!(help(&format!("{map}map $0")).unwrap(), "map :: (X → Y) → [X] → [Y] / (X → Y)");
    assert_eq!(help(&format!("{map}map not [tr$0]")).unwrap(), "map :: (X → Y) → [X] → [Y] / [X]");
    assert_eq!(help("add a b = a + b\nadd 1 2$0").unwrap(), "add :: int → int → int / int");
    assert_eq!(help("#lang lambda\npair = λa b. λs. s a b\npair x $0").unwrap(), "pair a b s / b");
    assert_eq!(help("1 + $0"), None);
}
