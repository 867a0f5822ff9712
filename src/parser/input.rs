//! Where the parser gets its tokens.

use std::sync::mpsc;
use std::thread;

use crate::scanner::{Scanner, Token, TokenKind};
use crate::source::Span;

pub(super) trait Input {
    /// Whether the text is known to have a mistake. As a constant, it spares valid programs every error production.
    const IS_FAULTY: bool;

    fn next_token(&mut self) -> Token;

    /// Looks past the current token, 0 being the next. The grammar is LL(1), so only recovery does this.
    fn peek(&self, distance: usize) -> Token;
}

fn end_of_input(last: Option<&Token>) -> Token {
    Token::new(TokenKind::Eof, Span::empty(last.map_or(0, |token| token.span.end)))
}

/// Two runs of tokens, one after the other, so that a repair need not copy the rest of the file.
pub(super) struct Spliced<'a> {
    head: &'a [Token],
    tail: &'a [Token],
    end: Token,
}

impl<'a> Spliced<'a> {
    pub fn new(head: &'a [Token], tail: &'a [Token]) -> Self {
        Self { head, tail, end: end_of_input(tail.last().or(head.last())) }
    }
}

impl Input for Spliced<'_> {
    const IS_FAULTY: bool = true;

    #[inline]
    fn next_token(&mut self) -> Token {
        *self.head.split_off_first().or_else(|| self.tail.split_off_first()).unwrap_or(&self.end)
    }

    fn peek(&self, distance: usize) -> Token {
        *self.head.get(distance).or_else(|| self.tail.get(distance - self.head.len())).unwrap_or(&self.end)
    }
}

/// Tokens a batch at a time, so that a large file's are never all in memory.
pub(super) struct Batches<'a> {
    batch: Vec<Token>,
    next: usize,
    /// Gives the next batch, which is never empty, in exchange for the last.
    exchange: &'a mut dyn FnMut(Vec<Token>) -> Vec<Token>,
}

impl Input for Batches<'_> {
    const IS_FAULTY: bool = false;

    #[inline(always)]
    fn next_token(&mut self) -> Token {
        if self.next >= self.batch.len() {
            self.refill();
        }
        self.next += 1;
        self.batch[self.next - 1]
    }

    fn peek(&self, distance: usize) -> Token {
        self.batch.get(self.next + distance).copied().unwrap_or_else(|| end_of_input(self.batch.last()))
    }
}

impl Batches<'_> {
    #[cold]
    fn refill(&mut self) {
        self.batch = (self.exchange)(std::mem::take(&mut self.batch));
        self.next = 0;
    }
}

/// Runs `parse` on the text's tokens. A large text is scanned on a second thread meanwhile.
pub(super) fn with_tokens<T>(text: &str, parse: impl FnOnce(Batches) -> T) -> T {
    const LARGE_TEXT: usize = 256 << 10;
    const SMALL_BATCH: usize = 128;
    const LARGE_BATCH: usize = 8192;
    const BATCHES_AHEAD: usize = 16;
    thread::scope(|scope| {
        let start_scanning = || {
            let (send_full, full) = mpsc::sync_channel(BATCHES_AHEAD);
            let (send_used, used) = mpsc::channel();
            let scan = move || {
                let mut scanner = Scanner::new(text);
                // Sending fails once the parser has finished.
                while send_full.send(fill(used.try_recv().unwrap_or_default(), &mut scanner, LARGE_BATCH)).is_ok() {}
            };
            thread::Builder::new().spawn_scoped(scope, scan).ok().map(|_| (send_used, full))
        };
        let exchange: &mut dyn FnMut(Vec<Token>) -> Vec<Token> =
            match (text.len() >= LARGE_TEXT).then(start_scanning).flatten() {
                Some((send_used, full)) => &mut move |batch| {
                    let _ = send_used.send(batch);
                    full.recv().expect("the scanner runs for as long as the parser does")
                },
                None => {
                    let mut scanner = Scanner::new(text);
                    &mut move |batch| fill(batch, &mut scanner, SMALL_BATCH)
                }
            };
        parse(Batches { batch: Vec::new(), next: 0, exchange })
    })
}

fn fill(mut batch: Vec<Token>, scanner: &mut Scanner, size: usize) -> Vec<Token> {
    batch.clear();
    batch.reserve(size);
    loop {
        let token = scanner.next_token();
        batch.push(token);
        if batch.len() == size || token.kind == TokenKind::Eof {
            return batch;
        }
    }
}
