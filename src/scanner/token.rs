//! The tokens of KPL.

use logos::{Filter, Lexer, Logos};

use super::Name;
use super::comments::rest_of_comment;
use crate::source::Span;

/// What a token is. The variants without a comment are the keywords and symbols of the same name.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[logos(skip r"[ \t-\r]+")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum TokenKind {
    // Keywords are scanned as identifiers: looking the name up tells them apart at no extra cost.
    Program,
    Const,
    Type,
    Var,
    Integer,
    Char,
    Array,
    Of,
    Function,
    Procedure,
    Begin,
    End,
    Call,
    If,
    Then,
    Else,
    While,
    Do,
    For,
    To,

    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(".")]
    Period,
    #[token(",")]
    Comma,
    #[token(":=")]
    Assign,
    #[token("=")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Slash,
    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token("(.")]
    LeftIndex,
    #[token(".)")]
    RightIndex,

    /// A name.
    #[regex("[A-Za-z][A-Za-z0-9]*")]
    Ident,
    /// Digits.
    #[regex("[0-9]+")]
    Number,
    /// One character between single quotes.
    #[regex(r"'[\x00-\x09\x0B\x0C\x0E-\x7F]'")]
    CharLiteral,

    /// An error: a name of more than 15 characters.
    LongIdent,
    /// An error: a quote that starts no character literal.
    #[token("'", take_bad_literal)]
    BadCharLiteral,
    /// An error: a comment that runs to the end of the file.
    #[token("(*", skip_comments)]
    OpenComment,
    /// An error: a character that starts no token.
    Stray,

    /// The end of the file.
    Eof,
}

/// logos may recurse for each thing that it skips, so a whole run of comments is skipped at once.
fn skip_comments(lexer: &mut Lexer<TokenKind>) -> Filter<()> {
    let Some(length) = rest_of_comment(lexer.remainder()) else {
        lexer.bump(lexer.remainder().len());
        return Filter::Emit(());
    };
    lexer.bump(length);
    while let Some(inside) = lexer.remainder().trim_start_matches(|c| matches!(c, ' ' | '\t'..='\r')).strip_prefix("(*")
        && let Some(length) = rest_of_comment(inside)
    {
        lexer.bump(lexer.remainder().len() - inside.len() + length);
    }
    Filter::Skip
}

/// Consumes what was probably meant as the literal, so that its closing quote does not start another.
fn take_bad_literal(lexer: &mut Lexer<TokenKind>) {
    const LONGEST: usize = 200;
    let line = || lexer.remainder().char_indices().take(LONGEST).take_while(|&(_, c)| !matches!(c, '\n' | '\r'));
    let quotes: Vec<usize> = line().filter(|&(_, c)| c == '\'').map(|(at, _)| at).collect();
    let length = match quotes[..] {
        _ if lexer.remainder().starts_with("\\''") => 3,
        [close, ..] if quotes.len() % 2 == 1 => close + 1,
        _ => line()
            .find(|&(at, c)| at > 0 && !c.is_alphanumeric())
            .map_or_else(|| line().map(|(_, c)| c.len_utf8()).sum(), |(at, _)| at),
    };
    lexer.bump(length);
}

use TokenKind::*;

pub(crate) const KEYWORDS: [TokenKind; 20] = [
    Program, Const, Type, Var, Integer, Char, Array, Of, Function, Procedure, Begin, End, Call, If, Then, Else, While,
    Do, For, To,
];

pub(crate) const SYMBOLS: [TokenKind; 19] = [
    Semicolon,
    Colon,
    Period,
    Comma,
    Assign,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Plus,
    Minus,
    Times,
    Slash,
    LeftParen,
    RightParen,
    LeftIndex,
    RightIndex,
];

impl TokenKind {
    /// A keyword or symbol as it is typed; for the others, a word such as `ident` or `error`.
    pub const fn spelling(self) -> &'static str {
        match self {
            Program => "PROGRAM",
            Const => "CONST",
            Type => "TYPE",
            Var => "VAR",
            Integer => "INTEGER",
            Char => "CHAR",
            Array => "ARRAY",
            Of => "OF",
            Function => "FUNCTION",
            Procedure => "PROCEDURE",
            Begin => "BEGIN",
            End => "END",
            Call => "CALL",
            If => "IF",
            Then => "THEN",
            Else => "ELSE",
            While => "WHILE",
            Do => "DO",
            For => "FOR",
            To => "TO",
            Semicolon => ";",
            Colon => ":",
            Period => ".",
            Comma => ",",
            Assign => ":=",
            Equal => "=",
            NotEqual => "!=",
            Less => "<",
            LessEqual => "<=",
            Greater => ">",
            GreaterEqual => ">=",
            Plus => "+",
            Minus => "-",
            Times => "*",
            Slash => "/",
            LeftParen => "(",
            RightParen => ")",
            LeftIndex => "(.",
            RightIndex => ".)",
            Ident => "ident",
            Number => "number",
            CharLiteral => "char",
            LongIdent | BadCharLiteral | OpenComment | Stray => "error",
            Eof => "$",
        }
    }

    /// `keyword`, `symbol`, `ident`, `number`, `char` or `error`, as `kplc tokens` prints it.
    pub fn class(self) -> &'static str {
        match self {
            Ident | Number | CharLiteral => self.spelling(),
            _ if self.is_error() => "error",
            _ if self.is_keyword() => "keyword",
            _ => "symbol",
        }
    }

    /// Whether this is one of the twenty keywords.
    pub fn is_keyword(self) -> bool {
        (self as usize) < KEYWORDS.len()
    }

    /// Whether this stands for a lexical error.
    pub fn is_error(self) -> bool {
        matches!(self, LongIdent | BadCharLiteral | OpenComment | Stray)
    }
}

/// A token as the parser sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    /// [`Name::MISSING`] unless the token is a word.
    pub name: Name,
    pub span: Span,
    pub layout: Layout,
}

/// Hints for recovery. Only the lenient scanner fills them in.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    pub starts_line: bool,
    /// The indentation of the token's line.
    pub indent: u8,
    /// A literal with no closing quote, so that any text inserted after it would become part of it.
    pub is_unclosed: bool,
}

impl Token {
    pub fn new(kind: TokenKind, span: Span) -> Self {
        Self { kind, name: Name::MISSING, span, layout: Layout::default() }
    }

    /// Whether it is not in the text: the end of the file, or a token that recovery inserted.
    pub fn is_supplied(&self) -> bool {
        self.span.is_empty()
    }
}
