//! Checks a program without keeping its tree.
//!
//! Each routine of the program is checked once the next has been parsed, and its memory is then used
//! again. An error ends the attempt, since explaining one takes the whole tree. The exception is
//! a syntax error that has a certain fix.

use crate::ast::{Ident, Nodes};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::Problem;
use crate::parser::{self, Observer, Outcome, Reaction, Rule, SyntaxError};
use crate::recovery::{self, Damage, Parsed};
use crate::scanner::Scanner;
use crate::semantics::Checked;
use crate::source::Span;

/// If fewer bytes than this were checked before an error, starting again is quick enough.
const MIN_BYTES_TO_KEEP: u32 = 256 << 10;

struct OnePass<'a> {
    text: &'a str,
    /// `None` after an error.
    checked: Option<Checked>,
    /// The last routine that was parsed. It is not checked yet, since a syntax error may have ended it too early.
    waiting: Nodes,
    open_blocks: usize,
    has_halted: bool,
}

/// The warnings of a valid program, or the syntax errors of a long one if all have certain fixes. Otherwise `None`.
pub(super) fn findings(text: &str, most_errors: usize) -> Option<Vec<Finding>> {
    // Only errors mention the program's name.
    let checked = Some(Checked::start(Ident::missing(Span::default()), most_errors));
    let pass = OnePass { text, checked, waiting: Nodes::default(), open_blocks: 0, has_halted: false };
    let mut scanner = Scanner::new(text);
    let Outcome { ast, error, observer: mut pass } = parser::parse_scanning(text, &mut scanner, pass);
    let Some(halt) = error else {
        pass.check_waiting();
        let findings = pass.checked?.finish(&ast, text, &Damage::default()).findings;
        return (!findings.iter().any(Finding::is_error)).then_some(findings);
    };
    let start = pass.waiting.declarations.waiting().first()?.span.start;
    if start < MIN_BYTES_TO_KEEP {
        return None;
    }
    let checked = pass.checked?;
    let Parsed { ast, findings, damage } = recovery::parse_faulty(text, scanner, start, halt, most_errors);
    let checked = checked.finish(&ast, text, &damage);
    let is_fixable = |finding: &Finding| matches!(finding.problem, Problem::Syntax(_)) && finding.has_certain_fix();
    let has_no_other_errors = checked.suppressed.is_empty()
        && !checked.findings.iter().any(|it| it.is_error() || it.misleading_text().is_some());
    (has_no_other_errors && findings.iter().all(is_fixable)).then_some(findings)
}

impl OnePass<'_> {
    fn check_waiting(&mut self) {
        self.checked.take_if(|checked| {
            let earlier = checked.findings.len();
            checked.add(self.waiting.declarations.waiting(), &self.waiting, self.text);
            checked.findings[earlier..].iter().any(Finding::is_error)
        });
        self.waiting.clear();
    }
}

impl Observer for OnePass<'_> {
    #[inline(always)]
    fn enter(&mut self, rule: Rule) {
        self.open_blocks += usize::from(rule == Rule::Block);
    }

    #[inline(always)]
    fn leave(&mut self, rule: Rule, nodes: &mut Nodes) {
        match rule {
            Rule::Block => self.open_blocks -= 1,
            Rule::FuncDecl | Rule::ProcDecl if self.open_blocks == 1 && !self.has_halted => {
                self.check_waiting();
                std::mem::swap(nodes, &mut self.waiting);
            }
            _ => {}
        }
    }

    fn error(&mut self, _: SyntaxError) -> Reaction {
        self.has_halted = true;
        Reaction::Halt
    }
}
