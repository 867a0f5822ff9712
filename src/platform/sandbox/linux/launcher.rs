//! A fast way to start the hundreds of short runs of one submission.
//!
//! Forking kplc and compiling the filter for each run would take longer than the run itself. So one thread is
//! confined once, and starts the runs without a fork. They inherit its restrictions.

use std::io;
use std::process::{Child, Command};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};

use landlock::RulesetCreated;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{DumpableBehavior, Pid};
use seccompiler::BpfProgram;

use super::child::{SETUP_FAILED, drop_privileges, limit_resources, setup_failure};
use super::listener::{Answer, Listener};
use crate::platform::process::POLL_INTERVAL;

/// Its thread ends when it is dropped.
pub(super) struct Launcher {
    commands: Sender<Command>,
    children: Receiver<io::Result<Child>>,
    pub listener: Listener,
}

impl Launcher {
    pub fn new(ruleset: RulesetCreated, filter: Arc<BpfProgram>) -> io::Result<Self> {
        // Landlock takes the thread for a part of the submission. This keeps the thread's entry in `/proc`, and so
        // the pipes of kplc and of other submissions, out of reach.
        rustix::process::set_dumpable_behavior(DumpableBehavior::NotDumpable)?;
        let (commands, command_receiver) = channel::<Command>();
        let (child_sender, children) = channel();
        let (listener_sender, listener) = channel();
        std::thread::Builder::new().spawn(move || {
            let _ = listener_sender.send(confine_this_thread(ruleset, &filter));
            for mut command in command_receiver {
                let child = command.spawn();
                drop(command);
                let _ = child_sender.send(child);
            }
        })?;
        Ok(Self { commands, children, listener: listener.recv().map_err(io::Error::other)?? })
    }

    /// The command must ask for a process group of its own. The filter stops that call, which holds the new process
    /// still until its limits have been set.
    pub fn spawn(&self, command: Command) -> io::Result<Child> {
        self.commands.send(command).map_err(|_| setup_failure())?;
        let interval = Timespec::try_from(POLL_INTERVAL).map_err(|_| setup_failure())?;
        loop {
            let mut polled = [PollFd::new(&self.listener, PollFlags::IN)];
            rustix::io::retry_on_intr(|| poll(&mut polled, Some(&interval))).map_err(|_| setup_failure())?;
            if polled[0].revents().contains(PollFlags::IN)
                && let Some(call) = self.listener.receive()
            {
                // Whatever an earlier run left was ended before this one, so the caller is kplc's own code.
                if call.number != libc::SYS_setpgid {
                    self.listener.send(&call, Answer::Fail(libc::ENOSYS));
                    continue;
                }
                let is_released = limit_resources(Pid::from_raw(call.thread as i32)).is_ok()
                    && self.listener.send(&call, Answer::Proceed);
                if !is_released {
                    self.listener.send(&call, Answer::Fail(SETUP_FAILED));
                }
                return self.children.recv().map_err(|_| setup_failure())?;
            }
            match self.children.try_recv() {
                Ok(failure) => return failure,
                Err(TryRecvError::Empty) => {}
                Err(TryRecvError::Disconnected) => return Err(setup_failure()),
            }
        }
    }
}

fn confine_this_thread(ruleset: RulesetCreated, filter: &BpfProgram) -> io::Result<Listener> {
    drop_privileges()?;
    ruleset.restrict_self().map_err(io::Error::other)?;
    Listener::install(filter)
}
