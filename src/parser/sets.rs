//! FIRST and FOLLOW sets, named after the nonterminals of `src/grammar/kpl.bnf`, and without ε.
//! A test holds each of them to the set computed from that grammar.

use crate::scanner::TokenKind::*;
use crate::scanner::TokenSet;

pub const SIGNS: TokenSet = TokenSet::of(&[Plus, Minus]);

pub const FIRST_BLOCK: TokenSet = FIRST_SUB_DECLS.with(&[Const, Type, Var, Begin]);
pub const FIRST_SUB_DECLS: TokenSet = TokenSet::of(&[Function, Procedure]);
pub const FIRST_PARAM: TokenSet = TokenSet::of(&[Var, Ident]);
pub const FIRST_TYPE: TokenSet = FIRST_BASIC_TYPE.with(&[Ident, Array]);
pub const FIRST_BASIC_TYPE: TokenSet = TokenSet::of(&[Integer, Char]);
pub const FIRST_STATEMENT: TokenSet = TokenSet::of(&[Ident, Call, Begin, If, While, For]);
pub const FIRST_CONDITION2: TokenSet = TokenSet::of(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual]);
pub const FIRST_EXPRESSION: TokenSet = FIRST_FACTOR.union(SIGNS);
pub const FIRST_EXPRESSION3: TokenSet = SIGNS;
pub const FIRST_TERM2: TokenSet = TokenSet::of(&[Times, Slash]);
pub const FIRST_FACTOR: TokenSet = TokenSet::of(&[Number, CharLiteral, Ident, LeftParen]);

pub const FOLLOW_PARAM: TokenSet = TokenSet::of(&[Semicolon, RightParen]);
pub const FOLLOW_STATEMENT: TokenSet = TokenSet::of(&[Semicolon, End, Else]);
pub const FOLLOW_EXPRESSION: TokenSet =
    FOLLOW_STATEMENT.union(FIRST_CONDITION2).with(&[To, Do, Then, Comma, RightParen, RightIndex]);
pub const FOLLOW_TERM2: TokenSet = FOLLOW_EXPRESSION.union(FIRST_EXPRESSION3);
pub const FOLLOW_ARGUMENTS: TokenSet = FOLLOW_TERM2.union(FIRST_TERM2);
