//! The kinds of diagnostic.

use super::Severity;

#[derive(PartialEq)]
enum Class {
    Error,
    Tolerated,
    Notice,
    Doubt,
}

macro_rules! codes {
    ($($class:ident { $($(#[$doc:meta])* $code:ident = $name:literal,)* })*) => {
        /// The kind of a diagnostic. The command's output gives its [name](Code::name), on which tools may rely.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($($(#[$doc])* $code,)*)*
        }

        impl Code {
            /// The code in kebab case.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Self::$code => $name,)*)*
                }
            }

            fn class(self) -> Class {
                match self {
                    $($(Self::$code)|* => Class::$class,)*
                }
            }
        }
    };
}

codes! {
    Error {
        /// A file is missing, cannot be read or is not text.
        Unreadable = "unreadable",
        /// Something is larger or deeper than the reader accepts.
        Limit = "limit",
        /// An option contradicts another, or does not apply.
        InvalidOption = "invalid-option",
        /// A document is malformed, or keeps its grammar in another file.
        Document = "document",
        /// The document has no rules in the section asked for.
        UnknownSection = "unknown-section",
        /// There are no rules at all.
        NoRules = "no-rules",
        /// The text does not follow the notation.
        Syntax = "syntax",
        /// An ABNF string is in single quotes.
        SingleQuotes = "single-quotes",
        /// A character beyond printable ASCII stands where it cannot be read.
        NonAscii = "non-ascii",
        /// An operator belongs to another notation.
        ForeignOperator = "foreign-operator",
        /// A numeric value or a count is malformed or too large.
        InvalidNumber = "invalid-number",
        /// A range or a repetition has its bounds the wrong way round.
        ReversedBounds = "reversed-bounds",
        /// A reference names no rule.
        UndefinedRule = "undefined-rule",
        /// An option names no rule.
        UnknownRule = "unknown-rule",
        /// A name could mean several rules.
        AmbiguousName = "ambiguous-name",
        /// Prose is in use, and nothing says what it matches.
        UnboundProse = "unbound-prose",
        /// `=/` extends a rule that is not defined.
        MissingBase = "missing-base",
        /// A rule has two different definitions.
        Redefinition = "redefinition",
        /// Two rules give one Rust name.
        NameClash = "name-clash",
        /// A rule's recursion never ends.
        EndlessRecursion = "endless-recursion",
        /// A side of an exception is recursive, has a hook or holds counted data.
        InexactException = "inexact-exception",
        /// More diagnostics were found than are reported. It is as grave as they are.
        Omitted = "omitted",
    }
    Tolerated {
        /// A blank line lies inside a rule.
        BlankLine = "blank-line",
        /// A continuation line is not indented, or a rule is out of line with the others.
        Indentation = "indentation",
        /// `|` stands for `/`.
        Bar = "bar",
        /// `:=` or `::=` stands for `=`.
        DefinitionOperator = "definition-operator",
        /// A name has `_`, or is defined in angle brackets.
        NameSpelling = "name-spelling",
        /// Two elements touch.
        MissingSpace = "missing-space",
        /// Prose runs over several lines.
        MultilineProse = "multiline-prose",
        /// A no-break space or its like stands for a space.
        UnusualSpace = "unusual-space",
        /// `=/` comes before its base.
        ExtensionFirst = "extension-first",
        /// A definition is repeated identically.
        RepeatedDefinition = "repeated-definition",
        /// A `#` list.
        List = "list",
        /// A comment goes on in a line that has no `;`.
        WrappedComment = "wrapped-comment",
        /// Prose has one reading, and is taken to mean that.
        EvidentProse = "evident-prose",
        /// The last EBNF rule of a text has no terminator.
        MissingTerminator = "missing-terminator",
    }
    Notice {
        /// What `only_unknown` names also stands where it has no siblings with words.
        Unbarred = "unbarred",
        /// Something that looks like a rule is not part of the grammar.
        LeftOut = "left-out",
    }
    Doubt {
        /// What `counted` names also stands where no size comes before it.
        Uncounted = "uncounted",
        /// Brackets in an EBNF file are read as a class, and may be an option.
        DoubtfulClass = "doubtful-class",
        /// The digits of a size may be of another base than they are read in.
        DoubtfulSize = "doubtful-size",
        /// A name is read as the core rule, and a grammar that is in use defines it otherwise. Or a
        /// document defines a cited one's rule anew.
        ShadowedRule = "shadowed-rule",
        /// The document's notation allows white space that its rules do not show.
        ImpliedSpace = "implied-space",
        /// A rule cites another name than its own, though the cited document has both. Or the text
        /// points to a document that the library lacks.
        DoubtfulCitation = "doubtful-citation",
        /// Nothing in the file tells whether a backslash is an escape.
        Backslash = "backslash",
    }
}

impl Code {
    /// Whether this is a departure from the notation that has one evident reading: a warning, or
    /// an error under `strict`.
    pub(crate) fn is_tolerated(self) -> bool {
        self.class() == Class::Tolerated
    }

    /// Whether the grammar may not match what was meant. The attribute warns of these too.
    pub fn is_doubt(self) -> bool {
        self.class() == Class::Doubt
    }

    pub(super) fn severity(self) -> Severity {
        match self.class() {
            Class::Error => Severity::Error,
            Class::Tolerated | Class::Notice | Class::Doubt => Severity::Warning,
        }
    }
}
