//! The two parsers that choose a production by looking at one token.

use super::run::{Run, Stop, abridged};
use crate::grammar::model::*;
use crate::nesting::with_stack;

/// A list is as deep as it is long, so a trace stops indenting here.
const DEEPEST_INDENT: usize = 40;

impl<'a> Run<'a> {
    fn predict(&self, row: Nonterminal) -> Result<&'a Production, Stop> {
        let production = self.next().and_then(|token| self.table.cell(row, token).first().copied());
        production.ok_or_else(|| Stop::Unexpected { position: self.position, expected: self.table.expected(row) })
    }

    fn expect(&self, terminal: Terminal) -> Result<(), Stop> {
        if self.next() == Some(terminal) {
            Ok(())
        } else {
            Err(Stop::Unexpected { position: self.position, expected: vec![terminal] })
        }
    }

    pub(super) fn by_table(&mut self) -> Result<(), Stop> {
        let grammar = self.table.grammar;
        self.record(|_| ["stack", "input", "action"].map(String::from).into());
        let mut stack: Vec<Symbol> = vec![grammar.end().into(), START.into()];
        while let Some(&top) = stack.last() {
            self.take_step()?;
            let action = match top {
                Symbol::Nonterminal(row) => self.predict(row).map(Some),
                Symbol::Terminal(terminal) => self.expect(terminal).map(|()| None),
            };
            self.record(|run| {
                let action = match action {
                    Ok(Some(production)) => format!("expand {}", grammar.spell_production(production)),
                    Ok(None) if stack.len() == 1 => "accept".to_owned(),
                    Ok(None) => format!("match {}", grammar.name(top)),
                    Err(_) => "error".to_owned(),
                };
                vec![abridged(stack.iter().rev().map(|&symbol| grammar.name(symbol))), run.remaining(), action]
            });
            stack.pop();
            match action? {
                Some(production) => {
                    stack.extend(production.right.iter().rev());
                    self.chosen.push(production);
                }
                None => self.position += usize::from(!stack.is_empty()),
            }
        }
        Ok(())
    }

    pub(super) fn by_descent(&mut self) -> Result<(), Stop> {
        self.record(|_| ["action", "input"].map(String::from).into());
        let result = self.call(START, 0).and_then(|()| self.expect(self.table.grammar.end()));
        self.record_at(0, || if result.is_ok() { "accept" } else { "error" }.to_owned());
        result
    }

    fn call(&mut self, nonterminal: Nonterminal, depth: usize) -> Result<(), Stop> {
        let grammar = self.table.grammar;
        self.take_step()?;
        let production = self.predict(nonterminal);
        self.record_at(depth, || {
            format!(
                "call {}",
                production.as_ref().map_or(grammar.name(nonterminal).to_owned(), |it| grammar.spell_production(it))
            )
        });
        let production = production?;
        self.chosen.push(production);
        for &symbol in &production.right {
            match symbol {
                Symbol::Nonterminal(inner) => with_stack(depth, || self.call(inner, depth + 1))?,
                Symbol::Terminal(terminal) => {
                    self.expect(terminal)?;
                    self.record_at(depth + 1, || format!("match {}", grammar.name(terminal)));
                    self.position += 1;
                }
            }
        }
        Ok(())
    }

    fn record_at(&mut self, depth: usize, action: impl FnOnce() -> String) {
        self.record(|run| vec!["  ".repeat(depth.min(DEEPEST_INDENT)) + &action(), run.remaining()]);
    }
}
