//! Symbols as other languages and word processors write them.

use super::state::{LenientScanner, Recognised, Repeated};
use crate::diagnostics::problems::{Lexical, is_invisible};
use crate::diagnostics::{Edit, Fix};
use crate::scanner::TokenKind::{self, *};
use crate::source::Span;

/// The spelling, the symbol, and whether nothing else can have been meant.
const FOREIGN_SYMBOLS: &[(&str, TokenKind, bool)] = &[
    ("<>", NotEqual, true),
    ("><", NotEqual, false),
    ("! =", NotEqual, true),
    ("=!", NotEqual, false),
    ("==", Equal, true),
    ("=<", LessEqual, false),
    ("=>", GreaterEqual, false),
    ("< =", LessEqual, false),
    ("> =", GreaterEqual, false),
    (": =", Assign, true),
];
const FOREIGN_OPERATORS: [&str; 5] = ["**", "%", "^", "<<", ">>"];

fn symbol_resembling(character: char) -> Option<TokenKind> {
    Some(match character {
        '\u{2010}'..='\u{2015}' | '−' => Minus,
        '×' | '∗' => Times,
        '÷' => Slash,
        '≠' => NotEqual,
        '≤' => LessEqual,
        '≥' => GreaterEqual,
        '；' | '\u{37e}' => Semicolon,
        '，' => Comma,
        '（' => LeftParen,
        '）' => RightParen,
        _ => return None,
    })
}

fn blank_resembling(character: char) -> Option<&'static str> {
    match character {
        _ if is_invisible(character) => Some(""),
        _ if character.is_whitespace() && !character.is_control() => Some(" "),
        _ => None,
    }
}

impl LenientScanner<'_> {
    pub(super) fn foreign_symbol(&mut self, first: Span) -> Option<Recognised> {
        let rest = self.text_from(first.start);
        let span_of = |spelling: &str| Span::new(first.start, first.start + spelling.len() as u32);
        if !self.follows_operand() {
            return None;
        }
        if let Some(recognised) = self.small_power(first) {
            return Some(recognised);
        }
        if let Some(operator) = FOREIGN_OPERATORS.into_iter().find(|operator| rest.starts_with(operator)) {
            self.report(Lexical::ForeignOperator, span_of(operator), None);
            // The parser stops at a `%`, so that a pattern can find its operands.
            let kind = if operator == "%" && !rest.starts_with("%=") { Stray } else { Times };
            return Some(Recognised::token(kind, span_of(operator)));
        }
        let &(spelling, kind, certain) = FOREIGN_SYMBOLS.iter().find(|(spelling, ..)| rest.starts_with(spelling))?;
        Some(self.respell(span_of(spelling), kind, certain))
    }

    /// `n²` or `n ^ 3`, where `n` is one name or number.
    fn small_power(&mut self, first: Span) -> Option<Recognised> {
        let [.., before, base] = self.tokens[..] else { return None };
        let rest = self.text_from(first.start);
        let operator = ["²", "³", "^", "**"].into_iter().find(|operator| rest.starts_with(operator))?;
        let operator = Span::new(first.start, first.start + operator.len() as u32);
        let digits = self.run(self.run(operator.end, |c| c == ' ').end, |c| c.is_ascii_alphanumeric() || c == '.');
        let (count, end) = match (&self.text[operator], &self.text[digits]) {
            ("²", _) => (2, operator.end),
            ("³", _) => (3, operator.end),
            (_, "2") => (2, digits.end),
            (_, "3") => (3, digits.end),
            _ => return None,
        };
        if !matches!(base.kind, Ident | Number) {
            return None;
        }
        let product = vec![&self.text[base.span]; count].join(" * ");
        // The token before may also be `DIV`, `MOD` or `%`.
        let kpl = if matches!(before.kind, Slash | Ident | Stray) { format!("({product})") } else { product };
        let fix = Fix::suggested([Edit::replace(Span::new(base.span.start, end), &kpl)]);
        self.report(Lexical::Power { kpl }, operator, fix);
        Some(Recognised::nothing(end))
    }

    pub(super) fn respell(&mut self, span: Span, kind: TokenKind, certain: bool) -> Recognised {
        let edits = vec![Edit::replace(span, kind.spelling())];
        self.report(Lexical::ForeignSymbol { kpl: kind.spelling() }, span, Fix { edits, certain });
        Recognised::token(kind, span)
    }

    pub(super) fn look_alike(&mut self, span: Span) -> Option<Recognised> {
        let character = self.text[span].chars().next()?;
        if let Some(plain) = blank_resembling(character) {
            let edit = if plain.is_empty() { Edit::spaced(self.text, span, plain) } else { Edit::replace(span, plain) };
            self.report_once(
                Repeated::Blank(character),
                Lexical::LookAlike { plain },
                span,
                Some(Fix::certain([edit])),
            );
            return Some(Recognised::nothing(span.end));
        }
        let kind = symbol_resembling(character)?;
        let plain = kind.spelling();
        self.report(Lexical::LookAlike { plain }, span, Fix::certain([Edit::spaced(self.text, span, plain)]));
        Some(Recognised::token(kind, span))
    }

    /// The token stays, since only the parser can tell what it should have been.
    pub(super) fn stray(&mut self, first: Span) -> Option<Recognised> {
        let character = self.text[first].chars().next()?;
        let span = self.run(first.start, |c| c == character);
        self.report(Lexical::Stray, span, None);
        Some(Recognised::token(Stray, span))
    }
}
