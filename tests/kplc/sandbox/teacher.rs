//! A teacher's files, and a class with one submission that tries something.

use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use tempfile::TempDir;

use crate::grade_compilers::stand_in;
use crate::run::{Run, finish};

const NOBODY: u32 = 65534;

static TRESPASSER: LazyLock<PathBuf> = LazyLock::new(|| stand_in::compile("trespasser"));

pub struct Teacher {
    root: TempDir,
    user: Option<u32>,
}

/// The current user, and also an ordinary one if that is root.
/// None where the system lacks a protection, once kplc has been seen to refuse `--sandbox` there.
pub fn teachers() -> impl Iterator<Item = Teacher> {
    static IS_COMPLETE: LazyLock<bool> = LazyLock::new(|| {
        let run = Teacher::new(None).grade("run signal-itself -", &["--sandbox"]);
        assert_eq!(run.code == 2, run.stderr.contains("--sandbox was given, but"), "{}", run.transcript());
        run.code == 0
    });
    let mut users = vec![None];
    if rustix::process::geteuid().is_root() {
        users.push(Some(NOBODY));
    }
    if !*IS_COMPLETE {
        eprintln!("skipped: this system has no complete sandbox");
        users.clear();
    }
    users.into_iter().map(Teacher::new)
}

impl Teacher {
    fn new(user: Option<u32>) -> Self {
        let teacher = Self { root: tempfile::tempdir().unwrap(), user };
        for file in ["home/notes.txt", "class/other/main.c", "shared/library.h", "temporary/file", "tools/bin/.keep"] {
            teacher.write(file, "original");
        }
        teacher.write("suite/example1.kpl", "PROGRAM");
        teacher.write("suite/result1.txt", "1-1:KW_PROGRAM\n");
        // The ordinary user may not be able to reach the programs where they were built.
        for (program, name) in [(Path::new(env!("CARGO_BIN_EXE_kplc")), "kplc"), (&TRESPASSER, "make")] {
            let installed = teacher.path(&format!("tools/bin/{name}"));
            if fs::hard_link(program, &installed).is_err() {
                fs::copy(program, &installed).unwrap();
            }
        }
        teacher
    }

    pub fn path(&self, name: &str) -> String {
        self.root.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path.ancestors().take_while(|it| it.starts_with(&self.root)).for_each(|it| self.own(it));
    }

    pub fn own(&self, path: impl AsRef<Path>) {
        std::os::unix::fs::chown(path, self.user, self.user).unwrap();
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        if let Some(user) = self.user {
            command.uid(user).gid(user);
        }
        command.current_dir(&self.root).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// `makefile` says what the submission tries.
    pub fn grade(&self, makefile: &str, options: &[&str]) -> Run {
        self.write("class/student/Makefile", makefile);
        let mut kplc = self.command(&self.path("tools/bin/kplc"));
        kplc.args("grade compilers scanner --suite suite --match exact --format json --timeout 30".split(' '));
        kplc.args(options).arg("class/student").env_clear().env("TEACHERS_TOKEN", "secret");
        kplc.envs(
            [("PATH", "tools/bin"), ("HOME", "home"), ("TMPDIR", "temporary")].map(|(name, it)| (name, self.path(it))),
        );
        finish(kplc.spawn().unwrap())
    }

    #[track_caller]
    pub fn assert_done(&self, makefile: &str, options: &[&str]) -> Run {
        let run = self.grade(makefile, options);
        assert!(run.stdout.contains("action-done"), "{makefile} {options:?} as {:?}: {}", self.user, run.transcript());
        run
    }

    /// Returns the reasons for review.
    #[track_caller]
    pub fn assert_refused(&self, makefile: &str, options: &[&str]) -> String {
        let run = self.grade(makefile, options);
        assert!(run.stdout.contains("action-refused"), "{makefile} as {:?}: {}", self.user, run.transcript());
        run.json()["submissions"][0]["review"].to_string()
    }
}
