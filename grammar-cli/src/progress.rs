//! Showing on a terminal that slow work is going on.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const BAR_WIDTH: usize = 30;

/// The last line of the terminal, which is blank again once this is dropped.
#[derive(Default)]
struct Status {
    shown: String,
}

impl Status {
    fn show(&mut self, text: String) {
        if text != self.shown {
            _ = write!(std::io::stderr(), "\r{text}");
            self.shown = text;
        }
    }
}

impl Drop for Status {
    fn drop(&mut self) {
        if !self.shown.is_empty() {
            _ = write!(std::io::stderr(), "\r{}\r", " ".repeat(self.shown.len()));
        }
    }
}

/// Does `work`, and counts the seconds if it takes long.
pub(crate) fn with_progress<T>(what: &str, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (working, done) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (mut status, mut seconds) = (Status::default(), 0);
            while done.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                seconds += 1;
                status.show(format!("{what}... {seconds} s"));
            }
        });
        let _until_done = working;
        work()
    })
}

/// Gives `items`, and draws a bar of how many have been dealt with.
pub(crate) fn with_bar<T>(what: &str, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    let items: Vec<_> = items.collect();
    let total = items.len();
    let mut status = std::io::stderr().is_terminal().then(Status::default);
    items.into_iter().enumerate().map(move |(done, item)| {
        if let Some(status) = &mut status {
            let bar = "#".repeat(BAR_WIDTH * done / total);
            status.show(format!("{what} [{bar:.<BAR_WIDTH$}] {done}/{total}"));
        }
        item
    })
}
