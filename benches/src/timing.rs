//! Timing rivals side by side.

use std::time::{Duration, Instant};

/// How many times each job runs, unless `$ROUNDS` says otherwise.
const ROUNDS: usize = 31;

pub type Job<'a> = Box<dyn FnMut() + 'a>;

pub fn job<'a, T>(mut run: impl FnMut() -> T + 'a) -> Job<'a> {
    Box::new(move || drop(std::hint::black_box(run())))
}

/// The best time of each job. They take turns, so that a slow spell of the machine hits all alike.
pub fn race(jobs: &mut [Job<'_>]) -> Vec<Duration> {
    let rounds =
        std::env::var("ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(ROUNDS);
    let mut best = vec![Duration::MAX; jobs.len()];
    for _ in 0..rounds {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = start.elapsed().min(*best);
        }
    }
    best
}
