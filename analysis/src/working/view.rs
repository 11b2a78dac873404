//! The kinds of working.

use pfun_semantics::machines::Machine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Trace,
    DeBruijn,
    Graph,
    Typing,
    Evaluation,
    Closures,
    Step,
    Phi,
    W,
    Secd,
    Css,
    C,
    E,
    Denotation,
}

impl View {
    pub const ALL: [View; 14] = {
        use View::*;
        [Trace, DeBruijn, Graph, Typing, Evaluation, Closures, Step, Phi, W, Secd, Css, C, E, Denotation]
    };

    pub fn from_id(id: &str) -> Option<View> {
        View::ALL.into_iter().find(|view| view.id() == id)
    }

    pub fn id(self) -> &'static str {
        self.names().0
    }

    pub fn title(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            View::Trace => ("trace", "Steps"),
            View::DeBruijn => ("debruijn", "Steps with de Bruijn indexes"),
            View::Graph => ("graph", "Reduction graph"),
            View::Typing => ("typing", "Typing derivation"),
            View::Evaluation => ("evaluation", "Evaluation derivation"),
            View::Closures => ("closures", "Evaluation with closures"),
            View::Step => ("step", "Derivation of one step"),
            View::Phi => ("phi", "Inference by Φ"),
            View::W => ("w", "Inference by W"),
            View::Secd => ("secd", "SECD machine"),
            View::Css => ("css", "CSS machine"),
            View::C => ("c", "Machine C"),
            View::E => ("e", "Machine E"),
            View::Denotation => ("denotation", "Denotation"),
        }
    }

    pub(super) fn machine(self) -> Option<Machine> {
        match self {
            View::Secd => Some(Machine::Secd),
            View::Css => Some(Machine::Css),
            View::C => Some(Machine::C),
            View::E => Some(Machine::E),
            _ => None,
        }
    }

    /// Its tree is of calls, which are read from the top down.
    pub fn is_call_tree(self) -> bool {
        matches!(self, View::Phi | View::W)
    }
}
