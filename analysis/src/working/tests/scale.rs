//! Endless programs and huge terms.

use super::*;

const FIB: &str = "fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\nfib 12";

#[test]
fn an_endless_trace_says_why_it_stops() {
    let outcome = |source| steps(content(source, View::Trace)).end.map(|end| end.outcome);
    assert_eq!(outcome("#lang lambda\n(λx. x x) (λx. x x)"), Some("diverges"));
    assert_eq!(outcome("up n = up (n + 1)\nup 0"), None);
    let spinning = steps(content("#lang imp\nwhile true do skip", View::Css));
    assert_eq!(spinning.end.map(|end| end.outcome), Some("diverges"));
}

#[test]
fn pages_make_up_the_whole_trace() {
    let whole = steps(content(FIB, View::Trace));
    assert!(whole.rows.len() > 2_000 && whole.end.is_some_and(|end| end.outcome == "value"));
    let page =
        steps(ask(FIB, &Query { from: 1_500, count: Some(3), ..Query::new(View::Trace, Extent::Screen) }).content);
    assert_eq!((&page.rows[..], page.end), (&whole.rows[1_500..1_503], None));
}

#[test]
fn a_cut_premise_opens_by_its_path() {
    let query = Query { count: Some(12), ..Query::new(View::Evaluation, Extent::Screen) };
    let root = tree(ask(FIB, &query).content);
    assert_eq!(root.conclusion, "fib 12 ⇓ᵉ 144");
    let (mut node, mut path) = (&root, Vec::new());
    while let Some(last) = node.premises.last() {
        path.push(node.premises.len() - 1);
        node = last;
    }
    let opened = tree(ask(FIB, &Query { path, ..query }).content);
    assert!(node.is_cut && !opened.premises.is_empty());
    assert_eq!(opened.conclusion, node.conclusion);
}

#[test]
fn an_endless_derivation_has_a_beginning() {
    let root = tree(content("large x = 1 + large x\nfst((3, large 0))", View::Evaluation));
    assert_eq!(root.conclusion, "fst (3, large 0) ⇓ᵉ ?");
    assert!(root.nodes().any(|node| node.is_cut));
}

#[test]
fn a_huge_term_is_shown_around_its_redex() {
    let source = vec!["1"; 20_000].join(" + ");
    let screen = |view| ask(&source, &Query { count: Some(5), ..Query::new(view, Extent::Screen) }).content;
    let term = steps(screen(View::Trace)).rows.swap_remove(1).term;
    assert_eq!(&term.text[term.redex().unwrap()], "2 + 1");
    assert!(term.text.len() < 200 && term.text.ends_with('…'));
    assert!(tree(screen(View::Typing)).conclusion.ends_with("+ 1 :: int"));
}

#[test]
fn lets_that_each_rebuild_the_whole_term_are_not_substituted() {
    let lets: String = (0..1_000).map(|n| format!("let x{n} = {n} in ")).collect();
    let source = format!("{lets}0{}", (0..1_000).map(|n| format!(" + x{n}")).collect::<String>());
    let typing = ask(&source, &Query { count: Some(3), ..Query::new(View::Typing, Extent::Screen) });
    assert!(typing.notes[0].contains("its variable joins the context"));
    assert!(matches!(content(&source, View::Phi), Content::Message(why) if why.contains("too many calls")));
}
