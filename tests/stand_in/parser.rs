use crate::scanner::{Scanner, Token};
use crate::symbols::{Scope, Symbol, Type};
use crate::{Stage, Stop, planted};

type Parsed<T = ()> = Result<T, Stop>;

struct Parser<'a> {
    scanner: Scanner,
    stage: Stage,
    ahead: Token,
    trace: &'a mut String,
    table: String,
    scopes: Vec<Scope>,
}

pub fn compile(mut scanner: Scanner, stage: Stage, trace: &mut String) -> Parsed {
    let ahead = scanner.next()?;
    let mut parser = Parser { scanner, stage, ahead, trace, table: String::new(), scopes: vec![Scope::built_in()] };
    parser.expect("PROGRAM")?;
    let name = parser.expect("ident")?;
    parser.list(format!("Program {}", name.text.to_uppercase()), " at address 0");
    parser.scopes.push(Scope::new());
    parser.expect(";")?;
    parser.block()?;
    if !planted("final period not required") || parser.ahead.kind == "." {
        parser.expect(".")?;
    }
    *parser.trace += if stage == Stage::Parser { "All done.\n" } else { &parser.table };
    Ok(())
}

impl Parser<'_> {
    fn expect(&mut self, kind: &str) -> Parsed<Token> {
        if self.ahead.kind != kind {
            return Err(self.ahead.says(&format!("KW_{kind} or the like should be here")));
        }
        if self.stage == Stage::Parser {
            *self.trace += &self.ahead.line();
        }
        Ok(std::mem::replace(&mut self.ahead, self.scanner.next()?))
    }

    fn eat(&mut self, kind: &str) -> Parsed<bool> {
        if self.ahead.kind == kind { self.expect(kind).map(|_| true) } else { Ok(false) }
    }

    fn eat_any(&mut self, kinds: &str) -> Parsed<bool> {
        let kind = self.ahead.kind;
        Ok(kinds.split(' ').any(|it| it == kind) && self.eat(kind)?)
    }

    /// A rule that applies from `stage` on, unless `fault` is planted.
    fn require(&self, stage: Stage, holds: bool, at: &Token, fault: &str) -> Parsed {
        if holds || self.stage < stage || planted(fault) { Ok(()) } else { Err(at.says("this breaks a rule")) }
    }

    fn agree(&self, found: &Type, wanted: &Type, fault: &str) -> Parsed {
        self.require(Stage::Types, found == wanted, &self.ahead, fault)
    }

    fn list(&mut self, entry: String, place: &str) {
        let depth = if planted("table not indented") { 0 } else { self.scopes.len() - 1 };
        self.table +=
            &format!("{}{entry}{}\n", "    ".repeat(depth), if self.stage == Stage::Frames { place } else { "" });
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().unwrap()
    }

    fn fresh_name(&mut self) -> Parsed<String> {
        let name = self.expect("ident")?;
        let searched = if planted("shadowing refused") { self.scopes.len() } else { 1 };
        let is_fresh = self.scopes.iter().rev().take(searched).all(|scope| scope.find(&name.text).is_none());
        self.require(Stage::Scopes, is_fresh, &name, "no duplicate check")?;
        Ok(name.text)
    }

    fn declare(&mut self, noun: &str, name: String, rest: &str, symbol: Symbol) {
        let place = match &symbol {
            Symbol::Variable(data_type) => {
                self.scope().frame_size += data_type.size();
                format!(" at offset {}", self.scope().frame_size - data_type.size())
            }
            _ => String::new(),
        };
        self.list(format!("{noun} {} {rest}", name.to_uppercase()), &place);
        self.scope().symbols.push((name, symbol));
    }

    /// Reads a name, and takes from its symbol what is wanted here.
    fn known<T>(&mut self, fault: &str, take: impl Fn(Symbol) -> Option<T>) -> Parsed<Option<T>> {
        let name = self.expect("ident")?;
        let mut found = self.scopes.iter().filter_map(|scope| scope.find(&name.text));
        let taken = if planted("outer name found first") { found.next() } else { found.next_back() }.and_then(take);
        self.require(Stage::Scopes, taken.is_some(), &name, fault)?;
        Ok(taken)
    }

    fn section(&mut self, keyword: &str, separator: &str, rest: fn(&mut Self, String) -> Parsed) -> Parsed {
        let mut goes_on = self.eat(keyword)?;
        while goes_on {
            let name = self.fresh_name()?;
            self.expect(separator)?;
            rest(self, name)?;
            self.expect(";")?;
            goes_on = self.ahead.kind == "ident";
        }
        Ok(())
    }

    fn block(&mut self) -> Parsed {
        self.section("CONST", "=", Self::constant)?;
        self.section("TYPE", "=", |parser, name| {
            parser.data_type().map(|it| parser.declare("Type", name, &format!("= {}", it.notation()), Symbol::Type(it)))
        })?;
        self.section("VAR", ":", |parser, name| parser.data_type().map(|it| parser.variable("Var", name, it)))?;
        while matches!(self.ahead.kind, "FUNCTION" | "PROCEDURE")
            && !(planted("no nested routines") && self.scopes.len() > 2)
        {
            self.routine()?;
        }
        self.group()
    }

    fn variable(&mut self, noun: &str, name: String, data_type: Type) {
        self.declare(noun, name, &format!(": {}", data_type.notation()), Symbol::Variable(data_type));
    }

    fn number(&mut self) -> Parsed<i64> {
        let token = self.expect("number")?;
        let value = token.text.parse().unwrap_or(i64::MAX);
        self.require(Stage::Scopes, value <= i32::MAX.into(), &token, "numbers overflow").map(|()| value)
    }

    fn constant(&mut self, name: String) -> Parsed {
        if self.ahead.kind == "char" {
            return self
                .expect("char")
                .map(|it| self.declare("Const", name, &format!("= {}", it.text), Symbol::Character));
        }
        let sign = if self.ahead.kind == "-" && !planted("sign of a constant dropped") { -1 } else { 1 };
        self.eat_any("+ -")?;
        let number = |symbol| if let Symbol::Number(value) = symbol { Some(value) } else { None };
        let value = match self.ahead.kind {
            "ident" => self.known("constants not looked up", number)?.unwrap_or(0),
            _ => self.number()?,
        };
        self.declare("Const", name, &format!("= {}", sign * value), Symbol::Number(sign * value));
        Ok(())
    }

    fn basic_type(&mut self) -> Parsed<Type> {
        if self.eat("CHAR")? { Ok(Type::Char) } else { self.expect("INTEGER").map(|_| Type::Int) }
    }

    fn data_type(&mut self) -> Parsed<Type> {
        if self.ahead.kind == "ident" {
            let named = |symbol| if let Symbol::Type(data_type) = symbol { Some(data_type) } else { None };
            return Ok(self.known("types not looked up", named)?.unwrap_or(Type::Int));
        }
        if !self.eat("ARRAY")? {
            return self.basic_type();
        }
        self.expect("(.")?;
        let length = self.number()? as usize;
        self.expect(".)")?;
        self.expect("OF")?;
        Ok(Type::Array(length, self.data_type()?.into()))
    }

    fn parameters(&mut self) -> Parsed<Vec<Type>> {
        let mut types = Vec::new();
        while self.eat(if types.is_empty() { "(" } else { ";" })? {
            let noun = if !planted("no VAR parameters") && self.eat("VAR")? { "Param VAR" } else { "Param" };
            let name = self.fresh_name()?;
            self.expect(":")?;
            types.push(if planted("parameters of any type") { self.data_type()? } else { self.basic_type()? });
            self.variable(noun, name, types[types.len() - 1].clone());
        }
        if !types.is_empty() {
            self.expect(")")?;
        }
        Ok(types)
    }

    fn routine(&mut self) -> Parsed {
        let is_function = self.expect(self.ahead.kind)?.kind == "FUNCTION";
        let name = self.fresh_name()?;
        // The routine's entry comes before those of its parameters, but is known only after them.
        let entry_offset = self.table.len();
        self.scopes.push(Scope::new());
        let parameters = self.parameters()?;
        let (inner, parameter_entries) = (self.scopes.pop().unwrap(), self.table.split_off(entry_offset));
        let (entry, symbol) = if is_function {
            self.expect(":")?;
            let result = self.basic_type()?;
            (format!("Function {} : {}", name.to_uppercase(), result.notation()), Symbol::Function(parameters, result))
        } else {
            (format!("Procedure {}", name.to_uppercase()), Symbol::Procedure(parameters))
        };
        self.list(entry, " at address 0");
        self.table += &parameter_entries;
        self.scope().symbols.push((name, symbol));
        self.scopes.push(inner);
        self.expect(";")?;
        self.block()?;
        let inner = self.scopes.pop().unwrap();
        if planted("locals outlive their routine") {
            self.scope().symbols.extend(inner.symbols);
        }
        self.expect(";").map(drop)
    }

    fn group(&mut self) -> Parsed {
        self.expect("BEGIN")?;
        self.statement()?;
        while self.eat(";")? || planted("; between statements optional") && self.ahead.kind == "CALL" {
            self.statement()?;
        }
        self.expect("END").map(drop)
    }

    fn statement(&mut self) -> Parsed {
        if self.ahead.kind == "BEGIN" {
            return self.group();
        } else if self.ahead.kind == "ident" {
            let target = self.place()?;
            self.expect(":=")?;
            self.value_of(&target, "assignments not checked")?;
        } else if self.eat("CALL")? {
            let procedure = |symbol| if let Symbol::Procedure(parameters) = symbol { Some(parameters) } else { None };
            let parameters = self.known("anything can be called", procedure)?;
            self.arguments(&parameters.unwrap_or_default())?;
        } else if self.eat("IF")? {
            self.condition()?;
            if !planted("THEN optional") || self.ahead.kind == "THEN" {
                self.expect("THEN")?;
            }
            self.statement()?;
            if !planted("no ELSE") && self.eat("ELSE")? {
                self.statement()?;
            }
        } else if self.eat("WHILE")? {
            self.condition()?;
            self.expect("DO")?;
            self.statement()?;
        } else if self.eat("FOR")? {
            let counter = self.place()?;
            self.expect(":=")?;
            self.value_of(&counter, "first bound not checked")?;
            self.expect("TO")?;
            self.value_of(&counter, "last bound not checked")?;
            self.expect("DO")?;
            self.statement()?;
        }
        Ok(())
    }

    fn place(&mut self) -> Parsed<Type> {
        let data_type = self.known("anything can be assigned to", |symbol| match symbol {
            Symbol::Variable(data_type) | Symbol::Function(_, data_type) => Some(data_type),
            _ => None,
        })?;
        self.indexes(data_type.unwrap_or(Type::Int))
    }

    fn indexes(&mut self, mut data_type: Type) -> Parsed<Type> {
        while self.eat("(.")? {
            self.value_of(&Type::Int, "indexes not checked")?;
            match data_type {
                Type::Array(_, element) => data_type = *element,
                _ => self.require(Stage::Types, false, &self.ahead, "indexes not counted")?,
            }
            self.expect(".)")?;
        }
        Ok(data_type)
    }

    fn arguments(&mut self, parameters: &[Type]) -> Parsed {
        let mut count = 0;
        while self.eat(if count == 0 { "(" } else { "," })? {
            self.require(Stage::Types, count < parameters.len(), &self.ahead, "arguments not counted")?;
            let found = self.expression()?;
            self.agree(&found, parameters.get(count).unwrap_or(&found), "types of arguments not checked")?;
            count += 1;
        }
        self.require(Stage::Types, count == parameters.len(), &self.ahead, "arguments not counted")?;
        if count > 0 { self.expect(")").map(drop) } else { Ok(()) }
    }

    fn condition(&mut self) -> Parsed {
        let left = self.expression()?;
        if !self.eat_any("!= < <= > >=")? {
            self.expect("=")?;
        }
        self.value_of(&left, "comparisons not checked")
    }

    fn value_of(&mut self, wanted: &Type, fault: &str) -> Parsed {
        self.expression().and_then(|found| self.agree(&found, wanted, fault))
    }

    /// Precedence changes neither the tokens nor the types, so one loop reads all four operators.
    fn expression(&mut self) -> Parsed<Type> {
        let mut is_operand = !planted("no leading sign") && self.eat_any("+ -")?;
        loop {
            let found = self.factor()?;
            if is_operand || matches!(self.ahead.kind, "+" | "-" | "*" | "/") {
                self.agree(&found, &Type::Int, "operands not checked")?;
            }
            is_operand = self.eat_any("+ - * /")?;
            if !is_operand {
                return Ok(found);
            }
        }
    }

    fn factor(&mut self) -> Parsed<Type> {
        match self.ahead.kind {
            "number" => self.number().map(|_| Type::Int),
            "char" => self.expect("char").map(|_| Type::Char),
            "(" if !planted("no parentheses in expressions") => {
                self.expect("(")?;
                let inner = self.expression()?;
                self.expect(")").map(|_| inner)
            }
            _ => {
                let has_value =
                    |symbol| Some(symbol).filter(|it| !matches!(it, Symbol::Type(_) | Symbol::Procedure(_)));
                match self.known("names in expressions not looked up", has_value)? {
                    Some(Symbol::Function(parameters, result)) => self.arguments(&parameters).map(|()| result),
                    Some(Symbol::Variable(data_type)) => self.indexes(data_type),
                    Some(Symbol::Character) => Ok(Type::Char),
                    _ => Ok(Type::Int),
                }
            }
        }
    }
}
