//! Typed views of the tree.
//!
//! An expression, type or pattern that the user has yet to write is a `Missing` node, so in a broken item each
//! part is still found in its place.

pub use rowan::ast::AstNode;

use crate::{Pfun, SyntaxKind, SyntaxNode, SyntaxToken};

macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident { $($(#[$part_doc:meta])* $part:ident: $how:ident $($ty:ident $($n:literal)?)?),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl AstNode for $name {
            type Language = Pfun;

            fn can_cast(kind: SyntaxKind) -> bool {
                kind == SyntaxKind::$name
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                Self::can_cast(node.kind()).then_some(Self(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }

        impl $name {
            $(part!($(#[$part_doc])* $part $how $($ty $($n)?)?);)*
        }
    )*};
}

macro_rules! part {
    ($(#[$doc:meta])* $part:ident nth $ty:ident $n:literal) => {
        $(#[$doc])*
        pub fn $part(&self) -> Option<$ty> {
            self.0.children().filter_map($ty::cast).nth($n)
        }
    };
    ($(#[$doc:meta])* $part:ident one $ty:ident) => {
        $(#[$doc])*
        pub fn $part(&self) -> Option<$ty> {
            self.0.children().find_map($ty::cast)
        }
    };
    ($(#[$doc:meta])* $part:ident all $ty:ident $($skip:literal)?) => {
        $(#[$doc])*
        pub fn $part(&self) -> impl Iterator<Item = $ty> + use<> {
            self.0.children().filter_map($ty::cast)$(.skip($skip))?
        }
    };
    ($(#[$doc:meta])* $part:ident token $($kind:ident)?) => {
        $(#[$doc])*
        pub fn $part(&self) -> Option<SyntaxToken> {
            own_tokens(&self.0)$(.filter(|token| token.kind() == SyntaxKind::$kind))?.next()
        }
    };
    ($(#[$doc:meta])* $part:ident tokens $($kind:ident)?) => {
        $(#[$doc])*
        pub fn $part(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
            own_tokens(&self.0)$(.filter(|token| token.kind() == SyntaxKind::$kind))?
        }
    };
}

macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident($node:ident)),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant($node)),* }

        impl AstNode for $name {
            type Language = Pfun;

            fn can_cast(kind: SyntaxKind) -> bool {
                matches!(kind, $(SyntaxKind::$node)|*)
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$node => Some(Self::$variant($node(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self { $(Self::$variant(node) => &node.0),* }
            }
        }
    )*};
}

/// The tokens directly in `node`, without trivia.
fn own_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens().filter_map(|element| element.into_token()).filter(|token| !token.kind().is_trivia())
}

choices! {
    Item {
        Definition(Definition), Signature(Signature), TypeAlias(TypeAlias), Expr(ExprItem), Lang(LangItem),
        Strategy(StrategyItem), Import(ImportItem), Assert(AssertItem), Steps(StepsItem), Broken(BrokenItem)
    }
    Claim {
        Evaluates(EvaluatesClaim), Type(TypeClaim), Equivalence(EquivalenceClaim), Subtype(SubtypeClaim),
        Property(PropertyClaim)
    }
    Expr {
        Name(NameExpr), Literal(LiteralExpr), Hole(HoleExpr), Paren(ParenExpr), Tuple(TupleExpr), List(ListExpr),
        Ascription(AscriptionExpr), Apply(ApplyExpr), Operator(OperatorExpr), Prefix(PrefixExpr), Lambda(LambdaExpr),
        TypeLambda(TypeLambdaExpr), Binder(BinderExpr), Let(LetExpr), If(IfExpr), Case(CaseExpr), Try(TryExpr),
        Throw(ThrowExpr), While(WhileExpr), Missing(MissingExpr)
    }
    Pattern {
        Name(NamePattern), Wildcard(WildcardPattern), Paren(ParenPattern), Tuple(TuplePattern), Typed(TypedPattern),
        Missing(MissingPattern)
    }
    Type {
        Name(NameType), Paren(ParenType), Tuple(TupleType), List(ListType), Operator(OperatorType), Ref(RefType),
        Cont(ContType), Binder(BinderType), Missing(MissingType)
    }
}

nodes! {
    Definition {
        name: one NamePattern,
        parameters: all Pattern 1,
        body: one Expr
    }
    Signature { name: one NamePattern, ty: one Type }
    TypeAlias { name: one NamePattern, ty: one Type }
    ExprItem { expr: one Expr }
    LangItem { name: token Name }
    StrategyItem { name: token Name }
    ImportItem { path: token Quoted }
    AssertItem { negations: tokens NotKw, claim: one Claim }
    StepsItem { start: one Stage, steps: all Step }
    /// An unknown directive.
    BrokenItem {}

    EvaluatesClaim { subject: one Stage, result: nth Stage 1 }
    TypeClaim { subject: one Stage, ty: one Type }
    EquivalenceClaim { left: one Stage, relation: token Equivalent, right: nth Stage 1 }
    SubtypeClaim { left: one Type, right: nth Type 1 }
    PropertyClaim { keyword: token, subject: one Expr }
    Step { arrow: token, stage: one Stage }
    /// `(P, ⟨l ↦ 1⟩)`.
    Configuration { command: one Expr, state: one State }
    State { entries: all StateEntry }
    StateEntry { location: one Expr, value: nth Expr 1 }

    NameExpr {}
    /// A number, with its sign if it has one, or a constant such as `nil`.
    LiteralExpr { tokens: tokens }
    HoleExpr {}
    /// Also square brackets, where they group.
    ParenExpr { inner: one Expr }
    TupleExpr { components: all Expr }
    ListExpr { elements: all Expr }
    /// Without the brackets around it.
    AscriptionExpr { inner: one Expr, ty: one Type }
    /// A function and then its arguments, each an [`Expr`] or a [`TypeArgument`]. Also holds stray tokens.
    ApplyExpr { operands: all Expr }
    /// A chain of operators of one [`crate::Precedence`].
    OperatorExpr { operands: all Expr, operators: tokens }
    PrefixExpr { keyword: token, annotation: one TypeArgument, operands: all Expr }
    LambdaExpr { parameters: all Pattern, body: one Expr }
    TypeLambdaExpr { variables: all NamePattern, body: one Expr }
    /// `rec`, `fix`, `callcc` or `fun`. Only `fun` has parameters.
    BinderExpr { keyword: token, binder: one Pattern, parameters: all Pattern 1, body: one Expr }
    LetExpr { bindings: all LetBinding, body: one Expr }
    /// From `let` to `in`.
    LetBinding { binder: one Pattern, parameters: all Pattern 1, ty: one Type, value: one Expr }
    IfExpr { branches: all IfBranch, otherwise: one Expr }
    /// From `if` to `else`.
    IfBranch { condition: one Expr, consequent: nth Expr 1 }
    CaseExpr { subject: one Expr, arms: all CaseArm }
    CaseArm { keyword: token, binder: one Pattern, body: one Expr }
    TryExpr { body: one Expr, handler: nth Expr 1 }
    ThrowExpr { value: one Expr, continuation: nth Expr 1 }
    WhileExpr { condition: one Expr, body: nth Expr 1 }
    MissingExpr {}
    TypeArgument { ty: one Type }

    /// A name where it is introduced: also that of an item or of a type variable.
    NamePattern {}
    WildcardPattern {}
    ParenPattern { inner: one Pattern }
    TuplePattern { components: all Pattern }
    TypedPattern { inner: one Pattern, ty: one Type }
    MissingPattern {}

    NameType {}
    ParenType { inner: one Type }
    TupleType { components: all Type }
    ListType { element: one Type }
    /// A chain of `→`, of `+` or of `×`.
    OperatorType { operands: all Type, operator: token }
    RefType { contents: one Type }
    ContType { awaited: one Type, keywords: tokens }
    /// `∀` or `μ`.
    BinderType { quantifier: token, variables: all NamePattern, body: one Type }
    MissingType {}
}

/// One side of a claim or of a step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    Expr(Expr),
    Configuration(Configuration),
    State(State),
}

impl AstNode for Stage {
    type Language = Pfun;

    fn can_cast(kind: SyntaxKind) -> bool {
        Expr::can_cast(kind) || Configuration::can_cast(kind) || State::can_cast(kind)
    }

    fn cast(node: SyntaxNode) -> Option<Stage> {
        match node.kind() {
            SyntaxKind::Configuration => Some(Stage::Configuration(Configuration(node))),
            SyntaxKind::State => Some(Stage::State(State(node))),
            _ => Expr::cast(node).map(Stage::Expr),
        }
    }

    fn syntax(&self) -> &SyntaxNode {
        match self {
            Stage::Expr(expr) => expr.syntax(),
            Stage::Configuration(Configuration(node)) | Stage::State(State(node)) => node,
        }
    }
}

impl Item {
    pub(crate) fn of_root(root: SyntaxNode) -> Item {
        Item::cast(root.clone()).unwrap_or(Item::Broken(BrokenItem(root)))
    }
}

/// The first token directly in `node`, read without building a cursor for it. A name's node holds nothing else.
pub fn first_token_text(node: &SyntaxNode) -> &str {
    node.green().children().find_map(|child| child.into_token()).map_or("", |token| token.text())
}
