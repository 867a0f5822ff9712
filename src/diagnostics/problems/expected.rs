//! What the parser was looking for, in words.

pub(super) const ARRAY_PATTERN: &str = "an array type looks like `ARRAY(. 10 .) OF INTEGER`";

/// What the parser was looking for when it met a token that it could not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    /// A keyword or symbol, by its spelling.
    Token(&'static str),
    Name,
    ArrayLength,
    Constant,
    Type,
    BasicType,
    Parameter,
    Statement,
    /// `;` or `END`, where another statement starts.
    Separator,
    Arguments,
    Comparator,
    Factor,
    /// An operator, or something that follows a term.
    Term,
    EndOfFile,
    LessNesting,
}

/// Where in a production a token is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    ProgramStart,
    ProgramName,
    ProgramEnd,
    AfterHeading,
    DeclaredName,
    AfterDeclaredName,
    AfterDeclaration,
    BeforeResultType,
    AfterRoutine,
    AfterParameters,
    AfterArray,
    AfterLength,
    BeforeElementType,
    BeforeStatements,
    AfterStatement,
    AfterStatements,
    AfterTarget,
    AfterCall,
    AfterCondition,
    AfterFor,
    AfterCounter,
    AfterFirstValue,
    AfterLastValue,
    AfterExpression,
    AfterIndex,
    AfterArguments,
}

impl Site {
    fn words(self) -> &'static str {
        match self {
            Self::ProgramStart => "at the start of the program",
            Self::ProgramName => "for the program",
            Self::ProgramEnd => "after the program's last `END`",
            Self::AfterHeading => "after this heading",
            Self::DeclaredName => "to declare",
            Self::AfterDeclaredName => "after the name being declared",
            Self::AfterDeclaration => "after this declaration",
            Self::BeforeResultType => "before the function's result type",
            Self::AfterRoutine => "after the `END` of this routine",
            Self::AfterParameters => "after the parameters",
            Self::AfterArray => "after `ARRAY`",
            Self::AfterLength => "after the array's length",
            Self::BeforeElementType => "before the type of the array's elements",
            Self::BeforeStatements => "before the statements",
            Self::AfterStatement => "after this statement",
            Self::AfterStatements => "after the statements",
            Self::AfterTarget | Self::AfterCounter => "after the variable",
            Self::AfterCall => "after `CALL`",
            Self::AfterCondition => "after the condition",
            Self::AfterFor => "after `FOR`",
            Self::AfterFirstValue => "after the loop's first value",
            Self::AfterLastValue => "after the loop's last value",
            Self::AfterExpression => "after this expression",
            Self::AfterIndex => "after the index",
            Self::AfterArguments => "after the arguments",
        }
    }

    /// The whole construct, as a reminder.
    fn pattern(self) -> Option<&'static str> {
        Some(match self {
            Self::ProgramStart | Self::ProgramName => "a program starts with `PROGRAM name;`",
            Self::ProgramEnd => "a program ends with `END.`",
            Self::DeclaredName | Self::AfterDeclaredName => {
                "declarations look like `CONST max = 9;`, `TYPE t = CHAR;` and `VAR n : INTEGER;`"
            }
            Self::BeforeResultType => "a function's heading looks like `FUNCTION f(n : INTEGER) : INTEGER;`",
            Self::AfterArray | Self::AfterLength | Self::BeforeElementType => ARRAY_PATTERN,
            Self::AfterTarget => "an assignment looks like `n := 1`, and a procedure is run with `CALL name`",
            Self::AfterFor | Self::AfterCounter | Self::AfterFirstValue | Self::AfterLastValue => {
                "the loop looks like `FOR i := 1 TO 10 DO …`"
            }
            _ => return None,
        })
    }
}

/// What is expected, and where, if that is worth saying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Due {
    pub expected: Expected,
    pub site: Option<Site>,
}

impl Due {
    pub(super) fn words(self) -> String {
        let at_site = |what: &str| self.site.map_or_else(|| what.to_owned(), |site| format!("{what} {}", site.words()));
        match self.expected {
            _ if self.site == Some(Site::AfterStatements) => "`;` or `END` after the statement",
            Expected::Token(spelling) => return at_site(&format!("`{spelling}`")),
            Expected::Name => return at_site("a name"),
            Expected::ArrayLength => "a number for the array's length",
            Expected::Constant => "the constant's value",
            Expected::Type => "a type",
            Expected::BasicType => "`INTEGER` or `CHAR`",
            Expected::Parameter => "a parameter",
            Expected::Statement => "a statement",
            Expected::Separator => "`;` between two statements",
            Expected::Arguments => "arguments in `( )`, or the end of the statement",
            Expected::Comparator => "a comparison",
            Expected::Factor => "a value",
            Expected::Term => "an operator or the end of the expression",
            Expected::EndOfFile => "the end of the file",
            Expected::LessNesting => "less nesting",
        }
        .to_owned()
    }

    pub(super) fn reminder(self) -> Option<&'static str> {
        Some(match self.expected {
            Expected::Token(_) | Expected::Name => return self.site?.pattern(),
            Expected::ArrayLength => ARRAY_PATTERN,
            Expected::Constant => "a constant is a number, a character or another constant, as in `max = 10;`",
            Expected::Type => "a type is `INTEGER`, `CHAR`, `ARRAY(. 10 .) OF …` or a name declared under `TYPE`",
            Expected::Parameter => "a parameter looks like `n : INTEGER` or `VAR n : INTEGER`",
            Expected::Statement => {
                "a statement is an assignment such as `n := 1`, or starts with `CALL`, `BEGIN`, `IF`, `WHILE` or `FOR`"
            }
            Expected::Comparator => {
                "a condition compares two values with `=`, `!=`, `<`, `<=`, `>` or `>=`, as in `n != 0`"
            }
            Expected::Factor => "a value is a number, a character, a name or an expression in `( )`",
            _ => return None,
        })
    }
}
