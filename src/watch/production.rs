//! The productions, read from the comments of the parser's own functions so that there is no second copy of them.

use std::ops::Range;
use std::sync::LazyLock;

use super::step::terminal_spelt;
use crate::scanner::{TokenKind, TokenSet};

const PARSER_SOURCE: [&str; 3] = [
    include_str!("../parser/grammar/declarations.rs"),
    include_str!("../parser/grammar/statements.rs"),
    include_str!("../parser/grammar/expressions.rs"),
];

/// One of the parser's grammar functions.
#[derive(Debug)]
#[non_exhaustive]
pub struct Production {
    /// The nonterminal, such as `IfSt`.
    pub name: String,
    /// The function's name, such as `compile_if_st`.
    pub function: &'static str,
    /// The function's text in Rust.
    pub code: &'static str,
    /// The right side in EBNF: each is a name, a quoted symbol, a bracket or a bar.
    pub words: Vec<String>,
    pub(super) body: Item,
    /// Whether the parser tells its observer of each call.
    pub(super) is_reported: bool,
}

/// A part of a production.
#[derive(Debug)]
pub(super) struct Item {
    pub kind: ItemKind,
    pub words: Range<usize>,
}

#[derive(Debug)]
pub(super) enum ItemKind {
    Token(TokenKind),
    Call(usize),
    Sequence(Vec<Item>),
    Choice(Vec<Item>),
    Option(Box<Item>),
    Repetition(Box<Item>),
}

/// Every grammar function. The first is `compile_program`.
pub fn productions() -> &'static [Production] {
    static PRODUCTIONS: LazyLock<Vec<Production>> = LazyLock::new(read_productions);
    &PRODUCTIONS
}

impl Item {
    /// The tokens that can start it, and whether it can be empty.
    pub fn first(&self) -> (TokenSet, bool) {
        let nothing = TokenSet::of(&[]);
        match &self.kind {
            ItemKind::Token(kind) => (TokenSet::of(&[*kind]), false),
            ItemKind::Call(callee) => productions()[*callee].body.first(),
            ItemKind::Option(inner) | ItemKind::Repetition(inner) => (inner.first().0, true),
            ItemKind::Choice(alternatives) => {
                let firsts = alternatives.iter().map(Self::first);
                firsts.fold((nothing, false), |all, one| (all.0.union(one.0), all.1 || one.1))
            }
            ItemKind::Sequence(items) => {
                let mut tokens = nothing;
                for (more, can_be_empty) in items.iter().map(Self::first) {
                    tokens = tokens.union(more);
                    if !can_be_empty {
                        return (tokens, false);
                    }
                }
                (tokens, true)
            }
        }
    }
}

/// A function, with the EBNF of its comment.
#[derive(Clone, Copy)]
struct Function {
    name: &'static str,
    comment: &'static str,
    code: &'static str,
}

impl Function {
    /// `text` starts inside the backticks of a comment.
    fn read(text: &'static str) -> Option<Self> {
        let (comment, _) = text.split_once('`')?;
        let (_, rest) = text.split_once('\n')?;
        let code = &rest[..rest.find("\n    }")? + "\n    }".len()];
        let (name, _) = code.split_once("fn ")?.1.split_once('(')?;
        Some(Self { name, comment, code })
    }

    /// `IfSt` for `compile_if_st`.
    fn nonterminal(self) -> String {
        self.name.split('_').skip(1).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
    }

    /// `None` if the function parses only a part of its caller's production, and has that part as its comment.
    fn own_production(self) -> Option<&'static str> {
        self.comment.strip_prefix(&self.nonterminal())?.strip_prefix(" = ")?.strip_suffix(" .")
    }

    fn right_side(self) -> &'static str {
        self.own_production().unwrap_or(self.comment)
    }
}

fn read_productions() -> Vec<Production> {
    let texts = PARSER_SOURCE.iter().flat_map(|file| file.split("/// `").skip(1));
    let functions: Vec<Function> = texts.filter_map(Function::read).collect();
    let names: Vec<String> = functions.iter().map(|function| function.nonterminal()).collect();
    let production = |(function, name): (&Function, &String)| {
        let mut right_side = function.right_side().to_owned();
        for helper in &functions {
            if helper.own_production().is_none() && helper.name != function.name && function.code.contains(helper.name)
            {
                right_side = right_side.replace(helper.comment, &helper.nonterminal());
            }
        }
        let words = split_into_words(&right_side);
        let body = Reader { words: &words, next: 0, nonterminals: &names }.choice();
        let is_reported = PARSER_SOURCE.iter().any(|file| file.contains(&format!("Rule::{name},")));
        Production { name: name.clone(), function: function.name, code: function.code, words, body, is_reported }
    };
    functions.iter().zip(&names).map(production).collect()
}

fn split_into_words(mut text: &str) -> Vec<String> {
    let mut words = Vec::new();
    while !text.is_empty() {
        let length = match text.strip_prefix('"') {
            Some(quoted) => quoted.find('"').expect("a production closes its quotes") + 2,
            None => text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len()).max(1),
        };
        words.push(text[..length].to_owned());
        text = text[length..].trim_start();
    }
    words
}

struct Reader<'a> {
    words: &'a [String],
    next: usize,
    nonterminals: &'a [String],
}

impl Reader<'_> {
    fn peek(&self) -> Option<&str> {
        self.words.get(self.next).map(String::as_str)
    }

    fn choice(&mut self) -> Item {
        let start = self.next;
        let mut alternatives = vec![self.sequence()];
        while self.peek() == Some("|") {
            self.next += 1;
            alternatives.push(self.sequence());
        }
        self.join(start, alternatives, ItemKind::Choice)
    }

    fn sequence(&mut self) -> Item {
        let (start, mut items) = (self.next, Vec::new());
        while !matches!(self.peek(), None | Some("|" | ")" | "]" | "}")) {
            items.push(self.item());
        }
        self.join(start, items, ItemKind::Sequence)
    }

    fn join(&self, start: usize, mut items: Vec<Item>, kind: fn(Vec<Item>) -> ItemKind) -> Item {
        if items.len() == 1 { items.remove(0) } else { Item { kind: kind(items), words: start..self.next } }
    }

    fn item(&mut self) -> Item {
        let (start, word) = (self.next, &self.words[self.next]);
        self.next += 1;
        let kind = match word.as_str() {
            "(" => return self.inside_brackets(),
            "[" => ItemKind::Option(Box::new(self.inside_brackets())),
            "{" => ItemKind::Repetition(Box::new(self.inside_brackets())),
            _ => match self.nonterminals.iter().position(|name| name == word) {
                Some(callee) => ItemKind::Call(callee),
                None => ItemKind::Token(terminal_spelt(word.trim_matches('"')).expect("any other word is a token")),
            },
        };
        Item { kind, words: start..self.next }
    }

    fn inside_brackets(&mut self) -> Item {
        let inner = self.choice();
        self.next += 1;
        inner
    }
}
