//! A generated program, ready to be run, typed or written out.

use pfun_language::{Charset, Language, Strategy};

use crate::name::Name;
use crate::print::Style;
use crate::program::{Definitions, Meaning, Program, State};
use crate::term::{Kind, Op, Pattern, Term};
use crate::types::Type;
use crate::typing::Environment;

#[derive(Clone, Debug)]
pub struct Sample {
    pub language: Language,
    pub strategy: Strategy,
    pub items: Vec<Item>,
    /// The file's one expression, as written: it may hold ascriptions, as may the items.
    pub term: Term,
    /// A type that `term` has, though not always its most general or least. `None` in an untyped language.
    pub ty: Option<Type>,
    state: State,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub name: Name,
    /// `None` in an untyped language.
    pub ty: Option<Type>,
    /// Whether the source states the type.
    pub has_signature: bool,
    pub declaration: Declaration,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    /// `term` starts with `arity` abstractions, which are written as parameters.
    Definition {
        arity: usize,
        term: Term,
    },
    /// With its initial contents, if any.
    Location(Option<Term>),
    Assumption,
}

impl Sample {
    pub(super) fn new(
        language: Language,
        strategy: Strategy,
        items: Vec<Item>,
        term: Term,
        ty: Option<Type>,
    ) -> Sample {
        let location = |item: &Item| match &item.declaration {
            Declaration::Location(contents) => Some((item.name.clone(), contents.clone())),
            _ => None,
        };
        Sample { language, strategy, state: items.iter().filter_map(location).collect(), items, term, ty }
    }

    pub fn program(&self) -> Program<'_> {
        Program { language: self.language, strategy: self.strategy, definitions: self, state: &self.state }
    }

    /// The expression as an evaluator takes it.
    pub fn runnable(&self) -> Term {
        self.term.without_ascriptions()
    }

    /// The whole file, one item to a line, with the expression last.
    pub fn source(&self, charset: Charset) -> String {
        let style = Style::new(self.language, charset);
        let mut lines = vec![format!("#lang {}", self.language)];
        if self.strategy != self.language.default_strategy() {
            lines.push(format!("#strategy {}", self.strategy));
        }
        for Item { name, ty, has_signature, declaration } in &self.items {
            lines.extend(ty.iter().filter(|_| *has_signature).map(|ty| format!("{name} :: {}", style.ty(ty))));
            lines.extend(match declaration {
                Declaration::Definition { arity, term } => Some(definition(style, name, *arity, term)),
                Declaration::Location(contents) => contents.as_ref().map(|term| definition(style, name, 0, term)),
                Declaration::Assumption => None,
            });
        }
        // At the margin, an equation would read as a definition.
        let is_equation = matches!(self.term.kind(), Kind::Op(Op::Eq, ..));
        lines.push(if is_equation { style.argument(&self.term) } else { style.term(&self.term) });
        lines.join("\n") + "\n"
    }

    fn item(&self, name: &Name) -> Option<&Item> {
        self.items.iter().find(|item| item.name == *name)
    }
}

fn definition(style: Style<'_>, name: &Name, arity: usize, mut term: &Term) -> String {
    let mut head = name.to_string();
    for _ in 0..arity {
        let Kind::Lam(scope) = term.kind() else { break };
        head = format!("{head} {}", parameter(&scope.pattern));
        term = &scope.body;
    }
    format!("{head} = {}", style.term(term))
}

fn parameter(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Wild(_) => "_".to_owned(),
        Pattern::Name(binder) => binder.name.to_string(),
        Pattern::Tuple(_, parts) => format!("({})", parts.iter().map(parameter).collect::<Vec<_>>().join(", ")),
    }
}

impl Definitions for Sample {
    fn lookup(&self, name: &Name) -> Meaning {
        match self.item(name).map(|item| &item.declaration) {
            Some(Declaration::Definition { arity, term }) => {
                Meaning::Defined { arity: *arity, body: term.without_ascriptions() }
            }
            Some(Declaration::Location(_)) => Meaning::Location,
            Some(Declaration::Assumption) | None => Meaning::Assumed,
        }
    }
}

impl Environment for Sample {
    fn type_of(&self, name: &Name) -> Type {
        self.item(name).and_then(|item| item.ty.clone()).unwrap_or_else(Type::error)
    }
}
