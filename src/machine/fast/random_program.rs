//! Valid programs that use every construct, and often fail or never end.

use fastrand::Rng;

use crate::codegen::IndexBase;

struct Routine {
    name: String,
    is_function: bool,
    /// Whether each parameter is `VAR`.
    parameters: Vec<bool>,
}

struct Writer<'a> {
    random: &'a mut Rng,
    first_index: usize,
    sets_variables: bool,
    /// Each place that can be named, with its lengths.
    places: Vec<(String, &'static [usize])>,
    /// The functions whose results can be set.
    results: Vec<String>,
    routines: Vec<Routine>,
    names: usize,
}

/// If it `sets_variables`, most routines first give a value to most of what they declare.
pub(in crate::machine) fn random_program(random: &mut Rng, index_base: IndexBase, sets_variables: bool) -> String {
    let first_index = index_base.first() as usize;
    let mut writer =
        Writer { random, first_index, sets_variables, places: vec![], results: vec![], routines: vec![], names: 0 };
    format!("PROGRAM p;\n{}.", writer.block(0))
}

impl Writer<'_> {
    fn name(&mut self) -> String {
        self.names += 1;
        format!("n{}", self.names)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn block(&mut self, depth: usize) -> String {
        let (mut text, mut statements) = ("VAR ".to_owned(), Vec::new());
        let array = self.pick::<&[usize]>(&[&[], &[5], &[20], &[4, 3], &[3, 1], &[3, 2, 4], &[300]]);
        for lengths in [&[], array, &[]] {
            let name = self.name();
            let arrays: String = lengths.iter().map(|length| format!("ARRAY(.{length}.) OF ")).collect();
            text += &format!("{name} : {arrays}INTEGER;\n");
            if self.sets_variables && self.random.u8(..20) > 0 {
                statements.push(self.setting(&name, lengths));
            }
            self.places.push((name, lengths));
        }
        for _ in 0..self.random.usize(..=3usize.saturating_sub(depth)) {
            text += &self.routine(depth + 1);
        }
        statements.extend((0..self.random.usize(2..7)).map(|_| self.statement(0)));
        text + "BEGIN\n" + &statements.join(";\n") + "\nEND"
    }

    /// Statements that set a variable, or the first few elements in each dimension of an array.
    fn setting(&mut self, place: &str, lengths: &[usize]) -> String {
        let Some((&length, inner)) = lengths.split_first() else {
            return format!("{place} := {}", self.random.u8(..3));
        };
        let indexes = self.first_index..self.first_index + length.min(5);
        indexes.map(|index| self.setting(&format!("{place}(.{index}.)"), inner)).collect::<Vec<_>>().join("; ")
    }

    fn routine(&mut self, depth: usize) -> String {
        let (name, is_function) = (self.name(), self.random.bool());
        let parameters: Vec<bool> = (0..self.random.usize(..4)).map(|_| self.random.u8(..3) == 0).collect();
        let outer = (self.places.len(), self.results.len(), self.routines.len() + 1);
        let declare = |&is_var: &bool| {
            let name = self.name();
            self.places.push((name.clone(), &[]));
            format!("{}{name} : INTEGER", if is_var { "VAR " } else { "" })
        };
        let list = bracketed(parameters.iter().map(declare).collect(), "; ");
        let heading =
            if is_function { format!("FUNCTION {name}{list} : INTEGER") } else { format!("PROCEDURE {name}{list}") };
        self.results.extend(is_function.then(|| name.clone()));
        self.routines.push(Routine { name, is_function, parameters });
        let mut block = self.block(depth);
        if self.sets_variables && is_function && self.random.bool() {
            block.insert_str(block.len() - "END".len(), &format!("; {} := 2 ", self.results[outer.1]));
        }
        self.places.truncate(outer.0);
        self.results.truncate(outer.1);
        self.routines.truncate(outer.2);
        format!("{heading};\n{block};\n")
    }

    fn scalar(&mut self) -> String {
        let scalars: Vec<_> = self.places.iter().filter(|(_, lengths)| lengths.is_empty()).collect();
        // The innermost are likeliest.
        scalars[self.random.usize(..scalars.len()).max(self.random.usize(..scalars.len()))].0.clone()
    }

    fn variable(&mut self, depth: usize) -> String {
        let (mut text, lengths) = self.places[self.random.usize(..self.places.len())].clone();
        for &length in lengths {
            let (any, name, first) = (self.expression(depth + 1), self.scalar(), self.first_index);
            text += &match self.random.u8(..12) {
                0 => format!("(.{any}.)"),
                1..4 => format!("(.{name} + {first}.)"),
                4..8 => format!("(.{name} - {name} / {length} * {length} + {first}.)"),
                _ => format!("(.{}.)", self.random.usize(..length) + first),
            };
        }
        text
    }

    fn place(&mut self, depth: usize) -> String {
        match self.random.usize(..6) {
            number if number < self.results.len() => self.results[number].clone(),
            5 => self.scalar(),
            _ => self.variable(depth),
        }
    }

    fn call(&mut self, is_function: bool, depth: usize) -> Option<String> {
        let fitting: Vec<_> = self.routines.iter().filter(|routine| routine.is_function == is_function).collect();
        let (name, parameters) = self.random.choice(fitting).map(|it| (it.name.clone(), it.parameters.clone()))?;
        let argument = |is_var| if is_var { self.place(depth + 1) } else { self.expression(depth + 1) };
        Some(name + &bracketed(parameters.into_iter().map(argument).collect(), ", "))
    }

    fn expression(&mut self, depth: usize) -> String {
        let inner = |writer: &mut Self| writer.expression(depth + 1);
        match self.random.u8(..if depth < 3 { 24 } else { 7 }) {
            0 => self.pick(&["0", "2147483647", "(-2147483647 - 1)", "(-1)", "65536", "READI"]).to_owned(),
            1..4 => self.random.u8(1..6).to_string(),
            4..7 => self.scalar(),
            7..10 => self.variable(depth),
            10..12 => self.call(true, depth).unwrap_or_else(|| "READI".to_owned()),
            12 => format!("(-{})", inner(self)),
            13 => format!("({} / ({} * 2 + 1))", inner(self), inner(self)),
            14 => format!("({} / {})", inner(self), self.pick(&["1", "2", "7", "(-3)", "READI"])),
            15 => {
                let (x, y) = (self.scalar(), format!("({} + 9)", self.scalar()));
                let other = if self.random.bool() { y.clone() } else { inner(self) };
                if self.random.bool() {
                    format!("({x} - {x} / {y} * {other})")
                } else {
                    format!("({x} - {other} * ({x} / {y}))")
                }
            }
            _ => format!("({} {} {})", inner(self), self.pick(&["+", "+", "-", "*"]), inner(self)),
        }
    }

    fn condition(&mut self, left: String) -> String {
        let depth = self.random.usize(1..4);
        format!("{left} {} {}", self.pick(&["=", "!=", "<", "<=", ">", ">="]), self.expression(depth))
    }

    fn statement(&mut self, depth: usize) -> String {
        let inner = |writer: &mut Self| writer.statement(depth + 1);
        let (name, value) = (self.scalar(), self.expression(1));
        match self.random.u8(..if depth < 3 { 18 } else { 11 }) {
            0..4 => format!("{} := {value}", self.place(0)),
            4 => format!("{name} := {name} + {value}"),
            5 => format!("{0} := {0} + {value}", self.variable(2)),
            6..8 => format!("CALL WRITEI({value})"),
            8..10 => self.call(false, 0).map_or("CALL WRITELN".to_owned(), |call| format!("CALL {call}")),
            10 => self.pick(&["", "CALL WRITEC(READC)"]).to_owned(),
            11 => format!("IF {} THEN {}", self.condition(value), inner(self)),
            12..14 => format!("IF {} THEN BEGIN {} END ELSE {}", self.condition(value), inner(self), inner(self)),
            14 => {
                let (condition, step) = (self.condition(name.clone()), self.pick(&["+ 1", "- 1", "+ 2"]));
                format!("WHILE {condition} DO BEGIN {}; {name} := {name} {step} END", inner(self))
            }
            15 => format!("BEGIN {}; {} END", inner(self), inner(self)),
            _ => {
                let counter = match self.results.last() {
                    Some(result) if self.random.u8(..6) == 0 => result.clone(),
                    _ => name,
                };
                let first = if self.random.bool() { "0".to_owned() } else { self.expression(2) };
                format!("FOR {counter} := {first} TO {} DO {}", self.expression(2), inner(self))
            }
        }
    }
}

fn bracketed(items: Vec<String>, separator: &str) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(separator)) }
}
