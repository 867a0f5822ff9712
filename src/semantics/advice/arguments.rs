//! Arguments in the wrong order, too few or too many, and a value where a variable is needed.

use super::kpl::{as_kpl, is_statement};
use crate::ast::{Expr, ExprKind, Ident, StatementKind};
use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::problems::{Advice, Foreign, Problem, Replacement, SemanticError, Warning};
use crate::diagnostics::{Edit, Finding};
use crate::semantics::call_text::CallText;
use crate::semantics::symbols::notation;
use crate::semantics::table::{Kind, SymbolId, Type};
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

const MOST_REORDERED: usize = 12;

impl<R: Recorder> Checker<'_, R> {
    pub(super) fn advice_for_order(&mut self, name: Ident, routine: SymbolId, arguments: &[Expr]) -> Option<Advice> {
        let (span, reordered) = self.reordered(routine, arguments)?;
        self.explained.reordered_call = name.span;
        Some(self.replacement(span, &reordered, |kpl| message!(ArgumentsInWrongOrder, kpl)))
    }

    /// The span of the arguments, and the nearest order that fits the parameters, if there is one.
    fn reordered(&self, routine: SymbolId, arguments: &[Expr]) -> Option<(Span, String)> {
        let Kind::Routine { parameters, .. } = self.table[routine].kind else { return None };
        if parameters as usize != arguments.len() || arguments.len() > MOST_REORDERED {
            return None;
        }
        let inversions = |order: &Vec<usize>| -> usize {
            (0..order.len()).map(|at| order[..at].iter().filter(|&&earlier| earlier > order[at]).count()).sum()
        };
        let orders = [true, false].into_iter().filter_map(|keeps| self.fitting_order(routine, arguments, keeps));
        let ordered = orders.min_by_key(inversions)?.into_iter().map(|index| self.kpl_of(arguments[index].span));
        Some((arguments.first()?.span.to(arguments.last()?.span), ordered.collect::<Option<Vec<_>>>()?.join(", ")))
    }

    /// The index of an argument for each parameter. Arguments of one type keep their order, except that the `VAR`
    /// parameters take variables first. With `keeps_variables`, one that has a fitting variable keeps it.
    fn fitting_order(&self, routine: SymbolId, arguments: &[Expr], keeps_variables: bool) -> Option<Vec<usize>> {
        let mut unused: Vec<usize> = (0..arguments.len()).collect();
        let mut order = unused.clone();
        for is_reference_turn in [true, false] {
            for (index, slot) in order.iter_mut().enumerate() {
                let Kind::Parameter { data_type, by_reference, .. } = self.table[routine.parameter(index)].kind else {
                    return None;
                };
                if by_reference != is_reference_turn {
                    continue;
                }
                let fits = |&it: &usize| {
                    self.likely_type(&arguments[it]) == data_type && (!by_reference || self.is_variable(&arguments[it]))
                };
                let kept = unused.iter().position(|it| by_reference && keeps_variables && *it == index && fits(it));
                *slot = unused.remove(kept.or_else(|| unused.iter().position(fits))?);
            }
        }
        Some(order)
    }

    fn is_variable(&self, expr: &Expr) -> bool {
        self.symbol_of(expr).is_some_and(|symbol| self.table[symbol].kind.offset().is_some())
    }

    /// The argument with this `index` is for a `VAR` parameter, but is not a variable.
    #[cold]
    pub(in crate::semantics) fn report_value_for_reference(
        &mut self,
        name: Ident,
        routine: SymbolId,
        arguments: &[Expr],
        index: usize,
    ) {
        let (argument, parameter) = (&arguments[index], self.table[routine.parameter(index)]);
        if self.explained.reordered_call == name.span {
            return;
        }
        let advice = if parameter.kind.data_type() != Some(self.likely_type(argument)) {
            self.advice_for_order(name, routine, arguments)
        } else {
            self.advice_for_needless_var(routine.parameter(index)).or_else(|| {
                let (span, reordered) = self.reordered(routine, arguments)?;
                Some(self.replacement(span, &reordered, |kpl| message!(ReorderOrStore, kpl)).with_edits(Vec::new()))
            })
        };
        // A variable that is in the wrong place only seems to be read.
        let is_early_read = |last: &mut Finding| {
            matches!(last.problem, Problem::Warning(Warning::ReadBeforeSet))
                && arguments.iter().any(|it| it.span == last.span)
        };
        while self.findings.pop_if(is_early_read).is_some() {}
        let problem = SemanticError::ArgumentNotAPlace { parameter: parameter.span };
        self.report(Finding::new(Problem::Semantic(problem), argument.span).with_advice(advice));
    }

    pub(super) fn advice_for_needless_var(&self, parameter: SymbolId) -> Option<Advice> {
        let entry = self.table[parameter];
        let routine = &self.text[self.table[entry.scope].owner?];
        self.flow
            .never_changes(parameter, entry.scope)
            .then(|| Advice::new(message!(RemoveNeedlessVar, routine, parameter = entry.spelling(self.text))))
    }

    /// `s := Add(a, b)`, where the `procedure` gives its answer through a `VAR` parameter. `name` is where it is used.
    pub(super) fn advice_for_result_parameter(&self, procedure: SymbolId, name: Span) -> Option<Advice> {
        let (statement, Kind::Routine { parameters, .. }) = (self.statement?, self.table[procedure].kind) else {
            return None;
        };
        let StatementKind::Assign { target, value } = statement.kind else { return None };
        let given = match self.nodes[value].kind {
            ExprKind::Name(_) if self.nodes[value].span == name => &[],
            ExprKind::Call(call) if self.nodes[call].name.span == name => &self.nodes[self.nodes[call].to],
            _ => return None,
        };
        let is_reference = |&index: &usize| {
            matches!(self.table[procedure.parameter(index)].kind, Kind::Parameter { by_reference: true, .. })
        };
        let mut arguments: Vec<String> =
            given.iter().map(|argument| self.kpl_of(argument.span)).collect::<Option<_>>()?;
        let (result, target) = ((0..parameters as usize).rfind(is_reference)?, self.kpl_of(self.nodes[target].span)?);
        if parameters as usize == given.len() + 1 {
            arguments.insert(result, target);
        } else if parameters as usize != given.len() || !arguments[result].eq_ignore_ascii_case(&target) {
            return None;
        }
        let call = format!("CALL {}({})", &self.text[name], arguments.join(", "));
        Some(self.replacement(statement.span, &call, |kpl| message!(PassVariableForResult, kpl)))
    }

    /// `finding` is about the number of arguments in the call `whole`.
    #[cold]
    pub(in crate::semantics) fn report_argument_count(
        &mut self,
        finding: Finding,
        routine: SymbolId,
        arguments: &[Expr],
        whole: Span,
    ) {
        let entry = self.table[routine];
        let Kind::Routine { result, parameters, .. } = entry.kind else { return };
        let name = entry.spelling(self.text);
        let advice = match result {
            Some(_) if arguments.is_empty() && self.explained.symbols.contains(&routine) => return,
            _ if arguments.len() > parameters as usize
                && self.explains_missing_parameters(routine, arguments.len()) =>
            {
                return;
            }
            // The error about the array has said so.
            _ if arguments.len() > parameters as usize
                && entry.span.is_some()
                && self.has_whole_array(&arguments[..parameters as usize]) =>
            {
                return;
            }
            Some(_) if arguments.is_empty() && self.joins_discarded_call(routine, whole) => return,
            Some(result) if arguments.is_empty() && self.usage.of(routine).is_open => {
                let (variable, keyword) = (self.unused_name("total"), notation(self.table, result));
                let advice = Advice::new(message!(KeepResultInVariable, name, variable, keyword));
                return self.report_once(routine, finding.with_advice(Some(advice)));
            }
            Some(_) if entry.span.is_none() => {
                let read = &self.text[whole][..name.len()];
                Some(self.replacement(whole, read, |kpl| message!(ReadHasNoArguments, kpl)))
            }
            _ if entry.span.is_some() && parameters == 0 => {
                Some(Advice::new(message!(DeclaredWithoutParameters, name)))
            }
            // `1,000` has its own help.
            _ if arguments.iter().skip(1).any(|argument| self.text[argument.span].starts_with("00")) => None,
            _ if entry.span.is_none() => self.advice_to_write_each(name, arguments, whole),
            _ => self.advice_for_count(routine, arguments, whole),
        };
        self.report_with(finding, advice);
    }

    /// `CALL WRITEI(a, b)` or `CALL WRITELN(a)`, where `name` is the built-in procedure's.
    fn advice_to_write_each(&self, name: &str, arguments: &[Expr], whole: Span) -> Option<Advice> {
        if arguments.is_empty() || self.has_whole_array(arguments) {
            return None;
        }
        let ends_line = name == "WRITELN";
        let typed = Span::new(whole.start, whole.start + name.len() as u32);
        let translation =
            self.translate_write(if ends_line { Foreign::WriteLine } else { Foreign::Write }, typed, arguments);
        let call = CallText::new(self.text, typed, arguments, self.hints.single_body.contains(typed));
        let (Replacement::Kpl(statements), fix) = call.replace(translation) else { return None };
        let kpl = Value::kpl(&as_kpl(&statements).filter(|kpl| is_statement(kpl))?);
        let help = if ends_line { message!(WriteValueBeforeNewLine, kpl) } else { message!(OneValueForEachCall, kpl) };
        Some(Advice::new(help).with_edits(fix.map(|fix| fix.edits).unwrap_or_default()))
    }

    fn advice_for_count(&mut self, routine: SymbolId, arguments: &[Expr], whole: Span) -> Option<Advice> {
        let signature = Value::kpl(&self.signature(routine)?);
        // A recursive call with the routine's own parameters would never end.
        let call =
            if self.usage.of(routine).is_open { None } else { self.with_variables_for_missing(routine, arguments) };
        let completed = call.and_then(|call| self.edited_statement(&[Edit::replace(whole, call)]));
        Some(Advice::new(match completed {
            Some(kpl) => message!(OneArgumentForEachWithExample, signature, kpl = Value::kpl(&kpl)),
            None => message!(OneArgumentForEach, signature),
        }))
    }

    /// The call with the variables that have the names of the missing parameters, if each has one.
    fn with_variables_for_missing(&mut self, routine: SymbolId, arguments: &[Expr]) -> Option<String> {
        let Kind::Routine { parameters, .. } = self.table[routine].kind else { return None };
        let mut missing = (parameters as usize).checked_sub(arguments.len())?;
        let (mut given, mut all) = (arguments.iter().peekable(), Vec::new());
        for index in 0..parameters as usize {
            let parameter = self.table[routine.parameter(index)];
            let data_type = parameter.kind.data_type().unwrap_or(Type::Unknown);
            let variable = self.visible_named(parameter.spelling(self.text));
            let is_given = |symbol| arguments.iter().any(|argument| self.symbol_of(argument) == Some(symbol));
            let is_next_for_later = |next: &&Expr| {
                let later = |later| {
                    self.table[routine.parameter(later)].spelling(self.text).eq_ignore_ascii_case(&self.text[next.span])
                };
                self.likely_type(next) != data_type || (index + 1..parameters as usize).any(later)
            };
            if missing > 0 && given.peek().is_none_or(is_next_for_later) {
                let entry = self.table[variable.filter(|&symbol| !is_given(symbol))?];
                entry.kind.offset()?;
                all.push((entry.kind.data_type() == Some(data_type)).then(|| entry.spelling(self.text).to_owned())?);
                missing -= 1;
            } else {
                all.push(self.kpl_of(given.next()?.span)?);
            }
        }
        Some(format!("{}({})", self.table[routine].spelling(self.text), all.join(", ")))
    }

    /// `CALL f(n); x := f` is one mistake. Returns whether the function's name at `span` is its second half.
    fn joins_discarded_call(&mut self, function: SymbolId, span: Span) -> bool {
        let Some((finding, call, statement)) = self.explained.discarded_results.remove(&function) else { return false };
        if statement.start < self.hints.body.start {
            return false;
        }
        let mut advice = self.replacement(span, &call, |kpl| message!(CallWhereResultIsUsed, kpl));
        advice.edits.insert(0, Edit::replace(statement, ""));
        let advice = advice.label(span, message!(ResultIsUsedHere));
        self.findings[finding] = self.findings[finding].clone().with_advice(Some(advice));
        true
    }
}
