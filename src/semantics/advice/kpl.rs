//! The KPL that advice shows.

use crate::ast::{Expr, ExprKind, StatementKind};
use crate::diagnostics::Edit;
use crate::diagnostics::catalogue::{Text, Value};
use crate::diagnostics::problems::Advice;
use crate::parser::{Unobserved, parse_strictly};
use crate::scanner::Scanner;
use crate::semantics::symbols::notation;
use crate::semantics::table::{Kind, SymbolId, Type};
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

/// Advice quotes no longer text, in bytes.
const LONGEST_QUOTED: usize = 240;
/// After this many findings, advice shows only the part that changes, which takes less time.
const MOST_REWRITTEN: usize = 300;
const MOST_PARAMETERS: u32 = 12;

/// A part of the student's text on one line, without comments and with KPL's brackets. `None` if it is still not KPL.
pub(super) fn as_kpl(text: &str) -> Option<String> {
    if text.len() > LONGEST_QUOTED {
        return None;
    }
    let (mut kpl, mut previous_end) = (String::new(), None);
    for token in Scanner::new(text) {
        if previous_end.replace(token.span.end).is_some_and(|end| end < token.span.start) {
            kpl.push(' ');
        }
        kpl += match &text[token.span] {
            "[" => "(.",
            "]" => ".)",
            _ if token.kind.is_error() => return None,
            typed => typed,
        };
    }
    Some(kpl)
}

pub(super) fn is_statement(kpl: &str) -> bool {
    parse_strictly(&format!("PROGRAM p; BEGIN {kpl} END."), Unobserved).error.is_none()
}

impl<'a, R: Recorder> Checker<'a, R> {
    pub(super) fn kpl_of(&self, span: Span) -> Option<String> {
        as_kpl(&self.text[span])
    }

    /// The current statement after some edits. Of an `IF`, a `WHILE` or a `FOR`, only the part up to `THEN` or `DO`.
    pub(super) fn edited_statement(&self, edits: &[Edit]) -> Option<String> {
        let statement = self.statement?;
        let (end, keyword) = match statement.kind {
            StatementKind::If { condition, .. } => (self.nodes[condition].span.end, " THEN"),
            StatementKind::While { condition: last, .. } | StatementKind::For { to: last, .. } => {
                (self.nodes[last].span.end, " DO")
            }
            _ => (statement.span.end, ""),
        };
        if end.abs_diff(statement.span.start) as usize > LONGEST_QUOTED || self.findings.len() > MOST_REWRITTEN {
            return None;
        }
        let (mut edited, mut copied) = (String::new(), statement.span.start as usize);
        for edit in edits {
            edited.extend([self.text.get(copied..edit.span.start as usize)?, &edit.text]);
            copied = edit.span.end as usize;
        }
        let kpl = as_kpl(&(edited + self.text.get(copied..end as usize)?))? + keyword;
        is_statement(&kpl).then_some(kpl)
    }

    /// Advice to replace a part of the current statement. `help` is given the statement as it will be then.
    pub(super) fn replacement(&self, span: Span, new: &str, help: fn(Value) -> Text) -> Advice {
        let edits = vec![Edit::spaced(self.text, span, new)];
        let shown = self.edited_statement(&edits);
        Advice::new(help(Value::kpl(shown.as_deref().unwrap_or(new)))).with_edits(edits)
    }

    /// The routine's name and parameters, as in `Max(a : INTEGER; b : INTEGER)`.
    pub(super) fn signature(&self, routine: SymbolId) -> Option<String> {
        let Kind::Routine { parameters: count @ ..=MOST_PARAMETERS, .. } = self.table[routine].kind else {
            return None;
        };
        let mut parameters = Vec::new();
        for index in 0..count as usize {
            let entry = self.table[routine.parameter(index)];
            let Kind::Parameter { data_type: data_type @ (Type::Integer | Type::Char), by_reference, .. } = entry.kind
            else {
                return None;
            };
            let keyword = if by_reference { "VAR " } else { "" };
            parameters.push(format!("{keyword}{} : {}", entry.spelling(self.text), notation(self.table, data_type)));
        }
        let name = self.table[routine].spelling(self.text);
        Some(if count == 0 { name.to_owned() } else { format!("{name}({})", parameters.join("; ")) })
    }

    /// The symbol whose declaration gives an expression its type.
    pub(super) fn source_of(&self, expr: &Expr) -> Option<SymbolId> {
        match self.without_parentheses(expr).kind {
            ExprKind::Name(name) => self.scopes.symbol(name),
            ExprKind::Indexed(applied) | ExprKind::Call(applied) => self.scopes.symbol(self.nodes[applied].name.name),
            _ => None,
        }
    }

    fn without_parentheses<'e>(&self, mut expr: &'e Expr) -> &'e Expr
    where
        'a: 'e,
    {
        while let ExprKind::Parenthesized(inner) = expr.kind {
            expr = &self.nodes[inner];
        }
        expr
    }

    /// The symbol that can be named here and is spelt so, in either letter case.
    pub(in crate::semantics) fn visible_named(&mut self, spelling: &str) -> Option<SymbolId> {
        if !self.explained.may_search(self.scopes.count()) {
            return None;
        }
        self.scopes.visible().find(|&symbol| self.table[symbol].spelling(self.text).eq_ignore_ascii_case(spelling))
    }

    /// A name for a new variable: the `wanted` one, with a digit after it if that is taken.
    pub(super) fn unused_name(&mut self, wanted: &str) -> String {
        let mut names = [wanted.to_owned()].into_iter().chain((1..=9).map(|digit| format!("{wanted}{digit}")));
        names.find(|name| self.visible_named(name).is_none()).unwrap_or_else(|| format!("{wanted}0"))
    }
}
