//! Puts off the signals that end kplc until it has cleaned up.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::{flag, low_level};

/// A signal that arrives while this lives takes effect when it is dropped.
pub(super) struct HeldSignals {
    /// 0 until a signal arrives.
    signal: Arc<AtomicUsize>,
    is_dropped: Arc<AtomicBool>,
}

impl HeldSignals {
    pub fn new() -> io::Result<Self> {
        let held = Self { signal: Arc::default(), is_dropped: Arc::default() };
        // Catching a hang-up would undo `nohup`.
        let hang_up = (!is_hang_up_ignored()).then_some(SIGHUP);
        for signal in [SIGINT, SIGTERM, SIGQUIT].into_iter().chain(hang_up) {
            flag::register_conditional_default(signal, held.is_dropped.clone())?;
            flag::register_usize(signal, held.signal.clone(), signal as usize)?;
        }
        Ok(held)
    }

    pub fn refuse_if_any(&self) -> io::Result<()> {
        if self.signal.load(Ordering::SeqCst) == 0 { Ok(()) } else { Err(io::ErrorKind::Interrupted.into()) }
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        self.is_dropped.store(true, Ordering::SeqCst);
        if let signal @ 1.. = self.signal.load(Ordering::SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// Linux tells. Elsewhere the sign of `nohup` is that it leaves no terminal on standard error.
fn is_hang_up_ignored() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.map_or_else(|| !io::stderr().is_terminal(), |mask| mask & (1 << (SIGHUP - 1)) != 0)
}
