//! Times in seconds. The least of several runs is the one that other processes disturbed least.

use std::hint::black_box;
use std::sync::OnceLock;
use std::time::Instant;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The time of one run, and its result.
pub fn timed<R>(work: impl FnOnce() -> R) -> (f64, R) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

/// The least time of `runs` runs. Dropping the result is not timed.
pub fn best_of<R>(runs: usize, mut work: impl FnMut() -> R) -> f64 {
    (0..runs).map(|_| timed(&mut work).0).fold(f64::INFINITY, f64::min)
}

/// The least time of as many runs as fit in `budget` seconds, and of at least three.
pub fn best_within<R>(budget: f64, mut work: impl FnMut() -> R) -> f64 {
    let start = Instant::now();
    let mut best = best_of(3, &mut work);
    while start.elapsed().as_secs_f64() + best < budget {
        best = best.min(timed(&mut work).0);
    }
    best
}

/// Runs `work` in a pool of one or two threads.
pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    static POOLS: [OnceLock<ThreadPool>; 2] = [OnceLock::new(), OnceLock::new()];
    let build = || ThreadPoolBuilder::new().num_threads(threads).build().expect("threads to start");
    POOLS[threads - 1].get_or_init(build).install(work)
}
