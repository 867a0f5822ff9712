//! The symbol table: what the checker learns about each declaration.

use std::ops::{Index, IndexMut};

use crate::diagnostics::problems::Role;
use crate::scanner::{BUILT_IN_NAMES, Name};
use crate::source::Span;

/// Return value, dynamic link, return address and static link.
pub(crate) const FRAME_HEADER: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Char,
    Array(ArrayId),
    /// After a mistake. Agrees with every type, so that nothing more is reported.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Array {
    pub length: u32,
    pub element: Type,
    pub size: u32,
    /// How many indexes lead down to a basic type.
    pub rank: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Integer(i32),
    Char(u8),
    Unknown,
}

impl Constant {
    pub fn data_type(self) -> Type {
        match self {
            Self::Integer(_) => Type::Integer,
            Self::Char(_) => Type::Char,
            Self::Unknown => Type::Unknown,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Constant(Constant),
    Type(Type),
    Variable { data_type: Type, offset: u32 },
    Parameter { data_type: Type, offset: u32, by_reference: bool },
    Routine { result: Option<Type>, scope: ScopeId, parameters: u32 },
}

impl Kind {
    pub fn role(self) -> Role {
        match self {
            Self::Constant(_) => Role::Constant,
            Self::Type(_) => Role::Type,
            Self::Variable { .. } => Role::Variable,
            Self::Parameter { .. } => Role::Parameter,
            Self::Routine { result: Some(_), .. } => Role::Function,
            Self::Routine { result: None, .. } => Role::Procedure,
        }
    }

    /// Where a variable or parameter is in its frame.
    pub fn offset(self) -> Option<u32> {
        if let Self::Variable { offset, .. } | Self::Parameter { offset, .. } = self { Some(offset) } else { None }
    }

    pub fn has_no_value(self) -> bool {
        matches!(self, Self::Type(_) | Self::Routine { result: None, .. })
    }

    /// A function's is that of its result; a procedure has none.
    pub fn data_type(self) -> Option<Type> {
        match self {
            Self::Constant(value) => Some(value.data_type()),
            Self::Type(data_type) | Self::Variable { data_type, .. } | Self::Parameter { data_type, .. } => {
                Some(data_type)
            }
            Self::Routine { result, .. } => result,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub name: Name,
    /// The name in its declaration; `None` if it is built in.
    pub span: Option<Span>,
    pub kind: Kind,
    pub scope: ScopeId,
}

impl Entry {
    /// The name as it was declared.
    pub fn spelling<'a>(&self, text: &'a str) -> &'a str {
        let built_in = || {
            self.name
                .index()
                .checked_sub(Name::built_in(0).index())
                .and_then(|index| BUILT_IN_NAMES.get(index))
                .copied()
        };
        self.span.map(|span| &text[span]).or_else(built_in).unwrap_or_default()
    }
}

#[derive(Debug)]
pub(crate) struct Frame {
    /// The name of the program or routine; `None` around and inside the built-in routines.
    pub owner: Option<Span>,
    pub parent: Option<ScopeId>,
    /// How many scopes lie around it.
    pub depth: u32,
    pub symbols: Vec<SymbolId>,
    /// In words.
    pub size: u32,
}

#[derive(Debug, Default)]
pub(crate) struct SymbolTable {
    symbols: Vec<Entry>,
    scopes: Vec<Frame>,
    arrays: Vec<Array>,
}

/// Declares the id of one kind of row, and how rows are added and found.
macro_rules! rows {
    ($id:ident, $row:ty, $field:ident, $add:ident) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub(super) u32);

        impl SymbolTable {
            pub(super) fn $add(&mut self, row: $row) -> $id {
                self.$field.push(row);
                $id(self.$field.len() as u32 - 1)
            }
        }

        impl Index<$id> for SymbolTable {
            type Output = $row;

            fn index(&self, id: $id) -> &$row {
                &self.$field[id.0 as usize]
            }
        }

        impl IndexMut<$id> for SymbolTable {
            fn index_mut(&mut self, id: $id) -> &mut $row {
                &mut self.$field[id.0 as usize]
            }
        }
    };
}

rows!(SymbolId, Entry, symbols, add_symbol);
rows!(ScopeId, Frame, scopes, add_scope);
rows!(ArrayId, Array, arrays, add_array);

impl SymbolId {
    /// A routine's parameters are declared right after it.
    pub fn parameter(self, index: usize) -> Self {
        Self(self.0 + 1 + index as u32)
    }
}

impl SymbolTable {
    /// The program's scope and then its routines', in the order of the text.
    pub fn declared_scopes(&self) -> impl Iterator<Item = ScopeId> {
        (0..self.scopes.len() as u32).map(ScopeId).filter(|&scope| self[scope].owner.is_some())
    }

    /// In words.
    pub fn size_of(&self, data_type: Type) -> u32 {
        if let Type::Array(array) = data_type { self[array].size } else { 1 }
    }

    pub fn rank_of(&self, data_type: Type) -> u32 {
        if let Type::Array(array) = data_type { self[array].rank } else { 0 }
    }

    /// The lengths of an array type from the outside in, and the type that they lead down to.
    pub fn shape_of(&self, mut data_type: Type) -> (Vec<u32>, Type) {
        let mut lengths = Vec::new();
        while let Type::Array(array) = data_type {
            lengths.push(self[array].length);
            data_type = self[array].element;
        }
        (lengths, data_type)
    }
}
