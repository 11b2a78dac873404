//! Starting, ending, and surviving bad messages and panics.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::client::*;
use crate::support::pfun;

fn quiet() -> Client {
    Client::spawn(pfun().stderr(Stdio::null()))
}

#[test]
fn exit_after_shutdown_succeeds_while_the_input_is_open() {
    for params in [Value::Null, json!({})] {
        let mut client = Client::editing("1");
        assert_eq!(client.ask("shutdown", params), Value::Null);
        assert_eq!(client.error("textDocument/inlayHint", everywhere(DOC))["code"], -32600);
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), 0);
    }
}

#[test]
fn leaving_without_shutdown_fails() {
    let mut client = quiet().initialized(json!({}));
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 1);
    let mut client = quiet().initialized(json!({}));
    client.close_input();
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn a_request_before_initialize_is_refused() {
    assert_eq!(quiet().error("textDocument/inlayHint", everywhere(DOC))["code"], -32002);
}

#[test]
fn malformed_messages_are_answered_and_survived() {
    let mut client = Client::editing("6 * 7");
    for (body, code) in
        [(&b"{\"jsonrpc\": "[..], -32700), (b"", -32700), (b"\xFF", -32700), (b"[1]", -32600), (b"{}", -32600)]
    {
        client.send_bytes(body);
        assert_eq!(client.wait_for(|message| message.get("error").is_some())["error"]["code"], code);
    }
    assert_eq!(client.error("no/such", json!({}))["code"], -32601);
    assert_eq!(client.error("$/noSuch", json!({}))["code"], -32601);
    assert_eq!(client.error("textDocument/inlayHint", json!({}))["code"], -32602);
    assert_eq!(client.error("textDocument/inlayHint", everywhere("untitled:other"))["code"], -32803);
    assert_eq!(client.inlays(DOC), ["⇓ 42"]);
}

#[test]
fn an_edit_with_half_a_character_is_not_lost() {
    let mut client = Client::editing("1");
    let edit = r#"{"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {"contentChanges":
        [{"text": "2 -- \ud835 \ud835\udd39 \\ud835"}], "textDocument": {"uri": "untitled:Untitled-1", "version": 1}}}"#;
    client.send_bytes(edit.as_bytes());
    client.edit(DOC, 2, range((0, 16), (0, 16)), "\n3");
    assert_eq!(client.inlays(DOC), ["⇓ 2", "⇓ 3"]);
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_fails_one_request_alone() {
    let command = &mut pfun();
    command.env("PFUN_PANIC_AT", "TextDocumentPositionParams").stderr(Stdio::null());
    let mut client = Client::spawn(command).initialized(json!({})).opened("1");
    let error = client.error("pfun/status", at(DOC, 0, 0));
    assert_eq!(error["code"], -32603);
    assert!(error["message"].as_str().unwrap().contains("a test asked for a panic"));
    client.edit(DOC, 1, range((0, 0), (0, 0)), "2");
    assert_eq!(client.inlays(DOC), ["⇓ 21"]);
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_in_one_document_is_reported_and_spares_the_others() {
    let mut client =
        Client::spawn(pfun().env("PFUN_PANIC_AT", DOC).stderr(Stdio::null())).initialized(json!({})).opened("1");
    assert!(client.diagnostics(DOC, 0)[0]["message"].as_str().unwrap().contains("not checked"));
    assert_eq!(client.next("window/logMessage")["type"], 1);
    client.open("untitled:2", "x");
    assert_eq!(client.codes("untitled:2", 0), ["unbound-name"]);
}
