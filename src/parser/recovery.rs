//! Panic mode.
//!
//! After an error the grammar functions see only the end of the file, and return what they have.
//! The first enclosing list then skips to a token that it knows, and parsing goes on from there.
//! Each list either consumes a token or ends, so the parser always terminates.

use super::cursor::{Mode, Parser};
use super::input::Input;
use super::observer::Observer;
use super::sets::*;
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Expected, Problem, Site, Syntax};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{Token, TokenSet};
use crate::source::Span;

/// An error this few tokens after a skip is more likely its echo than a new mistake.
const QUIET_TOKENS: usize = 2;
/// A name alone is too weak a sign that a statement starts.
const STATEMENT_KEYWORDS: TokenSet = TokenSet::of(&[Call, Begin, If, While, For]);
const STATEMENT_ANCHORS: TokenSet = STATEMENT_KEYWORDS.union(FIRST_SUB_DECLS).with(&[Semicolon, End]);

#[derive(Clone, Copy)]
pub(super) enum State {
    Parsing { quiet_until: usize },
    Panicking,
    Halted(SyntaxError),
}

/// A token that could not be used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SyntaxError {
    pub expected: Expected,
    pub found: Token,
    pub previous: Span,
    /// How many tokens come before it.
    pub position: usize,
}

impl SyntaxError {
    /// The end of the file is shown right after the last token.
    pub fn span(&self) -> Span {
        if self.found.kind == Eof { Span::empty(self.previous.end) } else { self.found.span }
    }

    pub fn finding(&self) -> Finding {
        let (problem, span) = match self.expected {
            Expected::Separator => {
                let expected = Some(Expected::Token(";", Site::AfterStatement));
                let missing =
                    Syntax::Missing { expected, choices: vec![";"], after: self.previous, before: self.found.span };
                (missing, Span::empty(self.previous.end))
            }
            _ if self.position == 0 && self.found.kind == Eof => (Syntax::EmptyFile, Span::empty(0)),
            expected => (Syntax::Stuck { expected, reserved: self.found.kind.is_keyword() }, self.span()),
        };
        Finding::new(Problem::Syntax(problem), span)
    }
}

/// What parsing a faulty program leaves beside the tree.
#[derive(Default)]
pub(super) struct Notes {
    pub findings: Vec<Finding>,
    /// Places where the tree may not be what was meant.
    pub doubts: Vec<Span>,
    /// The offsets of tokens that a habit explains better than the scanner could.
    pub explained: Vec<u32>,
    /// The position after the last token that panic mode skipped.
    pub skipped_until: usize,
    /// The offset of any text after the final period, which is not read.
    pub trailing_text: Option<u32>,
}

impl<I: Input, O: Observer> Parser<'_, I, O> {
    pub fn has_failed(&self) -> bool {
        !matches!(self.state, State::Parsing { .. })
    }

    #[cold]
    pub fn fail(&mut self, mut expected: Expected) {
        let State::Parsing { quiet_until } = self.state else { return };
        let is_echo = self.position < quiet_until && expected != Expected::LessNesting;
        let halts = match self.mode {
            Mode::Strict => true,
            Mode::Trial { halt_from } => self.position >= halt_from || expected == Expected::LessNesting,
            Mode::Tolerant { halt_from } => self.position >= halt_from && !is_echo || expected == Expected::LessNesting,
        };
        if !halts
            && matches!(expected, Expected::Term | Expected::Arguments)
            && self.token.layout.starts_line
            && self.at_statement()
        {
            expected = Expected::Separator;
        }
        let error = SyntaxError { expected, found: self.token, previous: self.previous, position: self.position };
        self.kind = Eof;
        if halts {
            self.state = State::Halted(error);
            self.observer.halt();
            return;
        }
        self.state = State::Panicking;
        if expected == Expected::EndOfFile {
            self.notes.trailing_text = Some(self.start());
        }
        let finding = error.finding();
        // A missing heading casts no doubt on what follows it.
        self.notes.doubts.extend((self.position > 0).then_some(finding.span));
        // The scanner has reported its own errors.
        if !is_echo && !error.found.kind.is_error() {
            self.notes.findings.push(finding);
        }
    }

    fn at_statement(&self) -> bool {
        STATEMENT_KEYWORDS.contains(self.token.kind) || self.token.kind == Ident && self.input.peek(0).kind == Assign
    }

    /// Skips to one of the `anchors` or to the start of a statement, and returns its kind.
    /// Parsing goes on if that is one of `resume_at`; any other is left to an enclosing list.
    #[cold]
    fn skip_to(&mut self, anchors: TokenSet, resume_at: TokenSet) -> TokenKind {
        if !matches!(self.state, State::Panicking) {
            return self.kind;
        }
        let (first, start) = (self.position, self.start());
        while !(anchors.with(&[Eof]).contains(self.token.kind) || resume_at.contains(Call) && self.at_statement()) {
            self.bump();
        }
        let skipped = self.position > first;
        if skipped {
            self.note_skipped(self.span_from(start));
        }
        if resume_at.contains(self.token.kind) {
            self.state = State::Parsing { quiet_until: if skipped { self.position + QUIET_TOKENS } else { 0 } };
            self.show_token();
        }
        self.kind
    }

    fn note_skipped(&mut self, span: Span) {
        self.notes.doubts.push(span);
        self.notes.skipped_until = self.position;
    }

    /// Moves past the `;` after the statement that started at position `first`. False if the list ends.
    #[inline]
    pub fn next_statement(&mut self, first: usize) -> bool {
        if !self.at(Semicolon) {
            if self.at(End) || self.at_closer() {
                return false;
            }
            self.fail(if self.at_any(FIRST_STATEMENT) {
                Expected::Separator
            } else {
                Expected::Token("END", Site::AfterStatements)
            });
            if self.skip_to(STATEMENT_ANCHORS, FIRST_STATEMENT.with(&[Semicolon, End])) != Semicolon {
                return self.at_any(FIRST_STATEMENT);
            }
        }
        self.expect(Semicolon, Site::AfterStatement);
        self.observer.finish_item(first..self.position);
        true
    }

    /// Expects the keyword between a statement's head and its body, which an error in the head should not cost.
    #[inline]
    pub fn expect_before_body(&mut self, keyword: TokenKind, site: Site) {
        self.expect(keyword, site);
        if self.has_failed() {
            self.skip_to(STATEMENT_ANCHORS.with(&[keyword]), FIRST_STATEMENT.with(&[keyword]));
            self.eat(keyword);
        }
    }

    /// Whether the section goes on after the declaration that started at position `first`.
    pub fn next_declaration(&mut self, first: usize) -> bool {
        if self.has_failed() {
            let anchors = FIRST_BLOCK.with(&[Semicolon]);
            let starts_declaration =
                self.token.kind == Ident && matches!(self.input.peek(0).kind, Colon | Equal) && self.position > first;
            let anchors = if starts_declaration { anchors.with(&[Ident]) } else { anchors };
            self.skip_to(anchors, anchors);
            self.eat(Semicolon);
        }
        self.goes_on(first, TokenSet::of(&[Ident]))
    }

    /// Whether another routine follows the one that started at position `first`.
    pub fn next_routine(&mut self, first: usize) -> bool {
        self.recover_at_block();
        self.goes_on(first, FIRST_SUB_DECLS)
    }

    /// The last item of a list of declarations is never finished, since it shows which list this is.
    fn goes_on(&mut self, first: usize, item: TokenSet) -> bool {
        let more = self.at_any(item);
        if more {
            self.observer.finish_item(first..self.position);
        }
        more
    }

    pub fn recover_at_block(&mut self) {
        if self.has_failed() {
            self.skip_to(FIRST_BLOCK, FIRST_BLOCK);
        }
    }

    pub fn recover_in_parameters(&mut self) {
        if self.has_failed() {
            self.skip_to(FOLLOW_PARAM.union(FIRST_SUB_DECLS).with(&[Const, Type, Begin]), FOLLOW_PARAM);
        }
    }

    /// After a missing `BEGIN`: whether more declarations follow, rather than statements.
    pub fn recover_before_statements(&mut self) -> bool {
        self.fail(Expected::Token("BEGIN", Site::BeforeStatements));
        while !FIRST_BLOCK.with(&[End, Eof]).contains(self.token.kind)
            && !self.at_statement()
            && matches!(self.state, State::Panicking)
        {
            let skipped = self.bump().span;
            self.note_skipped(skipped);
        }
        self.skip_to(FIRST_BLOCK.with(&[self.token.kind]), FIRST_BLOCK) != Eof
    }
}
