//! `kplc run` with Ctrl-D typed on a pseudo-terminal, and with the signal that Ctrl-C sends.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use pretty_assertions::assert_eq;
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty;
use tempfile::TempDir;

use crate::files::folder_with;
use crate::library::program;
use crate::run::{command, finish};

const CTRL_D: &str = "\x04";
const ENDLESS_LOOP: &str = "WHILE n = n DO n := n + 1";

/// kplc in a folder that holds `p.kpl`, with a terminal as its input and pipes as its output.
struct Session {
    kplc: Child,
    keyboard: File,
    folder: TempDir,
}

impl Session {
    fn start(statements: &str, arguments: &[&str]) -> Self {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let keyboard = rustix::fs::open("/dev/ptmx", flags, Mode::empty()).unwrap();
        pty::grantpt(&keyboard).unwrap();
        pty::unlockpt(&keyboard).unwrap();
        let terminal = rustix::fs::open(pty::ptsname(&keyboard, Vec::new()).unwrap(), flags, Mode::empty()).unwrap();
        let folder = folder_with(&[("p.kpl", program("", statements).as_bytes())]);
        let kplc = command(folder.path(), arguments).stdin(Stdio::from(terminal)).spawn().unwrap();
        Self { kplc, keyboard: keyboard.into(), folder }
    }

    fn expect_output(&mut self, wanted: &str) {
        let mut output = vec![0; wanted.len()];
        self.kplc.stdout.as_mut().unwrap().read_exact(&mut output).unwrap();
        assert_eq!(String::from_utf8_lossy(&output), wanted);
    }

    fn wait_for_exit(&mut self) {
        let deadline = Instant::now() + Duration::from_secs(120);
        while self.kplc.try_wait().unwrap().is_none() {
            if Instant::now() > deadline {
                self.kplc.kill().unwrap();
                panic!("kplc did not exit");
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    fn press_ctrl_c(&mut self) {
        kill_process(Pid::from_child(&self.kplc), Signal::INT).unwrap();
        self.wait_for_exit();
        assert_eq!(self.kplc.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
    }

    fn page(&self) -> String {
        fs::read_to_string(self.folder.path().join("page.html")).unwrap()
    }
}

#[test]
fn one_ctrl_d_ends_the_input() {
    for (statements, typed, code, output) in [
        ("CALL WRITEI(READI)", "", 3, ""),
        ("CALL WRITEC(READC)", "", 3, ""),
        ("CALL WRITEI(READI); CALL WRITEI(READI)", "7\n", 3, "7"),
        // Within a line, the terminal itself takes the first Ctrl-D to send what was typed.
        ("CALL WRITEI(READI); CALL WRITEI(READI)", "7\x04", 3, "7"),
    ] {
        let mut session = Session::start(statements, &["run", "p.kpl"]);
        session.keyboard.write_all([typed, CTRL_D].concat().as_bytes()).unwrap();
        session.wait_for_exit();
        let run = finish(session.kplc);
        assert_eq!((run.code, run.stdout.as_str()), (code, output));
        assert!(run.stderr.contains("E0803"), "{}", run.stderr);
    }
}

#[test]
fn a_program_and_then_its_input_can_be_typed() {
    let mut session = Session::start("", &["run", "-"]);
    write!(session.keyboard, "PROGRAM p; BEGIN CALL WRITEI(2 * READI) END.\n{CTRL_D}21\n").unwrap();
    session.wait_for_exit();
    assert_eq!(finish(session.kplc).stdout, "42");
}

#[test]
fn output_reaches_a_pipe_while_the_program_loops() {
    let mut session = Session::start(&format!("CALL WRITEI(42); {ENDLESS_LOOP}"), &["run", "p.kpl"]);
    session.expect_output("42");
    session.press_ctrl_c();
}

#[test]
fn ctrl_c_keeps_the_page_of_a_program_that_loops_or_waits() {
    for rest in [ENDLESS_LOOP, "n := READI"] {
        let mut session = Session::start(&format!("CALL WRITEI(42); {rest}"), &["run", "p.kpl", "--html", "page.html"]);
        session.expect_output("42");
        session.press_ctrl_c();
        assert!(session.page().contains("stopped with Ctrl-C"));
    }
}

#[test]
fn a_closed_pipe_keeps_the_page() {
    let mut session = Session::start("WHILE n = n DO CALL WRITEI(42)", &["run", "p.kpl", "--html", "page.html"]);
    session.expect_output("42");
    drop(session.kplc.stdout.take());
    session.wait_for_exit();
    assert!(session.kplc.wait().unwrap().success() && session.page().contains("output could not be written"));
}
