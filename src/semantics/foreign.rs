//! `print(n)`, `n := input` and `inc(i)`: the KPL for each, by the types at hand.

use super::call_text::{CallText, Translation};
use super::table::{Kind, Type};
use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::notation::{characters_of, write_statements};
use crate::diagnostics::problems::{Foreign, Hint, Problem, Replacement, SemanticError, Use};
use crate::diagnostics::spelling::in_case_of;
use crate::diagnostics::{Edit, Finding, Fix};
use crate::scanner::{Name, span_of_next_token};
use crate::source::Span;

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

    /// Reports a name that is another language's routine, or its name for `INTEGER`. Returns whether it is one.
    #[cold]
    pub(super) fn report_foreign(&mut self, name: Ident, wanted: Use, arguments: &[Expr]) -> bool {
        if wanted == Use::Type && Foreign::is_integer(&self.text[name.span]) {
            let fix = Fix::certain([Edit::replace(name.span, in_case_of(&self.text[name.span], "INTEGER"))]);
            let problem = Problem::Semantic(SemanticError::Unknown { wanted, hint: Hint::None });
            self.report(Finding::new(problem, name.span).with_fix(fix));
            return true;
        }
        let Some(foreign) = Foreign::named(&self.text[name.span]) else { return self.converts_input(name, arguments) };
        let is_value = matches!(wanted, Use::Value | Use::Function);
        match (foreign, wanted) {
            (Foreign::Read, _) if is_value && self.hints.expected_at(name.span) != Type::Unknown => {}
            (Foreign::Step(_), Use::Procedure) if !arguments.is_empty() => {}
            (Foreign::Write | Foreign::WriteLine | Foreign::Read | Foreign::ClearScreen, Use::Procedure) => {}
            _ => return false,
        }
        self.advise(foreign, name, wanted, arguments);
        true
    }

    /// Python's `int(input())` is one mistake, which is reported of `input`.
    fn converts_input(&mut self, name: Ident, arguments: &[Expr]) -> bool {
        let [Expr { span, .. }] = *arguments else { return false };
        let inner = &self.text[span_of_next_token(self.text, span.start)];
        let converts = self.text[name.span].eq_ignore_ascii_case("INT") && Foreign::named(inner) == Some(Foreign::Read);
        self.hints.expected = (if converts { Type::Integer } else { Type::Unknown }, span.start);
        converts
    }

    /// Reports a call of a foreign routine, with the KPL that does its work.
    pub(super) fn advise(&mut self, foreign: Foreign, name: Ident, wanted: Use, arguments: &[Expr]) {
        // A string has its own message, unless a pattern has reported the whole line.
        if arguments.iter().any(is_reported) && foreign != Foreign::Read && self.damage.at(name.span).is_none() {
            return;
        }
        let call = CallText::new(self.text, name.span, arguments, self.hints.single_body.contains(name.span));
        let (replacement, fix) = match foreign {
            _ if wanted != Use::Procedure => {
                (Replacement::Kpl(format!("READ{}", letter(self.hints.expected_at(name.span)))), None)
            }
            Foreign::ClearScreen => (Replacement::NoClearScreen, call.removal()),
            Foreign::Read if !call.has_arguments() => (Replacement::NoPause, call.removal()),
            Foreign::Read => call.replace(self.translate_read(arguments)),
            Foreign::Step(sign) => call.replace(self.translate_step(sign, arguments)),
            Foreign::Write | Foreign::WriteLine => call.replace(self.translate_write(foreign, name.span, arguments)),
        };
        let problem = Problem::Semantic(SemanticError::Foreign { wanted, replacement });
        self.report(Finding::new(problem, name.span).with_fix(fix));
    }

    /// The type of a value, unless its name is not declared or has a type that KPL lacks.
    fn known_type(&self, value: &Expr) -> Type {
        let is_undeclared = self.as_variable(value).is_some() && self.symbol_of(value).is_none();
        if is_undeclared { Type::Unknown } else { self.likely_type(value) }
    }

    /// Whether it calls no function, so that it may be written twice.
    fn is_plain(&self, value: &Expr) -> bool {
        let is_plain = |value| self.is_plain(value);
        match value.kind {
            ExprKind::Number(_) | ExprKind::Char(_) => true,
            ExprKind::Name(_) => {
                self.symbol_of(value).is_some_and(|it| !matches!(self.table[it].kind, Kind::Routine { .. }))
            }
            ExprKind::Indexed(element) => self.nodes[self.nodes[element].to].iter().all(is_plain),
            ExprKind::Parenthesized(inner) | ExprKind::Signed(_, inner) => is_plain(&self.nodes[inner]),
            ExprKind::Chain(operands) => self.nodes[operands].iter().all(|operand| is_plain(&operand.value)),
            _ => false,
        }
    }

    fn is_integer_variable(&self, value: &Expr) -> bool {
        self.as_variable(value).is_some() && self.known_type(value) == Type::Integer
    }

    /// Reading a character is never exact: `READC` would also read the line break that Pascal's `readln` skips.
    fn translate_read(&self, arguments: &[Expr]) -> Translation {
        let read =
            |variable: &Expr| format!("{} := READ{}", &self.text[variable.span], letter(self.likely_type(variable)));
        let mut statements: Vec<String> = arguments.iter().filter(|it| !is_reported(it)).map(read).collect();
        if statements.is_empty() {
            statements.push("n := READI".to_owned());
        }
        Translation { statements, is_exact: arguments.iter().all(|it| self.is_integer_variable(it)) }
    }

    fn translate_step(&self, sign: char, arguments: &[Expr]) -> Translation {
        let variable = &self.text[arguments[0].span];
        let step = match arguments.get(1) {
            None => "1".to_owned(),
            Some(step @ Expr { kind: ExprKind::Chain(_) | ExprKind::Signed(..), .. }) => {
                format!("({})", &self.text[step.span])
            }
            Some(step) => self.text[step.span].to_owned(),
        };
        let is_exact = arguments.len() <= 2 && self.is_integer_variable(&arguments[0]) && self.is_plain(&arguments[0]);
        Translation { statements: vec![format!("{variable} := {variable} {sign} {step}")], is_exact }
    }

    pub(super) fn translate_write(&self, foreign: Foreign, name: Span, arguments: &[Expr]) -> Translation {
        let mut translation = Translation { statements: Vec::new(), is_exact: true };
        let mut arguments = arguments.iter();
        while let Some(argument) = arguments.next() {
            let is_format = self.text[name].eq_ignore_ascii_case("PRINTF") && is_reported(argument);
            if !is_format {
                self.write_value(argument, &mut translation);
                continue;
            }
            let format = characters_of(&self.text[argument.span]).unwrap_or_default();
            for (index, mut piece) in format.split('%').enumerate() {
                if index > 0
                    && let Some(value) = arguments.next()
                {
                    self.write_value(value, &mut translation);
                    piece = piece.split_once(['d', 'i', 'u', 'c', 's', 'f']).map_or(piece, |(_, after)| after);
                }
                translation.statements.extend(write_statements(piece));
            }
        }
        if foreign == Foreign::WriteLine || translation.statements.is_empty() {
            translation.statements.push("CALL WRITELN".to_owned());
            translation.is_exact &= foreign == Foreign::WriteLine;
        }
        translation
    }

    fn write_value(&self, value: &Expr, Translation { statements, is_exact }: &mut Translation) {
        let written = &self.text[value.span];
        if let ExprKind::Char(character) = value.kind {
            // It may have been typed in other quotes.
            statements.extend(write_statements(&char::from(character).to_string()));
        } else if is_reported(value) {
            let characters = characters_of(written);
            *is_exact &= characters.as_ref().is_some_and(|it| it.is_ascii() && !it.contains('\t'));
            statements.extend(write_statements(&characters.unwrap_or_default()));
        } else if written.eq_ignore_ascii_case("ENDL") && self.symbol_of(value).is_none() {
            statements.push("CALL WRITELN".to_owned());
        } else {
            // Pascal's `/` gives a fraction.
            *is_exact &= self.known_type(value) != Type::Unknown && !written.contains('/');
            statements.push(format!("CALL WRITE{}({written})", letter(self.likely_type(value))));
        }
    }
}

/// The last letter of the built-in routine that reads or writes this type.
fn letter(data_type: Type) -> char {
    if data_type == Type::Char { 'C' } else { 'I' }
}
