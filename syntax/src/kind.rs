//! The kinds of tokens and nodes. Equal spellings share a kind.

use logos::Logos;

macro_rules! kinds {
    ($($(#[$attribute:meta])* $kind:ident,)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { $($(#[$attribute])* $kind,)* }

        impl SyntaxKind {
            pub(crate) const ALL: &[SyntaxKind] = &[$(SyntaxKind::$kind,)*];
        }
    };
}

// `Lexer` reads whitespace and words itself, and the rest of a comment, hole or directive that logos has started.
kinds! {
    Whitespace,
    #[token("--")] LineComment,
    #[token("{-")] BlockComment,
    /// A `{-` that runs to the end of the text.
    UnclosedComment,
    /// A comment in another language's style.
    #[token("//")] #[token("# ")] #[token("(*")] #[token("/*")] ForeignComment,

    Name,
    #[regex("[0-9]+")] Number,
    #[regex(r#""[^"\r\n]*"?"#)] Quoted,
    /// `?` or `?name`.
    #[token("?")] Hole,
    Underscore,
    #[regex(r"[^\x00-\x7F]", priority = 0)] Unknown,

    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("[")] #[token("⟦")] LBracket,
    #[token("]")] #[token("⟧")] RBracket,
    #[token("⟨")] LAngle,
    #[token("⟩")] RAngle,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token(":")] Colon,
    #[token("::")] DoubleColon,
    #[token(";")] Semicolon,
    #[token(";;")] DoubleSemicolon,
    #[token(":=")] Assign,
    #[token("=")] Equals,
    #[token("==")] DoubleEquals,
    #[token("≠")] #[token("!=")] #[token("/=")] NotEquals,
    #[token("<")] Less,
    #[token("≤")] #[token("<=")] LessEquals,
    #[token(">")] Greater,
    #[token("≥")] #[token(">=")] GreaterEquals,
    #[token("+")] Plus,
    #[token("-")] #[token("−")] Minus,
    #[token("*")] #[token("∗")] #[token("×")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("!")] Bang,
    #[token("|")] Bar,
    #[token("->")] #[token("→")] Arrow,
    #[token("=>")] FatArrow,
    #[token("⇓")] Evaluates,
    #[token("|->")] #[token("↦")] MapsTo,
    #[token("<:")] Subtype,
    #[regex("=(a|b|be)=")] Equivalent,
    #[regex(r"~[abed]>|(~>|⇝)\*?")] StepArrow,
    #[token("λ")] #[token("\\")] Lambda,
    #[token("Λ")] #[token("/\\")] BigLambda,
    /// `∀`, and in a tree also the word `forall` in a type.
    #[token("∀")] Forall,
    /// `μ`, and in a tree also the word `mu` in a type.
    #[token("μ")] #[token("µ")] Mu,

    LangDirective, StrategyDirective, ImportDirective, AssertDirective, StepsDirective,
    #[token("#")] UnknownDirective,

    FnKw, LetKw, InKw, IfKw, ThenKw, ElseKw, TrueKw, FalseKw, NilKw, FstKw, SndKw, ProjKw, InlKw, InrKw, CaseKw, OfKw,
    AbortKw, RecKw, FixKw, FunKw, RefKw, TryKw, WithKw, ExnKw, CallccKw, ThrowKw, ToKw, FoldKw, UnfoldKw, TypeKw,
    SuccKw, PredKw, IfzKw, SkipKw, WhileKw, DoKw,
    // Words that the lexer calls names, and that are keywords in one place of a tree.
    ContKw, NotKw, TypableKw, NormalKw, ClosedKw,

    /// What the parser sees past the last token. Never in a tree.
    End,

    File,
    Definition, Signature, TypeAlias, ExprItem, LangItem, StrategyItem, ImportItem, AssertItem, StepsItem, BrokenItem,
    EvaluatesClaim, TypeClaim, EquivalenceClaim, SubtypeClaim, PropertyClaim, Step, Configuration, State, StateEntry,

    NameExpr, LiteralExpr, HoleExpr, ParenExpr, TupleExpr, ListExpr, AscriptionExpr, ApplyExpr, OperatorExpr,
    PrefixExpr, LambdaExpr, TypeLambdaExpr, BinderExpr, LetExpr, IfExpr, CaseExpr, TryExpr, ThrowExpr, WhileExpr,
    MissingExpr,
    LetBinding, IfBranch, CaseArm, TypeArgument,

    NamePattern, WildcardPattern, ParenPattern, TuplePattern, TypedPattern, MissingPattern,

    NameType, ParenType, TupleType, ListType, OperatorType, RefType, ContType, BinderType, MissingType,

    /// Tokens that the parser stepped over.
    Error,
}

use SyntaxKind::*;

/// How tightly an infix operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sequence,
    Assignment,
    Disjunction,
    Conjunction,
    Comparison,
    Cons,
    Sum,
    Product,
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        self <= ForeignComment
    }

    pub fn is_comment(self) -> bool {
        self.is_trivia() && self != Whitespace
    }

    pub fn is_keyword(self) -> bool {
        (FnKw..=ClosedKw).contains(&self)
    }

    pub fn is_directive(self) -> bool {
        (LangDirective..=UnknownDirective).contains(&self)
    }

    /// For an infix operator of expressions. `::` counts as the cons it is mistaken for.
    pub fn precedence(self) -> Option<Precedence> {
        Some(match self {
            Semicolon => Precedence::Sequence,
            Assign => Precedence::Assignment,
            Or => Precedence::Disjunction,
            And => Precedence::Conjunction,
            Equals | DoubleEquals | NotEquals | Less | LessEquals | Greater | GreaterEquals => Precedence::Comparison,
            Colon | DoubleColon => Precedence::Cons,
            Plus | Minus => Precedence::Sum,
            Star | Slash | Percent => Precedence::Product,
            _ => return None,
        })
    }

    pub(crate) fn is_constant(self) -> bool {
        matches!(self, Number | TrueKw | FalseKw | NilKw | ExnKw | SkipKw)
    }

    /// Takes its arguments as a function would.
    pub(crate) fn is_prefix(self) -> bool {
        self.takes_type_argument() || matches!(self, Bang | FstKw | SndKw | ProjKw | RefKw | SuccKw | PredKw | IfzKw)
    }

    pub(crate) fn takes_type_argument(self) -> bool {
        matches!(self, InlKw | InrKw | AbortKw | FoldKw | UnfoldKw)
    }

    /// Can start an expression, a negative literal aside.
    pub(crate) fn starts_argument(self) -> bool {
        self.is_constant()
            || self.is_prefix()
            || matches!(self, Name | Hole | LParen | LBracket | Lambda | FnKw | BigLambda)
            || matches!(self, RecKw | FixKw | FunKw | CallccKw | LetKw | IfKw | CaseKw | TryKw | ThrowKw | WhileKw)
    }

    pub(crate) fn opens_bracket(self) -> bool {
        matches!(self, LParen | LBracket | LAngle)
    }

    pub(crate) fn closes_bracket(self) -> bool {
        matches!(self, RParen | RBracket | RAngle)
    }
}

/// A set of token kinds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TokenSet(u128);

const _: () = assert!((End as u32) < u128::BITS);

impl TokenSet {
    pub(crate) fn with(self, kinds: &[SyntaxKind]) -> TokenSet {
        TokenSet(kinds.iter().fold(self.0, |set, kind| set | 1 << *kind as u32))
    }

    pub(crate) fn contains(self, kind: SyntaxKind) -> bool {
        self.0 & (1 << kind as u32) != 0
    }
}
