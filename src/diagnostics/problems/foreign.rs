//! Names from other languages' libraries, and what KPL has in their place.

use super::names::Use;
use crate::diagnostics::catalogue::{self, Text, message};

/// A routine whose work a line of KPL can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Foreign {
    Write,
    WriteLine,
    Read,
    /// `inc` or `dec`, by its operator.
    Step(char),
    ClearScreen,
}

/// What takes the place of a call of such a routine.
#[derive(Clone, Debug)]
pub(crate) enum Replacement {
    Kpl(String),
    /// `readln` with no variable only waits.
    NoPause,
    NoClearScreen,
}

impl Replacement {
    pub(super) fn help(&self) -> Text {
        match self {
            Self::Kpl(kpl) => message!(WriteThis, kpl = catalogue::Value::kpl(kpl)),
            Self::NoPause => message!(InsteadOfPause),
            Self::NoClearScreen => message!(InsteadOfClearScreen),
        }
    }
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
            "CLRSCR" | "CLS" => Self::ClearScreen,
            _ => return None,
        })
    }

    /// Whether the name belongs to another language, and has a help that says what KPL has instead.
    pub fn has_help(name: &str, wanted: Use) -> bool {
        help(name, wanted).is_some()
    }

    /// Whether it is another language's name for exactly the numbers that `INTEGER` holds.
    pub fn is_integer(name: &str) -> bool {
        ["LONGINT", "INT"].iter().any(|integer| name.eq_ignore_ascii_case(integer))
    }

    /// Whether it is a type of another language.
    pub fn is_type(name: &str) -> bool {
        help(name, Use::Type).is_some()
    }
}

/// What to do without a name that KPL has no single line for.
pub(super) fn help(name: &str, wanted: Use) -> Option<Text> {
    use Use::{Constant, Function, Type, Value};
    Some(match (wanted, name.to_ascii_uppercase().as_str()) {
        (Type, "STRING" | "STR" | "BYTES") => message!(InsteadOfString),
        (Type, "FLOAT" | "DOUBLE" | "REAL") => message!(InsteadOfReal),
        (Type, "BOOLEAN" | "BOOL") => message!(InsteadOfBoolean),
        (Type, "INT" | "LONG" | "SHORT" | "UNSIGNED" | "LONGINT" | "INT64" | "BYTE" | "WORD") => {
            message!(UseThisType, data_type = "INTEGER")
        }
        (Type, "CHARACTER") => message!(UseThisType, data_type = "CHAR"),
        (Value | Constant, "TRUE" | "FALSE") => message!(InsteadOfTrue),
        (Value | Constant, "MAXINT") => message!(InsteadOfMaxint),
        (Value | Function, "NOT") => message!(InsteadOfNot),
        (Function, "LEN" | "LENGTH" | "SIZEOF" | "HIGH") => message!(InsteadOfLength),
        (Function, "ORD" | "CHR" | "INT") => message!(InsteadOfConversion),
        (Function, "SUM" | "MEAN" | "AVERAGE" | "SORTED" | "REVERSED") => message!(InsteadOfSum),
        (Function, "ABS" | "SQR" | "POW" | "POWER" | "MOD" | "ODD" | "SQRT" | "MAX" | "MIN" | "ROUND" | "RANDOM") => {
            message!(InsteadOfMathematics)
        }
        _ => return None,
    })
}
