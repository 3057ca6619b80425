//! The command line.

use clap::{Args, Parser, Subcommand};
use grammar_core::options::Algorithm;
use std::path::PathBuf;

/// Check, trace, transform and import grammars.
///
/// FILE is Rust with a grammar! block (.rs), yacc or Bison (.y, .yy, .ypp), or textbook notation
/// (.bnf). The exit status is 0 for success, 1 if the grammar or input is at fault, and 2 for wrong
/// usage.
#[derive(Parser)]
#[command(
    name = "grammar",
    version,
    after_help = "Examples:
  grammar check src/parser.rs
  grammar check parse.y --compare-lr1"
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print one JSON value instead of text
    #[arg(long, global = true)]
    pub(crate) json: bool,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Report every conflict and fault that the macro would
    #[command(
        after_help = "Examples:\n  grammar check src/parser.rs\n  grammar check parse.y --algorithm ielr1 --json"
    )]
    Check {
        #[command(flatten)]
        grammar: TableArguments,
        /// Also show where LALR(1) silently parses differently from LR(1)
        #[arg(long)]
        compare_lr1: bool,
    },
}

#[derive(Args)]
pub(crate) struct FileArguments {
    /// The grammar: a .rs, .y, .yy, .ypp or .bnf file
    pub(crate) file: PathBuf,
    /// Which grammar! block of a Rust file, counted from 1
    #[arg(long, value_name = "N")]
    pub(crate) block: Option<std::num::NonZeroUsize>,
}

#[derive(Args)]
pub(crate) struct TableArguments {
    #[command(flatten)]
    pub(crate) file: FileArguments,
    /// lalr1, ielr1, lr1, slr1, lr0, ll1, or ll2 and up [default: the grammar's own]
    #[arg(long, short)]
    pub(crate) algorithm: Option<Algorithm>,
}
