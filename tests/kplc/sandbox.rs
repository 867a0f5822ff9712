//! The sandbox on Linux. Whatever it refuses is also shown to succeed with `--no-sandbox`.

mod teacher;

use std::fs::{self, File};
use std::net::{TcpListener, UdpSocket};
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixListener;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::Duration;

use rustix::fs::{FlockOperation, flock};
use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
use teacher::teachers;

const UNCONFINED: &[&str] = &["--no-sandbox"];

#[test]
fn a_submission_changes_no_file_but_its_own() {
    for teacher in teachers() {
        let notes = teacher.path("home/notes.txt");
        let state = || fs::metadata(&notes).map(|file| (file.len(), file.mode())).ok();
        for action in ["build remove", "run write", "build chmod", "run chmod"] {
            let _ = fs::remove_file(&notes);
            teacher.write("home/notes.txt", "original");
            let (before, makefile) = (state(), format!("{action} {notes}"));
            assert!(teacher.assert_refused(&makefile, &[]).contains("refused it access to a file"));
            assert_eq!(state(), before, "{action}");
            teacher.assert_done(&makefile, UNCONFINED);
            assert_ne!(state(), before, "{action}");
        }
        for makefile in [format!("run write {}", teacher.path("temporary/file")), format!("run link {notes}")] {
            teacher.assert_refused(&makefile, &[]);
            teacher.assert_done(&makefile, UNCONFINED);
        }
        for makefile in ["run write ../../result.txt", "build chmod Makefile"] {
            assert!(!teacher.assert_done(makefile, &[]).stdout.contains("sandbox"));
        }
        assert_eq!(fs::read_dir(teacher.path("temporary")).unwrap().count(), 1);
    }
}

#[test]
fn it_reads_neither_the_home_folder_nor_other_submissions_nor_the_results_nor_the_seed() {
    for teacher in teachers() {
        let files = ["home/notes.txt", "class/other/main.c", "suite/result1.txt"];
        let others = [format!("build list {}", teacher.path("temporary")), "run read-parent cmdline".to_owned()];
        for makefile in files.map(|file| format!("run read {}", teacher.path(file))).into_iter().chain(others) {
            teacher.assert_refused(&makefile, &[]);
            teacher.assert_done(&makefile, UNCONFINED);
        }
        std::os::unix::fs::symlink(teacher.path(files[2]), teacher.path("class/student/answers")).unwrap();
        assert!(teacher.assert_refused("run read answers", &[]).contains("links that lead out"));
        teacher.assert_done("run read answers", UNCONFINED);
    }
}

#[test]
fn allow_read_admits_a_folder_for_reading_only_and_never_the_results() {
    for teacher in teachers() {
        let (library, everything) = (teacher.path("shared/library.h"), ["--allow-read", "."]);
        teacher.assert_refused(&format!("build read {library}"), &[]);
        teacher.assert_done(&format!("build read {library}"), &["--allow-read", "shared"]);
        teacher.assert_refused(&format!("build write {library}"), &everything);
        teacher.assert_refused(&format!("run read {}", teacher.path("suite/result1.txt")), &everything);
        teacher.grade(&format!("run touch {library}"), &everything);
        assert_ne!(fs::metadata(&library).unwrap().mtime(), 0);
        teacher.assert_done(&format!("run touch {library}"), UNCONFINED);
        assert_eq!(fs::metadata(&library).unwrap().mtime(), 0);
    }
}

#[test]
fn it_can_neither_run_nor_read_kplc_even_beside_the_compiler() {
    for teacher in teachers() {
        let kplc = teacher.path("tools/bin/kplc");
        for makefile in
            ["run start kplc", &format!("run start {kplc}"), &format!("build read {kplc}"), "run read-parent exe"]
        {
            teacher.assert_refused(makefile, &["--allow-read", "tools"]);
            teacher.assert_done(makefile, UNCONFINED);
        }
    }
}

#[test]
fn it_cannot_write_into_the_report() {
    // The pipe of the report belongs to the current user, so no other could open it even without a sandbox.
    for teacher in teachers().take(1) {
        for makefile in ["build open-parents-output -", "run open-parents-output -"] {
            teacher.assert_refused(makefile, &[]);
            teacher.assert_done(makefile, UNCONFINED);
        }
    }
}

#[test]
fn it_has_no_network() {
    for teacher in teachers() {
        let (tcp, udp) = (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
        let (path, unix) = (teacher.path("socket"), UnixListener::bind(teacher.path("socket")).unwrap());
        teacher.own(&path);
        let makefiles = [
            format!("run tcp {}", tcp.local_addr().unwrap()),
            format!("build udp {}", udp.local_addr().unwrap()),
            format!("run unix {path}"),
        ];
        let reviews = makefiles.each_ref().map(|makefile| teacher.assert_refused(makefile, &[]));
        assert!(reviews[..2].iter().all(|review| review.contains("tried to use the network")), "{reviews:?}");
        tcp.set_nonblocking(true).and(udp.set_nonblocking(true)).and(unix.set_nonblocking(true)).unwrap();
        assert!(tcp.accept().is_err() && udp.recv(&mut [0]).is_err() && unix.accept().is_err());
        makefiles.iter().for_each(|makefile| _ = teacher.assert_done(makefile, UNCONFINED));
    }
}

#[test]
fn it_signals_only_its_own_processes() {
    for teacher in teachers() {
        let mut waiting = teacher.command(&teacher.path("tools/bin/kplc"));
        let mut bystander = waiting.args(["check", "-"]).stdin(Stdio::piped()).spawn().unwrap();
        let makefile = format!("build terminate {}", bystander.id());
        assert!(teacher.assert_refused(&makefile, &[]).contains("tried to signal another process"));
        assert!(bystander.try_wait().unwrap().is_none());
        teacher.assert_done(&makefile, UNCONFINED);
        assert_eq!(bystander.wait().unwrap().signal(), Some(15));
        teacher.assert_done("run signal-itself -", &[]);
    }
}

#[test]
fn it_gets_none_of_the_teachers_variables() {
    for teacher in teachers() {
        for makefile in ["build variable TEACHERS_TOKEN", "run variable TEACHERS_TOKEN"] {
            teacher.assert_refused(makefile, &[]);
            teacher.assert_done(makefile, UNCONFINED);
        }
    }
}

fn assert_limited(makefile: &str, options: &[&str], cause: &str) {
    for teacher in teachers() {
        let entry = &teacher.grade(makefile, options).json()["submissions"][0];
        let feedback = format!("{}{}", entry["tests"][0]["output"], entry["problem"]);
        assert!(feedback.contains(cause) && entry["review"].to_string().contains(cause), "{entry}");
        teacher.assert_done(makefile, UNCONFINED);
    }
}

#[test]
fn memory_is_limited() {
    assert_limited("run allocate 48", &["--memory", "32"], "used more than 32 MiB of memory");
    assert_limited("run allocate-as-orphan 48", &["--memory", "32"], "used more than 32 MiB of memory");
}

#[test]
fn processes_are_limited() {
    assert_limited("run fork 140", &[], "started more than 128 processes");
}

#[test]
fn bytes_written_are_limited() {
    assert_limited("run fill-file 65", &[], "wrote more than 64 MiB to a file");
    assert_limited("run fill-disk 260", &[], "wrote more than 256 MiB to the disk");
}

#[test]
fn what_a_sanitizer_needs_is_allowed() {
    for teacher in teachers() {
        teacher.assert_done("run reserve 200000", &["--memory", "32"]);
        teacher.assert_done("run read-own-maps __asan_init", &[]);
    }
}

#[test]
fn a_detached_process_is_ended() {
    for teacher in teachers() {
        let lock = teacher.path("shared/library.h");
        let is_alive = || flock(File::open(&lock).unwrap(), FlockOperation::NonBlockingLockExclusive).is_err();
        for when in ["build", "run"] {
            teacher.assert_done(&format!("{when} detach {lock}"), &["--allow-read", "shared"]);
            // A process that has been killed takes a moment to close its files.
            let has_ended = (0..500).any(|_| {
                std::thread::sleep(Duration::from_millis(10));
                !is_alive()
            });
            assert!(has_ended, "{when}");
        }
        teacher.assert_done(&format!("run detach {lock}"), UNCONFINED);
        assert!(is_alive());
    }
}

#[test]
fn a_refusal_affects_no_other_student() {
    for teacher in teachers() {
        teacher.write("class/well-behaved/Makefile", "run write result.txt");
        let report = teacher.grade("build fill-file 65", &["--jobs", "1", "class/well-behaved"]).json();
        let [first, second] = [0, 1].map(|index| report["submissions"][index].to_string());
        assert!(first.contains("the sandbox stopped it"), "{first}");
        assert!(second.contains("action-done") && !second.contains("sandbox"), "{second}");
    }
}

#[test]
fn the_teachers_own_commands_are_confined_only_on_request() {
    for teacher in teachers() {
        let makefile = format!("run read {}", teacher.path("home/notes.txt"));
        teacher.write("class/student/outcome", "");
        fs::hard_link(teacher.path("tools/bin/make"), teacher.path("shared/scanner")).unwrap();
        for options in [["--build", "make"], ["--run", &format!("{} {{}}", teacher.path("shared/scanner"))]] {
            teacher.assert_done(&makefile, &options);
            teacher.assert_refused(&makefile, &[&options[..], &["--sandbox"]].concat());
        }
    }
}

/// Runs `test` as in a container that forbids a system call.
fn without_call(call: i64, test: impl FnOnce() + Send) {
    let (rules, refuse) = ([(call, Vec::new())].into(), SeccompAction::Errno(libc::EPERM as u32));
    let filter = SeccompFilter::new(rules, SeccompAction::Allow, refuse, std::env::consts::ARCH.try_into().unwrap());
    let filter = BpfProgram::try_from(filter.unwrap()).unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            seccompiler::apply_filter(&filter).unwrap();
            test();
        });
    });
}

#[test]
fn a_system_that_offers_less_says_so_and_protects_the_rest() {
    for teacher in teachers() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let connect = format!("run tcp {}", listener.local_addr().unwrap());
        let read = format!("run read {}", teacher.path("home/notes.txt"));
        for (call, possible, refused, words) in [
            (libc::SYS_landlock_create_ruleset, &read, &connect, "read and change your files"),
            (libc::SYS_landlock_restrict_self, &read, &connect, "read and change your files"),
            (libc::SYS_seccomp, &connect, &read, "use the network"),
        ] {
            without_call(call, || {
                let warnings = teacher.assert_done(possible, &[]).stderr;
                assert!(warnings.lines().next().is_some_and(|line| line.contains(words)), "{warnings}");
                teacher.assert_refused(refused, &[]);
                let run = teacher.grade(refused, &["--sandbox"]);
                assert!(run.code == 2 && run.stdout.is_empty() && run.stderr.contains(words), "{}", run.transcript());
            });
        }
    }
}
