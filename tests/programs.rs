//! Runs every program in `tests/programs` and `examples`, against the expectations in its comments.
//!
//! A line `-- KEY: TEXT` speaks of the item above it. Types and values may be in Unicode or ASCII, and spaces in them
//! do not count.
//!
//! | key | text |
//! |---|---|
//! | `type`, `value` | as printed |
//! | `outcome` | one outcome, or several with a bar between them |
//! | `free` | the free variables, in order |
//! | `state` | `l=0 m=2` |
//! | `error`, `warning` | a code, and perhaps ``at `the underlined text` `` |
//!
//! Any error that no line expects is a failure. `PFUN_PROGRAMS=word` runs just the files with that word in their path.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{Finished, Folder, list, pfun, repository};

struct Expectation<'a> {
    line: u64,
    /// The last line of the run of expectations before this one's.
    after: u64,
    key: &'a str,
    text: &'a str,
}

fn expectations(source: &str) -> Vec<Expectation<'_>> {
    const KEYS: [&str; 7] = ["type", "value", "outcome", "free", "state", "error", "warning"];
    let mut all: Vec<Expectation> = Vec::new();
    for (line, text) in (1..).zip(source.lines()) {
        let pair = text.trim().strip_prefix("-- ").and_then(|comment| comment.split_once(':'));
        if let Some((key, text)) = pair.filter(|(key, _)| KEYS.contains(key)) {
            let after = all.last().map_or(0, |last| if last.line + 1 == line { last.after } else { last.line });
            all.push(Expectation { line, after, key, text: text.trim() });
        }
    }
    all
}

fn start_line(diagnostic: &Value) -> u64 {
    diagnostic["range"]["start"]["line"].as_u64().unwrap()
}

/// A diagnostic as an expectation would state it. Of a range over several lines, the first line counts.
fn describe(source: &str, diagnostic: &Value) -> String {
    let number = |end: &str, part: &str| diagnostic["range"][end][part].as_u64().unwrap() as usize - 1;
    let line = source.lines().nth(number("start", "line")).unwrap_or_default();
    let end = if number("start", "line") == number("end", "line") { number("end", "column") } else { usize::MAX };
    let underlined: String = line.chars().take(end).skip(number("start", "column")).collect();
    format!("{} at `{underlined}`", diagnostic["code"].as_str().unwrap())
}

/// What the item above `expectation` shows, spelled as an expectation would spell it.
fn shown(report: &Value, expectation: &Expectation) -> Option<String> {
    let item = list(&report["items"]).iter().rfind(|item| item["line"].as_u64().unwrap() < expectation.line)?;
    let words: Vec<_> = match &item[expectation.key] {
        Value::String(text) => vec![text.clone()],
        Value::Array(names) => names.iter().map(|name| name.as_str().unwrap().to_owned()).collect(),
        Value::Object(state) => {
            state.iter().map(|(name, value)| format!("{name}={}", value.as_str().unwrap())).collect()
        }
        _ => return None,
    };
    Some(words.join(" "))
}

fn agrees(expectation: &Expectation, shown: &str) -> bool {
    let mut words: Vec<_> = expectation.text.split_whitespace().collect();
    match expectation.key {
        "outcome" => expectation.text.split('|').any(|outcome| outcome.trim() == shown),
        "free" => words.join(" ") == shown,
        "state" => {
            words.sort_by_key(|pair| pair.split('=').next());
            words.join(" ") == shown
        }
        _ => words.concat() == shown.replace(' ', ""),
    }
}

fn failures(path: &Path) -> Vec<String> {
    let source = fs::read_to_string(path).unwrap();
    let run = |flags: &[&str]| Finished::of(pfun().args(["run", "--json"]).args(flags).arg(path), "").json();
    let (report, unicode) = (run(&["--ascii"]), std::cell::LazyCell::new(|| run(&[])));
    let mut unclaimed = list(&report["diagnostics"]).to_vec();
    let mut failures = Vec::from_iter(report["error"].as_str().map(|cause| (1, cause.to_owned())));
    for expectation @ Expectation { line, after, key, text } in &expectations(&source) {
        let found = if matches!(*key, "error" | "warning") {
            let is_here = |d: &Value| d["severity"] == *key && (after + 1..=*line).contains(&start_line(d));
            let fits = |d: &Value| is_here(d) && (d["code"] == *text || describe(&source, d) == *text);
            if let Some(index) = unclaimed.iter().position(fits) {
                unclaimed.remove(index);
                continue;
            }
            unclaimed.iter().find(|d| is_here(d)).map(|d| describe(&source, d))
        } else {
            let holds = |report: &Value| shown(report, expectation).is_some_and(|shown| agrees(expectation, &shown));
            if holds(&report) || holds(&unicode) {
                continue;
            }
            shown(&report, expectation)
        };
        failures.push((*line, format!("expected {key} {text}, found {}", found.as_deref().unwrap_or("none"))));
    }
    let unexpected = unclaimed.iter().filter(|diagnostic| diagnostic["severity"] == "error");
    failures
        .extend(unexpected.map(|d| (start_line(d), format!("unexpected {}: {}", describe(&source, d), d["message"]))));
    failures.into_iter().map(|(line, failure)| format!("{line}: {failure}")).collect()
}

fn run_all(folder: &str) {
    let wanted = std::env::var("PFUN_PROGRAMS").unwrap_or_default();
    let entries = walkdir::WalkDir::new(repository().join(folder)).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let programs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|extension| extension == "pfun")).collect();
    assert!(!programs.is_empty());
    let mut all = String::new();
    for path in programs.iter().filter(|path| path.to_string_lossy().contains(&wanted)) {
        let name = path.strip_prefix(repository()).unwrap().display();
        all.extend(failures(path).iter().map(|failure| format!("\n{name}:{failure}")));
    }
    assert!(all.is_empty(), "{all}");
}

#[test]
fn test_programs() {
    run_all("tests/programs");
}

#[test]
fn examples() {
    run_all("examples");
}

#[test]
fn the_runner_notices_each_unmet_expectation() {
    let program = "1 + 1\n-- type: bool\n-- value: 3\n-- outcome: stuck|budget\n-- free: x\n-- state: l=1\n\
                   -- error: syntax\n-- type: int\n1 + true\n-- error: type-mismatch at `1`\n\
                   fn x. x\n-- type: ∀X. X → X\n-- type: forall X. X->X\ny\n-- error: unbound-name at `y`\n";
    let failures = failures(&Folder::with(&[("a.pfun", program)]).path("a.pfun"));
    let lines: Vec<_> = failures.iter().map(|failure| failure.split(':').next().unwrap()).collect();
    assert_eq!(lines, ["2", "3", "4", "5", "6", "7", "10", "9"], "{failures:#?}");
}
