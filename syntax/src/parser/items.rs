//! Definitions, signatures, abbreviations and the one-line directives.

use pfun_language::{Construct, Language, Strategy, quoted_list};

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::lexer::DIRECTIVES;
use crate::{Edit, SyntaxError};

impl Parser<'_> {
    /// Parses the children of the root, and returns its kind.
    pub(super) fn item(&mut self) -> SyntaxKind {
        match self.current() {
            LangDirective => self.choice("language", &Language::ALL.map(Language::name), LangItem),
            StrategyDirective => self.choice("strategy", &Strategy::ALL.map(Strategy::name), StrategyItem),
            ImportDirective => self.import(),
            AssertDirective => self.assertion(),
            StepsDirective => self.steps(),
            UnknownDirective => {
                self.report(|p| p.unknown_word("directive", &DIRECTIVES.map(|(name, _)| name)));
                BrokenItem
            }
            TypeKw if self.nth(1) != Equals => self.type_alias(),
            _ if self.skip_definition_keyword() => self.definition(),
            Name if self.after_parameters(1).1 == Equals => self.definition(),
            Name if self.nth(1) == DoubleColon && !self.signature_is_cons() => self.signature(),
            Name if self.signature_with_one_colon() => self.signature(),
            _ => {
                self.check_keyword_as_definition();
                self.eat(InKw);
                self.sequence();
                ExprItem
            }
        }
    }

    fn definition(&mut self) -> SyntaxKind {
        self.leaf(NamePattern);
        let parameters = self.mark();
        if self.parameters(false) > 0 {
            self.require(Construct::Functions, self.range_from(parameters));
        }
        self.expect_equals();
        self.sequence();
        Definition
    }

    fn signature(&mut self) -> SyntaxKind {
        self.leaf(NamePattern);
        self.bump_requiring(Construct::Types);
        self.scheme();
        Signature
    }

    fn type_alias(&mut self) -> SyntaxKind {
        self.bump();
        self.awaiting(&[Equals], |p| {
            p.name("a name for the type");
            if p.at(Name) {
                p.report(|p| SyntaxError::new(p.range(), "A type abbreviation takes no parameters."));
                p.skip_until_awaited();
            }
        });
        self.expect_equals();
        self.ty();
        TypeAlias
    }

    pub(super) fn expect_equals(&mut self) {
        if self.at(DoubleEquals) || self.at(Assign) {
            self.report(|p| p.expected("`=`").with_replacement("="));
            self.bump();
        } else if !self.eat(Equals) {
            self.report(|p| p.expected("`=`"));
        }
    }

    /// A directive that names one of `options`.
    fn choice(&mut self, what: &str, options: &[&str], kind: SyntaxKind) -> SyntaxKind {
        self.bump();
        if self.at(End) {
            self.report(|p| p.expected(&format!("a {what} ({})", quoted_list(options.iter().copied(), "or"))));
        } else if !options.contains(&self.nth_text(0)) {
            self.report(|p| p.unknown_word(what, options));
        }
        // `fun` names a language even where it is a keyword.
        if self.at(Name) || self.current().is_keyword() {
            self.bump_as(Name);
        }
        self.expect_line_end();
        kind
    }

    fn unknown_word(&self, what: &str, options: &[&str]) -> SyntaxError {
        let word = self.nth_text(0);
        let listed = quoted_list(options.iter().copied(), "or");
        let error = SyntaxError::new(self.range(), format!("There is no {what} {}. Choose {listed}.", self.found()));
        match closest(word, options) {
            Some(option) => error.with_replacement(option),
            None => error,
        }
    }

    fn import(&mut self) -> SyntaxKind {
        self.bump();
        let path = self.nth_text(0);
        if !self.eat(Quoted) {
            self.report(|p| p.expected("a path in double quotes (such as `\"lists.pfun\"`)"));
        } else if path.len() < 2 || !path.ends_with('"') {
            let range = self.previous().range;
            let error = SyntaxError::new(range, "This path has no closing `\"`.");
            self.report(|_| error.with_fix("Add `\"`", [Edit::insert(range.end(), "\"")]));
        }
        self.expect_line_end();
        ImportItem
    }

    fn expect_line_end(&mut self) {
        if !self.at(End) {
            self.report(|p| p.expected("the end of the line"));
        }
    }
}

/// The option that differs from `word` by case, or by one slip: what is left between the common ends is short.
fn closest<'a>(word: &str, options: &[&'a str]) -> Option<&'a str> {
    let word: Vec<char> = word.to_lowercase().chars().collect();
    let distance = |option: &str| {
        let option: Vec<char> = option.chars().collect();
        let prefix = word.iter().zip(&option).take_while(|(a, b)| a == b).count();
        let suffix = word[prefix..].iter().rev().zip(option[prefix..].iter().rev()).take_while(|(a, b)| a == b).count();
        let distance = word.len().max(option.len()) - prefix - suffix;
        (distance <= 2 && prefix + suffix >= 2).then_some(distance)
    };
    options.iter().filter_map(|option| Some((distance(option)?, *option))).min().map(|(_, option)| option)
}
