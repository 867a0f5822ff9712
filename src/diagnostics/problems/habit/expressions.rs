//! The words for habits in values and conditions.

use super::{Wording, say};
use crate::diagnostics::Code;

pub const REMAINDER: &Wording =
    &say(Code::FOREIGN_OPERATOR, "KPL has no `$0` operator", "the remainder of `a` divided by `b` is `a - a / b * b`");
pub const DIV: &Wording = &say(
    Code::FOREIGN_OPERATOR,
    "KPL has no `$0` operator",
    "write `/`, which divides whole numbers and drops the remainder",
);
pub const SHIFT: &Wording = &say(
    Code::FOREIGN_OPERATOR,
    "KPL has no `$0` operator",
    "to shift by one place, multiply or divide by 2; to compare, write one `<` or `>`",
);
pub const POWER: &Wording = &say(
    Code::FOREIGN_OPERATOR,
    "KPL has no `$0` operator",
    "for a power, multiply: `a * a`, or `p := p * a` in a `FOR` loop",
);
pub const AND: &Wording = &say(
    Code::LOGIC,
    "KPL has no `$0`: a condition is one comparison",
    "put one `IF` inside another: `IF a > 0 THEN IF b > 0 THEN …`, with no parentheses around the comparisons",
);
pub const OR: &Wording = &say(
    Code::LOGIC,
    "KPL has no `$0`: a condition is one comparison",
    "test the cases in turn: `IF a = 0 THEN … ELSE IF b = 0 THEN …`",
);
pub const LOOP_LOGIC: &Wording = &say(
    Code::LOGIC,
    "KPL has no `$0`: a condition is one comparison",
    "loop with `WHILE going = 1 DO`, and use `IF` to set `going` to 1 or 0, before the loop and at the end of its body",
);
pub const NOT: &Wording =
    &say(Code::LOGIC, "KPL has no `$0`", "use the opposite comparison: `!=` for `=`, `>=` for `<`, `<=` for `>`");
pub const COMPARISON_AS_VALUE: &Wording = &say(
    Code::LOGIC,
    "a comparison with `$0` is not a value",
    "a comparison stands only after `IF` or `WHILE`, one at a time: `IF a < b THEN n := 1 ELSE n := 0`",
);
pub const CHAINED_COMPARISON: &Wording = &say(
    Code::LOGIC,
    "comparisons cannot be chained: a condition has only one",
    "put one `IF` inside another: `IF 0 < n THEN IF n < 9 THEN …`",
);
pub const PARENTHESIZED_CONDITION: &Wording = &say(
    Code::PARENTHESIZED_CONDITION,
    "KPL puts no parentheses around a condition",
    "remove them, as in `$1 a < b $2`",
);
pub const BARE_CONDITION: &Wording = &say(
    Code::PARENTHESIZED_CONDITION,
    "KPL puts no parentheses around a condition, but `$2` after it",
    "write `$1 a < b $2 …`",
);
pub const ASSIGN_IN_CONDITION: &Wording =
    &say(Code::WRONG_TOKEN, "a condition compares with `=`, not `:=`", "write `=`; `:=` gives a variable a value");
pub const NO_COMPARISON: &Wording = &say(
    Code::MISSING,
    "expected a comparison: `$0` alone is no condition",
    "KPL has no truth values; compare two values with `=`, `!=`, `<`, `<=`, `>` or `>=`, as in `$0 != 0`",
);
pub const ALWAYS_TRUE: &Wording =
    &say(Code::MISSING, "expected a comparison: KPL has no `$0`", "for a condition that always holds, write `1 = 1`");
pub const HALF_NOT_EQUAL: &Wording =
    &say(Code::WRONG_TOKEN, "`$0` is no comparison", "\"is not equal to\" is written `!=`");
pub const CONDITIONAL_EXPRESSION: &Wording = &say(
    Code::CONDITIONAL_EXPRESSION,
    "KPL has no `? :` operator",
    "use a statement: `IF a > b THEN n := a ELSE n := b`",
);
pub const IF_AS_VALUE: &Wording = &say(
    Code::CONDITIONAL_EXPRESSION,
    "`$0` starts a statement, so it cannot be part of a value",
    "assign in each branch: `IF a > b THEN n := a ELSE n := b`",
);
pub const CALL_AS_VALUE: &Wording = &say(
    Code::UNEXPECTED,
    "`$0` is only for procedures, and cannot stand in a value",
    "remove it: a function is used without `CALL`, as in `n := f(1)`",
);
pub const EMPTY_PARENTHESES: &Wording =
    &say(Code::EMPTY_PARENTHESES, "KPL has no empty parentheses `()`", "with nothing to pass, write the name alone");
pub const INDEX_LIST: &Wording =
    &say(Code::INDEX_LIST, "indexes are not separated by `,`", "each index has its own brackets: `a(.i.)(.j.)`");
pub const ROUND_INDEX: &Wording =
    &say(Code::INDEX_LIST, "an index goes between `(.` and `.)`, not between `(` and `)`", "write `$1(.$2.)`");
pub const INNER_SIGN: &Wording =
    &say(Code::INNER_SIGN, "a sign cannot follow an operator", "put the signed value in parentheses: `($0)`");
pub const GROUPED_DIGITS: &Wording =
    &say(Code::GROUPED_DIGITS, "a number has only digits, with no commas or other marks between them", "write `$1`");
pub const IMPLIED_PRODUCT: &Wording =
    &say(Code::MISSING, "expected an operator after `$1`", "a product needs its `*`: write `$1 * $2`");
pub const NUMBER_NOTATION: &Wording =
    &say(Code::GROUPED_DIGITS, "a number is written with the digits 0 to 9 alone, not as `$0`", "write `$1`");
pub const DECIMAL_COMMA: &Wording = &say(
    Code::GROUPED_DIGITS,
    "`$0` has a decimal comma, but KPL has only whole numbers",
    "scale the value to a whole number, such as 314 hundredths for 3,14",
);
pub const VALUE_LIST: &Wording = &say(
    Code::UNEXPECTED,
    "KPL has no lists of values such as `$0`",
    "set the elements of an array one at a time: `a(.1.) := 5; a(.2.) := 7`",
);
pub const MEMBERSHIP: &Wording = &say(
    Code::LOGIC,
    "KPL has no `$0`: a condition is one comparison",
    "compare with each value or bound in an `IF` of its own",
);
