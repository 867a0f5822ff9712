//! The words for habits in statements.

use super::{Wording, say};
use crate::diagnostics::Code;

pub const EQUALS_FOR_ASSIGN: &Wording =
    &say(Code::FOREIGN_ASSIGNMENT, "assignment is written `:=`, not `$0`", "write `:=`; `=` only compares");
pub const EQUALS_WITHOUT_SEMICOLON: &Wording = &say(
    Code::FOREIGN_ASSIGNMENT,
    "assignment is written `:=`, not `$0`",
    "write `:=`, and end the line with `;`, since another statement follows",
);
pub const COMPOUND_ASSIGNMENT: &Wording = &say(Code::FOREIGN_ASSIGNMENT, "KPL has no `$0`", "write `$1 := $1 $2`");
pub const ASSIGNING_WORD: &Wording = &say(
    Code::FOREIGN_ASSIGNMENT,
    "an assignment does not start with `$0`",
    "write only `$1 := …`; a variable is declared under `VAR`, before `BEGIN`",
);
pub const MULTIPLE_ASSIGNMENT: &Wording = &say(
    Code::MULTIPLE_ASSIGNMENT,
    "KPL assigns one variable at a time, not several at once",
    "keep any old value that is still needed in a spare variable, and write one `:=` statement for each",
);
pub const DEPENDENT_ASSIGNMENTS: &Wording = &say(
    Code::MULTIPLE_ASSIGNMENT,
    "KPL assigns one variable at a time, not several at once",
    "declare a spare variable, and write `spare := $4; $1 := $2; $3 := spare`",
);
pub const CHAINED_ASSIGNMENT: &Wording = &say(
    Code::MULTIPLE_ASSIGNMENT,
    "one `:=` sets one variable, so assignments cannot be chained",
    "give each variable its own statement: `$1`",
);
pub const CHAIN_OR_COMPARISON: &Wording = &say(
    Code::LOGIC,
    "`=` only compares, and a comparison is not a value",
    "to compare, use `IF`, and assign in each branch; to set both variables, write `$1`",
);
pub const LEFT_SIDE: &Wording = &say(
    Code::LEFT_SIDE,
    "only a variable can stand left of `:=`, not `$0`",
    "the variable that gets the value comes first, and the calculation after `:=`, as in `n := m + 1`",
);
pub const RESULT_WITH_ARGUMENTS: &Wording =
    &say(Code::LEFT_SIDE, "a function's result is set by its name alone", "write `$1 := …`, without `$0`");
pub const MISSING_CALL: &Wording = &say(
    Code::MISSING_CALL,
    "missing `CALL` before `$0`",
    "if `$0` is a procedure, run it with `CALL $0`; a variable is given a value with `:=`",
);
pub const BARE_ARGUMENTS: &Wording = &say(
    Code::MISSING,
    "missing parentheses around `$0`",
    "arguments stand between `(` and `)`: write `($0)`, or remove it if it is no argument",
);
pub const FOREIGN_INPUT_OUTPUT: &Wording = &say(
    Code::FOREIGN_OUTPUT,
    "KPL does not read or write with `$0`",
    "write with `CALL WRITEI(n)`, `CALL WRITEC(c)` and `CALL WRITELN`; read with `n := READI` and `c := READC`",
);
pub const PYTHON_INPUT: &Wording = &say(
    Code::FOREIGN_OUTPUT,
    "KPL does not read with `$0`",
    "write `$1 := READI;` for a number, or `$1 := READC;` for a character",
);
pub const FIELD_WIDTH: &Wording = &say(
    Code::FOREIGN_OUTPUT,
    "KPL has no field widths such as `$0`",
    "pass the value alone; to line numbers up, write spaces with `CALL WRITEC(' ')`",
);
pub const REPEAT: &Wording = &say(
    Code::FOREIGN_LOOP,
    "KPL has no `REPEAT … UNTIL` loop",
    "use `WHILE condition DO BEGIN … END` with the opposite condition, which is tested first",
);
pub const DO_WHILE: &Wording = &say(
    Code::FOREIGN_LOOP,
    "KPL has no `DO … WHILE` loop",
    "use `WHILE condition DO BEGIN … END`, which tests the condition first",
);
pub const DOWNTO: &Wording = &say(
    Code::FOREIGN_LOOP,
    "KPL has no `DOWNTO`: a `FOR` loop only counts up",
    "count down with `$1; WHILE $2 DO BEGIN …; $3 END`",
);
pub const STEP: &Wording = &say(
    Code::FOREIGN_LOOP,
    "KPL has no `$0`: a `FOR` loop always counts up by 1",
    "for other steps, use `$1; WHILE $2 DO BEGIN …; $3 END`",
);
pub const C_FOR: &Wording = &say(Code::FOREIGN_LOOP, "KPL has no `FOR ( … )` loop", "write `FOR $1 DO …`");
pub const C_FOR_BY_STEPS: &Wording = &say(
    Code::FOREIGN_LOOP,
    "KPL has no `FOR ( … )` loop",
    "`FOR i := 1 TO 10 DO …` counts up by 1; for anything else, use `WHILE` and change the counter in its body",
);
pub const FOR_EACH: &Wording = &say(
    Code::FOREIGN_LOOP,
    "KPL has no `FOR … IN` loop",
    "count through the indexes with `FOR $1 := first TO last DO …`, and write `$2(.$1.)` for each element",
);
pub const FOR_IN: &Wording =
    &say(Code::FOREIGN_LOOP, "KPL has no `FOR … IN` loop", "give the first and the last value: `FOR $1 := $2 DO …`");
pub const SWITCH: &Wording = &say(
    Code::SWITCH,
    "KPL has no `SWITCH` or `CASE` statement",
    "test the values in turn: `IF n = 1 THEN … ELSE IF n = 2 THEN … ELSE …`",
);
pub const RETURN: &Wording = &say(
    Code::JUMP,
    "KPL has no `$0` statement",
    "a function sets its result by assigning to its own name, as in `$1 := $2`; a routine always runs to its `END`",
);
pub const RETURN_OUTSIDE_FUNCTION: &Wording = &say(
    Code::JUMP,
    "KPL has no `$0` statement",
    "remove it: a procedure or the program runs to its `END`, and only a `FUNCTION` has a result; to skip statements, use `IF`",
);
pub const JUMP: &Wording = &say(
    Code::JUMP,
    "KPL has no `$0` statement",
    "to leave a loop, use `WHILE` and make its condition false; to skip statements, put them under an `IF`",
);
pub const ELSE_IF: &Wording =
    &say(Code::MISSPELT_KEYWORD, "`$0` should be `ELSE IF`", "write two words, with no `;` before them");
pub const SEMICOLON_BEFORE_ELSE: &Wording = &say(
    Code::SEMICOLON_BEFORE_ELSE,
    "there must be no `;` before `ELSE`",
    "remove the `;`: it ends the `IF`, which leaves `ELSE` on its own",
);
pub const ELSE_OF_OUTER_IF: &Wording = &say(
    Code::SEMICOLON_BEFORE_ELSE,
    "a `;` before `ELSE` ends both of these `IF` statements",
    "to give `ELSE` to the outer `IF`, put the inner one between `BEGIN` and `END`, with no `;` after that `END`",
);
pub const UNGROUPED_THEN: &Wording = &say(
    Code::UNEXPECTED,
    "this `$0` belongs to no `IF`, since `THEN` governs only one statement",
    "put the statements between `THEN` and `ELSE` into `BEGIN … END`, with no `;` before `ELSE`",
);
pub const CLOSING_WORD: &Wording = &say(
    Code::UNEXPECTED,
    "KPL has no `$0`",
    "remove it: `THEN`, `ELSE` and `DO` govern one statement; to govern several, put them between `BEGIN` and `END`",
);
pub const CLOSING_WORD_FOR_END: &Wording =
    &say(Code::UNEXPECTED, "KPL has no `$0`", "write a plain `END` in its place, which closes the `BEGIN` above");
pub const NAMED_END: &Wording = &say(
    Code::UNEXPECTED,
    "KPL has no `$0`",
    "a plain `END` closes its `BEGIN`: write `END;` after a routine and `END.` after the program",
);
pub const NO_BODY: &Wording = &say(
    Code::UNBALANCED,
    "missing `BEGIN` and `END` around the statements of `$1`",
    "every routine, and the program itself, has its statements between `BEGIN` and `END`, even if there is only one",
);
pub const NO_MAIN_BODY: &Wording = &say(
    Code::MISSING,
    "the program has no `BEGIN … END.` of its own",
    "each routine has its own `BEGIN … END;`, and the program's statements follow them, between `BEGIN` and `END.`",
);
pub const UNFINISHED_CONDITION: &Wording = &say(
    Code::MISSING,
    "this `$1` is unfinished: it needs a condition and `$2`",
    "a condition compares two values, as in `$1 n > 0 $2 …`",
);
pub const UNFINISHED_FOR: &Wording =
    &say(Code::MISSING, "this `FOR` is unfinished", "the loop looks like `FOR i := 1 TO 10 DO …`");
pub const UNFINISHED_STATEMENT: &Wording =
    &say(Code::MISSING, "this line is unfinished: expected $1 after `$0`", "finish the statement, and end it with `;`");
pub const TYPED_ARGUMENT: &Wording = &say(
    Code::UNEXPECTED,
    "`$0` belongs in the heading of a routine, not in a call",
    "remove `$0`, and pass only the value or the variable",
);
pub const ARGUMENT_SEMICOLON: &Wording = &say(
    Code::WRONG_TOKEN,
    "arguments are separated by `,`, not `;`",
    "write `,`; `;` parts the parameters of a heading",
);
pub const ADDRESS_OF: &Wording = &say(
    Code::UNEXPECTED,
    "KPL puts no `&` before an argument",
    "pass the variable alone; a routine can change it if its heading has `VAR` before that parameter",
);
pub const COLON_BEFORE_BODY: &Wording = &say(
    Code::UNEXPECTED,
    "KPL puts no `:` after `$1`",
    "remove it; one statement follows, or several between `BEGIN` and `END`",
);
pub const COLON_FOR_KEYWORD: &Wording = &say(
    Code::WRONG_TOKEN,
    "expected `$1`, but found `:`",
    "write `$1`; one statement follows it, or several between `BEGIN` and `END`",
);
