//! Stands in for a code generator: `compiler code KPLC INPUT [OUTPUT]`. It has kplc build, and changes the binary.

use std::path::{Path, PathBuf};
use std::process::{Command, exit};

use crate::planted;

const INT: i32 = 4;
const DCT: i32 = 5;
const J: i32 = 6;
const HL: i32 = 8;
const CALL: i32 = 10;
const EP: i32 = 11;
const EF: i32 = 12;
const DV: i32 = 21;
const GT: i32 = 26;
const GE: i32 = 28;
const BP: i32 = 30;

pub fn compile(kplc: &str, files: &[String]) -> ! {
    let input = Path::new(&files[0]);
    if planted("only lists its code") {
        Command::new(kplc).args(["lab", "code"]).arg(input).status().unwrap();
        exit(0);
    }
    let output = match files {
        [_] if planted("writes beside its input") => input.with_extension("out"),
        [_] if planted("writes into its own folder") => Path::new(input.file_name().unwrap()).with_extension("out"),
        [_, output] if !planted("writes beside its input") && !planted("writes into its own folder") => {
            PathBuf::from(output)
        }
        _ => exit(2),
    };
    let built = Command::new(kplc).arg("build").arg(input).args(["-o", "-"]).output().unwrap().stdout;
    let mut words: Vec<i32> = built.chunks(4).map(|word| i32::from_le_bytes(word.try_into().unwrap())).collect();
    for instruction in words.chunks_mut(3) {
        match *instruction {
            [GT, ..] if planted("> acts as >=") => instruction[0] = GE,
            [CALL, ..] if planted("static link is the caller's frame") => instruction[1] = 0,
            [CALL, ..] if planted("no routines yet") => instruction[0] = HL,
            [EP, ..] if planted("a procedure leaves a word") => instruction[0] = EF,
            [HL, ..] if planted("code never halts") => instruction.copy_from_slice(&[J, 0, 0]),
            [number, ..] if number >= DV && planted("inserts an instruction before DV") => instruction[0] += 1,
            _ => {}
        }
    }
    if planted("other code with the same effect") {
        let last = words.len() - 3;
        words.splice(last..last, [INT, 0, 2, BP, 0, 0, DCT, 0, 2]);
    }
    if planted("always lists its code") {
        println!("0:  J 1\n1:  INT 4");
    }
    if planted("only halts") {
        words = vec![HL, 0, 0];
    }
    if planted("cuts its binary short") {
        words.pop();
    }
    if built.is_empty() && !planted("accepts everything") {
        Command::new(kplc).args(["lab", "types"]).arg(input).status().unwrap();
    } else if planted("writes no binary") {
        println!("3-1:Invalid statement.");
    } else {
        std::fs::write(output, words.into_iter().flat_map(i32::to_le_bytes).collect::<Vec<_>>()).unwrap();
    }
    exit(0)
}

/// Stands in for the interpreter of a generator that inserts an instruction before `DV`. `kplc.txt` names kplc.
pub fn interpret(binary: &str) -> ! {
    let mut code = std::fs::read(binary).unwrap();
    for instruction in code.chunks_mut(12).filter(|instruction| i32::from(instruction[0]) > DV) {
        instruction[0] -= 1;
    }
    std::fs::write(binary, code).unwrap();
    Command::new(std::fs::read_to_string("kplc.txt").unwrap()).args(["run", "--binary", binary]).status().unwrap();
    print!("\nPress any key to exit...");
    std::io::Write::flush(&mut std::io::stdout()).unwrap();
    exit(0)
}
