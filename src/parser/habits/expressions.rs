//! Operators and conditions of other languages.

use crate::ast::*;
use crate::diagnostics::problems::{Habit, Problem, Site};
use crate::diagnostics::{Edit, Finding, Fix};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::Observer;
use crate::parser::sets::*;
use crate::scanner::{TokenKind as T, span_of_next_token};
use crate::source::Span;

const AND: &[&str] = &["AND", "&&", "&"];
const OR: &[&str] = &["OR", "||", "|"];
const NOT: &[&str] = &["NOT", "!"];

impl<I: Input, O: Observer> Parser<'_, I, O> {
    /// Whether the token may belong to an error production further out, which will then deal with it.
    #[cold]
    pub fn habit_may_follow_term(&self) -> bool {
        let is_word = [AND, OR, &["?", "DOWNTO", "CASE"]].iter().any(|words| self.at_word(words));
        let ends_head = matches!(self.kind, T::Colon | T::Of | T::Begin) && self.in_foreign_head;
        self.knows_habits() && (is_word || ends_head || self.at_closer())
    }

    /// Parses a part of another language's construct that `:`, `OF` or `BEGIN` may follow.
    pub(super) fn foreign_head(&mut self, part: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = std::mem::replace(&mut self.in_foreign_head, true);
        let expr = part(self);
        self.in_foreign_head = outer;
        expr
    }

    /// `a DIV b` or `a MOD b`
    #[inline(always)]
    pub fn habit_word_operator(&mut self) -> Option<Operator> {
        (self.knows_habits() && self.at_prefix_word(&["DIV", "MOD"])).then(|| {
            let fix = self.at_word(&["DIV"]).then(|| Fix::certain([Edit::replace(self.token.span, "/")]));
            let span = self.bump().span;
            self.report(Habit::WordOperator, span, fix);
            Operator::Divide
        })
    }

    /// `a * -1`
    pub fn habit_inner_sign(&mut self) -> Option<Expr> {
        (self.knows_habits() && self.at_any(FIRST_EXPRESSION3) && FIRST_FACTOR.contains(self.next_kind())).then(|| {
            // A sign that stands apart from its value may be an operator whose operand is missing, and `--` may decrement.
            let certain = self.at(T::Minus)
                && self.token.span.end == self.input.peek(0).span.start
                && !self.text[..self.start() as usize].ends_with('-');
            let value = self.signed(Self::compile_factor);
            let edits = vec![Edit::insert(value.span.start, "("), Edit::insert(value.span.end, ")")];
            self.report(Habit::InnerSign, value.span, Fix { edits, certain });
            value
        })
    }

    /// `f()`
    #[inline(always)]
    pub fn habit_empty_parentheses(&mut self) -> bool {
        // A repair must not empty them by taking a token out.
        let found = self.habit_at(T::LeftParen)
            && self.next_kind() == T::RightParen
            && span_of_next_token(self.text, self.token.span.end) == self.input.peek(0).span;
        if found {
            let span = self.bump().span.to(self.bump().span);
            self.report(Habit::EmptyParentheses, span, Fix::certain([Edit::remove(self.text, span)]));
            // An argument may be missing instead, which only the routine's declaration can tell.
            self.notes.doubts.push(span);
        }
        found
    }

    /// `a(.i, j.)`, after its first index.
    #[inline(always)]
    pub fn habit_index_list(&mut self) {
        if self.habit_at(T::Comma) && FIRST_EXPRESSION.contains(self.next_kind()) {
            let (first, mut edits) = (self.token.span, Vec::new());
            while self.at(T::Comma) {
                let comma = self.bump().span;
                edits.push(Edit::replace(self.with_next_space(comma), ".)(."));
                let index = self.compile_value();
                self.nodes.expressions.push(index);
            }
            self.report(Habit::IndexList, first, Fix::certain(edits));
            self.notes.doubts.push(first);
        }
    }

    /// `NOT a`. With parentheses it is a call, unless they hold a condition.
    #[inline(always)]
    pub fn habit_not(&mut self) -> Option<Expr> {
        (self.knows_habits() && self.at_word(NOT) && FIRST_FACTOR.contains(self.next_kind())).then(|| self.not())
    }

    #[inline(never)]
    fn not(&mut self) -> Expr {
        let reported = self.notes.findings.len();
        let word = self.explain();
        let operand = self.nested(Self::compile_factor);
        let was_logic = !self.take_logic_findings(reported).is_empty();
        if was_logic || word.kind == T::Stray || !matches!(operand.kind, ExprKind::Parenthesized(_)) {
            self.report(Habit::Not, word.span, None);
            return self.error_expression(&[operand], word.span.start);
        }
        let call = Applied {
            name: Ident { name: word.name, span: word.span },
            to: self.nodes.expressions.list_of(&[operand]),
        };
        let kind = ExprKind::Call(self.nodes.applied.add(call));
        self.expr(kind, word.span.start)
    }

    /// Comparisons, `AND`, `OR` and `? :` after `first`. They make one mistake together with any
    /// that `first` holds, which are the findings from index `reported` on.
    #[inline(always)]
    pub fn habit_logic(&mut self, first: Expr, reported: usize) -> Option<Expr> {
        if self.knows_habits() { self.logic(first, reported) } else { None }
    }

    #[inline(never)]
    fn logic(&mut self, first: Expr, reported: usize) -> Option<Expr> {
        if !self.at_any(FIRST_CONDITION2.with(&[T::Ident, T::Stray])) {
            return None;
        }
        let (mut parts, mut operators) = (vec![first], Vec::new());
        loop {
            let habit = match self.kind {
                _ if operators.is_empty() && !self.were_typed(1) => break,
                _ if self.at_any(FIRST_CONDITION2) && FIRST_EXPRESSION.contains(self.next_kind()) => {
                    Habit::ComparisonAsValue
                }
                _ if self.at_word(AND) && self.next_kind() != T::Assign => Habit::And,
                _ if self.at_word(OR) && self.next_kind() != T::Assign => Habit::Or,
                _ => break,
            };
            let operator = if self.at(T::Stray) { self.explain() } else { self.bump() };
            let right = self.compile_expression();
            let is_value = |left: &mut Expr| {
                FIRST_CONDITION2.contains(operator.kind) && !matches!(left.kind, ExprKind::Comparison(..))
            };
            let part = parts.pop_if(is_value).map_or(right, |left| self.comparison(left, operator.kind, right));
            parts.push(part);
            operators.push(Finding::new(Problem::Habit(habit), operator.span));
        }
        if self.at_prefix_word(&["?"]) {
            let mark = self.explain().span;
            parts.push(self.nested(|p| p.foreign_head(Self::compile_value)));
            self.expect(T::Colon, Site::AfterExpression);
            parts.push(self.nested(Self::compile_value));
            self.take_logic_findings(reported);
            self.report(Habit::ConditionalExpression, mark, None);
        } else if operators.is_empty() {
            return None;
        } else if !self.has_failed() {
            operators.extend(self.take_logic_findings(reported));
            let is_comparison = |finding: &Finding| matches!(finding.problem, Problem::Habit(Habit::ComparisonAsValue));
            self.notes
                .findings
                .extend(operators.into_iter().min_by_key(|finding| (is_comparison(finding), finding.span)));
        }
        Some(self.error_expression(&parts, first.span.start))
    }

    /// A condition with no comparator after its first expression: `(a < b)`, `NOT a`, `(a < b) AND (c < d)`.
    #[cold]
    pub fn habit_foreign_condition(&mut self, left: Expr, reported: usize) -> Option<Expr> {
        if let Some(condition) = self.habit_logic(left, reported) {
            return Some(condition);
        }
        if self.has_failed() {
            return None;
        }
        let finding = self.take_logic_findings(reported).into_iter().next()?;
        match (&finding.problem, left.kind) {
            (Problem::Habit(Habit::ComparisonAsValue), ExprKind::Parenthesized(inner)) => {
                let inner = self.nodes[inner].span;
                let (open, close) = (Span::new(left.span.start, inner.start), Span::new(inner.end, left.span.end));
                let certain = self.text[open].trim() == "(" && self.text[close].trim() == ")";
                let edits = [open, close].map(|span| Edit::spaced(self.text, span, "")).into();
                self.report(Habit::ParenthesizedCondition, left.span, Fix { edits, certain });
            }
            _ => self.notes.findings.push(finding),
        }
        Some(left)
    }

    pub(super) fn take_logic_findings(&mut self, reported: usize) -> Vec<Finding> {
        let is_logic = |finding: &mut Finding| matches!(&finding.problem, Problem::Habit(habit) if habit.is_logic());
        self.notes.findings.extract_if(reported.., is_logic).collect()
    }

    fn error_expression(&mut self, parts: &[Expr], start: u32) -> Expr {
        let kind = ExprKind::Error(self.nodes.expressions.list_of(parts));
        self.expr(kind, start)
    }
}
