//! What makes a long report short: a repeated mistake is shown once, and one that `--fix` fixes takes one line.

use foldhash::{HashMap, HashSet};

use crate::diagnostics::Diagnostic;
use crate::diagnostics::catalogue::{Value, message};
use crate::source::Source;

/// A report with no more diagnostics than this shows each of them in full.
const MOST_IN_FULL: usize = 3;

/// Diagnostics with the same code and message, in the order of the text.
pub(super) struct Group<'a> {
    pub first: &'a Diagnostic,
    repeats: Vec<&'a Diagnostic>,
    /// Whether it is shown as one line, since `--fix` will fix it.
    pub is_brief: bool,
}

/// The groups are in the order of their first diagnostics.
pub(super) fn groups(diagnostics: &[Diagnostic]) -> Vec<Group<'_>> {
    let is_long = diagnostics.len() > MOST_IN_FULL;
    let (mut groups, mut indexes) = (Vec::<Group>::new(), HashMap::default());
    for diagnostic in diagnostics {
        let is_brief = is_long && diagnostic.fix.as_ref().is_some_and(|fix| fix.certain);
        let index = *indexes.entry((diagnostic.code, &diagnostic.message, is_brief)).or_insert(groups.len());
        match groups.get_mut(index) {
            Some(group) if is_long => group.repeats.push(diagnostic),
            _ => groups.push(Group { first: diagnostic, repeats: Vec::new(), is_brief }),
        }
    }
    groups
}

impl Group<'_> {
    pub fn count(&self) -> usize {
        1 + self.repeats.len()
    }

    /// How often the mistake is made, and on which lines. `None` if it is made once.
    pub fn places(&self, source: &Source) -> Option<String> {
        if self.repeats.is_empty() {
            return None;
        }
        let line = |diagnostic: &&Diagnostic| source.position(diagnostic.span.start).line.to_string();
        let mut lines: Vec<String> = [self.first].iter().chain(&self.repeats).map(line).collect();
        lines.dedup();
        let (line_count, lines) = (lines.len(), Value::Verbatim(lines.join(", ")));
        Some(message!(RepeatedOnLines, count = self.count(), line_count, lines).render(self.first.language))
    }

    /// A help is often made from the text of its own line, so each different one is kept.
    pub fn other_helps(&self, source: &Source) -> Vec<String> {
        let mut shown: HashSet<&String> = self.first.help.iter().collect();
        let mut helps = Vec::new();
        for diagnostic in &self.repeats {
            if let Some(help) = &diagnostic.help
                && shown.insert(help)
            {
                let (line, help) = (source.position(diagnostic.span.start).line, Value::Verbatim(help.clone()));
                helps.push(message!(HelpForLine, line, help).render(diagnostic.language));
            }
        }
        helps
    }
}
