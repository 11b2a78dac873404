//! Each request's conversion, for a modern client and for one with no capabilities. What the answers say is tested
//! in `analysis`.

use serde_json::{Value, json};

use crate::support::client::*;
use crate::support::{ENDLESS, each, list};

const TEXT: &str = "-- Adds *two* <b>numbers</b>.\nadd 𝔹 y =\n  𝔹 + y\nadd 1 2\n(fn x. fn x. x) 1\n";

fn both() -> (Client, Client) {
    (Client::editing(TEXT), Client::with(json!({ "capabilities": {} })).opened(TEXT))
}

#[test]
fn hover_is_markdown_only_on_request_and_comments_stay_text() {
    let (mut modern, mut plain) = both();
    let hover = modern.ask("textDocument/hover", at(DOC, 3, 1));
    assert_eq!(hover["range"], range((3, 0), (3, 3)));
    let value = hover["contents"]["value"].as_str().unwrap();
    assert!(value.starts_with("```pfun\n") && value.contains("int → int → int"), "{value}");
    assert!(value.contains(r"Adds \*two\* \<b>numbers\</b>."), "{value}");
    let contents = plain.ask("textDocument/hover", at(DOC, 3, 1))["contents"].take();
    assert_eq!(contents["kind"], "plaintext");
    let value = contents["value"].as_str().unwrap();
    assert!(value.contains("Adds *two* <b>numbers</b>.") && !value.contains("```"), "{value}");
}

#[test]
fn hover_answers_on_an_endless_item() {
    let mut client = Client::with(json!({ "initializationOptions": { "budget": 0 } })).opened(ENDLESS);
    client.inlays(DOC);
    assert!(client.ask("textDocument/hover", at(DOC, 1, 0)).to_string().contains("int → int"));
}

#[test]
fn snippets_go_only_to_clients_that_take_them() {
    let (mut modern, mut plain) = both();
    let has_snippets =
        |items: &Value| list(items).iter().any(|item| item["insertTextFormat"] == 2 || item["kind"] == 15);
    assert!(has_snippets(&modern.ask("textDocument/completion", at(DOC, 5, 0))));
    assert!(!has_snippets(&plain.ask("textDocument/completion", at(DOC, 5, 0))));
    let items = plain.ask("textDocument/completion", at(DOC, 3, 3));
    assert!(each(&items, "sortText").is_sorted());
    let add = list(&items).iter().find(|item| item["label"] == "add").unwrap();
    assert_eq!(add["textEdit"], json!({ "range": range((3, 0), (3, 3)), "newText": "add" }));
    assert_eq!(add["documentation"], "Adds *two* <b>numbers</b>.");
}

#[test]
fn parameter_labels_are_offsets_or_text() {
    let (mut modern, mut plain) = both();
    let help = modern.ask("textDocument/signatureHelp", at(DOC, 3, 6));
    assert_eq!(help["activeParameter"], 1);
    let label: Vec<_> = help["signatures"][0]["label"].as_str().unwrap().encode_utf16().collect();
    let offset = |end: usize| help["signatures"][0]["parameters"][1]["label"][end].as_u64().unwrap() as usize;
    let text = plain.ask("textDocument/signatureHelp", at(DOC, 3, 6))["signatures"][0]["parameters"][1]["label"].take();
    assert_eq!(text, String::from_utf16(&label[offset(0)..offset(1)]).unwrap());
}

#[test]
fn rename_edits_or_says_why_not() {
    let (mut modern, mut plain) = both();
    assert_eq!(modern.capabilities["renameProvider"]["prepareProvider"], true);
    assert_eq!(plain.capabilities["renameProvider"], true);
    let prepared = modern.ask("textDocument/prepareRename", at(DOC, 2, 2));
    assert_eq!(prepared, json!({ "range": range((2, 2), (2, 4)), "placeholder": "𝔹" }));
    let rename = |name: &str| with(at(DOC, 2, 2), json!({ "newName": name }));
    let edits =
        json!([{ "range": range((1, 4), (1, 6)), "newText": "z" }, { "range": range((2, 2), (2, 4)), "newText": "z" }]);
    assert_eq!(plain.ask("textDocument/rename", rename("z")), json!({ "changes": { DOC: edits } }));
    assert_eq!(modern.ask("textDocument/rename", rename("z"))["documentChanges"][0]["edits"], edits);
    let refusal = modern.error("textDocument/rename", rename("y"));
    assert_eq!(refusal["code"], -32803);
    assert!(refusal["message"].as_str().unwrap().contains("`y`"));
}

fn actions(client: &mut Client, context: Value) -> Value {
    client.ask(
        "textDocument/codeAction",
        with(about(DOC), json!({ "range": range((4, 10), (4, 10)), "context": context })),
    )
}

#[test]
fn code_actions_respect_only() {
    let mut client = Client::editing(TEXT);
    let all = actions(&mut client, json!({ "diagnostics": [] }));
    assert!(each(&all, "title").iter().any(|title| title.starts_with("Rename `x` to `x'`")), "{all}");
    let refactorings: Vec<_> =
        list(&all).iter().filter(|action| action["kind"].as_str().unwrap().starts_with("refactor.")).collect();
    assert!(!refactorings.is_empty());
    assert_eq!(actions(&mut client, json!({ "diagnostics": [], "only": ["refactor"] })), json!(refactorings));
    assert_eq!(actions(&mut client, json!({ "diagnostics": [], "only": ["refact"] })), json!([]));
}

#[test]
fn without_literals_a_code_action_is_a_command() {
    let mut client = Client::with(json!({ "capabilities": { "workspace": { "applyEdit": true } } })).opened(TEXT);
    let command = actions(&mut client, json!({ "diagnostics": [] }))[0].take();
    assert_eq!(client.capabilities["executeCommandProvider"]["commands"][0], command["command"]);
    client.ask("workspace/executeCommand", command);
    assert!(!list(&client.next("workspace/applyEdit")["edit"]["changes"][DOC]).is_empty());
    assert_eq!(client.error("workspace/executeCommand", json!({ "command": "none" }))["code"], -32602);
}

#[test]
fn an_unused_binder_is_tagged_where_the_client_knows_tags() {
    let text = "let unused = 1 in 2";
    assert_eq!(Client::editing(text).diagnostics(DOC, 0)[0]["tags"], json!([1]));
    let plain = Client::with(json!({ "capabilities": {} })).opened(text).diagnostics(DOC, 0)[0].take();
    assert_eq!((&plain["severity"], plain.get("tags")), (&json!(4), None));
}

#[test]
fn symbols_are_nested_or_flat() {
    let (mut modern, mut plain) = both();
    assert_eq!(modern.ask("textDocument/documentSymbol", about(DOC))[0]["selectionRange"], range((1, 0), (1, 3)));
    let flat = plain.ask("textDocument/documentSymbol", about(DOC))[0].take();
    assert_eq!((&flat["name"], &flat["kind"], &flat["location"]["uri"]), (&json!("add"), &json!(12), &json!(DOC)));
}

#[test]
fn highlights_folds_and_selections() {
    let mut client = Client::editing(TEXT);
    let highlights =
        json!([{ "range": range((1, 0), (1, 3)), "kind": 3 }, { "range": range((3, 0), (3, 3)), "kind": 2 }]);
    assert_eq!(client.ask("textDocument/documentHighlight", at(DOC, 3, 0)), highlights);
    let folds = json!([{ "startLine": 1, "startCharacter": 10, "endLine": 2, "endCharacter": 8 }]);
    assert_eq!(client.ask("textDocument/foldingRange", about(DOC)), folds);
    let mut by_line =
        Client::with(json!({ "capabilities": { "textDocument": { "foldingRange": { "lineFoldingOnly": true } } } }))
            .opened(TEXT);
    assert_eq!(by_line.ask("textDocument/foldingRange", about(DOC)), json!([{ "startLine": 1, "endLine": 2 }]));
    let selections = client
        .ask("textDocument/selectionRange", with(about(DOC), json!({ "positions": [position(2, 7), position(9, 0)] })));
    assert_eq!(list(&selections).len(), 2);
    assert_eq!(selections[0]["range"], range((2, 7), (2, 8)));
    assert_eq!(selections[0]["parent"]["range"], range((2, 2), (2, 8)));
}

#[test]
fn semantic_tokens_are_relative_and_keep_to_one_line() {
    let mut client = Client::editing("{- a\r\n\r\nb -}\r\nf 𝔹 = 𝔹\r\n");
    let legend = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let decode = |tokens: Value| {
        let (mut line, mut column) = (0, 0);
        let numbers: Vec<u64> = serde_json::from_value(tokens["data"].clone()).unwrap();
        let token = |token: &[u64]| {
            (line, column) = (line + token[0], if token[0] == 0 { column + token[1] } else { token[1] });
            format!("{line}:{column}+{} {} {}", token[2], legend[token[3] as usize].as_str().unwrap(), token[4])
        };
        numbers.chunks(5).map(token).filter(|token| !token.contains("operator")).collect::<Vec<_>>()
    };
    let all = ["0:0+4 comment 0", "2:0+4 comment 0", "3:0+1 function 1", "3:2+2 parameter 1", "3:7+2 parameter 0"];
    assert_eq!(decode(client.ask("textDocument/semanticTokens/full", about(DOC))), all);
    let last_line = with(about(DOC), json!({ "range": range((3, 0), (4, 0)) }));
    assert_eq!(decode(client.ask("textDocument/semanticTokens/range", last_line)), all[2..]);
}

#[test]
fn formatting_replaces_only_what_changes() {
    let mut client = Client::editing("a = 1\r\nb   =   2\r\nc = 3\r\n");
    let params = with(about(DOC), json!({ "options": { "tabSize": 2, "insertSpaces": true } }));
    assert_eq!(
        client.ask("textDocument/formatting", params.clone()),
        json!([{ "range": range((1, 0), (2, 0)), "newText": "b = 2\r\n" }])
    );
    client.edit(DOC, 1, range((1, 0), (2, 0)), "b = 2\r\n");
    assert_eq!(client.ask("textDocument/formatting", params), json!([]));
}

#[test]
fn status_and_set_directive() {
    let mut client = Client::editing("1\n#strategy lazy\n2\n");
    let status = client.ask("pfun/status", at(DOC, 2, 0));
    assert_eq!((&status["language"], &status["strategy"]), (&json!("pfun"), &json!("lazy")));
    assert_eq!(each(&status["strategies"], "name"), ["eager", "lazy"]);
    assert!(each(&status["languages"], "name").contains(&"imp"));
    let set = |directive: &str, value: &str| with(at(DOC, 0, 0), json!({ "directive": directive, "value": value }));
    assert_eq!(
        client.error("pfun/setDirective", set("strategy", "normal"))["message"],
        "`pfun` has no strategy `normal`."
    );
    let edit = client.ask("pfun/setDirective", set("lang", "ul"))[0].take();
    client.edit(DOC, 1, edit["range"].clone(), edit["newText"].as_str().unwrap());
    assert_eq!(client.ask("pfun/status", at(DOC, 0, 0))["language"], "ul");
}
