//! Text that is no KPL token.

use super::habit;
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::quote;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Lexical {
    Stray,
    /// The span is the opening `(*`.
    OpenComment,
    /// The span is the `*)` that was meant to end the outer comment.
    NestedComment {
        inner: Span,
    },
    /// The span is the `(*` of a comment that only the `*)` of a later one ends.
    SwallowingComment {
        inner: Span,
    },
    LongName {
        limit: usize,
    },
    /// An underscore or an accented letter.
    NameCharacter {
        culprit: char,
        plain: String,
    },
    /// Several tokens that are declared and used as one name.
    SplitName,
    Literal(LiteralFault),
    String,
    /// A character from a slide or a word processor, in place of this ASCII text.
    LookAlike {
        plain: &'static str,
    },
    /// The span is the opening `//`, `/*`, `{` or `#`.
    ForeignComment,
    Directive,
    Fraction,
    /// Another language's way to write this KPL symbol.
    ForeignSymbol {
        kpl: &'static str,
    },
    SquareBrackets,
    Braces,
    /// `%`, `**`, `^` or a shift.
    ForeignOperator,
    /// `1..10` as an array's length.
    Range {
        length: Option<u32>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum LiteralFault {
    Empty,
    Unclosed,
    Several,
    Escape,
    NotAscii(char),
}

pub(super) const NO_STRINGS: &str =
    "text is handled a character at a time, as in `BEGIN CALL WRITEC('h'); CALL WRITEC('i') END` for \"hi\"";

impl Lexical {
    pub(super) fn describe(&self, span: Span, text: &str) -> Diagnostic {
        let it = quote(&text[span]);
        let first = text[span].chars().next().unwrap_or(' ');
        let new = |code, message: &str| Diagnostic::new(code, span, message);
        match self {
            Self::Stray if first.is_ascii_graphic() => {
                new(Code::STRAY_CHARACTER, &format!("{it} has no meaning in KPL"))
                    .help("remove it, or put it inside a comment: `(* … *)`")
            }
            Self::Stray => new(Code::STRAY_CHARACTER, &format!("{} has no meaning in KPL", name_of(first)))
                .help("remove it; only a comment may hold such characters"),
            Self::OpenComment => new(Code::OPEN_COMMENT, "this comment is never closed")
                .label("everything from here to the end of the file is a comment")
                .help("end the comment with `*)`"),
            Self::NestedComment { inner } => {
                new(Code::NESTED_COMMENT, "comments do not nest, so this `*)` ends nothing")
                    .related(*inner, "the `*)` of this comment also ends the one around it")
                    .help("take the inner `(*` and `*)` out")
            }
            Self::SwallowingComment { inner } => new(Code::OPEN_COMMENT, "this comment has no `*)` of its own")
                .label("the lines after it count as part of the comment")
                .related(*inner, "it runs on to the end of this one")
                .help("end the comment with `*)`"),
            Self::LongName { limit } => new(Code::LONG_NAME, &format!("the name {it} is too long"))
                .label(format!("{} characters", text[span].len()))
                .help(format!("a name has at most {limit} characters; shorten it wherever it is used")),
            Self::NameCharacter { culprit, plain } => new(
                Code::NAME_CHARACTER,
                &format!("the name {it} contains {}", name_of(*culprit)),
            )
            .help(format!("a name has only the letters A to Z and digits; write {} wherever it is used", quote(plain))),
            Self::SplitName => new(Code::SPLIT_NAME, &format!("{it} cannot be a name"))
                .help("a name starts with a letter, and has only letters and digits; change it wherever it is used"),
            Self::Literal(fault) => fault.describe(span, &it),
            Self::String if text[span].chars().count() == 3 => {
                new(Code::STRING, "a character goes in single quotes, not double quotes")
                    .help(format!("write {}", quote(&text[span].replace(['"', '“', '”'], "'"))))
            }
            Self::String => new(Code::STRING, &format!("{it} is a string, which KPL does not have")).help(NO_STRINGS),
            Self::LookAlike { plain } => {
                let help = match *plain {
                    "" => "remove it wherever it occurs".to_owned(),
                    " " => "type an ordinary space wherever it occurs".to_owned(),
                    _ => format!("type `{plain}` in its place"),
                };
                new(Code::LOOK_ALIKE, &format!("{} is not part of KPL", name_of(first)))
                    .help(help + "; such characters come from copying out of slides or Word")
            }
            Self::ForeignComment => {
                let form = match first {
                    '{' => "`{ }`",
                    _ if &text[span] == "/*" => "`/* */`",
                    _ => &it,
                };
                new(Code::FOREIGN_COMMENT, &format!("KPL has no {form} comments"))
                    .help("write a comment between `(*` and `*)`")
            }
            Self::Directive => {
                let mut words = text[span.start as usize..].lines().next().unwrap_or_default().split_whitespace();
                new(Code::FOREIGN_COMMENT, &format!("KPL has no {it} lines")).help(
                    match [(); 3].map(|()| words.next()) {
                        [Some("#define"), Some(name), Some(value)] => {
                            format!(
                                "declare a constant after the heading: {}",
                                quote(&format!("CONST {name} = {value};"))
                            )
                        }
                        _ => "remove the line: a program stands alone, and a constant is declared under `CONST`"
                            .to_owned(),
                    },
                )
            }
            Self::Fraction if text[span].matches('.').count() > 1 => {
                habit::GROUPED_DIGITS.with([&text[span].replace('.', "")]).describe(span, text)
            }
            Self::Fraction => {
                let (whole, decimals) = text[span].split_once('.').unwrap_or_default();
                let scaled =
                    [whole, decimals].concat().parse::<u32>().ok().zip(10u32.checked_pow(decimals.len() as u32));
                new(Code::FRACTION, &format!("{it} has a decimal point, but KPL has only whole numbers")).help(
                    match scaled {
                        Some((number, scale)) if number % scale == 0 => format!("write `{}`", number / scale),
                        Some((number, scale)) => {
                            format!("round it, or calculate with `{number}` and divide by `{scale}` last")
                        }
                        None => "round it to a whole number".to_owned(),
                    },
                )
            }
            Self::ForeignSymbol { kpl } => {
                new(Code::FOREIGN_SYMBOL, &format!("{it} is written `{kpl}` in KPL")).label(format!("write `{kpl}`"))
            }
            Self::SquareBrackets => new(Code::FOREIGN_SYMBOL, "KPL writes `(.` and `.)`, not square brackets `[ ]`")
                .help("an element is `a(.i.)`, and an array type is `ARRAY(. 10 .) OF INTEGER`"),
            Self::Braces => new(Code::FOREIGN_SYMBOL, "KPL groups statements with `BEGIN` and `END`, not with `{ }`")
                .help("write `BEGIN` for `{` and `END` for `}`, with a `;` after it if a statement follows"),
            Self::ForeignOperator => match first {
                '%' => habit::REMAINDER.describe(span, text),
                '<' | '>' => habit::SHIFT.describe(span, text),
                _ => habit::POWER.describe(span, text),
            },
            Self::Range { length } => {
                new(Code::ARRAY_LENGTH, &format!("an array has a length, not a range such as {it}"))
                    .help(format!("write the number of elements, as in `ARRAY(. {} .)`", length.unwrap_or(10)))
            }
        }
    }
}

impl LiteralFault {
    fn describe(self, span: Span, it: &str) -> Diagnostic {
        let (message, help) = match self {
            Self::Empty => (
                "there is no character between these quotes".to_owned(),
                "put exactly one character between them; a space is `' '`",
            ),
            Self::Unclosed => (
                "this character has no closing quote".to_owned(),
                "a character stands between two single quotes, as in `'a'`",
            ),
            Self::Several => (format!("{it} holds more than one character, and KPL has no strings"), NO_STRINGS),
            Self::Escape => (
                format!("KPL has no escapes such as {it}"),
                "`CALL WRITELN` starts a new line, `'''` is the quote and `'\\'` the backslash",
            ),
            Self::NotAscii(character) => (
                format!("a `CHAR` cannot hold {}", name_of(character)),
                "use an ASCII character: an unaccented letter, a digit or punctuation",
            ),
        };
        Diagnostic::new(Code::BAD_CHARACTER_LITERAL, span, message).help(help)
    }
}

pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Says which character this is, since many cannot be told apart by eye.
fn name_of(character: char) -> String {
    let number = format!("U+{:04X}", character as u32);
    let kind = match character {
        '_' => return "an underscore `_`".to_owned(),
        '\u{a0}' | '\u{202f}' => return format!("a no-break space ({number})"),
        _ if is_invisible(character) => {
            return format!("an invisible character ({number})");
        }
        '\u{300}'..='\u{36f}' => return format!("an accent ({number})"),
        _ if character.is_control() => return format!("a control character ({number})"),
        _ if character.is_whitespace() => return format!("a typographic space ({number})"),
        '‘' | '’' | '“' | '”' => "the curly quote",
        '–' => "the en dash",
        '—' => "the em dash",
        '−' => "the typographic minus",
        '\u{c0}'..='\u{24f}' | '\u{1e00}'..='\u{1eff}' if character.is_alphabetic() => "the accented letter",
        _ => "the character",
    };
    format!("{kind} {} ({number})", quote(character.encode_utf8(&mut [0; 4])))
}
