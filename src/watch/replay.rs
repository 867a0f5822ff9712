//! Follows the parser's events through the productions. The events choose the way, so the two cannot disagree.

use std::ops::Range;

use super::events::{self, Event, Upcoming};
use super::production::{Item, ItemKind, productions};
use super::step::{Action, Set, Step, Tokens, Trace};
use crate::parser::sets::{FOLLOW_ARGUMENTS, FOLLOW_STATEMENT, FOLLOW_TERM2};
use crate::scanner::{Token, TokenKind, TokenSet};
use crate::source::Source;

const MAX_STEPS: usize = 50_000;
const MAX_OPEN_CALLS: usize = 200;

// What the grammar functions do beyond their productions.

/// The caller tests FIRST, and does not call these if they would be empty.
const CALLED_ONLY_IF_NOT_EMPTY: [&str; 2] = ["Expression3", "Term2"];
/// These lists report an error if neither their separator nor their end comes next.
const CHECKED_LISTS: [&str; 2] = ["Statements", "Params"];
/// This is called again if an error stands between two declarations.
const REPEATED_AFTER_AN_ERROR: &str = "Declarations";

/// The FOLLOW set that a function checks before it returns, if there is one.
fn follow_check(name: &str, ends_empty: bool) -> Option<(&'static str, TokenSet)> {
    match name {
        "Term" => Some(("Term2", FOLLOW_TERM2)),
        "Statement" if ends_empty => Some(("Statement", FOLLOW_STATEMENT)),
        "CallSt" if ends_empty => Some(("Arguments", FOLLOW_ARGUMENTS)),
        _ => None,
    }
}

/// Parses a program with plain panic mode, and gives up to 50,000 steps with up to 200 open calls.
pub fn trace(source: &Source) -> Trace {
    // Each token takes a step, so no more of them are needed.
    let tokens = events::scan(source.text(), MAX_STEPS + 1);
    let events = events::record(source.text(), &tokens);
    let mut replay = Replay {
        upcoming: Upcoming(&events),
        tokens: &tokens,
        token: 0,
        open_calls: Vec::new(),
        is_panicking: false,
        steps: Vec::new(),
    };
    let is_cut = replay.call(0, 0).is_err();
    Trace { steps: replay.steps, is_cut }
}

/// The trace ends before the parser did.
struct Cut;

type Words<'a> = &'a Range<usize>;

struct Replay<'a> {
    upcoming: Upcoming<'a>,
    tokens: &'a [Token],
    /// The index of the current token.
    token: usize,
    /// Indexes of productions, the innermost last.
    open_calls: Vec<usize>,
    is_panicking: bool,
    steps: Vec<Step>,
}

impl Replay<'_> {
    fn call(&mut self, callee: usize, from: usize) -> Result<(), Cut> {
        let production = &productions()[callee];
        let end = production.words.len()..production.words.len();
        if self.open_calls.len() == MAX_OPEN_CALLS {
            return Err(Cut);
        }
        self.open_calls.push(callee);
        self.add(Action::Call { from }, &(0..0))?;
        if production.is_reported {
            self.expect(Event::Enter(callee))?;
        }
        self.follow(&production.body)?;
        let ends_empty = self.steps.last().is_some_and(|step| matches!(step.action, Action::Test { .. }));
        if let Some((name, set)) = follow_check(&production.name, ends_empty)
            && !self.test(Set::Follow(name), set, &end)?
        {
            self.report_error(&end)?;
        }
        if production.is_reported {
            self.expect(Event::Leave)?;
        }
        if self.open_calls.len() == 1 {
            // Only the end of the file may follow the program.
            self.report_error(&end)?;
            self.skip_tokens(&end)?;
        }
        self.add(Action::Return, &end)?;
        self.open_calls.pop();
        Ok(())
    }

    fn follow(&mut self, item: &Item) -> Result<(), Cut> {
        let words = &item.words;
        match &item.kind {
            ItemKind::Token(kind) => self.follow_token(*kind, words),
            ItemKind::Call(callee) => self.follow_call(*callee, item),
            ItemKind::Sequence(items) => items.iter().try_for_each(|item| self.follow(item)),
            ItemKind::Choice(alternatives) => self.follow_choice(alternatives, item),
            ItemKind::Option(inner) if self.decide(inner)? => self.follow(inner),
            ItemKind::Option(_) => Ok(()),
            ItemKind::Repetition(inner) => loop {
                if CHECKED_LISTS.contains(&productions()[self.current()].name.as_str()) {
                    self.report_error(words)?;
                }
                self.skip_tokens(words)?;
                if !self.decide(inner)? {
                    return Ok(());
                }
                self.follow(inner)?;
            },
        }
    }

    fn follow_token(&mut self, kind: TokenKind, words: Words) -> Result<(), Cut> {
        self.report_error(words)?;
        self.skip_tokens(words)?;
        self.notice_resume(words)?;
        if self.upcoming.peek() == Some(Event::Assume(kind)) {
            self.upcoming.take();
            return self.add(Action::Assume(kind), words);
        }
        self.expect(Event::Consume(kind))?;
        self.add(Action::Consume, words)?;
        self.token += 1;
        Ok(())
    }

    fn follow_call(&mut self, callee: usize, item: &Item) -> Result<(), Cut> {
        let (name, words) = (productions()[callee].name.as_str(), &item.words);
        if name == REPEATED_AFTER_AN_ERROR {
            self.skip_tokens(words)?;
            while self.upcoming.start(item) {
                self.call(callee, words.start)?;
                let next_word = words.end..words.end + 1;
                self.report_error(&next_word)?;
                self.skip_tokens(&next_word)?;
            }
        } else if !CALLED_ONLY_IF_NOT_EMPTY.contains(&name) || self.decide(item)? {
            self.call(callee, words.start)?;
        }
        Ok(())
    }

    fn follow_choice(&mut self, alternatives: &[Item], choice: &Item) -> Result<(), Cut> {
        self.notice_resume(&choice.words)?;
        let Some(chosen) = alternatives.iter().find(|alternative| self.upcoming.start(alternative)) else {
            self.test(Set::First, choice.first().0, &choice.words)?;
            let empty = alternatives.iter().find(|alternative| alternative.first().1).ok_or(Cut)?;
            return if self.is_panicking { Ok(()) } else { self.follow(empty) };
        };
        let is_set_of_tokens = alternatives.iter().all(|alternative| matches!(alternative.kind, ItemKind::Token(_)));
        let is_error = matches!(self.upcoming.peek(), Some(Event::Error(_)));
        let tested = if is_error || is_set_of_tokens { choice } else { chosen };
        self.test(Set::First, tested.first().0, &tested.words)?;
        self.report_error(&choice.words)?;
        self.follow(chosen)
    }

    /// Whether the parser went into an optional item.
    fn decide(&mut self, item: &Item) -> Result<bool, Cut> {
        self.notice_resume(&item.words)?;
        self.test(Set::First, item.first().0, &item.words)?;
        Ok(self.upcoming.start(item))
    }

    /// False if the current token is not in the set. In panic mode the grammar functions see no token to test.
    fn test(&mut self, set: Set, tokens: TokenSet, words: Words) -> Result<bool, Cut> {
        if self.is_panicking {
            return Ok(true);
        }
        let is_member = tokens.contains(self.tokens.get(self.token).map_or(TokenKind::Eof, |token| token.kind));
        // Of two tests in a row that succeed, as for `[A | B]` and then for `B`, the second says more.
        self.steps.pop_if(|last| is_member && matches!(last.action, Action::Test { is_member: true, .. }));
        self.add(Action::Test { set, tokens: Tokens(tokens), is_member }, words)?;
        Ok(is_member)
    }

    /// Adds the error that comes next, if one does.
    fn report_error(&mut self, words: Words) -> Result<(), Cut> {
        if let Some(Event::Error(expected)) = self.upcoming.peek() {
            self.notice_resume(words)?;
            self.upcoming.take();
            self.is_panicking = true;
            self.add(Action::Error { expected: Tokens(expected) }, words)?;
        }
        Ok(())
    }

    fn skip_tokens(&mut self, words: Words) -> Result<(), Cut> {
        while self.upcoming.peek() == Some(Event::Skip) {
            self.upcoming.take();
            self.add(Action::Skip, words)?;
            self.token += 1;
        }
        Ok(())
    }

    fn notice_resume(&mut self, words: Words) -> Result<(), Cut> {
        if self.is_panicking && self.upcoming.show_normal_parsing() {
            self.is_panicking = false;
            self.add(Action::Resume, words)?;
        }
        Ok(())
    }

    /// If a function ever left its production, the trace would end here and not show something false.
    fn expect(&mut self, event: Event) -> Result<(), Cut> {
        if self.upcoming.take() == Some(event) { Ok(()) } else { Err(Cut) }
    }

    fn current(&self) -> usize {
        *self.open_calls.last().expect("every step is taken inside a call")
    }

    fn add(&mut self, action: Action, words: Words) -> Result<(), Cut> {
        if self.steps.len() == MAX_STEPS {
            return Err(Cut);
        }
        self.steps.push(Step { action, production: self.current(), words: words.clone(), token: self.token });
        Ok(())
    }
}
