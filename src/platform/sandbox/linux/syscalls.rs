//! The seccomp filter: the system calls that do not go straight to the kernel, and how each is answered.

use std::collections::BTreeMap;
use std::sync::Arc;

use libc::c_long;
use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule, sock_filter,
};

/// The kernel refuses this number and all above it: the x32 interface, and every call since Linux 5.1, such as
/// `io_uring_setup`, `clone3` and `fchmodat2`. Libraries do without them, and many would get around the tables below.
const FIRST_UNKNOWN_CALL: u32 = 424;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Treatment {
    /// Fails as if the kernel did not have it, so that libraries use an older way where there is one.
    Unavailable,
    /// Does nothing, and reports success.
    Ignored,
    Socket,
    /// Goes ahead if its target is one of the submission's own processes.
    Signal,
    /// kplc makes the change itself, if the file is the submission's own.
    ChangeMode,
}

/// These would leave the process group, which is how kplc finds and ends a submission's processes.
const DETACHING: &[c_long] = &[libc::SYS_setsid, libc::SYS_setpgid];

/// Landlock does not protect a file's owner, times and extended attributes.
const CHANGING_ATTRIBUTES: &[c_long] = &[
    libc::SYS_fchown,
    libc::SYS_fchownat,
    libc::SYS_utimensat,
    libc::SYS_setxattr,
    libc::SYS_lsetxattr,
    libc::SYS_fsetxattr,
    libc::SYS_removexattr,
    libc::SYS_lremovexattr,
    libc::SYS_fremovexattr,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chown,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_lchown,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_utime,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_utimes,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_futimesat,
];

const CHANGING_MODE: &[c_long] = &[
    libc::SYS_fchmod,
    libc::SYS_fchmodat,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chmod,
];

/// The first argument of each is its target.
const SIGNALLING: &[c_long] =
    &[libc::SYS_kill, libc::SYS_tkill, libc::SYS_tgkill, libc::SYS_rt_sigqueueinfo, libc::SYS_rt_tgsigqueueinfo];

const UNAVAILABLE: &[c_long] = &[
    // These reach other processes.
    libc::SYS_ptrace,
    libc::SYS_process_vm_readv,
    libc::SYS_process_vm_writev,
    libc::SYS_perf_event_open,
    libc::SYS_setpriority,
    libc::SYS_ioprio_set,
    libc::SYS_sched_setaffinity,
    libc::SYS_sched_setattr,
    libc::SYS_sched_setparam,
    libc::SYS_sched_setscheduler,
    // These reach objects that are shared and outlive a process.
    libc::SYS_add_key,
    libc::SYS_request_key,
    libc::SYS_keyctl,
    libc::SYS_shmget,
    libc::SYS_shmat,
    libc::SYS_shmctl,
    libc::SYS_semget,
    libc::SYS_semop,
    libc::SYS_semtimedop,
    libc::SYS_semctl,
    libc::SYS_msgget,
    libc::SYS_msgsnd,
    libc::SYS_msgrcv,
    libc::SYS_msgctl,
    libc::SYS_mq_open,
    libc::SYS_mq_unlink,
    // These do what the filter, the limits or an older Landlock would not see.
    libc::SYS_open_by_handle_at,
    libc::SYS_unshare,
    libc::SYS_setns,
    libc::SYS_truncate,
    libc::SYS_fallocate,
    libc::SYS_memfd_create,
];

/// A call, the index of an argument, and the test that makes the call unavailable.
const UNAVAILABLE_IF: &[(c_long, u8, SeccompCmpOp, i32)] = &[
    // The limits of another process.
    (libc::SYS_prlimit64, 0, SeccompCmpOp::Ne, 0),
    // A process that is not a descendant would not be measured, and a new namespace would give it capabilities.
    (libc::SYS_clone, 0, masked(libc::CLONE_PARENT), libc::CLONE_PARENT),
    (libc::SYS_clone, 0, masked(libc::CLONE_NEWUSER), libc::CLONE_NEWUSER),
    // A pair of datagram or raw sockets can send to any named socket.
    (libc::SYS_socketpair, 1, masked(0xe), libc::SOCK_DGRAM),
    // The owner of a file gets signals from it.
    (libc::SYS_fcntl, 1, SeccompCmpOp::Eq, libc::F_SETOWN),
    (libc::SYS_fcntl, 1, SeccompCmpOp::Eq, F_SETOWN_EX),
    (libc::SYS_ioctl, 1, masked(0xff00), SOCKET_REQUESTS),
    // Before Linux 6.2, Landlock lets a file be emptied that is opened for reading.
    (libc::SYS_openat, 2, masked(libc::O_ACCMODE | libc::O_TRUNC), libc::O_TRUNC),
    #[cfg(target_arch = "x86_64")]
    (libc::SYS_open, 1, masked(libc::O_ACCMODE | libc::O_TRUNC), libc::O_TRUNC),
];
const F_SETOWN_EX: i32 = 15;
const SOCKET_REQUESTS: i32 = 0x8900;

const fn masked(bits: i32) -> SeccompCmpOp {
    SeccompCmpOp::MaskedEq(bits as u64)
}

pub(super) fn treatment(call: c_long) -> Treatment {
    match call {
        libc::SYS_socket => Treatment::Socket,
        _ if DETACHING.contains(&call) || CHANGING_ATTRIBUTES.contains(&call) => Treatment::Ignored,
        _ if CHANGING_MODE.contains(&call) => Treatment::ChangeMode,
        _ if SIGNALLING.contains(&call) => Treatment::Signal,
        _ => Treatment::Unavailable,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answerer {
    Kplc,
    /// Can only refuse. So the calls that a build needs, to change a file's mode or to signal, are let through.
    Kernel,
}

#[derive(Clone)]
pub(super) struct Filter {
    pub program: Arc<BpfProgram>,
    pub answerer: Answerer,
}

pub(super) fn compile(answerer: Answerer) -> Result<BpfProgram, BackendError> {
    let mut calls = [&[libc::SYS_socket], DETACHING, UNAVAILABLE].concat();
    if answerer == Answerer::Kplc {
        calls.extend([CHANGING_ATTRIBUTES, CHANGING_MODE, SIGNALLING].concat());
    }
    let mut rules: BTreeMap<i64, Vec<SeccompRule>> = calls.into_iter().map(|call| (call, Vec::new())).collect();
    for (call, argument, test, value) in UNAVAILABLE_IF.iter().cloned() {
        let condition = SeccompCondition::new(argument, SeccompCmpArgLen::Dword, test, value as u64)?;
        rules.entry(call).or_default().push(SeccompRule::new(vec![condition])?);
    }
    let refuse = SeccompAction::Errno(libc::ENOSYS as u32);
    let filter = SeccompFilter::new(rules, SeccompAction::Allow, refuse.clone(), std::env::consts::ARCH.try_into()?)?;
    let mut program = BpfProgram::try_from(filter)?;
    // seccompiler has no action for notifying, and no test for a range of calls, so both are added here.
    let instruction = |code: u32, k, jf| sock_filter { code: code as u16, jt: 0, jf, k };
    let refuse = instruction(libc::BPF_RET | libc::BPF_K, refuse.into(), 0);
    if answerer == Answerer::Kplc {
        program.iter_mut().filter(|it| **it == refuse).for_each(|it| it.k = libc::SECCOMP_RET_USER_NOTIF);
    }
    let load_call = instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0);
    let skip_if_known = instruction(libc::BPF_JMP | libc::BPF_JGE | libc::BPF_K, FIRST_UNKNOWN_CALL, 1);
    Ok([vec![load_call, skip_if_known, refuse], program].concat())
}
