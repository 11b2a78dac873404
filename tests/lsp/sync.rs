//! Documents, positions and diagnostics.

use serde_json::json;

use crate::support::client::*;

#[test]
fn diagnostics_follow_edits_and_are_cleared_on_close() {
    let mut client = Client::editing("1 + true");
    let diagnostic = client.diagnostics(DOC, 0)[0].take();
    assert_eq!((&diagnostic["code"], &diagnostic["severity"]), (&json!("type-mismatch"), &json!(1)));
    assert_eq!(diagnostic["range"], range((0, 4), (0, 8)));
    client.edit(DOC, 1, range((0, 4), (0, 8)), "2");
    assert_eq!(client.diagnostics(DOC, 1), json!([]));
    client.change(DOC, 2, json!([{ "text": "x" }]));
    assert_eq!(client.codes(DOC, 2), ["unbound-name"]);
    client.change(DOC, 3, json!([]));
    assert_eq!(client.codes(DOC, 3), ["unbound-name"]);
    client.notify("textDocument/didClose", about(DOC));
    assert_eq!(client.next(PUBLISH), json!({ "uri": DOC, "diagnostics": [] }));
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let mut client = Client::editing("0");
    let mut digits = String::new();
    for version in 1..=500 {
        let (digit, end) = ((version % 9 + 1).to_string(), digits.len() as u32);
        client.edit(DOC, version, range((0, end), (0, end)), &digit);
        digits += &digit;
    }
    client.edit(DOC, 501, range((0, 999), (0, 999)), &format!(" - {digits}0"));
    assert_eq!(client.inlays(DOC), ["⇓ 0"]);
    client.diagnostics(DOC, 501);
    let versions = client.unread.iter().filter_map(|message| message["params"]["version"].as_u64());
    assert!(versions.is_sorted());
}

#[test]
fn each_change_of_a_notification_sees_the_one_before() {
    let mut client = Client::editing("1");
    let insert = |line, column, text| json!({ "range": range((line, column), (line, column)), "text": text });
    client.change(DOC, 1, json!([insert(0, 0, "2\n"), insert(1, 1, "0"), insert(7, 7, "\n3")]));
    assert_eq!(client.inlays(DOC), ["⇓ 2", "⇓ 10", "⇓ 3"]);
}

#[test]
fn every_encoding_works_with_every_line_end() {
    let offers = [
        (json!(["utf-8", "utf-16"]), "utf-8", 13),
        (json!(["x", "utf-16"]), "utf-16", 10),
        (json!(["utf-32"]), "utf-32", 9),
    ];
    for (offer, encoding, column) in offers.into_iter().chain([(json!(null), "utf-16", 10)]) {
        let mut client = Client::with(json!({ "capabilities": { "general": { "positionEncodings": offer } } }));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        for (uri, end) in [("untitled:lf", "\n"), ("untitled:crlf", "\r\n"), ("untitled:cr", "\r")] {
            client.open(uri, &format!("-- 𝔹{end}(λ𝔹. 1 + true) 0{end}"));
            let guilty = range((1, column), (1, column + 4));
            assert_eq!(client.diagnostics(uri, 0)[0]["range"], guilty, "{encoding} {uri}");
            client.edit(uri, 1, guilty, "2");
            let hint = client.ask("textDocument/inlayHint", everywhere(uri))[0].take();
            assert_eq!((&hint["label"], &hint["position"]), (&json!("⇓ 3"), &position(1, column + 4)));
        }
    }
}

#[test]
fn any_uri_will_do() {
    let mut client = Client::with(json!({}));
    for uri in [
        "file:///no/such/a%20b.pfun",
        "file:///c%3A/x.pfun",
        "file:///",
        "git:/a.pfun?ref",
        "vscode-notebook-cell:/a#1",
        "file://host/a",
    ] {
        client.open(uri, "x\n1");
        assert_eq!(client.codes(uri, 0), ["unbound-name"]);
        assert!(client.inlays(uri).contains(&"⇓ 1".to_owned()));
    }
}

#[test]
fn related_places_join_the_message_where_the_client_cannot_show_them() {
    let text = "a = 1\na = 2";
    let related = Client::editing(text).diagnostics(DOC, 0)[0]["relatedInformation"][0].take();
    assert_eq!(related["location"], json!({ "uri": DOC, "range": range((0, 0), (0, 1)) }));
    let plain = Client::with(json!({ "capabilities": {} })).opened(text).diagnostics(DOC, 0)[0].take();
    assert_eq!(plain.get("relatedInformation"), None);
    assert!(
        plain["message"].as_str().unwrap().ends_with(&format!("\nLine 1: {}", related["message"].as_str().unwrap()))
    );
}

#[test]
fn an_enormous_buffer_gets_a_limit_and_recovers() {
    let mut client = Client::editing(&format!("1\n{}", " ".repeat(16 << 20)));
    assert_eq!(client.codes(DOC, 0), ["limit"]);
    client.edit(DOC, 1, range((1, 0), (2, 0)), "");
    assert_eq!(client.inlays(DOC), ["⇓ 1"]);
}

#[test]
fn closing_a_large_document_leaves_the_others_as_they_were() {
    let mut client = Client::with(json!({ "initializationOptions": { "symbols": "ascii" } }));
    client.open("untitled:large", &format!("-- {}", "long ".repeat(20_000)));
    client.open(DOC, "id x = x\nid 24\n");
    let before = client.inlays(DOC);
    client.notify("textDocument/didClose", about("untitled:large"));
    assert_eq!(client.inlays(DOC), before);
    client.edit(DOC, 1, range((1, 3), (1, 5)), "7");
    assert_eq!(client.inlays(DOC), [":: forall X. X -> X", "=> 7"]);
}
