//! `pfun check`, and marking a folder.

use expect_test::expect;
use serde_json::json;

use crate::support::{ENDLESS, Finished, Folder, SLOW, each, piped};

fn answers() -> Folder {
    Folder::with(&[
        ("class/ada.pfun", &format!("{SLOW}#assert count 0 => 300001\n")),
        ("class/bo/sheet.pfun", "#assert 1 + 1 => 2\n#assert 1 + 1 => 3\n"),
        ("class/cy.pfun", "1"),
        ("class/notes.txt", "not a program"),
        ("class/._ada.pfun", "\0"),
    ])
}

#[test]
fn a_folder_ends_with_a_line_for_each_file_in_order() {
    let finished = answers().run("check --jobs 3 class");
    assert_eq!((finished.status, finished.stderr.as_str()), (1, ""));
    let lines: Vec<_> = finished.stdout.lines().collect();
    expect![[r#"
        class/ada.pfun: no errors; claims: 1 held, 0 failed, 0 undecided
        class/bo/sheet.pfun: 1 error; claims: 1 held, 1 failed, 0 undecided
        class/cy.pfun: no errors"#]]
    .assert_eq(&lines[lines.len() - 3..].join("\n").replace('\\', "/"));
}

#[test]
fn json_has_each_claims_verdict() {
    let report =
        piped("check --json --budget 1000 -", format!("{ENDLESS}#assert 1 => 1\n#assert 1 => 2\n#assert up 0 => 0\n"))
            .json();
    assert_eq!(each(&report["claims"], "verdict"), ["held", "failed", "undecided"]);
    assert_eq!((&report["claims"][1]["line"], &report["claims"][1]["range"]["end"]["line"]), (&json!(4), &json!(4)));
}

#[test]
fn expressions_are_not_evaluated() {
    assert_eq!(piped("check --budget 0 -", ENDLESS).stdout, "<stdin>: no errors\n");
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let folder = Folder::with(&[("big.pfun", &" ".repeat((16 << 20) + 1)), ("good.pfun", "#assert 1 => 1")]);
    let finished = folder.run("check --json none.pfun big.pfun good.pfun");
    let reports = finished.json_lines();
    assert_eq!(finished.status, 2);
    assert_eq!(reports[0]["error"], "there is no such file");
    assert_eq!(each(&reports[1]["diagnostics"], "code"), ["limit"]);
    assert_eq!(each(&reports[2]["claims"], "verdict"), ["held"]);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_does_not_stop_the_others() {
    let greedy = "grow l = if elist l then 0 else grow (1 : l)\n#assert grow [1] => 0\n";
    let folder = Folder::with(&[("p/a.pfun", greedy), ("p/b.pfun", "id x = x\n#assert 1 => 1")]);
    let reports = folder.run("check --json --ascii --budget 0 --memory 80 p").json_lines();
    assert_eq!(reports[0]["error"], "the file needs more than 80 MiB of memory");
    assert_eq!(each(&reports[1]["claims"], "verdict"), ["held"]);
    assert_eq!(reports[1]["items"][0]["type"], "forall X. X -> X");
}

#[cfg(debug_assertions)]
#[test]
fn a_crash_does_not_stop_the_others() {
    let finished = Finished::of(answers().command("check class").env("PFUN_PANIC_AT", "ada.pfun"), "");
    assert_eq!(finished.status, 2);
    assert!(finished.stdout.contains("ada.pfun: not checked") && finished.stdout.contains("cy.pfun: no errors"));
}

#[test]
fn imports_are_relative_to_the_importer() {
    let folder = Folder::with(&[
        ("a/main.pfun", "#import \"../b/two.pfun\"\n#assert two => 2\n"),
        ("b/two.pfun", "#import \"one.pfun\"\ntwo = one + one\n"),
        ("b/one.pfun", "one = 1\n"),
    ]);
    assert_eq!(each(&folder.run("check --json a/main.pfun").json()["claims"], "verdict"), ["held"]);
}

#[cfg(unix)]
#[test]
fn a_submission_cannot_make_the_checker_read_other_files() {
    let imports = "#import \"../marks.txt\"\n#import \"link.pfun\"\n#import \"pipe.pfun\"\n";
    let folder = Folder::with(&[("marks.txt", "confidential confidential"), ("class/a.pfun", imports)]);
    std::os::unix::fs::symlink(folder.path("marks.txt"), folder.path("class/link.pfun")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(folder.path("class/pipe.pfun")).status().unwrap().success());
    let finished = folder.run("check class");
    assert!(!finished.stdout.contains("confidential") && !finished.stderr.contains("confidential"));
    let lines: Vec<_> = finished.stdout.lines().collect();
    expect![[r#"
        class/a.pfun: 3 errors
        class/link.pfun: not checked: it leads to a file whose name does not end in `.pfun`
        class/pipe.pfun: not checked: it is not a regular file"#]]
    .assert_eq(&lines[lines.len() - 3..].join("\n"));
}
