//! Characters that are used as numbers, as C allows.

use crate::ast::{Applied, Expr, ExprKind, Operand, Operator, StatementKind};
use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::problems::Advice;
use crate::diagnostics::{Edit, spelling};
use crate::scanner::span_of_next_token;
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

/// The codes of `'0'`, `'A'` and `'a'`, which are subtracted to get a digit's value or a letter's place.
const FIRST_CODES: [u8; 3] = *b"0Aa";

impl<R: Recorder> Checker<'_, R> {
    /// `c - '0'`, where `character` is the `c`.
    pub(super) fn advice_for_difference(&mut self, character: &Expr) -> Option<Advice> {
        let minus = span_of_next_token(self.text, character.span.end);
        let subtracted = span_of_next_token(self.text, minus.end);
        let is_first = |code: &u8| {
            [format!("'{}'", char::from(*code)), code.to_string()].contains(&self.text[subtracted].to_owned())
        };
        let first = FIRST_CODES.into_iter().find(is_first)?;
        let before = self.text[..character.span.start as usize].trim_end();
        let after = &self.text[span_of_next_token(self.text, subtracted.end)];
        if &self.text[minus] != "-" || before.ends_with(['-', '*', '/']) || ["*", "/"].contains(&after) {
            return None;
        }
        self.advice_to_count(character, character.span.to(subtracted), first, 0)
    }

    /// `CALL WRITEC(n + '0')` or `CALL WRITEC(48 + n)`, where the wrong `value` is that sum or its `'0'`.
    pub(super) fn advice_for_written_digit(&self, value: &Expr) -> Option<Advice> {
        let StatementKind::Call(call) = self.statement?.kind else { return None };
        let Applied { name, to: arguments } = self.nodes[call];
        let [Expr { kind: ExprKind::Chain(operands), span }] = self.nodes[arguments] else { return None };
        let ([first, second, ..], [.., before_last, last]) = (&self.nodes[operands], &self.nodes[operands]) else {
            return None;
        };
        let is_zero = |it: &Operand| matches!(it.value.kind, ExprKind::Char(b'0') | ExprKind::Number(48));
        let (zero, number) = if is_zero(last) && last.operator == Some(Operator::Plus) {
            (last.value, first.value.span.to(before_last.value.span))
        } else if is_zero(first) && second.operator == Some(Operator::Plus) {
            (first.value, second.value.span.to(last.value.span))
        } else {
            return None;
        };
        let is_built_in = self.table[self.scopes.symbol(name.name)?].span.is_none();
        if !is_built_in
            || !self.text[name.span].eq_ignore_ascii_case("WRITEC")
            || ![span, zero.span].contains(&value.span)
        {
            return None;
        }
        let write = spelling::in_case_of(&self.text[name.span], "WRITEI");
        let edits = vec![Edit::replace(name.span, write), Edit::replace(span, self.kpl_of(number)?)];
        let kpl = Value::kpl(&self.edited_statement(&edits)?);
        Some(Advice::new(message!(WriteDigitAsNumber, kpl)).with_edits(edits))
    }

    /// A character where its code is needed.
    pub(super) fn advice_for_code(&mut self, character: &Expr) -> Option<Advice> {
        self.advice_to_count(character, character.span, b' ', b' ')
    }

    /// A `FOR` can count characters, and so turn one into a number. `whole` is `value` for the character `first`.
    fn advice_to_count(&mut self, character: &Expr, whole: Span, first: u8, value: u8) -> Option<Advice> {
        // A `FOR` evaluates its limit in every round, so it must not be a call.
        self.table[self.symbol_of(character)?].kind.offset()?;
        let (typed, old) = (self.kpl_of(character.span)?, self.kpl_of(whole)?);
        let (counter, number) = (self.unused_name("ch"), self.unused_name("number"));
        let second = char::from(first + 1);
        let kpl = format!("{number} := {value}; FOR {counter} := '{second}' TO {typed} DO {number} := {number} + 1;");
        Some(Advice::new(message!(CountUpToCharacter, counter, number, kpl = Value::kpl(&kpl), old = Value::kpl(&old))))
    }

    /// `c = 10` and `c != 13`. A line break has no literal, but is less than a space.
    pub(super) fn advice_for_line_break(&self, left: &Expr, code: &Expr) -> Option<Advice> {
        let ExprKind::Number(10 | 13) = code.kind else { return None };
        let operator = span_of_next_token(self.text, left.span.end);
        let test = match &self.text[operator] {
            "=" => "< ' '",
            "!=" => ">= ' '",
            _ => return None,
        };
        Some(self.replacement(operator.to(code.span), test, |kpl| message!(CompareWithSpace, kpl)))
    }
}
