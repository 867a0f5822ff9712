//! The message catalogue: every sentence about a KPL program, in every language.
//!
//! The sentences are in `messages/`, whose `README.md` describes them. [`message!`] names an entry and gives the
//! values of its holes. The result is data, and belongs to no language until it is rendered.

mod template;
mod value;

/// Written by `build.rs`: one struct for each entry.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) mod entries {
    include!(concat!(env!("OUT_DIR"), "/entries.rs"));
}

use template::{MARKED, Segment, segments};
pub(crate) use value::Value;

use super::code::Code;

/// `message!(NameTooLong, limit = 15)` is a [`Message`] if that entry has a code, and otherwise a [`Text`].
/// As in a struct, `limit` alone is short for `limit = limit`.
macro_rules! message {
    ($entry:ident $(, $hole:ident $(= $value:expr)?)* $(,)?) => {
        $crate::diagnostics::catalogue::entries::$entry {
            $($hole: $crate::diagnostics::catalogue::message!(@value $hole $($value)?)),*
        }
        .build()
    };
    (@value $hole:ident) => { $hole.into() };
    (@value $hole:ident $value:expr) => { $value.into() };
}
pub(crate) use message;

/// A language that kplc has its messages in. The default is English.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Language(usize);

impl Language {
    /// The language of a [`Diagnostic`](crate::Diagnostic) until it is translated.
    pub const ENGLISH: Self = Self(0);

    /// Every language, English first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..entries::LANGUAGES.len()).map(Self)
    }

    /// Finds a language by its tag or by a locale, in either letter case: `vi`, `vi-VN` or `vi_VN.UTF-8`.
    ///
    /// ```
    /// let vietnamese = kplc::Language::find("vi").unwrap();
    /// let source = kplc::Source::new("demo.kpl", "PROGRAM demo; BEGIN n := 1 END.")?;
    /// let diagnostic = kplc::check(&source).diagnostics().next().unwrap();
    /// assert_eq!(diagnostic.in_language(vietnamese).message, "`n` chưa được khai báo");
    /// # Ok::<(), kplc::ReadError>(())
    /// ```
    pub fn find(locale: &str) -> Option<Self> {
        let tag = locale.split(['-', '_', '.']).next()?;
        Self::all().find(|language| language.tag().eq_ignore_ascii_case(tag))
    }

    /// Its short name, such as `en`.
    pub fn tag(self) -> &'static str {
        entries::LANGUAGES[self.0]
    }

    /// Its `explanations.md`. English has none, since the manual holds its explanations.
    pub(super) fn explanations(self) -> &'static str {
        entries::EXPLANATIONS[self.0]
    }

    /// The name and the template of each entry for the page of `kplc run --html`, whose script fills the holes.
    pub(crate) fn page_templates(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        entries::PAGE.iter().map(move |(name, templates)| (*name, templates[self.0]))
    }
}

/// The templates that an entry may have, in the order that `build.rs` writes them in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Text,
    Label,
    Help,
}

/// An entry of the catalogue, and the values of its holes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text {
    /// For each language, a template for each [`Part`].
    templates: &'static [[&'static str; 3]],
    values: Vec<(&'static str, Value)>,
}

/// The text that heads a diagnostic, with its code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Message {
    pub code: Code,
    pub text: Text,
}

impl Text {
    fn new(templates: &'static [[&'static str; 3]], values: Vec<(&'static str, Value)>) -> Self {
        Self { templates, values }
    }

    pub fn with_code(self, code: Code) -> Message {
        Message { code, text: self }
    }

    pub fn render(&self, language: Language) -> String {
        self.render_part(Part::Text, language, "")
    }

    pub(super) fn has(&self, part: Part) -> bool {
        !self.templates[Language::ENGLISH.0][part as usize].is_empty()
    }

    pub(super) fn render_part(&self, part: Part, language: Language, marked: &str) -> String {
        let mut rendered = String::new();
        for segment in segments(self.templates[language.0][part as usize]) {
            match segment {
                Segment::Literal(literal) => rendered += literal,
                Segment::Hole { name: MARKED, .. } => rendered += marked,
                Segment::Hole { name, forms } => {
                    let (_, value) =
                        self.values.iter().find(|(hole, _)| *hole == name).expect("the build checks holes");
                    let shown = render_value(value, language);
                    rendered += &match value.choose(&forms) {
                        Some(form) => form.replace('#', &shown),
                        None => shown,
                    };
                }
            }
        }
        rendered
    }
}

fn render_value(value: &Value, language: Language) -> String {
    let join = |text: Text| text.render(language);
    match value {
        Value::Verbatim(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        Value::Amount(amount @ ..1000) => amount.to_string(),
        Value::Amount(amount) => {
            join(message!(DigitGroups, high = Value::Amount(amount / 1000), low = format!("{:03}", amount % 1000)))
        }
        Value::Choices(tokens) => {
            let mut quoted: Vec<String> = tokens.iter().map(|token| format!("`{token}`")).collect();
            let last = quoted.pop().unwrap_or_default();
            if quoted.is_empty() {
                return last;
            }
            join(message!(Choices, others = Value::Verbatim(quoted.join(", ")), last))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn render(template: &'static [[&'static str; 3]; 1], value: impl Into<Value>) -> String {
        Text::new(template, vec![("n", value.into())]).render(Language::ENGLISH)
    }

    #[test]
    fn a_count_chooses_its_form() {
        let counted = |n: usize| render(&[["{n: no index | # index | # indexes}, {n: # row | # rows}", "", ""]], n);
        assert_eq!([0, 1, 2].map(counted), ["no index, 0 rows", "1 index, 1 row", "2 indexes, 2 rows"]);
        assert_eq!(render(&[["{n: # step | # steps}", "", ""]], Value::Amount(1_002_003)), "1,002,003 steps");
    }

    #[test]
    fn choices_are_listed() {
        let listed = |count| render(&[["{n}", "", ""]], Value::Choices([";", ",", ")"][..count].to_vec()));
        assert_eq!([1, 2, 3].map(listed), ["`;`", "`;` or `,`", "`;`, `,` or `)`"]);
    }

    #[test]
    fn braces_in_a_value_or_around_no_name_are_no_hole() {
        assert_eq!(render(&[["`{ }` {n} `{`", "", ""]], "{n}\x1b\nmore"), "`{ }` {n}␛ … `{`");
    }
}
