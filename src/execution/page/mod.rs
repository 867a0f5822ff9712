//! `kplc run --html`: one page that steps through a recorded run.

mod program;
mod recording;

use std::collections::BTreeMap;
use std::io;

use minijinja::value::Serde;
use minijinja::{Environment, context};
use serde_json::json;

pub(crate) use recording::Recording;

use super::Executable;
use crate::diagnostics::Language;
use crate::diagnostics::catalogue::{Value, message};
use crate::machine::Limits;
use crate::printing::escape::{printable, printable_lines};

/// The modules joined into one, which then has nothing to import.
fn script() -> String {
    let modules = [
        include_str!("words.js"),
        include_str!("model.js"),
        include_str!("stack.js"),
        include_str!("arrows.js"),
        include_str!("page.js"),
    ];
    modules.concat().split_inclusive('\n').filter(|line| !line.starts_with("import ")).collect()
}

/// In JSON a `<` can only be part of a string, where its escape means the same and cannot end the script.
fn json_for_script(value: &serde_json::Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

impl Executable<'_> {
    /// Runs the program, and gives the HTML page that `kplc run --html` writes. `None` for a binary.
    pub fn stack_page(&self, mut input: &[u8], limits: Limits, language: Language) -> Option<String> {
        let (mut recording, mut output) = (self.recording()?, io::sink());
        let drive = |machine: &mut _| self.drive_observed(machine, vec![&mut recording]);
        let (_, error) = self.run_with(&mut input, &mut output, limits, drive).expect("neither stream can fail");
        let error = error.map(|error| error.in_language(language).to_text(recording.origin.source));
        Some(recording.page(error.as_deref(), language).expect("the template is well formed"))
    }
}

impl Recording<'_> {
    /// `error` is what stopped the program, as the terminal shows it.
    pub(crate) fn page(&self, error: Option<&str>, language: Language) -> Result<String, minijinja::Error> {
        let run = json!({
            "program": program::describe(self.origin, self.code),
            "states": self.states,
            "output": self.output,
            "isCut": self.is_cut,
            "error": error.map(printable_lines),
        });
        let path = printable(self.origin.source.name()).into_owned();
        let words: BTreeMap<&str, &str> = language.page_templates().collect();
        let page = context! {
            language => language.tag(),
            title => message!(RunTitle, path = Value::Verbatim(path.clone())).render(language),
            path => path,
            templates => json_for_script(&json!(words)),
            words => Serde(&words),
            run => json_for_script(&run),
            style => include_str!("page.css"),
            script => script(),
        };
        Environment::new().render_named_str("page.html", include_str!("page.html"), page)
    }
}
