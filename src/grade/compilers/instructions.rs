//! The instructions of the machine for which a submission generates code. Exams add to those of the course.

use std::collections::BTreeMap;
use std::path::Path;

use crate::grade::build::Candidate;
use crate::grade::intake::{files_under, without_comments};
use crate::grade::marks::excerpt;
use crate::machine::{Instruction, Opcode};
use crate::printing::words::listed;
use crate::source::Source;

/// An instruction's number, `p` and `q`, as in a binary.
type Words = [i32; 3];

const LINES_LISTED: usize = 80;

/// The mnemonic of each number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct InstructionSet(BTreeMap<i32, String>);

impl InstructionSet {
    pub fn of_the_course() -> Self {
        Self((0..).zip(Opcode::ALL.iter().map(|opcode| opcode.mnemonic().to_owned())).collect())
    }

    pub fn declared_by(project: &Candidate) -> Option<Self> {
        let mut files: Vec<_> = project.files().collect();
        // Those of an interpreter in a folder below come later.
        files.sort_by_key(|file| file.path.iter().count());
        files.into_iter().chain(project.outside_headers()).find_map(|file| Self::declared_in(&file.code))
    }

    /// For a submission that was not copied, and whose projects are therefore not known.
    pub fn declared_in_folder(folder: &Path) -> Option<Self> {
        let mut headers: Vec<_> =
            files_under(folder).filter(|path| path.extension().is_some_and(|it| it == "h")).collect();
        headers.sort_by_key(|path| path.iter().count());
        headers.iter().find_map(|path| Self::declared_in(&without_comments(Source::read(path).ok()?.text())))
    }

    /// Reads an `enum` with the constants `OP_LA`, `OP_LV` and so on.
    fn declared_in(code: &str) -> Option<Self> {
        let mut bodies = code.split("enum").skip(1).filter_map(|rest| Some(rest.split_once('}')?.0.split_once('{')?.1));
        let body = bodies.find(|body| body.contains("OP_LA") && !body.contains(';'))?;
        let (mut mnemonics, mut next) = (BTreeMap::new(), 0_i32);
        for constant in body.split(',').filter(|constant| !constant.trim().is_empty()) {
            let (name, value) = constant.split_once('=').unwrap_or((constant, ""));
            let (digits, radix) = value.trim().strip_prefix("0x").map_or((value.trim(), 10), |digits| (digits, 16));
            let number = i32::from_str_radix(digits, radix).unwrap_or(next);
            mnemonics.insert(number, excerpt(name.trim().trim_start_matches("OP_")));
            next = number.saturating_add(1);
        }
        Some(Self(mnemonics))
    }

    /// Another mnemonic for one of the course's numbers is no difference.
    pub fn differs_from_the_course(&self) -> bool {
        self.0.iter().any(|(&number, mnemonic)| match course_opcode(mnemonic) {
            Some(opcode) => opcode as i32 != number,
            None => !(0..Opcode::Breakpoint as i32).contains(&number),
        })
    }

    /// Says how it differs from the course's set.
    pub fn difference(&self) -> String {
        let added: Vec<&String> = self.0.values().filter(|mnemonic| course_opcode(mnemonic).is_none()).collect();
        if added.is_empty() {
            return "it numbers the instructions differently from the course".to_owned();
        }
        excerpt(&format!("it adds {} to the course's instructions", listed(added, "and")))
    }

    /// The same code with the course's numbers, or else the first instruction that the course lacks.
    pub fn renumber(&self, binary: &[u8]) -> Result<Vec<u8>, String> {
        let mut renumbered = Vec::new();
        for [number, p, q] in decode(binary) {
            let mnemonic = self.mnemonic(number);
            renumbered.extend(encode([course_opcode(&mnemonic).ok_or(mnemonic)? as i32, p, q]));
        }
        Ok(renumbered)
    }

    fn mnemonic(&self, number: i32) -> String {
        self.0.get(&number).cloned().unwrap_or_else(|| format!("number {number}"))
    }

    /// The start of a binary's listing.
    pub fn listing(&self, binary: &[u8]) -> String {
        let line = |(address, [number, p, q]): (usize, Words)| {
            let mnemonic = self.mnemonic(number);
            let text = course_opcode(&mnemonic).map_or(mnemonic, |opcode| Instruction::new(opcode, p, q).to_string());
            format!("{address:>4}:  {text}\n")
        };
        let listing: String = decode(binary).take(LINES_LISTED).enumerate().map(line).collect();
        match decode(binary).len().saturating_sub(LINES_LISTED) {
            0 => listing,
            rest => format!("{listing}and {rest} more\n"),
        }
    }

    /// The binary of the last listing in an output, unless there is none or it has a gap.
    pub fn assemble(&self, output: &str) -> Option<Vec<u8>> {
        let mut code = Vec::new();
        for line in output.lines() {
            let Some((address, text)) = line.split_once(':') else { continue };
            let Ok(address) = address.trim().parse::<usize>() else { continue };
            if address == 0 {
                code.clear();
            }
            if address != code.len() {
                return None;
            }
            code.push(self.parse_instruction(text)?);
        }
        (!code.is_empty()).then(|| code.into_iter().flat_map(encode).collect())
    }

    fn parse_instruction(&self, text: &str) -> Option<Words> {
        let mut words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let mnemonic = words.next()?;
        let (&number, _) = self.0.iter().find(|(_, known)| *known == mnemonic)?;
        match words.map(|word| word.parse().ok()).collect::<Option<Vec<i32>>>()?[..] {
            [] => Some([number, 0, 0]),
            [q] => Some([number, 0, q]),
            [p, q] => Some([number, p, q]),
            _ => None,
        }
    }
}

fn course_opcode(mnemonic: &str) -> Option<Opcode> {
    Opcode::ALL.iter().copied().find(|opcode| opcode.mnemonic() == mnemonic)
}

fn encode(words: Words) -> impl Iterator<Item = u8> {
    words.into_iter().flat_map(i32::to_le_bytes)
}

fn decode(binary: &[u8]) -> impl ExactSizeIterator<Item = Words> {
    let (instructions, _) = binary.as_chunks::<4>().0.as_chunks::<3>();
    instructions.iter().map(|words| words.map(i32::from_le_bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binary(code: &[Words]) -> Vec<u8> {
        code.iter().copied().flat_map(encode).collect()
    }

    #[test]
    fn only_a_whole_listing_is_assembled() {
        let course = InstructionSet::of_the_course();
        let listing = "0:  J 9\nCode:\r\n0:  LA 1,4\r\n1:  LC -7\r\n2:  HL\r\n";
        assert_eq!(course.assemble(listing), Some(binary(&[[0, 1, 4], [2, 0, -7], [8, 0, 0]])));
        for output in ["", "3-1:Invalid statement.", "0:  J 2\n2:  HL", "0:  POW\n1:  HL", "0:  LC one"] {
            assert_eq!(course.assemble(output), None, "{output}");
        }
    }

    #[test]
    fn an_inserted_instruction_moves_the_numbers_after_it() {
        let set =
            InstructionSet::declared_in("enum Bool { NO }; enum OpCode { OP_LA, OP_PW = 0x15,\n OP_DV, };").unwrap();
        assert!(set.differs_from_the_course());
        assert_eq!(set.renumber(&binary(&[[22, 0, 0]])), Ok(binary(&[[21, 0, 0]])));
        assert_eq!(set.renumber(&binary(&[[21, 0, 0]])), Err("PW".to_owned()));
        assert_eq!(set.listing(&binary(&[[0, 0, 4], [21, 0, 0]])), "   0:  LA 0,4\n   1:  PW\n");
        assert!(!InstructionSet::declared_in("enum { OP_LA, OP_LOAD, OP_LC }").unwrap().differs_from_the_course());
    }
}
