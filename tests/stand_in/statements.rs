use super::{Parsed, Parser};
use crate::symbols::{Parameter, Symbol, Type};
use crate::{Stage, planted};

impl Parser<'_> {
    pub fn group(&mut self) -> Parsed {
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
            let first = self.expression()?;
            self.expect("TO")?;
            self.value_of(&counter, "last bound not checked")?;
            self.agree(&first, &counter, "first bound not checked")?;
            self.expect("DO")?;
            self.statement()?;
        }
        Ok(())
    }

    fn place(&mut self) -> Parsed<Type> {
        let is_inside = self.scopes.iter().any(|scope| scope.owner.eq_ignore_ascii_case(&self.ahead.text));
        let data_type = self.known("anything can be assigned to", |symbol| match symbol {
            Symbol::Variable(data_type) => Some(data_type),
            Symbol::Function(_, result) if is_inside || planted("functions can be assigned to anywhere") => {
                Some(result)
            }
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
        self.require(Stage::Types, !matches!(data_type, Type::Array(..)), &self.ahead, "indexes not counted")?;
        Ok(data_type)
    }

    fn arguments(&mut self, parameters: &[Parameter]) -> Parsed {
        let mut count = 0;
        while self.eat(if count == 0 { "(" } else { "," })? {
            self.require(Stage::Types, count < parameters.len(), &self.ahead, "arguments not counted")?;
            let needs_place = self.stage >= Stage::Types && parameters.get(count).is_some_and(|it| it.is_var);
            let found =
                if needs_place && !planted("any VAR argument will do") { self.place()? } else { self.expression()? };
            self.agree(
                &found,
                parameters.get(count).map_or(&found, |it| &it.data_type),
                "types of arguments not checked",
            )?;
            count += 1;
        }
        let is_excused = count == 0 && planted("arguments can be left out");
        self.require(Stage::Types, count == parameters.len() || is_excused, &self.ahead, "arguments not counted")?;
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
        let (start, found) = (self.ahead.clone(), self.expression()?);
        let at = if planted("type errors at the start of the value") { &start } else { &self.ahead };
        self.require(Stage::Types, found == *wanted, at, fault)
    }

    /// Precedence changes neither the tokens nor the types, so one loop reads all four operators.
    fn expression(&mut self) -> Parsed<Type> {
        let mut is_operand = !planted("no leading sign") && self.eat_any("+ -")?;
        let mut first = None;
        loop {
            let found = self.factor()?;
            first = first.or(Some(found.clone()));
            let is_left_operand = matches!(self.ahead.kind, "+" | "-" | "*" | "/");
            if is_operand || is_left_operand && !planted("left operands not checked") {
                self.agree(&found, &Type::Int, "operands not checked")?;
            }
            is_operand = self.eat_any("+ - * /")?;
            if !is_operand {
                return Ok(first.unwrap_or(found));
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
            kind if kind != "ident" && planted("an operand may be missing") => Ok(Type::Int),
            _ => {
                let has_value =
                    |symbol| Some(symbol).filter(|it| !matches!(it, Symbol::Type(_) | Symbol::Procedure(_)));
                match self.known("names in expressions not looked up", has_value)? {
                    Some(Symbol::Function(parameters, result)) => self.arguments(&parameters).map(|()| result),
                    Some(Symbol::Variable(data_type)) => self.indexes(data_type),
                    Some(Symbol::Character) => Ok(Type::Char),
                    None => self.arguments(&[]).map(|()| Type::Int),
                    _ => Ok(Type::Int),
                }
            }
        }
    }
}
