use std::io::Write;

use super::{Console, Failure, Outcome, Status};
use crate::diagnostics::Code;
use crate::diagnostics::catalogue::message;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc explain E0201")]
pub(super) struct Explain {
    /// A code such as E0201; without one, all codes are listed
    code: Option<String>,
}

impl Explain {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let language = console.language;
        let Some(text) = &self.code else {
            for code in Code::all() {
                writeln!(console.out, "{code}  {}", code.title_in(language))?;
            }
            return Ok(Status::Success);
        };
        let code = Code::find(text)
            .ok_or_else(|| Failure::Message(message!(UnknownCode, code = text.as_str()).render(language)))?;
        writeln!(console.out, "{code}: {}\n", code.title_in(language))?;
        // Every second piece is a fenced example, whose first line names its language.
        for (index, piece) in code.explanation_in(language).split("```").enumerate() {
            let (indent, skipped) = if index % 2 == 1 { ("    ", 1) } else { ("", usize::from(index > 0)) };
            for line in piece.lines().skip(skipped) {
                writeln!(console.out, "{}", format!("{indent}{line}").trim_end())?;
            }
        }
        Ok(Status::Success)
    }
}
