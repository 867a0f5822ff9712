//! Turns a template into one of the many programs that it stands for.
//!
//! A template is a whole program; or declarations, a line `--` and statements; or statements alone,
//! which get those of the [`STOCK`] declarations that they use. A first line `< text` is the program's input.
//!
//! | in a template | in the program |
//! | --- | --- |
//! | `$a` | a name, the same each time |
//! | `$A` | that name in capitals |
//! | `$a15` | a name filled up with digits to 15 characters |
//! | `#`, `%` | a number from 1 to 99, a character literal |
//! | `{x\|y}` | one of the choices |
//! | `[x\|y]` | `x` in the example, and `y` in its twin |
//! | `␉`, `␍` | a tab, a carriage return |

use foldhash::HashMap;

use super::random::Random;

/// Each with the keyword of its section, in the order of the sections.
const STOCK: &[(&str, &str)] = &[
    ("CONST", "$k = #;"),
    ("CONST", "$letter = %;"),
    ("VAR", "$i : INTEGER;"),
    ("VAR", "$j : INTEGER;"),
    ("VAR", "$c : CHAR;"),
    ("VAR", "$d : CHAR;"),
    ("VAR", "$word : ARRAY(. 1# .) OF CHAR;"),
    ("VAR", "$row : ARRAY(. 1# .) OF INTEGER;"),
    ("VAR", "$grid : ARRAY(. 1# .) OF ARRAY(. 1# .) OF INTEGER;"),
    ("FUNCTION", "$add($x : INTEGER; $y : INTEGER) : INTEGER;\nBEGIN\n  $add := $x + $y\nEND;"),
    ("PROCEDURE", "$bump(VAR $x : INTEGER);\nBEGIN\n  $x := $x + 1\nEND;"),
    ("PROCEDURE", "$show($x : INTEGER; $y : CHAR);\nBEGIN\n  CALL WRITEI($x);\n  CALL WRITEC($y)\nEND;"),
];

/// None starts with a keyword, which is a topic of its own.
const NAMES: &str = "amount angle area base bonus bound count cursor delta depth digit entry extra factor first \
                     gap grade height index item key last left length level limit lower mark middle month next \
                     number pivot place price rank rate right round score shift size speed start step stock sum \
                     upper value weight width year";

pub(super) struct Filled {
    pub example: String,
    pub twin: Option<String>,
    pub input: String,
}

pub(super) fn fill(template: &str, random: &mut Random) -> Filled {
    let (input, template) = template.strip_prefix("< ").and_then(|it| it.split_once('\n')).unwrap_or(("", template));
    let mut unused_names: Vec<&str> = NAMES.split(' ').collect();
    random.shuffle(&mut unused_names);
    // Like the lengths of the names, blank lines move the positions.
    let blank_lines = "\n".repeat(random.below(3));
    let mut filler = Filler { random, unused_names, names: HashMap::default() };
    let both = blank_lines + &filler.fill(&whole_program(template));
    let twin = both.contains('[').then(|| one_side(&both, |(_, twin)| twin));
    Filled { example: one_side(&both, |(example, _)| example), twin, input: filler.fill(input) }
}

fn one_side<'a>(both: &'a str, side: fn((&'a str, &'a str)) -> &'a str) -> String {
    both.split(['[', ']']).map(|piece| piece.split_once('|').map_or(piece, side)).collect()
}

fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("  {line}\n")).collect()
}

fn whole_program(template: &str) -> String {
    if template.contains("$program") || template.starts_with("PROGRAM") {
        return format!("{template}\n");
    }
    let (declarations, statements) = match template.split_once("--") {
        Some((declarations, statements)) => (declarations.to_owned(), statements.trim_start()),
        None => (stock_declarations(template), template),
    };
    format!("PROGRAM $program;\n{declarations}BEGIN\n{}END.\n", indented(statements))
}

fn stock_declarations(statements: &str) -> String {
    let used: Vec<&str> = statements.split('$').skip(1).map(leading_word).collect();
    let (mut declarations, mut section) = (String::new(), "");
    for &(keyword, declaration) in STOCK.iter().filter(|(_, text)| used.contains(&leading_word(&text[1..]))) {
        let opening = if keyword == section { "" } else { keyword };
        declarations += &format!("{opening:width$} {declaration}\n", width = keyword.len());
        section = keyword;
    }
    declarations
}

fn leading_word(text: &str) -> &str {
    text.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default()
}

struct Filler<'a> {
    random: &'a mut Random,
    unused_names: Vec<&'static str>,
    names: HashMap<String, String>,
}

impl Filler<'_> {
    fn fill(&mut self, template: &str) -> String {
        let mut program = String::new();
        let mut rest = template;
        while let Some(character) = rest.chars().next() {
            rest = &rest[character.len_utf8()..];
            match character {
                '$' => {
                    let key = leading_word(rest);
                    program += &self.name(key);
                    rest = &rest[key.len()..];
                }
                '{' => {
                    let (choices, after) = rest.split_once('}').expect("a template closes its choices");
                    let choice = self.random.pick(&choices.split('|').collect::<Vec<_>>());
                    program += &self.fill(choice);
                    rest = after;
                }
                '#' => program += &(1 + self.random.below(99)).to_string(),
                '%' => program.extend(['\'', char::from(b'a' + self.random.below(26) as u8), '\'']),
                '␉' => program.push('\t'),
                '␍' => program.push('\r'),
                _ => program.push(character),
            }
        }
        program
    }

    fn name(&mut self, key: &str) -> String {
        let name = self.names.entry(key.to_ascii_lowercase()).or_insert_with(|| {
            let mut name = self.unused_names.pop().expect("there are more names than a template uses").to_owned();
            let length = key.trim_start_matches(char::is_alphabetic).parse().unwrap_or(0);
            while name.len() < length {
                name += &self.random.below(10).to_string();
            }
            name
        });
        if key.starts_with(char::is_uppercase) { name.to_ascii_uppercase() } else { name.clone() }
    }
}
