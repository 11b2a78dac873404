//! `pfun denote`, and the exercise sheet.

use expect_test::expect;
use serde_json::json;

use crate::support::{Finished, Folder, each, pfun, repository};

const SIMPLE: &str = "#lang stlc\ntwice = λf:ι → ι. λx:ι. f (f x)\nonce = λf:ι → ι. f\nλn:int. n\n";

#[test]
fn compares_two_lines() {
    let finished = Folder::with(&[("a.pfun", SIMPLE)]).run("denote a.pfun:2 --against 3 --ascii");
    assert_eq!((finished.status, finished.stderr.as_str()), (0, ""));
    expect![[r#"
        Over the base set {0, 1}, the denotations differ.

          f                  | x | [[twice]] f x | [[once]] f x
          {0 |-> 1, 1 |-> 0} | 0 | 0             | 1
    "#]]
    .assert_eq(&finished.stdout);
}

#[test]
fn json_has_the_table_or_the_reason() {
    let folder = Folder::with(&[("a.pfun", SIMPLE)]);
    let table = folder.run("denote a.pfun:3 --size 1 --json").json();
    assert_eq!(table["blocks"][0]["rows"], json!([["{0 ↦ 0}", "0", "0"]]));
    let refused = folder.run("denote a.pfun:4 --json");
    assert_eq!((refused.status, &refused.json()["kind"]), (1, &json!("message")));
    assert_eq!(folder.run("denote a.pfun:2 --against 99").status, 2);
}

#[test]
fn the_sheet_earns_nothing_and_its_solution_everything() {
    let verdicts = |name: &str| {
        let path = repository().join("examples/exercises").join(name);
        let report = Finished::of(pfun().args(["check", "--json"]).arg(path), "").json();
        each(&report["claims"], "verdict").into_iter().map(str::to_owned).collect::<Vec<_>>()
    };
    let sheet = verdicts("sheet.pfun");
    assert_eq!(sheet, ["undecided"; 13]);
    assert_eq!(verdicts("solution.pfun"), ["held"; 13]);
}
