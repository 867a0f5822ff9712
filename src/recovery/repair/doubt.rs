//! The reasons why a repair by itself is not certain. `recovery/mod.rs` lists what can overrule a certain fix later.

use super::token_change::Repair;
use crate::recovery::context::ErrorContext;
use crate::recovery::trial_parser::NextErrorOffset;
use crate::scanner::TokenKind::{Function, Procedure};

/// How many tokens past the error a repair must take the parser to be trusted.
pub const CONVINCING_RUN: usize = 8;

/// Why a repair is only suggested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    /// It inserts a name, number, type or operator, and only the student knows which one.
    InventsToken,
    RemovesTwoTokens,
    /// The parser finds another error soon after it.
    TooLittleProgress,
    /// Another repair costs about the same, or gives a valid program with another meaning.
    HasAlternative,
    /// It changes what a name is declared as, or how a parameter is passed.
    ChangesDeclaration,
    /// It removes a name, a value, or a keyword that gives the program its structure.
    RemovesMeaningfulToken,
    /// The `BEGIN` or `END` could also go somewhere else. Indentation suggests a place, but proves nothing.
    GroupingIsAmbiguous,
    /// It makes one statement out of two lines that a `;` separates.
    JoinsLines,
    /// It starts a routine, and the parser does not then accept the rest. An extra routine shows only at its end.
    StartsUnfinishedRoutine,
}

impl Doubt {
    /// Whether the repair may well be wrong even as a way to go on parsing.
    pub fn is_guess(self) -> bool {
        matches!(self, Self::InventsToken | Self::RemovesTwoTokens | Self::TooLittleProgress)
    }
}

/// The cheapest repair, and what the search found beside it.
pub(super) struct Choice {
    pub repair: Repair,
    pub progress: NextErrorOffset,
    /// The repairs that take the parser equally far, but give another program.
    pub others: Vec<Repair>,
    /// Those of the `others` that are about as good.
    pub alternatives: Vec<Repair>,
}

impl Choice {
    /// `None` if the repair is certain. The guesses come first.
    pub fn doubt(&self, context: &ErrorContext) -> Option<Doubt> {
        let (repair, tokens) = (self.repair, context.tokens);
        let is_misspelling = repair.misspelling(tokens, context.text).is_some();
        let removes_only_a_misplaced_keyword = repair.removes_misplaced_keyword(tokens) && self.others.is_empty();
        if repair.invents() && !is_misspelling {
            Some(Doubt::InventsToken)
        } else if repair.removed > 1 {
            Some(Doubt::RemovesTwoTokens)
        } else if !self.is_common_mistake(context) && !is_convincing(self.progress, context) {
            Some(Doubt::TooLittleProgress)
        } else if !self.alternatives.is_empty() {
            Some(Doubt::HasAlternative)
        } else if is_misspelling {
            None
        } else if repair.changes_declaration(tokens) {
            Some(Doubt::ChangesDeclaration)
        } else if repair.loses_meaning(tokens) && !removes_only_a_misplaced_keyword {
            Some(Doubt::RemovesMeaningfulToken)
        } else if repair.changes_blocks(tokens) && self.others.iter().any(|other| other.changes_blocks(tokens)) {
            Some(Doubt::GroupingIsAmbiguous)
        } else if repair.joins_lines(tokens) {
            Some(Doubt::JoinsLines)
        } else if matches!(repair.inserted, [Function | Procedure]) && self.progress != NextErrorOffset::MAX {
            Some(Doubt::StartsUnfinishedRoutine)
        } else {
            None
        }
    }

    /// Whether the checker should report nothing here, since the repaired tokens may not be what was meant.
    pub fn makes_tree_uncertain(&self, context: &ErrorContext) -> bool {
        self.doubt(context).is_some_and(Doubt::is_guess) || !self.is_common_mistake(context) && !self.others.is_empty()
    }

    /// A misspelt keyword, or a `;` that is missing at the end of a line.
    fn is_common_mistake(&self, context: &ErrorContext) -> bool {
        self.repair.misspelling(context.tokens, context.text).is_some()
            || self.repair.removed == 0 && self.repair.ends_line_with_semicolon(context.tokens)
    }
}

pub(super) fn is_convincing(progress: NextErrorOffset, context: &ErrorContext) -> bool {
    context.parser_passed(progress, context.at + CONVINCING_RUN - 1)
}
