//! What an edit makes run again, read from the database's own log.

use std::path::Path;
use std::sync::{Arc, Mutex};

use super::db::Database;
use crate::ide::fixture::Fixture;
use crate::{Code, Contents, Effort, Host, Severity};

#[derive(Debug, PartialEq)]
struct Reruns {
    parsed: usize,
    inferred: usize,
    evaluated: usize,
}

const PROGRAM: &str = "\
inc x = x + 1
even n = if n = 0 then true else odd (n - 1)
odd n = if n = 0 then false else even (n - 1)
twice x = inc (inc x)
limit :: int
limit = 10
twice 1
even limit
";

/// Does what an editor does, before and after the edit.
fn reruns(from: &str, to: &str) -> Reruns {
    assert!(PROGRAM.contains(from));
    let log = Arc::new(Mutex::new(Vec::new()));
    let mut host = Host::over(Database::logging(log.clone()));
    for text in [PROGRAM.to_owned(), PROGRAM.replacen(from, to, 1)] {
        log.lock().unwrap().clear();
        let file = host.set_file(Path::new("/a.pfun"), Contents::Text(text.into()));
        let analysis = host.snapshot();
        analysis.diagnostics(file).unwrap();
        for task in analysis.tasks(file).unwrap() {
            analysis.run_task(file, task, Effort::Quick).unwrap();
        }
    }
    let count =
        |query: &str| log.lock().unwrap().iter().filter(|entry| entry.starts_with(&format!("{query}("))).count();
    Reruns { parsed: count("lowered"), inferred: count("infer_group"), evaluated: count("result") }
}

#[test]
fn comments_and_layout_re_infer_and_re_evaluate_nothing() {
    assert_eq!(reruns("inc x", "-- Adds one.\n\ninc x"), Reruns { parsed: 0, inferred: 0, evaluated: 0 });
    assert_eq!(reruns("x + 1", "(x)\n  + {- one -} 1"), Reruns { parsed: 1, inferred: 0, evaluated: 0 });
    assert_eq!(reruns("twice 1", "twice  {- once -} (1)"), Reruns { parsed: 1, inferred: 0, evaluated: 0 });
}

#[test]
fn an_edit_that_keeps_a_type_re_infers_one_group_and_re_evaluates_its_users() {
    assert_eq!(reruns("x + 1", "x + 2"), Reruns { parsed: 1, inferred: 1, evaluated: 1 });
    assert_eq!(reruns("then false", "then not true"), Reruns { parsed: 1, inferred: 1, evaluated: 1 });
}

#[test]
fn a_new_type_reaches_the_users_and_no_further() {
    assert_eq!(reruns("x + 1", "x"), Reruns { parsed: 1, inferred: 3, evaluated: 1 });
}

#[test]
fn a_signature_shields_the_users_of_a_broken_definition() {
    assert_eq!(reruns("limit = 10", "limit = true"), Reruns { parsed: 1, inferred: 1, evaluated: 0 });
}

#[test]
fn a_new_item_at_the_top_disturbs_no_other() {
    assert_eq!(reruns("inc x", "zero = 0\ninc x"), Reruns { parsed: 1, inferred: 1, evaluated: 1 });
}

#[test]
fn a_long_chain_of_definitions_needs_no_deep_stack() {
    // Each is used before it is defined, the worst order for a recursive query.
    let chain: String = (1..=10_000).rev().map(|n| format!("c{n} = c{} + 1\n", n - 1)).collect();
    let report = Fixture::new(&format!("{chain}c0 = 0")).report();
    assert_eq!(report.items[0].result.as_ref().unwrap().value.as_deref(), Some("10000"));
}

fn problems(marked: &str) -> Vec<(Code, String)> {
    let fixture = Fixture::new(marked);
    let found = fixture
        .analysis
        .diagnostics(fixture.file)
        .unwrap()
        .into_iter()
        .filter(|found| found.severity <= Severity::Warning);
    found.map(|found| (found.code, fixture.text()[found.range].to_owned())).collect()
}

#[test]
fn a_foreign_construct_that_reads_as_an_application_is_one_error() {
    for (text, word) in [("try 1 with 2", "try"), ("inr[int] 1", "inr"), ("#lang pcf\nif 1 then 2 else 3", "if")] {
        assert_eq!(problems(text), [(Code::NotInLanguage, word.to_owned())]);
    }
    assert_eq!(problems("#lang ul\ntype A = int"), [(Code::NotInLanguage, "int".to_owned())]);
}

#[test]
fn a_failed_import_is_one_error_on_its_path() {
    for (path, others) in [
        ("gone.pfun", ""),
        ("notes.txt", "\n--- notes.txt\none = 1"),
        ("/course/b.pfun", "\n--- b.pfun\none = 1"),
        ("main.pfun", ""),
        ("b.pfun", "\n--- b.pfun\n#import \"main.pfun\"\none = 1"),
        ("b.pfun", "\n--- b.pfun\n#lang ml\none = 1"),
    ] {
        assert_eq!(
            problems(&format!("#import \"{path}\"\none + 1{others}")),
            [(Code::BadImport, format!("\"{path}\""))]
        );
    }
}

#[test]
fn a_file_that_is_too_large_cannot_be_imported() {
    let importer = format!("#import \"b.pfun\"\none + 1\n--- b.pfun\none = 1{}", "\n1".repeat(100_000));
    assert_eq!(problems(&importer), [(Code::BadImport, "\"b.pfun\"".to_owned())]);
}

#[test]
fn a_file_reached_twice_is_imported_once() {
    let diamond = "#import \"a.pfun\"\n#import \"b.pfun\"\na + b + base\n--- a.pfun\n#import \"c.pfun\"\na = base\n--- b.pfun\n#import \"c.pfun\"\nb = base\n--- c.pfun\nbase = 2";
    assert_eq!(Fixture::new(diamond).report().items[0].result.as_ref().unwrap().value.as_deref(), Some("6"));
}

#[test]
fn an_imported_file_keeps_its_own_meaning() {
    let shadowing = "#import \"b.pfun\"\nhd l = 0\n(first [7], hd [7])\n--- b.pfun\nfirst l = hd l";
    assert_eq!(Fixture::new(shadowing).report().items[1].result.as_ref().unwrap().value.as_deref(), Some("(7, 0)"));
    assert_eq!(
        problems("#import \"b.pfun\"\none = 2\n--- b.pfun\none = 1"),
        [(Code::DuplicateDefinition, "one".to_owned())]
    );
}

#[test]
fn what_needs_a_broken_import_is_skipped() {
    let report = Fixture::new("#import \"b.pfun\"\nbad\ngood\n--- b.pfun\nbad = 1 + true\ngood = 1").report();
    let outcomes: Vec<_> = report.items.iter().map(|item| item.result.as_ref().unwrap().outcome).collect();
    assert_eq!(outcomes, ["skipped", "value"]);
    assert_eq!(report.diagnostics.iter().map(|found| found.severity).collect::<Vec<_>>(), [Severity::Warning]);
}
