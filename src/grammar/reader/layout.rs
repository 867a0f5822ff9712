//! Cuts a text into rules.

use std::ops::Range;

use super::guesses::{Guess, Guesses};
use super::heads::{Arrow, Head, without_number};
use super::one_line;
use super::surroundings::{blank_comments, blank_declarations, blank_prose, lines};
use super::word::{ARROWS, Notation, Word, malformed};
use crate::diagnostics::Diagnostic;
use crate::printing::words::quote;
use crate::source::Span;

pub(super) struct Layout {
    /// The file's text, with blanks for what surrounds the rules.
    pub text: String,
    /// The start symbol's come first.
    pub rules: Vec<TypedRule>,
    pub arrow: Arrow,
}

pub(super) struct TypedRule {
    pub left: Word,
    pub arrow: Span,
    /// The right side, a line at a time.
    pub lines: Vec<Range<usize>>,
    /// The offset of the comma or semicolon after it, if the next rule is on the same line.
    separator: Option<usize>,
}

pub(super) fn of(typed: &str, notation: Notation, guesses: &mut Guesses, mistakes: &mut Vec<Diagnostic>) -> Layout {
    let mut text = typed.to_owned();
    blank_prose(&mut text);
    let yacc = blank_declarations(&mut text);
    if yacc.is_some() {
        blank_comments(&mut text, notation, true);
    }
    let arrow = Arrow::commonest_in(&text);
    let terminators: &[char] = match notation {
        Notation::Ebnf => &[';', '.'],
        Notation::Bnf if arrow == Arrow::Colon => &[';'],
        Notation::Bnf => &[],
    };
    if yacc.is_none() && !terminators.is_empty() {
        blank_comments(&mut text, notation, false);
    }
    let ending = match notation {
        _ if yacc.is_some() || text.trim_end().ends_with(terminators) => Ending::Terminator,
        Notation::Ebnf => Ending::Margin,
        Notation::Bnf => Ending::Line,
    };
    let mut cutter =
        Cutter { text: &text, arrow, ending, terminators, margin: 0, rules: Vec::new(), place: Place::Start };
    let mut faults: Vec<Diagnostic> = lines(&text).filter_map(|(at, line)| cutter.line(at..at + line.len())).collect();
    let mut rules = cutter.rules;
    if let Some(first) = rules.first()
        && arrow == Arrow::Equals
        && notation == Notation::Bnf
    {
        let mistake = malformed(first.left.span, format!("expected `->` after {}", quote(&first.left.text)));
        faults.retain(|fault| fault.span < first.left.span);
        faults.push(mistake.help("write `->` in place of `=`, or add --ebnf if this is EBNF"));
        rules.clear();
    }
    mistakes.extend(faults);
    drop_terminators(&text, &mut rules, terminators, yacc.is_some());
    drop_punctuation(&text, &mut rules, arrow, guesses);
    if let Some(start) = yacc.and_then(|yacc| yacc.start) {
        rules.sort_by_key(|rule| rule.left.text != start);
    }
    Layout { text, rules, arrow }
}

/// Where a rule ends, unless a line that starts with `|` continues it.
#[derive(PartialEq)]
enum Ending {
    Line,
    /// At a line that is not indented.
    Margin,
    Terminator,
}

#[derive(PartialEq)]
enum Place {
    Start,
    InRule,
    /// The lines that continue a faulty rule are not reported too.
    InFaultyRule,
}

struct Cutter<'a> {
    text: &'a str,
    arrow: Arrow,
    ending: Ending,
    /// The indentation of the last rule's first line.
    margin: usize,
    terminators: &'a [char],
    rules: Vec<TypedRule>,
    place: Place,
}

impl Cutter<'_> {
    /// Returns what is wrong with the line.
    fn line(&mut self, line: Range<usize>) -> Option<Diagnostic> {
        // The arrow of the rule above may stand on this line.
        let read = self.rules.last().map_or(0, |rule| rule.arrow.end as usize);
        if read > line.start {
            self.extend(read.min(line.end)..line.end);
            return None;
        }
        let typed = &self.text[line.clone()];
        let rest = without_number(typed.trim_start());
        let (start, indentation) = (line.end - rest.len(), typed.len() - typed.trim_start().len());
        if rest.is_empty() || typed.trim_start().starts_with('#') || typed.trim_start().starts_with("//") {
            return None;
        }
        if let Some(head) = self.arrow.head(self.text, start) {
            self.margin = indentation;
            let right = self.begin(head).min(line.end);
            self.extend(right..line.end);
            return None;
        }
        // Among rules with arrows, yacc's closing line says nothing.
        if rest.trim_end() == ";" && self.terminators.is_empty() && self.place != Place::Start {
            return None;
        }
        let continues = self.is_continued_by(rest, indentation > self.margin);
        match self.place {
            Place::InRule if continues => {
                self.extend(if rest.starts_with('|') { start } else { line.start }..line.end);
                None
            }
            Place::InFaultyRule if continues => None,
            _ => {
                self.place = Place::InFaultyRule;
                Some(describe_fault(rest, start))
            }
        }
    }

    /// Returns where the right side starts.
    fn begin(&mut self, Head { name, arrow }: Head) -> usize {
        self.place = Place::InRule;
        self.rules.push(TypedRule { left: name, arrow: Span::of(arrow.clone()), lines: Vec::new(), separator: None });
        arrow.end
    }

    /// Adds to the last rule, and begins any others that start on this line.
    fn extend(&mut self, mut range: Range<usize>) {
        loop {
            let next = self.next_rule(range.clone());
            let piece = range.start..next.as_ref().map_or(range.end, |(end, _)| *end);
            if let Some(rule) = self.rules.last_mut() {
                if next.is_some() && self.ending != Ending::Terminator {
                    rule.separator = Some(piece.end);
                }
                if !self.text[piece.clone()].trim().is_empty() {
                    rule.lines.push(piece);
                }
            }
            let Some((_, head)) = next else { return };
            range.start = self.begin(head).min(range.end);
        }
    }

    /// Where the current rule ends, and the head of the next, if that is in this part of a line.
    fn next_rule(&self, range: Range<usize>) -> Option<(usize, Head)> {
        let text = self.text;
        match (&self.ending, self.arrow) {
            (Ending::Terminator, _) => text[range.clone()].match_indices(self.terminators).find_map(|(at, _)| {
                let end = range.start + at + 1;
                let start = range.end - text[end..range.end].trim_start().len();
                Some((end, self.arrow.head(text, start)?))
            }),
            (_, Arrow::Usual | Arrow::Other) => one_line::next_rule(text, range, self.arrow),
            (_, Arrow::Equals | Arrow::Colon) => None,
        }
    }

    fn is_continued_by(&self, line: &str, is_indented: bool) -> bool {
        let last = self.rules.last().and_then(|rule| rule.lines.last()).map(|line| self.text[line.clone()].trim_end());
        let awaits_alternative = last.is_none_or(|last| last.ends_with('|'));
        line.starts_with('|')
            || match self.ending {
                Ending::Line => is_indented && awaits_alternative,
                Ending::Margin => is_indented || awaits_alternative || line.starts_with([')', ']', '}']),
                Ending::Terminator => {
                    is_indented
                        || line.starts_with(self.terminators)
                        || !last.is_some_and(|it| it.ends_with(self.terminators))
                }
            }
    }
}

fn describe_fault(line: &str, start: usize) -> Diagnostic {
    let first = Word::bare(line.split_whitespace().next().unwrap_or(line), start);
    match ARROWS.iter().filter_map(|arrow| Some(line.find(arrow)? + arrow.len())).min() {
        _ if line.starts_with('|') => {
            malformed(Span::of(start..start + 1), "there is no rule for this `|` to continue")
        }
        Some(end) => {
            malformed(Span::of(start..start + end), "the left side of a rule is one name, starting with a letter")
        }
        None => malformed(first.span, format!("expected `->` after {}", quote(&first.text))),
    }
}

/// A final `;` or `.` is a terminal unless most rules end in it.
fn drop_terminators(text: &str, rules: &mut [TypedRule], terminators: &[char], is_yacc: bool) {
    let place = |rule: &TypedRule, terminator: char| {
        let line = rule.lines.last()?;
        Some(line.start + text[line.clone()].trim_end().strip_suffix(terminator)?.len())
    };
    for &terminator in terminators {
        if is_yacc || 2 * rules.iter().filter_map(|rule| place(rule, terminator)).count() > rules.len() {
            for rule in &mut *rules {
                if let Some((end, line)) = place(rule, terminator).zip(rule.lines.last_mut()) {
                    line.end = end;
                }
            }
            return;
        }
    }
}

/// Rules that share a line are part of a sentence, which may go on in the next line and end in a full stop.
fn drop_punctuation(text: &str, rules: &mut [TypedRule], arrow: Arrow, guesses: &mut Guesses) {
    let Some(first) = rules.iter().find_map(|rule| rule.separator) else { return };
    let separator = char::from(text.as_bytes()[first]);
    let touches_symbol = |at: usize| text[..at].ends_with(|c: char| !c.is_whitespace() && c != '|');
    let mut tell = |at: usize| {
        let reading = format!("this {} is read as the end of a rule, not as a terminal", quote(&text[at..at + 1]));
        guesses.add(Guess::Separator, Span::of(at..at + 1), reading);
    };
    let count = rules.len();
    for (index, rule) in rules.iter_mut().enumerate() {
        let signs = if index + 1 == count { [separator, '.'] } else { [separator; 2] };
        if let Some(at) = rule.separator {
            if arrow != Arrow::Usual || !touches_symbol(at) || rule.lines.is_empty() {
                tell(at);
            }
        } else if let Some(line) = rule.lines.last_mut()
            && let Some(symbols) = text[line.clone()].trim_end().strip_suffix(signs)
            && !symbols.trim().is_empty()
            && touches_symbol(line.start + symbols.len())
        {
            line.end = line.start + symbols.len();
            tell(line.end);
        }
    }
}
