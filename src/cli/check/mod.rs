mod result;

use std::io;
use std::path::PathBuf;

use rayon::prelude::*;
use result::CheckResult;

use super::console::{self, Console, DEFAULT_LIMIT};
use super::files::{self, Input, path_of};
use super::{Failure, Outcome, Status};
use crate::analysis::{MOST_ERRORS, check_and_report, parse_up_to};
use crate::diagnostics::catalogue::{Language, Value, message};
use crate::diagnostics::render::{Format, Printer, Report};
use crate::diagnostics::{Code, Severity};
use crate::fix::{MOST_ROUNDS, NeverEnding, count_certain, fix_with};
use crate::source::{ReadError, Source};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  kplc check program.kpl\n  kplc check --format short class/\n  kplc check --fix program.kpl"
)]
pub(super) struct Check {
    /// Files, folders to search for .kpl files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Stop after parsing: do not check names and types
    #[arg(long)]
    syntax_only: bool,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Show at most N errors and N warnings for each file; 0 shows all
    #[arg(long, value_name = "N", default_value_t = DEFAULT_LIMIT)]
    max_errors: usize,
    /// Exit with 1 if there are warnings
    #[arg(long)]
    deny_warnings: bool,
    /// Turn off the warnings with these codes, such as W0501,W0508
    #[arg(long, value_name = "CODES", value_delimiter = ',', value_parser = warning_code)]
    allow: Vec<Code>,
    /// Apply the fixes that are certain, then report what is left
    #[arg(long)]
    fix: bool,
    /// Print what --fix would change, and write nothing
    #[arg(long, conflicts_with = "format")]
    diff: bool,
}

fn warning_code(text: &str) -> Result<Code, &'static str> {
    let code = Code::find(text).filter(|code| code.severity() == Severity::Warning);
    code.ok_or("only a warning can be turned off; `kplc explain` lists the codes")
}

impl Check {
    pub fn run(&self, console: &mut Console) -> Outcome {
        /// Enough files to keep every core busy, and few enough to print as the work goes on.
        const BATCH: usize = 1024;
        if self.fix && !self.diff && self.paths.iter().any(|path| console::is_standard_input(path)) {
            return Err(Failure::Message("--fix cannot rewrite standard input; name the file, or use --diff".into()));
        }
        let inputs = files::expand(&self.paths);
        let (colour, language) = (console.colours(&io::stdout()), console.language);
        let mut total = CheckResult::default();
        let mut printer = Printer::start(&mut console.out, self.format)?;
        for batch in inputs.chunks(BATCH) {
            let check = |input| self.check(input, colour, language);
            // Starting the threads takes longer than checking one small file.
            let results: Vec<_> =
                if let [only] = batch { vec![check(only)] } else { batch.par_iter().map(check).collect() };
            for checked in results {
                let checked = checked?;
                printer.print(&checked.output)?;
                total.add(checked);
            }
        }
        printer.finish()?;
        for note in &total.notes {
            console.say(note)?;
        }
        console.say(&total.summary(inputs.len()).render(language))?;
        let is_accepted = total.counts.errors == 0 && !(self.deny_warnings && total.counts.warnings > 0);
        Ok(if total.has_failed { Status::Failed } else { Status::of(is_accepted) })
    }

    fn check(&self, input: &Input, colour: bool, language: Language) -> io::Result<CheckResult> {
        let path = path_of(input);
        let refuse = |error: &ReadError| {
            Ok(CheckResult {
                has_failed: true,
                ..self.present(&Report::unreadable(&console::name_of(path), error), colour, language)?
            })
        };
        let mut source = match input.as_ref().map(|path| console::read(path)) {
            Ok(Ok(source)) => source,
            Ok(Err(error)) => return refuse(&error),
            Err((_, error)) => return refuse(error),
        };
        let (mut result, mut may_offer_fix) = (CheckResult::default(), !self.fix);
        match if self.fix || self.diff { fix_with(&source, self.syntax_only) } else { Ok(None) } {
            Ok(None) => {}
            Ok(Some((fixed, _))) if self.diff => {
                let diff = files::diff(path, &source, &fixed);
                result.output = diff.bytes;
                result.notes.extend(diff.warning);
            }
            Ok(Some((fixed, count))) => match files::save_program(path, &fixed) {
                Ok(warning) => {
                    result.notes.extend(warning);
                    (source, result.fixed) = (fixed, count);
                }
                Err(error) => {
                    result.notes.push(error);
                    result.has_failed = true;
                }
            },
            Err(NeverEnding) => {
                let path = Value::Verbatim(source.name().to_owned());
                result.notes.push(message!(FixesNeverEnd, path, rounds = MOST_ROUNDS).render(language));
                may_offer_fix = false;
            }
        }
        let limit = if self.max_errors == 0 { usize::MAX } else { self.max_errors };
        let report = if self.syntax_only {
            parse_up_to(&source, limit.max(MOST_ERRORS)).report(&self.allow, limit)
        } else {
            check_and_report(&source, &self.allow, limit)
        };
        if may_offer_fix {
            result.fixable = self.count_fixable(&source, &report, limit);
        }
        let mut checked = self.present(&report, colour, language)?;
        result.output.append(&mut checked.output);
        result.add(checked);
        Ok(result)
    }

    fn present(&self, report: &Report, colour: bool, language: Language) -> io::Result<CheckResult> {
        let mut checked = CheckResult { counts: report.counts, ..CheckResult::default() };
        if !self.diff {
            checked.output = report.render_in(language, self.format, colour)?;
        } else if report.source.is_none() {
            checked.notes.extend(
                report
                    .diagnostics
                    .iter()
                    .map(|diagnostic| format!("error: {}: {}", report.path, diagnostic.in_language(language).message)),
            );
        }
        if !self.diff && report.omitted() > 0 {
            let path = Value::Verbatim(report.path.to_owned());
            checked.notes.push(message!(NotShownInFile, path, count = report.omitted()).render(language));
        }
        Ok(checked)
    }

    fn count_fixable(&self, source: &Source, report: &Report, limit: usize) -> usize {
        let shown = report.diagnostics.iter().filter(|it| it.fix.as_ref().is_some_and(|fix| fix.certain)).count();
        // The report may lack some errors, or the checker's doubts about a repair.
        let is_partial = report.counts.errors > limit || self.syntax_only && shown > 0;
        if is_partial { count_certain(source, self.syntax_only) } else { shown }
    }
}
