use serde_json::json;

use crate::support::SLOW;
use crate::support::client::*;

const TEXT: &str = "id x = x\nid 1\n";

#[test]
fn settings_change_live() {
    let mut client =
        Client::with(json!({ "initializationOptions": { "inlayHints": { "results": false } } })).opened(TEXT);
    assert_eq!(client.inlays(DOC), [":: ∀X. X → X"]);
    client.configure(json!({ "symbols": "ascii" }));
    client.next(REFRESH);
    assert_eq!(client.inlays(DOC), [":: forall X. X -> X"]);
    client.configure(json!({ "symbols": "unicode", "inlayHints.types": false, "inlayHints.results": true }));
    assert_eq!(client.inlays(DOC), ["⇓ 1"]);
}

#[test]
fn a_larger_budget_finishes_an_item() {
    let mut client =
        Client::with(json!({ "capabilities": {}, "initializationOptions": { "pfun": { "budget": 1000 } } }))
            .opened(SLOW);
    assert!(!client.inlays(DOC).contains(&"⇓ 300001".to_owned()));
    client.configure(json!({ "budget": 1e9 }));
    assert!(client.inlays(DOC).contains(&"⇓ 300001".to_owned()));
}

#[test]
fn a_bad_setting_is_named_and_keeps_its_value() {
    let mut client = Client::with(json!({ "initializationOptions": { "symbols": "ascii" } })).opened(TEXT);
    client.configure(json!({ "symbols": "greek", "budget": -1, "inlayHints": { "results": false } }));
    assert!(client.next("window/showMessage")["message"].as_str().unwrap().contains("`pfun.budget`"));
    assert_eq!(
        client.next("window/showMessage")["message"],
        "The setting `pfun.symbols` must be \"unicode\" or \"ascii\", but it is \"greek\". It keeps its earlier value."
    );
    assert_eq!(client.inlays(DOC), [":: forall X. X -> X"]);
}

#[test]
fn settings_are_pulled_where_the_client_allows() {
    let capabilities = json!({ "workspace": { "configuration": true, "inlayHint": { "refreshSupport": true } } });
    let mut client = Client::with(json!({ "capabilities": capabilities })).opened(TEXT);
    client.configuration = json!({ "symbols": "ascii" });
    assert_eq!(client.next("workspace/configuration")["items"][0]["section"], "pfun");
    client.await_inlay(DOC, ":: forall X. X -> X");
    client.configuration = json!({ "symbols": "unicode" });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    client.await_inlay(DOC, ":: ∀X. X → X");
}
