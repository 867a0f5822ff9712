//! Rules 1 to 5, and the layout of frames.

use super::table::{Array, Constant, Kind, Type};
use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::problems::{Oversized, SemanticError, Use, Warning};
use crate::scanner::Name;
use crate::source::Span;

const LARGEST: u32 = i32::MAX as u32;

impl<R: Recorder> Checker<'_, R> {
    pub(super) fn check_block(&mut self, block: &Block) {
        self.hints.open_blocks.push(block.span);
        self.check_declarations(&self.nodes[block.declarations]);
        self.hints.body = Span::new(block.begin, block.span.end.max(block.begin));
        self.check_statements(block.statements);
        self.statement = None;
        self.hints.open_blocks.pop();
    }

    pub(super) fn check_declarations(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            let name = declaration.name;
            let earlier = self.check_duplicate(declaration);
            let kind = match declaration.kind {
                DeclarationKind::Constant(value) => Kind::Constant(self.constant(&self.nodes[value], name.name)),
                DeclarationKind::Type(data_type) => Kind::Type(self.data_type(data_type, name.name)),
                DeclarationKind::Variable(data_type) => {
                    let data_type = self.data_type(data_type, Name::MISSING);
                    Kind::Variable { data_type, offset: self.allocate(name, data_type) }
                }
                DeclarationKind::Parameter { by_reference, data_type } => {
                    let data_type = self.data_type(data_type, Name::MISSING);
                    Kind::Parameter { data_type, offset: self.allocate(name, data_type), by_reference }
                }
                DeclarationKind::Routine(routine) => {
                    self.check_routine(declaration, &self.nodes[routine], earlier);
                    continue;
                }
            };
            self.declare(declaration, kind, declaration.span, earlier);
        }
    }

    fn check_routine(&mut self, declaration: &Declaration, routine: &Routine, earlier: Option<super::SymbolId>) {
        let scope = self.new_scope(Some(declaration.name.span));
        let result = routine.result.map(|result| self.data_type(result, Name::MISSING));
        let kind = Kind::Routine { result, scope, parameters: self.nodes[routine.parameters].len() as u32 };
        let heading = Span::new(declaration.span.start, routine.block.span.start);
        let symbol = self.declare(declaration, kind, heading, earlier);
        self.usage.of(symbol).is_open = true;
        self.in_scope(scope, |checker| {
            checker.flow_routine(symbol, &checker.nodes[routine.block.statements], |checker| {
                checker.check_declarations(&checker.nodes[routine.parameters]);
                checker.check_block(&routine.block);
            });
        });
        self.usage.of(symbol).is_open = false;
    }

    /// Takes the next words of the current frame, and returns their offset.
    fn allocate(&mut self, name: Ident, data_type: Type) -> u32 {
        let size = self.table.size_of(data_type);
        let frame = &mut self.table[self.scopes.current];
        let offset = frame.size;
        frame.size = offset.saturating_add(size);
        if offset <= LARGEST && frame.size > LARGEST {
            self.error(SemanticError::TooLarge(Oversized::Frame), name.span);
        }
        offset
    }

    pub(super) fn number(&mut self, value: u32, span: Span) -> Option<i32> {
        let number = i32::try_from(value).ok();
        if number.is_none() {
            self.error(SemanticError::TooLarge(Oversized::Number), span);
        }
        number
    }

    /// The value in the definition of the constant `defined`.
    fn constant(&mut self, value: &Expr, defined: Name) -> Constant {
        let constant = match value.kind {
            ExprKind::Number(number) => self.number(number, value.span).map_or(Constant::Unknown, Constant::Integer),
            ExprKind::Char(character) => Constant::Char(character),
            ExprKind::Signed(sign, operand) => match self.constant(&self.nodes[operand], defined) {
                Constant::Integer(number) if sign == Operator::Minus => Constant::Integer(-number),
                other => other,
            },
            ExprKind::Name(name) => match self.definition(Ident { name, span: value.span }, defined, Use::Constant) {
                Some((Kind::Constant(character @ Constant::Char(_)), declared)) => {
                    self.error(SemanticError::CharacterInConstant { declared }, value.span);
                    character
                }
                Some((Kind::Constant(other), _)) => other,
                _ => Constant::Unknown,
            },
            _ => Constant::Unknown,
        };
        self.note_type(value, constant.data_type());
        constant
    }

    /// The constant or type that a name in the definition of `defined` stands for, and where it is declared.
    fn definition(&mut self, name: Ident, defined: Name, wanted: Use) -> Option<(Kind, Option<Span>)> {
        if name.name == defined && defined != Name::MISSING {
            self.error(SemanticError::NamesItself { wanted }, name.span);
            return None;
        }
        let symbol = self.resolve(name, wanted)?;
        let entry = self.table[symbol];
        if !matches!((wanted, entry.kind), (Use::Constant, Kind::Constant(_)) | (Use::Type, Kind::Type(_))) {
            self.report_wrong_kind(name, symbol, wanted);
            return None;
        }
        Some((entry.kind, entry.span))
    }

    fn data_type(&mut self, id: Id<TypeExpr>, defined: Name) -> Type {
        let TypeExpr { kind, span } = self.nodes[id];
        match kind {
            TypeKind::Integer => Type::Integer,
            TypeKind::Char => Type::Char,
            TypeKind::Named(name) => self
                .definition(Ident { name, span }, defined, Use::Type)
                .and_then(|(kind, _)| kind.data_type())
                .unwrap_or(Type::Unknown),
            TypeKind::Array { length, element } => {
                self.nested(|checker| checker.array_type(&checker.nodes[length], element, defined))
            }
            TypeKind::Error => Type::Unknown,
        }
    }

    fn array_type(&mut self, length: &Expr, element: Id<TypeExpr>, defined: Name) -> Type {
        let count = self.constant(length, defined);
        let element = self.data_type(element, defined);
        let (Constant::Integer(count), false) = (count, element == Type::Unknown) else { return Type::Unknown };
        if count == 0 {
            self.warn(Warning::EmptyArray, length.span);
        }
        let Some(size) = self.table.size_of(element).checked_mul(count as u32).filter(|&size| size <= LARGEST) else {
            self.error(SemanticError::TooLarge(Oversized::Type), length.span);
            return Type::Unknown;
        };
        let rank = self.table.rank_of(element) + 1;
        Type::Array(self.table.add_array(Array { length: count as u32, element, size, rank }))
    }
}
