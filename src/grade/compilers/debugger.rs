//! Finds the line of C behind a crash or a hang, by running a build with AddressSanitizer. No mark depends on it.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::time::Duration;

use super::case::Fault;
use super::compiler::Compiler;
use super::process::Process;
use crate::grade::build::{Candidate, Unpacked};
use crate::grade::marks::{Location, excerpt};
use crate::grade::runner::Runner;
use crate::lab::Stage;

/// The header sets the sanitizer's options. With the last flag, which old compilers refuse, it also finds loops.
const FLAGS: [&str; 5] =
    ["-g", "-fsanitize=address", "-fsanitize-recover=address", "-includekplc_debug.h", "-fsanitize-coverage=trace-pc"];
/// The header makes each frame of a stack trace a line `kplc-frame|FUNCTION|FILE|LINE`.
const FRAME: &str = "kplc-frame|";
const REPORT: &str = "ERROR: AddressSanitizer: ";
const CALLERS_SHOWN: usize = 2;
/// A run with the sanitizer is slow. If so many runs for one cause name the same place, its other cases are not run.
const RUNS_FOR_A_FAILURE: usize = 20;
const RUNS_FOR_A_MINOR_FAULT: usize = 4;

/// The sanitizer's name for an error, what it means, and whether it ends the program.
const ERRORS: [(&str, &str, bool); 9] = [
    ("endless-loop", "this loop does not end", true),
    ("SEGV", "a null or invalid pointer is used here", true),
    ("stack-overflow", "the recursion does not end", true),
    ("FPE", "there is a division by zero here", true),
    ("ABRT", "the program aborts here", true),
    ("double-free", "memory is freed here for the second time", false),
    ("attempting free", "a pointer that `malloc` did not return is freed here", false),
    ("use-after-free", "memory is used here after it was freed", false),
    ("buffer-", "an index or a string goes outside its array here", false),
];

pub(super) struct Debugger<'a> {
    compiler: Compiler<'a>,
    project: &'a Candidate,
    /// For each cause, the place that each run has found.
    places: BTreeMap<String, Vec<Option<String>>>,
}

impl<'a> Debugger<'a> {
    /// `None` if the C compiler has no sanitizer, or if the teacher's own command builds the project.
    pub fn build(
        unpacked: &Unpacked,
        project: &'a Candidate,
        marked: &Compiler<'a>,
        stage: Stage,
        time_limit: Duration,
        runner: &'a Runner,
    ) -> io::Result<Option<Self>> {
        for flags in [&FLAGS[..], &FLAGS[..FLAGS.len() - 1]] {
            if let Some(launch) = unpacked.rebuild_with(project, stage, flags)? {
                let compiler = marked.rebuilt(Process::new(launch, time_limit, runner)?);
                return Ok(Some(Self { compiler, project, places: BTreeMap::new() }));
            }
        }
        Ok(None)
    }

    pub fn locate(&mut self, fault: &Fault) -> io::Result<Option<Location>> {
        let places = self.places.entry(fault.mismatch.cause.clone()).or_default();
        let enough = if fault.mismatch.is_failure() { RUNS_FOR_A_FAILURE } else { RUNS_FOR_A_MINOR_FAULT };
        if places.len() >= enough && places.iter().all(|place| *place == places[0]) {
            let explain = |place| Location { explanation: format!("probably at {place}, as in smaller cases"), place };
            return Ok(places[0].clone().map(explain));
        }
        let observed = self.compiler.run(fault.expectation.stage, fault.expectation.sample, "")?;
        let is_own_file = |name: &str| self.project.files().any(|file| file.path.ends_with(name));
        let location = location_in(&observed.stderr, is_own_file);
        places.push(location.as_ref().map(|location| location.place.clone()));
        Ok(location)
    }
}

struct Report {
    meaning: &'static str,
    is_fatal: bool,
    /// The frames in the student's own files, the innermost first.
    frames: Vec<String>,
}

/// The error that ended the run. If none did, the first, since later ones often follow from it.
fn location_in(log: &str, is_own_file: impl Fn(&str) -> bool) -> Option<Location> {
    let reports: Vec<Report> = log.split(REPORT).skip(1).filter_map(|text| read_report(text, &is_own_file)).collect();
    let first = reports.first()?;
    let main = reports.iter().find(|report| report.is_fatal).unwrap_or(first);
    let mut explanation = format!("at {}: {}", main.frames[0], main.meaning);
    for caller in main.frames.iter().skip(1).take(CALLERS_SHOWN) {
        explanation += &format!("\n  called from {caller}");
    }
    if first.frames[0] != main.frames[0] {
        explanation += &format!("\nbefore that, at {}: {}", first.frames[0], first.meaning);
    }
    Some(Location { place: main.frames[0].clone(), explanation })
}

fn read_report(text: &str, is_own_file: impl Fn(&str) -> bool) -> Option<Report> {
    let heading = text.lines().next()?;
    let known = ERRORS.iter().find(|(name, ..)| heading.contains(name));
    let (_, meaning, is_fatal) = known.copied().unwrap_or(("", "memory is used wrongly here", false));
    let frame = |line: &str| {
        let [function, path, line] = line.split('|').collect::<Vec<_>>()[..] else { return None };
        let file = Path::new(path).file_name()?.to_str()?;
        is_own_file(file).then(|| excerpt(&format!("{file}:{} in {function}", line.trim())))
    };
    // Later stack traces in a report say where the memory was allocated or freed.
    let trace = text.lines().skip_while(|line| !line.starts_with(FRAME)).map_while(|line| line.strip_prefix(FRAME));
    let frames: Vec<String> = trace.filter_map(frame).collect();
    (!frames.is_empty()).then_some(Report { meaning, is_fatal, frames })
}

#[test]
fn the_fatal_error_is_named_with_its_callers_and_the_first_error_after_it() {
    let log = "==7==ERROR: AddressSanitizer: global-buffer-overflow on address 0x1\nREAD of size 4\n\
               kplc-frame|skip|/a/scanner.c|12\n\n\
               ==7==ERROR: AddressSanitizer: SEGV on unknown address 0x0\n\
               kplc-frame|strcmp|/libc/strcmp.c|40\nkplc-frame|find|/a/symtab.c|80\nkplc-frame|main|main.c|9\n\n\
               kplc-frame|allocate|/a/symtab.c|3\n";
    let location = location_in(log, |file| file != "strcmp.c").unwrap();
    assert_eq!(location.place, "symtab.c:80 in find");
    assert_eq!(
        location.explanation,
        "at symtab.c:80 in find: a null or invalid pointer is used here\n  called from main.c:9 in main\n\
         before that, at scanner.c:12 in skip: an index or a string goes outside its array here"
    );
    assert!(location_in("Segmentation fault", |_| true).is_none());
}
