//! Everything that differs between operating systems.

#[cfg(unix)]
mod clock;
mod interrupt;
mod process;
#[cfg(unix)]
mod process_tree;
mod sandbox;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;
mod wildcards;
#[cfg(windows)]
mod windows;

pub(crate) use interrupt::CtrlC;
pub(crate) use process::{Ending, Finished, Limits, Outlet, Resource};
pub(crate) use sandbox::{Confinement, Gap, Policy, Sandbox, Violation};
#[cfg(unix)]
pub(crate) use unix::*;
pub(crate) use wildcards::expand_wildcards;
#[cfg(windows)]
pub(crate) use windows::*;
