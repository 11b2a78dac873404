use expect_test::expect;
use pfun_language::{Charset, Language};
use pfun_syntax::{ErrorKind, MAX_NESTING, convert_symbols, format, parse_file, parse_item};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    assert!(std::thread::Builder::new().stack_size(2 << 20).spawn(test).is_ok_and(|thread| thread.join().is_ok()));
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    on_a_small_stack(|| {
        for (start, opener) in [
            ("", "("),
            ("", "["),
            ("", "fn x. "),
            ("", "!"),
            ("", "if "),
            ("", "let x = "),
            ("", "inl "),
            ("", "fun x -> "),
            ("", "1 + case "),
            ("fn ", "("),
            ("f :: ", "["),
            ("f :: ", "ref "),
            ("f :: ", "∀a. "),
            ("#assert ", "("),
        ] {
            let text = format!("#lang ml\n{start}{}\ng = 1", opener.repeat(5 * MAX_NESTING));
            let file = parse_file(&text);
            assert_eq!(file.errors.iter().map(|error| error.kind).collect::<Vec<_>>(), [ErrorKind::Limit], "{opener}");
            assert_eq!(file.syntax().to_string(), text);
        }
    });
}

#[test]
fn a_million_brackets() {
    let error = parse_item(Language::Pfun, &"(".repeat(1_000_000)).error.map(|error| error.message);
    expect!["This is nested more than 1000 levels deep. Give some of its parts names."]
        .assert_eq(&error.unwrap_or_default());
}

#[test]
fn the_deepest_tree_within_the_limit_works() {
    on_a_small_stack(|| {
        let nest = |closer: &str, depth| format!("#lang ml\n{}f{}", "(".repeat(depth), closer.repeat(depth));
        let every_precedence = " x * 1 + 1 : l < 1 && a || b := c; d :: int, 1)";
        for text in [nest(" x + 1)", MAX_NESTING), nest(every_precedence, 290)] {
            assert_eq!(parse_file(&text).errors, []);
            assert_eq!(convert_symbols(&text, Charset::Ascii), []);
            assert_ne!(format(&text), text);
        }
        assert_eq!(parse_file(&nest(every_precedence, MAX_NESTING)).errors[0].kind, ErrorKind::Limit);
    });
}

#[test]
fn long_is_not_deep() {
    on_a_small_stack(|| {
        for (start, link, end) in [
            ("", "1 + ", "1"),
            ("", "1 : ", "nil"),
            ("[", "1, ", "1]"),
            ("", "f ", "x"),
            ("", "a; ", "b"),
            ("", "let x = 1 in ", "x"),
            ("", "if a then 1 else ", "2"),
            ("f :: ", "a -> ", "a"),
            ("#steps ", "1 ~> ", "1"),
        ] {
            let text = format!("#lang ml\n{start}{}{end}", link.repeat(10_000));
            assert_eq!(parse_file(&text).errors, []);
            assert!(format(&text).lines().all(|line| line.len() <= 100), "{link}");
        }
    });
}

#[test]
fn a_file_past_a_limit_of_size_has_one_error_and_is_left_alone() {
    for (within, past, cause) in [
        ("1\n".repeat(100_000), "1\n".repeat(100_001), "100,000 items"),
        (" 1".repeat(400_000), " 1".repeat(400_001), "this item"),
        ("--\n".repeat(1_000_000), "--\n".repeat(1_000_001), "a million"),
        ("7".repeat(2_000_000), "7".repeat(2_000_001), "digits"),
    ] {
        assert!(!pfun_syntax::split(&within).is_too_large(), "{cause}");
        let layout = pfun_syntax::split(&past);
        assert!(layout.is_too_large() && layout.items.is_empty(), "{cause}");
        assert!(matches!(&layout.errors[..], [error] if error.message.contains(cause)), "{:?}", layout.errors);
        assert!(pfun_syntax::format(&past) == past, "{cause}");
    }
}
