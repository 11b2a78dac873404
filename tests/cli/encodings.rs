//! Files as people save them.

use crate::support::{Folder, piped};

/// The same program in each encoding and with each line end.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}{}", text.replace('\n', end));
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            all.push(text.into_bytes());
        }
    }
    let (before, after) = text.split_once('é').unwrap();
    all.push([before.as_bytes(), b"\xE9", after.as_bytes()].concat());
    all
}

#[test]
fn every_form_gives_the_same_results() {
    let text = "-- café, résumé\nid = λ𝔹. 𝔹\nid 1\n1 + true\n";
    let clean = piped("run -", text).stdout;
    assert!(clean.contains("⇓ 1") && clean.contains("<stdin>:4:5"));
    for bytes in as_saved(text) {
        assert_eq!(piped("run -", &bytes).stdout, clean, "{bytes:?}");
    }
}

#[test]
fn formatting_keeps_the_form() {
    let folder = Folder::with(&[]);
    let tidy = as_saved("-- café, résumé\nid = λ𝔹. 𝔹\nid 1\n");
    for (untidy, tidy) in as_saved("-- café, résumé\nid   =   λ𝔹. 𝔹\nid   1\n").iter().zip(tidy) {
        folder.write("a.pfun", untidy);
        assert_eq!(folder.run("fmt a.pfun").status, 0);
        assert_eq!(folder.read("a.pfun"), tidy);
    }
}

#[test]
fn what_is_not_text_is_refused_with_its_cause_and_line() {
    for (bytes, line, cause) in [
        (&b"1 -- \xE9\r\n2 \xD7 3\n"[..], 2, "line 2 has the byte 0xD7, which is not UTF-8"),
        (b"%PDF-1.7\nstream\n\x00\x9C\x01", 3, "binary file, with a zero byte on line 3"),
        (b"\xFF\xFE1\x00\n\x00\x35\xD8", 2, "UTF-16, with half a character on line 2"),
        (b"\xFF\xFE\x00\x001\x00\x00\x00", 1, "UTF-32"),
    ] {
        let finished = piped("check --json -", bytes);
        let diagnostic = finished.json()["diagnostics"][0].take();
        assert_eq!((finished.status, diagnostic["range"]["start"]["line"].as_u64()), (1, Some(line)));
        assert!(diagnostic["message"].as_str().unwrap().contains(cause), "{diagnostic}");
        assert!(piped("check -", bytes).stdout.contains(cause));
        assert_eq!(piped("fmt -", bytes).status, 2);
    }
}
