//! The static rules, in one pass from left to right over the tree.
//!
//! Anything that a mistake affects gets [`Type::Unknown`] or stands for no symbol, and nothing further
//! is reported about it. The rules are numbered as in `docs/language.md`.

mod advice;
mod annotations;
mod call_text;
mod calls;
mod declarations;
mod expressions;
mod flow;
mod foreign;
mod hints;
mod layout;
mod places;
mod scopes;
mod statements;
mod symbols;
mod table;
mod usage;

use advice::{Explained, TypeUses};
pub use annotations::Access;
pub(crate) use annotations::{Annotations, Mention};
use annotations::{NoRecorder, Recorder};
use flow::Flow;
use hints::Hints;
use scopes::Scopes;
pub use symbols::{Scope, Symbol, SymbolKind, Value};
pub(crate) use symbols::{scopes, symbol};
pub(crate) use table::{Constant, Entry, Kind, ScopeId, SymbolId, SymbolTable, Type};
use usage::Usage;

use crate::ast::{Ast, Expr, Ident, Nodes, Statement};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Advice, Problem, SemanticError, Warning};
use crate::nesting::with_stack;
use crate::recovery::Damage;
use crate::source::Span;

/// With more mismatches than this, a file is not checked a second time for wrong declarations.
const MOST_MISMATCHES: usize = 100;

/// What the checker has learnt so far. It refers to no node, so a tree can be checked in pieces.
pub(crate) struct Checked {
    pub table: SymbolTable,
    /// The errors are in the order that they were met in.
    pub findings: Vec<Finding>,
    /// The first error in each damaged region, held back. The repair there is probably wrong.
    pub suppressed: Vec<Finding>,
    errors_left: usize,
    scopes: Scopes,
    usage: Usage,
    flow: Flow,
    hints: Hints,
    explained: Explained,
}

struct Checker<'a, R> {
    nodes: &'a Nodes,
    text: &'a str,
    damage: &'a Damage,
    table: &'a mut SymbolTable,
    findings: &'a mut Vec<Finding>,
    suppressed: &'a mut Vec<Finding>,
    errors_left: &'a mut usize,
    scopes: &'a mut Scopes,
    usage: &'a mut Usage,
    flow: &'a mut Flow,
    hints: &'a mut Hints,
    explained: &'a mut Explained,
    /// The innermost statement that is being checked.
    statement: Option<&'a Statement>,
    recorder: &'a mut R,
    depth: usize,
}

/// Keeps one error more than `most_errors`, which shows that there are more.
pub(crate) fn check(ast: &Ast, text: &str, damage: &Damage, most_errors: usize) -> Checked {
    Checked::start(ast.program.name, most_errors).finish(ast, text, damage).explain_types(
        ast,
        text,
        damage,
        most_errors,
    )
}

pub(crate) fn check_and_annotate(ast: &Ast, text: &str, damage: &Damage, most_errors: usize) -> (Checked, Annotations) {
    let mut annotations = Annotations::new(&ast.nodes);
    let checked = Checked::start(ast.program.name, most_errors).finish_for(&mut annotations, ast, text, damage);
    annotations.sort();
    (checked.explain_types(ast, text, damage, most_errors), annotations)
}

impl Checked {
    /// Declares the built-in routines, and opens the program's scope.
    pub fn start(program: Ident, most_errors: usize) -> Self {
        let mut table = SymbolTable::default();
        let (scopes, hints) = (Scopes::new(&mut table), Hints::new(program.name));
        let mut checked = Self {
            table,
            findings: Vec::new(),
            suppressed: Vec::new(),
            errors_left: most_errors.saturating_add(1),
            scopes,
            usage: Usage::default(),
            flow: Flow::new(),
            hints,
            explained: Explained::default(),
        };
        checked.checker(&Nodes::default(), "", &Damage::default(), &mut NoRecorder).open_program(program);
        checked
    }

    /// Checks some of the program's own declarations ahead of the rest.
    #[cfg(feature = "cli")]
    pub fn add(&mut self, declarations: &[crate::ast::Declaration], nodes: &Nodes, text: &str) {
        self.checker(nodes, text, &Damage::default(), &mut NoRecorder).check_declarations(declarations);
    }

    /// Checks the rest of the declarations, and the statements.
    pub fn finish(self, ast: &Ast, text: &str, damage: &Damage) -> Self {
        self.finish_for(&mut NoRecorder, ast, text, damage)
    }

    fn finish_for(mut self, recorder: &mut impl Recorder, ast: &Ast, text: &str, damage: &Damage) -> Self {
        let mut checker = self.checker(&ast.nodes, text, damage, recorder);
        checker.check_block(&ast.program.block);
        checker.warn_of_unused(checker.scopes.current);
        checker.check_comments();
        checker.settle_near_misses();
        if self.suppressed.is_empty() && !self.findings.iter().any(Finding::is_error) {
            let as_finding = |(trap, span)| Finding::new(Problem::Warning(Warning::Trap(trap)), span);
            self.findings.extend(self.flow.traps.drain(..).map(as_finding));
        }
        self
    }

    /// A mismatch may come from a wrong declaration. Finding that out takes a second pass, which records each use of a type.
    fn explain_types(mut self, ast: &Ast, text: &str, damage: &Damage, most_errors: usize) -> Self {
        let is_mismatch = |it: &&Finding| matches!(it.problem, Problem::Semantic(SemanticError::Mismatch { .. }));
        if (1..=MOST_MISMATCHES).contains(&self.findings.iter().filter(is_mismatch).count()) && self.errors_left > 0 {
            let mut uses = TypeUses::default();
            Self::start(ast.program.name, most_errors).finish_for(&mut uses, ast, text, damage);
            uses.explain(&mut self.findings, &ast.nodes, &self.table, text);
        }
        self
    }

    fn checker<'a, R>(
        &'a mut self,
        nodes: &'a Nodes,
        text: &'a str,
        damage: &'a Damage,
        recorder: &'a mut R,
    ) -> Checker<'a, R> {
        let Self { table, findings, suppressed, errors_left, scopes, usage, flow, hints, explained } = self;
        Checker {
            nodes,
            text,
            damage,
            table,
            findings,
            suppressed,
            errors_left,
            scopes,
            usage,
            flow,
            hints,
            explained,
            statement: None,
            recorder,
            depth: 0,
        }
    }
}

impl<R: Recorder> Checker<'_, R> {
    fn error(&mut self, problem: SemanticError, span: Span) {
        self.report(Finding::new(Problem::Semantic(problem), span));
    }

    fn report_with(&mut self, finding: Finding, advice: Option<Advice>) {
        self.report(finding.with_advice(advice));
    }

    /// Stands for the last token of a span.
    fn last_character(&self, span: Span) -> Span {
        let length = self.text[span].chars().next_back().map_or(0, char::len_utf8);
        Span::new(span.end - length as u32, span.end)
    }

    /// Returns whether the error was kept.
    #[cold]
    fn report(&mut self, finding: Finding) -> bool {
        let (region, has_room) = (self.damage.at(finding.span), *self.errors_left > 0);
        if region.is_some() {
            let is_first = self.suppressed.last().is_none_or(|last| self.damage.at(last.span) != region);
            if is_first {
                self.suppressed.push(finding);
            }
        } else if has_room {
            *self.errors_left -= usize::from(!finding.is_consequence());
            self.findings.push(finding);
        }
        has_room && region.is_none()
    }

    fn warn(&mut self, warning: Warning, span: Span) {
        self.findings.push(Finding::new(Problem::Warning(warning), span));
    }

    fn note_type(&mut self, expr: &Expr, data_type: Type) {
        self.recorder.note_type(expr, self.nodes, data_type);
    }

    #[inline(always)]
    fn nested<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = with_stack(self.depth, || check(self));
        self.depth -= 1;
        result
    }
}
