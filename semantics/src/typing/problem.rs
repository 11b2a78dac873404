//! What can be wrong with a term's types. The wording lives with the diagnostics.

use crate::name::NodeId;
use crate::term::Op;
use crate::types::Type;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeError {
    pub at: NodeId,
    pub problem: Problem,
    /// A `let` binder that was not generalised, where generalising it would have avoided this error.
    pub withheld: Option<NodeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    Mismatch {
        actual: Type,
        expected: Type,
        reason: Reason,
    },
    /// The two would agree only if a type could contain itself.
    Infinite {
        actual: Type,
        expected: Type,
        reason: Reason,
    },
    /// The error is at the term that is applied. `head` is the function at the left of the whole application.
    NotAFunction {
        actual: Type,
        head: NodeId,
        argument: NodeId,
    },
    /// The term needs a type of some form, such as "a pair", that no one type stands for.
    WrongForm {
        actual: Type,
        needed: &'static str,
    },
    /// The term, described as "a function" or the like, cannot have a type of this form.
    CannotHave {
        form: &'static str,
        expected: Type,
        reason: Reason,
    },
    NoSuchComponent {
        actual: Type,
        index: u32,
    },
    /// A definition's type stays open where nothing may be generalised.
    Ambiguous {
        ty: Type,
    },
    /// A polymorphic signature on what is not a value.
    NotAValue {
        signature: Type,
    },
    MissingAnnotation,
    /// A polytype where a predicative language needs a monotype.
    Impredicative {
        ty: Type,
    },
    NotALocation,
    TooLarge,
}

/// Why a type was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// `index` counts from 0 along the application that starts at `function`.
    Argument {
        function: NodeId,
        index: usize,
    },
    Operand(Op),
    /// An operand of `&&` or `||`.
    Logic,
    Condition,
    /// Must agree with another branch.
    Branch {
        other: NodeId,
    },
    /// Must agree with another element of its list, or with the rest of it.
    Element {
        other: NodeId,
    },
    /// What follows `:`, where `head` comes before it.
    Tail {
        head: NodeId,
    },
    Signature,
    Annotation(NodeId),
    /// The body of a recursive binding must agree with its uses.
    Recursion,
    /// The term is at the head of an application.
    Applied {
        argument: NodeId,
    },
    /// Nothing but what is later done with the term.
    Use,
    /// Must have the shape of a tuple pattern.
    Pattern(NodeId),
    /// The rule for this keyword asks for it.
    Keyword(&'static str),
}

impl Problem {
    /// Whether two parts of the program disagree, so that either could be the mistake.
    pub fn is_clash(&self) -> bool {
        use Problem::*;
        matches!(
            self,
            Mismatch { .. }
                | Infinite { .. }
                | NotAFunction { .. }
                | WrongForm { .. }
                | CannotHave { .. }
                | NoSuchComponent { .. }
        )
    }

    /// The type that was found, and the one that was expected.
    pub fn types(&self) -> Option<[&Type; 2]> {
        match self {
            Problem::Mismatch { actual, expected, .. } | Problem::Infinite { actual, expected, .. } => {
                Some([actual, expected])
            }
            _ => None,
        }
    }
}

impl TypeError {
    pub(super) fn new(at: NodeId, problem: Problem) -> TypeError {
        TypeError { at, problem, withheld: None }
    }
}
