//! What a sandbox is asked to do, and what it reports, on every system.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::platform::process::Resource;

/// The only variables of the teacher's that a submission gets. Compilers, and Windows itself, need them.
const INHERITED_VARIABLES: &str = "PATH CC CXX C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH \
                                   SDKROOT DEVELOPER_DIR SystemRoot ComSpec PATHEXT";

pub(crate) struct Policy {
    /// Files and folders that may be read and run, besides those of the system.
    pub readable: Vec<PathBuf>,
    /// These stay unreadable even if they lie inside a readable folder.
    pub hidden: Vec<PathBuf>,
    /// For each command, in bytes.
    pub memory: u64,
}

/// Something that this system cannot protect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Files,
    FileAttributes,
    Network,
    Signals,
    Limits,
    DetachedProcesses,
}

/// Something that a submission was seen to try, and was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Violation {
    File,
    Network,
    Signal,
    Limit(Resource),
}

/// Removes the teacher's variables. Those that are set on the command itself stay.
pub(super) fn clean_environment(command: &mut Command, home: &Path) {
    let own: Vec<(OsString, OsString)> =
        command.get_envs().filter_map(|(name, value)| Some((name.to_owned(), value?.to_owned()))).collect();
    let inherited = INHERITED_VARIABLES.split(' ').filter_map(|name| Some((name, std::env::var_os(name)?)));
    command.env_clear().envs(inherited).envs(["HOME", "TMPDIR", "TMP", "TEMP"].map(|name| (name, home)));
    // The leak check of AddressSanitizer traces its own process, and fails where that is forbidden.
    command.env("ASAN_OPTIONS", "detect_leaks=0").envs(own);
}
