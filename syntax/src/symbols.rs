//! Switching a file between the Unicode and ASCII spellings of its symbols.

use pfun_language::{Charset, Construct, Language};
use rowan::TextRange;

use crate::SyntaxKind::*;
use crate::lexer::continues_name;
use crate::{SyntaxToken, parse_file, tokens};

/// The replacements, in order, that respell `text` in `charset`. The tokens stay the same, and comments untouched.
pub fn convert_symbols(text: &str, charset: Charset) -> Vec<(TextRange, String)> {
    let file = parse_file(text);
    let mut edits: Vec<(TextRange, String)> = Vec::new();
    // The last tokens as they will read, back to a space. The next must not run into them, as in `=`, `a`, `=>`.
    let mut before: Vec<String> = Vec::new();
    let mut last_changed = false;
    for token in file.syntax().descendants_with_tokens().filter_map(|element| element.into_token()) {
        if token.kind() == Whitespace {
            before.clear();
            continue;
        }
        let respelt = spelling(&token, file.language, charset).filter(|spelling| *spelling != token.text());
        let mut new = respelt.unwrap_or(token.text()).to_owned();
        let needs_space = (respelt.is_some() || last_changed) && !stay_apart(file.language, &before, &new);
        if needs_space {
            before.clear();
        }
        before.drain(..before.len().saturating_sub(2));
        before.push(new.clone());
        last_changed = respelt.is_some();
        if needs_space {
            new.insert(0, ' ');
        }
        if respelt.is_some() {
            edits.push((with_needless_space(&token, &new), new));
        } else if needs_space {
            edits.push((token.text_range(), new));
        }
    }
    edits
}

/// Whether the pieces still lex one by one when nothing stands between them.
pub(crate) fn stay_apart(language: Language, before: &[impl AsRef<str>], next: &str) -> bool {
    let pieces = || before.iter().map(AsRef::as_ref).chain([next]);
    let joined: String = pieces().collect();
    tokens(language, &joined).map(|token| usize::from(token.range.len())).eq(pieces().map(str::len))
}

/// `forall X` becomes `∀X`.
fn with_needless_space(token: &SyntaxToken, new: &str) -> TextRange {
    let was_word = matches!(token.kind(), Forall | Mu) && token.text().is_ascii() && !new.ends_with(continues_name);
    let space = token.next_sibling_or_token().and_then(|next| next.into_token());
    let space = space.filter(|space| was_word && space.text() == " ");
    space.map_or(token.text_range(), |space| token.text_range().cover(space.text_range()))
}

fn spelling(token: &SyntaxToken, language: Language, charset: Charset) -> Option<&'static str> {
    let parent = token.parent()?;
    let (text, place) = (token.text(), parent.kind());
    if text.chars().any(|c| crate::look_alike::intended(c).is_some()) {
        return None;
    }
    let (unicode, ascii) = match (token.kind(), place) {
        (Lambda, _) => ("λ", "\\"),
        (BigLambda, _) => ("Λ", "/\\"),
        (Arrow, _) => ("→", "->"),
        (LessEquals, _) => ("≤", "<="),
        (GreaterEquals, _) => ("≥", ">="),
        (NotEquals, _) => ("≠", if text == "/=" { "/=" } else { "!=" }),
        (MapsTo, _) => ("↦", "|->"),
        (Star, OperatorType) => ("×", "*"),
        (FatArrow | Evaluates, EvaluatesClaim) => ("⇓", "=>"),
        // The rest have both spellings only where the parser has understood them.
        (LAngle | Less, State) if is_closed(token) => ("⟨", "<"),
        (RAngle | Greater, State) => ("⟩", ">"),
        (Forall, BinderType) if binds_a_word(token) => ("∀", "forall"),
        (Mu, BinderType) if binds_a_word(token) => ("μ", "mu"),
        (Name, NameType)
            if matches!(text, "ι" | "iota") && language.has(Construct::BaseTypes) && !is_rebound(token) =>
        {
            ("ι", "iota")
        }
        // Unicode text prints these in ASCII too.
        _ if charset == Charset::Unicode => return None,
        (Minus, _) => return Some("-"),
        (Star, _) => return Some("*"),
        (LBracket, _) => return Some("["),
        (RBracket, _) => return Some("]"),
        (SuccKw, _) => return Some("succ"),
        (StepArrow, _) if !text.is_ascii() => return Some(if text.ends_with('*') { "~>*" } else { "~>" }),
        _ => return None,
    };
    Some(charset.pick(unicode, ascii))
}

fn is_closed(opener: &SyntaxToken) -> bool {
    let last = opener.parent().and_then(|state| state.last_child_or_token());
    last.is_some_and(|last| matches!(last.kind(), RAngle | Greater))
}

/// `forall` and `mu` are quantifiers only before a name.
fn binds_a_word(quantifier: &SyntaxToken) -> bool {
    let first = quantifier.parent().and_then(|ty| ty.first_child());
    first.is_some_and(|first| first.kind() == NamePattern && first.text() != "cont")
}

/// Whether an enclosing binder makes `ι` or `iota` an ordinary type variable.
fn is_rebound(name: &SyntaxToken) -> bool {
    let binders = name.parent_ancestors().filter(|node| matches!(node.kind(), BinderType | TypeLambdaExpr));
    binders
        .flat_map(|binder| binder.children().filter(|child| child.kind() == NamePattern))
        .any(|variable| variable.text() == "ι" || variable.text() == "iota")
}
