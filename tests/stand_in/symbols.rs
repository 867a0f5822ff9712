use crate::planted;

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Char,
    Array(usize, Box<Type>),
}

impl Type {
    pub fn size(&self) -> usize {
        match self {
            _ if planted("arrays take one word") => 1,
            Self::Array(length, _) if planted("inner arrays take one word") => *length,
            Self::Array(length, element) => length * element.size(),
            _ => 1,
        }
    }

    pub fn notation(&self) -> String {
        match self {
            Self::Int => "Int".to_owned(),
            Self::Char => "Char".to_owned(),
            Self::Array(length, element) => format!("Arr({length},{})", element.notation()),
        }
    }
}

#[derive(Clone)]
pub struct Parameter {
    pub data_type: Type,
    pub is_var: bool,
}

#[derive(Clone)]
pub enum Symbol {
    Number(i64),
    Character,
    Type(Type),
    Variable(Type),
    Function(Vec<Parameter>, Type),
    Procedure(Vec<Parameter>),
}

pub struct Scope {
    pub owner: String,
    pub symbols: Vec<(String, Symbol)>,
    pub frame_size: usize,
}

impl Scope {
    pub fn new() -> Self {
        Self { owner: String::new(), symbols: Vec::new(), frame_size: if planted("frames start at 0") { 0 } else { 4 } }
    }

    pub fn built_in() -> Self {
        let one = |data_type| vec![Parameter { data_type, is_var: false }];
        let symbols = [
            ("READI", Symbol::Function(vec![], Type::Int)),
            ("READC", Symbol::Function(vec![], Type::Char)),
            ("WRITEI", Symbol::Procedure(one(Type::Int))),
            ("WRITEC", Symbol::Procedure(one(Type::Char))),
            ("WRITELN", Symbol::Procedure(vec![])),
        ];
        Self { symbols: symbols.map(|(name, symbol)| (name.to_owned(), symbol)).into(), ..Self::new() }
    }

    pub fn find(&self, wanted: &str) -> Option<Symbol> {
        let is_it = |name: &str| {
            name == wanted || !planted("letter case matters in names") && name.eq_ignore_ascii_case(wanted)
        };
        self.symbols.iter().find(|(name, _)| is_it(name)).map(|(_, symbol)| symbol.clone())
    }
}
