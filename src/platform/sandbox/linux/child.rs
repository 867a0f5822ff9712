//! What a new process does to itself before it starts a submission's command.
//!
//! `Setup::apply` runs between `fork` and `exec`, where another thread may hold any lock. So it allocates no memory.

use std::io::{self, IoSlice, IoSliceMut};
use std::mem::MaybeUninit;
use std::os::fd::AsFd;
use std::os::unix::net::UnixDatagram;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::sync::Arc;

use landlock::{AccessFs, PathBeneath, RulesetCreated, RulesetCreatedAttr};
use rustix::fs::{Mode, OFlags};
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer, SendAncillaryMessage, SendFlags,
};
use rustix::process::{Pid, Resource, Rlimit};
use rustix::thread::{CapabilitySet, CapabilitySets};
use seccompiler::BpfProgram;

use super::disk::LARGEST_FILE;
use super::listener::Listener;

const MOST_OPEN_FILES: u64 = 1024;
/// How a child reports that it could not confine itself. `exec` never fails with this.
pub(super) const SETUP_FAILED: i32 = libc::ENOTRECOVERABLE;

pub(super) struct Setup {
    pub ruleset: Option<RulesetCreated>,
    pub filter: Option<Arc<BpfProgram>>,
    /// Where to send the listener, if kplc answers the calls that the filter stops.
    pub channel: Option<UnixDatagram>,
}

impl Setup {
    #[allow(unsafe_code)]
    pub fn attach_to(mut self, command: &mut Command) {
        let confine = move || self.apply().map_err(|_| setup_failure());
        // SAFETY: `confine` only makes system calls. It takes no lock and allocates nothing.
        unsafe { command.pre_exec(confine) };
    }

    fn apply(&mut self) -> io::Result<()> {
        limit_resources(None)?;
        drop_privileges()?;
        if let Some(ruleset) = self.ruleset.take() {
            restrict_files(ruleset)?;
        }
        match (&self.filter, &self.channel) {
            (Some(filter), Some(channel)) => send(&Listener::install(filter)?, channel),
            (Some(filter), None) => seccompiler::apply_filter(filter).map_err(|_| io::ErrorKind::Other.into()),
            (None, _) => Ok(()),
        }
    }
}

pub(super) fn setup_failure() -> io::Error {
    io::Error::from_raw_os_error(SETUP_FAILED)
}

/// For a new process, or with `None` for the calling one.
pub(super) fn limit_resources(process: Option<Pid>) -> io::Result<()> {
    for (resource, most) in [(Resource::Fsize, LARGEST_FILE), (Resource::Nofile, MOST_OPEN_FILES), (Resource::Core, 0)]
    {
        let limit = Some(rustix::process::getrlimit(resource).maximum.map_or(most, |maximum| maximum.min(most)));
        rustix::process::prlimit(process, resource, Rlimit { current: limit, maximum: limit })?;
    }
    Ok(())
}

/// Keeps the files that the teacher's shell has left open from all children. This runs in kplc itself.
#[allow(unsafe_code)]
pub(super) fn close_inherited_files_on_exec() {
    let entries = std::fs::read_dir("/proc/self/fd").into_iter().flatten().flatten();
    for descriptor in entries.filter_map(|entry| entry.file_name().to_str()?.parse::<i32>().ok()) {
        if descriptor > libc::STDERR_FILENO {
            // SAFETY: the call takes no pointer and closes nothing, and it fails for a descriptor that is not open.
            unsafe { libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC) };
        }
    }
}

/// Root keeps only the right to search other users' folders, where its compiler may be. Landlock still applies there.
pub(super) fn drop_privileges() -> io::Result<()> {
    let kept = rustix::thread::capabilities(None)?.effective & CapabilitySet::DAC_READ_SEARCH;
    let sets = CapabilitySets { effective: kept, permitted: kept, inheritable: CapabilitySet::empty() };
    rustix::thread::set_capabilities(None, sets)?;
    Ok(rustix::thread::set_no_new_privs(true)?)
}

/// AddressSanitizer reads `/proc/self`. The rest of `/proc` would show kplc's command line, and so the seed.
fn restrict_files(mut ruleset: RulesetCreated) -> io::Result<()> {
    if let Ok(own) = rustix::fs::open(c"/proc/self", OFlags::PATH | OFlags::CLOEXEC, Mode::empty()) {
        let rule = PathBeneath::new(own, AccessFs::ReadFile | AccessFs::ReadDir);
        ruleset = ruleset.add_rule(rule).map_err(|_| io::ErrorKind::Other)?;
    }
    ruleset.restrict_self().map(drop).map_err(|_| io::ErrorKind::Other.into())
}

fn send(listener: &Listener, channel: &UnixDatagram) -> io::Result<()> {
    let (mut space, descriptors) = ([MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))], [listener.as_fd()]);
    let mut message = SendAncillaryBuffer::new(&mut space);
    message.push(SendAncillaryMessage::ScmRights(&descriptors));
    rustix::net::sendmsg(channel, &[IoSlice::new(&[0])], &mut message, SendFlags::empty())?;
    Ok(())
}

/// The parent's side of `send`, once the child has started its command.
pub(super) fn receive_listener(channel: &UnixDatagram) -> io::Result<Listener> {
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
    let mut message = RecvAncillaryBuffer::new(&mut space);
    let flags = RecvFlags::DONTWAIT | RecvFlags::CMSG_CLOEXEC;
    rustix::net::recvmsg(channel, &mut [IoSliceMut::new(&mut [0])], &mut message, flags)?;
    let descriptor = message.drain().find_map(|part| match part {
        RecvAncillaryMessage::ScmRights(mut descriptors) => descriptors.next(),
        _ => None,
    });
    descriptor.map(Listener).ok_or_else(|| io::Error::other("the sandbox of a new process cannot be reached"))
}
