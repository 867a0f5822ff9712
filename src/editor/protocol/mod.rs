//! The Language Server Protocol: one thread reads messages, and another deals with them in order.

mod actions;
mod client;
mod context;
mod diagnostics;
mod document;
mod editing;
mod line_edits;
mod outline;
mod reading;
mod requests;
mod semantic_tokens;
mod server;
mod transport;

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc;
use std::thread;

use crate::diagnostics::Language;
pub(crate) use server::Exit;
use server::Server;

/// Serves one editor. An error means that `output` could not be written.
/// `language` is the one that the user has chosen outside the editor.
pub(crate) fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    language: Option<Language>,
) -> io::Result<Exit> {
    let (sender, arrivals) = mpsc::channel();
    // Reading ahead shows which requests are cancelled and which texts are out of date. It also
    // prevents a deadlock when the editor and the server both write at once.
    thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|message| sender.send(message).ok())
    })?;
    let (mut server, mut waiting) = (Server::new(output, language), VecDeque::new());
    while let Some(message) = waiting.pop_front().or_else(|| arrivals.recv().ok()) {
        waiting.extend(arrivals.try_iter());
        if let Some(exit) = server.handle(message, &waiting)? {
            return Ok(exit);
        }
    }
    Ok(Exit::Clean)
}
