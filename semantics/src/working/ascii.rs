//! The ASCII spelling of the symbols in judgements and in the names of rules.

use pfun_language::Charset;

/// Judgements are put together in Unicode, and spelled in ASCII at the end. No name can hold one of these symbols.
pub(super) fn spelled(charset: Charset, text: &str) -> String {
    if charset == Charset::Unicode {
        return text.to_owned();
    }
    let mut ascii = String::with_capacity(text.len());
    for symbol in text.chars() {
        ascii.push_str(match symbol {
            '⊢' => "|-",
            '▷' | '▶' => "|>",
            '◀' => "<|",
            '⇓' | '⇒' | '↪' => "=>",
            '⇑' => "<=",
            '⇝' => "~>",
            '↦' => "|->",
            '→' => "->",
            '×' => "*",
            '≤' => "<=",
            '∀' => "forall ",
            '⟨' => "<",
            '⟩' => ">",
            '⟦' => "[[",
            '⟧' => "]]",
            '□' => "[]",
            '◇' => "<>",
            '·' => ".",
            '−' => "-",
            '∥' => "||",
            '∘' => "o",
            '∅' => "{}",
            '∈' => "in",
            '∉' => "not in",
            '…' | '⋮' => "...",
            _ => {
                ascii.push(symbol);
                continue;
            }
        });
    }
    ascii
}

/// A rule's name is ours, so its Greek letters are spelled out too.
pub(super) fn spelled_rule(charset: Charset, name: &str) -> String {
    match charset {
        Charset::Unicode => name.to_owned(),
        Charset::Ascii => {
            let words = [("β", "beta"), ("μ", "Mu"), ("∀", "Forall"), ("⇓⇑", "DownUp"), ("⇑⇓", "UpDown")];
            spelled(charset, &words.iter().fold(name.to_owned(), |name, (symbol, word)| name.replace(symbol, word)))
        }
    }
}
