//! `kplc run --html`: one page that steps through a recorded run.

mod program;
mod recording;

use minijinja::{Environment, context};
use serde_json::json;

pub(crate) use recording::Recording;

use crate::printing::escape::{printable, printable_lines};

/// The modules joined into one, which then has nothing to import.
fn script() -> String {
    let modules =
        [include_str!("model.js"), include_str!("stack.js"), include_str!("arrows.js"), include_str!("page.js")];
    modules.concat().split_inclusive('\n').filter(|line| !line.starts_with("import ")).collect()
}

impl Recording<'_> {
    /// `error` is what stopped the program, as the terminal shows it.
    pub(crate) fn page(&self, error: Option<&str>) -> Result<String, minijinja::Error> {
        let run = json!({
            "program": program::describe(self.origin, self.code),
            "states": self.states,
            "output": self.output,
            "isCut": self.is_cut,
            "error": error.map(printable_lines),
        });
        let page = context! {
            title => printable(self.origin.source.name()).into_owned(),
            // In JSON a `<` can only be part of a string, where this says the same and cannot end the script.
            run => run.to_string().replace('<', "\\u003c"),
            style => include_str!("page.css"),
            script => script(),
        };
        Environment::new().render_named_str("page.html", include_str!("page.html"), page)
    }
}
