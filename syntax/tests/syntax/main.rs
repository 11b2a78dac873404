//! Tests of the crate through its public functions.

mod directives;
mod errors;
mod foreign;
mod formatting;
mod habits;
mod layout;
mod limits;
mod programs;
mod properties;
mod symbols;
mod trees;

use expect_test::Expect;
use pfun_syntax::{ErrorKind, SyntaxError, TextRange, parse_file};

fn apply<'a>(text: &str, edits: impl DoubleEndedIterator<Item = (TextRange, &'a str)>) -> String {
    let mut text = text.to_owned();
    for (range, new) in edits.rev() {
        text.replace_range(std::ops::Range::<usize>::from(range), new);
    }
    text
}

/// The text with the error's range marked, its message, and what each fix makes of the text.
fn show_error(text: &str, skip: usize, error: &SyntaxError) -> String {
    let marked = |range: TextRange| apply(text, [(range, &*format!("«{}»", &text[range]))].into_iter());
    let kind = if error.kind == ErrorKind::Syntax { String::new() } else { format!("{:?}: ", error.kind) };
    let mut shown = format!("{}\n  {kind}{}\n", &marked(error.range)[skip..], error.message);
    for related in &error.related {
        shown += &format!("  see {}: {}\n", &marked(related.range)[skip..], related.message);
    }
    for fix in &error.fixes {
        let fixed = apply(text, fix.edits.iter().map(|edit| (edit.range, &*edit.text)));
        assert_eq!(parse_file(&fixed).errors, [], "after the fix: {fixed}");
        shown += &format!("  {}: {}\n", fix.title, &fixed[skip..]);
    }
    shown
}

/// Each case has exactly one error, and each of its fixes leaves none.
fn check_errors(language: &str, cases: &[&str], expected: Expect) {
    let header = if language.is_empty() { String::new() } else { format!("#lang {language}\n") };
    let show = |case: &&str| {
        let text = format!("{header}{case}");
        match &*parse_file(&text).errors {
            [error] => show_error(&text, header.len(), error),
            errors => panic!("{case}: {errors:#?}"),
        }
    };
    expected.assert_eq(&cases.iter().map(show).collect::<String>());
}
