//! Every message, word for word. A blank line separates the programs of a file in `messages/`, and
//! `UPDATE_EXPECT=1` rewrites the `.snap` beside it.

use std::fmt::Write;

use expect_test::expect_file;
use pfun_analysis::{Severity, apply_edits};

use crate::{diagnostics, errors, marked};

fn shown(programs: &str) -> Result<String, std::fmt::Error> {
    let mut shown = String::new();
    for text in programs.trim().split("\n\n") {
        let mut found = diagnostics(text);
        if found.iter().any(|diagnostic| diagnostic.severity != Severity::Hint) {
            found.retain(|diagnostic| diagnostic.severity != Severity::Hint);
        }
        assert!(!found.is_empty(), "nothing is wrong with {text}");
        for diagnostic in &found {
            writeln!(shown, "{}", marked(text, [diagnostic].into_iter()))?;
            writeln!(shown, "  {}: {}", diagnostic.code.name(), diagnostic.message.replace('\n', "\n    "))?;
            for related in &diagnostic.related {
                let is_here = !text.contains("#import");
                let place = if is_here { &text[related.range] } else { "elsewhere" };
                writeln!(shown, "  at «{place}»: {}", related.message)?;
            }
            for fix in &diagnostic.fixes {
                let fixed = apply_edits(text, &fix.edits);
                let left = errors(&fixed).len();
                assert!(left == 0 || left < errors(text).len(), "{}: {fixed}", fix.title);
                let changed: Vec<&str> = fixed.lines().filter(|line| text.lines().all(|old| old != *line)).collect();
                writeln!(shown, "  fix: {} ⟹ {}", fix.title, changed.join(" ⏎ "))?;
            }
        }
        shown.push('\n');
    }
    Ok(shown)
}

macro_rules! snapshots {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let programs = include_str!(concat!("messages/", stringify!($name), ".txt"));
            expect_file![concat!("messages/", stringify!($name), ".snap")].assert_eq(&shown(programs).unwrap());
        }
    )*};
}

snapshots!(clashes, slips, disciplines, holes, names, declarations);
