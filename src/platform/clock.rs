//! Times a process, leaving out the time that it waits for a processor or a disk.

use std::time::{Duration, Instant};

use super::process::POLL_INTERVAL;
use super::process_tree::Usage;

/// However busy the machine is, a process gets no more than this many times its limit, and the time to get started.
const LONGEST_WAIT: u32 = 30;
const SLOWEST_START: Duration = Duration::from_secs(10);

/// Where `/proc` does not tell what a process does, all the time that passes counts.
pub(super) struct Clock {
    process: u32,
    limit: Duration,
    started: Instant,
    last_look: Instant,
    computing: Duration,
    sleeping: Duration,
}

impl Clock {
    pub fn start(process: u32, limit: Duration) -> Self {
        let now = Instant::now();
        Self { process, limit, started: now, last_look: now, computing: Duration::ZERO, sleeping: Duration::ZERO }
    }

    /// Measures the process if it is time to, and returns what it found.
    pub fn tick(&mut self) -> Option<Usage> {
        if self.last_look.elapsed() < POLL_INTERVAL {
            return None;
        }
        let gap = std::mem::replace(&mut self.last_look, Instant::now()).elapsed();
        let Some(usage) = Usage::of(self.process) else {
            self.sleeping += gap;
            return Some(Usage::default());
        };
        self.computing = usage.processor_time;
        if !usage.is_active {
            // A long gap means that the whole machine stood still.
            self.sleeping += gap.min(2 * POLL_INTERVAL);
        }
        Some(usage)
    }

    pub fn has_run_out(&self) -> bool {
        let waited = self.started.elapsed().saturating_sub(SLOWEST_START);
        self.computing.max(self.sleeping).max(waited / LONGEST_WAIT) > self.limit
    }

    pub fn was_busy(&self) -> bool {
        self.computing > self.limit
    }
}
