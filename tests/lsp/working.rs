use serde_json::json;

use crate::support::client::{Client, DOC, about, at, with};
use crate::support::{each, list};

#[test]
fn marks_count_utf16_units() {
    let mut client = Client::editing("#lang lambda\n𝔹 ((λx. x) y)\n");
    let views = client.ask("pfun/views", at(DOC, 1, 0));
    assert_eq!(each(&views["views"], "id"), ["trace", "debruijn", "graph", "step", "denotation"]);
    let trace = client.ask("pfun/working", with(at(DOC, 1, 0), json!({ "view": "trace" })));
    assert_eq!(trace["rows"][0]["term"]["marks"][0], json!({ "start": 4, "end": 13, "kind": "redex" }));
    assert_eq!(trace["end"]["outcome"], "value");
    let graph = client.ask("pfun/render", with(at(DOC, 1, 0), json!({ "view": "graph", "format": "dot" })));
    assert!(graph["text"].as_str().unwrap().contains("n0 -> n1"));
}

#[test]
fn a_lens_leads_a_plain_client_to_a_file() {
    let mut client = Client::editing("f x = x\nhd [f 1]\n");
    let lenses = client.ask("textDocument/codeLens", about(DOC));
    assert_eq!(list(&lenses).len(), 2);
    let shown = client.ask("workspace/executeCommand", lenses[1]["command"].clone());
    let path = tower_lsp::lsp_types::Url::parse(shown["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    assert!(text.contains("─ HD\n"), "{text}");
    client.configure(json!({ "codeLens": false }));
    assert_eq!(client.ask("textDocument/codeLens", about(DOC)), json!([]));
}
