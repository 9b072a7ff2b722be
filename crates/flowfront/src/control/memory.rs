//! Stops a run before it outgrows its memory.
//!
//! It watches what the process really holds, so no method has to count its own bytes. A run's use is the growth since
//! its start; whatever else the process does at the time counts against it.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Instant;

/// Asking the system takes microseconds, and this long allocates a few megabytes.
const MICROSECONDS_PER_LOOK: u64 = 2000;
/// The search stops at this share of the limit, in percent. The rest is for turning what it found into points.
const SEARCH_PERCENT: u64 = 50;
/// The default limit, in percent of what the process may still have.
const DEFAULT_PERCENT: u64 = 80;
/// The address space that the allocator reserves for each thread.
const ARENA_BYTES: u64 = 64 << 20;
const LEAST_DEFAULT: u64 = 16 << 20;

pub(super) struct MemoryWatch {
    stated: Option<u64>,
    threads: u64,
    started: Instant,
    /// In microseconds from the start.
    next_look: AtomicU64,
    /// The resident bytes at the first look, and the limit. A run that ends sooner never asks the system.
    baseline: OnceLock<(u64, Option<u64>)>,
    is_reached: AtomicBool,
}

impl MemoryWatch {
    pub fn new(stated: Option<u64>, threads: usize) -> Self {
        let (next_look, baseline, is_reached) = (MICROSECONDS_PER_LOOK.into(), OnceLock::new(), false.into());
        Self { stated, threads: threads as u64, started: Instant::now(), next_look, baseline, is_reached }
    }

    pub fn must_stop(&self, now: Instant) -> bool {
        let elapsed = now.duration_since(self.started).as_micros() as u64;
        if elapsed >= self.next_look.load(Relaxed) {
            self.next_look.store(elapsed + MICROSECONDS_PER_LOOK, Relaxed);
            self.look();
        }
        self.is_reached.load(Relaxed)
    }

    #[cold]
    fn look(&self) {
        let Some(usage) = memory_stats::memory_stats() else { return };
        let (resident, mapped) = (usage.physical_mem as u64, usage.virtual_mem as u64);
        let &(start, limit) = self.baseline.get_or_init(|| {
            let default = room(resident, mapped + self.threads * ARENA_BYTES).map(|room| room / 100 * DEFAULT_PERCENT);
            (resident, self.stated.into_iter().chain(default.map(|default| default.max(LEAST_DEFAULT))).min())
        });
        if limit.is_some_and(|limit| resident.saturating_sub(start) > limit / 100 * SEARCH_PERCENT) {
            self.is_reached.store(true, Relaxed);
        }
    }

    /// The bytes that a search may take, if anything limits them.
    pub fn allowance(&self) -> Option<u64> {
        self.look();
        self.baseline.get().map_or(self.stated, |&(_, limit)| limit).map(|limit| limit / 100 * SEARCH_PERCENT)
    }

    /// The limit in bytes, if it has stopped the run.
    pub fn reached(&self) -> Option<u64> {
        self.baseline.get()?.1.filter(|_| self.is_reached.load(Relaxed))
    }
}

/// How much more the process may hold: the least that the machine, its control groups and its address space allow.
/// Only Linux tells.
fn room(resident: u64, mapped: u64) -> Option<u64> {
    let available = number_after("/proc/meminfo", "MemAvailable:").map(|kilobytes| kilobytes * 1024);
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let in_groups =
        limit_files(&groups).into_iter().filter_map(|file| Some(number_after(&file, "")?.saturating_sub(resident)));
    // A growing list maps up to twice what it holds.
    let addressable = address_space().map(|limit| limit.saturating_sub(mapped) / 3 * 2);
    in_groups.chain(available).chain(addressable).min()
}

/// The limit on the process's address space or on its data, if it has one.
pub(super) fn address_space() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    ["Max address space", "Max data size"].into_iter().filter_map(|name| number_in(&limits, name)).min()
}

/// The files that may limit the memory of the groups in `/proc/self/cgroup`, and of those above them.
fn limit_files(groups: &str) -> Vec<String> {
    let mut files = Vec::new();
    for line in groups.lines() {
        let (folder, file, path) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => ("", "memory.max", path),
            [_, controllers, path] if controllers.split(',').any(|it| it == "memory") => {
                ("/memory", "memory.limit_in_bytes", path)
            }
            _ => continue,
        };
        let ancestors = std::path::Path::new(path).ancestors().map(|group| group.join(file));
        files.extend(ancestors.map(|file| format!("/sys/fs/cgroup{folder}{}", file.display())));
    }
    files
}

/// The number that follows `label` at the start of a line of a file.
fn number_after(file: &str, label: &str) -> Option<u64> {
    number_in(&std::fs::read_to_string(file).ok()?, label)
}

fn number_in(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn every_group_above_the_process_may_limit_it() {
        let wanted = [
            "/memory/job/memory.limit_in_bytes",
            "/memory/memory.limit_in_bytes",
            "/a/b/memory.max",
            "/a/memory.max",
            "/memory.max",
        ];
        assert_eq!(
            super::limit_files("7:cpu:/x\n4:memory:/job\n0::/a/b\n"),
            wanted.map(|it| format!("/sys/fs/cgroup{it}"))
        );
    }
}
