//! A checked tree to the course's instructions. Nothing is folded, so that the code is the course's, byte for byte.

mod expressions;
mod map;
mod statements;

pub(crate) use map::{IndexCheck, RoutineCode, SourceMap};

use foldhash::HashMap;

use crate::analysis::Annotated;
use crate::ast::{Block, DeclarationKind, Ident, Nodes};
use crate::diagnostics::Diagnostic;
use crate::machine::{Guard, Instruction, Opcode, header};
use crate::nesting::with_stack;
use crate::semantics::{Kind, Mention, ScopeId, SymbolId, SymbolTable};
use crate::source::Span;

/// The index of an array's first element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum IndexBase {
    /// As in the course's compiler
    #[default]
    #[cfg_attr(feature = "cli", value(name = "0"))]
    Zero,
    /// As on some of its slides
    #[cfg_attr(feature = "cli", value(name = "1"))]
    One,
}

impl IndexBase {
    pub(crate) fn first(self) -> i32 {
        (self == Self::One).into()
    }
}

pub(crate) struct Generated {
    pub code: Vec<Instruction>,
    pub map: SourceMap,
    /// The leading minus signs that the course's compiler reads differently.
    pub warnings: Vec<Diagnostic>,
}

/// The program must be valid.
pub(crate) fn generate(program: &Annotated, index_base: IndexBase) -> Generated {
    let analysis = &program.analysis;
    let mut generator = Generator {
        text: analysis.source.text(),
        nodes: &analysis.ast.nodes,
        table: &analysis.table,
        mentions: program.answers.mentions(),
        index_base,
        addresses: HashMap::default(),
        nesting: 0,
        out: Generated { code: Vec::new(), map: SourceMap::default(), warnings: Vec::new() },
    };
    let scope = analysis.table.declared_scopes().next().expect("a program has a scope");
    generator.block(&analysis.ast.program.block, analysis.ast.program.name, scope, None);
    generator.out
}

struct Generator<'a> {
    text: &'a str,
    nodes: &'a Nodes,
    table: &'a SymbolTable,
    /// Those not yet passed. Code is generated in the order of the text.
    mentions: &'a [Mention],
    index_base: IndexBase,
    /// The addresses of the routines so far.
    addresses: HashMap<SymbolId, u32>,
    nesting: usize,
    out: Generated,
}

/// A jump that waits for its target.
#[must_use]
struct ForwardJump(u32);

impl Generator<'_> {
    /// `J L`, the nested routines, L: `INT` frame size, the statements, and `HL`, `EP` or `EF`.
    fn block(&mut self, block: &Block, name: Ident, scope: ScopeId, symbol: Option<SymbolId>) {
        let address = self.here();
        self.addresses.extend(symbol.map(|symbol| (symbol, address)));
        let to_body = self.emit_forward_jump(Opcode::Jump, name.span);
        self.routines(block);
        self.patch_jump(to_body);

        let (parameters, has_result, exit) = match symbol.map(|symbol| self.table[symbol].kind) {
            Some(Kind::Routine { parameters, result: Some(_), .. }) => (parameters, true, Opcode::ExitFunction),
            Some(Kind::Routine { parameters, .. }) => (parameters, false, Opcode::ExitProcedure),
            _ => (0, false, Opcode::Halt),
        };
        let frame = &self.table[scope];
        let depth = self.table.declared_scopes().next().map_or(0, |program| frame.depth - self.table[program].depth);
        let guard = Guard::Frame { variables: header::SIZE as u32 + parameters, depth: depth as u16, has_result };
        self.out.map.routines.push(RoutineCode { name: name.span, scope, symbol, body: self.here() });
        self.emit_guarded(Opcode::RaiseTop, frame.size as i32, guard, name.span);
        self.statements(block.statements);

        let end = Span::new(block.span.end - "END".len() as u32, block.span.end);
        self.start_statement(end);
        self.emit(exit, end);
    }

    fn routines(&mut self, block: &Block) {
        for declaration in &self.nodes[block.declarations] {
            if let DeclarationKind::Routine(routine) = declaration.kind
                && let symbol = self.mention(declaration.name).symbol
                && let Kind::Routine { scope, .. } = self.table[symbol].kind
            {
                self.nested(|it| it.block(&it.nodes[routine].block, declaration.name, scope, Some(symbol)));
            }
        }
    }

    fn mention(&mut self, name: Ident) -> Mention {
        let skipped = self.mentions.iter().position(|mention| mention.name.span == name.span);
        self.mentions = &self.mentions[skipped.expect("every name of a valid program stands for something")..];
        self.mentions[0]
    }

    fn nested(&mut self, level: impl FnOnce(&mut Self)) {
        self.nesting += 1;
        with_stack(self.nesting, || level(self));
        self.nesting -= 1;
    }

    fn here(&self) -> u32 {
        self.out.code.len() as u32
    }

    fn start_statement(&mut self, span: Span) {
        self.out.map.statements.push((self.here(), span));
    }

    fn push(&mut self, instruction: Instruction, span: Span) {
        self.out.code.push(instruction);
        self.out.map.spans.push(span);
    }

    fn emit(&mut self, opcode: Opcode, span: Span) {
        self.emit_with(opcode, 0, span);
    }

    fn emit_with(&mut self, opcode: Opcode, q: i32, span: Span) {
        self.emit_guarded(opcode, q, Guard::None, span);
    }

    fn emit_guarded(&mut self, opcode: Opcode, q: i32, guard: Guard, span: Span) {
        self.push(Instruction { opcode, p: 0, q, guard }, span);
    }

    /// An instruction whose `p` is the number of scopes out to the one that declares the name.
    fn emit_with_distance(&mut self, opcode: Opcode, name: &Mention, q: u32, span: Span) {
        self.push(Instruction::new(opcode, name.distance(self.table).unwrap_or(0) as i32, q as i32), span);
    }

    fn emit_forward_jump(&mut self, opcode: Opcode, span: Span) -> ForwardJump {
        self.emit(opcode, span);
        ForwardJump(self.here() - 1)
    }

    fn patch_jump(&mut self, ForwardJump(jump): ForwardJump) {
        self.out.code[jump as usize].q = self.here() as i32;
    }
}
