//! A progress bar. The `indicatif` crate would link the maths library, and so slow the start of every command.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};

const WIDTH: usize = 30;

/// Shows only if standard error is a terminal, and goes when it is dropped.
pub(super) struct Progress {
    done: Mutex<usize>,
    total: usize,
}

impl Progress {
    pub fn start(total: usize) -> Self {
        let progress = Self { done: Mutex::new(0), total };
        draw(&progress.line(0));
        progress
    }

    pub fn advance(&self) {
        let mut done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += 1;
        draw(&self.line(*done));
    }

    fn line(&self, done: usize) -> String {
        format!("grading [{:WIDTH$}] {done}/{}", "#".repeat(WIDTH * done / self.total.max(1)), self.total)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        draw(&format!("{}\r", " ".repeat(self.line(self.total).len())));
    }
}

fn draw(line: &str) {
    if io::stderr().is_terminal() {
        // A broken terminal is no reason to stop grading.
        let _ = io::stderr().write_all(format!("\r{line}").as_bytes());
    }
}
