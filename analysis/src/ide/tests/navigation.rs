use expect_test::{Expect, expect};

use crate::ide::fixture::Fixture;

fn check(marked: &str, expected: Expect) {
    let fixture = Fixture::new(marked);
    let (analysis, mut shown) = (&fixture.analysis, String::new());
    for place in analysis.definition(fixture.file, fixture.offset()).unwrap() {
        shown += &format!("defined at {}\n", fixture.show(place.file, place.range));
    }
    for found in analysis.references(fixture.file, fixture.offset()).unwrap() {
        shown += &format!(
            "{}{}\n",
            fixture.show(found.file, found.range),
            if found.is_declaration { " (declares)" } else { "" }
        );
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_local_is_not_its_namesakes() {
    check(
        "x = 1\nf x = (fn x. x) $0x + x",
        expect![[r#"
        defined at main:2:3 x
        main:2:3 x (declares)
        main:2:17 x
        main:2:21 x
    "#]],
    );
}

#[test]
fn a_definition_is_found_across_files() {
    check(
        "#import \"lib/a.pfun\"\n$0one + 1\n--- lib/a.pfun\n#import \"../b.pfun\"\ntwo = one + one\n--- b.pfun\none :: int\none = 1\n--- unrelated.pfun\none = 2",
        expect![[r#"
            defined at b:2:1 one
            b:1:1 one (declares)
            b:2:1 one (declares)
            a:2:7 one
            a:2:13 one
            main:2:1 one
        "#]],
    );
    check(
        "#import \"$0b.pfun\"\n--- b.pfun\none = 1",
        expect![[r#"
        defined at b:1:1 
    "#]],
    );
}

#[test]
fn a_signature_shares_its_type_variables_with_its_definition_alone() {
    check(
        "f :: X -> X\nf x = (x :: $0X)\ng :: X",
        expect![[r#"
        defined at main:1:6 X
        main:1:6 X
        main:1:11 X
        main:2:13 X
    "#]],
    );
}

#[test]
fn symbols_folds_and_selections() {
    let fixture = Fixture::new(
        "-- One\n-- two\ntype P = (int, int)\na :: int\nf :: int -> P\nf x =\n  (x, (a + $0x) * 2)\nk = 1",
    );
    let (analysis, file, text) = (&fixture.analysis, fixture.file, fixture.text());
    let symbols = analysis
        .document_symbols(file)
        .unwrap()
        .into_iter()
        .map(|symbol| format!("{} {:?} {:?}\n", symbol.name, symbol.kind, symbol.detail));
    expect![[r#"
        P Type None
        a Assumption Some("int")
        f Function Some("int → P")
        k Constant Some("int")
    "#]]
    .assert_eq(&symbols.collect::<String>());
    let folds: Vec<_> =
        analysis.folding_ranges(file).unwrap().iter().map(|fold| (&text[fold.range], fold.is_comment)).collect();
    assert_eq!(folds, [("-- One\n-- two", true), ("f x =\n  (x, (a + x) * 2)", false)]);
    let selections: Vec<_> =
        analysis.selection_ranges(file, fixture.offset()).unwrap().iter().map(|range| &text[*range]).collect();
    assert_eq!(selections[..5], ["x", "a + x", "(a + x)", "(a + x) * 2", "(x, (a + x) * 2)"]);
    let found: Vec<_> = analysis.workspace_symbols("p").unwrap().into_iter().map(|(_, symbol)| symbol.name).collect();
    assert_eq!(found, ["P"]);
}

#[test]
fn highlighting_tells_the_kinds_of_name_apart() {
    let fixture = Fixture::new("#lang lambda\nid = λx. x\nid y 2 -- done");
    let shown = fixture.analysis.highlights(fixture.file).unwrap().into_iter().map(|found| {
        let modifiers = [(found.is_declaration, " declaration"), (found.is_free, " free")]
            .map(|(holds, word)| if holds { word } else { "" });
        format!("{} {:?}{}\n", &fixture.text()[found.range], found.kind, modifiers.concat())
    });
    expect![[r#"
        #lang Directive
        id Function declaration
        = Operator
        λ Keyword
        x Parameter declaration
        x Parameter
        id Function
        y Variable free
        2 Number
        -- done Comment
    "#]]
    .assert_eq(&shown.collect::<String>());
}
