//! The Language Server Protocol: one thread reads messages, and another deals with them in order.

mod diagnostics;
mod document;
mod editing;
mod line_edits;
mod reading;
mod requests;
mod semantic_tokens;
mod server;
mod transport;

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc;
use std::thread;

use server::Server;

#[derive(PartialEq)]
pub(crate) enum Ending {
    /// The input was closed, or `exit` followed `shutdown`.
    Orderly,
    /// `exit` came without `shutdown`.
    Abrupt,
}

/// Serves one editor. An error is one of writing to it.
pub(crate) fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<Ending> {
    let (sender, arrivals) = mpsc::channel();
    // Reading ahead shows which requests are cancelled and which texts are out of date. It also
    // keeps an editor that is busy writing from waiting for a server that is too.
    thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|message| sender.send(message).ok())
    })?;
    let (mut server, mut waiting) = (Server::new(output), VecDeque::new());
    while let Some(message) = waiting.pop_front().or_else(|| arrivals.recv().ok()) {
        waiting.extend(arrivals.try_iter());
        if let Some(ending) = server.handle(message, &waiting)? {
            return Ok(ending);
        }
    }
    Ok(Ending::Orderly)
}
