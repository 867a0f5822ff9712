//! Puts the result of each algorithm into sentences, tables and trees, which the command line and the page print.

mod parsing;
mod tables;
mod types;
mod verdicts;

pub(crate) use types::Style;
pub use types::{Answer, Block, ParseOptions, Question};

use super::diagram::diagram;
use super::lookahead::MAX_LOOKAHEAD;
use super::model::*;
use super::rewrite::{Rewrites, rewrite};
use super::writer;
use crate::diagnostics::{Code, Diagnostic};

impl Grammar {
    /// Every question has limits on its time and memory. An answer says so if it reached one.
    pub fn answer<'a>(&'a self, question: &Question<'a>) -> Answer<'a> {
        self.answer_in(Style::Text, question)
    }

    pub(crate) fn answer_in<'a>(&'a self, style: Style, question: &Question<'a>) -> Answer<'a> {
        let mut answer = match *question {
            Question::Sets { lookahead } | Question::Table { lookahead } | Question::Check { lookahead }
                if !(1..=MAX_LOOKAHEAD).contains(&lookahead) =>
            {
                let message = format!("the lookahead must be a number from 1 to {MAX_LOOKAHEAD}");
                Answer::refusal(vec![Diagnostic::new(Code::GRAMMAR_LIMIT, self.rules[START.0].span, message)])
            }
            Question::Productions => tables::productions(self, style),
            Question::Sets { lookahead } => tables::sets(self, lookahead, style),
            Question::Table { lookahead } => tables::table(self, lookahead, style),
            Question::Check { lookahead } => verdicts::check(self, lookahead, style),
            Question::Rewrite { left_recursion, left_factor } => {
                match rewrite(self, Rewrites { left_recursion, left_factor }) {
                    Ok(rewritten) => Answer::of([Block::Lines(writer::rules(&rewritten))]),
                    Err(mistake) => Answer::refusal(vec![*mistake]),
                }
            }
            Question::Parse { input, options } => parsing::parse(self, input, options, style),
            Question::Ambiguity { max_length } => verdicts::ambiguity(self, max_length, style),
            Question::Diagram => Answer::of([Block::Svg(diagram(self))]),
        };
        // A check lists the doubtful terminals among its own diagnostics.
        let is_check = matches!(question, Question::Check { .. });
        answer.warnings = [&self.guesses[..], if is_check { &[] } else { &self.doubts }].concat();
        answer
    }
}
