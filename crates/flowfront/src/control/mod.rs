//! How a run is timed, stopped, watched and spread over cores.

mod memory;
pub(crate) mod parallel;
mod statistics;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::{Flag, message};
use memory::MemoryWatch;
pub(crate) use statistics::Counter;
use statistics::Log;
pub use statistics::Statistics;

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Points found so far.
    pub points: usize,
    /// The estimated share of the work that is done, where the method can tell.
    pub share: Option<f64>,
}

type Watcher = Arc<dyn Fn(Progress) + Send + Sync>;

/// Limits and observers of a run. The default has no deadline and uses every core.
#[derive(Clone, Default)]
pub struct Control {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    /// Stops only this control and its clones, not the one that it was made from.
    own_stop: Option<Arc<AtomicBool>>,
    watcher: Option<Watcher>,
    threads: Option<usize>,
    checks_left: Option<Arc<AtomicU64>>,
    memory: Option<Arc<MemoryWatch>>,
    log: Arc<Log>,
    /// Whether it is that of a subproblem, whose phases and warnings are not the user's concern.
    is_inner: bool,
}

impl Control {
    /// Stops the run `limit` from now; what was found by then is a partial outcome.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Uses at most this many threads; zero means one for each core.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = (threads > 0).then_some(threads.min(MOST_THREADS));
        self
    }

    /// Calls `watcher` as the run goes on, often and from any thread.
    #[must_use]
    pub fn with_progress(mut self, watcher: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.watcher = Some(Arc::new(watcher));
        self
    }

    /// Stops the run when it asks [`Self::is_stopped`] once more than `checks` times. Unlike a time limit, that
    /// stops a test at the same place in every run on one thread.
    #[doc(hidden)]
    #[must_use]
    pub fn with_check_limit(mut self, checks: u64) -> Self {
        self.checks_left = Some(Arc::new(checks.into()));
        self
    }

    /// Stops every run that uses this control or a clone of it.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the run was cancelled or is out of time or memory. Reads the clock, so hot loops call it
    /// every few hundred steps.
    pub fn is_stopped(&self) -> bool {
        if self.checks_left.as_ref().is_some_and(|left| left.fetch_sub(1, Ordering::Relaxed) == 0) {
            self.cancel();
        }
        let now = Instant::now();
        self.cancelled.load(Ordering::Relaxed)
            || self.own_stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|end| now >= end)
            || self.memory.as_ref().is_some_and(|memory| memory.must_stop(now))
    }

    /// Runs `work` under a clone that also stops at a memory limit: `bytes`, or a share of what the process may have.
    pub(crate) fn within_memory<T>(&self, bytes: Option<u64>, work: impl FnOnce(&Self) -> T) -> T {
        let memory = Arc::new(MemoryWatch::new(bytes, self.threads()));
        let result = work(&Self { memory: Some(memory.clone()), ..self.clone() });
        memory.reached().into_iter().for_each(|limit| self.warn_of_memory(limit));
        result
    }

    /// The bytes that a search may take before it is stopped.
    pub(crate) fn memory_allowance(&self) -> Option<u64> {
        self.memory.as_ref()?.allowance()
    }

    pub(crate) fn warn_of_memory(&self, limit: u64) {
        let (megabytes, [raise, approx, limit]) =
            (limit / 1_000_000, ["memory-limit", "approx", "limit"].map(Flag::named));
        self.warn(message!(
            "the run was stopped to keep within the memory limit of {megabytes} MB; raise {}, or use {} or {}",
            raise,
            approx,
            limit
        ));
    }

    /// The control for the many small runs within a search: one thread each, and no reports but counts.
    pub(crate) fn for_subproblems(&self) -> Self {
        Self { watcher: None, threads: Some(1), is_inner: true, ..self.clone() }
    }

    /// The control for work that may turn out to be needless, which [`Self::stop_own`] then ends.
    pub(crate) fn with_own_stop(&self) -> Self {
        Self { own_stop: Some(Arc::default()), is_inner: true, ..self.clone() }
    }

    pub(crate) fn stop_own(&self) {
        self.own_stop.iter().for_each(|stop| stop.store(true, Ordering::Relaxed));
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn report(&self, points: usize, share: Option<f64>) {
        if let Some(watcher) = &self.watcher {
            watcher(Progress { points, share });
        }
    }

    /// Runs `work` so that rayon's calls inside it use this control's number of threads.
    pub(crate) fn in_pool<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        let threads = self.threads();
        // Stacks that are never touched still count against a limit on the address space.
        let share = memory::address_space().map_or(u64::MAX, |limit| limit / 16 / threads as u64);
        let stack = STACK_BYTES.min(share.try_into().unwrap_or(usize::MAX)).max(LEAST_STACK_BYTES);
        match rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(stack).build() {
            Ok(pool) => pool.install(work),
            Err(error) => {
                self.warn(format!(
                    "{threads} threads could not be started ({error}), so the run used only its caller's"
                ));
                work()
            }
        }
    }
}

const MOST_THREADS: usize = 1024;
/// Branching recurses about once an arc; untouched stack costs no memory.
const STACK_BYTES: usize = 256 << 20;
const LEAST_STACK_BYTES: usize = 2 << 20;

impl std::fmt::Debug for Control {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Control")
            .field("deadline", &self.deadline)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
