//! A progress bar. Unlike `indicatif`, `pbr` does not link the maths library, which would slow the start of every command.

use std::io::{self, IsTerminal, Stderr, Write};
use std::sync::{Mutex, PoisonError};

use pbr::ProgressBar;

/// Shows only if standard error is a terminal, and goes when it is dropped.
pub(super) struct Progress(Option<Mutex<ProgressBar<Terminal>>>);

/// The bar panics if a write fails, and a broken terminal is no reason to stop grading.
struct Terminal(Stderr);

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _ = self.0.write_all(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Progress {
    pub fn start(total: usize) -> Self {
        Self(io::stderr().is_terminal().then(|| {
            let mut bar = ProgressBar::on(Terminal(io::stderr()), total as u64);
            bar.show_speed = false;
            bar.message("grading ");
            bar.tick();
            Mutex::new(bar)
        }))
    }

    pub fn advance(&self) {
        if let Some(bar) = &self.0 {
            bar.lock().unwrap_or_else(PoisonError::into_inner).inc();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.0.take() {
            bar.into_inner().unwrap_or_else(PoisonError::into_inner).finish_print("");
            let _ = io::stderr().write_all(b"\r");
        }
    }
}
