//! Large valid programs, each in KPL and in C.

use fastrand::Rng;

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// A few long routines.
    Long,
    /// Many short routines, with a global variable for each.
    Wide,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Kpl,
    C,
}

struct Writer {
    language: Language,
    random: Rng,
    /// How many routines have been declared.
    routines: usize,
}

/// About `size` bytes in KPL. The same seed makes the C text the same program.
pub fn write(shape: Shape, size: usize, language: Language) -> String {
    const BYTES_PER_STATEMENT: usize = 85;
    let statements = size / BYTES_PER_STATEMENT;
    let routines = match shape {
        Shape::Long => 20,
        Shape::Wide => statements / 30,
    };
    let mut writer = Writer { language, random: Rng::with_seed(1), routines: 0 };
    let mut text = writer.fill("PROGRAM Large;\nVAR cells : ARRAY(. 500 .) OF INTEGER;\n", "int cells[500];\n", &[]);
    for number in 0..routines {
        text += &writer.fill("  shared# : INTEGER;\n", "int shared#;\n", &[number.to_string()]);
    }
    for number in 0..routines {
        writer.routines += 1;
        let body = (0..statements / routines).map(|_| writer.statement(1)).collect();
        text += &writer.fill(
            "FUNCTION work#(left : INTEGER; right : INTEGER) : INTEGER;\nVAR k : INTEGER; sum : INTEGER;\nBEGIN\n  k := 0; sum := 0;\n#  work# := sum\nEND;\n",
            "int work#(int left, int right) {\n  int k = 0, sum = 0;\n#  return sum; /* # */\n}\n",
            &[number.to_string(), body, number.to_string()],
        );
    }
    text + &writer.fill("BEGIN CALL WRITEI(work0(1, 2)) END.\n", "int main(void) { return work0(1, 2); }\n", &[])
}

impl Writer {
    /// Puts the parts in place of each `#` of the language's pattern.
    fn fill(&self, kpl: &str, c: &str, parts: &[String]) -> String {
        let pattern = if self.language == Language::Kpl { kpl } else { c };
        let parts = parts.iter().map(String::as_str).chain([""]);
        pattern.split('#').zip(parts).flat_map(|(fixed, part)| [fixed, part]).collect()
    }

    fn variable(&mut self) -> String {
        let local = ["left", "right", "k", "sum"][self.random.usize(..4)].to_owned();
        match self.random.u8(..7) {
            0 => self.fill("cells(. # .)", "cells[#]", &[local]),
            1 => format!("shared{}", self.random.usize(..self.routines)),
            _ => local,
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        match self.random.u8(..if depth < 3 { 10 } else { 4 }) {
            0 => self.random.u16(1..1000).to_string(),
            1..4 => self.variable(),
            4 => format!(
                "work{}({}, {})",
                self.random.usize(..self.routines),
                self.expression(depth + 1),
                self.variable()
            ),
            5 => format!("({} - {})", self.expression(depth + 1), self.expression(depth + 1)),
            roll => format!(
                "{} {} {}",
                self.expression(depth + 1),
                if roll < 8 { '+' } else { '*' },
                self.expression(depth + 1)
            ),
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        let margin = "  ".repeat(depth);
        let (kpl, c) = match self.random.u8(..if depth < 4 { 8 } else { 6 }) {
            0..6 => {
                let parts = [margin, self.variable(), self.expression(0)];
                return self.fill("## := #;\n", "## = #;\n", &parts);
            }
            6 => ("#IF # < # THEN BEGIN (* a branch *)\n##END;\n", "#if (# < #) { /* a branch */\n##}\n"),
            _ => ("#WHILE # != # DO BEGIN\n##END;\n", "#while (# != #) {\n##}\n"),
        };
        let parts = [
            margin.clone(),
            self.expression(2),
            self.expression(2),
            self.statement(depth + 1) + &self.statement(depth + 1),
            margin,
        ];
        self.fill(kpl, c, &parts)
    }
}
