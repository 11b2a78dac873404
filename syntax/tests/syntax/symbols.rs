use pfun_language::Charset;
use pfun_syntax::convert_symbols;

pub fn convert(text: &str, charset: Charset) -> String {
    crate::apply(text, convert_symbols(text, charset).iter().map(|(range, new)| (*range, new.as_str())))
}

#[test]
fn both_ways() {
    for (unicode, ascii) in [
        ("f :: ∀X Y. X → Y -- λ ->", "f :: forall X Y. X -> Y -- λ ->"),
        ("λx. fn y. x * y ≤ 1 || x ≠ y - 1", "\\x. fn y. x * y <= 1 || x != y - 1"),
        ("#lang stlc\nλmu:μa. ι × a. iota mu", "#lang stlc\n\\mu:mu a. iota * a. iota mu"),
        ("#lang systemf\nΛι. λx:ι. x", "#lang systemf\n/\\ι. \\x:ι. x"),
        ("#lang imp\n#assert l := 1 ⇓ ⟨l ↦ 1⟩", "#lang imp\n#assert l := 1 => <l |-> 1>"),
    ] {
        assert_eq!(convert(unicode, Charset::Ascii), ascii);
        assert_eq!(convert(ascii, Charset::Unicode), unicode);
    }
}

#[test]
fn tokens_never_run_together() {
    assert_eq!(convert("1−−1 + 4/λx. x∗2", Charset::Ascii), "1- -1 + 4/ \\x. x*2");
    assert_eq!(convert("1 −-- unfinished", Charset::Ascii), "1 −-- unfinished");
    assert_eq!(convert("#assert x=a⇓true", Charset::Ascii), "#assert x=a =>true");
    assert_eq!(convert("#lang stlc\nf :: refμa.a", Charset::Ascii), "#lang stlc\nf :: ref mu a.a");
}
