//! The course's stack machine: its instructions, their binaries and listings, and running them.

mod binary;
mod fast;
mod history;
mod instruction;
mod limits;
mod speculation;
mod stack;
mod step;
mod streams;

pub(crate) use binary::{decode, encode, write_listing};
pub(crate) use fast::{FastCode, NewFrames};
pub(crate) use instruction::{Guard, Instruction, Opcode};
pub use limits::Limits;
pub(crate) use speculation::FastBinary;
pub(crate) use step::{Flow, Machine, Stop};

/// The words that start every frame.
pub(crate) mod header {
    pub const RESULT: usize = 0;
    pub const DYNAMIC_LINK: usize = 1;
    pub const RETURN_ADDRESS: usize = 2;
    pub const STATIC_LINK: usize = 3;
    pub const SIZE: usize = 4;
}
