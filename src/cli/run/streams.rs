//! The input and output of a running program. Both fail after Ctrl-C, and that stops the machine.

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use crate::platform::CtrlC;

const CHUNK_SIZE: usize = 64 << 10;
/// How often a program that waits for input looks for Ctrl-C.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

fn fail_if_pressed(ctrl_c: &CtrlC) -> io::Result<()> {
    // Not `ErrorKind::Interrupted`, which asks the caller to try again.
    if ctrl_c.is_pressed() { Err(io::Error::other("Ctrl-C was pressed")) } else { Ok(()) }
}

/// Reads on another thread, because Ctrl-C does not wake a thread that waits in `read`.
pub(super) struct Input<'a> {
    requests: Sender<()>,
    chunks: Receiver<io::Result<Vec<u8>>>,
    unread: VecDeque<u8>,
    /// A terminal reports each Ctrl-D only once, and would then wait for more input.
    has_ended: bool,
    /// The Enter key of a Windows console sends CR and LF, but a program must see one character.
    skips_carriage_returns: bool,
    ctrl_c: &'a CtrlC,
}

impl<'a> Input<'a> {
    /// Nothing is read before the program asks for it.
    pub fn new(mut source: Box<dyn Read + Send>, is_terminal: bool, ctrl_c: &'a CtrlC) -> io::Result<Self> {
        let (requests, request_queue) = mpsc::channel();
        let (replies, chunks) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            for () in request_queue {
                let mut chunk = vec![0; CHUNK_SIZE];
                let length = source.read(&mut chunk);
                let _ = replies.send(length.map(|length| chunk[..length].to_vec()));
            }
        })?;
        let skips_carriage_returns = cfg!(windows) && is_terminal;
        Ok(Self { requests, chunks, unread: VecDeque::new(), has_ended: false, skips_carriage_returns, ctrl_c })
    }

    fn next_chunk(&self) -> io::Result<Vec<u8>> {
        self.requests.send(()).map_err(io::Error::other)?;
        loop {
            let reply = self.chunks.recv_timeout(POLL_INTERVAL);
            fail_if_pressed(self.ctrl_c)?;
            match reply {
                Ok(chunk) => return chunk,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(ErrorKind::UnexpectedEof.into()),
            }
        }
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unread.is_empty() && !self.has_ended {
            self.unread = self.next_chunk()?.into();
            self.has_ended = self.unread.is_empty();
            if self.skips_carriage_returns {
                self.unread.retain(|&byte| byte != b'\r');
            }
        }
        self.unread.read(buffer)
    }
}

pub(super) struct Output<'a, W> {
    pub out: W,
    /// On a terminal, everything is shown at once.
    pub is_terminal: bool,
    /// Whether the last line is unfinished, so that a message must start a new one.
    pub is_mid_line: &'a Cell<bool>,
    pub ctrl_c: &'a CtrlC,
}

impl<W: Write> Write for Output<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes)?;
        if let Some(&last) = bytes.last() {
            self.is_mid_line.set(last != b'\n');
        }
        if self.is_terminal {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    /// The machine calls this regularly, even while the program writes nothing.
    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()?;
        fail_if_pressed(self.ctrl_c)
    }
}
