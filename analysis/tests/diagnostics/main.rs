//! Diagnostics as a student meets them.

mod blame;
mod manual;
mod snapshots;

use std::path::Path;

use pfun_analysis::{Contents, Diagnostic, Evaluate, Host, Severity};

/// The files beside the one under test.
const NEIGHBOURS: [(&str, &str); 5] = [
    ("/lists.pfun", "single x = [x]"),
    ("/rival.pfun", "single = 1"),
    ("/broken.pfun", "wrong = 1 + true"),
    ("/pure.pfun", "#lang lambda\nid = λx. x"),
    ("/circle.pfun", "#import \"main.pfun\""),
];

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let mut host = Host::new();
    host.set_settings(pfun_analysis::Settings { budget: 100_000, ..Default::default() });
    for (path, text) in NEIGHBOURS {
        host.set_file(Path::new(path), Contents::Text(text.into()));
    }
    let file = host.set_file(Path::new("/main.pfun"), Contents::Text(text.into()));
    host.snapshot().report(file, Evaluate::ClaimsAlone).unwrap_or_else(|_| panic!("nothing cancels")).diagnostics
}

fn errors(text: &str) -> Vec<Diagnostic> {
    diagnostics(text).into_iter().filter(|diagnostic| diagnostic.severity == Severity::Error).collect()
}

/// The text with `«»` around each range, which must be in order.
fn marked<'d>(text: &str, diagnostics: impl DoubleEndedIterator<Item = &'d Diagnostic>) -> String {
    let mut marked = text.to_owned();
    for diagnostic in diagnostics.rev() {
        marked.insert(diagnostic.range.end().into(), '»');
        marked.insert(diagnostic.range.start().into(), '«');
    }
    marked
}
