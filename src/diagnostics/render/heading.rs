//! Translates the `error[E0201]` of the human format. codespan-reporting can write it only in English.

use crate::diagnostics::catalogue::message;
use crate::diagnostics::{Diagnostic, Language, Severity};

/// `diagnostic` has been drawn into `out`, from `start` on.
pub(super) fn translate(out: &mut Vec<u8>, start: usize, diagnostic: &Diagnostic) {
    if diagnostic.language == Language::ENGLISH {
        return;
    }
    let (code, severity) = (diagnostic.code.as_str(), diagnostic.code.severity());
    let heading = match severity {
        Severity::Error => message!(ErrorHeading, code),
        Severity::Warning => message!(WarningHeading, code),
    };
    let english = format!("{severity}[{code}]");
    if let Some(offset) = out[start..].windows(english.len()).position(|bytes| bytes == english.as_bytes()) {
        let at = start + offset;
        out.splice(at..at + english.len(), heading.render(diagnostic.language).into_bytes());
    }
}
