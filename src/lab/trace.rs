//! The parser lab's trace, written by an observer of the real parser.

use std::io;

use super::messages::Edition;
use super::{CourseError, Lines, Subroutines, syntax_error};
use crate::ast::Nodes;
use crate::parser::{self, Observer, Outcome, Reaction, Rule, SyntaxError};
use crate::scanner::{Scanner, Token};

/// The lines on entry and on exit, for the rules that the course mentions. The spelling is the course's.
fn lines_of(rule: Rule) -> Option<(&'static str, &'static str)> {
    Some(match rule {
        Rule::Program => ("Parsing a Program ....", "Program parsed!"),
        Rule::Block => ("Parsing a Block ....", "Block parsed!"),
        Rule::SubDecls => ("Parsing subtoutines ....", "Subtoutines parsed ...."),
        Rule::FuncDecl => ("Parsing a function ....", "Function parsed ...."),
        Rule::ProcDecl => ("Parsing a procedure ....", "Procedure parsed ...."),
        Rule::AssignSt => ("Parsing an assign statement ....", "Assign statement parsed ...."),
        Rule::CallSt => ("Parsing a call statement ....", "Call statement parsed ...."),
        Rule::GroupSt => ("Parsing a group statement ....", "Group statement parsed ...."),
        Rule::IfSt => ("Parsing an if statement ....", "If statement parsed ...."),
        Rule::WhileSt => ("Parsing a while statement ....", "While statement parsed ...."),
        Rule::ForSt => ("Parsing a for statement ....", "For statement parsed ...."),
        Rule::Expression => ("Parsing an expression", "Expression parsed"),
        _ => return None,
    })
}

struct Trace<'t, 'a> {
    lines: &'t mut Lines<'a>,
    subroutines: Subroutines,
    /// For each open block, how many times its list of subroutines has been entered.
    entries: Vec<usize>,
    has_stopped: bool,
    written: io::Result<()>,
}

pub(super) fn write(lines: &mut Lines, subroutines: Subroutines) -> io::Result<Option<CourseError>> {
    let text = lines.source.text();
    let has_stopped = Scanner::new(text).next_token().kind.is_error();
    let trace = Trace { lines, subroutines, entries: Vec::new(), has_stopped, written: Ok(()) };
    let Outcome { observer: trace, error, .. } = parser::parse_strictly(text, trace);
    trace.written?;
    Ok(error.and_then(|error| syntax_error(error, Edition::Early)))
}

impl Trace<'_, '_> {
    fn print(&mut self, write: impl FnOnce(&mut Lines) -> io::Result<()>) {
        if !self.has_stopped && self.written.is_ok() {
            self.written = write(self.lines);
        }
    }

    fn print_line(&mut self, line: &str) {
        self.print(|lines| writeln!(lines.out, "{line}"));
    }
}

impl Observer for Trace<'_, '_> {
    fn enter(&mut self, rule: Rule) {
        let Some((entry, _)) = lines_of(rule) else { return };
        self.print_line(entry);
        if rule == Rule::SubDecls {
            self.entries.push(1);
        }
    }

    fn leave(&mut self, rule: Rule, _: &mut Nodes) {
        let Some((_, exit)) = lines_of(rule) else { return };
        let times = if rule == Rule::SubDecls { self.entries.pop().unwrap_or(1) } else { 1 };
        for _ in 0..times {
            self.print_line(exit);
        }
        if self.subroutines == Subroutines::Nested && matches!(rule, Rule::FuncDecl | Rule::ProcDecl) {
            let outer = self.entries.pop().unwrap_or(1);
            self.enter(Rule::SubDecls);
            if let Some(entries) = self.entries.last_mut() {
                *entries += outer;
            }
        }
    }

    fn consume(&mut self, token: Token, next: Token) {
        self.print(|lines| lines.write_token(token));
        // The course's parser scans the next token at once, and so meets a lexical error before anything else.
        self.has_stopped |= next.kind.is_error();
    }

    fn error(&mut self, _: SyntaxError) -> Reaction {
        self.has_stopped = true;
        Reaction::Halt
    }
}
