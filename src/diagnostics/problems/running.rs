//! What can go wrong once a program runs, or with a binary.

use crate::diagnostics::catalogue::Value::Amount;
use crate::diagnostics::catalogue::{Message, message};
use crate::diagnostics::{Description, Diagnostic};
use crate::nesting::MAX_NESTING;
use crate::source::Span;

/// What the machine could not do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    DivisionByZero,
    /// Counted from 0.
    BadIndex(i32),
    InputEnded(Wanted),
    NotANumber(String),
    NumberTooLarge(String),
    StackFull,
    TooManySteps,
    TooMuchOutput,
    Stray(Stray),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Number,
    Character,
}

/// What only a faulty compiler's code does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stray {
    Jump(i64),
    PastTheEnd,
    Address { address: i32, height: usize },
    EmptyStack,
    TooManyLinks,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Malformed {
    Empty,
    Opcode { address: usize, number: i32, is_text: bool },
    CutShort { address: usize, bytes: usize },
}

/// What is known about the place of a fault. A binary gives only its size and the limits.
#[derive(Default)]
pub(crate) struct RunContext<'a> {
    pub text: &'a str,
    pub span: Span,
    pub instructions: usize,
    pub most_steps: u64,
    pub most_words: usize,
    pub most_bytes: usize,
    pub cause: Option<Cause>,
}

pub(crate) enum Cause {
    Array(Dimension),
    /// The stack is full of this routine's frames.
    Recursion {
        routine: Span,
        calls: usize,
        frame: u32,
    },
    /// The largest variable on a full stack.
    Variable {
        name: Span,
        words: u32,
    },
}

pub(crate) struct Dimension {
    pub array: Span,
    /// From 1; `None` if the array has no other.
    pub number: Option<u32>,
    pub first: i32,
    pub length: u32,
}

impl Fault {
    pub fn describe(&self, context: &RunContext) -> Description {
        let new = |message| Description::new(message, context.span, context.text);
        match self {
            Self::DivisionByZero => new(message!(DivisionByZero)),
            Self::BadIndex(index) => match &context.cause {
                Some(Cause::Array(dimension)) => dimension.describe(index.wrapping_add(dimension.first), context),
                _ => new(message!(SomeIndexOutOfRange)),
            },
            Self::InputEnded(Wanted::Number) => new(message!(NoNumberInInput)),
            Self::InputEnded(Wanted::Character) => new(message!(NoCharacterInInput)),
            Self::NotANumber(word) => {
                let description = new(message!(NotANumberInInput, word = word.as_str()));
                if word.contains('\0') { description.help(message!(InputIsUtf16)) } else { description }
            }
            Self::NumberTooLarge(word) => {
                new(message!(NumberInInputTooLarge, word = word.as_str(), least = i32::MIN, greatest = i32::MAX))
            }
            Self::StackFull => stack_full(context),
            Self::TooManySteps => new(message!(TooManySteps, limit = Amount(context.most_steps))),
            Self::TooMuchOutput => new(message!(TooMuchOutput, limit = Amount(context.most_bytes as u64))),
            Self::Stray(stray) => new(stray.message(context)).help(message!(CompilerIsFaulty)),
        }
    }
}

impl Dimension {
    fn describe(&self, index: i32, context: &RunContext) -> Description {
        let (first, length) = (i64::from(self.first), i64::from(self.length));
        let (array, last) = (&context.text[self.array], first + length - 1);
        let message = match (self.number, length) {
            (None, 0) => message!(IndexOutsideEmptyArray, index, array),
            (None, _) => message!(IndexOutsideArray, index, array, first, last),
            (Some(dimension), 0) => message!(IndexOutsideEmptyDimension, index, dimension, array),
            (Some(dimension), _) => message!(IndexOutsideDimension, index, dimension, array, first, last),
        };
        let help = match (first, i64::from(index)) {
            (0, index) if index == length && length > 0 => message!(IndexesFromZeroButCountedFromOne),
            (0, _) => message!(IndexesFromZero),
            (_, 0) => message!(IndexesFromOneButCountedFromZero),
            _ => message!(IndexesFromOne),
        };
        Description::new(message, context.span, context.text)
            .label(message!(IndexValue, index))
            .related(self.array, message!(ArrayDeclaredHere))
            .help(help)
    }
}

fn stack_full(context: &RunContext) -> Description {
    let RunContext { text, span, .. } = *context;
    let limit = || Amount(context.most_words as u64);
    match context.cause {
        Some(Cause::Recursion { routine, calls, frame }) => {
            let message = message!(StackFullOfCalls, calls = Amount(calls as u64), routine = &text[routine]);
            Description::new(message, span, text)
                .related(routine, message!(EachCallTakes, words = Amount(frame.into()), limit = limit()))
        }
        Some(Cause::Variable { name, words }) => Description::new(
            message!(VariableTooLargeForStack, words = Amount(words.into()), limit = limit()),
            name,
            text,
        ),
        _ => Description::new(message!(StackFull, limit = limit()), span, text),
    }
}

impl Stray {
    fn message(self, context: &RunContext) -> Message {
        match self {
            Self::Jump(target) => message!(JumpOutOfCode, target, last = context.instructions - 1),
            Self::PastTheEnd => message!(CodeWithoutHalt),
            Self::Address { address, height } => message!(AddressOutsideStack, address, height),
            Self::EmptyStack => message!(StackUnderflow),
            Self::TooManyLinks => message!(TooManyStaticLinks, limit = MAX_NESTING),
        }
    }
}

impl Malformed {
    pub fn describe(self) -> Diagnostic {
        let new = Description::without_place;
        Diagnostic::from(match self {
            Self::Empty => new(message!(EmptyBinary)),
            Self::Opcode { address, number, is_text } => {
                let help = if is_text && address == 0 { message!(BinaryIsText) } else { message!(FormOfInstruction) };
                new(message!(UnknownOpcode, address, number)).help(help)
            }
            Self::CutShort { address, bytes } => {
                new(message!(IncompleteInstruction, address, bytes)).help(message!(FormOfInstruction))
            }
        })
    }
}

/// `first` is the term with its minus sign, which starts the `sum`.
pub(crate) fn leading_minus(first: Span, sum: Span, text: &str) -> Diagnostic {
    let (term, rest) = (&text[first], &text[Span::new(first.end, sum.end)]);
    let is_short = sum.end - sum.start < 40 && !text[sum].contains(['\n', '\r']);
    let (term_negated, sum_negated) = match is_short {
        true => (format!("({term}){rest}"), format!("-({}{rest})", term[1..].trim_start())),
        false => ("(-a) + b".to_owned(), "-(a + b)".to_owned()),
    };
    Description::new(message!(LeadingMinus, term_negated, sum_negated), first, text).into()
}
