//! Where the parser gets its tokens: a batch at a time, so that a large file's are never all in memory.

use std::sync::mpsc;
use std::thread;

use crate::scanner::{Scanner, Token, TokenKind};
use crate::source::Span;

const SMALL_BATCH: usize = 16;

pub(super) struct Input<'a> {
    batch: Vec<Token>,
    next: usize,
    /// Gives the next batch, which is never empty, in exchange for the last.
    exchange: &'a mut dyn FnMut(Vec<Token>) -> Vec<Token>,
}

impl<'a> Input<'a> {
    fn new(exchange: &'a mut dyn FnMut(Vec<Token>) -> Vec<Token>) -> Self {
        Self { batch: Vec::new(), next: 0, exchange }
    }

    /// The same input for a shorter time, which the compiler cannot work out through a `&mut dyn`.
    pub fn reborrow<'b>(self) -> Input<'b>
    where
        'a: 'b,
    {
        Input { batch: self.batch, next: self.next, exchange: self.exchange }
    }

    #[inline(always)]
    pub fn next_token(&mut self) -> Token {
        if self.next >= self.batch.len() {
            self.refill();
        }
        self.next += 1;
        self.batch[self.next - 1]
    }

    #[cold]
    fn refill(&mut self) {
        self.batch = (self.exchange)(std::mem::take(&mut self.batch));
        self.next = 0;
    }
}

/// Runs `parse` on these tokens.
pub(super) fn listing<T>(mut tokens: impl Iterator<Item = Token>, parse: impl FnOnce(Input) -> T) -> T {
    let mut next = || tokens.next().unwrap_or(Token::new(TokenKind::Eof, Span::empty(u32::MAX)));
    parse(Input::new(&mut |batch| fill(batch, SMALL_BATCH, &mut next)))
}

/// Runs `parse` on the scanner's tokens. A large text is scanned on a second thread meanwhile.
pub(super) fn scanning<T>(scanner: &mut Scanner, length: usize, parse: impl FnOnce(Input) -> T) -> T {
    const LARGE_TEXT: usize = 256 << 10;
    const LARGE_BATCH: usize = 8192;
    const BATCHES_AHEAD: usize = 16;
    let mut next_batch = |batch, size| fill(batch, size, || scanner.next_token());
    // `parse` comes back unused if there is no second thread.
    let threaded = thread::scope(|scope| {
        if length < LARGE_TEXT {
            return Err(parse);
        }
        let (send_full, full) = mpsc::sync_channel(BATCHES_AHEAD);
        let (send_used, used) = mpsc::channel();
        let next_batch = &mut next_batch;
        // Sending fails once the parser has finished.
        let scan =
            move || while send_full.send(next_batch(used.try_recv().unwrap_or_default(), LARGE_BATCH)).is_ok() {};
        if thread::Builder::new().spawn_scoped(scope, scan).is_err() {
            return Err(parse);
        }
        Ok(parse(Input::new(&mut |batch| {
            let _ = send_used.send(batch);
            full.recv().expect("the scanner runs for as long as the parser does")
        })))
    });
    threaded.unwrap_or_else(|parse| parse(Input::new(&mut |batch| next_batch(batch, SMALL_BATCH))))
}

fn fill(mut batch: Vec<Token>, size: usize, mut next: impl FnMut() -> Token) -> Vec<Token> {
    batch.clear();
    batch.reserve(size);
    loop {
        let token = next();
        batch.push(token);
        if batch.len() == size || token.kind == TokenKind::Eof {
            return batch;
        }
    }
}
