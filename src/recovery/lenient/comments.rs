//! Comments as other languages write them.

use super::state::{LenientScanner, Recognised};
use crate::diagnostics::problems::Lexical;
use crate::diagnostics::{Edit, Fix};
use crate::parser::sets::FIRST_FACTOR;
use crate::recovery::context::{BOUNDARIES, ENDS_OPERAND};
use crate::scanner::{Reopened, Scanner, Token, TokenKind, reopened_comments};
use crate::source::{Span, is_line_break};

/// Whether a text that could be a comment could be statements too.
pub(super) fn looks_like_code(text: &str) -> bool {
    let first_word = text.trim_start().split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let after = text.trim_start()[first_word.len()..].trim_start_matches(' ');
    text.contains(":=")
        || text.trim_end().ends_with(';')
        || first_word.eq_ignore_ascii_case("CALL")
        || !first_word.is_empty() && ["=", "(", "[", "++", "--", "+=", "-="].iter().any(|next| after.starts_with(next))
}

impl LenientScanner<'_> {
    pub(super) fn open_comment(&mut self, span: Span) -> Option<Recognised> {
        self.report(Lexical::OpenComment, Span::new(span.start, span.start + 2), None);
        None
    }

    /// A `(*` inside a comment in this `gap` between tokens: comments that nest, or one that lacks its `*)`.
    pub(super) fn comment_in_comment(&mut self, gap: Span) -> Option<Recognised> {
        if gap.range().len() < "(*(**)".len() {
            return None;
        }
        let Reopened { outer, inner, end } = reopened_comments(self.text, gap).next()?;
        if let Some(close) = self.unmatched_close(end) {
            self.report(Lexical::NestedComment { inner }, close, None);
            return Some(Recognised::nothing(close.end));
        }
        let line = self.rest_of_line(outer.end);
        let swallowed = Span::new(line.end, inner.start.max(line.end));
        let count = |kind| Scanner::new(&self.text[swallowed]).filter(|token| token.kind == kind).count();
        let lines_to_error =
            self.text.get(end as usize..self.first_error.start as usize).map(|it| it.matches('\n').take(3).count());
        let is_the_cause =
            count(TokenKind::Begin) != count(TokenKind::End) || lines_to_error.is_some_and(|lines| lines < 2);
        (is_the_cause && !swallowed.is_empty() && self.first_error.start >= end).then(|| {
            let fix = Fix::suggested([Edit::insert(line.end, " *)")]);
            self.report(Lexical::CommentWithoutOwnEnd { inner }, outer, fix);
            Recognised::nothing(line.end)
        })
    }

    /// The next `*)` that closes no comment. No KPL program has one.
    fn unmatched_close(&self, from: u32) -> Option<Span> {
        const FURTHEST: usize = 4000;
        let rest = self.text_from(from).as_bytes();
        let mut is_inside = false;
        for (at, pair) in rest.windows(2).take(FURTHEST).enumerate() {
            match pair {
                b"(*" => is_inside = true,
                b"*)" if !std::mem::take(&mut is_inside) => {
                    return Some(Span::new(from + at as u32, from + at as u32 + 2));
                }
                _ => {}
            }
        }
        None
    }

    pub(super) fn comment(&mut self, first: Span) -> Option<Recognised> {
        let opener = |length: u32| Span::new(first.start, first.start + length);
        let starts_line = || self.layout_at(first.start).starts_line;
        match self.text_from(first.start).as_bytes() {
            [b'/', b'/', ..] => Some(self.line_comment(opener(2))),
            [b'-', b'-', b' ', ..] if (!self.follows_operand() || starts_line()) && self.is_prose_after(opener(2)) => {
                Some(self.line_comment(opener(2)))
            }
            [b'/', b'*', ..] => Some(self.block_comment(opener(2), "*/")),
            [b'{', ..] => Some(self.block_comment(opener(1), "}")),
            [b'#', next, ..] if !next.is_ascii_alphabetic() && (starts_line() || self.is_prose_after(first)) => {
                Some(self.line_comment(first))
            }
            [b'#', _, ..] if starts_line() => Some(self.directive(first)),
            [b'%' | b'\'', b' ', ..] if starts_line() && self.is_prose_after(opener(1)) => {
                Some(self.line_comment(opener(1)))
            }
            [b'\'', ..] if self.previous_kind() == Some(TokenKind::Semicolon) && self.is_prose_after(opener(1)) => {
                (!self.text[self.rest_of_line(first.start + 1)].contains('\'')).then(|| self.line_comment(opener(1)))
            }
            [b'R' | b'r', _, _, b' ', ..] if self.text[first].eq_ignore_ascii_case("REM") && starts_line() => {
                self.is_prose_after(first).then(|| self.line_comment(first))
            }
            _ => None,
        }
    }

    /// `#define MAX 9` may have declared a name.
    fn directive(&mut self, hash: Span) -> Recognised {
        let word = self.run(hash.end, |c| c.is_ascii_alphabetic());
        self.report(Lexical::Directive, hash.to(word), None);
        self.scanner.move_to(word.end);
        self.dropped_names.push(self.scanner.next_token().name);
        Recognised::nothing(self.rest_of_line(hash.end).end)
    }

    /// Tells `-- start at zero` from a decrement or two signs, and likewise for other openers.
    fn is_prose_after(&self, opener: Span) -> bool {
        // A line may be full of openers, so none is followed further than this.
        const LONGEST_PROSE: usize = 1000;
        let beginning = self.text_from(opener.end).as_bytes().get(..LONGEST_PROSE);
        if self.expects_operand() || beginning.is_some_and(|it| memchr::memchr2(b'\n', b'\r', it).is_none()) {
            return false;
        }
        let content = &self.text[self.rest_of_line(opener.end)];
        !looks_like_code(content)
            && content.split_whitespace().take(2).filter(|word| word.starts_with(char::is_alphabetic)).count() == 2
    }

    /// The next lines join the comment for as long as they start the same way.
    fn line_comment(&mut self, first: Span) -> Recognised {
        let mut content = self.rest_of_line(first.end);
        let on_same_line = self
            .tokens
            .last()
            .is_some_and(|token| self.text[Span::new(token.span.end, first.start)].trim_matches(' ').is_empty());
        let may_divide = on_same_line && self.follows_operand();
        if may_divide && &self.text[first] == "//" && self.is_divisor(content) {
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
        Recognised::nothing(content.end)
    }

    /// Whether the rest of the line after `//` continues an expression, as in Python's `n := n // 10`.
    fn is_divisor(&self, content: Span) -> bool {
        const MOST_TOKENS_SEARCHED: usize = 1000;
        let line = &self.text[content];
        if line.trim_end().ends_with(';') {
            return true;
        }
        let is_known = |word: &str| {
            self.tokens
                .iter()
                .rev()
                .take(MOST_TOKENS_SEARCHED)
                .any(|token| self.text[token.span].eq_ignore_ascii_case(word))
        };
        let is_code = |token: &Token| token.kind != TokenKind::Ident || is_known(&line[token.span]);
        let tokens: Vec<Token> = Scanner::new(line).take_while(|token| !BOUNDARIES.contains(token.kind)).collect();
        let has_two_words =
            tokens.windows(2).any(|two| ENDS_OPERAND.contains(two[0].kind) && two[1].kind == TokenKind::Ident);
        // Nobody divides the number in `n := 0`, or the result of a procedure.
        let previous = |distance: usize| self.tokens.iter().rev().nth(distance).map(|token| token.kind);
        let mut statement =
            self.tokens.iter().rev().take(MOST_TOKENS_SEARCHED).take_while(|token| !BOUNDARIES.contains(token.kind));
        let is_in_value = statement
            .any(|token| matches!(token.kind, TokenKind::Assign | TokenKind::Equal | TokenKind::If | TokenKind::While));
        let has_open_parenthesis = line.matches(')').count() > line.matches('(').count();
        (is_in_value || has_open_parenthesis)
            && !matches!(
                (previous(1), previous(0)),
                (Some(TokenKind::Assign | TokenKind::Equal), Some(TokenKind::Number))
            )
            && tokens.first().is_some_and(|first| FIRST_FACTOR.contains(first.kind))
            && tokens.iter().all(is_code)
            && !has_two_words
    }

    fn block_comment(&mut self, opener: Span, closer: &'static str) -> Recognised {
        let found = if self.unclosed.contains(&closer) { None } else { self.text_from(opener.end).find(closer) };
        let Some(length) = found else {
            if !self.unclosed.contains(&closer) {
                self.unclosed.push(closer);
            }
            self.report(Lexical::ForeignComment, opener, None);
            return Recognised::nothing(self.rest_of_line(opener.end).end);
        };
        let content = Span::new(opener.end, opener.end + length as u32);
        let close = Span::new(content.end, content.end + closer.len() as u32);
        let fix = Fix {
            edits: vec![Edit::replace(opener, "(*"), Edit::replace(close, "*)")],
            certain: closer != "}" || self.is_surely_prose(content),
        };
        self.report(Lexical::ForeignComment, opener, (!self.text[content].contains("*)")).then_some(fix));
        Recognised::nothing(close.end)
    }

    /// Braces may also hold statements or a value, which a fix must not comment out.
    fn is_surely_prose(&self, content: Span) -> bool {
        let (text, next) = (&self.text[content], self.text_from(content.end + 1).trim_start());
        let may_be_body = matches!(self.previous_kind(), Some(TokenKind::Then | TokenKind::Do | TokenKind::Else));
        !(looks_like_code(text)
            || text.contains(['=', ';'])
            || may_be_body
            || self.expects_operand()
            || next.starts_with('.'))
    }

    fn rest_of_line(&self, start: u32) -> Span {
        self.run(start, |c| !is_line_break(c))
    }
}
