use expect_test::expect;

use crate::support::{Finished, Folder, piped};

fn last_line(input: &str) -> String {
    piped("repl", input).stdout.lines().last().unwrap_or_default().to_owned()
}

#[test]
fn a_conversation() {
    let input = "double x = x * 2\ndouble 21\n:t double\n:type fn x. x\n#assert double 1 => 2\n:list\n:quit\n1\n";
    let finished = piped("repl", input);
    assert_eq!((finished.status, finished.stderr.as_str()), (0, ""));
    expect![[r#"
        double :: int → int
        ⇓ 42 :: int
        double :: int → int
        fn x. x :: ∀X. X → X
        claims: 1 held, 0 failed, 0 undecided
        double x = x * 2
    "#]]
    .assert_eq(&finished.stdout);
}

#[test]
fn a_definition_replaces_the_earlier_one_and_its_signature() {
    assert_eq!(last_line("a = 1\nb = a + 1\na = 10\nb"), "⇓ 11 :: int");
    assert_eq!(last_line("f :: int -> int\nf x = x\n:t f"), "f :: int → int");
    assert_eq!(last_line("f :: int -> int\nf x = x\nf x = true\nf 1"), "⇓ true :: bool");
    assert!(last_line("a = 1\nb = a + 1\na = true").starts_with("note: `b` now has an error."));
}

#[test]
fn an_entry_with_an_error_changes_nothing() {
    let finished = piped("repl", "a = 1\na = 1 + true\n+ 1\n:nonsense\na\n");
    assert!(
        finished.stdout.contains("<input>:1:9") && finished.stdout.contains("error[syntax]"),
        "{}",
        finished.stdout
    );
    assert!(finished.stdout.ends_with("⇓ 1 :: int\n") && finished.stderr.contains(":help"));
    assert_eq!(finished.status, 2);
}

#[test]
fn unfinished_lines_and_blocks_continue() {
    assert_eq!(last_line("f x =\nif x < 1\nthen (1 +\n2)\nelse let y = 1\nin y\nf 0"), "⇓ 3 :: int");
    let block =
        ":{\neven n = if n = 0 then true else odd (n - 1)\nodd n = if n = 0 then false else even (n - 1)\n:}\nodd 3";
    assert_eq!(last_line(block), "⇓ true :: bool");
}

#[test]
fn language_and_strategy_switch() {
    assert_eq!(last_line(":strategy lazy\n(fn x. 1) (hd nil)"), "⇓ 1 :: int");
    assert!(last_line("(fn x. 1) (hd nil)").contains("stuck"));
    assert_eq!(last_line(":lang lambda\n(λx. x) y"), "⇓ y");
    assert!(last_line(":strategy lazy\n:strategy").starts_with("* lazy"));
}

#[test]
fn a_loaded_file_brings_its_language_and_imports() {
    let folder = Folder::with(&[
        ("p/a.pfun", "#lang ue\n#import \"b.pfun\"\n  a = b + 1\n  c = a\n"),
        ("p/b.pfun", "#lang ue\nb = 1\n"),
    ]);
    let finished = Finished::of(&mut folder.command("repl"), ":load p/a.pfun\nc\na = 5\nc\n:reload\nc\n");
    let results: Vec<_> = finished.stdout.lines().filter(|line| line.starts_with('⇓')).collect();
    assert_eq!(results, ["⇓ 2", "⇓ 5", "⇓ 2"], "{}", finished.stdout);
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_session() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};
    use std::sync::mpsc;
    use std::time::Duration;
    let command = &mut crate::support::pfun();
    command.args(["repl", "--budget", "0"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(format!("{}up (0 - 1)\n", crate::support::ENDLESS).as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "up :: int → int");
    let (sender, next_line) = mpsc::channel();
    std::thread::spawn(move || sender.send(lines.next()));
    // A signal that comes before the evaluation has started is ignored, so keep sending.
    let line = (0..600).find_map(|_| {
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        next_line.recv_timeout(Duration::from_millis(100)).ok()
    });
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(line.flatten().as_deref(), Some("⇓ 0 :: int"));
}
