//! What each code means. The manual's page on diagnostics is built in, and is the one source of the examples.

use super::catalogue::{Language, message};
use super::code::Code;

const MANUAL: &str = include_str!("../../docs/diagnostics.md");

impl Code {
    /// A few words that name the mistake.
    pub fn title(self) -> &'static str {
        self.entry_in(MANUAL).unwrap_or_default().title
    }

    /// The rule, a wrong example and its correction, in Markdown.
    pub fn explanation(self) -> &'static str {
        self.entry_in(MANUAL).unwrap_or_default().body
    }

    /// The [title](Self::title) in `language`, or in English if it has no translation.
    pub fn title_in(self, language: Language) -> &'static str {
        self.entry_in(language.explanations()).map_or_else(|| self.title(), |entry| entry.title)
    }

    /// The [explanation](Self::explanation) in `language`, or in English if it has no translation.
    pub fn explanation_in(self, language: Language) -> String {
        let english = self.explanation();
        let Some(translation) = self.entry_in(language.explanations()) else { return english.to_owned() };
        let mut explanation = translation.body.to_owned();
        let examples = english.split("```").skip(1).step_by(2);
        for (heading, example) in [message!(WrongExample), message!(RightExample)].iter().zip(examples) {
            explanation += &format!("\n\n{}\n\n```{example}```", heading.render(language));
        }
        explanation
    }

    fn entry_in(self, page: &'static str) -> Option<Entry> {
        let entry = page.split("\n### ").find_map(|entry| entry.strip_prefix(self.as_str())?.strip_prefix(": "))?;
        let (title, body) = entry.split("\n## ").next()?.split_once('\n')?;
        Some(Entry { title: title.trim(), body: body.trim() })
    }
}

/// A section of a Markdown page that is headed `### CODE: title`.
#[derive(Default)]
struct Entry {
    title: &'static str,
    body: &'static str,
}
