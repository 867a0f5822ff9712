//! Text that is no KPL token.

use crate::diagnostics::Description;
use crate::diagnostics::catalogue::{Message, Text, Value, message};
use crate::diagnostics::notation::{characters_of, write_statements};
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
    CommentWithoutOwnEnd {
        inner: Span,
    },
    LongName {
        limit: usize,
    },
    /// An underscore or an accented letter.
    NameCharacter {
        character: char,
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
    /// `[a + b] / 2`
    GroupingBrackets,
    Braces,
    /// `%`, `**`, `^` or a shift.
    ForeignOperator,
    /// A square or a cube, and the product to write.
    Power {
        kpl: String,
    },
    /// `1..10` in an array type, and the length that each dimension needs, if that is known.
    Range {
        lengths: Option<Vec<u32>>,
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

impl Lexical {
    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let marked = &text[span];
        let first = marked.chars().next().unwrap_or(' ');
        let new = |message| Description::new(message, span, text);
        match self {
            Self::Stray => new(stray(first)),
            Self::OpenComment => new(message!(OpenComment)),
            Self::NestedComment { inner } => {
                new(message!(NestedComment)).related(*inner, message!(InnerCommentEndsBoth))
            }
            Self::CommentWithoutOwnEnd { inner } => {
                new(message!(CommentWithoutOwnEnd)).related(*inner, message!(CommentContinuesToHere))
            }
            Self::LongName { limit } => new(message!(NameTooLong, length = marked.len(), limit = *limit)),
            Self::NameCharacter { character, plain } => {
                new(name_with(*character)).help(message!(UsePlainName, name = plain.as_str()))
            }
            Self::SplitName => new(message!(SplitName)),
            Self::Literal(LiteralFault::Empty) => new(message!(EmptyQuotes)),
            Self::Literal(LiteralFault::Unclosed) => new(message!(NoClosingQuote)),
            Self::Literal(LiteralFault::Several) => new(message!(SeveralCharacters)).help(help_for_string(span, text)),
            Self::Literal(LiteralFault::Escape)
                if matches!(marked, r"'\n'" | r"'\r'") && follows_comparator(span, text) =>
            {
                new(message!(Escape)).help(message!(CompareWithLineBreak))
            }
            Self::Literal(LiteralFault::Escape) => new(message!(Escape)),
            &Self::Literal(LiteralFault::NotAscii(character)) => {
                new(message!(NotAscii, character, unicode = unicode(character)))
            }
            Self::String if marked.chars().count() == 3 => {
                new(message!(CharacterInDoubleQuotes, kpl = marked.replace(['"', '“', '”'], "'")))
            }
            Self::String => new(message!(StringLiteral)).help(help_for_string(span, text)),
            Self::LookAlike { plain: "" } => new(message!(InvisibleCharacter, unicode = unicode(first))),
            Self::LookAlike { plain: " " } => new(message!(SpecialSpace, unicode = unicode(first))),
            Self::LookAlike { plain } => new(look_alike(first)).help(message!(TypePlainCharacter, plain = *plain)),
            Self::ForeignComment => {
                let form = match marked {
                    "{" => "{ }",
                    "/*" => "/* */",
                    _ => marked,
                };
                new(message!(ForeignComment, form))
            }
            Self::Directive => {
                let mut words = text[span.start as usize..].lines().next().unwrap_or_default().split_whitespace();
                match (words.next(), words.next(), words.next()) {
                    (Some("#define"), Some(name), Some(value)) => new(message!(DefineDirective, name, value)),
                    _ => new(message!(Directive)),
                }
            }
            Self::Fraction if marked.matches('.').count() > 1 => {
                new(message!(GroupedDigits, number = marked.replace('.', "")))
            }
            Self::Fraction => new(message!(Fraction)).help(match scaled(marked) {
                Some((number, scale)) if number % scale == 0 => Some(message!(WriteThis, kpl = number / scale)),
                Some((number, scale)) => Some(message!(RoundOrScale, number, scale)),
                None => None,
            }),
            Self::ForeignSymbol { kpl } => new(message!(ForeignSymbol, kpl = *kpl)),
            Self::SquareBrackets => new(message!(SquareBrackets)),
            Self::GroupingBrackets => new(message!(GroupingBrackets)),
            Self::Power { kpl } => new(message!(PowerOperator)).help(message!(WriteThis, kpl = Value::kpl(kpl))),
            Self::Braces => new(message!(Braces)),
            Self::ForeignOperator => new(match first {
                '%' => message!(RemainderOperator),
                '<' | '>' => message!(ShiftOperator),
                _ => message!(PowerOperator),
            }),
            Self::Range { lengths: None } => new(message!(Range)),
            Self::Range { lengths: Some(lengths) } => {
                let arrays: Vec<String> = lengths.iter().map(|length| format!("ARRAY(. {length} .)")).collect();
                new(message!(Range)).help(message!(LengthForRange, kpl = Value::kpl(&arrays.join(" OF "))))
            }
        }
    }
}

fn follows_comparator(span: Span, text: &str) -> bool {
    let before = text[..span.start as usize].trim_end();
    before.ends_with(['=', '<', '>']) && !before.ends_with(":=")
}

/// A string among arguments is most likely meant to be written.
fn help_for_string(span: Span, text: &str) -> Text {
    const MOST_SHOWN: usize = 30;
    let is_argument = text[..span.start as usize].trim_end().ends_with(['(', ',']);
    let characters = characters_of(&text[span]).unwrap_or_default();
    if !is_argument || characters.is_empty() {
        return message!(KeepTextInArray);
    }
    let mut statements = write_statements(&characters.chars().take(MOST_SHOWN).collect::<String>());
    if characters.chars().nth(MOST_SHOWN).is_some() {
        statements.push("…".to_owned());
    }
    message!(OneCharacterAtATime, kpl = Value::kpl(&format!("BEGIN {} END", statements.join("; "))))
}

/// 314 and 100 for `3.14`.
fn scaled(fraction: &str) -> Option<(u32, u32)> {
    let (whole, decimals) = fraction.split_once('.')?;
    Some(([whole, decimals].concat().parse().ok()?, 10u32.checked_pow(decimals.len() as u32)?))
}

pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn is_accent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}')
}

/// Messages give a character's number, since many characters look the same.
fn unicode(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

fn stray(character: char) -> Message {
    let unicode = unicode(character);
    match character {
        _ if character.is_ascii_graphic() => message!(StraySymbol),
        _ if character.is_control() => message!(StrayControlCharacter, unicode),
        _ if is_accent(character) => message!(StrayAccent, unicode),
        _ => message!(StrayCharacter, character, unicode),
    }
}

fn name_with(character: char) -> Message {
    let unicode = unicode(character);
    match character {
        '_' => message!(NameWithUnderscore),
        _ if is_accent(character) => message!(NameWithAccent, unicode),
        _ => message!(NameWithCharacter, character, unicode),
    }
}

fn look_alike(character: char) -> Message {
    let unicode = unicode(character);
    match character {
        '‘' | '’' | '“' | '”' => message!(CurlyQuote, character, unicode),
        '–' | '—' | '−' => message!(TypographicDash, character, unicode),
        _ => message!(LookAlike, character, unicode),
    }
}
