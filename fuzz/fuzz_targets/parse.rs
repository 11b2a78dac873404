//! Any text parses losslessly, and formatting it twice is formatting it once.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert_eq!(pfun_syntax::parse_file(text).syntax().to_string(), text);
    let formatted = pfun_syntax::format(text);
    assert_eq!(pfun_syntax::format(&formatted), formatted);
});
