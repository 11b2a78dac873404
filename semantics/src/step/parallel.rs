//! The parallel reduct ◇ (COMP31311 1.4.4).

use super::{BUILD_COST, Contraction, Halt, Rule, Stepper};
use crate::stack::deep;
use crate::term::{Kind, Term};

impl Stepper<'_, '_> {
    /// ◇ is defined on pure terms, so abbreviations unfold first.
    pub(super) fn parallel(&mut self) -> Result<(), Halt> {
        let root = self.root;
        self.fuel.spend(BUILD_COST * u64::from(root.nodes()))?;
        let is_abbreviation = |term: &Term| match term.kind() {
            Kind::Global(name) => self.arity(name).is_some(),
            kind => matches!(kind, Kind::Int(_)),
        };
        if let Some(path) = root.find_path(&is_abbreviation) {
            let abbreviation = root.at(&path);
            self.path = path;
            return abbreviation.map_or(Ok(()), |abbreviation| self.halt_at_redex(abbreviation));
        }
        let reduct = self.reduct(root)?;
        if reduct.is_same_node(root) { Ok(()) } else { Err(Halt::Redex(Contraction { rule: Rule::Parallel, reduct })) }
    }

    /// The very same node if `term` has no redex.
    fn reduct(&mut self, term: &Term) -> Result<Term, Halt> {
        let was_redex = match term.kind() {
            Kind::App(function, _) => matches!(function.kind(), Kind::Lam(_)),
            kind => matches!(kind, Kind::Let(..)),
        };
        let mut children =
            deep(|| term.children().into_iter().map(|child| self.reduct(child)).collect::<Result<Vec<_>, _>>())?
                .into_iter();
        let inside_reduced = term.map_children(|child| children.next().unwrap_or_else(|| child.clone()));
        let contraction = if was_redex { self.contract(&inside_reduced)? } else { None };
        Ok(contraction.map_or(inside_reduced, |contraction| contraction.reduct))
    }
}
