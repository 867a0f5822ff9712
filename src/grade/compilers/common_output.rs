//! What a compiler prints whatever the program is.

use super::observed::Observed;
use super::output::{lines, without_colour};

#[derive(Default)]
pub(super) struct CommonOutput {
    /// Both streams of the first run.
    first: Option<[String; 2]>,
    varies: bool,
    /// Whether the first run generated code. Then it is the output of the code that is compared.
    has_run_code: bool,
    /// The lines of every run that printed something and ended by itself.
    common_lines: Option<Vec<String>>,
}

impl CommonOutput {
    pub fn add(&mut self, observed: &Observed) {
        let output = observed.execution.as_ref().map_or(&observed.output, |execution| &execution.output);
        let streams = [output, &observed.stderr];
        if self.first.is_none() {
            (self.first, self.has_run_code) = (Some(streams.map(String::clone)), observed.execution.is_some());
        }
        self.varies |=
            observed.abnormal_end.is_some() || self.first.as_ref().is_some_and(|it| it.each_ref() != streams);
        let streams = streams.map(|it| without_colour(it));
        let printed = || streams.iter().flat_map(|it| lines(it)).map(|line| line.text);
        if observed.abnormal_end.is_none() && printed().next().is_some() {
            let common = self.common_lines.get_or_insert_with(|| printed().map(str::to_owned).collect());
            let printed: foldhash::HashSet<&str> = printed().collect();
            common.retain(|line| printed.contains(&**line));
        }
    }

    /// `None` if its output depends on the program.
    pub fn constant_output(&self) -> Option<ConstantOutput> {
        if self.varies {
            return None;
        }
        let [output, _] = self.first.as_ref()?;
        Some(ConstantOutput { is_empty: output.trim().is_empty(), is_from_code: self.has_run_code })
    }

    /// The lines that come with every answer, such as a banner, and so are no part of the answer.
    pub fn lines_in_every_output(&self) -> &[String] {
        match &self.common_lines {
            Some(lines) if self.varies => lines,
            _ => &[],
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct ConstantOutput {
    is_empty: bool,
    /// Whether it is the generated code that prints it.
    pub is_from_code: bool,
}

impl ConstantOutput {
    pub fn cause(self) -> &'static str {
        match (self.is_from_code, self.is_empty) {
            (false, true) => "prints nothing for every program",
            (false, false) => "prints the same for every program",
            (true, true) => "its code prints nothing for every program",
            (true, false) => "its code prints the same for every program",
        }
    }

    /// What the student is told.
    pub fn problem(self) -> String {
        let hint = if self.is_from_code {
            "look first at the code for `CALL WRITEI`, which nearly every case needs"
        } else {
            "it must read the file named by its first argument, and print to standard output"
        };
        format!("{}; {hint}", self.cause())
    }
}

/// The lines are left empty, so that the others keep their numbers.
pub(super) fn without_lines(output: &str, unwanted: &[String]) -> String {
    let output = without_colour(output);
    let kept = lines(&output).map(|line| if unwanted.iter().any(|it| it == line.text) { "" } else { line.text });
    kept.flat_map(|text| [text, "\n"]).collect()
}
