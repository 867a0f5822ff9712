//! One line of a printed symbol table.

const KINDS: [&str; 7] = ["Program", "Const", "Type", "Var", "Function", "Procedure", "Param"];
/// These also start ordinary sentences, so they count only on a line with `:` or `=`.
const LONG_KINDS: [&str; 3] = ["Constant", "Variable", "Parameter"];
const TYPES: [&str; 3] = ["INT", "CHAR", "ARR"];
const SYNONYMS: [(&str, &str); 8] = [
    ("CONSTANT", "CONST"),
    ("VARIABLE", "VAR"),
    ("PARAMETER", "PARAM"),
    ("REFERENCE", "VAR"),
    ("REF", "VAR"),
    ("INTEGER", "INT"),
    ("CHARACTER", "CHAR"),
    ("ARRAY", "ARR"),
];

pub(super) struct TableEntry {
    pub indent: usize,
    /// Names, numbers and signs in capitals, and a character literal as it is.
    pub words: Vec<String>,
    pub offset: Option<i64>,
}

impl TableEntry {
    pub fn parse(line: &str) -> Option<Self> {
        let text = line.trim_start();
        let (kind, rest) = text.split_once(' ')?;
        let has_kind = KINDS.contains(&kind) || LONG_KINDS.contains(&kind) && rest.contains([':', '=']);
        // The parser's trace has `Program parsed!`.
        if !has_kind || rest.trim_end_matches([' ', '.', '!']) == "parsed" {
            return None;
        }
        let (text, offset) = text.split_once(" at offset ").map_or((text, None), |(text, it)| (text, it.parse().ok()));
        let text = text.split_once(" at address ").map_or(text, |(text, _)| text);
        let (names, literal) = text.split_at(text.find('\'').unwrap_or(text.len()));
        let names = names.to_ascii_uppercase().replace('-', " - ");
        let words = names.split(|c: char| c.is_whitespace() || ":=,()".contains(c)).chain([literal]);
        let words = words.filter(|word| !word.is_empty()).map(str::to_owned).collect();
        Some(Self { indent: line.len() - line.trim_start().len(), words, offset })
    }

    /// Whether `actual` says the same, perhaps in other words: `Param reference N : Integer` for `Param VAR N : Int`.
    pub fn has_meaning_of(&self, actual: &Self) -> bool {
        let (shared, missing): (Vec<_>, Vec<_>) = self.words.iter().partition(|word| actual.words.contains(word));
        let (also_shared, added): (Vec<_>, Vec<_>) = actual.words.iter().partition(|word| self.words.contains(word));
        let mut missing: Vec<&str> = missing.into_iter().map(String::as_str).collect();
        let mut unknown = Vec::new();
        for word in added {
            match SYNONYMS.iter().find(|(synonym, _)| synonym == word) {
                Some((_, meaning)) => match missing.iter().position(|word| word == meaning) {
                    Some(at) => _ = missing.remove(at),
                    None => return false,
                },
                None => unknown.push(word.as_str()),
            }
        }
        // A word that is not known may stand for the word of a kind, but not for a name, a type or a value.
        let is_kind = |word: &str| KINDS.iter().any(|kind| kind.eq_ignore_ascii_case(word));
        let is_new =
            |word: &str| word.bytes().all(|it| it.is_ascii_alphabetic()) && !is_kind(word) && !TYPES.contains(&word);
        let replacements = unknown.iter().filter(|word| !word.starts_with("VAL")).count();
        shared == also_shared
            && unknown.iter().all(|word| is_new(word))
            && missing.len() <= replacements
            && missing.iter().all(|word| is_kind(word))
    }
}

#[test]
fn other_words_may_stand_for_the_courses_but_not_for_a_name_a_type_or_a_value() {
    let agree =
        |expected, actual| TableEntry::parse(expected).unwrap().has_meaning_of(&TableEntry::parse(actual).unwrap());
    assert!(agree("Param VAR N : Int", "Param reference n: Integer"));
    assert!(agree("Var A : Arr(5,Char)", "Variable A : Array(5, Char)"));
    assert!(agree("Param N : Int", "Param value N : Int"));
    for (expected, actual) in [
        ("Param VAR N : Int", "Param N : Int"),
        ("Param VAR N : Int", "Param value N : Int"),
        ("Param N : Int", "Param reference N : Int"),
        ("Var N : Int", "Constant N : Int"),
        ("Var N : Char", "Var N : Integer"),
        ("Var N : Int", "Var M : Int"),
        ("Var N : Int", "Type N = Int"),
        ("Const C = -1", "Const C = 1"),
        ("Const C = 'x'", "Const C = 'X'"),
        ("Var A : Arr(5,Arr(3,Int))", "Var A : Arr(3,Arr(5,Int))"),
    ] {
        assert!(!agree(expected, actual), "{actual}");
    }
}
