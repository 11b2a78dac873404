//! Text to tokens. Every byte lands in exactly one token, and no token allocates.

use std::sync::LazyLock;

use logos::Logos;
use pfun_language::{KEYWORDS, Language};
use rowan::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::look_alike;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// All the tokens of `text`, whitespace and comments included.
pub fn tokens(language: Language, text: &str) -> Lexer<'_> {
    Lexer { raw: SyntaxKind::lexer(text), keywords: keywords(language), never_closed: [false; 2] }
}

/// Whether a binder or definition may be called `name`.
pub fn is_valid_name(language: Language, name: &str) -> bool {
    tokens(language, name).next().is_some_and(|token| token.kind == Name && token.range.len() == TextSize::of(name))
        && name.chars().all(|c| look_alike::intended(c).is_none())
}

#[derive(Clone)]
pub struct Lexer<'a> {
    raw: logos::Lexer<'a, SyntaxKind>,
    keywords: TokenSet,
    /// That no `*)`, or no `*/`, is left. Searching again for each opener would be quadratic.
    never_closed: [bool; 2],
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let start = self.raw.next()?.unwrap_or(Unknown);
        let kind = self.finish(start);
        let span = self.raw.span();
        Some(Token { kind, range: TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32)) })
    }
}

impl Lexer<'_> {
    /// Reads the rest of a token whose start logos has matched.
    #[inline]
    fn finish(&mut self, kind: SyntaxKind) -> SyntaxKind {
        match kind {
            Whitespace => self.eat_while(is_space),
            LineComment => self.eat_while(|c| !is_line_end(c)),
            Hole => self.eat_while(continues_name),
            Name => return self.word(),
            BlockComment => return self.block_comment(),
            ForeignComment => return self.foreign_comment(),
            UnknownDirective => return self.directive(),
            Unknown => return self.other_character(),
            _ => {}
        }
        kind
    }

    #[inline]
    fn eat_while(&mut self, test: impl Fn(char) -> bool) {
        let rest = self.raw.remainder();
        self.raw.bump(rest.find(|c| !test(c)).unwrap_or(rest.len()));
    }

    #[inline]
    fn word(&mut self) -> SyntaxKind {
        self.eat_while(continues_name);
        match self.raw.slice() {
            "_" => Underscore,
            word => keyword(word).filter(|kind| self.keywords.contains(*kind)).unwrap_or(Name),
        }
    }

    fn directive(&mut self) -> SyntaxKind {
        self.eat_while(continues_name);
        DIRECTIVES.iter().find(|(name, _)| *name == self.raw.slice()).map_or(UnknownDirective, |(_, kind)| *kind)
    }

    fn block_comment(&mut self) -> SyntaxKind {
        let rest = self.raw.remainder().as_bytes();
        let (mut depth, mut length) = (1_usize, 0);
        while depth > 0 && length < rest.len() {
            match rest[length..] {
                [b'{', b'-', ..] => (depth, length) = (depth + 1, length + 2),
                [b'-', b'}', ..] => (depth, length) = (depth - 1, length + 2),
                _ => length += 1,
            }
        }
        self.raw.bump(length);
        if depth == 0 { BlockComment } else { UnclosedComment }
    }

    fn foreign_comment(&mut self) -> SyntaxKind {
        let (style, closer) = match self.raw.slice() {
            "(*" => (0, "*)"),
            "/*" => (1, "*/"),
            _ => {
                self.eat_while(|c| !is_line_end(c));
                return ForeignComment;
            }
        };
        let rest = self.raw.remainder();
        // `(*)` is an attempt to pass the operator around.
        if self.never_closed[style] || rest.starts_with(')') {
            return Unknown;
        }
        let Some(length) = rest.find(closer) else {
            self.never_closed[style] = true;
            return Unknown;
        };
        self.raw.bump(length + closer.len());
        ForeignComment
    }

    fn other_character(&mut self) -> SyntaxKind {
        let Some(c) = self.raw.slice().chars().next() else { return Unknown };
        if is_space(c) {
            self.eat_while(is_space);
            Whitespace
        } else if let Some(kind) = look_alike::kind(c) {
            kind
        } else if unicode_ident::is_xid_start(c) {
            self.word()
        } else {
            Unknown
        }
    }
}

pub(crate) const DIRECTIVES: [(&str, SyntaxKind); 5] = [
    ("#lang", LangDirective),
    ("#strategy", StrategyDirective),
    ("#import", ImportDirective),
    ("#assert", AssertDirective),
    ("#steps", StepsDirective),
];

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// The zero-width space, the word joiner and the byte-order mark.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

#[inline]
fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

#[inline]
pub(crate) fn continues_name(c: char) -> bool {
    match c {
        '\0'..='\x7F' => c.is_ascii_alphanumeric() || matches!(c, '_' | '\''),
        'λ' | 'Λ' | 'μ' | 'µ' => false,
        '₀'..='₉' | '′' | '″' | '‴' => true,
        _ => match look_alike::intended(c) {
            Some(intended) => intended.chars().all(continues_name),
            None => unicode_ident::is_xid_continue(c),
        },
    }
}

/// The kind that `word` has in the languages that reserve it.
#[inline]
pub(crate) fn keyword(word: &str) -> Option<SyntaxKind> {
    Some(match word {
        "fn" => FnKw,
        "let" => LetKw,
        "in" => InKw,
        "if" => IfKw,
        "then" => ThenKw,
        "else" => ElseKw,
        "true" => TrueKw,
        "false" => FalseKw,
        "nil" => NilKw,
        "fst" => FstKw,
        "snd" => SndKw,
        "inl" => InlKw,
        "inr" => InrKw,
        "case" => CaseKw,
        "of" => OfKw,
        "abort" => AbortKw,
        "rec" => RecKw,
        "fix" => FixKw,
        "fun" => FunKw,
        "ref" => RefKw,
        "try" => TryKw,
        "with" => WithKw,
        "exn" => ExnKw,
        "callcc" => CallccKw,
        "throw" => ThrowKw,
        "to" => ToKw,
        "fold" => FoldKw,
        "unfold" => UnfoldKw,
        "type" => TypeKw,
        "succ" | "s\u{304}" => SuccKw,
        "pred" => PredKw,
        "ifz" => IfzKw,
        "skip" => SkipKw,
        "while" => WhileKw,
        "do" => DoKw,
        _ if word.starts_with("proj") && !pfun_language::constructs_of_word(word).is_empty() => ProjKw,
        _ => return None,
    })
}

fn keywords(language: Language) -> TokenSet {
    static SETS: LazyLock<[TokenSet; Language::ALL.len()]> = LazyLock::new(|| {
        let mut sets = [TokenSet::default(); Language::ALL.len()];
        for language in Language::ALL {
            let words = KEYWORDS.iter().map(|(word, _)| *word).chain(["proj1"]);
            let kinds: Vec<_> = words.filter(|word| language.is_keyword(word)).filter_map(keyword).collect();
            sets[language as usize] = TokenSet::default().with(&kinds);
        }
        sets
    });
    SETS[language as usize]
}
