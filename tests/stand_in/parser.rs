#[path = "statements.rs"]
mod statements;

use crate::scanner::{Scanner, Token};
use crate::symbols::{Parameter, Scope, Symbol, Type};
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
    *trace += &scanner.echo();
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
    *parser.trace += if stage == Stage::Parser || planted("prints no table") { "All done.\n" } else { &parser.table };
    Ok(())
}

fn small_names(entry: &str) -> String {
    let (noun, rest) = entry.split_once(' ').unwrap();
    format!("{noun} {}", rest.to_lowercase())
}

impl Parser<'_> {
    fn expect(&mut self, kind: &str) -> Parsed<Token> {
        if self.ahead.kind != kind {
            return Err(self.ahead.says(&format!("KW_{kind} or the like should be here")));
        }
        if self.stage == Stage::Parser {
            *self.trace += &self.ahead.line();
        }
        let next = self.scanner.next();
        *self.trace += &self.scanner.echo();
        Ok(std::mem::replace(&mut self.ahead, next?))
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
        let culprit = if planted("quotes names in errors") { &format!("'{}'", at.text) } else { "this" };
        let is_met = holds || self.stage < stage || planted(fault);
        if is_met { Ok(()) } else { Err(at.says(&format!("{culprit} breaks a rule"))) }
    }

    fn agree(&self, found: &Type, wanted: &Type, fault: &str) -> Parsed {
        self.require(Stage::Types, found == wanted, &self.ahead, fault)
    }

    fn list(&mut self, entry: String, place: &str) {
        let depth = if planted("table not indented") { 0 } else { self.scopes.len() - 1 };
        let entry = if planted("names in small letters") { small_names(&entry) } else { entry };
        let place = if planted("real code addresses") { &place.replace("address 0", "address 17") } else { place };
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
        let checks_types = self.stage >= Stage::Types;
        let number = |symbol| match symbol {
            Symbol::Number(value) => Some(value),
            Symbol::Character if !checks_types => Some(0),
            _ => None,
        };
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

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let mut types = Vec::new();
        while self.eat(if types.is_empty() { "(" } else { ";" })? {
            let noun = if !planted("no VAR parameters") && self.eat("VAR")? { "Param VAR" } else { "Param" };
            let name = self.fresh_name()?;
            self.expect(":")?;
            let data_type = if planted("parameters of any type") { self.data_type()? } else { self.basic_type()? };
            types.push(Parameter { data_type: data_type.clone(), is_var: noun == "Param VAR" });
            self.variable(noun, name, data_type);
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
        self.scope().symbols.push((name.clone(), symbol));
        self.scopes.push(Scope { owner: name, ..inner });
        self.expect(";")?;
        self.block()?;
        let inner = self.scopes.pop().unwrap();
        if planted("locals outlive their routine") {
            self.scope().symbols.extend(inner.symbols);
        }
        self.expect(";").map(drop)
    }
}
