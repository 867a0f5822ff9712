//! Constructs from Pascal, C and the course's exams that KPL does not have.

use super::lexical::foreign_operator;
use super::syntax::ARRAY_PATTERN;
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::quote;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Habit {
    /// The span holds the names.
    NameList {
        first: Span,
        second: Span,
        data_type: Span,
    },
    RepeatedSection,
    SectionOutOfOrder {
        after: &'static str,
    },
    SectionAmongStatements,
    Uses,
    TypeBeforeName {
        name: Span,
        data_type: &'static str,
    },
    NoLength,
    LengthAfterType,
    NamedLength,
    SeveralLengths,
    UntypedParameter,
    ParameterType,
    ResultType,
    /// The span is the function's name.
    NoResultType,
    ProcedureResult,
    ParameterComma,
    ProgramParameters,
    EmptyParentheses,
    InitialValue,
    AssignInDefinition,
    SemicolonBeforeElse,
    MissingCall,
    BareArguments,
    EqualsForAssign,
    /// `+=` or `++` and their like; `operator` is the arithmetic that they stand for.
    CompoundAssignment {
        target: Span,
        operator: &'static str,
        value: Option<Span>,
    },
    MultipleAssignment,
    WordOperator,
    And,
    Or,
    Not,
    ComparisonAsValue,
    ParenthesizedCondition,
    ConditionalExpression,
    IndexList,
    RoundIndex,
    InnerSign,
    Repeat,
    DoWhile,
    Downto,
    CFor,
    Switch,
    Return,
    Jump,
    ClosingWord,
}

impl Habit {
    /// Uses a condition where KPL wants a number or a character.
    pub fn is_logic(&self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Not | Self::ComparisonAsValue)
    }

    pub(super) fn describe(&self, span: Span, text: &str) -> Diagnostic {
        let it = quote(&text[span]);
        let say = |code, message: &str, help: &str| Diagnostic::new(code, span, message).help(help);
        const ORDER: &str =
            "declarations come in this order: `CONST`, `TYPE`, `VAR`, then functions and procedures, then `BEGIN`";
        match self {
            Self::NameList { first, second, data_type } => {
                let declaration = |name: Span| format!("{} : {}", &text[name], &text[*data_type]);
                let example = quote(&format!("{}; {}", declaration(*first), declaration(*second)));
                say(
                    Code::NAME_LIST,
                    "KPL declares one name at a time, not a list of names",
                    &format!("give each name its own type: {example}"),
                )
            }
            Self::RepeatedSection => say(
                Code::SECTION_ORDER,
                &format!("a block has only one {it} section"),
                &format!("write {it} once, and list all of its declarations under it"),
            ),
            Self::SectionOutOfOrder { after } => {
                say(Code::SECTION_ORDER, &format!("the {it} section must come before {after}"), ORDER)
            }
            Self::SectionAmongStatements => {
                say(Code::SECTION_ORDER, &format!("{it} declarations cannot stand among the statements"), ORDER)
            }
            Self::Uses => {
                say(Code::UNEXPECTED, &format!("KPL has no {it} lines"), "remove the line: a program stands alone")
            }
            Self::TypeBeforeName { name, data_type } => say(
                Code::TYPE_BEFORE_NAME,
                "in KPL the type comes after the name",
                &format!(
                    "write {}; variables are listed under `VAR`",
                    quote(&format!("{} : {data_type}", &text[*name]))
                ),
            ),
            Self::NoLength => say(Code::ARRAY_LENGTH, "this array has no length", ARRAY_PATTERN),
            Self::LengthAfterType => {
                say(Code::ARRAY_LENGTH, "an array's length does not follow its type", ARRAY_PATTERN)
            }
            Self::NamedLength => say(
                Code::ARRAY_LENGTH,
                &format!("an array's length must be a whole number, not {it}"),
                "write the number itself, as in `ARRAY(. 10 .)`; even a constant's name is not allowed",
            ),
            Self::SeveralLengths => say(
                Code::ARRAY_LENGTH,
                "an array has only one length",
                "make an array of arrays: `ARRAY(. 2 .) OF ARRAY(. 3 .) OF INTEGER`",
            ),
            Self::UntypedParameter => say(
                Code::PARAMETER_TYPE,
                &format!("the parameter {it} has no type"),
                "give each parameter its type, as in `(a : INTEGER; b : CHAR)`",
            ),
            Self::ParameterType => say(
                Code::PARAMETER_TYPE,
                &format!("a parameter's type must be `INTEGER` or `CHAR`, not {it}"),
                "no other type or type name is allowed here; to share an array, declare it outside the routine",
            ),
            Self::ResultType => say(
                Code::PARAMETER_TYPE,
                &format!("a function's result must be `INTEGER` or `CHAR`, not {it}"),
                "no other type or type name is allowed here",
            ),
            Self::NoResultType => say(
                Code::PARAMETER_TYPE,
                &format!("the function {it} has no result type"),
                "end its heading with `: INTEGER;` or `: CHAR;`; if it gives no result, make it a `PROCEDURE`",
            ),
            Self::ProcedureResult => say(
                Code::PARAMETER_TYPE,
                "a procedure has no result type",
                &format!("make it a `FUNCTION`, or remove {it}"),
            ),
            Self::ParameterComma => say(
                Code::PARAMETER_COMMA,
                "parameters are separated by `;`, not `,`",
                "write `(a : INTEGER; b : CHAR)`; commas are for the arguments of a call",
            ),
            Self::ProgramParameters => {
                say(Code::EMPTY_PARENTHESES, "a program has no parameters", "write only `PROGRAM name;`")
            }
            Self::EmptyParentheses => say(
                Code::EMPTY_PARENTHESES,
                "KPL has no empty parentheses `()`",
                "with nothing to pass, write the name alone",
            ),
            Self::InitialValue => say(
                Code::INITIAL_VALUE,
                "a variable cannot be given a value where it is declared",
                "declare it as in `n : INTEGER;`, and write `n := 0` after `BEGIN`",
            ),
            Self::AssignInDefinition => say(
                Code::FOREIGN_ASSIGNMENT,
                "a constant or type is defined with `=`, not `:=`",
                "write `=`; `:=` is only for statements",
            ),
            Self::SemicolonBeforeElse => say(
                Code::SEMICOLON_BEFORE_ELSE,
                "there must be no `;` before `ELSE`",
                "remove the `;`: it ends the `IF`, which leaves `ELSE` on its own",
            ),
            Self::MissingCall => say(
                Code::MISSING_CALL,
                &format!("missing `CALL` before {it}"),
                &format!(
                    "if {it} is a procedure, run it with {}; a variable is given a value with `:=`",
                    quote(&format!("CALL {}", &text[span]))
                ),
            ),
            Self::BareArguments => say(
                Code::MISSING,
                &format!("missing parentheses around {it}"),
                "arguments stand between `(` and `)`, as in `CALL WRITEI(n)`; if this is no argument, remove it",
            ),
            Self::EqualsForAssign => say(
                Code::FOREIGN_ASSIGNMENT,
                &format!("assignment is written `:=`, not {it}"),
                "write `:=`; `=` only compares",
            ),
            Self::CompoundAssignment { target, operator, value } => {
                let (target, value) = (&text[*target], value.map_or("1", |value| &text[value]));
                let value = if value.contains(['+', '-', '*', '/']) { format!("({value})") } else { value.to_owned() };
                let kpl = quote(&format!("{target} := {target} {operator} {value}"));
                say(Code::FOREIGN_ASSIGNMENT, &format!("KPL has no {it}"), &format!("write {kpl}"))
            }
            Self::MultipleAssignment => say(
                Code::MULTIPLE_ASSIGNMENT,
                "KPL assigns one variable at a time, not several at once",
                "write one `:=` for each; to swap, use a third variable: `t := a; a := b; b := t`",
            ),
            Self::WordOperator => foreign_operator(span, text),
            Self::And => say(
                Code::LOGIC,
                &format!("KPL has no {it}: a condition is one comparison"),
                "put one `IF` inside another: `IF a > 0 THEN IF b > 0 THEN …`",
            ),
            Self::Or => say(
                Code::LOGIC,
                &format!("KPL has no {it}: a condition is one comparison"),
                "test the cases in turn: `IF a = 0 THEN … ELSE IF b = 0 THEN …`",
            ),
            Self::Not => say(
                Code::LOGIC,
                &format!("KPL has no {it}"),
                "use the opposite comparison: `!=` for `=`, `>=` for `<`, `<=` for `>`",
            ),
            Self::ComparisonAsValue => say(
                Code::LOGIC,
                &format!("a comparison with {it} is not a value"),
                "a comparison stands only after `IF` or `WHILE`, one at a time: `IF a < b THEN n := 1 ELSE n := 0`",
            ),
            Self::ParenthesizedCondition => say(
                Code::PARENTHESIZED_CONDITION,
                "KPL puts no parentheses around a condition",
                "remove them, as in `IF a < b THEN`",
            ),
            Self::ConditionalExpression => say(
                Code::CONDITIONAL_EXPRESSION,
                "KPL has no `? :` operator",
                "use a statement: `IF a > b THEN n := a ELSE n := b`",
            ),
            Self::IndexList => say(
                Code::INDEX_LIST,
                "indexes are not separated by `,`",
                "each index has its own brackets: `a(.i.)(.j.)`",
            ),
            Self::RoundIndex => {
                say(Code::INDEX_LIST, "an index goes between `(.` and `.)`, not between `(` and `)`", "write `a(.i.)`")
            }
            Self::InnerSign => say(
                Code::INNER_SIGN,
                "a sign cannot follow an operator",
                &format!("put the signed value in parentheses: {}", quote(&format!("({})", &text[span]))),
            ),
            Self::Repeat => say(
                Code::FOREIGN_LOOP,
                "KPL has no `REPEAT … UNTIL` loop",
                "use `WHILE condition DO BEGIN … END` with the opposite condition, which is tested first",
            ),
            Self::DoWhile => say(
                Code::FOREIGN_LOOP,
                "KPL has no `DO … WHILE` loop",
                "use `WHILE condition DO BEGIN … END`, which tests the condition first",
            ),
            Self::Downto => say(
                Code::FOREIGN_LOOP,
                "KPL has no `DOWNTO`: a `FOR` loop only counts up",
                "count down with `i := n; WHILE i >= 1 DO BEGIN …; i := i - 1 END`",
            ),
            Self::CFor => say(Code::FOREIGN_LOOP, "KPL has no `FOR ( … )` loop", "write `FOR i := 1 TO 10 DO …`"),
            Self::Switch => say(
                Code::SWITCH,
                "KPL has no `SWITCH` or `CASE` statement",
                "test the values in turn: `IF n = 1 THEN … ELSE IF n = 2 THEN … ELSE …`",
            ),
            Self::Return => say(
                Code::JUMP,
                &format!("KPL has no {it} statement"),
                "a function sets its result by assigning to its own name, as in `f := 1`; a routine always runs to its `END`",
            ),
            Self::ClosingWord => say(
                Code::UNEXPECTED,
                &format!("KPL has no {it}"),
                "remove it; `IF`, `WHILE` and `FOR` govern one statement, and several are grouped by `BEGIN … END`",
            ),
            Self::Jump => say(
                Code::JUMP,
                &format!("KPL has no {it} statement"),
                "a loop stops only by its condition; use `IF` to skip the statements that follow",
            ),
        }
    }
}
