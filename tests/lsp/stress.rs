//! Whatever the text and the history of edits, a server answers every request, and as a fresh one would.

use std::fs;

use serde_json::{Value, json};

use crate::support::client::*;
use crate::support::{each, repository};

/// Without refresh, so that inlays are final.
fn client() -> Client {
    let mut capabilities = modern();
    capabilities["workspace"]["inlayHint"].take();
    Client::with(json!({ "capabilities": capabilities, "initializationOptions": { "budget": 2000 } }))
}

fn place(before: &str) -> (u32, u32) {
    let last_line = before.rsplit('\n').next().unwrap();
    (before.matches('\n').count() as u32, last_line.encode_utf16().count() as u32)
}

/// Sends every request at once. Returns the answers, and the final diagnostics.
fn everything(client: &mut Client, version: usize, cursor: (u32, u32)) -> Vec<(&'static str, Value)> {
    const METHODS: [&str; 20] = [
        "textDocument/inlayHint",
        "textDocument/hover",
        "textDocument/completion",
        "textDocument/signatureHelp",
        "textDocument/definition",
        "textDocument/references",
        "textDocument/documentHighlight",
        "textDocument/documentSymbol",
        "textDocument/foldingRange",
        "textDocument/selectionRange",
        "textDocument/semanticTokens/full",
        "textDocument/semanticTokens/range",
        "textDocument/prepareRename",
        "textDocument/rename",
        "textDocument/codeAction",
        "textDocument/formatting",
        "workspace/symbol",
        "textDocument/codeLens",
        "pfun/status",
        "pfun/views",
    ];
    let fields = json!({
        "positions": [position(cursor.0, cursor.1)],
        "context": { "includeDeclaration": true, "diagnostics": [] },
        "options": { "tabSize": 2, "insertSpaces": true },
        "newName": "renamed",
        "query": "",
    });
    let ids = METHODS.map(|method| {
        let mut params = with(with(at(DOC, cursor.0, cursor.1), everywhere(DOC)), fields.clone());
        if method.ends_with("codeAction") {
            params["range"] = range(cursor, cursor);
        } else if method.ends_with("completion") || method.ends_with("signatureHelp") {
            params["context"].take();
        }
        (method, client.request(method, params))
    });
    let mut answers = Vec::new();
    for (method, id) in ids {
        let response = with(client.response(id), json!({ "id": null }));
        let is_refusal = method.to_lowercase().ends_with("rename") && response["error"]["code"] == -32803;
        assert!(response.get("result").is_some() || is_refusal, "{method} at {cursor:?}: {response}");
        answers.push((method, response));
    }
    let views = answers.last().unwrap().1["result"]["views"].as_array().cloned().unwrap_or_default();
    for view in views {
        let params = with(at(DOC, cursor.0, cursor.1), json!({ "view": view["id"] }));
        answers.extend(["pfun/working", "pfun/render"].map(|method| (method, client.ask(method, params.clone()))));
    }
    // The inlays are final, so every list of diagnostics has been posted, and the list for a new document follows them.
    client.open("untitled:fence", "");
    client.diagnostics("untitled:fence", 0);
    let unread = std::mem::take(&mut client.unread);
    assert!(unread.iter().all(|message| message["method"] != "window/logMessage"), "{unread:#?}");
    let last = unread.iter().rfind(|message| message["params"]["uri"] == DOC).unwrap();
    assert_eq!(last["params"]["version"], version);
    answers.push((PUBLISH, last["params"]["diagnostics"].clone()));
    answers
}

fn assert_as_fresh(answers: &[(&str, Value)], text: &str, version: usize, cursor: (u32, u32)) {
    let mut fresh = client();
    let document = json!({ "uri": DOC, "languageId": "pfun", "version": version, "text": text });
    fresh.notify("textDocument/didOpen", json!({ "textDocument": document }));
    for (answer, fresh) in answers.iter().zip(everything(&mut fresh, version, cursor)) {
        assert_eq!(*answer, fresh, "at {cursor:?} in\n{text}");
    }
}

fn examples() -> Vec<String> {
    let entries = walkdir::WalkDir::new(repository().join("examples")).into_iter();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().into_path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pfun"));
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap().replace('\r', "")).collect()
}

fn type_out(text: &str) {
    let mut client = client().opened("");
    for (version, (start, character)) in (1..).zip(text.char_indices()) {
        let (before, after) = (&text[..start], &text[..start + character.len_utf8()]);
        client.edit(DOC, version, range(place(before), place(before)), &after[start..]);
        let answers = everything(&mut client, version, place(after));
        if version % 50 == 0 || after == text {
            assert_as_fresh(&answers, after, version, place(after));
        }
    }
}

#[test]
fn the_tour_can_be_typed_one_character_at_a_time() {
    let tour = fs::read_to_string(repository().join("examples/tour.pfun")).unwrap();
    let code: Vec<_> = tour.lines().filter(|line| !line.is_empty() && !line.starts_with("--")).collect();
    type_out(&code.join("\n"));
}

#[test]
#[ignore = "takes minutes in a debug build"]
fn every_example_can_be_typed_one_character_at_a_time() {
    examples().iter().for_each(|example| type_out(example));
}

#[test]
fn random_edits_leave_what_a_fresh_server_finds() {
    let (mut random, examples) = (fastrand::Rng::with_seed(8), examples());
    let span = |random: &mut fastrand::Rng, text: &str| {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        start..text.floor_char_boundary(start + random.usize(..12))
    };
    for example in examples.iter().cycle().take(examples.len().max(12)) {
        let mut text = example.clone();
        let mut client = client().opened(&text);
        for version in 1..=12 {
            let (old, new) = (span(&mut random, &text), &example[span(&mut random, example)]);
            let cursor = place(&text[..old.start]);
            client.edit(DOC, version, range(cursor, place(&text[..old.end])), new);
            text.replace_range(old, new);
            // Some edits are checked in full, and others are overtaken.
            if version % 4 == 0 {
                assert_as_fresh(&everything(&mut client, version, cursor), &text, version, cursor);
            } else if random.bool() {
                client.diagnostics(DOC, version);
            }
        }
    }
}

#[test]
fn every_request_is_answered_past_each_limit() {
    let doubling: String = (1..30).map(|n| format!("\nf{n} x = f{0} (f{0} x)", n - 1)).collect();
    for text in [
        "(".repeat(1_000_000),
        format!("{}1{}", "(".repeat(5_000), ")".repeat(5_000)),
        "1\n".repeat(100_001),
        format!("f0 x = (x, x){doubling}"),
    ] {
        let answers = everything(&mut client().opened(&text), 0, place(&text));
        let errors = answers.last().unwrap().1.as_array().unwrap().iter().filter(|found| found["severity"] == 1);
        assert_eq!(errors.map(|found| &found["code"]).collect::<Vec<_>>(), ["limit"]);
    }
    for text in [
        "#lang lambda\n2 2 2 2 2 2",
        "square n x = if n = 0 then x else square (n - 1) (x * x)\nsquare 100 3",
        "grow l = grow (1 : l)\ngrow nil",
    ] {
        let answers = everything(&mut client().opened(text), 0, place(text));
        assert_eq!(each(&answers[0].1["result"], "label").last(), Some(&"no result within the budget"));
    }
}

#[test]
fn too_many_places_are_refused_rather_than_cut() {
    let mut client = client().opened(&format!("x = 1\n[x{}]", ",x".repeat(100_000)));
    let error = client.error("textDocument/rename", with(at(DOC, 0, 0), json!({ "newName": "y" })));
    assert_eq!(error["message"], "This name stands in 100002 places, and the limit is 100000.");
}
