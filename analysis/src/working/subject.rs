//! The item under the cursor, and which views suit it.

use pfun_language::{Construct, Strategy};
use pfun_semantics::program::{Fuel, Program};
use pfun_semantics::typing::{Checked, Detail};
use pfun_semantics::working::Refusal;
use pfun_semantics::working::evaluation::Semantics;
use pfun_semantics::working::inference::Algorithm;
use pfun_semantics::working::typing::Declared;
use pfun_semantics::{Term, free::Sort};
use pfun_syntax::{TextRange, TextSize};

use super::{Heading, View};
use crate::body::{Body, Claim};
use crate::diagnostics::typing::retype::check_with;
use crate::host::Settings;
use crate::queries::db::{Db, FileId};
use crate::queries::infer::declared_type;
use crate::queries::order::place;
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::{Resolved, resolved};
use crate::queries::run::with_program;
use crate::queries::standing::obstacle;
use crate::text::cut_to_width;

const LONGEST_TITLE: usize = 200;

pub(super) struct Subject<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) item: Item<'db>,
    pub(super) range: TextRange,
    pub(super) settings: Settings,
}

impl<'db> Subject<'db> {
    pub(super) fn at(db: &'db dyn Db, file: FileId, offset: TextSize, settings: Settings) -> Option<Subject<'db>> {
        outline(db, file).item_at(offset).map(|(item, range)| Subject { db, item, range, settings })
    }

    pub(super) fn heading(&self) -> Heading {
        let (line, charset) = (self.item.text(self.db).split(['\n', '\r']).next(), self.settings.charset);
        let title = cut_to_width(line.unwrap_or_default().trim_end(), LONGEST_TITLE, charset.pick("…", "..."));
        Heading { range: self.range, title, language: self.item.language(self.db), charset }
    }

    pub(super) fn body(&self) -> &'db Body {
        &resolved(self.db, self.item).body
    }

    /// Of a claim, its first.
    pub(super) fn term(&self) -> Result<&'db Term, Refusal> {
        let none = || "This item has no term. Choose an expression, a definition or a claim.".to_owned();
        self.body().terms().first().copied().ok_or_else(none)
    }

    pub(super) fn obstacle(&self) -> Option<Item<'db>> {
        obstacle(self.db, self.item)
    }

    /// Gives `work` the term as an evaluator takes it.
    pub(super) fn running<R>(
        &self,
        work: impl FnOnce(Program<'_>, &Term, &mut Fuel<'_>) -> Result<R, Refusal>,
    ) -> Result<R, Refusal> {
        let Subject { db, item, .. } = *self;
        if let Some(broken) = self.obstacle() {
            return Err(match broken.name(db).filter(|_| broken != item) {
                Some(name) => format!("This item cannot run: it needs `{name}`, which has an error."),
                None => "This item cannot run, as it has an error.".to_owned(),
            });
        }
        if let Body::Steps { start, .. } | Body::Assert { claim: Claim::Evaluates(start, _), .. } = self.body()
            && start.state.is_some()
        {
            return Err("Working starts from the file's initial state, and this claim gives its own.".to_owned());
        }
        let term = self.term()?.without_ascriptions();
        with_program(db, item, item.strategy(db), self.settings.budget, |program, fuel| work(program, &term, fuel))
    }

    pub(super) fn suits(&self, view: View) -> bool {
        let language = self.item.language(self.db);
        if self.term().is_err() && view != View::Denotation {
            return view == View::Typing && matches!(self.body(), Body::Assert { claim: Claim::Subtype(..), .. });
        }
        // Such a function is a value until it is called.
        let waits =
            language.spec().recursive_definitions && matches!(self.body(), Body::Definition { parameters: 1.., .. });
        let accepts = |test: &dyn Fn(Program<'_>, &Term) -> Result<(), Refusal>| {
            !waits && self.running(|program, term, _| test(program, term)).is_ok()
        };
        match view {
            // These stay while an item is being typed, and say why they are empty.
            View::Trace | View::Step => !waits,
            View::DeBruijn | View::Graph => language.spec().free_variables,
            View::Typing => language.is_typed(),
            View::Phi => Algorithm::Phi.suits(language),
            View::W => Algorithm::W.suits(language),
            View::Evaluation => accepts(&|program, term| Semantics::Substitution.accepts(program, term)),
            View::Closures => accepts(&|program, term| Semantics::Closures.accepts(program, term)),
            View::Secd | View::Css | View::C | View::E => {
                let is_eager = self.item.strategy(self.db) == Strategy::Eager;
                view.machine()
                    .is_some_and(|machine| is_eager && accepts(&|program, term| machine.accepts(program, term)))
            }
            View::Denotation => {
                let has_model = language.spec().free_variables
                    || language.has(Construct::BaseTypes)
                    || language.has(Construct::Pcf);
                has_model
                    && match self.body() {
                        Body::Assert { claim, .. } => matches!(claim, Claim::Equivalent(..)),
                        body => body.name().is_some() || matches!(body, Body::Expression(_)),
                    }
            }
        }
    }

    pub(super) fn declared(&self, term: &Term) -> Vec<Declared> {
        let (db, resolved) = (self.db, resolved(self.db, self.item));
        let leader = place(db, self.item).leader;
        let describe = |name: &pfun_semantics::Name| {
            let declared = resolved.declared(name)?;
            let is_member = declared.signature.is_none()
                && declared.definition.is_some_and(|item| place(db, item).leader == leader);
            let ty = (!is_member).then(|| declared_type(db, declared));
            Some(Declared { name: name.clone(), ty, is_assumption: declared.definition.is_none() })
        };
        term.free().of_sort(Sort::Outer).filter_map(describe).collect()
    }

    /// What the checker makes of `term`, in the place of the item's own.
    pub(super) fn check(&self, term: &Term) -> Checked {
        let Subject { db, item, .. } = *self;
        let own = resolved(db, item);
        let body = match &own.body {
            Body::Definition { name, parameters, .. } => {
                Body::Definition { name: name.clone(), parameters: *parameters, term: term.clone() }
            }
            _ => Body::Expression(term.clone()),
        };
        let replaced = Resolved { body, references: own.references.clone(), problems: Vec::new(), ..*own };
        check_with(db, item, &replaced, Detail::Table).swap_remove(place(db, item).index)
    }
}
