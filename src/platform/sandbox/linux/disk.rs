//! Measures how much disk space a submission has used.

use std::fs::{self, Metadata, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use foldhash::HashMap;

/// The kernel enforces this one.
pub(super) const LARGEST_FILE: u64 = 64 << 20;
/// For all files together, beyond what was handed in.
pub(super) const MOST_BYTES: u64 = 256 << 20;
/// An empty file counts for this much, which also limits the number of files.
const SMALLEST_SIZE: u64 = 4096;
const SHORTEST_INTERVAL: Duration = Duration::from_millis(100);
/// A folder with many files is measured less often.
const INTERVAL_FOR_EACH_FILE: Duration = Duration::from_micros(50);

pub(super) struct DiskMeter {
    folder: PathBuf,
    allowed: u64,
    next_measurement: Instant,
    is_exceeded: bool,
}

impl DiskMeter {
    pub fn new(folder: &Path) -> Self {
        let mut meter = Self {
            folder: folder.to_owned(),
            allowed: MOST_BYTES,
            next_measurement: Instant::now(),
            is_exceeded: false,
        };
        meter.allowed += meter.measure(&[]);
        meter
    }

    /// Once the limit is exceeded, it stays so. The files that `processes` have deleted but keep open count too.
    pub fn is_exceeded(&mut self, processes: &[u32]) -> bool {
        if !self.is_exceeded && Instant::now() >= self.next_measurement {
            self.is_exceeded = self.measure(processes) > self.allowed;
        }
        self.is_exceeded
    }

    fn measure(&mut self, processes: &[u32]) -> u64 {
        let mut sizes: HashMap<u64, u64> = HashMap::default();
        let mut add = |file: &Metadata| _ = sizes.insert(file.ino(), (file.blocks() * 512).max(SMALLEST_SIZE));
        let mut unvisited = vec![self.folder.clone()];
        while let Some(folder) = unvisited.pop() {
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let Ok(file) = entry.metadata() else { continue };
                add(&file);
                if file.is_dir() {
                    // A folder can be created without the rights that measuring and deleting it need.
                    if file.mode() & 0o700 != 0o700 {
                        let _ = fs::set_permissions(entry.path(), Permissions::from_mode(0o700));
                    }
                    unvisited.push(entry.path());
                }
            }
        }
        let open_files = processes.iter().flat_map(|id| fs::read_dir(format!("/proc/{id}/fd"))).flatten().flatten();
        open_files.flat_map(|link| link.path().metadata()).filter(|file| file.nlink() == 0).for_each(|file| add(&file));
        self.next_measurement = Instant::now() + SHORTEST_INTERVAL + INTERVAL_FOR_EACH_FILE * sizes.len() as u32;
        sizes.values().sum()
    }
}

impl Drop for DiskMeter {
    /// Measuring leaves every folder such that it can be deleted.
    fn drop(&mut self) {
        self.measure(&[]);
    }
}
