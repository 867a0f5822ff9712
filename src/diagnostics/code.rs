//! The stable codes.

use std::fmt;

/// Whether a diagnostic decides the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program is not valid.
    Error,
    /// The program is valid, but probably not what was meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// Names a kind of mistake, such as `E0201`. A code never changes its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(&'static str);

macro_rules! codes {
    ($($code:ident $name:ident)*) => {
        impl Code {
            $(pub(crate) const $name: Self = Self(stringify!($code));)*
            const ALL: &[Self] = &[$(Self::$name),*];
        }

        /// The catalogue names a code by its number, and needs only those of KPL programs.
        #[allow(dead_code)]
        pub(super) mod by_number {
            $(pub const $code: super::Code = super::Code::$name;)*
        }
    };
}

codes! {
    E0001 UNREADABLE
    E0002 FILE_TOO_LARGE
    E0003 NOT_TEXT
    E0004 NO_PROGRAMS
    E0005 EMPTY_FILE

    E0101 STRAY_CHARACTER
    E0102 OPEN_COMMENT
    E0103 LONG_NAME
    E0104 BAD_CHARACTER_LITERAL
    E0105 STRING
    E0106 LOOK_ALIKE
    E0107 NAME_CHARACTER
    E0108 FOREIGN_COMMENT
    E0109 FRACTION
    E0110 FOREIGN_SYMBOL
    E0111 NESTED_COMMENT

    E0201 MISSING
    E0202 UNEXPECTED
    E0203 WRONG_TOKEN
    E0204 MISSPELT_KEYWORD
    E0205 UNBALANCED
    E0206 TEXT_AFTER_END
    E0207 TOO_DEEP
    E0208 TOO_MANY_ERRORS
    E0210 NAME_LIST
    E0211 SECTION_ORDER
    E0212 ARRAY_LENGTH
    E0213 PARAMETER_TYPE
    E0214 PARAMETER_COMMA
    E0215 EMPTY_PARENTHESES
    E0216 INITIAL_VALUE
    E0217 SEMICOLON_BEFORE_ELSE
    E0218 MISSING_CALL
    E0219 FOREIGN_ASSIGNMENT
    E0220 FOREIGN_OPERATOR
    E0221 LOGIC
    E0222 PARENTHESIZED_CONDITION
    E0223 INDEX_LIST
    E0224 INNER_SIGN
    E0225 FOREIGN_LOOP
    E0226 SWITCH
    E0227 JUMP
    E0228 MULTIPLE_ASSIGNMENT
    E0229 CONDITIONAL_EXPRESSION
    E0230 TYPE_BEFORE_NAME
    E0231 SPLIT_NAME
    E0232 RECORD
    E0233 FORWARD
    E0234 CONSTANT_FORM
    E0235 FOREIGN_OUTPUT
    E0236 LEFT_SIDE
    E0237 GROUPED_DIGITS

    E0301 UNKNOWN_NAME
    E0302 USED_TOO_EARLY
    E0303 DUPLICATE
    E0304 NAMES_ITSELF
    E0305 WRONG_KIND
    E0306 FOREIGN_TYPE
    E0307 NOT_A_PLACE

    E0401 MISMATCH
    E0402 ARGUMENT_COUNT
    E0403 INDEX_COUNT
    E0404 TOO_LARGE

    W0501 UNUSED
    W0502 RESULT_NEVER_SET
    W0503 READ_BEFORE_SET
    W0504 INDEX_OUT_OF_RANGE
    W0505 DIVISION_BY_ZERO
    W0506 EMPTY_ARRAY
    W0507 EMPTY_BODY
    W0508 LOOP_VARIABLE_SET
    W0509 MISLEADING_INDENT
    W0510 MISLEADING_ELSE
    W0511 COMMENT_IN_COMMENT
    W0512 MISSING_RESULT
    W0513 ENDLESS_WHILE
    W0514 LOST_ASSIGNMENT
    W0515 COUNTER_CHANGED_BY_CALL
    W0516 ENDLESS_RECURSION
    W0517 LOOP_INDEX_OUT_OF_RANGE
    W0518 ENDLESS_FOR

    E0601 MALFORMED_GRAMMAR
    E0602 CONFLICT
    E0603 LEFT_RECURSION
    W0604 UNREACHABLE
    W0605 UNPRODUCTIVE
    E0606 GRAMMAR_LIMIT
    E0607 NOT_IN_LANGUAGE
    W0608 DOUBTFUL_TERMINAL
    W0609 GUESSED_READING
    W0610 NOT_STRONG

    E0701 BAD_RUBRIC
    W0702 EMPTY_RUBRIC

    E0801 DIVIDED_BY_ZERO
    E0802 BAD_INDEX
    E0803 BAD_INPUT
    E0804 STACK_FULL
    E0805 TOO_MANY_STEPS
    E0806 TOO_MUCH_OUTPUT
    E0807 MALFORMED_BINARY
    E0808 STRAY_INSTRUCTION
    W0809 LEADING_MINUS
}

impl Code {
    /// Every code, in the order of the manual.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied()
    }

    /// Finds a code by its text, in either letter case.
    pub fn find(text: &str) -> Option<Self> {
        Self::all().find(|code| code.0.eq_ignore_ascii_case(text))
    }

    /// The code as it is printed.
    pub fn as_str(self) -> &'static str {
        self.0
    }

    /// Codes that start with `W` are warnings.
    pub fn severity(self) -> Severity {
        if self.0.starts_with('W') { Severity::Warning } else { Severity::Error }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}
