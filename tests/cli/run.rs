//! `pfun run`, and what all commands share.

use std::process::Stdio;

use expect_test::expect;
use serde_json::json;

use crate::support::{ENDLESS, Finished, Folder, pfun, piped};

#[test]
fn shows_types_and_results() {
    let finished = piped("run -", "id x = x\nid\n  (6 * 7)\nf unused = 1\n");
    assert_eq!((finished.status, finished.stderr.as_str()), (0, ""));
    expect![[r#"
        1 | id :: ∀X. X → X
        2 | id (6 * 7) :: int
          |   ⇓ 42
        4 | f :: ∀X. X → int
    "#]]
    .assert_eq(&finished.stdout);
}

#[test]
fn json_counts_characters_from_one() {
    let finished = piped("run --json --ascii -", "id x = x\r\nid 3\r(λ𝔹. 𝔹 + true) 0\n");
    assert_eq!((finished.status, finished.stdout.lines().count()), (1, 1));
    let report = finished.json();
    assert_eq!(report["lang"], "pfun");
    assert_eq!(report["items"][0], json!({ "line": 1, "name": "id", "type": "forall X. X -> X", "free": [] }));
    assert_eq!(
        report["items"][1],
        json!({ "line": 2, "name": null, "type": "int", "outcome": "value", "value": "3", "free": [] })
    );
    let range = json!({ "start": { "line": 3, "column": 10 }, "end": { "line": 3, "column": 14 } });
    assert_eq!(report["diagnostics"][0]["range"], range);
}

#[test]
fn the_budget_ends_an_endless_item() {
    let finished = piped("run --json --budget 1000 -", ENDLESS);
    assert_eq!((finished.status, &finished.json()["items"][1]["outcome"]), (0, &json!("budget")));
}

#[test]
fn a_bad_call_or_an_unreadable_file_is_status_two() {
    let folder = Folder::with(&[]);
    for call in ["", "run", "run --budget many -", "walk", "explain nothing", "run .", "check .", "fmt none.pfun"] {
        let finished = folder.run(call);
        assert_eq!((finished.status, finished.stdout.as_str()), (2, ""), "{call}");
        assert!(!finished.stderr.is_empty());
    }
    assert_eq!(folder.run("run none.pfun").stderr, "error: cannot run none.pfun: there is no such file\n");
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let has_colour = |variables: &[(&str, &str)]| {
        Finished::of(pfun().args(["run", "-"]).envs(variables.iter().copied()), "1 + true").stdout.contains('\x1B')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_program_cannot_steer_the_terminal() {
    let program = "1 + {- \x1B]0;title\x07 \u{9B}2J \u{202E} -} true\n#import \"\x1B]0;\u{9B}.pfun\"\n";
    for arguments in [&["run", "-"][..], &["run", "--json", "-"]] {
        let shown = Finished::of(pfun().args(arguments).env("CLICOLOR_FORCE", "1"), program).stdout;
        assert!(shown.contains("type-mismatch"));
        assert!(!shown.contains("\x1B]") && !shown.contains(['\x07', '\u{9B}', '\u{202E}']), "{shown:?}");
    }
}

#[test]
fn output_stays_short() {
    let many = piped("check -", "x\n".repeat(3000)).stdout;
    assert!(many.lines().count() < 600 && many.contains("2950 more diagnostics") && many.contains("3000 errors"));
    let long = piped("check -", format!("1 + {{- {} -}} true", "λ".repeat(100_000))).stdout;
    assert!(
        long.len() < 1000 && long.contains("<stdin>:1:100012") && long.contains("^^^^") && !long.contains(":::"),
        "{long}"
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("a.pfun", &format!("{}\n", "1".repeat(200)).repeat(1000))]);
    for call in ["run a.pfun", "run --json a.pfun", "completions bash"] {
        let mut child = folder.command(call).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]), "{call}");
    }
}

#[test]
fn every_code_is_explained() {
    let codes = piped("explain", "").stdout;
    assert!(codes.contains("type-mismatch\n"));
    for code in codes.lines() {
        let finished = piped(&format!("explain {code}"), "");
        assert!(finished.status == 0 && !finished.stdout.trim().is_empty(), "{code}");
    }
}

#[test]
fn help_version_and_completions() {
    assert!(piped("--help", "").stdout.contains("Examples:"));
    assert_eq!(piped("--version", "").stdout, format!("pfun {}\n", env!("CARGO_PKG_VERSION")));
    assert!(piped("completions zsh", "").stdout.contains("--budget"));
}
