//! The words for habits in declarations and headings.

use super::{Wording, say};
use crate::diagnostics::Code;
use crate::diagnostics::problems::expected::ARRAY_PATTERN;

const ORDER: &str =
    "declarations come in this order: `CONST`, `TYPE`, `VAR`, then functions and procedures, then `BEGIN`";

pub const NAME_LIST: &Wording = &say(
    Code::NAME_LIST,
    "KPL declares one name at a time, not a list of names",
    "give each name its own type, as in `$1; $2`",
);
pub const NO_TYPE: &Wording = &say(
    Code::MISSING,
    "the variable `$0` has no type",
    "give each variable its own type, as in `$0 : INTEGER;` or `$0 : CHAR;`",
);
pub const TYPE_BEFORE_NAME: &Wording = &say(
    Code::TYPE_BEFORE_NAME,
    "in KPL the type comes after the name",
    "write `$1 : $2`; variables are listed after the word `VAR`, before `BEGIN`",
);
pub const TYPE_BEFORE_NAME_AND_VALUE: &Wording = &say(
    Code::TYPE_BEFORE_NAME,
    "in KPL the type comes after the name",
    "write `$1 : $2` under `VAR`, before `BEGIN`, and give it its value among the statements: `$1 := $3`",
);
pub const PARAMETER_TYPE_FIRST: &Wording = &say(
    Code::TYPE_BEFORE_NAME,
    "in KPL the type comes after the name",
    "write `$1 : $2`, with `;` between one parameter and the next",
);
pub const INITIAL_VALUE: &Wording = &say(
    Code::INITIAL_VALUE,
    "a variable cannot be given a value where it is declared",
    "declare it as in `$1 : $2;`, and write `$1 := $3` after `BEGIN`",
);
pub const ASSIGN_IN_DEFINITION: &Wording = &say(
    Code::FOREIGN_ASSIGNMENT,
    "a constant or type is defined with `=`, not `:=`",
    "write `=`; `:=` is only for statements",
);
pub const CALCULATED_CONSTANT: &Wording = &say(
    Code::CONSTANT_FORM,
    "a constant cannot be a calculation such as `$0`",
    "a constant is one number, name or character: write the result, or make `$1` a variable and set it after `BEGIN`",
);
pub const TYPED_CONSTANT: &Wording = &say(
    Code::CONSTANT_FORM,
    "a constant is declared without a type",
    "write only its name and value, as in `CONST $1 = 10;`",
);
pub const NO_LENGTH: &Wording = &say(Code::ARRAY_LENGTH, "this array has no length", ARRAY_PATTERN);
pub const LENGTH_ELSEWHERE: &Wording =
    &say(Code::ARRAY_LENGTH, "an array's length is written after the word `ARRAY`", "write `$1 : $2`");
pub const LENGTH_BRACKETS: &Wording =
    &say(Code::ARRAY_LENGTH, "an array's length goes between `(.` and `.)`", ARRAY_PATTERN);
pub const NAMED_LENGTH: &Wording = &say(
    Code::ARRAY_LENGTH,
    "an array's length must be a whole number, not `$0`",
    "write the number that `$0` stands for; even a constant's name is not allowed here",
);
pub const SEVERAL_LENGTHS: &Wording = &say(
    Code::ARRAY_LENGTH,
    "an array has only one length",
    "make an array of arrays: `ARRAY(. 2 .) OF ARRAY(. 3 .) OF INTEGER`",
);
pub const RECORD: &Wording = &say(
    Code::RECORD,
    "KPL has no `RECORD` or `struct` types",
    "declare a variable for each field, or an array for each if there are many records",
);
pub const FIELD: &Wording = &say(
    Code::RECORD,
    "KPL has no records or objects, and so no fields such as `$0`",
    "keep each value in a variable or array of its own",
);
pub const LENGTH_FIELD: &Wording = &say(
    Code::RECORD,
    "KPL has no `$0`: an array does not know its length",
    "write the number that the array was declared with, or keep the count in a variable",
);
pub const OTHER_TYPE: &Wording = &say(
    Code::RECORD,
    "KPL has no types such as `$0`",
    "a type is `INTEGER`, `CHAR` or an array; name special values under `CONST`",
);
pub const REPEATED_SECTION: &Wording = &say(
    Code::SECTION_ORDER,
    "a block has only one `$0` section",
    "write `$0` once, and list all of its declarations under it",
);
pub const SECTION_OUT_OF_ORDER: &Wording = &say(Code::SECTION_ORDER, "the `$0` section must come before $1", ORDER);
pub const DECLARED_AMONG_STATEMENTS: &Wording = &say(
    Code::SECTION_ORDER,
    "a declaration cannot stand among the statements",
    "declare `$1` under `$2`, before `BEGIN`",
);
pub const DECLARED_COUNTER: &Wording = &say(
    Code::SECTION_ORDER,
    "a declaration cannot stand among the statements",
    "remove `$0`; if `$1` is not yet declared under `VAR`, before `BEGIN`, declare it there",
);
pub const DECLARED_AND_SET: &Wording = &say(
    Code::SECTION_ORDER,
    "a declaration cannot stand among the statements",
    "declare `$1` under `VAR`, before `BEGIN`, and write only `$1 := $2` here",
);
pub const ROUTINE_AMONG_STATEMENTS: &Wording = &say(
    Code::SECTION_ORDER,
    "a `$0` cannot be declared among the statements",
    "move all of it up, so that it stands before `BEGIN` and after the variables",
);
pub const STATEMENT_BEFORE_BEGIN: &Wording =
    &say(Code::SECTION_ORDER, "a statement cannot stand among the declarations", "move it down, after `BEGIN`");
pub const USES: &Wording = &say(Code::UNEXPECTED, "KPL has no `$0` lines", "remove the line: a program stands alone");
pub const FORWARD: &Wording = &say(
    Code::FORWARD,
    "KPL has no `FORWARD` declarations or prototypes",
    "declare `$1` once, with its body, above its first use; if two routines call each other, declare one inside the other",
);
pub const FOREIGN_HEADING: &Wording = &say(
    Code::TYPE_BEFORE_NAME,
    "a routine starts with `FUNCTION` or `PROCEDURE`, not with `$0`",
    "write `PROCEDURE $1;`, or `FUNCTION $1 : INTEGER;` if it gives a result; each type is `INTEGER` or `CHAR`, as it needs",
);
pub const MAIN_FUNCTION: &Wording = &say(
    Code::TYPE_BEFORE_NAME,
    "KPL has no `main` function",
    "the program's own statements come last, between `BEGIN` and `END.`",
);
pub const UNTYPED_PARAMETER: &Wording = &say(
    Code::PARAMETER_TYPE,
    "the parameter `$0` has no type",
    "give each parameter its type, as in `(a : INTEGER; b : CHAR)`",
);
pub const PARAMETER_TYPE: &Wording = &say(
    Code::PARAMETER_TYPE,
    "a parameter's type must be `INTEGER` or `CHAR`, not `$0`",
    "no other type or type name is allowed here; to share an array, declare it outside the routine",
);
pub const RESULT_TYPE: &Wording = &say(
    Code::PARAMETER_TYPE,
    "a function's result must be `INTEGER` or `CHAR`, not `$0`",
    "no other type or type name is allowed here",
);
pub const NO_RESULT_TYPE: &Wording = &say(
    Code::PARAMETER_TYPE,
    "the function `$0` has no result type",
    "end its heading with `: INTEGER;` or `: CHAR;`; if it gives no result, make it a `PROCEDURE`",
);
pub const PROCEDURE_RESULT: &Wording =
    &say(Code::PARAMETER_TYPE, "a procedure has no result type", "make it a `FUNCTION`, or remove `$0`");
pub const PARAMETER_COMMA: &Wording = &say(
    Code::PARAMETER_COMMA,
    "parameters are separated by `;`, not `,`",
    "write `;` here; commas are for the arguments of a call",
);
pub const PROGRAM_PARAMETERS: &Wording =
    &say(Code::EMPTY_PARENTHESES, "a program has no parameters", "write only `PROGRAM name;`");
pub const UNFINISHED_HEADING: &Wording = &say(
    Code::MISSING,
    "this heading is unfinished",
    "a heading looks like `FUNCTION f(n : INTEGER) : INTEGER;` or `PROCEDURE p(n : INTEGER);`",
);
pub const UNFINISHED_DECLARATION: &Wording = &say(
    Code::MISSING,
    "this declaration is unfinished: expected $1",
    "declarations look like `CONST max = 9;`, `TYPE t = CHAR;` and `VAR n : INTEGER;`",
);
pub const ROUTINE_AFTER_END: &Wording = &say(
    Code::TEXT_AFTER_END,
    "this `$0` stands after the end of the program",
    "move all of it up, so that it comes before the program's own `BEGIN`",
);
pub const DIM: &Wording = &say(
    Code::TYPE_BEFORE_NAME,
    "KPL has no `$0` declarations",
    "write `$1 : INTEGER;` or `$1 : CHAR;` under `VAR`, before `BEGIN`",
);
pub const PROGRAM_NAME: &Wording = &say(
    Code::SPLIT_NAME,
    "`$0` cannot be a name",
    "a name is one word: it starts with a letter, and has only letters and digits",
);
pub const VOID_RESULT: &Wording = &say(
    Code::PARAMETER_TYPE,
    "KPL has no `$0`: every function gives a result",
    "for a routine with no result, write `PROCEDURE` and no type",
);
