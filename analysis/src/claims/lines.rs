//! From the stages of a claim as they were lowered to the lines that are judged.

use pfun_language::Construct;
use pfun_semantics::alpha::same_type;
use pfun_semantics::claims::{Line, Move};
use pfun_semantics::program::{Meaning, Program};
use pfun_semantics::typing::Environment;
use pfun_semantics::{Constructor, Kind, Name, NodeId, Term, Type};

use super::Remark;
use super::wording::{self, Words};
use crate::body::Stage;
use crate::diagnostics::Code;
use crate::queries::db::Db;
use crate::queries::infer::GroupEnvironment;
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;

pub(super) struct Reduction {
    pub(super) start: Option<Line>,
    pub(super) steps: Vec<Step>,
}

pub(super) struct Step {
    pub(super) how: Move,
    pub(super) at: NodeId,
    /// `None` while it has a hole.
    pub(super) line: Option<Line>,
}

impl Reduction {
    pub(super) fn read<'db>(
        db: &'db dyn Db,
        item: Item<'db>,
        program: Program<'_>,
        start: &Stage,
        steps: &[(Move, Stage)],
    ) -> Result<Reduction, Box<Remark>> {
        let line = |stage| if has_hole(stage) { Ok(None) } else { line(db, item, program, stage).map(Some) };
        let mut reduction = Reduction { start: line(start)?, steps: Vec::new() };
        for (how, stage) in steps {
            if matches!(how, Move::Beta | Move::Eta) {
                require_functions(program, stage.id, &format!("`{}`", wording::arrow(*how)))?;
            }
            reduction.steps.push(Step { how: *how, at: stage.id, line: line(stage)? });
        }
        Ok(reduction)
    }

    pub(super) fn terms(&self) -> Vec<&Term> {
        self.start.iter().chain(self.steps.iter().flat_map(|step| &step.line)).map(|line| &line.term).collect()
    }
}

pub(super) fn require_functions(program: Program<'_>, at: NodeId, what: &str) -> Result<(), Box<Remark>> {
    if program.language.has(Construct::Functions) {
        return Ok(());
    }
    let message = format!("The language `{}` has no functions, so {what} means nothing in it.", program.language);
    Err(Remark::new(Code::NotInLanguage, at, message).into())
}

fn has_hole(stage: &Stage) -> bool {
    let contents = stage.state.iter().flatten().map(|(_, contents)| contents);
    stage.term.subterms().chain(contents).any(|term| matches!(term.kind(), Kind::Hole(_)))
}

/// Fails if the state is not one that the file's locations could be in.
pub(super) fn line<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    program: Program<'_>,
    stage: &Stage,
) -> Result<Line, Box<Remark>> {
    let term = stage.term.without_ascriptions();
    let Some(entries) = &stage.state else { return Ok(Line { term, state: None }) };
    let (words, types) = (Words::of(db, item), GroupEnvironment::new(db, &[(item, resolved(db, item))]));
    let mut state: Vec<(Name, Term)> = Vec::new();
    for (location, contents) in entries {
        let fault =
            |code, term: &Term, fault: &str| Remark::new(code, term.id(), format!("{} {fault}.", words.term(term)));
        let name = match location.kind() {
            Kind::Global(name) if program.definitions.lookup(name) == Meaning::Location => name,
            _ => return Err(fault(Code::TypeMismatch, location, "is not a location").into()),
        };
        if state.iter().any(|(earlier, _)| earlier == name) {
            return Err(fault(Code::DuplicateDefinition, location, "is in this state twice").into());
        }
        let ty = match contents.kind() {
            Kind::Int(_) => Constructor::Int,
            Kind::Bool(_) => Constructor::Bool,
            _ => {
                return Err(
                    fault(Code::TypeMismatch, contents, "cannot be in a state: write an integer or a Boolean").into()
                );
            }
        };
        let declared = types.type_of(name);
        if !same_type(&declared, &Type::base(ty)) {
            let clash = format!("cannot be in {}, which has type {}", words.term(location), words.ty(&declared));
            return Err(fault(Code::TypeMismatch, contents, &clash).into());
        }
        state.push((name.clone(), contents.clone()));
    }
    Ok(Line { term, state: Some(state) })
}
