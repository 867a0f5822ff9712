//! Everything that differs between operating systems.

mod process;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub(crate) use process::{Ending, Finished, Limits};
#[cfg(unix)]
pub(crate) use unix::*;
#[cfg(windows)]
pub(crate) use windows::*;
