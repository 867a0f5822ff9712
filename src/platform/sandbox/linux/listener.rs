//! The kernel's interface for answering another process's system calls, which seccompiler does not wrap.

use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd};

use seccompiler::BpfProgramRef;

/// Receives the calls that a filter has stopped.
pub(super) struct Listener(pub OwnedFd);

pub(super) struct Call {
    id: u64,
    pub thread: u32,
    pub number: libc::c_long,
    pub arguments: [u64; 6],
}

pub(super) enum Answer {
    Succeed,
    Fail(i32),
    /// The kernel carries the call out.
    Proceed,
}

#[allow(unsafe_code)]
impl Listener {
    /// Filters the calling thread and its future children. Allocates nothing.
    pub fn install(filter: BpfProgramRef) -> io::Result<Self> {
        let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_ptr().cast_mut().cast() };
        let (operation, flags) = (libc::SECCOMP_SET_MODE_FILTER, libc::SECCOMP_FILTER_FLAG_NEW_LISTENER);
        // SAFETY: the kernel only reads `program`, whose instructions have the layout of its own.
        match unsafe { libc::syscall(libc::SYS_seccomp, operation, flags, &raw const program) } {
            // SAFETY: the descriptor is new, so nothing else owns it.
            descriptor @ 0.. => Ok(Self(unsafe { OwnedFd::from_raw_fd(descriptor as i32) })),
            _ => Err(io::Error::last_os_error()),
        }
    }

    /// To be called when the listener is readable. `None` if the caller has been interrupted since.
    pub fn receive(&self) -> Option<Call> {
        let data = libc::seccomp_data { nr: 0, arch: 0, instruction_pointer: 0, args: [0; 6] };
        let mut call = libc::seccomp_notif { id: 0, pid: 0, flags: 0, data };
        // SAFETY: this request writes one `seccomp_notif`.
        let status = unsafe { libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_RECV, &raw mut call) };
        (status == 0).then_some(Call {
            id: call.id,
            thread: call.pid,
            number: call.data.nr.into(),
            arguments: call.data.args,
        })
    }

    /// Returns whether the kernel took the answer.
    pub fn send(&self, call: &Call, answer: Answer) -> bool {
        let (error, flags) = match answer {
            Answer::Succeed => (0, 0),
            Answer::Fail(errno) => (-errno, 0),
            Answer::Proceed => (0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32),
        };
        let mut response = libc::seccomp_notif_resp { id: call.id, val: 0, error, flags };
        // SAFETY: this request reads one `seccomp_notif_resp`.
        unsafe { libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SEND, &raw mut response) == 0 }
    }
}

impl AsFd for Listener {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}
