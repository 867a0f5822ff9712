//! Renames a name. The checker then verifies that every name still refers to the same declaration.

use super::{names, text_of};
use crate::analysis::{Annotated, Definition, annotate};
use crate::diagnostics::Edit;
use crate::diagnostics::catalogue::{Language, Value, message};
use crate::fix::apply;
use crate::printing::words::quote;
use crate::scanner::{LONGEST_NAME, Scanner, TokenKind};
use crate::source::Span;

/// Why a name was not renamed. Each text is quoted already.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message_in(Language::ENGLISH))]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant documents its fields")]
pub enum RenameError {
    /// There is no declared name at the offset.
    NoName,
    /// The old name is built in.
    BuiltIn(String),
    /// The new name is a keyword.
    Keyword(String),
    /// The new name breaks the rules for names.
    Invalid(String),
    /// The new `name` is already declared in the same scope, on `line`.
    Clash { name: String, line: u32 },
    /// The use on `line` would refer to another declaration of `name`.
    Captured { name: String, line: u32 },
    /// The `name` on `line` would refer to the renamed declaration.
    Captures { name: String, line: u32 },
}

impl RenameError {
    /// The reason in `language`. The error is displayed in English.
    pub fn message_in(&self, language: Language) -> String {
        let quoted = |name: &str| Value::Verbatim(name.to_owned());
        let text = match self {
            Self::NoName => message!(RenameNoName),
            Self::BuiltIn(name) => message!(RenameBuiltIn, name = quoted(name)),
            Self::Keyword(name) => message!(RenameKeyword, name = quoted(name)),
            Self::Invalid(name) => message!(RenameInvalid, name = quoted(name), limit = LONGEST_NAME),
            Self::Clash { name, line } => message!(RenameClash, name = quoted(name), line = *line),
            Self::Captured { name, line } => message!(RenameCaptured, name = quoted(name), line = *line),
            Self::Captures { name, line } => message!(RenameCaptures, name = quoted(name), line = *line),
        };
        text.render(language)
    }
}

/// The name at an offset, if it can be renamed. The program's own has no definition.
pub fn renameable<'a>(program: &'a Annotated, offset: u32) -> Result<(Span, Option<Definition<'a>>), RenameError> {
    if let Some(name) = names::program_name_at(program, offset) {
        return Ok((name, None));
    }
    match names::name_at(program, offset).ok_or(RenameError::NoName)? {
        (_, definition) if definition.is_built_in() => Err(RenameError::BuiltIn(quote(definition.name()))),
        (name, definition) => Ok((name, Some(definition))),
    }
}

/// The edits that rename the name at an offset everywhere.
pub fn rename(program: &Annotated, offset: u32, new: &str) -> Result<Vec<Edit>, RenameError> {
    let (name, definition) = renameable(program, offset)?;
    check_spelling(new)?;
    let Some(definition) = definition else { return Ok(vec![Edit::replace(name, new)]) };
    let places: Vec<Span> = names::occurrences(program, definition).iter().map(|it| it.span).collect();
    if !new.eq_ignore_ascii_case(definition.name()) {
        check_clash(program, definition, new)?;
        check_capture(program, definition, &places, new)?;
    }
    Ok(places.into_iter().map(|place| Edit::replace(place, new)).collect())
}

fn check_spelling(new: &str) -> Result<(), RenameError> {
    match Scanner::new(new).next().filter(|token| token.span.range() == (0..new.len())).map(|token| token.kind) {
        Some(TokenKind::Ident) => Ok(()),
        Some(kind) if kind.is_keyword() => Err(RenameError::Keyword(quote(new))),
        _ => Err(RenameError::Invalid(quote(new))),
    }
}

fn check_clash(program: &Annotated, renamed: Definition, new: &str) -> Result<(), RenameError> {
    let table = &program.analysis.table;
    let neighbours = table[table[renamed.id].scope].symbols.iter().map(|&id| program.definition(id));
    match neighbours.filter(|it| it.name().eq_ignore_ascii_case(new)).find_map(|it| it.declared_at()) {
        Some(other) => Err(RenameError::Clash { name: quote(new), line: line_of(program, other) }),
        None => Ok(()),
    }
}

/// Checks the renamed text, and compares what each name with the new spelling refers to before and after.
fn check_capture(before: &Annotated, renamed: Definition, places: &[Span], new: &str) -> Result<(), RenameError> {
    let text = text_of(before);
    let edits: Vec<Edit> = places.iter().map(|&place| Edit::replace(place, new)).collect();
    let source = before.analysis.source.with_text(apply(text, &edits));
    let after = annotate(&source);

    let moved = |word: Span| {
        let earlier = places.partition_point(|place| place.start < word.start);
        let start = word.start as usize + earlier * new.len() - earlier * renamed.name().len();
        Span::of(start..start + new.len())
    };
    let before_rename = |word| names::checked(before, word).map(|it| it.declared_at().map(moved));
    let after_rename = |word| names::checked(&after, moved(word)).map(|it| it.declared_at());
    // A use that recovery skipped had no declaration before, and may refer to the renamed one afterwards.
    let is_captured = |&&place: &&Span| {
        after_rename(place) != before_rename(place) && after_rename(place) != Some(renamed.declared_at().map(moved))
    };
    if let Some(&place) = places.iter().find(is_captured) {
        return Err(RenameError::Captured { name: quote(new), line: line_of(before, place) });
    }
    match names::places_of_word(text, new).find(|&other| after_rename(other) != before_rename(other)) {
        Some(other) => Err(RenameError::Captures { name: quote(&text[other]), line: line_of(before, other) }),
        None => Ok(()),
    }
}

fn line_of(program: &Annotated, span: Span) -> u32 {
    program.analysis.source.position(span.start).line
}
