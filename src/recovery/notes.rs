//! What recovery has learnt about a file.

use crate::diagnostics::Finding;
use crate::scanner::Name;
use crate::source::Span;

/// The sum of all corrections in a file. The fields are those of a `Correction`.
#[derive(Default)]
pub(super) struct Notes {
    pub findings: Vec<Finding>,
    pub unchecked: Vec<Span>,
    pub hidden_lexical_errors: Vec<Span>,
    pub dropped_names: Vec<Name>,
    /// Where the parser gave the file up.
    pub unread_from: Option<u32>,
}
