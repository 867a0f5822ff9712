//! Functions that other languages have built in, such as `abs`, written in KPL.
//!
//! Declaring the function leaves every call as the student wrote it, wherever it stands in a statement.

use crate::ast::{Expr, Ident};
use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::problems::Advice;
use crate::semantics::table::Type;
use crate::semantics::{Checker, Recorder};

/// The block of the function with this name and number of parameters. They are called `x` and `y`.
fn block_of(name: &str, parameters: usize) -> Option<String> {
    Some(match (name.to_ascii_uppercase().as_str(), parameters) {
        ("ABS", 1) => format!("BEGIN IF x < 0 THEN {name} := -x ELSE {name} := x END"),
        ("SQR", 1) => format!("BEGIN {name} := x * x END"),
        ("ODD", 1) => format!("BEGIN IF x / 2 * 2 = x THEN {name} := 0 ELSE {name} := 1 END"),
        ("MOD", 2) => format!("BEGIN {name} := x - x / y * y END"),
        ("MAX", 2) => format!("BEGIN IF x > y THEN {name} := x ELSE {name} := y END"),
        ("MIN", 2) => format!("BEGIN IF x < y THEN {name} := x ELSE {name} := y END"),
        ("POW" | "POWER", 2) => format!("BEGIN IF y <= 0 THEN {name} := 1 ELSE {name} := x * {name}(x, y - 1) END"),
        _ => return None,
    })
}

impl<R: Recorder> Checker<'_, R> {
    /// For a call of a function that is not declared.
    pub(in crate::semantics) fn advice_to_define(&self, name: Ident, arguments: &[Expr]) -> Option<Advice> {
        if arguments.iter().any(|argument| self.likely_type(argument) != Type::Integer)
            || self.has_whole_array(arguments)
        {
            return None;
        }
        let name = &self.text[name.span];
        let block = block_of(name, arguments.len())?;
        let parameters = ["x : INTEGER", "y : INTEGER"][..arguments.len()].join("; ");
        let kpl = format!("FUNCTION {name}({parameters}) : INTEGER; {block};");
        Some(Advice::new(message!(DeclareThisFunction, kpl = Value::kpl(&kpl))))
    }
}
