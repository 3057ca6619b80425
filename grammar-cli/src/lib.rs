//! The `grammar` command. This library exists for its own program and tests, and is not stable.

mod arguments;
mod commands;
mod diagnostics;
mod output;
mod progress;
pub mod read;
mod views;

use std::process::ExitCode;

/// Why a command gives up.
#[derive(Debug)]
pub enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// The grammar or the input is at fault.
    Fault(String),
    /// The same, and it has been told already.
    Reported,
    /// Output could not be written.
    Output(std::io::Error),
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Output(error)
    }
}

/// Runs the command that the process's arguments ask for.
pub fn run() -> ExitCode {
    let arguments = <arguments::Arguments as clap::Parser>::parse();
    let mut output = output::Output::new(arguments.json);
    let outcome = commands::run(arguments.command, &mut output);
    let (message, status) = match output.flush().and(outcome) {
        Ok(()) => (None, 0),
        Err(Failure::Output(error)) => (Some(format!("cannot write: {error}")), 2),
        Err(Failure::Usage(message)) => (Some(message), 2),
        Err(Failure::Fault(message)) => (Some(message), 1),
        Err(Failure::Reported) => (None, 1),
    };
    message.inspect(|message| output::error(message));
    ExitCode::from(status)
}
