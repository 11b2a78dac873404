//! Text to tokens. Every byte lands in exactly one token, and no token allocates.

use std::sync::LazyLock;

use logos::Logos;
use pfun_language::{KEYWORDS, Language};
use rowan::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::look_alike;

const MACRON: char = '\u{304}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// All the tokens of `text`, whitespace and comments included.
pub fn tokens(language: Language, text: &str) -> Lexer<'_> {
    Lexer { text, start: 0, end: 0, keywords: keywords(language), never_closed: [false; 2] }
}

/// Whether a binder or definition may be called `name`.
pub fn is_valid_name(language: Language, name: &str) -> bool {
    tokens(language, name).next().is_some_and(|token| token.kind == Name && token.range.len() == TextSize::of(name))
        && name.chars().all(|c| look_alike::intended(c).is_none())
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    /// The bounds of the token being read.
    start: usize,
    end: usize,
    keywords: TokenSet,
    /// That no `*)`, or no `*/`, is left. Searching again for each opener would be quadratic.
    never_closed: [bool; 2],
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        self.start = self.end;
        let first = *self.text.as_bytes().get(self.start)?;
        self.end += 1;
        // Most tokens are spaces, words or brackets, and asking logos about those would double the time.
        let kind = match first {
            b' ' | b'\t'..=b'\r' => self.whitespace(),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(),
            b'(' if self.text.as_bytes().get(self.end) != Some(&b'*') => LParen,
            b')' => RParen,
            _ => self.symbol(),
        };
        Some(Token { kind, range: TextRange::new(TextSize::new(self.start as u32), TextSize::new(self.end as u32)) })
    }
}

impl<'a> Lexer<'a> {
    fn so_far(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    fn symbol(&mut self) -> SyntaxKind {
        let mut logos = SyntaxKind::lexer(&self.text[self.start..]);
        let kind = logos.next().and_then(Result::ok).unwrap_or(Unknown);
        self.end = self.start + logos.span().end;
        match kind {
            LineComment => self.eat_while(|c| !is_line_end(c)),
            Hole => self.eat_while(continues_name),
            BlockComment => return self.block_comment(),
            ForeignComment => return self.foreign_comment(),
            UnknownDirective => return self.directive(),
            Unknown => return self.other_character(),
            _ => {}
        }
        kind
    }

    #[inline(always)]
    fn eat_while(&mut self, test: impl Fn(char) -> bool) {
        while let Some(&byte) = self.text.as_bytes().get(self.end) {
            if !byte.is_ascii() {
                self.end += self.rest().find(|c| !test(c)).unwrap_or(self.rest().len());
                return;
            }
            if !test(byte.into()) {
                return;
            }
            self.end += 1;
        }
    }

    #[inline(always)]
    fn whitespace(&mut self) -> SyntaxKind {
        self.eat_while(is_space);
        Whitespace
    }

    #[inline(always)]
    fn word(&mut self) -> SyntaxKind {
        // PCF's successor is a symbol more than a word: `s̄s̄0` is three tokens.
        if self.keywords.contains(SuccKw) && self.so_far() == "s" && self.rest().starts_with(MACRON) {
            self.end += MACRON.len_utf8();
            return SuccKw;
        }
        self.eat_while(continues_name);
        match self.text.as_bytes()[self.start..self.end] {
            [b'_'] => Underscore,
            [_] => Name,
            _ => keyword(self.so_far()).filter(|kind| self.keywords.contains(*kind)).unwrap_or(Name),
        }
    }

    fn directive(&mut self) -> SyntaxKind {
        self.eat_while(continues_name);
        DIRECTIVES.iter().find(|(name, _)| *name == self.so_far()).map_or(UnknownDirective, |(_, kind)| *kind)
    }

    fn block_comment(&mut self) -> SyntaxKind {
        let rest = self.rest().as_bytes();
        let (mut depth, mut length) = (1_usize, 0);
        while depth > 0 && length < rest.len() {
            match rest[length..] {
                [b'{', b'-', ..] => (depth, length) = (depth + 1, length + 2),
                [b'-', b'}', ..] => (depth, length) = (depth - 1, length + 2),
                _ => length += 1,
            }
        }
        self.end += length;
        if depth == 0 { BlockComment } else { UnclosedComment }
    }

    fn foreign_comment(&mut self) -> SyntaxKind {
        let (style, closer) = match self.so_far() {
            "(*" => (0, "*)"),
            "/*" => (1, "*/"),
            _ => {
                self.eat_while(|c| !is_line_end(c));
                return ForeignComment;
            }
        };
        let rest = self.rest();
        // `(*)` is an attempt to pass the operator around.
        if self.never_closed[style] || rest.starts_with(')') {
            return Unknown;
        }
        let Some(length) = rest.find(closer) else {
            self.never_closed[style] = true;
            return Unknown;
        };
        self.end += length + closer.len();
        ForeignComment
    }

    fn other_character(&mut self) -> SyntaxKind {
        let Some(c) = self.so_far().chars().next() else { return Unknown };
        if is_space(c) {
            self.whitespace()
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

#[inline(always)]
fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

#[inline(always)]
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
