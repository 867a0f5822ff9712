//! A rough idea of what a faulty text declares, from the tokens around each name. Scopes play no part.

use foldhash::{HashMap, HashSet};

use crate::scanner::TokenKind::*;
use crate::scanner::{BUILT_IN_NAMES, Name, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DeclaredAs {
    ConstantOrType,
    Variable,
    Routine,
}

pub(super) struct Declared {
    roles: HashMap<Name, DeclaredAs>,
    routines: HashSet<Name>,
}

impl Declared {
    pub fn new(tokens: &[Token]) -> Self {
        let built_in = (0..BUILT_IN_NAMES.len()).map(|index| (Name::built_in(index), DeclaredAs::Routine));
        let own = tokens.windows(3).filter(|three| three[1].kind == Ident).filter_map(|three| {
            let role = match (three[0].kind, three[2].kind) {
                (Function | Procedure, _) => DeclaredAs::Routine,
                (Const | Type | Semicolon, Equal) => DeclaredAs::ConstantOrType,
                (Var | Semicolon | Comma | LeftParen, Colon) | (Var, Comma) => DeclaredAs::Variable,
                _ => return None,
            };
            Some((three[1].name, role))
        });
        // The first mention of a name is the likeliest to declare it.
        let all: Vec<_> = built_in.chain(own.rev()).collect();
        let routines = all.iter().filter(|(_, role)| *role == DeclaredAs::Routine).map(|&(name, _)| name).collect();
        Self { roles: all.into_iter().collect(), routines }
    }

    pub fn role_of(&self, name: Name) -> Option<DeclaredAs> {
        self.roles.get(&name).copied()
    }

    /// Whether any scope declares a routine with this name.
    pub fn may_be_routine(&self, name: Name) -> bool {
        self.routines.contains(&name)
    }
}
