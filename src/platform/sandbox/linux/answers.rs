//! Answers the system calls that the filter has stopped.

use std::ffi::{CStr, OsStr};
use std::fs::{self, File, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, PermissionsExt};
use std::path::{Path, PathBuf};

use rustix::process::{Pid, getpgid};

use super::listener::{Answer, Call};
use super::syscalls::{Treatment, treatment};
use crate::platform::sandbox::policy::Violation;

/// `group` is the submission's process group, and `own_folder` is a real path.
pub(super) fn answer(call: &Call, group: Pid, own_folder: &Path) -> Result<Answer, Violation> {
    let first = call.arguments[0] as i32;
    match treatment(call.number) {
        Treatment::Unavailable => Ok(Answer::Fail(libc::ENOSYS)),
        Treatment::Ignored => Ok(Answer::Succeed),
        // The C library tries a local socket by itself when it looks up a user's name.
        Treatment::Socket if first == libc::AF_UNIX => Ok(Answer::Fail(libc::EPERM)),
        Treatment::Socket => Err(Violation::Network),
        Treatment::Signal if first == 0 || first == -group.as_raw_pid() => Ok(Answer::Proceed),
        Treatment::Signal if first < 0 => Err(Violation::Signal),
        Treatment::Signal => match getpgid(Pid::from_raw(first)) {
            Ok(target) if target == group => Ok(Answer::Proceed),
            Ok(_) => Err(Violation::Signal),
            Err(error) => Ok(Answer::Fail(error.raw_os_error())),
        },
        Treatment::ChangeMode => change_mode(call, own_folder),
    }
}

/// Landlock does not protect a file's mode, and the call cannot simply be refused, since a linker needs it.
/// A submission cannot make links, so a path that has been resolved stays inside its folder.
fn change_mode(call: &Call, own_folder: &Path) -> Result<Answer, Violation> {
    let [first, second, third, ..] = call.arguments;
    let (path, mode) = match call.number {
        libc::SYS_fchmod => (Some(open_file(call, first as i32)), second),
        libc::SYS_fchmodat => (read_path(call, first as i32, second), third),
        _ => (read_path(call, libc::AT_FDCWD, first), second),
    };
    let Some(path) = path.and_then(|path| path.canonicalize().ok()) else { return Ok(Answer::Fail(libc::ENOENT)) };
    if !path.starts_with(own_folder) {
        return Err(Violation::File);
    }
    // kplc must still be able to measure and delete it, and no other user is let in.
    let kept = if path.is_dir() { 0o700 } else { 0o600 };
    Ok(match fs::set_permissions(path, Permissions::from_mode(mode as u32 & 0o700 | kept)) {
        Ok(()) => Answer::Succeed,
        Err(error) => Answer::Fail(error.raw_os_error().unwrap_or(libc::EPERM)),
    })
}

fn process_folder(call: &Call) -> PathBuf {
    format!("/proc/{}", call.thread).into()
}

fn open_file(call: &Call, descriptor: i32) -> PathBuf {
    process_folder(call).join(if descriptor == libc::AT_FDCWD { "cwd".to_owned() } else { format!("fd/{descriptor}") })
}

/// The path at `address` in the caller's memory, which is relative to its open `folder`.
fn read_path(call: &Call, folder: i32, address: u64) -> Option<PathBuf> {
    let mut bytes = [0; libc::PATH_MAX as usize];
    File::open(process_folder(call).join("mem")).ok()?.read_at(&mut bytes, address).ok()?;
    let path = Path::new(OsStr::from_bytes(CStr::from_bytes_until_nul(&bytes).ok()?.to_bytes()));
    Some(match path.strip_prefix("/proc/self") {
        Ok(rest) => process_folder(call).join(rest),
        Err(_) => open_file(call, folder).join(path),
    })
}

/// Whether kplc may read the memory of its children. Yama, a security module, can forbid that.
pub(super) fn can_read_arguments() -> bool {
    let scope = fs::read_to_string("/proc/sys/kernel/yama/ptrace_scope").unwrap_or_default();
    Path::new("/proc/self/mem").exists() && !["2", "3"].contains(&scope.trim())
}
