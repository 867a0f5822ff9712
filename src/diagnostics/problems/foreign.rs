//! Names from other languages' libraries, and what KPL has in their place.

use super::Use;

/// A routine whose work a line of KPL can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Foreign {
    Write,
    WriteLine,
    Read,
    /// `inc` or `dec`, by its operator.
    Step(char),
}

impl Foreign {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_uppercase().as_str() {
            "WRITE" | "WRITES" | "WRITEF" | "WRITED" | "WRITEINT" | "WRITECHAR" | "WRITESTR" | "WRITESTRING"
            | "PRINT" | "PRINTF" | "PRINTI" | "PRINTC" | "PUTCHAR" | "PUT" | "COUT" | "OUTPUT" | "ECHO" | "DISPLAY" => {
                Self::Write
            }
            "PRINTLN" | "WRITELINE" | "PUTS" | "NEWLINE" | "LOG" => Self::WriteLine,
            "READ" | "READLN" | "READS" | "READF" | "READD" | "READINT" | "READCHAR" | "READLINE" | "READKEY"
            | "SCANF" | "SCAN" | "CIN" | "INPUT" | "GETCHAR" | "GETCH" | "GETS" | "GET" | "NEXTINT" => Self::Read,
            "INC" => Self::Step('+'),
            "DEC" => Self::Step('-'),
            _ => return None,
        })
    }

    /// Whether it is a type of another language.
    pub fn is_type(name: &str) -> bool {
        advice(name, Use::Type).is_some()
    }
}

/// What to do without a name that KPL has no single line for.
pub(super) fn advice(name: &str, wanted: Use) -> Option<&'static str> {
    use Use::{Constant, Function, Procedure, Type, Value};
    Some(match (wanted, name.to_ascii_uppercase().as_str()) {
        (Type, "STRING" | "STR" | "BYTES") => "keep text in an array of characters: `ARRAY(. 80 .) OF CHAR`",
        (Type, "FLOAT" | "DOUBLE" | "REAL") => "all numbers are whole: use `INTEGER`",
        (Type, "BOOLEAN" | "BOOL") => "use `INTEGER`, with 1 for true and 0 for false",
        (Type, "INT" | "LONG" | "SHORT" | "UNSIGNED" | "LONGINT" | "INT64" | "BYTE" | "WORD") => "use `INTEGER`",
        (Type, "CHARACTER") => "use `CHAR`",
        (Value | Constant, "TRUE" | "FALSE") => "KPL has no truth values: use 1 and 0",
        (Value | Constant, "MAXINT") => "the largest `INTEGER` is 2147483647",
        (Value | Function, "NOT") => "KPL has no `NOT`: use the opposite comparison, such as `!=` for `=`",
        (Function, "ABS") => "KPL has no such function; use `IF n < 0 THEN n := -n`",
        (Function, "SQR" | "POW" | "POWER") => "KPL has no such function; multiply instead, as in `n * n`",
        (Function, "MOD" | "ODD") => "the remainder of `a` divided by `b` is `a - a / b * b`",
        (Function, "LEN" | "LENGTH" | "SIZEOF" | "HIGH") => "an array does not know its length; keep it in a constant",
        (Function, "ORD" | "CHR" | "INT") => "KPL cannot turn a `CHAR` into an `INTEGER`, or back; compare with `IF`",
        (Function, "SQRT" | "MAX" | "MIN" | "ROUND" | "RANDOM") => {
            "the only built-in functions are `READI` and `READC`; declare this one yourself, with `FUNCTION`"
        }
        (Procedure, "CLRSCR") => "KPL cannot clear the screen; `CALL WRITELN` starts a new line",
        _ => return None,
    })
}
