//! Looks for values of a function's parameters and outer variables with which it sets no result.
//!
//! A path without an assignment is not enough for a warning: no run takes it in
//! `IF a >= b THEN Max := a; IF a < b THEN Max := b`. So the body is run, with small values and with the values at
//! which its conditions change, until a run reaches the end without a result.

use foldhash::HashMap;

use super::evaluate::Evaluator;
use crate::ast::{Expr, ExprKind, Id, Statement, StatementKind};
use crate::diagnostics::problems::Example;
use crate::nesting::with_stack;
use crate::scanner::TokenKind;
use crate::semantics::table::{Kind, SymbolId, Type};

/// Limits on the cost, which is the length of the text that is evaluated.
const COST_OF_A_RUN: u32 = 30_000;
const COST_OF_A_FUNCTION: u32 = 300_000;
const COST_OF_A_FILE: u32 = 5_000_000;
const FIRST_CANDIDATES: [i32; 5] = [0, 1, 2, b'A' as i32, b'B' as i32];
const MOST_CANDIDATES: usize = 40;
const MOST_INPUTS: usize = 8;

struct Search<'a> {
    evaluator: Evaluator<'a>,
    function: SymbolId,
    /// Whether a call in the function may change this variable.
    is_unknown: &'a dyn Fn(SymbolId) -> bool,
    /// The values to try.
    candidates: Vec<i32>,
    /// The inputs in the order that they are first read in, each with the index of its value in `candidates`.
    inputs: Vec<(SymbolId, usize)>,
    /// The variables of this run. `None` is a value that is not known.
    values: HashMap<SymbolId, Option<i32>>,
    /// The constant of the first test with `=` that has failed in this run.
    failed_case: Option<i32>,
    cost: u32,
    cost_limit: u32,
}

/// `file_cost` is what the searches in this file have cost so far.
pub(super) fn search(
    evaluator: Evaluator,
    function: SymbolId,
    body: &[Statement],
    is_unknown: &dyn Fn(SymbolId) -> bool,
    file_cost: &mut u32,
) -> Option<Example> {
    let mut search = Search {
        evaluator,
        function,
        is_unknown,
        candidates: FIRST_CANDIDATES.to_vec(),
        inputs: Vec::new(),
        values: HashMap::default(),
        failed_case: None,
        cost: *file_cost,
        cost_limit: 0,
    };
    let limit = COST_OF_A_FILE.min(*file_cost + COST_OF_A_FUNCTION);
    while search.cost < limit {
        search.values.clear();
        (search.failed_case, search.cost_limit) = (None, search.cost + COST_OF_A_RUN);
        let sets_no_result = search.run_all(body).is_some();
        *file_cost = search.cost;
        if sets_no_result {
            return Some(search.example());
        }
        search.choose_next_inputs()?;
    }
    None
}

/// The functions that run code return `None` once the result is set, or if the run cannot be followed any further.
impl Search<'_> {
    fn run_all(&mut self, statements: &[Statement]) -> Option<()> {
        statements.iter().try_for_each(|statement| self.run(statement))
    }

    fn run(&mut self, statement: &Statement) -> Option<()> {
        self.pay(1)?;
        let outer = self.evaluator;
        self.evaluator = outer.deeper();
        let outcome = with_stack(outer.depth, || self.run_kind(statement.kind));
        self.evaluator = outer;
        outcome
    }

    fn run_kind(&mut self, statement: StatementKind) -> Option<()> {
        let nodes = self.evaluator.nodes;
        match statement {
            StatementKind::Empty | StatementKind::Call(_) => {}
            StatementKind::Assign { target, value } => {
                let value = self.value(&nodes[value]);
                self.assign(&nodes[target], value)?;
            }
            StatementKind::Group(statements) => self.run_all(&nodes[statements])?,
            StatementKind::If { condition, then, otherwise } => {
                if let Some(branch) = if self.test(condition)? { Some(then) } else { otherwise } {
                    self.run(&nodes[branch])?;
                }
            }
            StatementKind::While { condition, body } => {
                while self.test(condition)? {
                    self.run(&nodes[body])?;
                }
            }
            StatementKind::For { variable, from, to, body } => {
                let (variable, first) = (&nodes[variable], self.value(&nodes[from]));
                self.assign(variable, first)?;
                while self.value(variable)? <= self.value(&nodes[to])? {
                    self.run(&nodes[body])?;
                    let next = self.value(variable)?.checked_add(1);
                    self.assign(variable, next)?;
                }
            }
            StatementKind::Error(_) => return None,
        }
        Some(())
    }

    fn assign(&mut self, target: &Expr, value: Option<i32>) -> Option<()> {
        let (name, value) = match target.kind {
            ExprKind::Name(name) => (name, value),
            ExprKind::Indexed(element) => (self.evaluator.nodes[element].name.name, None),
            _ => return None,
        };
        let variable = self.evaluator.scopes.symbol(name)?;
        self.values.insert(variable, value);
        (variable != self.function).then_some(())
    }

    fn test(&mut self, condition: Id<Expr>) -> Option<bool> {
        use TokenKind::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        let nodes = self.evaluator.nodes;
        let ExprKind::Comparison(operator, left, right) = nodes[condition].kind else { return None };
        let (left, right) = (&nodes[left], &nodes[right]);
        let order = self.value(left)?.cmp(&self.value(right)?);
        let holds = match operator {
            Equal => order.is_eq(),
            NotEqual => order.is_ne(),
            Less => order.is_lt(),
            LessEqual => order.is_le(),
            Greater => order.is_gt(),
            _ => order.is_ge(),
        };
        // The test changes between the constant and one of its neighbours. Only that neighbour is tried, so a function
        // with the cases `n = 0` and `n > 0` is not given a negative number.
        let (constant, changes_below) = match (self.evaluator.constant(left), self.evaluator.constant(right)) {
            (None, Some(constant)) => (constant, matches!(operator, Less | GreaterEqual)),
            (Some(constant), None) => (constant, matches!(operator, Greater | LessEqual)),
            _ => return Some(holds),
        };
        for value in [constant, constant.saturating_add(if changes_below { -1 } else { 1 })] {
            if self.candidates.len() < MOST_CANDIDATES && !self.candidates.contains(&value) {
                self.candidates.push(value);
            }
        }
        // A list of cases, such as `day = 1`, `day = 2` and so on, is meant for those values only.
        if operator == Equal && !holds && *self.failed_case.get_or_insert(constant) != constant {
            return None;
        }
        Some(holds)
    }

    fn pay(&mut self, cost: u32) -> Option<()> {
        self.cost = self.cost.saturating_add(cost);
        (self.cost < self.cost_limit).then_some(())
    }

    fn value(&mut self, expr: &Expr) -> Option<i32> {
        self.pay(expr.span.end.saturating_sub(expr.span.start))?;
        let evaluator = self.evaluator;
        evaluator.value(expr, &mut |symbol| self.value_of(symbol))
    }

    fn value_of(&mut self, symbol: SymbolId) -> Option<i32> {
        if (self.is_unknown)(symbol) {
            return None;
        }
        if let Some(&value) = self.values.get(&symbol) {
            return value;
        }
        let entry = self.evaluator.table[symbol];
        let is_input = match entry.kind {
            Kind::Variable { .. } => entry.scope != self.evaluator.scopes.current,
            Kind::Routine { .. } => entry.span.is_none(),
            _ => true,
        };
        let value = if is_input { self.input(symbol) } else { None };
        self.values.insert(symbol, value);
        value
    }

    fn input(&mut self, symbol: SymbolId) -> Option<i32> {
        if let Some(&(_, index)) = self.inputs.iter().find(|&&(input, _)| input == symbol) {
            return Some(self.candidates[index]);
        }
        if self.inputs.len() == MOST_INPUTS {
            return None;
        }
        let index = self.next_candidate(symbol, 0)?;
        self.inputs.push((symbol, index));
        Some(self.candidates[index])
    }

    fn is_char(&self, symbol: SymbolId) -> bool {
        let table = self.evaluator.table;
        table[symbol].kind.data_type().is_some_and(|data_type| table.shape_of(data_type).1 == Type::Char)
    }

    fn next_candidate(&self, input: SymbolId, from: usize) -> Option<usize> {
        let range = if self.is_char(input) { i32::from(b' ')..=i32::from(b'~') } else { i32::MIN..=i32::MAX };
        (from..self.candidates.len()).find(|&index| range.contains(&self.candidates[index]))
    }

    /// Steps through the combinations depth first. `None` after the last.
    fn choose_next_inputs(&mut self) -> Option<()> {
        loop {
            let (input, index) = self.inputs.pop()?;
            if let Some(next) = self.next_candidate(input, index + 1) {
                self.inputs.push((input, next));
                return Some(());
            }
        }
    }

    /// Empty if an input is an array or `READI`, whose values cannot be shown in a few words.
    fn example(&self) -> Example {
        let show = |&(input, index): &(SymbolId, usize)| {
            let (entry, value) = (self.evaluator.table[input], self.candidates[index]);
            match entry.kind.data_type()? {
                Type::Integer => Some((entry.span?, value.to_string())),
                Type::Char => Some((entry.span?, format!("'{}'", value as u8 as char))),
                Type::Array(_) | Type::Unknown => None,
            }
        };
        self.inputs.iter().map(show).collect::<Option<_>>().unwrap_or_default()
    }
}
