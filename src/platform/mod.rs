//! Everything that differs between operating systems.

#[cfg(unix)]
mod clock;
mod process;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub(crate) use process::{Ending, Finished, Limits, Outlet};
#[cfg(unix)]
pub(crate) use unix::*;
#[cfg(windows)]
pub(crate) use windows::*;
