//! Delays the effect of Ctrl-C, so that a command can save its results first.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a Unix shell reports for a command that Ctrl-C has ended.
const EXIT_CODE: i32 = 130;

pub(crate) struct CtrlC {
    is_pressed: Arc<AtomicBool>,
}

impl CtrlC {
    /// From now on the first Ctrl-C is only recorded. A second one ends the process at once.
    pub fn catch() -> io::Result<Self> {
        let is_pressed = Arc::new(AtomicBool::new(false));
        install_handler(is_pressed.clone())?;
        Ok(Self { is_pressed })
    }

    pub fn is_pressed(&self) -> bool {
        self.is_pressed.load(Ordering::SeqCst)
    }

    /// On Unix the signal itself ends the process, because only then does a shell stop its script too.
    pub fn exit_if_pressed(&self) {
        if self.is_pressed() {
            #[cfg(unix)]
            let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
            std::process::exit(EXIT_CODE);
        }
    }
}

#[cfg(unix)]
fn install_handler(is_pressed: Arc<AtomicBool>) -> io::Result<()> {
    use signal_hook::{consts::SIGINT, flag};
    flag::register_conditional_shutdown(SIGINT, EXIT_CODE, is_pressed.clone())?;
    flag::register(SIGINT, is_pressed).map(drop)
}

/// `signal_hook` relies on the C library's imitation of signals here, which crashes under Wine.
#[cfg(windows)]
fn install_handler(is_pressed: Arc<AtomicBool>) -> io::Result<()> {
    let handler = move || {
        if is_pressed.swap(true, Ordering::SeqCst) {
            std::process::exit(EXIT_CODE);
        }
    };
    ctrlc::set_handler(handler).map_err(io::Error::other)
}
