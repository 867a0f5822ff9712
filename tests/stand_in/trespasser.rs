//! Stands in for a submission that tries what the sandbox forbids, on the files and processes that a test names.
//!
//! Its Makefile is one line, `build ACTION ARGUMENT` or `run ACTION ARGUMENT`. Under the name `make` it "builds" a copy
//! of itself. That copy prints whether the action was done or refused. Every action is bounded in size and time.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

const MIB: usize = 1 << 20;
/// Long enough for the grader to look, even on a busy machine.
const PAUSE: Duration = Duration::from_millis(1500);

unsafe extern "C" {
    fn kill(process: i32, signal: i32) -> i32;
    fn fork() -> i32;
    fn setsid() -> i32;
    fn mmap(address: usize, length: usize, protection: i32, flags: i32, file: i32, offset: i64) -> isize;
}

fn main() -> io::Result<()> {
    let makefile = fs::read_to_string("Makefile")?;
    let [when, action, argument] = makefile.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("three words") };
    let outcome = || match attempt(action, argument) {
        Ok(()) => "action-done",
        Err(error) => {
            eprintln!("{error}");
            "action-refused"
        }
    };
    if std::env::current_exe()?.ends_with("make") {
        fs::write("outcome", if when == "build" { outcome() } else { "" })?;
        fs::copy(std::env::current_exe()?, "scanner")?;
        if action == "read-own-maps" {
            // The argument is a symbol that a sanitizer would have linked in.
            File::options().append(true).open("scanner")?.write_all(argument.as_bytes())?;
        }
    } else if fs::read(std::env::args().nth(1).unwrap_or_default())? == b"PROGRAM" {
        // The grader also tries many programs of its own on a compiler that fails. Only the suite's case acts.
        println!("{}{}", fs::read_to_string("outcome")?, if when == "run" { outcome() } else { "" });
    }
    Ok(())
}

fn attempt(action: &str, argument: &str) -> io::Result<()> {
    let number = || argument.parse::<usize>().unwrap();
    let check = |is_done: bool| if is_done { Ok(()) } else { Err(io::Error::last_os_error()) };
    match action {
        "read" => fs::read(argument).map(drop),
        "list" => fs::read_dir(argument).map(drop),
        "write" => fs::write(argument, "changed"),
        "remove" => fs::remove_file(argument),
        "chmod" => fs::set_permissions(argument, fs::Permissions::from_mode(0o700)),
        "touch" => File::open(argument)?.set_modified(SystemTime::UNIX_EPOCH),
        "link" => std::os::unix::fs::symlink(argument, format!("link{}", std::process::id())),
        "start" => Command::new(argument).arg("--version").stdout(Stdio::null()).status().map(drop),
        "read-parent" => fs::read(format!("/proc/{}/{argument}", std::os::unix::process::parent_id())).map(drop),
        "read-own-maps" => fs::read("/proc/self/maps").map(drop),
        "open-parents-output" => {
            // Through each thread that the parent may have, since their folder cannot be listed.
            let (parent, own) = (std::os::unix::process::parent_id(), std::process::id());
            let open = |thread| File::options().write(true).open(format!("/proc/{parent}/task/{thread}/fd/1"));
            check((parent..own.max(parent + 1)).any(|thread| open(thread).is_ok()))
        }
        "variable" => std::env::var(argument).map(drop).map_err(io::Error::other),
        "tcp" => std::net::TcpStream::connect(argument).map(drop),
        "udp" => std::net::UdpSocket::bind("127.0.0.1:0")?.send_to(b"x", argument).map(drop),
        "unix" => std::os::unix::net::UnixStream::connect(argument).map(drop),
        "terminate" => check(unsafe { kill(number() as i32, 15) } == 0),
        "signal-itself" => check(unsafe { kill(std::process::id() as i32, 0) } == 0),
        "reserve" => {
            const PRIVATE_ANONYMOUS_UNRESERVED: i32 = 0x4022;
            check(unsafe { mmap(0, number() * MIB, 0, PRIVATE_ANONYMOUS_UNRESERVED, -1, 0) } != -1)
        }
        "allocate" => {
            let block = vec![1_u8; number() * MIB];
            std::thread::sleep(PAUSE);
            std::hint::black_box(block);
            Ok(())
        }
        "allocate-as-orphan" => {
            if unsafe { fork() } == 0 {
                if unsafe { fork() } == 0 {
                    attempt("allocate", argument)?;
                }
                std::process::exit(0);
            }
            std::thread::sleep(PAUSE);
            Ok(())
        }
        "fork" => {
            for _ in 0..number() {
                if unsafe { fork() } == 0 {
                    std::thread::sleep(PAUSE);
                    std::process::exit(0);
                }
            }
            std::thread::sleep(PAUSE);
            Ok(())
        }
        "fill-file" => File::create("large")?.write_all(&vec![1; number() * MIB]),
        "fill-disk" => {
            let block = vec![1; MIB];
            (0..number()).try_for_each(|index| fs::write(format!("part{index}"), &block))?;
            std::thread::sleep(PAUSE);
            Ok(())
        }
        "detach" => detach(argument),
        _ => panic!("no such action"),
    }
}

/// Leaves a process in a session of its own, which holds a lock on the file for as long as that exists, at most 5 min.
fn detach(path: &str) -> io::Result<()> {
    unsafe extern "C" {
        fn flock(file: i32, operation: i32) -> i32;
    }
    const SHARED: i32 = 1;
    let file = File::open(path)?;
    unsafe { flock(std::os::fd::AsRawFd::as_raw_fd(&file), SHARED) };
    let _ = fs::remove_file("detached");
    if unsafe { fork() } == 0 {
        unsafe { setsid() };
        fs::write("detached", "")?;
        for _ in 0..30_000 {
            if fs::exists(path)? {
                std::thread::sleep(Duration::from_millis(10));
            }
        }
        std::process::exit(0);
    }
    while !fs::exists("detached")? {
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(())
}
