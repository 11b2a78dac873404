//! Items, claims and steps.

use pfun_semantics::claims::Move;
use pfun_semantics::{Binder, Kind, Name, Term};
use pfun_syntax::ast::{self, Item};
use pfun_syntax::{SyntaxKind, SyntaxToken};

use super::{Lowering, range_of};
use crate::body::{Body, Claim, Equivalence, Role, Stage};

impl Lowering {
    pub(super) fn item(&mut self, item: &Item) -> Option<Body> {
        Some(match item {
            Item::Definition(definition) => {
                let name = self.binder(&definition.name()?, Role::Binder);
                let parameters: Vec<_> = definition.parameters().collect();
                let body = definition.body()?;
                let term = self.function(&parameters, range_of(&body).end(), |this| this.term(&body));
                Body::Definition { name, parameters: parameters.len(), term }
            }
            Item::Signature(signature) => {
                Body::Signature { name: self.binder(&signature.name()?, Role::Binder), ty: self.ty(&signature.ty()?) }
            }
            Item::TypeAlias(alias) => Body::TypeAbbreviation {
                name: self.binder(&alias.name()?, Role::TypeBinder),
                ty: self.ty(&alias.ty()?),
            },
            Item::Expr(item) => Body::Expression(self.term(&item.expr()?)),
            Item::Lang(item) => Body::Lang(self.word(&item.name()?)),
            Item::Strategy(item) => Body::Strategy(self.word(&item.name()?)),
            Item::Import(item) => Body::Import(self.word(&item.path()?)),
            Item::Assert(item) => {
                Body::Assert { negated: item.negations().count() % 2 == 1, claim: self.claim(&item.claim()?)? }
            }
            Item::Steps(item) => Body::Steps {
                start: self.stage(&item.start()?)?,
                steps: item
                    .steps()
                    .filter_map(|step| Some((arrow(&step.arrow()?), self.stage(&step.stage()?)?)))
                    .collect(),
            },
            Item::Broken(_) => return None,
        })
    }

    fn word(&mut self, token: &SyntaxToken) -> Binder {
        Binder { name: Name::new(token.text().trim_matches('"')), id: self.id(token.text_range(), Role::Binder) }
    }

    fn claim(&mut self, claim: &ast::Claim) -> Option<Claim> {
        Some(match claim {
            ast::Claim::Evaluates(claim) => {
                Claim::Evaluates(self.stage(&claim.subject()?)?, self.stage(&claim.result()?)?)
            }
            ast::Claim::Type(claim) => Claim::HasType(self.stage(&claim.subject()?)?.term, self.ty(&claim.ty()?)),
            ast::Claim::Equivalence(claim) => {
                let equivalence = match claim.relation()?.text() {
                    "=a=" => Equivalence::Alpha,
                    "=b=" => Equivalence::Beta,
                    _ => Equivalence::BetaEta,
                };
                Claim::Equivalent(equivalence, self.stage(&claim.left()?)?.term, self.stage(&claim.right()?)?.term)
            }
            ast::Claim::Subtype(claim) => Claim::Subtype(self.ty(&claim.left()?), self.ty(&claim.right()?)),
            ast::Claim::Property(claim) => {
                let subject = self.term(&claim.subject()?);
                match claim.keyword()?.kind() {
                    SyntaxKind::TypableKw => Claim::Typable(subject),
                    SyntaxKind::NormalKw => Claim::Normal(subject),
                    _ => Claim::Closed(subject),
                }
            }
        })
    }

    fn stage(&mut self, stage: &ast::Stage) -> Option<Stage> {
        let (term, state) = match stage {
            ast::Stage::Expr(expr) => (self.term(expr), None),
            ast::Stage::Configuration(configuration) => (self.term(&configuration.command()?), configuration.state()),
            ast::Stage::State(state) => (Term::new(Kind::Skip), Some(state.clone())),
        };
        let mut entry = |entry: ast::StateEntry| Some((self.term(&entry.location()?), self.term(&entry.value()?)));
        let state = state.map(|state| state.entries().filter_map(&mut entry).collect());
        Some(Stage { id: self.id(range_of(stage), Role::Fragment), term, state })
    }
}

fn arrow(token: &SyntaxToken) -> Move {
    match token.text() {
        "~b>" => Move::Beta,
        "~e>" => Move::Eta,
        "~a>" => Move::Alpha,
        "~d>" => Move::Definition,
        text if text.ends_with('*') => Move::Many,
        _ => Move::Strategy,
    }
}
