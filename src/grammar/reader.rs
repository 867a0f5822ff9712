//! Reads a grammar as a textbook prints it.

use foldhash::HashMap;

use super::*;
use crate::diagnostics::Code;
use crate::printing::words::quote;
use crate::source::is_line_break;

const ARROWS: [&str; 3] = ["->", "::=", "→"];
const EMPTY_WORDS: [&str; 4] = [EMPTY, "ϵ", "eps", "epsilon"];

#[derive(Clone, Copy)]
struct Word<'a> {
    /// Without its quotes or angle brackets.
    text: &'a str,
    is_quoted: bool,
    span: Span,
}

impl Word<'_> {
    fn is(&self, texts: &[&str]) -> bool {
        !self.is_quoted && texts.contains(&self.text)
    }
}

struct Alternative<'a> {
    left: Word<'a>,
    right: Vec<Word<'a>>,
    span: Span,
}

/// The grammar, or every mistake in the file.
pub(crate) fn read(source: &Source) -> Result<Grammar, Vec<Diagnostic>> {
    let (mut alternatives, mut mistakes, mut left) = (Vec::new(), Vec::new(), None);
    let (mut start, mut symbols) = (0, 0);
    for line in source.text().split_inclusive(is_line_break) {
        let words = words_of(line, start);
        start += line.len();
        symbols += words.len();
        if symbols > 2 * MOST_SYMBOLS {
            return Err(vec![too_large(words[0].span)]);
        }
        // After a faulty rule, the lines that continue it are not reported too.
        match read_line(&words, &mut left) {
            Ok(read) => alternatives.extend(read),
            Err(mistake) if left.is_some() || mistakes.is_empty() || !words[0].is(&["|"]) => mistakes.push(*mistake),
            Err(_) => {}
        }
    }
    if alternatives.is_empty() && mistakes.is_empty() {
        mistakes.push(*malformed(Span::default(), "this file holds no rules".into()));
    }
    if mistakes.is_empty() { build(&alternatives) } else { Err(mistakes) }
}

fn malformed(span: Span, message: String) -> Box<Diagnostic> {
    Box::new(
        Diagnostic::new(Code::MALFORMED_GRAMMAR, span, message)
            .help("a rule looks like `E' -> + T E' | ε`, with spaces between its symbols"),
    )
}

pub(super) fn too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::GRAMMAR_LIMIT, span, "this grammar is too large").help(format!(
        "the limits are {MOST_NAMES} terminals, {MOST_NAMES} nonterminals and {MOST_SYMBOLS} symbols in all rules"
    ))
}

/// Leaves out a comment and a rule number.
fn words_of(line: &str, offset: usize) -> Vec<Word<'_>> {
    let mut rest = line.trim_start();
    if rest.starts_with('#') || rest.starts_with("//") {
        return Vec::new();
    }
    let after_digits = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    rest =
        after_digits.strip_prefix([')', '.']).filter(|_| after_digits.len() < rest.len()).unwrap_or(rest).trim_start();
    let mut words: Vec<Word> = Vec::new();
    while !rest.is_empty() && words.len() <= 2 * MOST_SYMBOLS {
        let may_be_arrow = words.len() < 2 && !words.first().is_some_and(|first| first.is(&["|"]) || first.is(&ARROWS));
        let (text, is_quoted, length) = first_word(rest, may_be_arrow);
        let start = offset + line.len() - rest.len();
        words.push(Word { text, is_quoted, span: Span::of(start..start + length) });
        rest = rest[length..].trim_start();
    }
    words
}

/// Its text, whether it is quoted, and its length as typed. A rule's arrow needs no spaces around it.
fn first_word(rest: &str, may_be_arrow: bool) -> (&str, bool, usize) {
    const LONGEST_QUOTED: usize = 100;
    if let Some(mark) = rest.chars().next().filter(|mark| matches!(mark, '\'' | '"')) {
        let closes =
            |&(at, c): &(usize, char)| c == mark && rest[at + 1..].chars().next().is_none_or(char::is_whitespace);
        if let Some((close, _)) = rest.char_indices().skip(2).take(LONGEST_QUOTED).find(closes) {
            return (&rest[1..close], true, close + 1);
        }
    }
    let mut word = rest.split(char::is_whitespace).next().unwrap_or(rest);
    if let Some((at, arrow)) =
        ARROWS.iter().filter(|_| may_be_arrow).filter_map(|arrow| Some((word.find(arrow)?, arrow))).min()
    {
        word = &word[..if at == 0 { arrow.len() } else { at }];
    }
    (without_brackets(word).unwrap_or(word), false, word.len())
}

fn without_brackets(word: &str) -> Option<&str> {
    word.strip_prefix('<')?.strip_suffix('>').filter(|name| name.starts_with(char::is_alphabetic))
}

/// `left` is the left side that a line starting with `|` continues.
fn read_line<'a>(words: &[Word<'a>], left: &mut Option<Word<'a>>) -> Result<Vec<Alternative<'a>>, Box<Diagnostic>> {
    let right = match words {
        [] => return Ok(Vec::new()),
        [bar, ..] if bar.is(&["|"]) => words,
        [name, arrow, ..]
            if arrow.is(&ARROWS)
                && !name.is_quoted
                && name.text.starts_with(char::is_alphabetic)
                && !name.is(&EMPTY_WORDS) =>
        {
            *left = Some(*name);
            &words[1..]
        }
        [first, ..] => {
            *left = None;
            return Err(match words.iter().position(|word| word.is(&ARROWS)) {
                Some(arrow) => malformed(
                    first.span.to(words[arrow].span),
                    "the left side of a rule is one name, starting with a letter".into(),
                ),
                None => malformed(first.span, format!("expected `->` after {}", quote(first.text))),
            });
        }
    };
    let left = left.ok_or_else(|| malformed(right[0].span, "there is no rule for this `|` to continue".into()))?;
    if let Some(word) = right[1..].iter().find(|word| word.is(&ARROWS) || word.is(&[END])) {
        let meaning = if word.text == END {
            "marks the end of the input, and is added for you"
        } else {
            "starts a rule, which needs a line of its own"
        };
        return Err(malformed(word.span, format!("{} {meaning}; as a terminal, it goes in quotes", quote(word.text))));
    }
    // Each piece starts with the arrow or the bar before its symbols.
    let alternative = |piece: &[Word<'a>]| Alternative {
        left,
        right: piece[1..].iter().filter(|word| !word.is(&EMPTY_WORDS)).copied().collect(),
        span: piece.get(1).unwrap_or(&piece[0]).span.to(piece[piece.len() - 1].span),
    };
    Ok(right.chunk_by(|_, next| !next.is(&["|"])).map(alternative).collect())
}

fn build(alternatives: &[Alternative]) -> Result<Grammar, Vec<Diagnostic>> {
    let mut grammar = Grammar::default();
    let mut nonterminals: HashMap<&str, Nonterminal> = HashMap::default();
    for Alternative { left, .. } in alternatives {
        nonterminals.entry(left.text).or_insert_with(|| {
            grammar.rules.push(Rule { name: left.text.to_owned(), span: left.span, alternatives: Vec::new() });
            Nonterminal(grammar.rules.len() - 1)
        });
    }
    let mut terminals: HashMap<&str, Terminal> = HashMap::default();
    // A long name must be looked for before a short one that it holds.
    let mut names: Vec<&str> = nonterminals.keys().copied().take(MOST_NAMES).collect();
    names.sort_by_key(|&name| (std::cmp::Reverse(name.len()), name));
    let mut symbols = 0;
    for Alternative { left, right, span } in alternatives {
        for word in right.iter().filter(|word| word.is_quoted || !nonterminals.contains_key(word.text)) {
            terminals.entry(word.text).or_insert_with(|| {
                if !word.is_quoted && grammar.terminals.len() < MOST_NAMES {
                    grammar.doubts.extend(doubts::about_terminal(word.text, word.span, &names));
                }
                grammar.terminals.push(terminal_name(word.text, nonterminals.contains_key(word.text)));
                Terminal(grammar.terminals.len() - 1)
            });
        }
        let symbol = |word: &Word| match nonterminals.get(word.text).filter(|_| !word.is_quoted) {
            Some(&nonterminal) => Symbol::from(nonterminal),
            None => terminals[word.text].into(),
        };
        grammar.add_production(nonterminals[left.text], right.iter().map(symbol).collect(), *span);
        symbols += 1 + right.len();
        if symbols > MOST_SYMBOLS || terminals.len().max(nonterminals.len()) > MOST_NAMES {
            return Err(vec![too_large(*span)]);
        }
    }
    grammar.terminals.push(TerminalName { text: END.to_owned(), written: END.to_owned() });
    Ok(grammar)
}

fn terminal_name(text: &str, is_also_a_rule: bool) -> TerminalName {
    let is_reserved = [&ARROWS[..], &EMPTY_WORDS, &["|", END]].iter().any(|words| words.contains(&text));
    let looks_marked =
        text.starts_with(['\'', '"']) || text.contains(char::is_whitespace) || without_brackets(text).is_some();
    let mark = if text.contains('\'') { '"' } else { '\'' };
    let written =
        if is_reserved || looks_marked || is_also_a_rule { format!("{mark}{text}{mark}") } else { text.to_owned() };
    TerminalName { text: text.to_owned(), written }
}
