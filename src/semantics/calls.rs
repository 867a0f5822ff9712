//! Rule 9: calls and their arguments.

use super::advice::TypeContext;
use super::foreign::is_reported;
use super::table::{Kind, SymbolId, Type};
use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::problems::{Foreign, Problem, SemanticError, Use};
use crate::diagnostics::{Edit, Finding, Fix};
use crate::scanner::span_of_next_token;
use crate::source::{Span, is_line_break};

impl<R: Recorder> Checker<'_, R> {
    pub(super) fn function_call(&mut self, call: &Applied, whole: Span) -> Type {
        let arguments = &self.nodes[call.to];
        if let Some(symbol) = self.resolve_call(call, Use::Function) {
            if let Kind::Routine { result: Some(result), .. } = self.table[symbol].kind {
                self.check_arguments(call.name, symbol, arguments, whole);
                return result;
            }
            if self.table[symbol].kind.has_no_value() {
                self.report_wrong_kind(call.name, symbol, Use::Value);
            } else {
                self.report_not_a_function(call.name, symbol, arguments, whole);
            }
        }
        self.check_without_types(arguments);
        Type::Unknown
    }

    /// `whole` ends where the call does.
    pub(super) fn check_arguments(&mut self, name: Ident, routine: SymbolId, arguments: &[Expr], whole: Span) {
        let Kind::Routine { parameters, scope, .. } = self.table[routine].kind else { return };
        let expected = parameters as usize;
        let is_miscounted = arguments.len() != expected && !self.text[whole].contains(is_line_break);
        let (matched, extra) = arguments.split_at(expected.min(arguments.len()));
        for (index, argument) in matched.iter().enumerate() {
            let parameter = self.table[routine.parameter(index)];
            let Kind::Parameter { data_type, by_reference, .. } = parameter.kind else { continue };
            if data_type == Type::Unknown {
                self.check_without_types(std::slice::from_ref(argument));
                continue;
            }
            self.hints.expected = (data_type, argument.span.start);
            self.hints.argument = Some((routine.parameter(index), argument.span));
            self.hints.has_extra_arguments = !extra.is_empty();
            let found = if by_reference {
                let (variable, found) = self.var_argument(name, routine, arguments, index);
                if let Some(variable) = variable {
                    self.flow.pass_by_reference(variable, routine.parameter(index), scope, name.span);
                }
                found
            } else {
                self.value(argument).data_type
            };
            self.agree(found, data_type, argument, || TypeContext::Argument {
                name,
                routine,
                arguments,
                index,
                is_miscounted,
            });
        }
        self.flow.call(routine, scope, name.span);
        if arguments.len() != expected
            && self.table[routine].span.is_none()
            && self.explains_count(name, routine, arguments)
        {
            self.check_without_types(extra);
        } else if arguments.len() != expected {
            let problem = SemanticError::ArgumentCount {
                routine: name.span,
                declared: self.table[routine].span,
                expected,
                found: arguments.len(),
            };
            let last_matched = matched.last().map_or(name.span, |argument| argument.span);
            let (span, noticed) = match extra.first().zip(extra.last()) {
                None => (Span::new(name.span.start, whole.end), self.last_character(last_matched)),
                Some((first, last)) => (first.span.to(last.span), span_of_next_token(self.text, last_matched.end)),
            };
            let finding = Finding::new(Problem::Semantic(problem), span).noticed_at(noticed);
            self.report_argument_count(finding, routine, arguments, Span::new(name.span.start, whole.end));
            self.check_without_types(extra);
        }
    }

    /// Whether a built-in routine's wrong number of arguments is Pascal's `WRITELN(n)`, or part of a string's mistake.
    #[cold]
    fn explains_count(&mut self, name: Ident, routine: SymbolId, arguments: &[Expr]) -> bool {
        let is_pascal = self.table[routine].spelling(self.text) == "WRITELN" && self.damage.at(name.span).is_some();
        if is_pascal {
            self.advise(Foreign::WriteLine, name, Use::Procedure, arguments);
        }
        is_pascal || arguments.iter().any(is_reported)
    }

    /// Resolves the name of a call. Its arguments help to tell what an unknown one should be.
    #[inline(always)]
    fn resolve_call(&mut self, call: &Applied, wanted: Use) -> Option<SymbolId> {
        self.hints.arguments = call.to;
        self.resolve(call.name, wanted)
    }

    fn var_argument(
        &mut self,
        name: Ident,
        routine: SymbolId,
        arguments: &[Expr],
        index: usize,
    ) -> (Option<SymbolId>, Type) {
        let argument = &arguments[index];
        if self.as_variable(argument).is_none() {
            if !matches!(argument.kind, ExprKind::Error(_)) {
                self.report_value_for_reference(name, routine, arguments, index);
            }
            self.check_without_types(std::slice::from_ref(argument));
            return (None, Type::Unknown);
        }
        let (symbol, data_type) = self.place(argument, Use::VarArgument);
        if let Some(symbol) = symbol {
            self.usage.may_set(symbol);
        }
        (symbol, data_type)
    }

    pub(super) fn check_call(&mut self, call: &Applied, statement: Span) {
        let arguments = &self.nodes[call.to];
        let Some(symbol) = self.resolve_call(call, Use::Procedure) else { return self.check_without_types(arguments) };
        let entry = self.table[symbol];
        match entry.kind {
            Kind::Routine { result: None, .. } => return self.check_arguments(call.name, symbol, arguments, statement),
            Kind::Routine { result: Some(result), .. } if entry.span.is_none() => {
                self.report_read_as_procedure(call, result, statement)
            }
            Kind::Routine { .. } => self.report_discarded_result(call.name, symbol, statement),
            // Recovery has put the `CALL` in.
            _ if statement.start == call.name.span.start => {
                self.error(SemanticError::NotAStatement { role: entry.kind.role() }, call.name.span)
            }
            _ => self.report_wrong_kind(call.name, symbol, Use::Procedure),
        }
        self.check_without_types(arguments);
    }

    /// `CALL READI(n)` for `n := READI`.
    fn report_read_as_procedure(&mut self, call: &Applied, result: Type, statement: Span) {
        let argument = match self.nodes[call.to] {
            [only @ Expr { kind: ExprKind::Name(_) | ExprKind::Indexed(_), .. }] => Some(only),
            _ => None,
        };
        let fix = argument.map(|argument| {
            let assignment = format!("{} := {}", &self.text[argument.span], &self.text[call.name.span]);
            let holds_result = |symbol: SymbolId| match self.table[symbol].kind {
                Kind::Variable { data_type, .. } | Kind::Parameter { data_type, .. } => {
                    self.table.shape_of(data_type).1 == result
                }
                _ => false,
            };
            let certain = self.symbol_of(&argument).is_some_and(holds_result) && !self.text[statement].contains("(*");
            Fix { edits: vec![Edit::replace(statement, assignment)], certain }
        });
        let problem = SemanticError::ReadAsProcedure {
            argument: argument.map(|argument| argument.span),
            has_call: statement.start < call.name.span.start,
        };
        self.report(Finding::new(Problem::Semantic(problem), call.name.span).with_fix(fix));
    }
}
