use super::Layout;
use crate::ast::{Expr, Id, List, Statement, StatementKind};
use crate::format::{Gap, INDENT, Margin, Spacing};
use crate::scanner::TokenKind as T;

/// The most characters, not counting white space, of an `IF` that shares its line with its `ELSE`.
const MAX_ONE_LINE_IF: usize = 30;

fn is_simple(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Assign { .. } | StatementKind::Call(_))
}

impl Layout<'_> {
    /// `BEGIN`, a statement on each line, and `END`.
    pub(super) fn group(&mut self, statements: List<Statement>, margin: usize) {
        self.token();
        if self.at(T::Semicolon) {
            self.start_line(Margin::at(margin + INDENT));
        }
        self.semicolons();
        for statement in &self.nodes[statements] {
            self.start_line(Margin::at(margin + INDENT));
            self.statement(statement, margin + INDENT);
            self.semicolons();
        }
        self.first_word(Margin::closing(margin));
    }

    /// Several in a row have empty statements between them, which the tree leaves out.
    fn semicolons(&mut self) {
        while self.at(T::Semicolon) {
            self.token();
        }
    }

    fn statement(&mut self, statement: &Statement, margin: usize) {
        self.nested(|layout| match statement.kind {
            StatementKind::Assign { target, value } => layout.assignment(target, value),
            StatementKind::Call(call) => {
                layout.token();
                layout.spacing(Spacing::Space);
                layout.call(&layout.nodes[call]);
            }
            StatementKind::Group(statements) => layout.group(statements, margin),
            StatementKind::If { condition, then, otherwise } => {
                let starts_line = layout.line.is_empty();
                layout.head(|layout| layout.expression(&layout.nodes[condition]));
                let then_starts_line = layout.must_start_line();
                layout.body(then, margin);
                if let Some(otherwise) = otherwise {
                    if starts_line && !then_starts_line && layout.fits_on_one_line(statement, [then, otherwise]) {
                        layout.word();
                    } else if matches!(layout.nodes[then].kind, StatementKind::Empty) {
                        layout.first_word(Margin::closing(margin));
                    } else {
                        layout.first_word(Margin::at(margin));
                    }
                    layout.else_part(otherwise, margin);
                }
            }
            StatementKind::While { condition, body } => {
                layout.head(|layout| layout.expression(&layout.nodes[condition]));
                layout.body(body, margin);
            }
            StatementKind::For { variable, from, to, body } => {
                layout.head(|layout| {
                    layout.assignment(variable, from);
                    layout.spacing(Spacing::Wrap);
                    layout.token();
                    layout.spacing(Spacing::Space);
                    layout.expression(&layout.nodes[to]);
                });
                layout.body(body, margin);
            }
            StatementKind::Empty | StatementKind::Error(_) => {}
        });
    }

    fn assignment(&mut self, target: Id<Expr>, value: Id<Expr>) {
        self.expression(&self.nodes[target]);
        self.word();
        self.spacing(Spacing::LastResort { spaced: true });
        self.expression(&self.nodes[value]);
    }

    /// A keyword, the `contents`, and `THEN` or `DO`.
    fn head(&mut self, contents: impl FnOnce(&mut Self)) {
        self.token();
        self.spacing(Spacing::Space);
        self.aligned(contents);
        self.word();
    }

    /// Whether an `IF`, whose `ELSE` comes next, is short and simple enough for one line.
    fn fits_on_one_line(&self, statement: &Statement, branches: [Id<Statement>; 2]) -> bool {
        let text = &self.text[statement.span];
        branches.iter().all(|&branch| is_simple(&self.nodes[branch]))
            && text.split_whitespace().map(str::len).sum::<usize>() <= MAX_ONE_LINE_IF
            && !text.contains("(*")
            && !self.must_start_line()
    }

    /// `ELSE IF` goes on at the same margin, so that a chain of cases reads as a list.
    fn else_part(&mut self, otherwise: Id<Statement>, margin: usize) {
        if self.at(T::If) && !self.must_start_line() {
            self.spacing(Spacing::Space);
            self.statement(&self.nodes[otherwise], margin);
        } else {
            self.body(otherwise, margin);
        }
    }

    /// Only an assignment or a call may share a line with the statement that it is part of.
    fn body(&mut self, body: Id<Statement>, margin: usize) {
        let body = &self.nodes[body];
        match body.kind {
            // The space shows that a statement is missing.
            StatementKind::Empty if self.at(T::Semicolon) => self.spacing(Spacing::Space),
            StatementKind::Empty => {}
            _ if is_simple(body) && !self.must_start_line() => self.spacing(Spacing::Body),
            _ => self.start_line(Margin::at(margin + INDENT)),
        }
        self.statement(body, margin + INDENT);
    }

    fn must_start_line(&self) -> bool {
        self.gap.is_some_and(Gap::forces_new_line)
    }
}
