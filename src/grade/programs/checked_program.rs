//! How far a program gets through the phases of the front end.

use crate::analysis::Annotated;
use crate::diagnostics::render::{Format, Report};
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::printing::words::counted;
use crate::source::Source;

const DIAGNOSTICS_SHOWN: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    Scanning,
    Parsing,
    Names,
    Types,
}

impl Phase {
    pub fn title(self) -> &'static str {
        match self {
            Self::Scanning => "scanning",
            Self::Parsing => "parsing",
            Self::Names => "names",
            Self::Types => "types",
        }
    }

    /// Goes by the code's family, so that a mark always agrees with the diagnostics beside it.
    /// `None` for a warning.
    fn of(code: Code) -> Option<Self> {
        (code.severity() == Severity::Error).then(|| match &code.as_str()[..3] {
            "E02" => Self::Parsing,
            "E03" => Self::Names,
            "E04" => Self::Types,
            _ => Self::Scanning,
        })
    }
}

pub(super) struct CheckedProgram<'a> {
    pub source: &'a Source,
    pub analysis: Annotated<'a>,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> CheckedProgram<'a> {
    pub fn new(source: &'a Source) -> Self {
        let analysis = crate::analysis::annotate(source);
        Self { source, diagnostics: analysis.analysis().diagnostics().collect(), analysis }
    }

    pub fn first_failed_phase(&self) -> Option<Phase> {
        self.diagnostics.iter().filter_map(|diagnostic| Phase::of(diagnostic.code)).min()
    }

    /// The errors of a phase, or the warnings.
    pub fn diagnostics_of(&self, phase: Option<Phase>) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(move |diagnostic| Phase::of(diagnostic.code) == phase)
    }
}

/// How many errors of a phase, or how many warnings, the programs have; and the first of them as `check` shows them.
pub(super) fn feedback<'a>(
    programs: impl IntoIterator<Item = &'a CheckedProgram<'a>>,
    phase: Option<Phase>,
) -> (usize, String) {
    let (mut count, mut shown) = (0, String::new());
    for program in programs {
        let first = program.diagnostics_of(phase).take(DIAGNOSTICS_SHOWN.saturating_sub(count)).cloned().collect();
        let rendered = Report::new(program.source, first).render(Format::Human, false).unwrap_or_default();
        shown += &String::from_utf8_lossy(&rendered);
        count += program.diagnostics_of(phase).count();
    }
    let heading = counted(count, if phase.is_some() { "error" } else { "warning" });
    let cut =
        if count > DIAGNOSTICS_SHOWN { format!(", of which {DIAGNOSTICS_SHOWN} are shown") } else { String::new() };
    (count, if count == 0 { String::new() } else { format!("{heading}{cut}\n{}", shown.trim_end()) })
}
