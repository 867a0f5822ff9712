//! A name that is used as something that it is not, or that is declared twice.

use crate::ast::{Declaration, DeclarationKind, Expr, ExprKind, Ident, StatementKind};
use crate::diagnostics::Finding;
use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::problems::{Advice, Problem, SemanticError, Use};
use crate::semantics::symbols::notation;
use crate::semantics::table::{Kind, SymbolId, Type};
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

impl<'a, R: Recorder> Checker<'a, R> {
    /// For an error whose cause is the declaration of `symbol`. Later errors with that cause are not reported.
    pub(super) fn report_once(&mut self, symbol: SymbolId, finding: Finding) {
        if !self.explained.symbols.contains(&symbol) && self.report(finding) {
            self.explained.symbols.insert(symbol);
        }
    }

    fn wrong_kind(&mut self, name: Ident, symbol: SymbolId, wanted: Use) -> Finding {
        let entry = self.table[symbol];
        self.usage.silence_warnings(symbol);
        let problem = SemanticError::WrongKind { wanted, role: entry.kind.role(), declared: entry.span };
        Finding::new(Problem::Semantic(problem), name.span)
    }

    #[cold]
    pub(in crate::semantics) fn report_wrong_kind(&mut self, name: Ident, symbol: SymbolId, wanted: Use) {
        let finding = self.wrong_kind(name, symbol, wanted);
        let (kind, typed, name) = (self.table[symbol].kind, name.span, self.table[symbol].spelling(self.text));
        let help = match (wanted, kind) {
            (Use::Place, Kind::Constant(constant)) => constant.value().map(|value| {
                let keyword = notation(self.table, constant.data_type());
                message!(MakeConstantAVariable, name, keyword, value = value.to_string())
            }),
            (Use::Place | Use::Value | Use::VarArgument, Kind::Type(data_type)) if data_type != Type::Unknown => {
                Some(match self.only_array_of(data_type) {
                    Some(array) => {
                        self.usage.silence_warnings(array);
                        message!(UseVariableOfType, name, variable = self.table[array].spelling(self.text))
                    }
                    None => message!(MakeTypeAVariable, name, kpl = Value::kpl(&notation(self.table, data_type))),
                })
            }
            (Use::Place, Kind::Routine { result: None, .. }) if self.usage.of(symbol).is_open => {
                let result =
                    notation(self.table, self.assigned_value().map_or(Type::Integer, |it| self.likely_type(it)));
                let heading = self.signature(symbol).map(|signature| format!("FUNCTION {signature} : {result};"));
                heading.map(|heading| message!(MakeProcedureAFunction, kpl = Value::kpl(&heading)))
            }
            (Use::Place, Kind::Routine { result: Some(_), .. }) => return self.report_once(symbol, finding),
            (Use::Value, Kind::Routine { result: None, .. }) if self.explained.symbols.contains(&symbol) => return,
            (Use::Value, Kind::Routine { result: None, .. }) => {
                return self.report_with(finding, self.advice_for_result_parameter(symbol, typed));
            }
            (Use::VarArgument, Kind::Constant(_)) => {
                let advice = self.hints.argument.and_then(|(parameter, _)| self.advice_for_needless_var(parameter));
                return self.report_with(finding, advice);
            }
            _ => None,
        };
        match help {
            Some(help) => self.report_once(symbol, finding.with_advice(Some(Advice::new(help)))),
            None => self.report_with(finding, None),
        }
    }

    /// The variable that has this array type, if there is just one.
    fn only_array_of(&mut self, data_type: Type) -> Option<SymbolId> {
        if !matches!(data_type, Type::Array(_)) || !self.explained.may_search(self.scopes.count()) {
            return None;
        }
        let has_type = |&symbol: &SymbolId| matches!(self.table[symbol].kind, Kind::Variable { data_type: own, .. } if own == data_type);
        let mut variables = self.scopes.visible().filter(has_type);
        match (variables.next(), variables.next()) {
            (only, None) => only,
            _ => None,
        }
    }

    /// `whole` has the form of a function call, but `symbol` is a constant, a variable or a parameter.
    #[cold]
    pub(in crate::semantics) fn report_not_a_function(
        &mut self,
        name: Ident,
        symbol: SymbolId,
        arguments: &[Expr],
        whole: Span,
    ) {
        let finding = self.wrong_kind(name, symbol, Use::Function);
        let (data_type, typed) = (self.table[symbol].kind.data_type().unwrap_or(Type::Unknown), &self.text[name.span]);
        let arguments: Option<Vec<String>> = arguments.iter().map(|argument| self.kpl_of(argument.span)).collect();
        let advice = match arguments.as_deref() {
            Some(indexes @ [_, ..]) if indexes.len() == self.table.rank_of(data_type) as usize => {
                let element = format!("{typed}(.{}.)", indexes.join(".)(."));
                Some(self.replacement(whole, &element, |kpl| message!(IndexBrackets, kpl)))
            }
            Some([factor]) if data_type == Type::Integer => {
                let product = format!("{typed} * ({factor})");
                Some(self.replacement(whole, &product, |kpl| message!(ProductNeedsStar, kpl)))
            }
            _ => None,
        };
        self.report_with(finding, advice);
    }

    /// A function that is run as a procedure in the `statement`, with or without `CALL`.
    #[cold]
    pub(in crate::semantics) fn report_discarded_result(&mut self, name: Ident, function: SymbolId, statement: Span) {
        let mut finding = self.wrong_kind(name, function, Use::Procedure);
        let Kind::Routine { result, .. } = self.table[function].kind else { return };
        // Recovery has put the `CALL` in.
        if statement.start == name.span.start {
            finding.problem =
                Problem::Semantic(SemanticError::NotAStatement { role: self.table[function].kind.role() });
        }
        if !self.usage.of(function).is_assigned
            && !self.usage.of(function).is_open
            && let Some(signature) = self.signature(function)
        {
            let advice = Advice::new(message!(MakeFunctionAProcedure, signature = Value::kpl(&signature)));
            return self.report_once(function, finding.with_advice(Some(advice)));
        }
        let Some(call) = self.kpl_of(Span::new(name.span.start, statement.end.max(name.span.end))) else {
            return self.report_with(finding, None);
        };
        let write = if result == Some(Type::Char) { "WRITEC" } else { "WRITEI" };
        let advice = Advice::new(message!(UseTheResult, call = Value::kpl(&call), write));
        if self.report(finding.with_advice(Some(advice))) {
            self.explained.discarded_results.insert(function, (self.findings.len() - 1, call, statement));
        }
    }

    pub(in crate::semantics) fn advice_for_duplicate(
        &self,
        declaration: &Declaration,
        first: SymbolId,
    ) -> Option<Advice> {
        let name = &self.text[declaration.name.span];
        let help = match (self.table[first].kind, declaration.kind) {
            (Kind::Parameter { .. }, DeclarationKind::Variable(_)) if self.table[first].spelling(self.text) == name => {
                message!(ParameterIsAlreadyAVariable)
            }
            (Kind::Variable { .. }, DeclarationKind::Routine(_)) => message!(RenameVariableOfRoutine),
            _ => return None,
        };
        Some(Advice::new(help))
    }

    /// For a function that never sets its result, since one of its own names hides it.
    pub(in crate::semantics) fn advice_for_hidden_result(&self, function: SymbolId) -> Option<Advice> {
        let Kind::Routine { scope, .. } = self.table[function].kind else { return None };
        let hiding =
            self.table[scope].symbols.iter().find(|&&symbol| self.table[symbol].name == self.table[function].name)?;
        let entry = self.table[*hiding];
        let help = if let Kind::Variable { .. } = entry.kind {
            message!(RenameHidingVariable)
        } else {
            message!(RenameHidingName)
        };
        Some(Advice::new(help).label(entry.span?, message!(HidesTheFunction)))
    }

    /// What the current statement assigns, or counts from.
    pub(super) fn assigned_value(&self) -> Option<&'a Expr> {
        match self.statement?.kind {
            StatementKind::Assign { value, .. } | StatementKind::For { from: value, .. } => Some(&self.nodes[value]),
            _ => None,
        }
    }

    /// The variable that the current statement assigns to, or compares.
    pub(super) fn assigned_variable(&self) -> Option<SymbolId> {
        match self.statement?.kind {
            StatementKind::Assign { target, .. } => self.symbol_of(&self.nodes[target]),
            _ => self.symbol_of(self.compared()?[0]),
        }
    }

    /// The two sides of the current statement's condition.
    pub(super) fn compared(&self) -> Option<[&'a Expr; 2]> {
        let (StatementKind::If { condition, .. } | StatementKind::While { condition, .. }) = self.statement?.kind
        else {
            return None;
        };
        let ExprKind::Comparison(_, left, right) = self.nodes[condition].kind else { return None };
        Some([&self.nodes[left], &self.nodes[right]])
    }
}
