//! Checks a large program without keeping its tree.
//!
//! The parser hands the program's routines, a batch at a time, to a checker on another thread, and then uses their
//! memory again. An error ends the attempt, since explaining one takes the whole tree. The exception is a syntax error
//! that has a certain fix.

use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::{mem, thread};

use crate::ast::{Ident, Nodes};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::Problem;
use crate::parser::{self, Observer, Outcome, Reaction, Rule, SyntaxError};
use crate::recovery::{self, Damage, Parsed};
use crate::scanner::Scanner;
use crate::semantics::Checked;
use crate::source::Span;

/// For a shorter text, a thread costs more than it saves. The fuzzer's short texts must come this way too.
const LARGE_TEXT: usize = if cfg!(fuzzing) { 1 } else { 256 << 10 };
/// A batch ends with the routine that takes it past this many bytes of text.
const BATCH_BYTES: u32 = if cfg!(fuzzing) { 1 } else { 32 << 10 };
/// Three threads may share two cores, and then each must be able to work alone for a while.
const BATCHES_AHEAD: usize = 16;

/// Takes the routines out of the parser's tree.
struct Batches {
    to_check: SyncSender<Nodes>,
    emptied: Receiver<Nodes>,
    /// The last full batch. It is not checked yet, since a syntax error may have ended its last routine too early.
    waiting: Nodes,
    has_sent: bool,
    open_blocks: usize,
    has_halted: bool,
}

/// The warnings of a large valid program, or its syntax errors if all have certain fixes. Otherwise `None`.
pub(super) fn findings(text: &str, most_errors: usize) -> Option<Vec<Finding>> {
    if text.len() < LARGE_TEXT {
        return None;
    }
    let (to_check, batches) = mpsc::sync_channel(BATCHES_AHEAD);
    let (give_back, emptied) = mpsc::channel();
    let observer =
        Batches { to_check, emptied, waiting: Nodes::default(), has_sent: false, open_blocks: 0, has_halted: false };
    thread::scope(|scope| {
        let check = move || check_batches(text, most_errors, batches, give_back);
        let checker = thread::Builder::new().spawn_scoped(scope, check).ok()?;
        let checked = || checker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let mut scanner = Scanner::new(text);
        let Outcome { ast, error, observer } = parser::parse_scanning(text, &mut scanner, observer);
        let Some(halt) = error else {
            observer.send_the_rest();
            let findings = checked()?.finish(&ast, text, &Damage::default()).findings;
            return (!findings.iter().any(Finding::is_error)).then_some(findings);
        };
        drop(ast);
        let start = observer.into_first_unchecked_offset()?;
        let checked = checked()?;
        fixable_errors(text, checked, recovery::parse_faulty(text, scanner, start, halt, most_errors))
    })
}

/// Checks each batch and gives its memory back. `None` after an error.
fn check_batches(
    text: &str,
    most_errors: usize,
    batches: Receiver<Nodes>,
    give_back: Sender<Nodes>,
) -> Option<Checked> {
    // Only errors mention the program's name.
    let mut checked = Checked::start(Ident::missing(Span::default()), most_errors);
    for mut batch in batches {
        let earlier = checked.findings.len();
        checked.add(batch.declarations.waiting(), &batch, text);
        if checked.findings[earlier..].iter().any(Finding::is_error) {
            return None;
        }
        batch.clear();
        // Sending fails once the parser has finished.
        let _ = give_back.send(batch);
    }
    Some(checked)
}

/// The syntax errors in the `rest` of a program, if all have certain fixes and the checker finds nothing against them.
fn fixable_errors(text: &str, checked: Checked, rest: Parsed) -> Option<Vec<Finding>> {
    let Parsed { ast, findings, damage } = rest;
    let checked = checked.finish(&ast, text, &damage);
    let is_fixable = |finding: &Finding| matches!(finding.problem, Problem::Syntax(_)) && finding.has_certain_fix();
    let has_no_other_errors = checked.suppressed.is_empty()
        && !checked.findings.iter().any(|it| it.is_error() || it.misleading_text().is_some());
    (has_no_other_errors && findings.iter().all(is_fixable)).then_some(findings)
}

/// The text of the declarations in a batch.
fn span_of(batch: &Nodes) -> Option<Span> {
    let declarations = batch.declarations.waiting();
    Some(declarations.first()?.span.to(declarations.last()?.span))
}

impl Batches {
    fn end_batch_if_full(&mut self, nodes: &mut Nodes) {
        if span_of(nodes).is_none_or(|span| span.end - span.start < BATCH_BYTES) {
            return;
        }
        let full = mem::replace(nodes, self.emptied.try_recv().unwrap_or_default());
        let earlier = mem::replace(&mut self.waiting, full);
        if span_of(&earlier).is_some() {
            // Sending fails once the checker has found an error.
            let _ = self.to_check.send(earlier);
            self.has_sent = true;
        }
    }

    fn send_the_rest(self) {
        let _ = self.to_check.send(self.waiting);
    }

    /// Where a routine of the program starts. `None` if nothing has been checked.
    fn into_first_unchecked_offset(self) -> Option<u32> {
        self.has_sent.then_some(span_of(&self.waiting)?.start)
    }
}

impl Observer for Batches {
    #[inline(always)]
    fn enter(&mut self, rule: Rule) {
        self.open_blocks += usize::from(rule == Rule::Block);
    }

    #[inline(always)]
    fn leave(&mut self, rule: Rule, nodes: &mut Nodes) {
        match rule {
            Rule::Block => self.open_blocks -= 1,
            Rule::FuncDecl | Rule::ProcDecl if self.open_blocks == 1 && !self.has_halted => {
                self.end_batch_if_full(nodes)
            }
            _ => {}
        }
    }

    fn error(&mut self, _: SyntaxError) -> Reaction {
        self.has_halted = true;
        Reaction::Halt
    }
}
