//! One renderer for each output format.
//!
//! Each file is rendered on its own, on any thread. A `Printer` then joins the pieces in order.

mod excerpt;
mod grouping;
mod heading;
mod human;
#[cfg(feature = "cli")]
mod json;
#[cfg(feature = "cli")]
mod lines;
#[cfg(feature = "cli")]
mod printer;
mod public;
#[cfg(feature = "cli")]
mod sarif;

use std::io;
#[cfg(feature = "cli")]
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

#[cfg(feature = "cli")]
pub(crate) use printer::Printer;

use super::catalogue::{Message, Value, message};
use super::{Description, Diagnostic};
#[cfg(feature = "cli")]
use crate::source::Position;
use crate::source::{MAX_FILE_SIZE, ReadError, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Format {
    /// Source lines with labels and help
    Human,
    /// One line a diagnostic
    #[cfg(feature = "cli")]
    Short,
    /// One JSON document, with fixes
    #[cfg(feature = "cli")]
    Json,
    /// SARIF 2.1.0, for code-scanning tools
    #[cfg(feature = "cli")]
    Sarif,
    /// Annotations for GitHub Actions
    #[cfg(feature = "cli")]
    Github,
}

/// How many diagnostics a file has, whether they are shown or not.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the command line prints the counts"))]
pub(crate) struct Counts {
    pub errors: usize,
    pub warnings: usize,
}

/// What there is to say about one file.
pub(crate) struct Report<'a> {
    pub path: &'a str,
    /// `None` if the file could not be read; its diagnostic then has no place.
    pub source: Option<&'a Source>,
    pub diagnostics: Vec<Diagnostic>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the command line prints the counts"))]
    pub counts: Counts,
}

impl<'a> Report<'a> {
    /// A report that leaves nothing out.
    pub fn new(source: &'a Source, diagnostics: Vec<Diagnostic>) -> Self {
        let errors = diagnostics.iter().filter(|it| it.code.severity() == super::Severity::Error).count();
        let counts = Counts { errors, warnings: diagnostics.len() - errors };
        Self { path: source.name(), source: Some(source), diagnostics, counts }
    }

    pub fn of_error(path: &'a str, source: Option<&'a Source>, error: Diagnostic) -> Self {
        Self { path, source, diagnostics: vec![error], counts: Counts { errors: 1, warnings: 0 } }
    }

    pub fn unreadable(path: &'a str, error: &ReadError) -> Self {
        let new = Description::without_place;
        let description = match error {
            ReadError::Io(error) => new(message!(CannotRead, system_error = Value::Verbatim(error.to_string()))),
            ReadError::TooLarge => new(message!(FileTooLarge, limit = MAX_FILE_SIZE >> 20)),
            ReadError::NotText(kind) => new(not_text(kind)).help(message!(SaveAsText)),
            ReadError::NoPrograms => new(message!(NoPrograms)),
        };
        Self::of_error(path, None, description.into())
    }

    /// How many diagnostics were left out.
    #[cfg(feature = "cli")]
    pub fn omitted(&self) -> usize {
        self.counts.errors + self.counts.warnings - self.diagnostics.len()
    }

    #[cfg(feature = "cli")]
    #[cfg(feature = "cli")]
    pub fn render_in(&self, language: super::Language, format: Format, colour: bool) -> io::Result<Vec<u8>> {
        if language == super::Language::ENGLISH {
            return self.render(format, colour);
        }
        let diagnostics = self.diagnostics.iter().map(|diagnostic| diagnostic.in_language(language)).collect();
        Self { diagnostics, ..*self }.render(format, colour)
    }

    pub fn render(&self, format: Format, colour: bool) -> io::Result<Vec<u8>> {
        let mut out = Vec::new();
        match format {
            Format::Human => human::write(&mut out, self, colour)?,
            #[cfg(feature = "cli")]
            Format::Short => lines::write_short(&mut out, self)?,
            #[cfg(feature = "cli")]
            Format::Github => lines::write_github(&mut out, self)?,
            #[cfg(feature = "cli")]
            Format::Json => json::write(&mut out, self)?,
            #[cfg(feature = "cli")]
            Format::Sarif => sarif::write(&mut out, self)?,
        }
        Ok(out)
    }
}

#[cfg(feature = "cli")]
impl Report<'_> {
    /// The path as a repository spells it. GitHub attaches nothing to one that starts with `./`.
    fn portable_path(&self) -> String {
        let parts = Path::new(self.path).components().filter(|part| *part != Component::CurDir);
        let path = parts.collect::<PathBuf>().to_string_lossy().replace(MAIN_SEPARATOR, "/");
        if path.is_empty() { self.path.to_owned() } else { path }
    }

    fn position(&self, offset: u32) -> Position {
        self.source.map_or(Position { line: 1, column: 1 }, |source| source.position(offset))
    }
}

/// The public [`ReadError::NotText`] names the kind of file in English.
fn not_text(kind: &str) -> Message {
    match kind {
        "a Word document" => message!(FileIsWord),
        "a rich text (RTF) document" => message!(FileIsRichText),
        "a PDF document" => message!(FileIsPdf),
        "a RAR archive" => message!(FileIsRar),
        "a ZIP archive or an office document" => message!(FileIsZip),
        "a compiled program" => message!(FileIsCompiled),
        "a picture" => message!(FileIsPicture),
        "encoded as UTF-32" => message!(FileIsUtf32),
        _ => message!(FileIsBinary),
    }
}
