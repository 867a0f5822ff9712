//! Names that break the rules for names.

use super::{Lenient, Reading, Repeated};
use crate::diagnostics::problems::Lexical;
use crate::diagnostics::{Edit, Fix};
use crate::scanner::{LONGEST_NAME, TokenKind};
use crate::source::Span;

fn is_meant_for_a_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

impl Lenient<'_> {
    pub(super) fn invalid_name(&mut self, first: Span) -> Option<Reading> {
        let span = self.run(first.start, is_meant_for_a_name);
        let word = &self.text[span];
        let (problem, fix) = match word.chars().find(|c| !c.is_ascii_alphanumeric()) {
            Some(culprit) => {
                let unaccented = deunicode::deunicode(word).replace(|c: char| !c.is_ascii_alphanumeric(), "");
                let plain: String = unaccented.chars().skip_while(char::is_ascii_digit).take(LONGEST_NAME).collect();
                if plain.is_empty() {
                    return None;
                }
                // Only suggested: the plain name may be a keyword, or be taken.
                let fix = Fix::suggested([Edit::replace(span, &plain)]);
                (Lexical::NameCharacter { culprit, plain }, Some(fix))
            }
            None if word.len() > LONGEST_NAME => (Lexical::LongName { limit: LONGEST_NAME }, None),
            None => return None,
        };
        let name = self.scanner.names.intern_invalid(word);
        self.report_once(Repeated::Name(name), problem, span, fix);
        Some(Reading { end: span.end, token: Some((TokenKind::Ident, name)) })
    }
}
