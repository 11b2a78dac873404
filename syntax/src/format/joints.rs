//! The style: what stands between two neighbouring parts of a node.

use super::document::Part;
use crate::SyntaxKind::{self, *};
use crate::{SyntaxElement, SyntaxNode};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Joint {
    Tight,
    Space,
    /// A space before a part that indents its own later lines.
    Hug,
    /// A space, or a break at the node's own indentation. The node's `Line`s and `Block`s break together.
    Line,
    /// Like `Line`, but indented.
    Block,
    /// A space, or an indented break if the author made one or what follows does not fit.
    Fill,
    /// Like `Fill`, but not indented.
    Wrap,
}

use Joint::*;

/// The joint between `before` and `part`, two parts of a `parent`.
pub(super) fn joint(parent: SyntaxKind, before: &Part, part: &Part) -> Joint {
    let hugged = |otherwise| if hugs(&part.element) && !part.starts_line() { Hug } else { otherwise };
    let as_written = if part.trivia.is_empty() { Tight } else { Space };
    match (parent, before.kind(), part.kind()) {
        (_, _, Comma | Semicolon | Dot) | (_, Bang, _) | (LiteralExpr, ..) => Tight,
        (_, Comma, _) => Wrap,
        (_, Semicolon, _) => Line,
        (_, Lambda | BigLambda, _) => Tight,
        (_, Forall | Mu, _) if !before.is_ascii() => Tight,
        (TypedPattern, ..) => as_written,

        (PrefixExpr, _, TypeArgument) => Tight,
        // `hd(l)` and `hd (l)` are both in the notes.
        (ApplyExpr | PrefixExpr | Definition | LetBinding, left, _)
            if part.trivia.is_empty() && part.is_bracketed() && !matches!(left, Equals | TypeArgument | LetKw) =>
        {
            Tight
        }
        (ApplyExpr | PrefixExpr, ..) => hugged(Fill),

        (Definition | TypeAlias | LetBinding, Equals, _) | (WhileExpr, DoKw, _) => hugged(Block),
        (LambdaExpr | TypeLambdaExpr | BinderExpr | CaseArm, Dot | Arrow | FatArrow, _) => hugged(Block),
        (LetBinding, _, InKw) | (LetExpr, ..) => Line,

        (IfExpr, _, ElseKw) | (TryExpr, _, WithKw) | (ThrowExpr, _, ToKw) | (CaseExpr, _, Bar) => Line,
        (IfExpr, _, ThenKw) if part.starts_line() => Wrap,
        (IfExpr, ElseKw, IfKw) => Space,
        (_, ThenKw | ElseKw | TryKw | WithKw | ThrowKw | ToKw, _) => hugged(Fill),
        (CaseExpr, OfKw, _) | (StepsItem, _, Step) => Block,

        // A long chain breaks before an operator, unless its author broke it after one.
        (OperatorExpr, _, Assign) if !part.starts_line() => Space,
        (OperatorExpr, Assign, _) => hugged(Fill),
        (OperatorExpr | OperatorType, ..) if part.element.as_token().is_some() || part.starts_line() => Fill,
        (OperatorExpr, ..) => hugged(Space),

        (_, _, FatArrow | Evaluates | Equivalent | Subtype | Colon | DoubleColon) if is_claim(parent) => Fill,
        (Signature | BinderType | AssertItem | StepsItem | ExprItem, ..) if part.starts_line() => Fill,
        _ if is_claim(parent) && part.starts_line() => Fill,
        _ => Space,
    }
}

fn is_claim(kind: SyntaxKind) -> bool {
    matches!(kind, EvaluatesClaim | TypeClaim | EquivalenceClaim | SubtypeClaim | PropertyClaim)
}

/// Whether a node is a pair of brackets around the rest.
pub(super) fn is_bracketed(kind: SyntaxKind) -> bool {
    matches!(kind, ParenExpr | TupleExpr | ListExpr | TypeArgument | Configuration | State)
        || matches!(kind, ParenPattern | TuplePattern | ParenType | TupleType | ListType)
}

/// Whether a node's later lines hang under the start of its first line, so that it can start anywhere.
fn hugs(element: &SyntaxElement) -> bool {
    element.as_node().is_some_and(|node| hangs(node) || is_bracketed(node.kind()) && opens_block(node))
}

/// A function, perhaps in brackets or after `rec`.
pub(super) fn hangs(node: &SyntaxNode) -> bool {
    match node.kind() {
        LambdaExpr | TypeLambdaExpr | BinderExpr => true,
        ParenExpr | PrefixExpr => {
            let is_function = |node: SyntaxNode| matches!(node.kind(), LambdaExpr | TypeLambdaExpr | BinderExpr);
            node.first_child().is_some_and(|inner| match inner.kind() {
                ParenExpr => inner.first_child().is_some_and(is_function),
                _ => is_function(inner),
            })
        }
        _ => false,
    }
}

/// Whether a line ends between a node's opening bracket and what is inside.
pub(super) fn opens_block(node: &SyntaxNode) -> bool {
    let after_opener = node.children_with_tokens().skip(1).map_while(SyntaxElement::into_token);
    after_opener
        .take_while(|token| token.kind().is_trivia())
        .any(|token| token.kind() == Whitespace && super::line_breaks(token.text()) > 0)
}
