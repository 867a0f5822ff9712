//! Stands in for a student's compiler: `compiler STAGE FILE`, or `compiler FILE` for the scanner.
//!
//! It shares no code with kplc. Like a student's, it checks while it parses, words its own errors
//! and reports a type error at the token after the value. A `fault.txt` in its folder plants one fault a line.
//! Under the name of a build tool it stands in for that.

mod generator;
mod parser;
mod scanner;
mod symbols;
mod tools;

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
    FAULT.lines().any(|line| line == fault)
}

fn main() {
    let mut arguments: Vec<String> = std::env::args().collect();
    tools::act_as_one(&arguments);
    if arguments[1].ends_with(".kpl") {
        let stage = ["parser", "scopes", "types"].into_iter().find(|stage| planted(&format!("does the lab {stage}")));
        arguments.insert(1, stage.unwrap_or("scanner").to_owned());
    }
    if arguments[1].ends_with(".out") {
        generator::interpret(&arguments[1]);
    }
    if planted("crashes without a second path") && arguments.len() < 4
        || planted("crashes on a long path") && arguments[2].len() >= 20
    {
        std::process::abort();
    }
    if planted("opens a fixed path") {
        arguments[2] = "../test/example1.kpl".to_owned();
    }
    let stage = match arguments[1].as_str() {
        "scanner" => Stage::Scanner,
        "parser" => Stage::Parser,
        "scopes" => Stage::Scopes,
        "types" => Stage::Types,
        "frames" => Stage::Frames,
        "code" => generator::compile(&arguments[2], &arguments[3..]),
        _ => linger(),
    };
    if (planted("demands a file for its code") || planted("writes its results to a file")) && arguments.len() < 4 {
        println!("Usage: kplc input output");
        std::process::exit(255);
    }
    misbehave(arguments[2].as_ref());
    let scanner = scanner::Scanner::new(std::fs::read(&arguments[2]).unwrap());
    let mut output = String::new();
    let result = match stage {
        Stage::Scanner => scanner.list(&mut output),
        _ => parser::compile(scanner, stage, &mut output),
    };
    let result = restyled(result);
    output.extend(result.clone().err());
    if planted("Windows line ends") {
        output = output.replace('\n', " \r\n");
    }
    if planted("demands a file for its code") {
        std::fs::write(&arguments[3], b"\n1-1:no\0").unwrap();
    }
    if planted("writes its results to a file") {
        std::fs::write(&arguments[3], std::mem::take(&mut output)).unwrap();
    }
    if planted("appends to a fixed file") {
        let file = std::fs::File::options().append(true).create(true).open("result.txt");
        file.unwrap().write_all(std::mem::take(&mut output).as_bytes()).unwrap();
    }
    if planted("crashes at the end of the file") && result.is_ok() {
        std::process::abort();
    }
    if planted("prints no keywords") {
        output = output.lines().filter(|line| !line.contains(":KW_") || line.contains(' ')).map(|line| format!("{line}\n")).collect();
    }
    if planted("other words in the table") {
        output = output.replace("Param VAR", "Param reference").replace(": Int", ": Integer");
    }
    if planted("values in square brackets") && stage <= Stage::Parser {
        output = output.replace("TK_IDENT(", "TK_IDENT[").replace("TK_NUMBER(", "TK_NUMBER[").replace(")\n", "]\n");
    }
    if planted("tokens in mixed letters") {
        output = output.replace(":KW_", ":Kw_").replace(":TK_IDENT", ":tk_ident");
    }
    for (fault, place) in [("a colon in places", ":"), ("no colon after places", "-")] {
        if planted(fault) {
            let after = if place == ":" { ":" } else { " " };
            output = output.lines().map(|line| line.replacen(':', after, 1).replacen('-', place, 1) + "\n").collect();
        }
    }
    if planted("prints a banner") {
        println!("19-12: lab 1\nProgram of group 7");
        eprintln!("built on 19-12: error checks on");
    }
    std::io::stdout().write_all(output.as_bytes()).unwrap();
    if planted("crashes at the end") || planted("crashes at an error") && result.is_err() {
        std::process::abort();
    }
    while planted("spins at the end") {
        std::hint::spin_loop();
    }
    std::process::exit(result.is_err().into());
}

fn restyled(result: Result<(), Stop>) -> Result<(), Stop> {
    match result {
        _ if planted("accepts everything") => Ok(()),
        Ok(()) if planted("rejects everything") => Err("99-1:no\n".to_owned()),
        Err(error) if planted("errors in colour") => Err(format!("\x1b[1;31m{}\x1b[0m\n", error.trim_end())),
        Err(error) if planted("errors in its own form") => {
            Err(format!("Error in line {}", error.replacen('-', ", column ", 1)))
        }
        Err(error) if planted("errors on standard error") => {
            eprint!("{error}");
            Err(String::new())
        }
        Err(error) if planted("goes on after an error") => Err(error + "99-1:and another\n"),
        Err(_) if planted("crashes at an error") => Err(String::new()),
        result => result,
    }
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
        std::process::Command::new(std::env::current_exe().unwrap()).arg("linger").spawn().unwrap();
        while !std::fs::exists("started").unwrap() {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
    if planted("starts slowly") {
        std::thread::sleep(Duration::from_millis(150));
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
        // With the size, or it would be a banner.
        println!("1-1:\x1b[2J\x07<b>&]]>\0{}", program.metadata().unwrap().len());
    }
    if planted("reports one place") {
        println!("{}", std::fs::read_to_string("place.txt").unwrap());
        std::process::exit(0);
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
