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
            "[" => LeftIndex,
            "]" => RightIndex,
            "{" if self.opens_statements(span) => Begin,
            "}" if self.brackets.braces.is_some() => End,
            _ => return None,
        };
        let earlier = match kind {
            LeftIndex => {
                self.brackets.just_closed.filter(|(close, _)| close.end == span.start).map(|(_, finding)| finding)
            }
            RightIndex => self.brackets.square.pop(),
            // All the braces of a file are one mistake.
            _ => self.brackets.braces,
        };
        let problem = if kind.is_keyword() { Lexical::Braces } else { Lexical::SquareBrackets };
        // In mathematics, square brackets also group.
        let certain = kind == LeftIndex && !self.expects_operand();
        let finding = earlier.unwrap_or_else(|| self.report(problem, span, Fix { edits: Vec::new(), certain }));
        self.add_edits(finding, [Edit::spaced(self.text, span, kind.spelling())]);
        match kind {
            LeftIndex => self.brackets.square.push(finding),
            RightIndex => self.brackets.just_closed = Some((span, finding)),
            Begin => self.brackets.braces = Some(finding),
            _ => {}
        }
        Some(Recognised::token(kind, span))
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

    pub(super) fn range(&mut self, low: Span) -> Option<Recognised> {
        let [.., array, open] = self.tokens[..] else { return None };
        let dots = self.run(low.end, |c| c == ' ').end;
        if (array.kind, open.kind) != (Array, LeftIndex) || !self.text_from(dots).starts_with("..") {
            return None;
        }
        let high = self.run(self.run(dots + 2, |c| c == ' ').end, |c| c.is_ascii_alphanumeric());
        if high.is_empty() {
            return None;
        }
        let span = low.to(high);
        let (low, high) = (self.text[low].parse::<u32>().ok(), self.text[high].parse::<u32>().ok());
        let length = low.zip(high).and_then(|(low, high)| high.checked_sub(low)?.checked_add(1));
        let finding = match self.brackets.square.last() {
            Some(&finding) if self.findings[finding].span == open.span => finding,
            _ => self.report(Lexical::Range { length }, span, Fix::certain([])),
        };
        self.add_edits(finding, length.map(|length| Edit::replace(span, length.to_string())));
        let finding = &mut self.findings[finding];
        (finding.problem, finding.span) = (Problem::Lexical(Lexical::Range { length }), span);
        match (length, low) {
            (None, _) => finding.fix = None,
            (_, Some(0 | 1)) => {}
            // The indexes in the program would have to change too.
            _ => finding.doubt_fix(),
        }
        Some(Recognised::token(Number, span))
    }
}
