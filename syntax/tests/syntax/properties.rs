use pfun_language::Charset;
use pfun_syntax::{SyntaxKind, format, parse_file, parse_item, split, tokens};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::programs::{program, soup};
use crate::symbols::convert;

/// The tree without whitespace, with each token as `spell` shows it.
fn shape(text: &str, spell: impl Fn(SyntaxKind, &str) -> String) -> Vec<String> {
    let elements = parse_file(text).syntax().descendants_with_tokens();
    elements
        .filter(|element| element.kind() != SyntaxKind::Whitespace)
        .map(|element| match element.as_token() {
            Some(token) => spell(token.kind(), token.text()),
            None => format!("{:?} in {}", element.kind(), element.ancestors().count()),
        })
        .collect()
}

fn check_parsing(text: &str) {
    let file = parse_file(text);
    assert_eq!(file.syntax().to_string(), text);
    assert_eq!(tokens(file.language, text).map(|token| &text[token.range]).collect::<String>(), text);
    assert_eq!(parse_item(file.language, text).syntax().to_string(), text);
    for error in &file.errors {
        assert!(!text[error.range].trim().is_empty(), "{error:?}");
        for fix in &error.fixes {
            assert!(fix.edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{fix:?}");
            assert_ne!(crate::apply(text, fix.edits.iter().map(|edit| (edit.range, &*edit.text))), text);
        }
    }
}

fn check_formatting(text: &str) {
    let formatted = format(text);
    let spelling = |_, token: &str| token.trim_end().to_owned();
    assert_eq!(shape(&formatted, spelling), shape(text, spelling), "{formatted}");
    assert_eq!(format(&formatted), formatted);
    let layout = split(text);
    for item in layout.items.iter().map(|item| &text[item.range]) {
        assert!(parse_item(layout.language, item).error.is_none() || formatted.contains(item), "{formatted}");
    }
}

fn check_conversion(text: &str) {
    let kind = |kind, _: &str| match kind {
        SyntaxKind::Evaluates => format!("{:?}", SyntaxKind::FatArrow),
        SyntaxKind::LAngle => format!("{:?}", SyntaxKind::Less),
        SyntaxKind::RAngle => format!("{:?}", SyntaxKind::Greater),
        kind => format!("{kind:?}"),
    };
    for charset in [Charset::Ascii, Charset::Unicode] {
        let converted = convert(text, charset);
        assert_eq!(shape(&converted, kind), shape(text, kind), "{converted}");
        assert_eq!(convert(&converted, charset), converted);
    }
}

fn config(cases: u32) -> Config {
    let cases = cases * std::env::var("PFUN_PROPERTY_SCALE").ok().and_then(|scale| scale.parse().ok()).unwrap_or(1);
    Config { cases, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn any_text_is_handled(characters in prop::collection::vec(any::<char>(), 0..30)) {
        let text = String::from_iter(characters);
        check_parsing(&text);
        check_formatting(&text);
    }

    #[test]
    fn soup_parses_losslessly(text in soup()) {
        check_parsing(&text);
    }

    #[test]
    fn soup_keeps_its_tree_when_formatted(text in soup()) {
        check_formatting(&text);
    }

    #[test]
    fn soup_keeps_its_tree_when_converted(text in soup()) {
        check_conversion(&text);
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn programs_parse_and_format(text in program()) {
        assert_eq!(parse_file(&text).errors, []);
        check_formatting(&text);
        // The formatter gives its input back if it fears for the meaning. That must not be how it passes.
        assert_eq!(format(&format!("\n{text}")), format(&text));
    }

    #[test]
    fn programs_keep_their_tree_when_converted(text in program()) {
        check_conversion(&text);
        assert!(convert(&text, Charset::Ascii).is_ascii());
    }

    #[test]
    fn a_half_typed_item_spares_the_next(text in program(), cut in any::<prop::sample::Index>()) {
        let layout = split(&text);
        let last = layout.items[layout.items.len() - 1].range;
        let cut = text.floor_char_boundary(usize::from(last.start()) + cut.index(last.len().into()));
        prop_assume!(tokens(layout.language, &text[..cut]).all(|token| token.kind != SyntaxKind::UnclosedComment));
        let typed = format!("{}\nnext = 1", &text[..cut]);
        check_parsing(&typed);
        assert!(parse_file(&typed).errors.len() <= 1);
        assert_eq!(split(&typed).items.last().map(|item| &typed[item.range]), Some("next = 1"));
    }
}
