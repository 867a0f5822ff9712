//! Runs the `kplc` binary as a user would.

use std::ffi::OsStr;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Everything that a user sees, for a snapshot.
    pub fn transcript(&self) -> String {
        format!("{}--- stderr\n{}--- exit {}\n", self.stdout, self.stderr, self.code)
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}", self.transcript()))
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn command(folder: &Path, arguments: &[impl AsRef<OsStr>]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kplc"));
    command.current_dir(folder).args(arguments).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.env_remove("KPLC_LANG");
    command
}

/// Runs in the repository's root.
pub fn kplc(arguments: &[&str]) -> Run {
    kplc_in(repository(), arguments)
}

pub fn kplc_in(folder: &Path, arguments: &[&str]) -> Run {
    finish(command(folder, arguments).spawn().unwrap())
}

pub fn kplc_with_input(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(repository(), arguments).stdin(Stdio::piped()).spawn().unwrap();
    // A command that is refused never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    finish(child)
}

pub fn finish(child: std::process::Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).expect("kplc writes UTF-8");
    Run {
        code: output.status.code().expect("kplc is not killed by a signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}
