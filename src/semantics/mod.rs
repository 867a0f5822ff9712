//! The static rules, in one pass from left to right over the tree.
//!
//! Whatever a mistake touches gets [`Type::Unknown`] or stands for no symbol, and nothing further
//! is reported about it.

mod declarations;
mod expressions;
mod hints;
mod scopes;
mod statements;
mod symbols;
mod table;
mod usage;

pub(crate) use symbols::scopes;
pub use symbols::{Scope, Symbol, SymbolKind, Value};
pub(crate) use table::{Kind, ScopeId, SymbolId, SymbolTable, Type};

use crate::ast::{Ast, Nodes};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Meaning, Problem, Warning};
use crate::nesting::with_stack;
use crate::parser::Damage;
use crate::source::Span;

pub(crate) struct Checked {
    pub table: SymbolTable,
    /// The errors are in the order that they were met in.
    pub findings: Vec<Finding>,
    /// Damaged regions in which an error was held back: their repair is probably wrong.
    pub muted: Vec<Span>,
}

struct Checker<'a> {
    nodes: &'a Nodes,
    text: &'a str,
    damage: &'a Damage,
    table: SymbolTable,
    scopes: scopes::Scopes,
    usage: usage::Usage,
    hints: hints::Hints,
    findings: Vec<Finding>,
    muted: Vec<Span>,
    depth: usize,
}

pub(crate) fn check(ast: &Ast, text: &str, damage: &Damage) -> Checked {
    let mut table = SymbolTable::default();
    let mut checker = Checker {
        nodes: &ast.nodes,
        text,
        damage,
        scopes: scopes::Scopes::new(&mut table),
        table,
        usage: Default::default(),
        hints: hints::Hints::new(ast.program.name.name),
        findings: Vec::new(),
        muted: Vec::new(),
        depth: 0,
    };
    checker.check_program(&ast.program);
    Checked { table: checker.table, findings: checker.findings, muted: checker.muted }
}

impl Checker<'_> {
    fn error(&mut self, problem: Meaning, span: Span) {
        self.report(Finding::new(Problem::Meaning(problem), span));
    }

    /// An error that shows once `noticed` has been read.
    fn error_at(&mut self, problem: Meaning, span: Span, noticed: Span) {
        self.report(Finding::new(Problem::Meaning(problem), span).noticed_at(noticed));
    }

    /// Returns whether the error was kept.
    #[cold]
    fn report(&mut self, finding: Finding) -> bool {
        let damaged = self.damage.at(finding.span);
        match damaged {
            Some(region) => self.muted.push(region),
            None => self.findings.push(finding),
        }
        damaged.is_none()
    }

    fn warn(&mut self, warning: Warning, span: Span) {
        self.findings.push(Finding::new(Problem::Warning(warning), span));
    }

    #[inline(always)]
    fn nested<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = with_stack(self.depth, || check(self));
        self.depth -= 1;
        result
    }
}
