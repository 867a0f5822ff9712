//! The sandbox on Linux, which needs no privileges.
//!
//! Landlock decides which files a process may open. A seccomp filter stops the system calls that Landlock does not
//! cover, and hands them to kplc to answer. kplc also measures memory, processes and disk space while a command runs.

mod answers;
mod child;
mod confinement;
mod disk;
mod filesystem;
mod guard;
mod launcher;
mod listener;
mod support;
mod syscalls;

pub(crate) use confinement::Confinement;
pub(crate) use support::Sandbox;
