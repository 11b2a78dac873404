//! The kinds of diagnostic.

macro_rules! codes {
    ($($code:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code { $($code,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$code => $name,)* }
            }
        }
    };
}

codes! {
    Syntax = "syntax",
    UnboundName = "unbound-name",
    DuplicateDefinition = "duplicate-definition",
    RecursiveDefinition = "recursive-definition",
    TypeMismatch = "type-mismatch",
    InfiniteType = "infinite-type",
    AmbiguousType = "ambiguous-type",
    MissingSignature = "missing-signature",
    MissingAnnotation = "missing-annotation",
    NotInLanguage = "not-in-language",
    AssertionFailed = "assertion-failed",
    BadStep = "bad-step",
    Undecided = "undecided",
    Limit = "limit",
    BadImport = "bad-import",
    MisleadingIndentation = "misleading-indentation",
    JoinedNames = "joined-names",
    Hole = "hole",
    UnusedVariable = "unused-variable",
    ShadowedVariable = "shadowed-variable",
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// This code's section of the manual, as Markdown.
    pub fn explanation(self) -> Option<&'static str> {
        let manual = include_str!("../../../docs/diagnostics.md");
        let section = &manual[manual.find(&format!("## `{}`", self.name()))?..];
        Some(section[..section.find("\n## ").unwrap_or(section.len())].trim_end())
    }
}
