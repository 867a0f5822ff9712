//! Measures a process and all its descendants through Linux's `/proc`.

use std::fs;
use std::time::Duration;

/// The search stops at so many, since a tree can grow faster than it is searched.
const MOST_THREADS_VISITED: usize = 256;

/// Indexes among the fields of `/proc/ID/stat` that follow the name.
const STATE: usize = 0;
const GROUP: usize = 2;
/// The times of the process and of its children that have ended.
const TIMES: std::ops::Range<usize> = 11..15;
const THREADS: usize = 17;
const RESIDENT_PAGES: usize = 21;

#[derive(Default)]
#[allow(dead_code, reason = "only the sandbox of Linux reads all of it")]
pub(super) struct Usage {
    pub processor_time: Duration,
    /// Whether any of them computes, or waits for a processor or a disk.
    pub is_active: bool,
    /// Resident memory in bytes. Address space that is only reserved does not count.
    pub memory: u64,
    pub threads: usize,
    pub processes: Vec<u32>,
}

#[allow(dead_code, reason = "only Linux has a sandbox")]
pub(super) fn is_visible() -> bool {
    std::path::Path::new("/proc/thread-self/children").exists()
}

impl Usage {
    /// `process` leads a group, whose orphans count too if kplc has adopted them. `None` where `/proc` does not tell.
    pub fn of(process: u32) -> Option<Self> {
        let (mut usage, mut unvisited) = (Self::default(), children_of(std::process::id(), std::process::id()));
        let is_in_group = |id: u32| Status::of(id).is_some_and(|status| status.number(GROUP) == u64::from(process));
        unvisited.retain(|&id| id != process && is_in_group(id));
        unvisited.push(process);
        while let Some(id) = unvisited.pop()
            && usage.threads < MOST_THREADS_VISITED
        {
            let Some(status) = Status::of(id) else { continue };
            let ticks: u64 = TIMES.map(|field| status.number(field)).sum();
            usage.processor_time += Duration::from_millis(ticks * 1000 / rustix::param::clock_ticks_per_second());
            usage.is_active |= matches!(status.field(STATE), "R" | "D");
            usage.threads += status.number(THREADS) as usize;
            usage.processes.push(id);
            let mut pages = status.number(RESIDENT_PAGES);
            for thread in if status.number(THREADS) > 1 { threads_of(id) } else { vec![id] } {
                unvisited.extend(children_of(id, thread));
                // When the first thread has ended, only the others show the memory.
                if pages == 0 {
                    pages = Status::of(thread).map_or(0, |it| it.number(RESIDENT_PAGES));
                }
            }
            usage.memory += pages * rustix::param::page_size() as u64;
        }
        (!usage.processes.is_empty()).then_some(usage)
    }
}

fn children_of(process: u32, thread: u32) -> Vec<u32> {
    let children = fs::read_to_string(format!("/proc/{process}/task/{thread}/children")).unwrap_or_default();
    children.split_whitespace().filter_map(|child| child.parse().ok()).collect()
}

fn threads_of(process: u32) -> Vec<u32> {
    let entries = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).take(MOST_THREADS_VISITED).collect()
}

struct Status(String);

impl Status {
    fn of(id: u32) -> Option<Self> {
        Some(Self(String::from_utf8_lossy(&fs::read(format!("/proc/{id}/stat")).ok()?).rsplit_once(')')?.1.to_owned()))
    }

    fn field(&self, index: usize) -> &str {
        self.0.split_whitespace().nth(index).unwrap_or_default()
    }

    fn number(&self, index: usize) -> u64 {
        self.field(index).parse().unwrap_or(0)
    }
}
