//! The little that the grader needs to know of a Makefile.

use std::path::Path;

pub(super) struct Makefile(String);

impl Makefile {
    /// One that cannot be read is left for `make` to report.
    pub fn read(path: &Path) -> Self {
        Self::new(&String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()))
    }

    fn new(text: &str) -> Self {
        Self(text.replace('\r', "").replace("\\\n", " "))
    }

    /// The words that it assigns to `CC`.
    pub fn compiler(&self) -> Vec<&str> {
        let mut words = Vec::new();
        for line in self.0.lines() {
            let Some((name, value)) = line.split('#').next().and_then(|line| line.split_once('=')) else { continue };
            if name.trim_start_matches("export ").trim_end_matches([':', '?', '+']).trim() == "CC" {
                if !name.ends_with('+') {
                    words.clear();
                }
                words.extend(value.split_whitespace());
            }
        }
        words
    }

    pub fn compiles_c_plus_plus(&self) -> bool {
        self.compiler().iter().any(|word| word.contains("++"))
    }

    /// The flags after the compiler's name in `CC`, which are lost when the grader sets that variable.
    pub fn compiler_flags(&self) -> String {
        let words = self.compiler();
        let is_flag = |&(index, word): &(usize, &&str)| word.starts_with('-') || index > 0 && word.starts_with('$');
        words.iter().enumerate().find(is_flag).map(|(first, _)| words[first..].join(" ")).unwrap_or_default()
    }

    /// Whether flags that are added to `CC` reach every command that compiles.
    pub fn takes_flags(&self) -> bool {
        let mut commands = self.0.lines().filter_map(|line| line.strip_prefix('\t')?.split_whitespace().next());
        let avoids_cc =
            |command: &str| ["gcc", "g++", "clang", "cc", "CXX", "CPP"].iter().any(|it| command.contains(it));
        !self.compiles_c_plus_plus() && !commands.any(avoids_cc)
    }

    pub fn has_target(&self, target: &str) -> bool {
        self.0.lines().any(|line| line.split_once(':').is_some_and(|(name, _)| name.trim_end() == target))
    }
}

#[test]
fn the_flags_on_the_cc_line_are_found() {
    for (text, flags) in [
        ("CC = gcc\nCCFLAGS = -std=c++11", ""),
        ("CC=ccache gcc -I inc \\\r\n -DX # old: -DY\r\n", "-I inc -DX"),
        ("CC = cc -DOLD\nCC := $(PREFIX)gcc $(INC)\nCC += -DNEW", "$(INC) -DNEW"),
        ("CC += -DONLY", "-DONLY"),
    ] {
        let makefile = Makefile::new(text);
        assert_eq!((makefile.compiler_flags().as_str(), makefile.compiles_c_plus_plus()), (flags, false));
    }
}
