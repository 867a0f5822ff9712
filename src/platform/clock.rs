//! Times a process, leaving out the time that it waits for a processor or a disk.

use std::fs;
use std::time::{Duration, Instant};

use super::process::PATIENCE;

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

    pub fn has_run_out(&mut self) -> bool {
        if self.last_look.elapsed() >= PATIENCE {
            let gap = std::mem::replace(&mut self.last_look, Instant::now()).elapsed();
            match Usage::of(self.process) {
                Some(Usage { ticks, is_asleep }) => {
                    self.computing = Duration::from_millis(ticks * 1000 / rustix::param::clock_ticks_per_second());
                    // A long gap means that the whole machine stood still.
                    self.sleeping += if is_asleep { gap.min(2 * PATIENCE) } else { Duration::ZERO };
                }
                None => self.sleeping += gap,
            }
        }
        let waited = self.started.elapsed().saturating_sub(SLOWEST_START);
        self.computing.max(self.sleeping).max(waited / LONGEST_WAIT) > self.limit
    }

    pub fn was_busy(&self) -> bool {
        self.computing > self.limit
    }
}

/// Of a process and all its descendants.
struct Usage {
    ticks: u64,
    is_asleep: bool,
}

impl Usage {
    fn of(process: u32) -> Option<Self> {
        /// After the name come the state, ten other fields, and the times of the process and its ended children.
        const TIMES: std::ops::Range<usize> = 11..15;
        let mut usage: Option<Self> = None;
        let mut unvisited = vec![process.to_string()];
        while let Some(id) = unvisited.pop() {
            let Ok(stat) = fs::read(format!("/proc/{id}/stat")) else { continue };
            let stat = String::from_utf8_lossy(&stat);
            let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
            let usage = usage.get_or_insert(Self { ticks: 0, is_asleep: true });
            usage.ticks += fields.get(TIMES)?.iter().filter_map(|ticks| ticks.parse::<u64>().ok()).sum::<u64>();
            usage.is_asleep &= !matches!(fields[0], "R" | "D");
            let children = fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap_or_default();
            unvisited.extend(children.split_whitespace().map(str::to_owned));
        }
        usage
    }
}
