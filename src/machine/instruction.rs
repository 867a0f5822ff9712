//! The instruction set.

use std::fmt;

macro_rules! opcodes {
    ($($name:ident $mnemonic:literal $operands:literal,)*) => {
        /// In the order of their numbers in a binary.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Opcode {
            $($name,)*
        }

        impl Opcode {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn mnemonic(self) -> &'static str {
                [$($mnemonic,)*][self as usize]
            }

            /// A lone operand is `q`.
            fn operands(self) -> usize {
                [$($operands,)*][self as usize]
            }
        }
    };
}

opcodes! {
    LoadAddress "LA" 2,
    LoadValue "LV" 2,
    LoadConstant "LC" 1,
    LoadIndirect "LI" 0,
    RaiseTop "INT" 1,
    LowerTop "DCT" 1,
    Jump "J" 1,
    JumpIfFalse "FJ" 1,
    Halt "HL" 0,
    Store "ST" 0,
    Call "CALL" 2,
    ExitProcedure "EP" 0,
    ExitFunction "EF" 0,
    ReadChar "RC" 0,
    ReadInteger "RI" 0,
    WriteChar "WRC" 0,
    WriteInteger "WRI" 0,
    WriteLine "WLN" 0,
    Add "AD" 0,
    Subtract "SB" 0,
    Multiply "ML" 0,
    Divide "DV" 0,
    Negate "NEG" 0,
    Copy "CV" 0,
    Equal "EQ" 0,
    NotEqual "NE" 0,
    Greater "GT" 0,
    Less "LT" 0,
    GreaterOrEqual "GE" 0,
    LessOrEqual "LE" 0,
    Breakpoint "BP" 0,
}

impl Opcode {
    pub fn is_comparison(self) -> bool {
        self.negated() != self
    }

    /// The comparison that holds when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Greater => Self::LessOrEqual,
            Self::Less => Self::GreaterOrEqual,
            Self::GreaterOrEqual => Self::Less,
            Self::LessOrEqual => Self::Greater,
            other => other,
        }
    }

    /// The same comparison with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Greater => Self::Less,
            Self::Less => Self::Greater,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::LessOrEqual => Self::GreaterOrEqual,
            other => other,
        }
    }
}

/// What the machine also does for a program that runs from its source. A binary has no room for guards, so
/// `speculation` works out its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    None,
    /// On the `LC` of an element's size: the index on top, counted from 0, must be below this length.
    Index {
        length: u32,
    },
    /// On the `INT` that makes a frame: its result, and its words from offset `variables` on, are set to 0.
    Frame {
        variables: u32,
        depth: u16,
        has_result: bool,
    },
    /// Only for a binary, on an `LV`, `LI` or `EF`: the word that it leaves on top must have been set.
    Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub opcode: Opcode,
    pub p: i32,
    pub q: i32,
    pub guard: Guard,
}

impl Instruction {
    pub fn new(opcode: Opcode, p: i32, q: i32) -> Self {
        Self { opcode, p, q, guard: Guard::None }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.opcode.mnemonic())?;
        match self.opcode.operands() {
            0 => Ok(()),
            1 => write!(f, " {}", self.q),
            _ => write!(f, " {},{}", self.p, self.q),
        }
    }
}
