//! Turns EBNF into plain alternatives. Each option, repetition and group becomes a rule of its own,
//! named after the rule that holds it.

mod tokens;

use foldhash::{HashMap, HashSet};

use super::guesses::{Guess, Guesses};
use super::layout::{Layout, TypedRule};
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::model::{MOST_WORDS, too_large};
use crate::grammar::reader::word::{Alternative, Marks, Word, malformed};
use crate::printing::words::quote;
use crate::source::Span;

const DEEPEST: usize = 100;
const CLOSERS: [&str; 3] = [")", "]", "}"];

/// The symbols of one alternative, and where it was typed.
type Sequence = (Vec<Word>, Span);
type Mistake = Box<Diagnostic>;

#[derive(Clone, Copy, PartialEq)]
enum Times {
    Once,
    Optional,
    Any,
}

struct Group {
    choices: Vec<Sequence>,
    times: Times,
    span: Span,
}

pub(super) fn alternatives(layout: &Layout, guesses: &mut Guesses, mistakes: &mut Vec<Diagnostic>) -> Vec<Alternative> {
    let (mut rules, mut count) = (Vec::new(), 0);
    let mut definitions: HashMap<&str, usize> = HashMap::default();
    for rule in &layout.rules {
        let words = tokens::of(rule, &layout.text, guesses);
        count += 1 + words.len();
        if count > MOST_WORDS {
            mistakes.push(too_large(rule.left.span));
            return Vec::new();
        }
        *definitions.entry(&rule.left.text).or_default() += 1;
        rules.push((rule, words));
    }
    let all_words = || rules.iter().flat_map(|(rule, words)| words.iter().chain([&rule.left]));
    let mut taken: HashSet<String> = all_words().map(|word| word.text.clone()).collect();
    let quotes_signs = all_words().any(|word| word.marks == Marks::Quotes && !word.text.is_empty());
    let mut alternatives = Vec::new();
    for (rule, words) in &rules {
        let (added, taken) = (Vec::new(), &mut taken);
        let expansion = Expansion { rule, words, quotes_signs, guesses, taken, last_number: 0, added };
        match expansion.finish(definitions[&rule.left.text[..]] == 1) {
            Ok(expanded) => alternatives.extend(expanded),
            Err(mistake) => mistakes.push(*mistake),
        }
    }
    alternatives
}

/// A recursive descent over one rule.
struct Expansion<'a> {
    rule: &'a TypedRule,
    /// Those not yet read.
    words: &'a [Word],
    /// A textbook's EBNF does not, so its `( E )` and `,` are terminals.
    quotes_signs: bool,
    guesses: &'a mut Guesses,
    taken: &'a mut HashSet<String>,
    last_number: usize,
    /// The alternatives of the new rules.
    added: Vec<Alternative>,
}

impl<'a> Expansion<'a> {
    fn finish(mut self, is_only_definition: bool) -> Result<Vec<Alternative>, Mistake> {
        let mut choices = self.choices(self.rule.arrow, 0)?;
        if let Some(closer) = self.words.first() {
            return Err(bracket_mistake(closer, "closes nothing"));
        }
        // A rule that is nothing but one group needs no second name.
        let group = match (&choices[..], self.added.last()) {
            ([(only, _)], Some(last)) if is_only_definition && only.len() == 1 && only[0].is(&[&last.left.text]) => {
                choices.clear();
                Some(last.left.text.clone())
            }
            _ => None,
        };
        let left = &self.rule.left;
        let words = self.added.iter_mut().flat_map(|it| it.right.iter_mut().chain([&mut it.left]));
        words.filter(|word| Some(&word.text) == group.as_ref()).for_each(|word| *word = left.clone());
        self.added.sort_by_key(|it| it.left.text != left.text);
        let own = choices.into_iter().map(|(right, span)| Alternative { left: left.clone(), right, span });
        Ok(own.chain(self.added).collect())
    }

    /// `Choices = Sequence {"|" Sequence} .`
    fn choices(&mut self, opening: Span, depth: usize) -> Result<Vec<Sequence>, Mistake> {
        if depth > DEEPEST {
            let message = format!("brackets are nested more than {DEEPEST} deep");
            return Err(Box::new(Diagnostic::new(Code::GRAMMAR_LIMIT, opening, message)));
        }
        let mut choices = vec![self.sequence(opening, depth)?];
        while let Some(bar) = self.eat(&["|"]) {
            choices.push(self.sequence(bar.span, depth)?);
        }
        Ok(choices)
    }

    /// `Sequence = {Group ["?" | "*" | "+"] | ","} .`
    fn sequence(&mut self, opening: Span, depth: usize) -> Result<Sequence, Mistake> {
        let (mut symbols, mut span) = (Vec::new(), None);
        while let Some(word) = self.words.first().filter(|word| !word.is(&["|"]) && !word.is(&CLOSERS)) {
            self.words = &self.words[1..];
            if self.quotes_signs && word.is(&[","]) {
                continue;
            }
            let mut group = self.group(word, depth)?;
            let suffix = self.suffix(group.span);
            group.span = suffix.map_or(group.span, |suffix| group.span.to(suffix.span));
            span = Some(span.map_or(group.span, |span: Span| span.to(group.span)));
            if let Some(suffix) = suffix {
                if group.times != Times::Once || suffix.text == "+" {
                    let span = group.span;
                    group = Group { choices: vec![(self.symbols_for(group), span)], times: Times::Once, span };
                }
                if suffix.text == "+" {
                    // Naming the part keeps nested repetitions from doubling at each level.
                    if group.choices[0].0.len() > 1 {
                        group.choices[0].0 = vec![self.rule_for(&group)];
                    }
                    symbols.extend(group.choices[0].0.iter().cloned());
                }
                group.times = if suffix.text == "?" { Times::Optional } else { Times::Any };
            } else if !self.quotes_signs && word.is(&["("]) && group.choices.len() == 1 {
                self.guesses.add(Guess::BareSign, group.span, "these brackets are read as terminals".to_owned());
                group.choices[0].0.insert(0, word.clone());
                group.choices[0].0.push(Word::bare(")", group.span.end as usize - 1));
            }
            symbols.extend(self.symbols_for(group));
        }
        Ok((symbols, span.unwrap_or(opening)))
    }

    /// `Group = symbol | "(" Choices ")" | "[" Choices "]" | "{" Choices "}" .`
    fn group(&mut self, first: &Word, depth: usize) -> Result<Group, Mistake> {
        let kinds = [("(", ")", Times::Once), ("[", "]", Times::Optional), ("{", "}", Times::Any)];
        let Some((_, closer, times)) = kinds.into_iter().find(|(opener, ..)| first.is(&[opener])) else {
            let is_sign = first.marks == Marks::None && !first.text.contains(char::is_alphanumeric);
            if is_sign && (self.quotes_signs || first.is(&["*", "+", "?"])) {
                self.guesses.add(Guess::BareSign, first.span, format!("{} is read as a terminal", quote(&first.text)));
            }
            let symbols = if first.is_empty() { Vec::new() } else { vec![first.clone()] };
            return Ok(Group { choices: vec![(symbols, first.span)], times: Times::Once, span: first.span });
        };
        let choices = self.choices(first.span, depth + 1)?;
        let closer = self.eat(&[closer]).ok_or_else(|| bracket_mistake(first, "is never closed"))?;
        Ok(Group { choices, times, span: first.span.to(closer.span) })
    }

    /// Where signs are not quoted, the `+` of `E + T` and of `E+T` is an operator of the language.
    fn suffix(&mut self, group: Span) -> Option<&'a Word> {
        let sign = self.words.first()?;
        let operand = self.words.get(1).filter(|next| !next.is(&["|"]) && !next.is(&CLOSERS));
        let is_infix = operand.is_some_and(|next| group.end < sign.span.start || sign.span.end == next.span.start);
        if is_infix && !self.quotes_signs { None } else { self.eat(&["?", "*", "+"]) }
    }

    fn symbols_for(&mut self, mut group: Group) -> Vec<Word> {
        if group.times == Times::Once && group.choices.len() == 1 {
            group.choices.remove(0).0
        } else {
            vec![self.rule_for(&group)]
        }
    }

    /// `[α]` becomes `A -> α | ε`, and `{α}` becomes `A -> α A | ε`.
    fn rule_for(&mut self, group: &Group) -> Word {
        let name = loop {
            self.last_number += 1;
            let name = format!("{}_{}", self.rule.left.text, self.last_number);
            if self.taken.insert(name.clone()) {
                break Word { text: name, marks: Marks::None, span: group.span };
            }
        };
        let again = (group.times == Times::Any).then_some(&name);
        let choices =
            group.choices.iter().map(|(symbols, span)| (symbols.iter().chain(again).cloned().collect(), *span));
        let nothing = (group.times != Times::Once).then_some((Vec::new(), group.span));
        self.added.extend(choices.chain(nothing).map(|(right, span)| Alternative { left: name.clone(), right, span }));
        name
    }

    fn eat(&mut self, texts: &[&str]) -> Option<&'a Word> {
        let (first, rest) = self.words.split_first().filter(|(first, _)| first.is(texts))?;
        self.words = rest;
        Some(first)
    }
}

fn bracket_mistake(bracket: &Word, fault: &str) -> Mistake {
    let mistake = malformed(bracket.span, format!("this {} {fault}", quote(&bracket.text)));
    Box::new(mistake.help("in EBNF, a bracket that is a terminal goes in quotes"))
}
