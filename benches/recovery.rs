//! Puts typing mistakes into the examples, and counts how often each is reported once: `cargo bench --bench recovery`.

use std::fs;
use std::ops::Range;

use fastrand::Rng;
use kplc::{Analysis, Diagnostic, Node, Severity, Source, Span, Token, TokenKind};

const CASES: usize = 1000;
/// Two mistakes in one program are at least this many tokens apart.
const APART: usize = 20;
const STRAYS: &str = "BEGIN END IF THEN ELSE WHILE DO FOR TO CALL VAR OF ; : . , := = < + * ( ) (. .) x 7";
const UNDECLARED: &str = "undeclared";

/// Puts `text` in the place of some bytes of a program.
#[derive(Clone)]
struct Mistake {
    token: usize,
    bytes: Range<usize>,
    text: String,
}

struct Example<'a> {
    source: &'a Source,
    tokens: Vec<Token<'a>>,
}

impl Example<'_> {
    fn with(&self, mistakes: &[&Mistake]) -> Source {
        let (mut text, mut mistakes) = (self.source.text().to_owned(), mistakes.to_vec());
        mistakes.sort_by_key(|mistake| mistake.token);
        mistakes.iter().rev().for_each(|mistake| text.replace_range(mistake.bytes.clone(), &mistake.text));
        Source::new("case.kpl", text).unwrap()
    }

    fn replace(&self, token: usize, text: String) -> Mistake {
        let Span { start, end } = self.tokens[token].span;
        Mistake { token, bytes: start as usize..end as usize, text }
    }

    /// One token dropped, added, replaced or misspelt, so that the program does not parse.
    fn typo(&self, random: &mut Rng) -> Mistake {
        let strays: Vec<&str> = STRAYS.split(' ').collect();
        let way = random.u8(..4);
        loop {
            let (token, stray) = (random.usize(..self.tokens.len()), random.choice(&strays).unwrap());
            let Token { kind, text, .. } = self.tokens[token];
            let mut letters: Vec<char> = text.chars().collect();
            let mistyped = match way {
                0 => " ".to_owned(),
                1 => format!("{text} {stray} "),
                2 => format!(" {stray} "),
                _ if kind == TokenKind::Ident || letters.len() < 3 || !letters[0].is_alphabetic() => continue,
                _ => {
                    let at = random.usize(1..letters.len());
                    if random.bool() {
                        letters.swap(at - 1, at)
                    } else {
                        _ = letters.remove(at)
                    }
                    letters.into_iter().collect()
                }
            };
            let mistake = self.replace(token, mistyped);
            if !kplc::parse(&self.with(&[&mistake])).is_valid() {
                return mistake;
            }
        }
    }

    /// One use of a name, changed to a name that nothing declares.
    fn wrong_name(&self, random: &mut Rng) -> Mistake {
        loop {
            let mistake = self.replace(random.usize(..self.tokens.len()), UNDECLARED.to_owned());
            let source = self.with(&[&mistake]);
            if kplc::parse(&source).is_valid() && names_the_undeclared(&kplc::check(&source)) {
                return mistake;
            }
        }
    }

    /// Whether one of an error's labels is on the line of the mistake, or of a token beside it.
    fn points_at(&self, typo: &Mistake, error: &Diagnostic, source: &Source) -> bool {
        let line_of = |token: usize| self.tokens[token.min(self.tokens.len() - 1)].position.line;
        let lines = line_of(typo.token.saturating_sub(1))..=line_of(typo.token + 1);
        let mut spans = error.related.iter().map(|label| label.span).chain([error.span]);
        spans.any(|span| lines.contains(&source.position(span.start).line))
    }
}

fn errors(analysis: &Analysis) -> Vec<Diagnostic> {
    analysis.diagnostics().filter(|diagnostic| diagnostic.code.severity() == Severity::Error).collect()
}

fn names_the_undeclared(analysis: &Analysis) -> bool {
    errors(analysis).iter().any(|error| error.message.contains(&format!("`{UNDECLARED}`")))
}

fn outline(node: Node) -> String {
    let children: String = node.children().into_iter().map(outline).collect();
    format!("({:?} {:?} {children})", node.kind(), node.text())
}

/// What is counted, for one mistake and two other mistakes apart from it.
fn outcomes(example: &Example, typo: &Mistake, second: &Mistake, name: &Mistake) -> [(&'static str, bool); 6] {
    let mistyped = example.with(&[typo]);
    let found = errors(&kplc::check(&mistyped));
    let is_meant = |fixed: Source| {
        let parsed = kplc::parse(&fixed);
        parsed.is_valid() && outline(parsed.tree()) == outline(kplc::parse(example.source).tree())
    };
    let restores = kplc::fix(&mistyped).map(is_meant);
    [
        ("one mistake gives one syntax error", errors(&kplc::parse(&mistyped)).len() == 1),
        (
            "one mistake gives one error in all, at its place",
            found.len() == 1 && example.points_at(typo, &found[0], &mistyped),
        ),
        ("two mistakes give two errors", errors(&kplc::check(&example.with(&[typo, second]))).len() == 2),
        (
            "a mistake does not hide an undeclared name",
            names_the_undeclared(&kplc::check(&example.with(&[typo, name]))),
        ),
        ("--fix restores the tree", restores == Some(true)),
        ("--fix restores it or leaves the file alone", restores != Some(false)),
    ]
}

fn main() {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/kpl-examples")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "kpl"));
    paths.sort();
    let read = |path| Source::new("example.kpl", fs::read_to_string(path).unwrap()).unwrap();
    let sources: Vec<Source> = paths.iter().map(read).collect();
    let examples: Vec<_> =
        sources.iter().map(|source| Example { source, tokens: kplc::tokens(source).collect() }).collect();

    let mut random = Rng::with_seed(1);
    let mut cases = Vec::new();
    while cases.len() < CASES {
        let example = random.choice(&examples).unwrap();
        let (typo, second, name) =
            (example.typo(&mut random), example.typo(&mut random), example.wrong_name(&mut random));
        if [&second, &name].iter().all(|other| other.token.abs_diff(typo.token) >= APART) {
            cases.push(outcomes(example, &typo, &second, &name));
        }
    }
    for (index, (what, _)) in cases[0].iter().enumerate() {
        println!("{what}: {} of {CASES}", cases.iter().filter(|case| case[index].1).count());
    }
}
