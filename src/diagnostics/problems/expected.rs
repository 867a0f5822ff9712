//! What the parser was looking for, and the sentences that say so.

use crate::diagnostics::catalogue::{Text, Value, message};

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

/// Where in a production a token is expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GrammarPoint {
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

impl GrammarPoint {
    /// The sentences for a `token` that is missing here, and for another in its place.
    fn sentences(self, token: &str) -> (Text, Text) {
        match self {
            Self::ProgramStart => (message!(MissingProgramStart), message!(WrongProgramStart)),
            Self::ProgramName => (message!(MissingProgramName), message!(WrongProgramName)),
            Self::ProgramEnd => (message!(MissingProgramEnd), message!(WrongProgramEnd)),
            Self::AfterHeading => (message!(MissingAfterHeading), message!(WrongAfterHeading)),
            Self::DeclaredName => (message!(MissingDeclaredName), message!(WrongDeclaredName)),
            Self::AfterDeclaredName => {
                (message!(MissingAfterDeclaredName, token), message!(WrongAfterDeclaredName, token))
            }
            Self::AfterDeclaration => (message!(MissingAfterDeclaration), message!(WrongAfterDeclaration)),
            Self::BeforeResultType => (message!(MissingBeforeResultType), message!(WrongBeforeResultType)),
            Self::AfterRoutine => (message!(MissingAfterRoutine), message!(WrongAfterRoutine)),
            Self::AfterParameters => (message!(MissingAfterParameters), message!(WrongAfterParameters)),
            Self::AfterArray => (message!(MissingAfterArray), message!(WrongAfterArray)),
            Self::AfterLength => (message!(MissingAfterLength), message!(WrongAfterLength)),
            Self::BeforeElementType => (message!(MissingBeforeElementType), message!(WrongBeforeElementType)),
            Self::BeforeStatements => (message!(MissingBeforeStatements), message!(WrongBeforeStatements)),
            Self::AfterStatement => (message!(MissingAfterStatement), message!(WrongAfterStatement)),
            Self::AfterStatements => (message!(MissingAfterStatements), message!(WrongAfterStatements)),
            Self::AfterTarget | Self::AfterCounter => (message!(MissingAfterVariable), message!(WrongAfterVariable)),
            Self::AfterCall => (message!(MissingAfterCall), message!(WrongAfterCall)),
            Self::AfterCondition => (message!(MissingAfterCondition, token), message!(WrongAfterCondition, token)),
            Self::AfterFor => (message!(MissingAfterFor), message!(WrongAfterFor)),
            Self::AfterFirstValue => (message!(MissingAfterFirstValue), message!(WrongAfterFirstValue)),
            Self::AfterLastValue => (message!(MissingAfterLastValue), message!(WrongAfterLastValue)),
            Self::AfterExpression => (message!(MissingAfterExpression), message!(WrongAfterExpression)),
            Self::AfterIndex => (message!(MissingAfterIndex), message!(WrongAfterIndex)),
            Self::AfterArguments => (message!(MissingAfterArguments), message!(WrongAfterArguments)),
        }
    }

    /// What the whole construct looks like.
    fn help(self) -> Option<Text> {
        Some(match self {
            Self::ProgramStart | Self::ProgramName => message!(FormOfProgramStart),
            Self::ProgramEnd => message!(FormOfProgramEnd),
            Self::DeclaredName | Self::AfterDeclaredName => message!(FormOfDeclarations),
            Self::BeforeResultType => message!(FormOfFunction),
            Self::AfterArray | Self::AfterLength | Self::BeforeElementType => message!(FormOfArray),
            Self::AfterTarget => message!(FormOfAssignment),
            Self::AfterFor | Self::AfterCounter | Self::AfterFirstValue | Self::AfterLastValue => message!(FormOfFor),
            _ => return None,
        })
    }
}

/// What is expected, and where, if that is worth saying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Expectation {
    pub expected: Expected,
    pub point: Option<GrammarPoint>,
}

impl Expectation {
    /// Says that it is missing after the `previous` token.
    pub(super) fn missing(self, previous: &str) -> Text {
        self.sentences(previous).0
    }

    /// Says that the marked token is in its place.
    pub(super) fn wrong(self) -> Text {
        self.sentences("").1
    }

    fn sentences(self, previous: &str) -> (Text, Text) {
        if let Some(point) = self.point {
            return point.sentences(if let Expected::Token(spelling) = self.expected { spelling } else { "" });
        }
        match self.expected {
            Expected::Token(spelling) => {
                let tokens = || Value::Choices(vec![spelling]);
                (message!(MissingToken, tokens = tokens(), previous), message!(WrongToken, tokens = tokens()))
            }
            Expected::Name => (message!(MissingName, previous), message!(WrongName)),
            Expected::ArrayLength => (message!(MissingArrayLength, previous), message!(WrongArrayLength)),
            Expected::Constant => (message!(MissingConstant, previous), message!(WrongConstant)),
            Expected::Type => (message!(MissingType, previous), message!(WrongType)),
            Expected::BasicType => (message!(MissingBasicType, previous), message!(WrongBasicType)),
            Expected::Parameter => (message!(MissingParameter, previous), message!(WrongParameter)),
            Expected::Statement => (message!(MissingStatement, previous), message!(WrongStatement)),
            Expected::Arguments => (message!(MissingArguments, previous), message!(WrongArguments)),
            Expected::Comparator => (message!(MissingComparison, previous), message!(WrongComparison)),
            Expected::Factor => (message!(MissingValue, previous), message!(WrongValue)),
            Expected::Term => (message!(MissingOperator, previous), message!(WrongOperator)),
            Expected::Separator => GrammarPoint::AfterStatement.sentences(";"),
            Expected::EndOfFile | Expected::LessNesting => (message!(WrongAfterEnd), message!(WrongAfterEnd)),
        }
    }

    pub(super) fn help(self) -> Option<Text> {
        Some(match self.expected {
            Expected::Token(_) | Expected::Name => return self.point?.help(),
            Expected::ArrayLength => message!(FormOfArray),
            Expected::Constant => message!(FormOfConstant),
            Expected::Type => message!(FormOfType),
            Expected::Parameter => message!(FormOfParameter),
            Expected::Statement => message!(FormOfStatement),
            Expected::Comparator => message!(FormOfCondition),
            Expected::Factor => message!(FormOfValue),
            _ => return None,
        })
    }
}
