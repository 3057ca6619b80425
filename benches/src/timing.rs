//! Timing rivals side by side.

use std::time::{Duration, Instant};

/// Each job runs this often, or until it has had this much time.
const ROUNDS: usize = 41;
const ALLOWANCE: Duration = Duration::from_millis(1500);
/// A slow job still runs this often, or one slow spell of the machine would be held against it.
const LEAST_ROUNDS: usize = 3;

pub type Job<'a> = Box<dyn FnMut() + 'a>;

pub fn job<'a, T>(mut run: impl FnMut() -> T + 'a) -> Job<'a> {
    Box::new(move || drop(std::hint::black_box(run())))
}

/// The best time of each job. They take turns, so that a slow spell of the machine hits all alike.
///
/// Each is timed on its second run in a row, so that it finds the caches and the allocator as it
/// left them itself, and not as the job before it did.
pub fn race(jobs: &mut [Job<'_>]) -> Vec<Duration> {
    let mut times = vec![(Duration::MAX, Duration::ZERO); jobs.len()];
    for round in 0..ROUNDS {
        for (job, (best, total)) in jobs.iter_mut().zip(&mut times) {
            if round >= LEAST_ROUNDS && *total >= ALLOWANCE {
                continue;
            }
            job();
            let taken = timed(job).1;
            (*best, *total) = (taken.min(*best), *total + 2 * taken);
        }
    }
    times.into_iter().map(|(best, _)| best).collect()
}

pub fn timed<T>(run: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (run(), start.elapsed())
}

/// A parser's name, and a function that says whether it takes a text.
pub type Rival = (&'static str, fn(&str) -> bool);

/// A job for each of `rivals` on those `files` that they all take, and the bytes of those.
pub fn on_common_files<'a>(
    files: &'a [String],
    rivals: &[Rival],
) -> (usize, Vec<(&'static str, Job<'a>)>) {
    let common = files.iter().filter(|text| rivals.iter().all(|(_, takes)| takes(text)));
    let common: Vec<_> = common.collect();
    let jobs = rivals.iter().map(|&(name, takes)| {
        let common = common.clone();
        (name, job(move || assert!(common.iter().all(|text| takes(text)))))
    });
    (common.iter().map(|text| text.len()).sum(), jobs.collect())
}
