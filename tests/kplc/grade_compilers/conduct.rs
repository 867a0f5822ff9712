//! Submissions that hang, crash, flood or leave processes behind.

use std::fs;
use std::path::Path;
use std::time::Duration;

use super::{CORRECT, Class};

/// Whether the process that a submission left behind in this folder is gone.
fn has_no_survivor(folder: &Path) -> bool {
    fs::write(folder.join("probe"), "").unwrap();
    std::thread::sleep(Duration::from_millis(300));
    folder.join("started").exists() && folder.join("probe").exists()
}

#[test]
fn misbehaviour_costs_only_its_own_marks() {
    let harmless = [CORRECT, "waits for input", "leaves a child", "chatters on standard error", "is slow once"];
    let costly = [
        ("crashes at the end", "crashed ("),
        ("hangs with a child", "did not end"),
        ("floods", "printed more than 1 MiB"),
        ("removes the program's folder", "nothing was printed"),
    ];
    let faults: Vec<&str> = costly.iter().map(|&(fault, _)| fault).chain(harmless).collect();
    let class = Class::new(&faults);
    let failures = class.failures("scanner", &["--count", "2", "--timeout", "1", "--jobs", "4"]);
    for fault in harmless {
        assert_eq!(failures[fault], [], "{fault}");
    }
    for (fault, cause) in costly {
        assert_eq!(failures[fault].iter().filter(|(_, it)| it.starts_with(cause)).count(), 2, "{:?}", failures[fault]);
    }
    for fault in ["leaves a child", "hangs with a child"] {
        assert!(has_no_survivor(&class.root.path().join(fault)), "{fault}");
    }
}

#[test]
fn only_two_hangs_are_waited_for_and_the_other_cases_still_count() {
    let class = Class::new(&["hangs", "spins at the end"]);
    let failures = class.failures("scanner", &["--timeout", "0.5", "--count", "12"]);
    let stopped_early = |fault| failures[fault].iter().filter(|(_, it)| it.contains("was stopped early")).count();
    assert_eq!([stopped_early("hangs"), stopped_early("spins at the end")], [11, 11]);
    assert_eq!(class.scores("scanner", &["--timeout", "0.5", "--count", "5"]), [0.0, 4.7]);
}

#[test]
fn a_compiler_that_is_slow_but_ends_is_never_hurried() {
    assert_eq!(Class::new(&["starts slowly"]).scores("scanner", &["--count", "4"]), [4.0]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_every_process_and_gives_no_marks() {
    assert_cleans_up(rustix::process::Signal::INT);
}

#[cfg(target_os = "linux")]
#[test]
fn so_does_a_hang_up() {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    // Under `nohup` kplc inherits that the signal is ignored, and rightly goes on.
    if u128::from_str_radix(ignored.trim(), 16).unwrap() & 1 == 0 {
        assert_cleans_up(rustix::process::Signal::HUP);
    }
}

#[cfg(unix)]
fn assert_cleans_up(signal: rustix::process::Signal) {
    use rustix::process::{Pid, kill_process};
    use std::os::unix::process::ExitStatusExt;

    let class = Class::new(&["hangs with a child"]);
    let (folder, temporary) = (class.root.path().join(class.faults[0]), tempfile::tempdir().unwrap());
    let arguments =
        ["grade", "compilers", "scanner", "--timeout", "50", "--run", &super::stand_in::run_command("scanner"), "."];
    let kplc = crate::run::command(&folder, &arguments).env("TMPDIR", temporary.path()).spawn().unwrap();
    let launched = std::time::Instant::now();
    while !folder.join("started").exists() && launched.elapsed() < Duration::from_secs(30) {
        std::thread::sleep(Duration::from_millis(10));
    }
    kill_process(Pid::from_child(&kplc), signal).unwrap();
    let output = kplc.wait_with_output().unwrap();
    assert_eq!((output.status.signal(), output.stdout), (Some(signal.as_raw()), Vec::new()));
    assert!(has_no_survivor(&folder));
    assert_eq!(fs::read_dir(temporary.path()).unwrap().count(), 0);
}
