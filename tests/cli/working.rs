use crate::support::{ENDLESS, each, piped};

#[test]
fn a_trace_is_json_with_its_rules() {
    let trace = piped("trace -:2 --json --ascii", "#lang ue\n(λx. x + x) (1 + 2)\n").json();
    assert_eq!(trace["start"], "(\\x. x + x) (1 + 2)");
    assert_eq!(each(&trace["steps"], "rule"), ["OP3", "AP3", "OP3"]);
    assert_eq!((&trace["steps"][2]["term"], &trace["outcome"]), (&"6".into(), &"value".into()));
}

#[test]
fn a_limit_cuts_an_endless_trace() {
    let trace = piped("trace -:2 --json --limit 5", ENDLESS).json();
    assert_eq!((each(&trace["steps"], "rule").len(), &trace["outcome"]), (5, &"budget".into()));
}

#[test]
fn a_refusal_names_its_cause() {
    for (call, source, status, cause) in [
        ("trace -:1 --machine secd", "let x = 1 in x", 2, "has no rule for `let`"),
        ("trace -:9", "1", 2, "has no line 9"),
        ("trace -:1", "1 + true", 1, "has an error"),
        ("derive -:1 --step 2", "1 + 1", 2, "no step 2"),
    ] {
        let finished = piped(call, source);
        assert!(finished.status == status && finished.stderr.contains(cause), "{call}: {}", finished.stderr);
    }
}

#[test]
fn the_users_text_stays_text() {
    let source = "(a_b % 2 < 1) {- <script> -} && true\na_b = 1";
    assert!(!piped("derive -:1 --html", source).stdout.contains("<script>"));
    assert!(piped("derive -:1 --latex", source).stdout.contains(r"a\_b\ \%\ 2\ {<}\ 1"));
}
