//! What a hole of a template can hold.

use crate::diagnostics::notation::in_kpl_notation;
use crate::printing::words::{first_line, shortened};

/// KPL that the student is told to write should be whole, so it is cut much later than a quotation.
const LONGEST_KPL: usize = 600;

/// Never a word of a human language. Text and numbers become values with `into`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    /// Shown as it is. A user's text has already been shortened and made safe for a terminal.
    Verbatim(String),
    Number(i64),
    /// A number that may be large, and is shown in groups of three digits.
    Amount(u64),
    /// KPL tokens, any one of which would do.
    Choices(Vec<&'static str>),
}

impl Value {
    /// Code for the student to write, which may contain parts of their program.
    pub fn kpl(code: &str) -> Self {
        Self::Verbatim(in_kpl_notation(&first_line(code, LONGEST_KPL)))
    }

    /// The form for this count. Three forms are for 0, 1 and more; two are for 1 and any other count.
    pub(super) fn choose<'a>(&self, forms: &[&'a str]) -> Option<&'a str> {
        match (self, forms) {
            (Self::Number(0) | Self::Amount(0), [zero, _, _]) => Some(zero),
            (Self::Number(1) | Self::Amount(1), [.., one, _]) => Some(one),
            _ => forms.last().copied(),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Verbatim(shortened(text))
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        character.to_string().into()
    }
}

macro_rules! from_number {
    ($($number:ty),*) => {$(
        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Self::Number(number as i64)
            }
        }
    )*};
}
from_number!(i32, u32, i64, usize);
