//! What a compiler prints whatever the program is.

use super::observed::Observed;
use super::output::{lines, without_colour};

#[derive(Default)]
pub(super) struct Habits {
    /// Both streams of the first run.
    first: Option<[String; 2]>,
    varies: bool,
    /// The lines of every run that printed something and ended by itself.
    common_lines: Option<Vec<String>>,
}

impl Habits {
    pub fn add(&mut self, observed: &Observed) {
        let streams = [&observed.output, &observed.errors];
        let first = self.first.get_or_insert_with(|| streams.map(String::clone));
        self.varies |= observed.mishap.is_some() || first.each_ref() != streams;
        let streams = streams.map(|it| without_colour(it));
        let printed = || streams.iter().flat_map(|it| lines(it)).map(|line| line.text);
        if observed.mishap.is_none() && printed().next().is_some() {
            let common = self.common_lines.get_or_insert_with(|| printed().map(str::to_owned).collect());
            let printed: foldhash::HashSet<&str> = printed().collect();
            common.retain(|line| printed.contains(&**line));
        }
    }

    /// If it never prints anything else.
    pub fn monotony(&self) -> Option<&'static str> {
        let [output, _] = self.first.as_ref().filter(|_| !self.varies)?;
        Some(if output.trim().is_empty() {
            "prints nothing for every program"
        } else {
            "prints the same for every program"
        })
    }

    /// The lines that come with every answer, and so are no part of it.
    pub fn refrain(&self) -> impl Iterator<Item = &str> {
        self.common_lines.iter().flatten().filter(|_| self.varies).map(String::as_str)
    }
}

/// The lines are left empty, so that the others keep their numbers.
pub(super) fn without_lines(output: &str, unwanted: &[String]) -> String {
    let output = without_colour(output);
    let kept = lines(&output).map(|line| if unwanted.iter().any(|it| it == line.text) { "" } else { line.text });
    kept.flat_map(|text| [text, "\n"]).collect()
}
