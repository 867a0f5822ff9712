//! Strings, fractions, and characters that are quoted wrongly.

use super::state::{LenientScanner, Recognised};
use crate::diagnostics::problems::{Lexical, LiteralFault};
use crate::diagnostics::{Edit, Fix};
use crate::scanner::TokenKind;
use crate::source::{Span, is_line_break};

const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];
const DOUBLE_QUOTES: [char; 3] = ['"', '“', '”'];

pub(super) fn is_unclosed(word: &str) -> bool {
    let is_quote = |character| SINGLE_QUOTES.contains(&character) || DOUBLE_QUOTES.contains(&character);
    word.strip_prefix(is_quote).is_some_and(|rest| !rest.ends_with(is_quote))
}

impl LenientScanner<'_> {
    /// `3.14`, `.5`, `5.` or `1.000.000`
    pub(super) fn fraction(&mut self, first: Span) -> Option<Recognised> {
        let whole = self.run(first.start, |c| c.is_ascii_digit());
        let after_point = self.text_from(whole.end).strip_prefix('.')?;
        let decimals = self.run(whole.end + 1, |c| c.is_ascii_digit());
        let is_fraction = match (whole.is_empty(), decimals.is_empty()) {
            (false, false) => true,
            (false, true) => after_point.starts_with(';'),
            (true, false) => {
                !self.follows_operand() && !matches!(self.previous_kind(), Some(TokenKind::End | TokenKind::Period))
            }
            (true, true) => false,
        };
        let mut span = whole.to(decimals);
        while self
            .text_from(span.end)
            .strip_prefix('.')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        {
            span = span.to(self.run(span.end + 1, |c| c.is_ascii_digit()));
        }
        let suffix = self.run(span.end, |c| c.is_ascii_alphanumeric());
        let has_suffix = matches!(&self.text[suffix], "f" | "F" | "d" | "D");
        is_fraction.then(|| {
            self.report(Lexical::Fraction, span, None);
            Recognised::unknown_value(if has_suffix { span.to(suffix) } else { span })
        })
    }

    /// The last quote of `'\''` or `''''`, whose first three characters are a literal already.
    pub(super) fn escaped_quote(&mut self, first: Span) -> Option<Recognised> {
        let literal = self.tokens.last()?.span;
        let span = Span::new(literal.start, first.start + 1);
        matches!(&self.text[span], r"'\''" | "''''").then(|| {
            self.report(Lexical::Literal(LiteralFault::Escape), span, Fix::suggested([Edit::replace(span, "'''")]));
            Recognised::nothing(span.end)
        })
    }

    /// Anything that starts with a quote, apart from a valid character.
    pub(super) fn quoted(&mut self, first: Span) -> Option<Recognised> {
        let mut characters = self.text_from(first.start).chars();
        let open = characters.next()?;
        let quotes = [SINGLE_QUOTES, DOUBLE_QUOTES].into_iter().find(|quotes| quotes.contains(&open))?;
        let inside = first.start + open.len_utf8() as u32;
        if let (Some(character), Some(close)) = (characters.next(), characters.next())
            && character.is_ascii()
            && !is_line_break(character)
            && quotes.contains(&close)
        {
            let span = Span::new(first.start, inside + 1 + close.len_utf8() as u32);
            let fix = Fix::certain([Edit::replace(span, format!("'{character}'"))]);
            match open {
                '\'' => self.report(Lexical::LookAlike { plain: "'" }, Span::new(inside + 1, span.end), fix),
                '‘' | '’' => self.report(Lexical::LookAlike { plain: "'" }, span, fix),
                _ => self.report(Lexical::String, span, fix),
            };
            return Some(Recognised::token(TokenKind::CharLiteral, span));
        }
        let mut span = if open == '\'' { first } else { self.up_to_closing_quote(first, quotes) };
        // Pascal doubles a quote inside a string.
        while self.text[span].ends_with('\'') && self.text_from(span.end).starts_with('\'') {
            span = span.to(self.up_to_closing_quote(Span::new(span.end, span.end + 1), SINGLE_QUOTES));
        }
        let problem = if quotes == DOUBLE_QUOTES {
            Lexical::String
        } else {
            Lexical::Literal(fault_in(&self.text[Span::new(inside, span.end)]))
        };
        self.report(problem, span, None);
        Some(Recognised::unknown_value(span))
    }

    /// With no closing quote on the line, the text ends where the statement seems to.
    fn up_to_closing_quote(&self, open: Span, quotes: [char; 3]) -> Span {
        let content = self.run(open.end, |c| !quotes.contains(&c) && !is_line_break(c));
        let length = match self.text_from(content.end).chars().next().filter(|c| quotes.contains(c)) {
            Some(close) => self.text[content].len() + close.len_utf8(),
            None => self.text[content].trim_end_matches([' ', '\t', ')', ';']).len(),
        };
        Span::new(open.start, open.end + length as u32)
    }
}

fn fault_in(after_quote: &str) -> LiteralFault {
    let Some(content) = after_quote.strip_suffix(SINGLE_QUOTES) else { return LiteralFault::Unclosed };
    let mut characters = content.chars();
    match (characters.next(), characters.next(), characters.next()) {
        (None, ..) => LiteralFault::Empty,
        (Some(only), None, _) => LiteralFault::NotAscii(only),
        (Some('\\'), Some(_), None) => LiteralFault::Escape,
        _ => LiteralFault::Several,
    }
}
