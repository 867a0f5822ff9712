//! Names that break the rules for names.

use foldhash::{HashMap, HashSet};

use super::state::{LenientScanner, Recognised, Repeated};
use crate::diagnostics::problems::Lexical;
use crate::diagnostics::{Edit, Fix};
use crate::scanner::TokenKind::*;
use crate::scanner::{BUILT_IN_NAMES, LONGEST_NAME, Scanner, Token, TokenSet};
use crate::source::Span;

const BEFORE_DECLARED_NAME: TokenSet = TokenSet::of(&[Const, Type, Var, Semicolon, LeftParen]);
/// Each costs a search of the file.
const MOST_SPLIT_NAMES: usize = 16;

fn is_meant_for_a_name(character: char) -> bool {
    character.is_alphanumeric() && !matches!(character, '²' | '³')
        || matches!(character, '_' | '$' | '\u{300}'..='\u{36f}')
}

/// The text from the next token on, if `text` starts with this whole phrase.
fn after_phrase<'t>(text: &'t str, phrase: &str) -> Option<&'t str> {
    text.strip_prefix(phrase).filter(|after| !after.starts_with(is_meant_for_a_name)).map(str::trim_ascii_start)
}

impl<'a> LenientScanner<'a> {
    /// The parser reports the declaration. Its uses are the same mistake.
    pub(super) fn keyword_as_name(&mut self, token: Token) -> Option<Recognised> {
        let (previous, rest) = (self.previous_kind()?, self.text_from(token.span.end).trim_ascii_start());
        let is_assigned = rest.starts_with(":=");
        if !self.invalid_names.keywords.contains(&token.kind) {
            let is_declared = BEFORE_DECLARED_NAME.contains(previous) && rest.starts_with([':', '=']) && !is_assigned;
            if is_declared {
                self.invalid_names.keywords.push(token.kind);
            }
            return None;
        }
        let is_in_its_place = matches!((previous, token.kind), (LeftParen, Var) | (Equal, Integer | Char | Array));
        let is_used = is_assigned || (self.expects_operand() || previous == Call) && !is_in_its_place;
        is_used.then(|| Recognised::unknown_value(token.span))
    }

    /// `my sum`, `my-sum` or `2nd`, if it is declared and then used.
    pub(super) fn split_name(&mut self, first: Span) -> Option<Recognised> {
        let rest = self.text_from(first.start);
        let stands_here = |phrase: &&str| after_phrase(rest, phrase).is_some();
        let phrase =
            self.invalid_names.phrases.iter().copied().find(stands_here).or_else(|| self.declared_phrase(first))?;
        let span = Span::new(first.start, first.start + phrase.len() as u32);
        let name = self.scanner.invalid_name(phrase);
        self.report_once(Repeated::Name(name), Lexical::SplitName, span, None);
        Some(Recognised { end: span.end, token: Some((Ident, name)) })
    }

    fn declared_phrase(&mut self, first: Span) -> Option<&'a str> {
        if self.invalid_names.searches == MOST_SPLIT_NAMES || !BEFORE_DECLARED_NAME.contains(self.previous_kind()?) {
            return None;
        }
        let rest = self.text_from(first.start);
        let length = rest
            .bytes()
            .take(2 * LONGEST_NAME)
            .position(|byte| !(byte.is_ascii_alphanumeric() || b" -".contains(&byte)))?;
        let (phrase, after) = (rest[..length].trim_end(), rest[length..].strip_prefix(':')?);
        if after.starts_with('=')
            || phrase.len() <= first.range().len()
            || Scanner::new(phrase).any(|token| token.kind.is_keyword())
        {
            return None;
        }
        self.invalid_names.searches += 1;
        // Before a `:` or a `,` it may be another declaration, or a label.
        let is_used = Scanner::new(after)
            .filter_map(|token| after_phrase(&after[token.span.start as usize..], phrase))
            .any(|next| next.starts_with(":=") || !next.starts_with([':', ',']));
        if !is_used {
            return None;
        }
        self.invalid_names.phrases.push(phrase);
        Some(phrase)
    }

    pub(super) fn invalid_name(&mut self, first: Span) -> Option<Recognised> {
        let span = self.run(first.start, is_meant_for_a_name);
        let word = &self.text[span];
        let (problem, fix) = match word.chars().find(|c| !c.is_ascii_alphanumeric()) {
            Some(character) => {
                let unaccented = deunicode::deunicode(word).replace(|c: char| !c.is_ascii_alphanumeric(), "");
                let plain: String = unaccented.chars().skip_while(char::is_ascii_digit).take(LONGEST_NAME).collect();
                if plain.is_empty() {
                    return None;
                }
                // The plain name may be a keyword, or be taken. Only the end of the scan can tell.
                let fix = Fix::suggested([Edit::replace(span, &plain)]);
                (Lexical::NameCharacter { character, plain }, Some(fix))
            }
            None if word.len() > LONGEST_NAME => (Lexical::LongName { limit: LONGEST_NAME }, None),
            None => return None,
        };
        let (name, finding) = (self.scanner.invalid_name(word), self.findings.len());
        self.report_once(Repeated::Name(name), problem, span, fix);
        let is_declared = self
            .previous_kind()
            .is_some_and(|kind| BEFORE_DECLARED_NAME.with(&[Program, Function, Procedure, Comma]).contains(kind))
            && self.text_from(span.end).trim_ascii_start().starts_with([':', '=', ',', ';', '(', '\r', '\n']);
        if is_declared && word.contains('_') && self.findings.len() > finding {
            self.invalid_names.with_underscore.push(finding);
        }
        Some(Recognised { end: span.end, token: Some((Ident, name)) })
    }

    /// Removing the underscores of a name is certain if that gives a name which the whole text does not use.
    pub(super) fn confirm_new_names(&mut self) {
        if self.invalid_names.with_underscore.is_empty() {
            return;
        }
        let key = |word: &str| word.replace('_', "").to_ascii_uppercase();
        let (mut seen, mut uses) = (HashSet::default(), HashMap::<String, usize>::default());
        for token in self.tokens.iter().filter(|token| token.kind == Ident && seen.insert(token.name)) {
            *uses.entry(key(&self.text[token.span])).or_default() += 1;
        }
        for &index in &self.invalid_names.with_underscore {
            let finding = &mut self.findings[index];
            let new = key(&self.text[finding.span]);
            let first = Scanner::new(&new).next_token();
            let is_free_name =
                first.kind == Ident && first.span.range().len() == new.len() && !BUILT_IN_NAMES.contains(&new.as_str());
            if let Some(fix) = &mut finding.fix {
                fix.certain = is_free_name && uses.get(&new) == Some(&1);
            }
        }
    }
}
