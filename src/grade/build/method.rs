//! The teacher's options for building and running.

use std::time::Duration;

use super::command::CommandLine;
use crate::grade::intake::PathFilter;

/// How the teacher wants submissions built and run. What is left out is worked out for each.
pub(crate) struct Method {
    pub build: Option<CommandLine>,
    pub run: Option<CommandLine>,
    /// Folders or programs to prefer.
    pub filters: Vec<PathFilter>,
    pub build_time: Duration,
    pub run_time: Duration,
}
