//! Evaluation holds nothing up. With no budget an endless item never ends, so any reply at all shows that.

use serde_json::{Value, json};

use crate::support::client::*;
use crate::support::{ENDLESS, SLOW, each};

fn unlimited(capabilities: Value) -> Client {
    Client::with(json!({ "capabilities": capabilities, "initializationOptions": { "budget": 0 } }))
}

#[test]
fn inlays_are_there_on_open_and_keep_to_the_range() {
    let mut client = Client::editing("id x = x\nid 24\n");
    assert_eq!(client.inlays(DOC), [":: ∀X. X → X", "⇓ 24"]);
    let hints = client.ask("textDocument/inlayHint", with(about(DOC), json!({ "range": range((1, 0), (1, 5)) })));
    assert_eq!(each(&hints, "label"), ["⇓ 24"]);
    assert_eq!((&hints[0]["position"], &hints[0]["paddingLeft"]), (&position(1, 5), &json!(true)));
}

#[test]
fn an_endless_item_delays_nothing() {
    let mut client = unlimited(modern()).opened(&format!("{ENDLESS}{SLOW}6 * 7\nx\n"));
    assert_eq!(client.codes(DOC, 0), ["unbound-name"]);
    assert!(client.inlays(DOC).contains(&"⇓ 42".to_owned()));
    client.await_inlay(DOC, "⇓ 300001");
    assert_eq!(client.ask("pfun/status", at(DOC, 0, 0))["language"], "pfun");
    client.open("untitled:2", "1 + 1");
    assert_eq!(client.inlays("untitled:2"), ["⇓ 2"]);
    client.edit(DOC, 1, range((5, 0), (5, 1)), "5");
    assert_eq!(client.diagnostics(DOC, 1), json!([]));
    assert!(client.inlays(DOC).contains(&"⇓ 5".to_owned()));
    client.ask("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 0);
}

#[test]
fn a_client_without_refresh_gets_final_results_in_the_reply() {
    let mut client = unlimited(json!({})).opened(SLOW);
    assert!(client.inlays(DOC).contains(&"⇓ 300001".to_owned()));
    assert!(client.unread.iter().all(|message| message["method"] != REFRESH));
}

#[test]
fn an_evaluation_goes_on_after_an_edit_to_another_document() {
    let mut client = unlimited(json!({})).opened(SLOW);
    let waiting = client.request("textDocument/inlayHint", everywhere(DOC));
    client.open("untitled:2", "");
    for version in 1..20 {
        client.edit("untitled:2", version, range((0, 0), (0, 0)), "1");
        client.diagnostics("untitled:2", version);
    }
    assert!(each(&client.response(waiting)["result"], "label").contains(&"⇓ 300001"));
}

#[test]
fn waiting_requests_block_no_others_and_end_on_cancel_or_edit() {
    let mut client = unlimited(json!({})).opened(ENDLESS);
    let waiting: Vec<_> = (0..120).map(|_| client.request("textDocument/inlayHint", everywhere(DOC))).collect();
    assert_eq!(client.ask("pfun/status", at(DOC, 0, 0))["language"], "pfun");
    client.notify("$/cancelRequest", json!({ "id": waiting[0] }));
    assert_eq!(client.response(waiting[0])["error"]["code"], -32800);
    client.change(DOC, 1, json!([{ "text": "1" }]));
    for id in &waiting[1..] {
        assert_eq!(client.response(*id)["error"]["code"], -32801);
    }
    assert_eq!(client.inlays(DOC), ["⇓ 1"]);
}

#[test]
fn claims_are_published_on_top_of_the_static_diagnostics() {
    let mut client = unlimited(modern()).opened(&format!("{ENDLESS}{SLOW}x\n#assert 1 => 2\n#assert count 0 => 3\n"));
    assert_eq!(client.codes(DOC, 0), ["unbound-name"]);
    assert_eq!(client.codes(DOC, 0), ["unbound-name", "assertion-failed"]);
    assert_eq!(client.codes(DOC, 0), ["unbound-name", "assertion-failed", "assertion-failed"]);
}
