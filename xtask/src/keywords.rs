//! Both editors highlight from `keywords.json`. Run this test with `UPDATE_EXPECT=1` to rewrite it.

use pfun_language::{KEYWORDS, Language};

/// The words of one language, as patterns that Vim and TextMate read alike.
fn keywords(language: Language) -> Vec<&'static str> {
    let mut words: Vec<_> = KEYWORDS.iter().map(|(word, _)| *word).filter(|word| language.is_keyword(word)).collect();
    if language.is_keyword("proj1") {
        words.push("proj[0-9]+");
    }
    words
}

#[test]
fn the_editors_know_the_keywords_of_each_language() {
    let rows = Language::ALL.map(|language| format!("  \"{language}\": {}", serde_json::json!(keywords(language))));
    expect_test::expect_file!["../../editors/nvim/data/keywords.json"]
        .assert_eq(&format!("{{\n{}\n}}\n", rows.join(",\n")));
}
