//! A whole array where one element is needed, and an index on something that is not an array.

use super::kpl::is_statement;
use crate::ast::{Expr, ExprKind, Ident, Statement, StatementKind};
use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::problems::Advice;
use crate::diagnostics::{Edit, Finding};
use crate::semantics::symbols::notation_of_shape;
use crate::semantics::table::{Kind, SymbolId, Type};
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

/// The variables of the loops that advice writes, outermost first.
const COUNTERS: [&str; 3] = ["i", "j", "k"];
const DEEPEST_OPERAND: usize = 4;
const LONGEST_MODEL_LOOP: usize = 2000;

impl<R: Recorder> Checker<'_, R> {
    /// `whole` is the `name` with its `indexes`, of which there are too many.
    #[cold]
    pub(in crate::semantics) fn report_extra_index(
        &mut self,
        finding: Finding,
        name: Ident,
        symbol: Option<SymbolId>,
        indexes: &[Expr],
        whole: Span,
    ) {
        let Some(symbol) = symbol else { return self.report_with(finding, None) };
        let (kind, typed) = (self.table[symbol].kind, &self.text[name.span]);
        let help = match kind {
            Kind::Variable { data_type, .. } if indexes.len() <= COUNTERS.len() => {
                let (mut lengths, element) = self.table.shape_of(data_type);
                lengths.resize(indexes.len(), lengths.last().copied().unwrap_or(100));
                message!(DeclareAsArray, name = typed, kpl = Value::kpl(&notation_of_shape(&lengths, element)))
            }
            Kind::Parameter { .. } => message!(ParameterCannotBeArray, name = typed),
            Kind::Routine { parameters, .. } if parameters as usize == indexes.len() => {
                let arguments: Option<Vec<_>> = indexes.iter().map(|index| self.kpl_of(index.span)).collect();
                let is_target = self.assigned_value().is_some_and(|value| whole.end <= value.span.start);
                let advice = match arguments {
                    _ if is_target => Some(self.replacement(whole, typed, |kpl| message!(ResultHasNoIndex, kpl))),
                    Some(arguments) => {
                        let call = format!("{typed}({})", arguments.join(", "));
                        Some(self.replacement(whole, &call, |kpl| message!(ArgumentParentheses, kpl)))
                    }
                    None => None,
                };
                return self.report_with(finding, advice);
            }
            _ => return self.report_with(finding, None),
        };
        self.report_once(symbol, finding.with_advice(Some(Advice::new(help))));
    }

    /// `whole` is an `array` with its `indexes`, of which there are too few.
    #[cold]
    pub(in crate::semantics) fn report_missing_index(
        &mut self,
        finding: Finding,
        array: Option<SymbolId>,
        indexes: &[Expr],
        whole: Span,
    ) {
        let (Some(array), Some(statement)) = (array, self.statement) else { return self.report_with(finding, None) };
        let parameter = if indexes.is_empty() { self.parameter_for(whole) } else { None };
        if self.explained.statement == statement.span
            || parameter.is_some_and(|it| self.explained.symbols.contains(&it))
        {
            return;
        }
        let arrays = self.whole_arrays(statement);
        let is_copy = matches!(statement.kind, StatementKind::Assign { .. }) && arrays.len() > 1;
        let is_condition = self.compared().is_some() && arrays.len() == 1;
        let needs_loop = arrays.contains(&whole) && (is_copy || !self.usage.is_in_loop() && !is_condition);
        let add_index =
            |checker: &Self, element: String| checker.replacement(whole, &element, |kpl| message!(AddTheIndex, kpl));
        let mut advice = None;
        if parameter.is_some() && self.hints.has_extra_arguments {
            advice = Some(Advice::new(message!(ArrayHasNoParameter, array = &self.text[whole])));
        } else if !is_copy && let Some(missing) = self.counters_as_indexes(array, indexes) {
            advice = self.kpl_of(whole).map(|typed| add_index(self, typed + &missing));
        } else if let Some(parameter) = parameter {
            let (array, parameter) = (&self.text[whole], self.table[parameter].spelling(self.text));
            advice = Some(Advice::new(message!(ArrayCannotBePassed, array, parameter)));
        } else if needs_loop {
            advice = self.advice_for_loop(statement, array, &arrays);
        } else if indexes.is_empty() && arrays.len() <= 1 {
            advice = self.nearest_element(array, whole).map(|element| add_index(self, element));
        }
        let covers_all = advice.is_some() && needs_loop;
        if self.report(finding.with_advice(advice)) && covers_all {
            self.explained.statement = statement.span;
        }
    }

    /// The parameter of a declared routine that `argument` is given for.
    fn parameter_for(&self, argument: Span) -> Option<SymbolId> {
        let (parameter, span) = self.hints.argument?;
        (span == argument && self.table[parameter].span.is_some()).then_some(parameter)
    }

    /// The missing indexes, if the `FOR` loops around have enough variables that are not used as indexes yet.
    fn counters_as_indexes(&self, array: SymbolId, indexes: &[Expr]) -> Option<String> {
        let missing = (self.table.rank_of(self.table[array].kind.data_type()?) as usize).checked_sub(indexes.len())?;
        let counters = self.usage.counters.iter().rev().take(COUNTERS.len()).filter(|&&(counter, _)| {
            let is_used = indexes.iter().any(|index| self.symbol_of(index) == Some(counter));
            !is_used && self.table[counter].kind.data_type() == Some(Type::Integer)
        });
        let mut added: Vec<String> =
            counters.take(missing).map(|&(_, span)| format!("(.{}.)", &self.text[span])).collect();
        added.reverse();
        (added.len() == missing).then(|| added.concat())
    }

    /// The element of the `array` that is written nearest to `name` in this body.
    fn nearest_element(&mut self, array: SymbolId, name: Span) -> Option<String> {
        let (all, entry) = (self.nodes.applied.all(), self.table[array]);
        if !self.explained.may_search(all.len()) {
            return None;
        }
        let elements = all.iter().filter(|it| it.name.name == entry.name && self.hints.body.contains(it.name.span));
        let indexes = &self.nodes[elements.min_by_key(|it| it.name.span.start.abs_diff(name.start))?.to];
        let indexes: Vec<String> = indexes.iter().map(|index| self.kpl_of(index.span)).collect::<Option<_>>()?;
        Some(format!("{}(.{}.)", &self.text[name], indexes.join(".)(.")))
    }

    /// The arrays without any index that a statement assigns, writes or compares.
    fn whole_arrays(&self, statement: &Statement) -> Vec<Span> {
        let nodes = self.nodes;
        let mut waiting: Vec<(&Expr, usize)> = match statement.kind {
            _ if statement.span.range().len() > LONGEST_MODEL_LOOP && self.compared().is_none() => Vec::new(),
            StatementKind::Assign { target, value } => vec![(&nodes[target], 0), (&nodes[value], 0)],
            StatementKind::Call(call) => nodes[nodes[call].to].iter().map(|argument| (argument, 0)).collect(),
            _ => self.compared().into_iter().flatten().map(|side| (side, DEEPEST_OPERAND)).collect(),
        };
        let mut arrays = Vec::new();
        while let Some((expr, depth)) = waiting.pop() {
            match expr.kind {
                _ if self.is_whole_array(expr) => arrays.push(expr.span),
                _ if depth == DEEPEST_OPERAND => {}
                ExprKind::Parenthesized(inner) | ExprKind::Signed(_, inner) => waiting.push((&nodes[inner], depth + 1)),
                ExprKind::Chain(operands) => waiting.extend(nodes[operands].iter().map(|it| (&it.value, depth + 1))),
                _ => {}
            }
        }
        arrays.sort();
        arrays
    }

    pub(super) fn has_whole_array(&self, values: &[Expr]) -> bool {
        values.iter().any(|value| self.is_whole_array(value))
    }

    fn is_whole_array(&self, value: &Expr) -> bool {
        let ExprKind::Name(name) = value.kind else { return false };
        let kind = self.scopes.symbol(name).map(|symbol| self.table[symbol].kind);
        matches!(kind, Some(Kind::Variable { data_type: Type::Array(_), .. }))
    }

    /// The statement once for each element of the `arrays`.
    fn advice_for_loop(&mut self, statement: &Statement, array: SymbolId, arrays: &[Span]) -> Option<Advice> {
        let mut is_fill = false;
        match statement.kind {
            StatementKind::Assign { target, value } => {
                let (target, value) = (&self.nodes[target], &self.nodes[value]);
                is_fill = matches!(value.kind, ExprKind::Number(_) | ExprKind::Char(_));
                // `n := a` would only keep the last element, but `s := s + a` adds them up.
                if !arrays.contains(&target.span) && !matches!(value.kind, ExprKind::Chain(_)) {
                    return None;
                }
            }
            StatementKind::Call(_) => {}
            _ if arrays.len() == 2 => {}
            _ => return None,
        }
        let lengths = self.table.shape_of(self.table[array].kind.data_type()?).0;
        let model = if is_fill || lengths.len() > 1 { None } else { self.model_loop(statement, arrays) };
        let (mut heading, mut counters, mut declared) = (String::new(), Vec::new(), Vec::new());
        if let Some((model_heading, counter)) = model {
            (heading, counters) = (model_heading, vec![counter]);
        } else {
            for (index, length) in lengths.iter().enumerate() {
                let counter = self.unused_name(COUNTERS.get(index)?);
                heading += &format!("FOR {counter} := 0 TO {} DO ", length.checked_sub(1)?);
                declared.push(format!("{counter} : INTEGER;"));
                counters.push(counter);
            }
        }
        let indexes = format!("(.{}.)", counters.join(".)(."));
        if self.compared().is_some() {
            let ([left, right], same) = ([0, 1].map(|side| &self.text[arrays[side]]), self.unused_name("same"));
            declared.push(format!("{same} : INTEGER;"));
            let kpl = format!("{same} := 1; {heading}IF {left}{indexes} != {right}{indexes} THEN {same} := 0;");
            let (kpl, declarations) = (Value::kpl(&kpl), Value::kpl(&declared.join(" ")));
            return Some(Advice::new(message!(CompareInLoop, kpl, declarations, same)));
        }
        let edits: Vec<Edit> = arrays.iter().map(|array| Edit::insert(array.end, &indexes)).collect();
        let kpl = heading + &self.edited_statement(&edits)?;
        Some(if declared.is_empty() {
            Advice::new(message!(UseLoop, kpl = Value::kpl(&kpl))).with_edits(vec![Edit::replace(statement.span, kpl)])
        } else {
            Advice::new(message!(
                UseLoopWithNewCounter,
                kpl = Value::kpl(&kpl),
                declarations = Value::kpl(&declared.join(" "))
            ))
        })
    }

    /// The heading and the variable of a `FOR` in this body that goes through one of the `arrays`. It shows which
    /// elements are in use. The last one before the `statement` is taken, or else the first one after it.
    fn model_loop(&mut self, statement: &Statement, arrays: &[Span]) -> Option<(String, String)> {
        let all = self.nodes.statements.all();
        if !self.explained.may_search(all.len() + self.hints.body.range().len()) {
            return None;
        }
        let simplified = |span: Span| self.text[span].to_ascii_lowercase().replace(char::is_whitespace, "");
        let as_model = |other: &Statement| {
            let StatementKind::For { variable, to, .. } = other.kind else { return None };
            let counter = &self.nodes[variable];
            let is_free = self.usage.counters.iter().all(|&(busy, _)| Some(busy) != self.symbol_of(counter));
            if !self.hints.body.contains(other.span) || other.span.range().len() > LONGEST_MODEL_LOOP || !is_free {
                return None;
            }
            let code = simplified(other.span);
            arrays
                .iter()
                .find(|&&array| code.contains(&format!("{}(.{}.)", simplified(array), simplified(counter.span))))?;
            let heading = self.kpl_of(Span::empty(other.span.start).to(self.nodes[to].span))? + " DO ";
            let distance = (other.span.start > statement.span.start, other.span.start.abs_diff(statement.span.start));
            is_statement(&heading).then(|| (distance, heading, self.text[counter.span].to_owned()))
        };
        all.iter().filter_map(as_model).min().map(|(_, heading, counter)| (heading, counter))
    }
}
