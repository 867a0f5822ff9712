//! Checks a valid program without keeping its tree.
//!
//! Each routine of the program is checked as soon as it is parsed, and the next is built in the
//! same memory. An error ends the attempt, since explaining one takes the whole tree.

use crate::ast::{Ident, Nodes};
use crate::diagnostics::Finding;
use crate::parser::{self, Damage, Observer, Outcome, Rule};
use crate::semantics::Checked;
use crate::source::Span;

struct OnePass<'a> {
    text: &'a str,
    /// `None` after an error.
    checked: Option<Checked>,
    open_blocks: usize,
}

/// The warnings of a valid program, or `None` for any other.
pub(super) fn warnings(text: &str) -> Option<Vec<Finding>> {
    // Only errors mention the program's name.
    let checked = Some(Checked::start(Ident::missing(Span::default())));
    let Outcome { ast, observer, .. } = parser::parse_strictly(text, OnePass { text, checked, open_blocks: 0 });
    let findings = observer.checked?.finish(&ast, text, &Damage::default()).findings;
    (!findings.iter().any(Finding::is_error)).then_some(findings)
}

impl OnePass<'_> {
    fn check_and_forget(&mut self, nodes: &mut Nodes) {
        self.checked.take_if(|checked| {
            let earlier = checked.findings.len();
            checked.add(nodes.declarations.waiting(), nodes, self.text);
            checked.findings[earlier..].iter().any(Finding::is_error)
        });
        nodes.clear();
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
            Rule::FuncDecl | Rule::ProcDecl if self.open_blocks == 1 => self.check_and_forget(nodes),
            _ => {}
        }
    }

    fn halt(&mut self) {
        self.checked = None;
    }
}
