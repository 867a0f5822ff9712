//! The alternatives of rules in which only `|` has a meaning.

use std::ops::Range;

use super::glued::{Spacing, split_word};
use super::guesses::{Guess, Guesses};
use super::heads::Arrow;
use super::layout::{Layout, TypedRule};
use super::names::Names;
use super::word::{Alternative, Marks, Word};
use super::words::first_words;
use crate::diagnostics::Diagnostic;
use crate::grammar::model::{MOST_WORDS, too_large};
use crate::printing::words::quote;
use crate::source::Span;

/// Words with no space between them.
type Cluster = Vec<Word>;

pub(super) fn alternatives(
    layout: &Layout,
    names: &Names,
    guesses: &mut Guesses,
    mistakes: &mut Vec<Diagnostic>,
) -> Vec<Alternative> {
    let Some(rules) = words_of_rules(layout, names, guesses).map_err(|span| mistakes.push(too_large(span))).ok() else {
        return Vec::new();
    };
    let mut alternatives = Vec::new();
    for (rule, mut words) in layout.rules.iter().zip(rules) {
        // yacc's precedences say nothing about the language.
        while let Some(at) =
            words.iter().position(|word| word.is(&["%prec", "%dprec", "%merge"]) && layout.arrow == Arrow::Colon)
        {
            words.drain(at..words.len().min(at + 2));
        }
        // Each piece starts with the arrow or the bar before its symbols.
        words.insert(0, Word { span: rule.arrow, ..Word::bare("", 0) });
        alternatives.extend(words.chunk_by(|_, next| !next.is(&["|"])).map(|piece| Alternative {
            left: rule.left.clone(),
            right: piece[1..].iter().filter(|word| !word.is_empty()).cloned().collect(),
            span: piece.get(1).unwrap_or(&piece[0]).span.to(piece[piece.len() - 1].span),
        }));
    }
    guess_at_leading_bars(layout, guesses);
    alternatives
}

/// Fails with the place where there are too many.
fn words_of_rules(layout: &Layout, names: &Names, guesses: &mut Guesses) -> Result<Vec<Vec<Word>>, Span> {
    let (mut rules, mut count) = (Vec::new(), 0);
    for rule in &layout.rules {
        let mut clusters = Vec::new();
        for (number, line) in rule.lines.iter().enumerate() {
            let line = clusters_of(&layout.text, line.clone(), number > 0, names);
            clusters.extend(without_comment(line, names, guesses));
            if count + clusters.len() > MOST_WORDS {
                return Err(rule.left.span);
            }
        }
        count += 1 + clusters.len();
        rules.push(clusters);
    }
    let bare = rules.iter().flatten().flatten().filter(|word| word.marks == Marks::None);
    let is_compact =
        names.are_letters && bare.take(MOST_WORDS).any(|it| split_word(it, names, Spacing::Spaced).len() > 1);
    let mut words = vec![Vec::new(); rules.len()];
    for (number, cluster) in rules.iter().enumerate().flat_map(|(number, rule)| rule.iter().map(move |it| (number, it)))
    {
        let spacing = match cluster.len() {
            1 if is_compact => Spacing::Compact,
            1 => Spacing::Spaced,
            _ => Spacing::Touching,
        };
        for word in cluster {
            let parts = if word.marks == Marks::None { split_word(word, names, spacing) } else { vec![word.clone()] };
            // Beside a quote or an angle bracket, signs and bars leave no doubt.
            let is_doubtful = |symbols: &[Word]| {
                symbols.len() > 1 && symbols.iter().any(|it| it.text.contains(char::is_alphanumeric))
            };
            let is_guess = match spacing {
                Spacing::Touching => parts.split(|part| part.is(&["|"])).any(is_doubtful),
                _ => parts.len() > 1,
            };
            if is_guess {
                let spaced = parts.iter().map(|part| &part.text[..]).collect::<Vec<_>>().join(" ");
                guesses.add(Guess::Split, word.span, format!("{} is read as {}", quote(&word.text), quote(&spaced)));
            }
            count += parts.len() - usize::from(cluster.len() == 1);
            if count > MOST_WORDS {
                return Err(word.span);
            }
            words[number].extend(parts);
        }
    }
    Ok(words)
}

fn clusters_of(text: &str, mut line: Range<usize>, is_continuation: bool, names: &Names) -> Vec<Cluster> {
    let mut clusters = Vec::new();
    if is_continuation && text[line.clone()].starts_with('|') {
        clusters.push(vec![Word::bare("|", line.start)]);
        line.start += 1;
    }
    while clusters.len() <= MOST_WORDS {
        let rest = text[line.clone()].trim_start();
        let words = first_words(rest, line.end - rest.len(), names);
        let Some(last) = words.last() else { break };
        line.start = last.span.end as usize;
        clusters.push(words);
    }
    clusters
}

/// `//` is also an operator. It starts a comment unless the rest of its alternative looks like symbols.
fn without_comment(mut line: Vec<Cluster>, names: &Names, guesses: &mut Guesses) -> Vec<Cluster> {
    let is_comment = |&at: &usize| {
        let first = &line[at][0];
        let (before, after) = (&line[..at], &line[at + 1..]);
        let is_symbol = |cluster: &Cluster| {
            let word = &cluster[0];
            let is_known = names.has_rule(word) || before.iter().rev().take(8).any(|it| it[0].text == word.text);
            is_known || word.marks != Marks::None || !word.text.contains(char::is_alphanumeric)
        };
        let is_bar = |cluster: &Cluster| cluster[0].is(&["|"]);
        let is_operator =
            || after.iter().take(3).any(is_bar) || after.iter().take_while(|it| !is_bar(it)).take(8).all(is_symbol);
        let is_sign = || !first.text.contains(char::is_alphanumeric);
        first.marks == Marks::None && first.text.starts_with("//") && !(is_sign() && is_operator())
    };
    if let Some(at) = (0..line.len()).find(is_comment) {
        let span = line.drain(at..).flatten().map(|word| word.span).reduce(Span::to).unwrap_or_default();
        guesses.add(Guess::Comment, span, "the text after `//` is read as a comment".to_owned());
    }
    line
}

/// Some put a bar before every alternative, the first included.
fn guess_at_leading_bars(layout: &Layout, guesses: &mut Guesses) {
    let starts_with_bar = |rule: &&TypedRule| {
        rule.lines.first().is_some_and(|line| layout.text[line.clone()].trim_start().starts_with('|'))
    };
    let rules: Vec<&TypedRule> = layout.rules.iter().filter(starts_with_bar).collect();
    if rules.len() > 1 && 2 * rules.len() > layout.rules.len() {
        for rule in rules {
            guesses.add(Guess::LeadingBar, rule.arrow, "the first alternative is read as empty".to_owned());
        }
    }
}
