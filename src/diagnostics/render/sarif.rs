//! SARIF 2.1.0: one run, with a rule for every code.

use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::Report;
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{LINE_BREAKS, Span};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
const ESCAPED_IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
pub(super) const CLOSING: &str = "]}]}";

pub(super) fn write_opening(out: &mut dyn Write) -> io::Result<()> {
    let rule = |code: Code| {
        json!({
            "id": code.as_str(),
            "shortDescription": message(code.title()),
            "fullDescription": message(&first_paragraph(code)),
            "help": {"text": literal(code.explanation()), "markdown": literal(code.explanation())},
            "defaultConfiguration": {"level": code.severity().to_string()},
        })
    };
    let rules: Vec<Value> = Code::all().map(rule).collect();
    let tool = json!({"driver": {"name": "kplc", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    write!(
        out,
        r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"tool":{tool},"columnKind":"unicodeCodePoints","newlineSequences":{},"results":["#,
        json!(LINE_BREAKS)
    )
}

fn first_paragraph(code: Code) -> String {
    code.explanation().lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

fn message(text: &str) -> Value {
    json!({"text": literal(text)})
}

/// In a message, single braces mark a placeholder.
fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

pub(super) fn write(out: &mut Vec<u8>, report: &Report) -> io::Result<()> {
    let artifact = json!({"uri": uri(&report.portable_path())});
    for (index, diagnostic) in report.diagnostics.iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        serde_json::to_writer(&mut *out, &result(report, &artifact, diagnostic))?;
    }
    Ok(())
}

fn result(report: &Report, artifact: &Value, diagnostic: &Diagnostic) -> Value {
    let region = |span: Span| {
        let (start, end) = (report.position(span.start), report.position(span.end));
        json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
    };
    let place = |span: Span| json!({"artifactLocation": artifact, "region": region(span)});
    let related = diagnostic.related.iter().enumerate();
    let related: Vec<Value> = related
        .map(|(id, label)| json!({"id": id, "physicalLocation": place(label.span), "message": message(&label.message)}))
        .collect();
    let mut result = json!({
        "ruleId": diagnostic.code.as_str(),
        "level": diagnostic.code.severity().to_string(),
        "message": message(&diagnostic.message_and_help()),
        "locations": [{"physicalLocation": place(diagnostic.span)}],
        "relatedLocations": related,
    });
    if let Some(fix) = &diagnostic.fix {
        let replacements: Vec<Value> = fix
            .edits
            .iter()
            .map(|edit| json!({"deletedRegion": region(edit.span), "insertedContent": {"text": edit.text}}))
            .collect();
        result["fixes"] = json!([{
            "artifactChanges": [{"artifactLocation": artifact, "replacements": replacements}],
            "properties": {"certain": fix.certain},
        }]);
    }
    result
}

fn uri(path: &str) -> String {
    let encoded = utf8_percent_encode(path, ESCAPED_IN_URI).to_string();
    if Path::new(path).is_absolute() { format!("file:///{}", encoded.trim_start_matches('/')) } else { encoded }
}
