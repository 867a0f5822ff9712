//! The text in the page's editor. JavaScript counts UTF-16 code units in it, and the library counts bytes.

use kplc::{Diagnostic, Language, Severity, Source, Span, editor};
use serde_json::{Value, json};

/// As on the command line.
const MAX_PROBLEMS_OF_A_SEVERITY: usize = 100;

pub struct Document {
    pub source: Source,
    pub language: Language,
    /// For each byte of the source's text and for its end, how many code units of the editor's text come before it.
    units: Vec<u32>,
}

pub fn read(name: String, bytes: Vec<u8>, language: Language) -> Result<Source, String> {
    Source::from_bytes(name, bytes).map_err(|error| {
        let Diagnostic { code, message, help, .. } = Diagnostic::from(&error).in_language(language);
        format!("{code}: {message}{}", help.map(|help| format!("; {help}")).unwrap_or_default())
    })
}

impl Document {
    pub fn new(name: String, text: String, language: Language) -> Result<Self, String> {
        // A byte-order mark is in the editor's text, but not in the source's.
        let mut unit = u32::from(text.starts_with('\u{feff}'));
        let source = read(name, text.into_bytes(), language)?;
        let mut units = Vec::with_capacity(source.text().len() + 1);
        for character in source.text().chars() {
            units.resize(units.len() + character.len_utf8(), unit);
            unit += character.len_utf16() as u32;
        }
        units.push(unit);
        Ok(Self { source, language, units })
    }

    pub fn byte_offset(&self, unit: u32) -> u32 {
        self.units.partition_point(|&it| it < unit).min(self.source.text().len()) as u32
    }

    pub fn unit_offset(&self, byte: u32) -> u32 {
        self.units[self.source.text().len().min(byte as usize)]
    }

    /// Adds `from` and `to` to an object.
    pub fn at(&self, span: Span, mut object: Value) -> Value {
        object["from"] = self.unit_offset(span.start).into();
        object["to"] = self.unit_offset(span.end).into();
        object
    }

    /// The first errors and warnings, and how many there are of each.
    pub fn problems(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Value {
        let (mut errors, mut warnings, mut can_fix, mut problems) = (0, 0, false, Vec::new());
        for diagnostic in diagnostics {
            let count = if diagnostic.code.severity() == Severity::Error { &mut errors } else { &mut warnings };
            *count += 1;
            if *count <= MAX_PROBLEMS_OF_A_SEVERITY {
                problems.push(self.problem(&diagnostic.in_language(self.language)));
            }
            can_fix |= diagnostic.fix.is_some_and(|fix| fix.certain);
        }
        json!({"errors": errors, "warnings": warnings, "canFix": can_fix, "problems": problems})
    }

    fn problem(&self, diagnostic: &Diagnostic) -> Value {
        let fixes = editor::quick_fixes(&self.source, std::slice::from_ref(diagnostic), diagnostic.span);
        let fix = fixes.first().map(|quick| {
            let changes = quick.fix.edits.iter().map(|edit| self.at(edit.span, json!({"insert": edit.text})));
            json!({"title": quick.title, "changes": Value::from_iter(changes)})
        });
        let fields = json!({
            "position": self.source.position(diagnostic.span.start).to_string(),
            "severity": if diagnostic.code.severity() == Severity::Error { "error" } else { "warning" },
            "code": diagnostic.code.as_str(),
            "message": diagnostic.message,
            "help": diagnostic.help,
            "rendered": diagnostic.render(&self.source).trim_end(),
            "fix": fix,
        });
        self.at(diagnostic.span, fields)
    }
}
