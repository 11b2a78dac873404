//! Recognises a construct of another language whose keywords are plain names in this one.

use pfun_language::{Construct, Language, constructs_of_word};

use super::{Parsed, Parser};
use crate::SyntaxKind::{self, *};
use crate::lexer::keyword;
use crate::{ErrorKind, SyntaxError, Token};

/// Tries the item again with foreign words as keywords: those of each construct in turn, then all together.
pub(super) fn reparse(language: Language, text: &str, tokens: &[Token], parsed: &Parsed) -> Option<Parsed> {
    let foreign = |token: &Token| -> Option<(SyntaxKind, Construct)> {
        let word = &text[token.range];
        Some((keyword(word).filter(|_| token.kind == Name)?, *constructs_of_word(word).first()?))
    };
    let has_connective = || tokens.iter().filter_map(foreign).any(|(kind, _)| matches!(kind, InKw | ThenKw | DoKw));
    let has_annotated_prefix = || tokens.iter().filter_map(foreign).any(|(kind, _)| kind.takes_type_argument());
    let fault = match &parsed.error {
        Some(error) if error.kind == ErrorKind::Syntax => error.range,
        Some(error) if error.kind == ErrorKind::NotInLanguage(Construct::TypeAbstraction) && has_annotated_prefix() => {
            error.range
        }
        Some(error) if error.kind != ErrorKind::Limit && has_connective() => error.range,
        // Without `let`, the line `let x = 1 in x` reads as a definition of `let`.
        None if parsed.root == Definition && tokens.first().and_then(foreign).is_some() && has_connective() => {
            tokens.first()?.range
        }
        _ => return None,
    };
    let mut constructs = Vec::new();
    for (_, construct) in tokens.iter().take_while(|token| token.range.start() <= fault.start()).filter_map(foreign) {
        if !constructs.contains(&Some(construct)) {
            constructs.push(Some(construct));
        }
    }
    if !constructs.is_empty() {
        constructs.push(None);
    }
    constructs.into_iter().find_map(|only| {
        let mut first = None;
        let promote = |token: &Token| match foreign(token) {
            Some((kind, construct)) if only.is_none_or(|only| only == construct) => {
                first.get_or_insert((token.range, construct));
                Token { kind, ..*token }
            }
            _ => *token,
        };
        let promoted: Vec<Token> = tokens.iter().map(promote).collect();
        let (range, construct) = first?;
        let parsed = Parser::run(language, text, &promoted);
        let error = Some(SyntaxError::not_in_language(range, language, construct));
        (!parsed.malformed).then_some(Parsed { error, ..parsed })
    })
}
