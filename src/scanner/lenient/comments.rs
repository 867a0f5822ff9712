//! Comments as other languages write them.

use super::{Lenient, Reading};
use crate::diagnostics::problems::Lexical;
use crate::diagnostics::{Edit, Fix};
use crate::scanner::TokenKind;
use crate::source::{Span, is_line_break};

/// The closers that the rest of the file is known to lack, so that none is searched for twice.
pub(super) type Unclosed = Vec<&'static str>;

pub(super) fn looks_like_code(text: &str) -> bool {
    text.contains(":=")
        || text.trim_end().ends_with(';')
        || text.trim_start().get(..5).is_some_and(|word| word.eq_ignore_ascii_case("CALL "))
}

impl Lenient<'_> {
    pub(super) fn open_comment(&mut self, span: Span) -> Option<Reading> {
        self.report(Lexical::OpenComment, Span::new(span.start, span.start + 2), None);
        None
    }

    pub(super) fn comment(&mut self, first: Span) -> Option<Reading> {
        let opener = |length: u32| Span::new(first.start, first.start + length);
        match self.text_from(first.start).as_bytes() {
            [b'/', b'/', ..] => Some(self.line_comment(opener(2))),
            [b'-', b'-', b' ', ..] if self.is_prose_after_dashes(opener(2)) => Some(self.line_comment(opener(2))),
            [b'/', b'*', ..] => Some(self.block_comment(opener(2), "*/")),
            [b'{', ..] => Some(self.block_comment(opener(1), "}")),
            [b'#', next, ..]
                if self.text[..first.start as usize]
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(is_line_break) =>
            {
                if !next.is_ascii_alphabetic() {
                    return Some(self.line_comment(first));
                }
                self.report(Lexical::Directive, first.to(self.run(first.end, |c| c.is_ascii_alphabetic())), None);
                Some(Reading::nothing(self.rest_of_line(first.end).end))
            }
            _ => None,
        }
    }

    /// Tells `-- start at zero` from a decrement or two signs.
    fn is_prose_after_dashes(&self, dashes: Span) -> bool {
        if self.expects_operand() || self.follows_operand() && !self.layout_at(dashes.start).starts_line {
            return false;
        }
        let content = &self.text[self.rest_of_line(dashes.end)];
        !looks_like_code(content)
            && content.split_whitespace().take(2).filter(|word| word.starts_with(char::is_alphabetic)).count() == 2
    }

    /// The next lines join the comment for as long as they start the same way.
    fn line_comment(&mut self, first: Span) -> Reading {
        let mut content = self.rest_of_line(first.end);
        let on_same_line = self
            .tokens
            .last()
            .is_some_and(|token| self.text[Span::new(token.span.end, first.start)].trim_matches(' ').is_empty());
        let may_divide = on_same_line && self.follows_operand();
        if may_divide && self.text[content].trim_end().ends_with(';') {
            return self.respell(first, TokenKind::Slash, false);
        }
        let is_prose = self.text[content].trim_start().chars().take(2).filter(|c| c.is_alphabetic()).count() == 2;
        let (mut opener, mut edits, mut fits) = (first, Vec::new(), true);
        loop {
            fits &= !self.text[content].contains("*)");
            edits.extend([Edit::replace(opener, "(*"), Edit::insert(content.end, " *)")]);
            let next = self.run(content.end, |c| c.is_ascii_whitespace()).end;
            if !self.text_from(next).starts_with(&self.text[first]) {
                break;
            }
            opener = Span::new(next, next + first.end - first.start);
            content = self.rest_of_line(opener.end);
        }
        self.report(Lexical::ForeignComment, first, fits.then_some(Fix { edits, certain: is_prose || !may_divide }));
        Reading::nothing(content.end)
    }

    fn block_comment(&mut self, opener: Span, closer: &'static str) -> Reading {
        let found = if self.unclosed.contains(&closer) { None } else { self.text_from(opener.end).find(closer) };
        let Some(length) = found else {
            if !self.unclosed.contains(&closer) {
                self.unclosed.push(closer);
            }
            self.report(Lexical::ForeignComment, opener, None);
            return Reading::nothing(self.rest_of_line(opener.end).end);
        };
        let content = Span::new(opener.end, opener.end + length as u32);
        let close = Span::new(content.end, content.end + closer.len() as u32);
        let fix = Fix {
            edits: vec![Edit::replace(opener, "(*"), Edit::replace(close, "*)")],
            certain: closer != "}" || !(looks_like_code(&self.text[content]) || self.expects_operand()),
        };
        self.report(Lexical::ForeignComment, opener, (!self.text[content].contains("*)")).then_some(fix));
        Reading::nothing(close.end)
    }

    fn rest_of_line(&self, start: u32) -> Span {
        self.run(start, |c| !is_line_break(c))
    }
}
