//! The course's two forms of a program: the binary and the listing.

use std::io::{self, Write};

use super::{Instruction, Opcode};
use crate::diagnostics::problems::running::Malformed;

/// Three little-endian words: the opcode's number, `p` and `q`.
const INSTRUCTION_BYTES: usize = 12;

pub(crate) fn encode(code: &[Instruction]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(code.len() * INSTRUCTION_BYTES);
    for &Instruction { opcode, p, q, .. } in code {
        bytes.extend_from_slice([opcode as i32, p, q].map(i32::to_le_bytes).as_flattened());
    }
    bytes
}

/// Jumps are checked only when they are taken: the course's machine never sees one that is not.
pub(crate) fn decode(bytes: &[u8]) -> Result<Vec<Instruction>, Malformed> {
    let (whole, rest) = bytes.as_chunks::<INSTRUCTION_BYTES>();
    let code = whole.iter().enumerate().map(|(address, bytes)| {
        let [number, p, q] = std::array::from_fn(|word| i32::from_le_bytes(bytes.as_chunks().0[word]));
        let is_text = bytes.iter().all(|&byte| byte != 0 && byte != 0xff);
        let opcode = Opcode::ALL.get(number as usize).ok_or(Malformed::Opcode { address, number, is_text })?;
        Ok(Instruction::new(*opcode, p, q))
    });
    match code.collect::<Result<Vec<_>, _>>()? {
        code if !rest.is_empty() => Err(Malformed::CutShort { address: code.len(), bytes: rest.len() }),
        code if code.is_empty() => Err(Malformed::Empty),
        code => Ok(code),
    }
}

pub(crate) fn write_listing(out: &mut dyn Write, code: &[Instruction]) -> io::Result<()> {
    code.iter().enumerate().try_for_each(|(address, instruction)| writeln!(out, "{address}:  {instruction}"))
}
