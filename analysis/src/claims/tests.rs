use std::path::Path;
use std::sync::{Arc, Mutex};

use expect_test::{Expect, expect};
use pfun_language::{Charset, Construct};
use pfun_semantics::generate::{Sample, sample, settings};
use pfun_semantics::print::Style;
use pfun_semantics::program::Fuel;
use pfun_semantics::step::{Configuration, Progress, Rule, step};
use pfun_syntax::{TextRange, TextSize};

use super::Verdict::{self, *};
use super::wording;
use crate::queries::db::Database;
use crate::{Contents, Effort, Evaluate, FileId, Host, Report, Settings, apply_edits};

fn open(host: &mut Host, text: &str) -> FileId {
    host.set_file(Path::new("/sheet.pfun"), Contents::Text(text.into()))
}

fn report(text: &str) -> Report {
    let mut host = Host::new();
    host.set_settings(Settings { budget: 400_000, ..Settings::default() });
    let file = open(&mut host, text);
    host.snapshot().report(file, Evaluate::ClaimsAlone).unwrap()
}

fn verdicts(text: &str) -> Vec<Verdict> {
    report(text).claims.iter().map(|claim| claim.verdict).collect()
}

fn messages(text: &str, expected: Expect) {
    let show =
        |found: &crate::Diagnostic| format!("{}\n  {}\n", &text[found.range], found.message.replace('\n', "\n  "));
    expected.assert_eq(&report(text).diagnostics.iter().map(show).collect::<String>());
}

#[test]
fn each_wrong_step_is_explained_once() {
    let text = "#lang lambda\n#steps (λa. λb. a) b c ~> (λb. b) c ~> c\n#steps (λx. x) ((λy. y) z) ~> z ~> z\n\
                #steps (λx. x x) ((λy. y) z) ~> (λx. x x) z";
    messages(
        text,
        expect![[r#"
        (λb. b) c
          This captures `b`.
          Rename the bound `b` before you substitute a term with a free `b`.
          The next step gives `(λb'. b) c`.
        z
          This is two steps, not one.
          Write each of them, or use `~>*`.
          The next step gives `(λy. y) z`.
        z
          This is the same term as before, up to the names of bound variables.
          A renaming is written `~a>`.
        (λx. x x) z
          This is a valid β step, but not the one that the `normal` strategy takes.
          `normal` means leftmost outermost redex first, also under λ. `~b>` allows any redex.
          The next step gives `(λy. y) z ((λy. y) z)`.
    "#]],
    );
}

#[test]
fn simply_typed_terms_differ_on_arguments() {
    messages(
        "#lang stlc\n#assert λf:ι → ι. f =be= λf:ι → ι. λx:ι. f (f x)",
        expect![[r#"
        #assert λf:ι → ι. f =be= λf:ι → ι. λx:ι. f (f x)
          `λf:ι → ι. f` and `λf:ι → ι. λx:ι. f (f x)` are not αβη-equivalent.
          The left has the normal form `λf:ι → ι. f`.
          The right has the normal form `λf:ι → ι. λx:ι. f (f x)`.
          Over the base set {0, 1}, with `f = {0 ↦ 1, 1 ↦ 0}`, `x = 0`, the left gives `1` and the right `0`.
    "#]],
    );
}

#[test]
fn the_budget_settles_nothing_with_or_without_not() {
    let text = "up n = up (n + 1)\n#assert up 0 => 1\n#assert not up 0 => 1\n#steps up 0 ~>* 1";
    assert_eq!(verdicts(text), [Undecided; 3]);
    let text = "#lang lambda\ng = (λx. x x x) (λx. x x x)\n#assert g =b= y\n#assert not g =be= y\n#assert not g => y";
    assert_eq!(verdicts(text), [Undecided; 3]);
}

#[test]
fn a_long_reduction_to_a_value_uses_the_fast_evaluator() {
    let text = "fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\n#steps fib 17 ~>* 1597\n#steps fib 17 ~>* 1598";
    assert_eq!(verdicts(text), [Held, Failed]);
}

#[test]
fn a_loop_repeats_only_when_every_location_does() {
    let locations: String = (0..50).map(|n| format!("l{n} = 0\nunset{n} :: int\n")).collect();
    let claims = "#steps while true do l49 := 1 - l49 ~>* skip\n#steps while true do l49 := 1 + l49 ~>* skip";
    assert_eq!(verdicts(&format!("#lang imp\n{locations}{claims}")), [Failed, Undecided]);
}

#[test]
fn a_tuple_pattern_can_hide_a_normal_form_from_leftmost_reduction() {
    let text = "#lang ul\nw = (λx. x x) (λx. x x)\n#assert (λ(a, b). if a then b else w) ((λp. p) (true, 2)) =b= 2";
    assert_ne!(verdicts(text), [Failed]);
}

#[test]
fn an_empty_or_unfinished_definition_earns_nothing() {
    for answer in ["", "?", "fn x. ?", "(", "1 + true"] {
        let claims = "#assert typable g\n#assert not g :: bool\n#assert not g => 1\n#assert closed g\n#steps g ~>* g";
        assert_eq!(verdicts(&format!("g = f\nf = {answer}\n{claims}")), [Undecided; 5], "{answer}");
    }
}

#[test]
fn a_hole_in_an_imported_file_counts() {
    let mut host = Host::new();
    host.set_file(Path::new("/answers.pfun"), Contents::Text("f = g\ng = ?".into()));
    let file = open(&mut host, "#import \"answers.pfun\"\nh = f\n#assert typable h");
    assert_eq!(host.snapshot().report(file, Evaluate::ClaimsAlone).unwrap().claims[0].verdict, Undecided);
}

#[test]
fn a_subtype_claim_outside_sub_has_one_error_and_no_verdict() {
    let Report { diagnostics, claims, .. } = report("#lang stlc\n#assert int <: int");
    assert_eq!(diagnostics.iter().map(|found| found.code).collect::<Vec<_>>(), [crate::Code::NotInLanguage]);
    assert_eq!(claims[0].verdict, Undecided);
}

#[test]
fn only_a_true_claim_gets_a_tick() {
    for (charset, tick) in [(Charset::Unicode, "✓"), (Charset::Ascii, "ok")] {
        let mut host = Host::new();
        host.set_settings(Settings { charset, ..Settings::default() });
        let file = open(&mut host, "#assert 1 => 1\n#assert 1 => 2\n#assert 1 => ?");
        let analysis = host.snapshot();
        let findings =
            analysis.tasks(file).unwrap().into_iter().map(|task| analysis.run_task(file, task, Effort::Quick));
        let hints: Vec<_> =
            findings.flat_map(|found| found.unwrap().hints).map(|hint| (hint.offset, hint.label)).collect();
        assert_eq!(hints, [(14.into(), tick.to_owned())]);
    }
}

#[test]
fn only_an_edit_that_matters_judges_again() {
    let log = Arc::new(Mutex::new(Vec::new()));
    let mut host = Host::over(Database::logging(log.clone()));
    let mut judged = |text: &str| {
        let file = open(&mut host, text);
        host.snapshot().report(file, Evaluate::ClaimsAlone).unwrap();
        log.lock().unwrap().drain(..).filter(|query| query.starts_with("remarks")).count()
    };
    assert_eq!(judged("f x = x\ng = 1\n#assert f 1 => 2\n#steps f 1 ~> 1"), 2);
    assert_eq!(judged("-- note\nf x =  x\ng = 1\n#assert f  1 => {- so -} 2\n#steps f 1\n  ~> 1"), 0);
    assert_eq!(judged("f x = x\ng = ?\nh = 1 + true\n#assert f 1 => 2\n#steps f 1 ~> 1"), 0);
    assert_eq!(judged("f x = 2\ng = ?\nh = 1 + true\n#assert f 1 => 2\n#steps f 1 ~> 1"), 2);
}

/// With the cursor at the end.
fn after_action(text: &str, title: &str) -> Option<String> {
    let mut host = Host::new();
    let file = open(&mut host, text);
    let cursor = TextRange::empty(TextSize::of(text.split(" --").next().unwrap()));
    let actions = host.snapshot().code_actions(file, cursor).unwrap();
    actions.into_iter().find(|action| action.title == title).map(|action| apply_edits(text, &action.edits))
}

#[test]
fn actions_write_steps() {
    let (next, rest) = ("Write the next step", "Write the remaining steps");
    assert_eq!(after_action("#steps 1 + 2 * 3 -- so", next).unwrap(), "#steps 1 + 2 * 3 -- so\n  ~> 1 + 6");
    assert_eq!(after_action("#steps 1 + 2 * 3", rest).unwrap(), "#steps 1 + 2 * 3\n  ~> 1 + 6\n  ~> 7");
    assert_eq!(after_action("#steps 1 + 2 * 3 ~> ?", next).unwrap(), "#steps 1 + 2 * 3 ~> 1 + 6");
    assert_eq!(after_action("#steps 1 + 2 ~> 4", "Correct this step").unwrap(), "#steps 1 + 2 ~> 3");
    assert_eq!(after_action("#steps 1 + 2 ~> 3", next), None);
    let written = after_action("#lang ml\n#steps !(ref (1 + 1)) + 1", rest).unwrap();
    assert_eq!(written, "#lang ml\n#steps !(ref (1 + 1)) + 1\n  ~> !(ref 2) + 1\n  ~>* 2 + 1\n  ~> 3");
}

/// The first lines of the sample's trace, as far as they can be written, each with the rule that led to it.
fn trace(sample: &Sample, charset: Charset) -> Vec<(String, Option<Rule>)> {
    let (style, fuel) = (Style::new(sample.language, charset), &mut Fuel::new(1_000_000, &|| ()));
    let mut current = Configuration::start(sample.program(), sample.runnable());
    let mut lines = vec![(wording::line(style, &Configuration { term: sample.term.clone(), ..current.clone() }), None)];
    while lines.len() < 12
        && let Progress::Step(taken) = step(sample.program(), &current, fuel)
        && wording::is_writable(&taken.next.term)
        && taken.next.term.nodes() < 500
    {
        current = taken.next;
        lines.push((wording::line(style, &current), Some(taken.rule)));
    }
    lines
}

/// Calls `test` with a file's text and the trace of its last line.
fn for_each_trace(mut test: impl FnMut(&Sample, &str, &[(String, Option<Rule>)])) {
    let seeds = 12 * std::env::var("PFUN_PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for ((language, strategy), seed) in settings().flat_map(|setting| (0..seeds).map(move |seed| (setting, seed))) {
        let (sample, charset) =
            (sample(language, strategy, seed), [Charset::Unicode, Charset::Ascii][seed as usize % 2]);
        let lines = trace(&sample, charset);
        if lines.len() > 1 {
            test(&sample, &sample.source(charset), &lines);
        }
    }
}

fn steps<'l>(lines: impl IntoIterator<Item = &'l (String, Option<Rule>)>, arrow: &str) -> String {
    let lines: Vec<_> = lines.into_iter().map(|(line, _)| line.as_str()).collect();
    format!("#steps {}\n", lines.join(&format!("\n  {arrow} ")))
}

#[test]
fn every_printed_trace_passes() {
    let mut count = 0;
    for_each_trace(|_, source, lines| {
        let text = format!("{source}{}{}", steps(lines, "~>"), steps([&lines[0], &lines[lines.len() - 1]], "~>*"));
        assert_eq!(verdicts(&text), [Held; 2], "{text}\n{:#?}", report(&text).diagnostics);
        count += 1;
    });
    assert!(count > 150, "{count}");
}

#[test]
fn a_trace_with_a_step_left_out_fails() {
    let mut count = 0;
    for_each_trace(|_, source, lines| {
        let is_work = |index: usize| !matches!(lines[index].1, Some(Rule::Abbreviation | Rule::Settle));
        let is_new = |index: usize| lines[index].0.len() != lines[index + 1].0.len();
        let is_skippable = |index: &usize| is_work(*index) && is_work(index + 1) && is_new(*index);
        if let Some(index) = (1..lines.len() - 1).find(is_skippable) {
            let text = format!("{source}{}", steps(lines[..index].iter().chain([&lines[index + 1]]), "~>"));
            assert_eq!(verdicts(&text), [Failed], "{text}");
            count += 1;
        }
    });
    assert!(count > 80, "{count}");
}

#[test]
fn no_reduct_is_found_inequivalent() {
    let mut proved = 0;
    for_each_trace(|sample, source, lines| {
        if sample.language.has(Construct::Functions) {
            let (first, last) = (&lines[0].0, &lines[lines.len() - 1].0);
            let text = format!("{source}#assert ({first}) =b= ({last})\n#assert ({last}) =be= ({first})\n");
            let found = verdicts(&text);
            assert!(!found.contains(&Failed), "{text}\n{:#?}", report(&text).diagnostics);
            proved += usize::from(found == [Held; 2]);
        }
    });
    assert!(proved > 80, "{proved}");
}

#[test]
fn every_printed_value_can_be_claimed() {
    let mut count = 0;
    for_each_trace(|sample, source, lines| {
        let mut host = Host::new();
        host.set_settings(Settings { budget: 100_000, ..Settings::default() });
        let file = open(&mut host, source);
        let result = host.snapshot().report(file, Evaluate::From(0.into())).unwrap().items.pop().unwrap().result;
        if let Some(value) = result.and_then(|result| result.value).filter(|value| !value.contains(['…', 'ℓ', '⟨']))
        {
            // In brackets, or a leading `not` would negate the claim. A configuration has its own.
            let subject =
                if sample.language.has(Construct::Commands) { lines[0].0.clone() } else { format!("({})", lines[0].0) };
            let text = format!("{source}#assert {subject} => {value}\n#assert not {subject} => {value}\n");
            assert_eq!(verdicts(&text), [Held, Failed], "{text}\n{:#?}", report(&text).diagnostics);
            count += 1;
        }
    });
    assert!(count > 100, "{count}");
}
