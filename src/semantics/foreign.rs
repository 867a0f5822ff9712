//! `print(n)`, `n := input` and `inc(i)`: the KPL for each, by the types at hand.

use super::table::Type;
use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::problems::{Foreign, SemanticError, Use};
use crate::printing::words::shorten;
use crate::scanner::{Name, span_of_next_token};

const MOST_SHOWN: usize = 3;
const LONGEST_SHOWN: usize = 24;

/// Whether it stands for a string or a fraction, which the scanner has reported.
pub(super) fn is_reported(argument: &Expr) -> bool {
    matches!(argument.kind, ExprKind::Name(Name::MISSING))
}

impl<R: Recorder> Checker<'_, R> {
    /// The type that a value seems to have, found without checking it.
    pub(super) fn likely_type(&self, value: &Expr) -> Type {
        let name = match value.kind {
            ExprKind::Char(_) => return Type::Char,
            ExprKind::Name(name) => name,
            ExprKind::Indexed(applied) | ExprKind::Call(applied) => self.nodes[applied].name.name,
            _ => return Type::Integer,
        };
        let declared = self.scopes.symbol(name).and_then(|symbol| self.table[symbol].kind.data_type());
        declared.map_or(Type::Integer, |data_type| self.table.shape_of(data_type).1)
    }

    /// Reports a name that is another language's routine. Returns whether it is one.
    #[cold]
    pub(super) fn report_foreign(&mut self, name: Ident, wanted: Use, arguments: &[Expr]) -> bool {
        let Some(foreign) = Foreign::named(&self.text[name.span]) else { return self.converts_input(name, arguments) };
        let is_value = matches!(wanted, Use::Value | Use::Function);
        match (foreign, wanted) {
            (Foreign::Read, _) if is_value && self.hints.expected_at(name.span) != Type::Unknown => {}
            (Foreign::Step(_), Use::Procedure) if !arguments.is_empty() => {}
            (Foreign::Write | Foreign::WriteLine | Foreign::Read, Use::Procedure) => {}
            _ => return false,
        }
        self.advise(foreign, name, wanted, arguments);
        true
    }

    fn shown(&self, value: &Expr) -> String {
        match value.kind {
            // It may have been typed in other quotes.
            ExprKind::Char(character) => shorten(&format!("'{}'", char::from(character)), LONGEST_SHOWN),
            _ => shorten(&self.text[value.span], LONGEST_SHOWN),
        }
    }

    /// Python's `int(input())` is one mistake, which is reported of `input`.
    fn converts_input(&mut self, name: Ident, arguments: &[Expr]) -> bool {
        let [Expr { span, .. }] = *arguments else { return false };
        let inner = &self.text[span_of_next_token(self.text, span.start)];
        let converts = self.text[name.span].eq_ignore_ascii_case("INT") && Foreign::named(inner) == Some(Foreign::Read);
        self.hints.expected = (if converts { Type::Integer } else { Type::Unknown }, span.start);
        converts
    }

    pub(super) fn advise(&mut self, foreign: Foreign, name: Ident, wanted: Use, arguments: &[Expr]) {
        let has_text = arguments.iter().any(is_reported);
        // A string has its own message, unless a pattern has reported the whole line.
        if has_text && foreign != Foreign::Read && self.damage.at(name.span).is_none() {
            return;
        }
        let letter = |data_type| if data_type == Type::Char { 'C' } else { 'I' };
        let is_line_end = |value: &Expr| self.text[value.span].eq_ignore_ascii_case("ENDL");
        let is_format = |value: &Expr| is_reported(value) && self.text[value.span].contains('%');
        let ends_line = |value: &Expr| is_line_end(value) || is_format(value) && self.text[value.span].contains("\\n");
        let foreign =
            if foreign == Foreign::Write && arguments.iter().any(ends_line) { Foreign::WriteLine } else { foreign };
        let values = arguments.iter().filter(|value| !is_reported(value) && !is_line_end(value)).take(MOST_SHOWN);
        let mut values = values.map(|it| (self.shown(it), letter(self.likely_type(it))));
        let mut lines: Vec<String> = match foreign {
            Foreign::Read if wanted != Use::Procedure => {
                vec![format!("READ{}", letter(self.hints.expected_at(name.span)))]
            }
            Foreign::Read => values.map(|(variable, letter)| format!("{variable} := READ{letter}")).collect(),
            Foreign::Step(sign) => {
                let [variable, step] = [(); 2].map(|()| values.next().map_or("1".to_owned(), |(text, _)| text));
                vec![format!("{variable} := {variable} {sign} {step}")]
            }
            Foreign::Write | Foreign::WriteLine => {
                values.map(|(value, letter)| format!("CALL WRITE{letter}({value})")).collect()
            }
        };
        match foreign {
            Foreign::Read if lines.is_empty() => lines.push("n := READI".to_owned()),
            Foreign::Write | Foreign::WriteLine if has_text && lines.is_empty() => {}
            Foreign::WriteLine => lines.push("CALL WRITELN".to_owned()),
            Foreign::Write if lines.is_empty() => lines.push("CALL WRITELN".to_owned()),
            _ => {}
        }
        let has_text = has_text && foreign != Foreign::Read;
        let needs_group = lines.len() > 1 && self.hints.governed.contains(name.span);
        let kpl = if needs_group { format!("BEGIN {} END", lines.join("; ")) } else { lines.join("; ") };
        self.error(SemanticError::Foreign { wanted, kpl, has_text }, name.span);
    }
}
