//! Switching a file between the Unicode and ASCII spellings of its symbols.

use pfun_language::{Charset, Construct, Language};
use rowan::TextRange;

use crate::SyntaxKind::*;
use crate::{ParsedItem, SyntaxToken, look_alike, parse_item, split, tokens};

/// The replacements, in order, that respell `text` in `charset`. The tokens stay the same, and comments untouched.
pub fn convert_symbols(text: &str, charset: Charset) -> Vec<(TextRange, String)> {
    let layout = split(text);
    let mut edits = Vec::new();
    for span in layout.items {
        let item = convert_item(&parse_item(layout.language, &text[span.range]), layout.language, charset);
        edits.extend(item.into_iter().map(|(range, new)| (range + span.range.start(), new)));
    }
    edits
}

fn convert_item(item: &ParsedItem, language: Language, charset: Charset) -> Vec<(TextRange, String)> {
    let mut edits = Vec::new();
    // The last tokens as they will read, back to a space. The next must not run into them, as in `=`, `a`, `=>`.
    let mut before: Vec<String> = Vec::new();
    let mut last_changed = false;
    for token in item.syntax().descendants_with_tokens().filter_map(|element| element.into_token()) {
        if token.kind() == Whitespace {
            before.clear();
            continue;
        }
        let understood = || item.error.is_none().then(|| spelling_in_context(&token, language, charset)).flatten();
        let respelt = spelling(&token, charset).or_else(understood).filter(|spelling| *spelling != token.text());
        let new = respelt.unwrap_or(token.text());
        let needs_space = (respelt.is_some() || last_changed) && !stay_apart(language, &before, new);
        if needs_space || respelt.is_some() {
            edits.push((replaced_range(&token, new), format!("{}{new}", if needs_space { " " } else { "" })));
        }
        before.drain(..before.len().saturating_sub(if needs_space { 0 } else { 1 }));
        before.push(new.to_owned());
        last_changed = respelt.is_some();
    }
    edits
}

/// Whether the pieces still lex one by one when nothing stands between them.
fn stay_apart(language: Language, before: &[String], next: &str) -> bool {
    let pieces = || before.iter().map(String::as_str).chain([next]);
    let joined: String = pieces().collect();
    tokens(language, &joined).map(|token| usize::from(token.range.len())).eq(pieces().map(str::len))
}

/// `forall X` becomes `∀X`, so the space goes too.
fn replaced_range(token: &SyntaxToken, new: &str) -> TextRange {
    let was_word = matches!(token.kind(), Forall | Mu) && token.text().is_ascii() && !new.is_ascii();
    let space = token.next_sibling_or_token().and_then(|next| next.into_token());
    let space = space.filter(|space| was_word && space.text() == " ");
    space.map_or(token.text_range(), |space| token.text_range().cover(space.text_range()))
}

/// For a symbol that means the same wherever it stands.
fn spelling(token: &SyntaxToken, charset: Charset) -> Option<&'static str> {
    let text = token.text();
    let (unicode, ascii) = match token.kind() {
        _ if text.chars().any(|c| look_alike::intended(c).is_some()) => return None,
        Lambda => ("λ", "\\"),
        BigLambda => ("Λ", "/\\"),
        Arrow => ("→", "->"),
        LessEquals => ("≤", "<="),
        GreaterEquals => ("≥", ">="),
        NotEquals => ("≠", if text == "/=" { "/=" } else { "!=" }),
        MapsTo => ("↦", "|->"),
        // The rest are printed in ASCII even in Unicode text.
        _ if charset == Charset::Unicode || text.is_ascii() => return None,
        SuccKw => return Some("succ"),
        StepArrow => return Some(if text.ends_with('*') { "~>*" } else { "~>" }),
        _ => return None,
    };
    Some(charset.pick(unicode, ascii))
}

/// For a symbol whose other spelling has other uses. In a broken item, that could be read as one of those.
fn spelling_in_context(token: &SyntaxToken, language: Language, charset: Charset) -> Option<&'static str> {
    let parent = token.parent()?;
    // `mu cont` is a continuation type.
    let can_be_word = || parent.first_child().is_some_and(|variable| variable.text() != "cont");
    let (unicode, ascii) = match (token.kind(), parent.kind()) {
        (Star, OperatorType) => ("×", "*"),
        (FatArrow | Evaluates, EvaluatesClaim) => ("⇓", "=>"),
        (LAngle | Less, State) => ("⟨", "<"),
        (RAngle | Greater, State) => ("⟩", ">"),
        (Forall, BinderType) if can_be_word() => ("∀", "forall"),
        (Mu, BinderType) if can_be_word() => ("μ", "mu"),
        (Name, NameType) if is_base_iota(token, language) => ("ι", "iota"),
        (Minus, _) if charset == Charset::Ascii => return Some("-"),
        (Star, _) if charset == Charset::Ascii => return Some("*"),
        (LBracket, _) if charset == Charset::Ascii => return Some("["),
        (RBracket, _) if charset == Charset::Ascii => return Some("]"),
        _ => return None,
    };
    Some(charset.pick(unicode, ascii))
}

/// Whether a name is the base type `ι`, and not a type variable spelt like it.
fn is_base_iota(name: &SyntaxToken, language: Language) -> bool {
    let is_iota = |name: &str| matches!(name, "ι" | "iota");
    let binders = name.parent_ancestors().filter(|node| node.kind() == BinderType);
    let mut variables = binders.flat_map(|binder| binder.children().filter(|child| child.kind() == NamePattern));
    is_iota(name.text())
        && language.has(Construct::BaseTypes)
        && !variables.any(|variable| is_iota(crate::ast::first_token_text(&variable)))
}
