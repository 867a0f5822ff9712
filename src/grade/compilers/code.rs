//! Runs the code that a student's generator made.

use super::observed::{Mishap, Observed};
use crate::execution::{Executable, RunError};
use crate::grade::marks::excerpt;
use crate::grade::suite::machine_limits;
use crate::machine::{self, Instruction, Opcode};

/// Puts what the code prints in the place of what the compiler printed.
pub(super) fn execute(binary: Option<&[u8]>, input: &str, compiled: Observed) -> Observed {
    let failed = |cause, detail| Some(Mishap { cause, detail });
    let (output, mishap) = match (binary.map(Executable::from_binary), compiled.mishap) {
        (None | Some(Err(_)), mishap @ Some(_)) => (Vec::new(), mishap),
        (None, None) => {
            let said = compiled.output.lines().rfind(|line| !line.trim().is_empty());
            let said = said.map_or("nothing".to_owned(), |line| format!("`{}`", excerpt(line)));
            (Vec::new(), failed("writes no binary", format!("no binary was written; the compiler said {said}")))
        }
        (Some(Err(error)), None) => (Vec::new(), failed("writes a malformed binary", error.message)),
        (Some(Ok(executable)), mishap) => {
            let execution = executable.run(input.as_bytes(), machine_limits());
            let stopped = |error: RunError| format!("the code stopped {}", error.diagnostic.message);
            (execution.output, execution.error.and_then(|it| failed("its code fails", stopped(it))).or(mishap))
        }
    };
    Observed { output: String::from_utf8_lossy(&output).into_owned(), mishap, ..compiled }
}

/// The binary of the last listing in an output, unless there is none or it has a gap.
pub(super) fn assemble(output: &[u8]) -> Option<Vec<u8>> {
    let mut code = Vec::new();
    for line in String::from_utf8_lossy(output).lines() {
        let Some((address, text)) = line.split_once(':') else { continue };
        let Ok(address) = address.trim().parse::<usize>() else { continue };
        if address == 0 {
            code.clear();
        }
        code.push(instruction(text).filter(|_| address == code.len())?);
    }
    (!code.is_empty()).then(|| machine::encode(&code))
}

fn instruction(text: &str) -> Option<Instruction> {
    let mut words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    let mnemonic = words.next()?;
    let &opcode = Opcode::ALL.iter().find(|opcode| opcode.mnemonic() == mnemonic)?;
    match words.map(|word| word.parse().ok()).collect::<Option<Vec<i32>>>()?[..] {
        [] => Some(Instruction::new(opcode, 0, 0)),
        [q] => Some(Instruction::new(opcode, 0, q)),
        [p, q] => Some(Instruction::new(opcode, p, q)),
        _ => None,
    }
}

#[test]
fn only_a_whole_listing_is_assembled() {
    let words = |words: &[i32]| Some(words.iter().flat_map(|word| word.to_le_bytes()).collect());
    let listing = b"0:  J 9\nCode:\r\n0:  LA 1,4\r\n1:  LC -7\r\n2:  HL\r\n";
    assert_eq!(assemble(listing), words(&[0, 1, 4, 2, 0, -7, 8, 0, 0]));
    for output in ["", "3-1:Invalid statement.", "0:  J 2\n2:  HL", "0:  POW\n1:  HL", "0:  LC one"] {
        assert_eq!(assemble(output.as_bytes()), None, "{output}");
    }
}
