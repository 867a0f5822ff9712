//! What a failed build shows to the student.

use std::fmt;

use foldhash::HashSet;

use super::flags::remove_our_flags;
use crate::grade::marks::excerpt;
use crate::platform::Ending;

const LINES_SHOWN: usize = 20;
/// In the wording of GCC, Clang, and the linkers of GNU and Apple.
const SIGNS_OF_AN_ERROR: [&str; 5] =
    ["error:", "undefined reference", "multiple definition", "Undefined symbols", "duplicate symbol"];
/// These come after the linker's own messages, whatever their language.
const LINKER_SUMMARIES: [&str; 2] = ["collect2", "linker command failed"];

pub(super) struct BuildFailure {
    /// Why the command did not end by itself, if it did not.
    pub cause: Option<String>,
    pub ending: Ending,
    pub log: Vec<String>,
}

impl BuildFailure {
    /// `lines` no longer name any temporary folder, so the log is the same from run to run.
    pub fn new(cause: Option<String>, ending: Ending, lines: impl Iterator<Item = String>) -> Self {
        Self { cause, ending, log: lines.filter_map(remove_our_flags).map(|line| excerpt(&line)).collect() }
    }

    fn first_error(&self) -> Option<usize> {
        let index = self.log.iter().position(|line| is_error(line))?;
        if LINKER_SUMMARIES.iter().any(|words| self.log[index].contains(words)) { None } else { Some(index) }
    }

    /// The one line that says most.
    pub fn summary(&self) -> Option<&String> {
        self.cause.as_ref().or(self.log.get(self.first_error().unwrap_or(0)))
    }
}

impl fmt::Display for BuildFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the build failed")?;
        if let Some(cause) = &self.cause {
            write!(f, ": {cause}")?;
        }
        // The line before an error names its function.
        let lines = self.log.iter().skip(self.first_error().unwrap_or(0).saturating_sub(1));
        // An error in a header comes again for each file that includes it.
        let mut seen = HashSet::default();
        let lines = lines.take_while(|line| !is_error(line) || seen.insert(*line));
        lines.take(LINES_SHOWN).try_for_each(|line| write!(f, "\n{line}"))
    }
}

fn is_error(line: &str) -> bool {
    SIGNS_OF_AN_ERROR.iter().any(|words| line.contains(words))
}

#[test]
fn a_linker_is_quoted_in_any_language_and_without_our_flags() {
    let shown = |log: &str| BuildFailure::new(None, Ending::Exited(1), log.lines().map(str::to_owned)).to_string();
    let french = "ld : dans la fonction « main » :\nréférence indéfinie vers « a »\nréférence indéfinie vers « b »\n\
                  collect2: error: ld returned 1 exit status";
    let apple = "Undefined symbols for architecture arm64:\n  \"_a\", referenced from:\n  _main in main.o\n\
                 clang: error: linker command failed with exit code 1";
    for log in [french, apple] {
        assert_eq!(shown(log), format!("the build failed\n{log}"));
    }
    let with_flags = "cc -std=gnu11 -fcommon -w -Wno-implicit-int -c a.c\na.c:1:1: error: no\nAt top level:\n\
                      cc1: note: unrecognized command-line option '-Wno-return-mismatch' may have been intended";
    assert_eq!(shown(with_flags), "the build failed\ncc -c a.c\na.c:1:1: error: no");
}
