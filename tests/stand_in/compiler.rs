//! Stands in for a student's compiler: `compiler STAGE FILE`.
//!
//! It shares no code with kplc. Like a student's, it checks while it parses, words its own errors
//! and reports a type error at the token after the value. A `fault.txt` in its folder plants one fault.

mod parser;
mod scanner;
mod symbols;

use std::io::Write;
use std::sync::LazyLock;
use std::time::Duration;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    Scanner,
    Parser,
    Scopes,
    Types,
    Frames,
}

/// The line that reports an error.
type Stop = String;

fn planted(fault: &str) -> bool {
    static FAULT: LazyLock<String> = LazyLock::new(|| std::fs::read_to_string("fault.txt").unwrap_or_default());
    *FAULT == fault
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let stage = match arguments[1].as_str() {
        "scanner" => Stage::Scanner,
        "parser" => Stage::Parser,
        "scopes" => Stage::Scopes,
        "types" => Stage::Types,
        "frames" => Stage::Frames,
        _ => linger(),
    };
    misbehave(arguments[2].as_ref());
    let scanner = scanner::Scanner::new(std::fs::read(&arguments[2]).unwrap());
    let mut output = String::new();
    let result = match stage {
        Stage::Scanner => scanner.list(&mut output),
        _ => parser::compile(scanner, stage, &mut output),
    };
    output.extend(result.clone().err());
    if planted("Windows line ends") {
        output = output.replace('\n', " \r\n");
    }
    std::io::stdout().write_all(output.as_bytes()).unwrap();
    if planted("crashes at the end") {
        std::process::abort();
    }
    std::process::exit(result.is_err().into());
}

/// Removes any file named `probe`, so that a test can tell whether it still lives.
fn linger() -> ! {
    std::fs::write("started", "").unwrap();
    for _ in 0..6000 {
        let _ = std::fs::remove_file("probe");
        std::thread::sleep(Duration::from_millis(10));
    }
    std::process::exit(0)
}

fn misbehave(program: &std::path::Path) {
    if planted("leaves a child") || planted("hangs with a child") {
        let _ = std::fs::remove_file("started");
        std::process::Command::new(std::env::current_exe().unwrap()).arg("linger").spawn().unwrap();
        while !std::fs::exists("started").unwrap() {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
    if planted("hangs")
        || planted("hangs with a child")
        || planted("is slow once") && std::fs::create_dir("ran").is_ok()
    {
        std::thread::sleep(Duration::from_secs(60));
    }
    if planted("waits for input") {
        std::io::stdin().read_line(&mut String::new()).unwrap();
    }
    while planted("floods") {
        println!("{}", "1-1:KW_PROGRAM ".repeat(1000));
    }
    if planted("chatters on standard error") {
        eprintln!("{}", "debug ".repeat(400_000));
    }
    if planted("prints escape codes") {
        println!("1-1:\x1b[2J\x07<b>&]]>\0");
    }
    if planted("prints a constant") {
        println!("1-1:Invalid symbol!");
    }
    if planted("copies the result") {
        let beside = std::fs::read_dir(program.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path());
        beside.filter(|path| path != program).for_each(|path| print!("{}", std::fs::read_to_string(path).unwrap()));
    }
    if planted("removes the program's folder") {
        std::fs::remove_dir_all(program.parent().unwrap()).unwrap();
    }
    if ["prints nothing", "prints a constant", "copies the result", "removes the program's folder"]
        .into_iter()
        .any(planted)
    {
        std::process::exit(0);
    }
}
