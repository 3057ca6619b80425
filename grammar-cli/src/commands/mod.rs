//! The commands, one to a module.

mod check;

use crate::Failure;
use crate::arguments::{Command, FileArguments};
use crate::output::Output;
use crate::read::{self, Source};

pub(crate) fn run(command: Command, output: &mut Output) -> Result<(), Failure> {
    match command {
        Command::Check { grammar, compare_lr1 } => check::run(&grammar, compare_lr1, output),
    }
}

impl FileArguments {
    /// The block that was asked for, or else every grammar of the file.
    fn all(&self) -> Result<Vec<Source>, Failure> {
        let mut sources = read::file(&self.file)?;
        match self.block.map(usize::from) {
            None => Ok(sources),
            Some(block) if block <= sources.len() => Ok(vec![sources.swap_remove(block - 1)]),
            Some(block) => Err(Failure::Usage(format!(
                "there is no block {block}: {} has {}",
                self.file.display(),
                sources.len()
            ))),
        }
    }
}

/// `count` and `noun`, which takes an `s` unless there is one.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
