//! Looks ahead and back from the error, to find the extent of constructs that the parser cannot read.

use std::ops::Range;

use super::prelude::*;
use crate::diagnostics::problems::Foreign;
use crate::recovery::declared::DeclaredAs;
use crate::recovery::trial_parser::SEARCH_LIMIT;
use crate::scanner::span_of_next_token;

impl ErrorContext<'_> {
    /// The name that the parser took for the start of an assignment, if it stopped right after it.
    pub fn leading_name(&self) -> Option<usize> {
        self.start_of(&[Rule::AssignSt]).filter(|&name| name + 1 == self.at)
    }

    /// Where one of these words is, if it starts a statement or follows one, and is no variable.
    pub fn statement_word(&self, words: &[&str]) -> Option<usize> {
        let follows_statement = self.is_among_statements() && !matches!(self.kind(self.at + 1), Assign | LeftIndex);
        let places = [self.leading_name(), follows_statement.then_some(self.at)];
        places.into_iter().flatten().find(|&word| self.is_word(word, words) && self.role_of(word).is_none())
    }

    pub fn role_of(&self, name: usize) -> Option<DeclaredAs> {
        self.declared.role_of(self.token(name).name)
    }

    /// The routine of another language that is named there, unless the program declares that name.
    pub fn foreign_routine(&self, name: usize) -> Option<Foreign> {
        if self.role_of(name).is_some() { None } else { Foreign::named(self.word(name)) }
    }

    /// The KPL type for a type word.
    pub fn basic_type(&self, word: usize) -> &'static str {
        if self.kind(word) == Char { "CHAR" } else { "INTEGER" }
    }

    /// Whether `INTEGER`, `CHAR` or a type of another language was typed there.
    pub fn is_type_word(&self, position: usize) -> bool {
        let is_foreign = self.has(position, &[Ident]) && Foreign::is_type(self.word(position));
        self.has(position, &[Integer]) || self.has(position, &[Char]) || is_foreign && self.role_of(position).is_none()
    }

    /// Whether the `BEGIN` of an open group was put there in place of one of these words.
    pub fn stands_for(&self, begin: usize, words: &[&str]) -> bool {
        let replaced = || &self.text[span_of_next_token(self.text, self.offset(begin))];
        self.token(begin).is_supplied() && words.iter().any(|word| replaced().eq_ignore_ascii_case(word))
    }

    /// The token that closes the bracket or `BEGIN` at `open`.
    pub fn closing(&self, open: usize) -> Option<usize> {
        let opener = self.kind(open);
        let closer =
            [(LeftParen, RightParen), (LeftIndex, RightIndex), (Begin, End)].iter().find(|it| it.0 == opener)?.1;
        let mut depth = 0;
        let stop = self.find(open, |next| {
            depth += i32::from(self.kind(next) == opener) - i32::from(self.kind(next) == closer);
            depth == 0 || opener != Begin && matches!(self.kind(next), Begin | End | Then | Do)
        });
        stop.filter(|&close| self.kind(close) == closer)
    }

    /// The tokens before `position`, nearest first, back to the `BEGIN` of its group. Inner groups are left out.
    pub fn before_in_group(&self, position: usize) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        let step = move |previous: usize| {
            let was_inside = depth > 0;
            depth += i32::from(self.kind(previous) == End) - i32::from(self.kind(previous) == Begin);
            (depth >= 0).then_some((!was_inside && depth == 0).then_some(previous))
        };
        (0..position).rev().take(SEARCH_LIMIT).map_while(step).flatten()
    }

    /// The `BEGIN` of the group that `position` is in.
    pub fn begin_around(&self, position: usize) -> Option<usize> {
        let mut depth = 0;
        (0..position).rev().take(SEARCH_LIMIT).find(|&previous| {
            depth += i32::from(self.kind(previous) == End) - i32::from(self.kind(previous) == Begin);
            depth < 0
        })
    }

    /// Just past the expression that starts at `start`. What brackets hold is not looked at.
    pub fn end_of_value(&self, start: usize) -> Option<usize> {
        let end_of_signed =
            |start| self.end_of_factor(start + usize::from(FIRST_EXPRESSION3.contains(self.kind(start))));
        let mut next = end_of_signed(start)?;
        while ARITHMETIC.contains(self.kind(next)) || self.is_word(next, &["DIV", "MOD", "%"]) {
            next = end_of_signed(next + 1)?;
        }
        Some(next)
    }

    pub fn end_of_factor(&self, start: usize) -> Option<usize> {
        let mut next = match self.kind(start) {
            Number | CharLiteral => return Some(start + 1),
            LeftParen => return Some(self.closing(start)? + 1),
            Ident => start + 1,
            _ => return None,
        };
        while matches!(self.kind(next), LeftParen | LeftIndex) {
            next = self.closing(next)? + 1;
        }
        Some(next)
    }

    /// The `;`, keyword or new line that ends whatever goes on at `start`.
    pub fn end_of_clause(&self, start: usize) -> usize {
        let ends = |next: usize| match self.kind(next) {
            Semicolon | Eof => true,
            Integer | Char | Array | Of => self.starts_line(next),
            kind if kind.is_keyword() => true,
            Ident if self.is_word(next, &["AND", "OR"]) || self.is_word(next - 1, &["AND", "OR"]) => false,
            kind => {
                let may_end = ENDS_OPERAND.union(FIRST_BASIC_TYPE).with(&[Colon]).contains(self.kind(next - 1));
                kind == Ident && self.starts_line(next) && may_end
            }
        };
        self.find(start.max(1), ends).unwrap_or(start)
    }

    /// The pieces of a range between the separators that stand outside brackets.
    pub fn split(&self, range: Range<usize>, is_separator: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
        let (mut parts, mut start, mut depth) = (Vec::new(), range.start, 0);
        for position in range.clone() {
            match self.kind(position) {
                LeftParen | LeftIndex => depth += 1,
                RightParen | RightIndex => depth -= 1,
                _ if depth == 0 && is_separator(position) => {
                    parts.push(std::mem::replace(&mut start, position + 1)..position)
                }
                _ => {}
            }
        }
        if !range.is_empty() {
            parts.push(start..range.end);
        }
        parts
    }

    /// Whether the statement at `start` is the whole body of a `THEN`, `ELSE` or `DO`.
    pub fn is_body(&self, start: usize) -> bool {
        matches!(self.kind(start - 1), Then | Else | Do)
    }

    /// Several KPL statements that take the place of the one at `start`, with `BEGIN` and `END` if they need them.
    pub fn statements_at(&self, start: usize, statements: &str) -> Value {
        if self.is_body(start) { Value::kpl(&format!("BEGIN {statements} END")) } else { Value::kpl(statements) }
    }

    /// The declaration, or the token after the last one, if the parser stopped on its first or second token.
    pub fn declaration_start(&self) -> Option<usize> {
        let inside =
            self.start_of(&[Rule::ConstDecl, Rule::TypeDecl, Rule::VarDecl]).filter(|&start| start + 1 >= self.at);
        inside.or((self.expects(Begin) && !self.is_among_statements()).then_some(self.at))
    }

    /// The name of the function that the error is in.
    pub fn enclosing_function(&self) -> Option<usize> {
        let routine = self.innermost(&[Rule::FuncDecl, Rule::ProcDecl]).filter(|it| it.rule == Rule::FuncDecl)?;
        self.has(routine.start + 1, &[Ident]).then_some(routine.start + 1)
    }

    pub fn with_next_space(&self, span: Span) -> Span {
        Span::new(span.start, span.end + u32::from(self.text[span.end as usize..].starts_with(' ')))
    }
}
