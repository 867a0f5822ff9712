//! What can go wrong once a program runs, or with a binary.

use crate::diagnostics::{Code, Diagnostic};
use crate::nesting::MAX_NESTING;
use crate::printing::words::{amount, counted, grouped, quote};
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
pub(crate) struct Scene<'a> {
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
    pub fn describe(&self, scene: &Scene) -> Diagnostic {
        let new = |code, message: &str| Diagnostic::new(code, scene.span, message);
        match self {
            Self::DivisionByZero => new(Code::DIVIDED_BY_ZERO, "division by zero")
                .label("this is 0")
                .help("test the divisor with `IF` before you divide"),
            Self::BadIndex(index) => match &scene.cause {
                Some(Cause::Array(dimension)) => dimension.describe(index.wrapping_add(dimension.first), scene),
                _ => new(Code::BAD_INDEX, "an index is out of range"),
            },
            Self::InputEnded(Wanted::Number) => new(Code::BAD_INPUT, "the input ended where a number was due")
                .help("give the program as many numbers as it reads"),
            Self::InputEnded(Wanted::Character) => new(Code::BAD_INPUT, "the input ended where a character was due")
                .help("stop reading at a character that marks the end, such as a period"),
            Self::NotANumber(word) => {
                let is_utf16 = word.contains('\0');
                new(Code::BAD_INPUT, &format!("the input has {} where a number was due", quote(word))).help(
                    if is_utf16 {
                        "the input seems to be UTF-16: save it as UTF-8"
                    } else {
                        "`READI` takes whole numbers such as `42` or `-7`, with blanks or line breaks between them"
                    },
                )
            }
            Self::NumberTooLarge(word) => {
                new(Code::BAD_INPUT, &format!("the number {} in the input does not fit in an `INTEGER`", quote(word)))
                    .help(format!("an `INTEGER` is from {} to {}", i32::MIN, i32::MAX))
            }
            Self::StackFull => stack_full(scene),
            Self::TooManySteps => new(
                Code::TOO_MANY_STEPS,
                &format!("the program did not end within {}", amount(scene.most_steps, "step")),
            )
            .label("it was stopped here")
            .help("look for a loop whose condition never changes; if it only needs longer, raise `--max-steps`"),
            Self::TooMuchOutput => {
                let limit = amount(scene.most_bytes as u64, "byte");
                new(Code::TOO_MUCH_OUTPUT, &format!("the program wrote more than {limit}"))
                    .label("it was stopped here")
                    .help("look for a loop that never ends; if it has more to say, raise `--max-output`")
            }
            Self::Stray(stray) => new(Code::STRAY_INSTRUCTION, &stray.describe(scene))
                .help("the compiler that wrote this binary has a fault"),
        }
    }
}

impl Dimension {
    fn describe(&self, index: i32, scene: &Scene) -> Diagnostic {
        let (first, length) = (i64::from(self.first), i64::from(self.length));
        let array = quote(&scene.text[self.array]);
        let what = self.number.map_or(array.clone(), |number| format!("dimension {number} of {array}"));
        let range = match length {
            0 => "which has no elements".to_owned(),
            _ => format!("which runs from {first} to {}", first + length - 1),
        };
        let help = match (first, i64::from(index)) {
            (0, index) if index == length && length > 0 => {
                "indexes start at 0; if this program counts them from 1, run it with `--index-base 1`"
            }
            (0, _) => "indexes start at 0, or at 1 with `--index-base 1`",
            (_, 0) => "`--index-base 1` makes indexes start at 1; if this program counts them from 0, leave it out",
            _ => "`--index-base 1` makes indexes start at 1",
        };
        Diagnostic::new(Code::BAD_INDEX, scene.span, format!("the index {index} is outside {what}, {range}"))
            .label(format!("this is {index}"))
            .related(self.array, "the array is declared here")
            .help(help)
    }
}

fn stack_full(scene: &Scene) -> Diagnostic {
    let new = |message: String| Diagnostic::new(Code::STACK_FULL, scene.span, message);
    let limit = amount(scene.most_words as u64, "word");
    match scene.cause {
        Some(Cause::Recursion { routine, calls, frame }) => {
            let (name, calls) = (quote(&scene.text[routine]), amount(calls as u64, "call"));
            new(format!("the stack is full: {calls} of {name} have not returned"))
                .label("there is no room for this call")
                .related(routine, format!("each call takes {} of the stack's {limit}", grouped(frame.into())))
                .help("each call must come nearer to a case that stops the recursion; if it does, raise `--max-stack`")
        }
        Some(Cause::Variable { name, words }) => Diagnostic {
            span: name,
            ..new(format!("{} does not fit on the stack, which holds {limit}", quote(&scene.text[name])))
                .label(format!("this takes {}", amount(words.into(), "word")))
                .help("make it smaller, or raise `--max-stack`")
        },
        _ => new(format!("the stack is full: it holds {limit}"))
            .help("look for a recursion that never ends; if the program only needs more room, raise `--max-stack`"),
    }
}

impl Stray {
    fn describe(self, scene: &Scene) -> String {
        match self {
            Self::Jump(target) => {
                format!("a jump to {target} leaves the code, which runs from 0 to {}", scene.instructions - 1)
            }
            Self::PastTheEnd => "the code ends without `HL`".to_owned(),
            Self::Address { address, height } => {
                format!("word {address} is outside the stack, which has {} in use", counted(height, "word"))
            }
            Self::EmptyStack => "more is taken from the stack than it holds".to_owned(),
            Self::TooManyLinks => format!("no frame is more than {MAX_NESTING} static links away"),
        }
    }
}

impl Malformed {
    pub fn describe(self) -> Diagnostic {
        let new = |message: String| Diagnostic::new(Code::MALFORMED_BINARY, Span::default(), message);
        let format = "an instruction is three little-endian 32-bit numbers, of which the first is from 0 to 30";
        match self {
            Self::Empty => new("the binary is empty".to_owned()).help("a program has at least the instruction `HL`"),
            Self::Opcode { address, number, is_text } => {
                new(format!("instruction {address} has the unknown number {number}")).help(if is_text && address == 0 {
                    "this seems to be text: run a KPL program without `--binary`, or make a binary with `kplc build`"
                } else {
                    format
                })
            }
            Self::CutShort { address, bytes } => {
                new(format!("instruction {address} is cut short: it has {bytes} of its 12 bytes")).help(format)
            }
        }
    }
}

/// `first` is the term with its minus sign, which starts the `sum`.
pub(crate) fn leading_minus(first: Span, sum: Span, text: &str) -> Diagnostic {
    let (term, rest) = (&text[first], &text[Span::new(first.end, sum.end)]);
    let is_short = sum.end - sum.start < 40 && !text[sum].contains(['\n', '\r']);
    let (ours, theirs) = match is_short {
        true => (format!("({term}){rest}"), format!("-({}{rest})", term[1..].trim_start())),
        false => ("(-a) + b".to_owned(), "-(a + b)".to_owned()),
    };
    Diagnostic::new(Code::LEADING_MINUS, first, "the course's compiler applies this minus sign to the whole sum")
        .label("kplc negates only this")
        .help(format!("write {} or {}, and both agree", quote(&ours), quote(&theirs)))
}
