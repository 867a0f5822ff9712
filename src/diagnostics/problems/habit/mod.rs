//! Mistakes that are no slips: constructs of other languages, and beginners' ideas of KPL.
//!
//! In a wording, `$0` stands for the text that is marked, and `$1`, `$2` and so on for the parts given to [`Wording::with`].

mod declarations;
mod expressions;
mod statements;

pub(crate) use declarations::*;
pub(crate) use expressions::*;
pub(crate) use statements::*;

use super::{Finding, Meaning, Problem};
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::{quote, shorten};
use crate::source::{Span, is_line_break};

const LONGEST_PART: usize = 60;

#[derive(Debug)]
pub(crate) struct Wording {
    code: Code,
    message: &'static str,
    help: &'static str,
}

const fn say(code: Code, message: &'static str, help: &'static str) -> Wording {
    Wording { code, message, help }
}

impl Wording {
    pub fn with<const N: usize>(&'static self, parts: [&str; N]) -> Habit {
        let first_line = |part: &str| shorten(part.split(is_line_break).next().unwrap_or_default(), LONGEST_PART);
        Habit { wording: self, parts: parts.map(first_line).into(), needs_group: false, cause: None }
    }

    pub(super) fn describe(&'static self, span: Span, text: &str) -> Diagnostic {
        self.with([]).describe(span, text)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Habit {
    wording: &'static Wording,
    parts: Box<[String]>,
    /// Whether the help gives several statements where only one may stand.
    needs_group: bool,
    /// What the checker, which knows the names, has to say instead.
    cause: Option<Box<(Meaning, Span)>>,
}

impl From<&'static Wording> for Habit {
    fn from(wording: &'static Wording) -> Self {
        wording.with([])
    }
}

impl Habit {
    pub fn grouped_if(self, needs_group: bool) -> Self {
        Self { needs_group, ..self }
    }

    pub fn code(&self) -> Code {
        self.wording.code
    }

    /// `f(x)` alone may lack its `CALL`, but only if `f` is a procedure. Returns whether `error` knows better.
    pub(super) fn defer_to(&mut self, error: &Finding) -> bool {
        let Problem::Meaning(meaning) = &error.problem else { return false };
        let knows_better = matches!(
            (self.code(), meaning),
            (Code::FOREIGN_OUTPUT | Code::MISSING_CALL | Code::EMPTY_PARENTHESES, Meaning::Foreign { .. })
                | (Code::MISSING_CALL, Meaning::NotAStatement { .. } | Meaning::ReadAsProcedure { .. })
                | (Code::EMPTY_PARENTHESES, Meaning::ArgumentCount { found: 0, .. })
        );
        if knows_better {
            self.cause = Some(Box::new((meaning.clone(), error.span)));
        }
        knows_better
    }

    pub(super) fn describe(&self, span: Span, text: &str) -> Diagnostic {
        if let Some((meaning, span)) = self.cause.as_deref() {
            return Diagnostic { code: self.code(), ..meaning.describe(*span, text) };
        }
        let [message, help] = [self.wording.message, self.wording.help].map(|words| self.fill(words, &text[span]));
        let group = if self.needs_group { ", with `BEGIN` and `END` around them all" } else { "" };
        Diagnostic::new(self.code(), span, message).help(help + group)
    }

    fn fill(&self, words: &str, marked: &str) -> String {
        let substitute = |words: &str| {
            let mut pieces = words.split('$');
            let mut filled = pieces.next().unwrap_or_default().to_owned();
            for (number, rest) in pieces.map(|piece| piece.split_at(1)) {
                let part = number.parse::<usize>().ok().and_then(|number| self.parts.get(number.checked_sub(1)?));
                filled.extend([part.map_or(marked, String::as_str), rest]);
            }
            filled
        };
        let fill = |(words, is_quoted): (&str, bool)| match is_quoted {
            true if words.contains("$0") => quote(&substitute(words)),
            true => format!("`{}`", substitute(words)),
            false => substitute(words),
        };
        words.split('`').zip([false, true].into_iter().cycle()).map(fill).collect()
    }
}
