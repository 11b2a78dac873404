//! Files on disk, and buffers that import each other.

use serde_json::json;

use crate::support::client::*;
use crate::support::{Folder, each};

const MAIN: &str = "#import \"lib/one.pfun\"\none + 1\n";

fn project(capabilities: serde_json::Value) -> (Folder, Client, String) {
    let folder = Folder::with(&[("main.pfun", MAIN), ("lib/one.pfun", "one = 1\n")]);
    let mut client = Client::with(json!({ "rootUri": folder.uri(""), "capabilities": capabilities }));
    let main = folder.uri("main.pfun");
    client.open(&main, MAIN);
    assert_eq!(client.diagnostics(&main, 0), json!([]));
    (folder, client, main)
}

#[test]
fn an_open_buffer_wins_over_the_disk_until_it_closes() {
    let (folder, mut client, main) = project(modern());
    let library = folder.uri("lib/one.pfun");
    client.open(&library, "one = true\n");
    assert_eq!(client.codes(&main, 0), ["type-mismatch"]);
    client.change(&library, 1, json!([{ "text": "one = 10" }]));
    assert_eq!(client.diagnostics(&main, 0), json!([]));
    client.next(REFRESH);
    assert_eq!(client.inlays(&main), ["⇓ 11"]);
    client.notify("textDocument/didClose", about(&library));
    assert_eq!(client.inlays(&main), ["⇓ 2"]);
}

#[test]
fn watched_files_are_read_again() {
    let (folder, mut client, main) =
        project(json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }));
    let registration = client.next("client/registerCapability")["registrations"][0].take();
    assert_eq!(registration["registerOptions"]["watchers"][0]["globPattern"], "**/*.pfun");
    let event = |kind: u8| json!({ "changes": [{ "uri": folder.uri("lib/one.pfun"), "type": kind }] });
    std::fs::remove_file(folder.path("lib/one.pfun")).unwrap();
    client.notify("workspace/didChangeWatchedFiles", event(3));
    assert!(client.diagnostics(&main, 0)[0]["message"].as_str().unwrap().contains("there is no such file"));
    folder.write("lib/one.pfun", "one = 5");
    client.notify("workspace/didChangeWatchedFiles", event(1));
    assert_eq!(client.diagnostics(&main, 0), json!([]));
    assert_eq!(client.inlays(&main), ["⇓ 6"]);
}

#[test]
fn without_a_watcher_changes_are_noticed_on_edit_and_save() {
    let (folder, mut client, main) = project(json!({}));
    folder.write("lib/one.pfun", "one = 100\n");
    client.edit(&main, 1, range((2, 0), (2, 0)), "\n");
    assert_eq!(client.inlays(&main), ["⇓ 101"]);
    folder.write("lib/one.pfun", "one = 200\n");
    client.notify("textDocument/didSave", about(&main));
    assert_eq!(client.inlays(&main), ["⇓ 201"]);
}

#[test]
fn a_cycle_is_reported() {
    let (folder, mut client, main) = project(modern());
    client.open(&folder.uri("lib/one.pfun"), "#import \"../main.pfun\"\none = 1\n");
    assert_eq!(client.diagnostics(&main, 0)[0]["range"]["start"]["line"], 0);
}

#[test]
fn definition_references_and_rename_reach_files_that_are_not_open() {
    let (folder, mut client, main) = project(modern());
    folder.write("more/other.pfun", "#import \"../lib/one.pfun\"\n{- 𝔹 -} one\n");
    let (library, other) = (folder.uri("lib/one.pfun"), folder.uri("more/other.pfun"));
    let definition = client.ask("textDocument/definition", at(&main, 1, 0));
    assert_eq!(definition, json!([{ "uri": library, "range": range((0, 0), (0, 3)) }]));

    let references = client
        .ask("textDocument/references", with(at(&main, 1, 0), json!({ "context": { "includeDeclaration": false } })));
    let mut uris = each(&references, "uri");
    uris.sort();
    assert_eq!(uris, [&main, &other]);

    let edit = client.ask("textDocument/rename", with(at(&main, 1, 0), json!({ "newName": "uno" })));
    let changes = crate::support::list(&edit["documentChanges"]);
    let change = |uri: &str| changes.iter().find(|change| change["textDocument"]["uri"] == uri).unwrap();
    assert_eq!(changes.len(), 3);
    assert_eq!(change(&main)["textDocument"]["version"], 0);
    assert_eq!(change(&library)["textDocument"]["version"], json!(null));
    assert_eq!(change(&other)["edits"], json!([{ "range": range((1, 9), (1, 12)), "newText": "uno" }]));
}

#[test]
fn workspace_symbols_follow_the_disk_and_forget_closed_buffers() {
    let (folder, mut client, _) = project(modern());
    let symbols =
        |client: &mut Client| each(&client.ask("workspace/symbol", json!({ "query": "zeb" })), "name").join(" ");
    folder.write("deep/z.pfun", "zebra = 1");
    folder.write(".hidden/z.pfun", "zebu = 1");
    assert_eq!(symbols(&mut client), "zebra");
    std::fs::remove_file(folder.path("deep/z.pfun")).unwrap();
    client.open(DOC, "zebedee = 1");
    assert_eq!(symbols(&mut client), "zebedee");
    client.notify("textDocument/didClose", about(DOC));
    assert_eq!(symbols(&mut client), "");
}
