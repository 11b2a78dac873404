//! Characters that a PDF or a word processor puts in place of the ones a user means.

use logos::Logos;
use rowan::{TextRange, TextSize};

use crate::{Edit, SyntaxError, SyntaxKind, Token};

pub(crate) fn intended(c: char) -> Option<&'static str> {
    const FULL_WIDTH: &str = "!\"#$%&'()*+,-./0123456789:;<=>?";
    Some(match c {
        '‐' | '‑' | '‒' | '–' | '—' | '―' | '﹣' => "-",
        '’' | '‘' | '´' | 'ʹ' | 'ʼ' => "'",
        '“' | '”' | '„' => "\"",
        '·' | '⋅' | '∙' | '•' | '⋆' | '✕' | '⨯' | '⁎' => "*",
        '÷' | '∕' | '⁄' => "/",
        '⟶' | '➔' | '➝' | '⭢' => "→",
        '⇒' | '⟹' => "=>",
        '⟼' => "↦",
        '↝' | '⤳' | '⟿' => "⇝",
        '⩽' | '≦' => "≤",
        '⩾' | '≧' => "≥",
        '∶' | '꞉' => ":",
        '∷' => "::",
        '≔' => ":=",
        '≝' | '≜' => "=",
        '\u{37E}' => ";",
        '∣' | '│' => "|",
        '∧' => "&&",
        '∨' => "||",
        '∖' | '＼' => "\\",
        '\u{2329}' | '\u{3008}' => "⟨",
        '\u{232A}' | '\u{3009}' => "⟩",
        '〚' => "⟦",
        '〛' => "⟧",
        '［' => "[",
        '］' => "]",
        '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴' => "λ",
        '𝚲' | '𝛬' | '𝜦' => "Λ",
        '𝛍' | '𝜇' | '𝝁' => "μ",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        '！'..='？' => {
            let index = c as usize - '！' as usize;
            return FULL_WIDTH.get(index..=index);
        }
        _ => return None,
    })
}

/// The symbol that `c` stands in for, so that the rest of its item parses as the user meant.
pub(crate) fn kind(c: char) -> Option<SyntaxKind> {
    let kind = SyntaxKind::lexer(intended(c)?).next()?.ok()?;
    (!matches!(kind, SyntaxKind::Name | SyntaxKind::Quoted)).then_some(kind)
}

/// Reports the first look-alike among `tokens`, with a fix for them all.
pub(crate) fn check(text: &str, tokens: &[Token]) -> Option<SyntaxError> {
    if text.is_ascii() {
        return None;
    }
    let mut found = Vec::new();
    for token in tokens.iter().filter(|token| token.kind != SyntaxKind::Quoted) {
        for (offset, c) in text[token.range].char_indices() {
            let range = TextRange::at(token.range.start() + TextSize::new(offset as u32), TextSize::of(c));
            found.extend(intended(c).map(|intended| (c, Edit::replace(range, intended))));
        }
    }
    let (c, first) = found.first()?;
    let message = format!(
        "This `{c}` (U+{:04X}) only looks like `{}`. Text copied from a PDF often has such characters.",
        *c as u32, first.text
    );
    let title = match found.len() {
        1 => format!("Replace it with `{}`", first.text),
        count => format!("Replace all {count} look-alike characters"),
    };
    Some(SyntaxError::new(first.range, message).with_fix(title, found.into_iter().map(|(_, edit)| edit)))
}
