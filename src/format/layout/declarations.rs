use super::Layout;
use crate::ast::{Block, Declaration, DeclarationKind, Program, Routine};
use crate::format::{INDENT, Item, Margin, Spacing};
use crate::scanner::TokenKind as T;

impl Layout<'_> {
    /// `PROGRAM name;`, the block and `.`
    pub(super) fn program(&mut self, program: &Program) {
        self.first_word(Margin::at(0));
        self.word();
        self.token();
        self.block(&program.block, 0, true);
        self.token();
    }

    fn block(&mut self, block: &Block, margin: usize, is_program: bool) {
        let mut names_column = margin;
        let mut has_blank_line_before_body = false;
        for declaration in &self.nodes[block.declarations] {
            has_blank_line_before_body = is_program;
            if let DeclarationKind::Routine(routine) = declaration.kind {
                let margin = if is_program { margin } else { margin + INDENT };
                self.nested(|layout| layout.routine(&layout.nodes[routine], margin));
                has_blank_line_before_body = true;
            } else if self.at(T::Ident) {
                self.start_line(Margin::at(names_column));
                self.declaration(declaration);
            } else {
                names_column = margin + self.next.kind.spelling().len() + 1;
                self.first_word(Margin::at(margin));
                self.line.push(Item::Open(Some(names_column)));
                self.spacing(Spacing::Space);
                self.line.push(Item::Close);
                self.declaration(declaration);
            }
        }
        self.start_line(if has_blank_line_before_body { Margin::after_blank_line(margin) } else { Margin::at(margin) });
        self.group(block.statements, margin);
    }

    /// `name = value;` or `name : type;`
    fn declaration(&mut self, declaration: &Declaration) {
        self.token();
        self.word();
        self.spacing(Spacing::LastResort { spaced: true });
        match declaration.kind {
            DeclarationKind::Constant(value) => self.expression(&self.nodes[value]),
            _ => self.aligned(Self::data_type),
        }
        self.token();
    }

    /// `ARRAY(. 8 .) OF` any number of times, and one word.
    fn data_type(&mut self) {
        while self.at(T::Array) {
            self.token();
            self.token();
            self.word();
            self.word();
            self.word();
            self.spacing(Spacing::Wrap);
        }
        self.token();
    }

    /// `FUNCTION name(parameters) : type;`, the block and `;`
    fn routine(&mut self, routine: &Routine, margin: usize) {
        self.first_word(Margin::after_blank_line(margin));
        self.word();
        if self.at(T::LeftParen) {
            self.bracketed(&self.nodes[routine.parameters], |layout, _| layout.parameter());
        }
        if routine.result.is_some() {
            self.word();
            self.word();
        }
        self.token();
        self.block(&routine.block, margin, false);
        self.token();
    }

    /// `VAR name : type`
    fn parameter(&mut self) {
        if self.at(T::Var) {
            self.token();
            self.spacing(Spacing::Space);
        }
        self.token();
        self.word();
        self.word();
    }
}
