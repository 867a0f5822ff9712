//! The choice of a language, by an option or by an environment variable.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::Failure;
use crate::diagnostics::Language;

const VARIABLE: &str = "KPLC_LANG";

pub(super) fn parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::all().map(Language::tag)).map(|tag| Language::find(&tag).unwrap_or_default())
}

/// The option wins over the variable. `None` if the user has set neither.
pub(super) fn chosen(option: Option<Language>) -> Result<Option<Language>, Failure> {
    let value = std::env::var_os(VARIABLE).unwrap_or_default();
    let value = value.to_string_lossy();
    // On Windows, `set KPLC_LANG=vi && kplc` keeps the space, and `set KPLC_LANG="vi"` keeps the quotes.
    let locale = value.trim_matches([' ', '"']);
    if option.is_some() || locale.is_empty() {
        return Ok(option);
    }
    Language::find(locale).map(Some).ok_or_else(|| {
        let tags: Vec<&str> = Language::all().map(Language::tag).collect();
        Failure::Message(format!("{VARIABLE} is `{locale}`, but the languages of kplc are: {}", tags.join(", ")))
    })
}
