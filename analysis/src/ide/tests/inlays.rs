use expect_test::{Expect, expect};

use crate::ide::fixture::Fixture;
use crate::{Directive, Effort, Language, Strategy, TextEdit, TextRange, TextSize, apply_edits};

fn check(text: &str, expected: Expect) {
    let Fixture { analysis, file, .. } = Fixture::new(text);
    let mut hints = analysis.type_hints(file, TextRange::up_to(TextSize::of(text))).unwrap();
    for task in analysis.tasks(file).unwrap() {
        let found = analysis.run_task(file, task, Effort::Quick).unwrap();
        hints.extend(found.hints);
    }
    let edits: Vec<_> = hints.iter().map(|hint| TextEdit::insert(hint.offset, format!(" «{}»", hint.label))).collect();
    expected.assert_eq(&(apply_edits(text, &edits) + "\n"));
}

#[test]
fn definitions_show_types_and_expressions_results() {
    check(
        "fac n = -- by recursion\n  if n = 0 then 1 else n * fac (n - 1)\nk :: int\nk = fac 4\nid = fn x. x\nhd nil\nfac 100\nrec x. x",
        expect![[r#"
            fac n = «:: int → int» -- by recursion
              if n = 0 then 1 else n * fac (n - 1)
            k :: int
            k = fac 4 «⇓ 24»
            id = fn x. x «:: ∀X. X → X»
            hd nil «stuck: hd of the empty list»
            fac 100 «⇓ 9332621544394415268169923885626670049071596826438162146859…»
            rec x. x «diverges: it comes back to an earlier state»
        "#]],
    );
}

#[test]
fn an_item_that_needs_a_broken_one_says_which() {
    check(
        "bad = 1 + true\nmiddle = bad + 1\nmiddle * 2\n3",
        expect![[r#"
        bad = 1 + true
        middle = bad + 1 «:: int» «not run: it needs bad, which has an error»
        middle * 2 «not run: it needs bad, which has an error»
        3 «⇓ 3»
    "#]],
    );
}

#[test]
fn the_quick_pass_says_nothing_of_a_run_it_could_not_finish() {
    check(
        "up n = up (n + 1)\nup 0\n1 + 1",
        expect![[r#"
        up n = up (n + 1) «:: ∀X. int → X»
        up 0
        1 + 1 «⇓ 2»
    "#]],
    );
}

#[test]
fn pure_results_read_back_and_commands_show_the_state() {
    check(
        "#lang lambda\ntt = λt. λf. t\nff = λt. λf. f\nff ff tt\ntt ff tt\n100 (λx. x) 3 3",
        expect![[r#"
        #lang lambda
        tt = λt. λf. t
        ff = λt. λf. f
        ff ff tt «⇓ λt. λf. t  = tt»
        tt ff tt «⇓ λt. λf. f  = 0 = ff»
        100 (λx. x) 3 3 «⇓ λx. λx'. x (x (x (x (x (x (x (x (x (x (x (x (x (x (x (x (x…  = 27»
    "#]],
    );
    check(
        "#lang imp\nl = 2\nb :: bool\ntwice = l := l * 2\ntwice; twice\nl + 1",
        expect![[r#"
        #lang imp
        l = 2 «:: int» «⇓ 2»
        b :: bool
        twice = l := l * 2 «:: cmd»
        twice; twice «⇓ ⟨l ↦ 8⟩»
        l + 1 «⇓ 3»
    "#]],
    );
}

#[test]
fn a_blank_answer_has_no_result_but_what_uses_it_is_stuck() {
    check(
        "#lang ue\nanswer = ?\nanswer + 1",
        expect![[r#"
        #lang ue
        answer = ?
        answer + 1 «stuck: evaluation reached a hole»
    "#]],
    );
}

#[test]
fn a_directive_is_changed_where_it_stands_or_added_at_the_top() {
    let set = |marked: &str, directive| {
        let fixture = Fixture::new(marked);
        apply_edits(
            &fixture.text(),
            &fixture.analysis.set_directive(fixture.file, fixture.offset(), directive).unwrap(),
        )
    };
    let lazy = Directive::Strategy(Strategy::Lazy);
    assert_eq!(set("  -- Notes\r\n  1$0", Directive::Lang(Language::Ml)), "  #lang ml\r\n  -- Notes\r\n  1");
    assert_eq!(set("#lang ml\n1$0", Directive::Lang(Language::Stlc)), "#lang stlc\n1");
    assert_eq!(set("#lang fun -- simple\n1$0", lazy), "#lang fun -- simple\n#strategy lazy\n1");
    assert_eq!(set("#strategy eager\n1\n#strategy eager\n2$0", lazy), "#strategy eager\n1\n#strategy lazy\n2");
}
