//! `[ ]`, `{ }` around statements, and Pascal's `1..10`. A pair of brackets is one mistake.

use super::state::{LenientScanner, Recognised};
use crate::diagnostics::problems::{Lexical, Problem};
use crate::diagnostics::{Edit, Fix};
use crate::scanner::Scanner;
use crate::scanner::TokenKind::*;
use crate::source::{Span, is_line_break};

impl LenientScanner<'_> {
    pub(super) fn bracket(&mut self, span: Span) -> Option<Recognised> {
        let kind = match &self.text[span] {
            // In mathematics, square brackets also group.
            "[" if self.expects_operand() && !self.opens_list(span) => LeftParen,
            "[" => LeftIndex,
            "]" if self.brackets.square.last().is_some_and(|&open| self.is_grouping(open)) => RightParen,
            "]" => RightIndex,
            "{" if self.opens_statements(span) => Begin,
            "}" if self.brackets.braces.is_some() => End,
            _ => return None,
        };
        let earlier = match kind {
            LeftIndex => {
                self.brackets.just_closed.filter(|(close, _)| close.end == span.start).map(|(_, finding)| finding)
            }
            LeftParen => None,
            RightIndex | RightParen => self.brackets.square.pop(),
            // All the braces of a file are one mistake.
            _ => self.brackets.braces,
        };
        let problem = match kind {
            Begin | End => Lexical::Braces,
            LeftParen => Lexical::GroupingBrackets,
            _ => Lexical::SquareBrackets,
        };
        let certain = kind == LeftIndex;
        let finding = earlier.unwrap_or_else(|| self.report(problem, span, Fix { edits: Vec::new(), certain }));
        self.add_edits(finding, [Edit::spaced(self.text, span, kind.spelling())]);
        match kind {
            LeftIndex | LeftParen => self.brackets.square.push(finding),
            RightIndex => self.brackets.just_closed = Some((span, finding)),
            Begin => self.brackets.braces = Some(finding),
            _ => {}
        }
        Some(Recognised::token(kind, span))
    }

    /// `[1, 2]`
    fn opens_list(&self, bracket: Span) -> bool {
        const FIRST_ITEM: usize = 100;
        self.text_from(bracket.end).chars().take(FIRST_ITEM).find(|&c| matches!(c, ',' | '[' | ']' | '(')) == Some(',')
    }

    fn is_grouping(&self, finding: usize) -> bool {
        matches!(self.findings[finding].problem, Problem::Lexical(Lexical::GroupingBrackets))
    }

    /// Tells C's `{` from the start of a Pascal comment.
    fn opens_statements(&self, brace: Span) -> bool {
        let content = &self.text[self.run(brace.end, |c| !matches!(c, '{' | '}'))];
        let after_control = matches!(self.previous_kind(), Some(Then | Do | Else | RightParen));
        let ends_line = content.trim_start_matches([' ', '\t']).starts_with(is_line_break);
        let after = self.text_from(brace.end)[content.len()..].strip_prefix('}').map(str::trim_start);
        let is_whole_body = after.is_some_and(|after| {
            matches!(Scanner::new(after).next_token().kind, Semicolon | Else | End | Period | Eof)
                || after.starts_with('}')
        });
        // Comments do not nest, so a second `{` before the `}` is one of statements.
        let is_code = super::comments::looks_like_code(content)
            || after.is_none() && self.text_from(brace.end).len() > content.len();
        after_control && is_whole_body && self.previous_kind() != Some(RightParen)
            || (after_control || ends_line) && is_code
    }

    /// `1..10`, `1..n` or `0..n-1` in an array type. Indexes start at 0, so the length is the highest index plus 1.
    pub(super) fn range(&mut self, low: Span) -> Option<Recognised> {
        let [.., before, previous] = self.tokens[..] else { return None };
        let earlier = self.brackets.last_range.filter(|&(range, _)| range == before.span && previous.kind == Comma);
        let dots = self.after_spaces(low.end);
        if (before.kind, previous.kind) != (Array, LeftIndex) && earlier.is_none()
            || !self.text_from(dots).starts_with("..")
        {
            return None;
        }
        let (high, top) = self.highest_index(dots + 2)?;
        let (span, length) = (low.to(high), top.and_then(|top| top.checked_add(1)));
        let index = match (earlier, self.brackets.square.last()) {
            (Some((_, index)), _) => index,
            (None, Some(&index)) if self.findings[index].span == previous.span => index,
            _ => self.report(Lexical::Range { lengths: None }, span, Fix::certain([])),
        };
        let edit = |length| match earlier {
            Some(_) => Edit::replace(previous.span.to(span), format!(".) OF ARRAY(.{length}")),
            None => Edit::replace(span, format!("{length}")),
        };
        self.add_edits(index, length.map(edit));
        let finding = &mut self.findings[index];
        if earlier.is_none() {
            (finding.problem, finding.span) = (Problem::Lexical(Lexical::Range { lengths: Some(Vec::new()) }), span);
        }
        match (&mut finding.problem, length) {
            (Problem::Lexical(Lexical::Range { lengths: Some(lengths) }), Some(length)) => lengths.push(length),
            _ => (finding.problem, finding.fix) = (Problem::Lexical(Lexical::Range { lengths: None }), None),
        }
        self.brackets.last_range = Some((span, index));
        Some(Recognised::token(Number, span))
    }

    fn after_spaces(&self, offset: u32) -> u32 {
        self.run(offset, |c| c == ' ').end
    }

    /// The text of `10`, `n` or `n - 1` from `start` on, and its value if that is known.
    fn highest_index(&self, start: u32) -> Option<(Span, Option<u32>)> {
        let word_at = |start| self.run(self.after_spaces(start), |c| c.is_ascii_alphanumeric() || c == '_');
        let first = word_at(start);
        if first.is_empty() {
            return None;
        }
        let sign = self.after_spaces(first.end);
        let calculate = match self.text_from(sign).chars().next() {
            Some('+') => u32::checked_add,
            Some('-') => u32::checked_sub,
            Some('*') => u32::checked_mul,
            _ => return Some((first, self.value_of(first))),
        };
        let second = word_at(sign + 1);
        let is_last = self.text_from(self.after_spaces(second.end)).starts_with([']', '.', ',']);
        let operands = if is_last { self.value_of(first).zip(self.value_of(second)) } else { None };
        Some((first.to(second), operands.and_then(|(left, right)| calculate(left, right))))
    }

    /// The value of a number, or of a constant that has been defined exactly once, by a number.
    fn value_of(&self, word: Span) -> Option<u32> {
        const MOST_TOKENS_SEARCHED: usize = 5000;
        if self.text[word].starts_with(|c: char| c.is_ascii_digit()) || self.tokens.len() > MOST_TOKENS_SEARCHED {
            return self.text[word].parse().ok();
        }
        let mut definitions = self.tokens.windows(5).filter(|five| {
            matches!((five[0].kind, five[2].kind), (Const | Semicolon, Equal))
                && self.text[five[1].span].eq_ignore_ascii_case(&self.text[word])
        });
        match (definitions.next(), definitions.next()) {
            (Some([.., value, end]), None) if end.kind == Semicolon => self.text[value.span].parse().ok(),
            _ => None,
        }
    }
}
