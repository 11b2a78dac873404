use pfun_language::Language;
use pfun_syntax::{is_valid_name, parse_file, split};

/// `marked` has `«` and `»` around each item.
#[track_caller]
fn check(marked: &str) {
    for line_end in ["\n", "\r\n", "\r"] {
        let marked = marked.replace('\n', line_end);
        let text = marked.replace(['«', '»'], "");
        let items: Vec<_> =
            split(&text).items.iter().map(|item| (item.range, format!("«{}»", &text[item.range]))).collect();
        assert_eq!(crate::apply(&text, items.iter().map(|(range, item)| (*range, item.as_str()))), marked);
    }
}

#[test]
fn a_line_at_the_margin_starts_an_item() {
    check("«a»\n«b\n  c» -- note\n\n{- note -} «d»");
    check("\u{FEFF}  «a»\n  «b\n\tc»\n\u{A0}\u{2003}«d»\n«e»");
    check("«#lang ml»\n«#strategy eager»\n    «a»\n    «b»\n      «#assert b => 1»");
    check("«1»\n«-7\n- 7»\n«?»\n«(1)»");
}

#[test]
fn some_tokens_cannot_start_or_end_an_item() {
    check("«if a\nthen b\nelse (c\n)\n+ 1»");
    check("«f x =\nlet y = 1 in\nfn z.\ny +\nz == 1»");
    check("«#steps a\n~> b»\n«c ;;»\n«d»");
    check("«#lang imp»\n«#assert a => <l |-> 1>»\n«#assert a => <>»\n«l >\n1»");
}

#[test]
fn an_unfinished_item_spares_the_next_head() {
    for head in ["g = 1", "g _ (a, (b, c)) = 1", "g :: int", "type T = int", "#assert 1 => 1"] {
        check(&format!("«f x = (1 +»\n«{head}»"));
    }
    for comparison in ["g x == 1", "g (h x) = 1", "g 1 = 1"] {
        check(&format!("«f x =\n{comparison}»"));
    }
}

#[test]
fn an_in_without_a_let_starts_an_item() {
    check("«F x = let y = x in y» «in F 4»");
    check("«K = 3» «in\nK»\n«f = g in»\n«f :: in»\n«f = g in»");
    check("«K = 3»\n«in K»\n«let x = 1\nin x»");
}

#[test]
fn only_a_leading_directive_picks_the_language() {
    assert_eq!(split("\u{FEFF}-- note\n#lang {- -} fun").language, Language::Fun);
    assert_eq!(split("1\n#lang ml").language, Language::Pfun);
    assert_eq!(split("#lang\nml").language, Language::Pfun);
}

#[test]
fn a_bad_comment_is_reported_once_wherever_it_stands() {
    assert_eq!(parse_file("(* a *)\nf = (* b *) 1 // c\n(* d *)\ng = 2").errors.len(), 4);
}

#[test]
fn names() {
    for name in ["x", "x₁′", "f'", "_x", "e\u{301}", "𝔹", "α", "while"] {
        assert!(is_valid_name(Language::Pfun, name), "{name}");
    }
    for name in ["", "_", "1x", "x y", " x", "λ", "xμ", "if", "f’", "x.", "?x"] {
        assert!(!is_valid_name(Language::Pfun, name), "{name}");
    }
}

#[test]
fn the_lexer_reserves_what_the_table_does() {
    for language in Language::ALL {
        for word in pfun_language::KEYWORDS.iter().map(|(word, _)| *word).chain(["proj2", "proj"]) {
            assert_eq!(is_valid_name(language, word), !language.is_keyword(word), "{word} in {language}");
        }
    }
}
