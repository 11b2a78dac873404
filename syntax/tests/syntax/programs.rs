//! Random text for the property tests: token soup, and programs that follow the grammar.

use pfun_language::Construct::{self, *};
use pfun_language::{KEYWORDS, Language};
use proptest::prelude::*;
use proptest::sample::select;

const SYMBOLS: &str = "( ) ( ) [ ] ⟦ ⟧ ⟨ ⟩ , . . : :: ; ;; := = = == ≠ != /= < <= ≤ > >= + - − * ∗ × / % && || ! | -> → => ⇓ \
    |-> ↦ <: =a= =be= ~> ~>* ⇝ ~b> λ \\ Λ /\\ ∀ μ forall mu iota ι cont not typable val lambda list _ ? ?h x y f a b int 0 \
    12 \"s\" \" ' # #lang #strategy #import #assert #steps proj2 -- {- -} (* *) // – ’ ﬁ @ \u{FEFF} \u{301}";

pub fn soup() -> impl Strategy<Value = String> {
    let words: Vec<_> = SYMBOLS.split(' ').chain(KEYWORDS.iter().map(|(word, _)| *word)).collect();
    let spaces = select(&["", "", " ", " ", " ", " ", "\n", "\n  ", "\r\n", "\r\t"][..]);
    (select(&Language::ALL[..]), prop::collection::vec((select(words), spaces), 0..14)).prop_map(
        |(language, tokens)| {
            tokens.iter().fold(format!("#lang {language}\n"), |text, (word, space)| text + word + space)
        },
    )
}

/// In a rule, `E` is an expression, `A` an argument, `T` a type and `P` a pattern. The first rule is not recursive.
type Rules = &'static [(&'static str, &'static [Construct])];

const ITEMS: Rules = &[
    ("E", &[]),
    ("f = E", &[]),
    ("f P P = E", &[Functions]),
    ("f :: T", &[Types]),
    ("type N = T", &[Types]),
    ("#assert not A => E", &[]),
    ("#assert A =b= E", &[]),
    ("#assert A :: T", &[Types]),
    ("#assert closed E", &[]),
    ("#steps E ~> E ~>* E", &[]),
    ("#steps ( E , < l |-> 1 , m ↦ -2 > ) ⇝ ( E , ⟨ ⟩ )", &[Commands]),
];
const EXPRESSIONS: Rules = &[
    ("A", &[]),
    ("A A A", &[Functions]),
    ("λ P P . E", &[Functions]),
    ("\\ P -> E", &[Functions]),
    ("fn x : T . E", &[Functions, Types]),
    ("let P = E in let g P = E in E", &[Let]),
    ("if E then E else if E then E else E", &[Booleans]),
    ("A + A * -1 − E", &[Integers]),
    ("( A ≤ A )", &[Integers]),
    ("A && A || E", &[Logic]),
    ("A : A : E", &[Lists]),
    ("A ; A := E", &[Sequencing]),
    ("rec x . E", &[Rec]),
    ("fun f x : T . E", &[Fix]),
    ("case E of inl P . A | inr P . E", &[Sums]),
    ("fold [ T ] inl A", &[RecursiveTypes]),
    ("try E with throw E to callcc k . E", &[Exceptions]),
    ("/\\ a b . A [ T ] A", &[TypeAbstraction]),
    ("ifz A A succ rec A", &[Pcf]),
    ("while E do E", &[Commands]),
];
const ARGUMENTS: Rules = &[
    ("x", &[]),
    ("a_name_that_is_long_enough_to_fill_lines", &[]),
    ("12", &[]),
    ("?", &[]),
    ("( E )", &[]),
    ("( E )", &[]),
    ("( E , E )", &[Pairs]),
    ("[ E , E , E ]", &[Lists]),
    ("[ ]", &[Lists]),
    ("[ E ]", &[Pcf]),
    ("! A", &[References]),
    ("( A :: T )", &[Types]),
];
const TYPES: Rules = &[
    ("int", &[]),
    ("( T )", &[]),
    ("T -> T → T", &[Functions]),
    ("( T , T )", &[Pairs]),
    ("( a × b )", &[Pairs]),
    ("[ T ]", &[Lists]),
    ("ref T + T cont", &[Sums]),
    ("mu a . T", &[RecursiveTypes]),
    ("∀ a b . T", &[TypeAbstraction]),
];
const PATTERNS: Rules = &[("y", &[]), ("_", &[]), ("( P , P )", &[Pairs])];

struct Writer {
    language: Language,
    choices: std::vec::IntoIter<usize>,
    /// One gap in this many is something other than a space.
    rarity: usize,
    text: String,
}

impl Writer {
    fn choose(&mut self, options: usize) -> usize {
        self.choices.next().unwrap_or(0) % options
    }

    fn expand(&mut self, rules: Rules, depth: usize) {
        let usable: Vec<_> =
            rules.iter().filter(|(_, needs)| needs.iter().all(|need| self.language.has(*need))).collect();
        let (rule, _) = usable[if depth == 0 { 0 } else { self.choose(usable.len()) }];
        for word in rule.split(' ') {
            let depth = depth.saturating_sub(1);
            match word {
                "E" => self.expand(EXPRESSIONS, depth),
                "A" => self.expand(ARGUMENTS, depth),
                "T" => self.expand(TYPES, depth),
                "P" => self.expand(PATTERNS, depth),
                _ => self.word(word),
            }
        }
    }

    fn word(&mut self, word: &str) {
        const GAPS: [&str; 8] =
            ["  ", "\n ", "\n   ", "\n\n\t", " -- c\n ", "    -- c \n\n -- d\n ", " {- c -} ", "\n {- c\nd -} "];
        let gap = if self.choose(self.rarity) == 1 { GAPS[self.choose(GAPS.len())] } else { " " };
        self.text += word;
        self.text += gap;
    }
}

/// A file without errors.
pub fn program() -> impl Strategy<Value = String> {
    let choices = prop::collection::vec(0..10_000_usize, 0..400);
    (select(&Language::ALL[..]), select(&[1, 4, 20][..]), choices).prop_map(|(language, rarity, choices)| {
        let mut writer = Writer { language, choices: choices.into_iter(), rarity, text: format!("#lang {language}") };
        for _ in 0..2 {
            writer.text.push('\n');
            writer.expand(ITEMS, 4);
        }
        writer.text
    })
}
