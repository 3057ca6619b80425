//! Checking a way's results, and making a job of it.

use super::outline::{Part, outline};
use super::{PARSE, Way};
use crate::timing::{Job, job};
use grammar_runtime::Tree;

/// Files, and for each the value and the count of nodes that every way must give.
pub struct Course<'a, T> {
    files: &'a [String],
    expected: Vec<(T, usize)>,
}

impl<'a, T: PartialEq> Course<'a, T> {
    pub fn new(files: &'a [String], run: impl Fn(&'a str, &mut usize) -> T) -> Self {
        Self { files, expected: files.iter().map(|text| outcome(&run, text)).collect() }
    }

    pub fn way(
        &self,
        name: &'static str,
        baseline: &'static str,
        run: impl Fn(&'a str, &mut usize) -> T + 'a,
    ) -> Way<'a> {
        self.check(name, &run);
        Way { name, baseline, job: self.job(run) }
    }

    fn check(&self, name: &str, run: impl Fn(&'a str, &mut usize) -> T) {
        for (text, expected) in self.files.iter().zip(&self.expected) {
            assert!(outcome(&run, text) == *expected, "{name} gives another result");
        }
    }

    fn job<R>(&self, run: impl Fn(&'a str, &mut usize) -> R + 'a) -> Job<'a> {
        let files = self.files;
        job(move || files.iter().for_each(|text| drop(std::hint::black_box(outcome(&run, text)))))
    }
}

impl<'a> Course<'a, Vec<Part>> {
    /// Only the check takes the outline, so that it is not timed.
    pub fn tree_way<Terminal: Copy>(
        &self,
        name: &'static str,
        run: impl Fn(&'a str, &mut usize) -> Tree<'a, Terminal> + 'a,
    ) -> Way<'a> {
        self.check(name, |text, nodes| outline(&run(text, nodes)));
        Way { name, baseline: PARSE, job: self.job(run) }
    }
}

fn outcome<'a, T>(run: impl Fn(&'a str, &mut usize) -> T, text: &'a str) -> (T, usize) {
    let mut nodes = 0;
    let value = run(text, &mut nodes);
    (value, nodes)
}
