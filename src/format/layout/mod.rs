//! The style: a function for each construct, which takes its tokens and chooses the spacing between them.

mod declarations;
mod expressions;
mod statements;

use super::printer::Printer;
use super::{Gap, Item, Margin, Spacing};
use crate::ast::{Ast, Nodes};
use crate::nesting::with_stack;
use crate::scanner::{Scanner, Token, TokenKind};

struct Layout<'a> {
    nodes: &'a Nodes,
    text: &'a str,
    scanner: Scanner<'a>,
    next: Token,
    /// What lies before the next token, until it has been placed.
    gap: Option<Gap<'a>>,
    line: Vec<Item<'a>>,
    printer: Printer<'a>,
    depth: usize,
}

/// `ast` is the tree of `text`, which has no syntax errors.
pub(super) fn lay_out(ast: &Ast, text: &str) -> String {
    let mut scanner = Scanner::new(text);
    let next = scanner.next_token();
    let gap = Some(Gap(&text[..next.span.start as usize]));
    let mut layout =
        Layout { nodes: &ast.nodes, text, scanner, next, gap, line: Vec::new(), printer: Printer::new(text), depth: 0 };
    layout.program(&ast.program);
    assert!(layout.at(TokenKind::Eof), "every token has been laid out");
    let gap = layout.end_line();
    layout.printer.finish(gap)
}

impl<'a> Layout<'a> {
    fn at(&self, kind: TokenKind) -> bool {
        self.next.kind == kind
    }

    /// Takes the next token. Unless a spacing or a line came first, it touches the one before.
    fn token(&mut self) {
        self.spacing(Spacing::Tight);
        let token = std::mem::replace(&mut self.next, self.scanner.next_token());
        self.line.push(Item::Token(token));
        self.gap = Some(Gap(&self.text[token.span.end as usize..self.next.span.start as usize]));
    }

    /// Takes the next token, after a space.
    fn word(&mut self) {
        self.spacing(Spacing::Space);
        self.token();
    }

    fn spacing(&mut self, spacing: Spacing) {
        self.line.extend(self.gap.take().map(|gap| Item::Spacing(spacing, gap)));
    }

    /// Takes the next token, at the start of a line.
    fn first_word(&mut self, margin: Margin) {
        self.start_line(margin);
        self.token();
    }

    fn start_line(&mut self, margin: Margin) {
        let gap = self.end_line();
        self.printer.start_line(margin, gap);
    }

    fn end_line(&mut self) -> Gap<'a> {
        self.printer.write_line(&self.line);
        self.line.clear();
        self.gap.take().unwrap_or(Gap(""))
    }

    /// If `contents` needs several lines, they start under its first token.
    fn aligned(&mut self, contents: impl FnOnce(&mut Self)) {
        self.line.push(Item::Open(None));
        self.nested(contents);
        self.line.push(Item::Close);
    }

    /// An opening bracket, the items with a separator between each two, and a closing bracket.
    fn bracketed<T>(&mut self, items: &[T], item: impl Fn(&mut Self, &T)) {
        self.token();
        self.spacing(Spacing::LastResort { spaced: false });
        self.aligned(|layout| {
            for (index, each) in items.iter().enumerate() {
                if index > 0 {
                    layout.token();
                    layout.spacing(Spacing::Wrap);
                }
                item(layout, each);
            }
        });
        self.token();
    }

    fn nested(&mut self, contents: impl FnOnce(&mut Self)) {
        self.depth += 1;
        with_stack(self.depth, || contents(self));
        self.depth -= 1;
    }
}
