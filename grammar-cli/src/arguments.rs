//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use grammar_core::options::Algorithm;
use std::path::PathBuf;

/// Check, trace, transform and import grammars.
///
/// FILE is Rust with a grammar! block (.rs), yacc or Bison (.y, .yy, .ypp), textbook notation
/// (.bnf) or EBNF (.ebnf). The exit status is 0 for success, 1 if the grammar or input is at fault,
/// and 2 for wrong usage.
#[derive(Parser)]
#[command(
    name = "grammar",
    version,
    after_help = "Examples:
  grammar check src/parser.rs
  grammar parse expr.bnf --text 'id + id' --trace
  grammar import parse.y > src/parser.rs"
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
        after_help = "Examples:\n  grammar check src/parser.rs\n  grammar check parse.y --compare-lr1"
    )]
    Check {
        #[command(flatten)]
        grammar: TableArguments,
        /// Also show where LALR(1) silently parses differently from LR(1)
        #[arg(long)]
        compare_lr1: bool,
    },
    /// Show nullable rules, FIRST, FOLLOW and useless symbols
    #[command(after_help = "Example:\n  grammar sets expr.bnf")]
    Sets(FileArguments),
    /// Show the LL table, or the LR states with the action and goto table
    #[command(
        after_help = "Examples:\n  grammar table expr.bnf --algorithm ll1\n  grammar table expr.bnf --algorithm lr1"
    )]
    Table {
        #[command(flatten)]
        grammar: TableArguments,
        /// For LL: show the table of the rewritten grammar that the parser runs
        #[arg(long)]
        transformed: bool,
    },
    /// Say which of LL(1), LL(k), LR(0), SLR(1), LALR(1) and LR(1) the grammar is
    #[command(after_help = "Example:\n  grammar classify expr.bnf")]
    Classify(FileArguments),
    /// Parse an input and show its tree
    #[command(after_help = "Examples:
  grammar parse src/json.rs data.json
  grammar parse expr.bnf --text 'id + id' --algorithm ll1 --trace --derivation
  grammar parse expr.bnf --text 'id + + id' --recovery repair")]
    Parse(ParseArguments),
    /// Rewrite the grammar, and print it in textbook notation
    #[command(after_help = "Example:\n  grammar transform expr.bnf --left-recursion --left-factor")]
    Transform(TransformArguments),
    /// Print a right-linear grammar for a regular expression
    #[command(after_help = "Example:\n  grammar from-regex '(a|b)*abb'")]
    FromRegex {
        /// In the syntax of the regex crate
        #[arg(allow_hyphen_values = true)]
        pattern: String,
    },
    /// Print random sentences, one to a line
    #[command(after_help = "Example:\n  grammar generate expr.bnf --seed 7 --count 3")]
    Generate(GenerateArguments),
    /// Print a yacc, BNF or EBNF file as a grammar! that compiles
    #[command(after_help = "Example:\n  grammar import parse.y > src/parser.rs")]
    Import {
        #[command(flatten)]
        grammar: TableArguments,
        #[command(flatten)]
        destination: Destination,
    },
    /// Write one self-contained HTML page about the grammar
    #[command(after_help = "Example:\n  grammar report src/parser.rs -o grammar.html")]
    Report {
        #[command(flatten)]
        grammar: TableArguments,
        #[command(flatten)]
        destination: Destination,
    },
    /// Print the LR automaton as Graphviz DOT
    #[command(after_help = "Example:\n  grammar graph expr.bnf | dot -Tsvg > automaton.svg")]
    Graph {
        #[command(flatten)]
        grammar: TableArguments,
        #[command(flatten)]
        destination: Destination,
    },
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(grammar completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct FileArguments {
    /// The grammar: a .rs, .y, .yy, .ypp, .bnf or .ebnf file
    pub(crate) file: PathBuf,
    /// Which grammar! block of a Rust file, counted from 1
    #[arg(long, value_name = "N")]
    pub(crate) block: Option<std::num::NonZeroUsize>,
    /// The features that #[cfg] sees in a Rust file, separated by commas [default: none]
    #[arg(long, value_name = "NAMES")]
    pub(crate) features: Vec<String>,
    /// Something else that #[cfg] sees, such as unix or target_os=linux
    #[arg(long, value_name = "OPTION")]
    pub(crate) cfg: Vec<String>,
}

#[derive(Args)]
pub(crate) struct TableArguments {
    #[command(flatten)]
    pub(crate) file: FileArguments,
    /// lalr1, ielr1, lr1, slr1, lr0, glr, ll1, or ll2 and up [default: the grammar's own]
    #[arg(long, short, value_parser = algorithm)]
    pub(crate) algorithm: Option<Algorithm>,
}

/// Takes the names as books write them, too: `LALR`, `LL(1)`, `canonical LR`.
fn algorithm(name: &str) -> Result<Algorithm, String> {
    let plain = name.to_lowercase().replace(['(', ')', ' ', '-', '_'], "");
    match &*plain {
        "clr" | "clr1" | "canonical" | "canonicallr" | "canonicallr1" => "lr1".parse(),
        "ll" | "lr" | "slr" | "lalr" | "ielr" => format!("{plain}1").parse(),
        _ => plain.parse().or_else(|_| name.parse()),
    }
}

#[derive(Args)]
pub(crate) struct Destination {
    /// Write to this file instead of standard output
    #[arg(long = "output", short = 'o', value_name = "PATH")]
    pub(crate) path: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct ParseArguments {
    #[command(flatten)]
    pub(crate) file: FileArguments,
    /// The file to parse, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    pub(crate) input: Option<PathBuf>,
    /// Parse this text
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) text: Option<String>,
    /// As for check, or descent (predictive) or backtrack [default: the grammar's own]
    #[arg(long, short)]
    pub(crate) algorithm: Option<Method>,
    /// Start from this rule instead of the first; in a grammar!, it must be an entry point
    #[arg(long, value_name = "RULE")]
    pub(crate) start: Option<String>,
    /// Show the stack, the remaining input and the action at each step
    #[arg(long, conflicts_with = "recovery")]
    pub(crate) trace: bool,
    /// Show the derivation: leftmost top down, rightmost bottom up
    #[arg(long)]
    pub(crate) derivation: bool,
    /// Show every tree of an ambiguous input, up to 100, by glr
    #[arg(long, conflicts_with_all = ["recovery", "trace", "derivation"])]
    pub(crate) all: bool,
    /// Go on after errors
    #[arg(long, value_name = "HOW", num_args = 0..=1, default_missing_value = "repair")]
    pub(crate) recovery: Option<Recovery>,
}

/// How `parse` parses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Tables(Algorithm),
    Descent,
    Backtrack,
}

impl std::str::FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match &*name.to_lowercase() {
            "descent" | "recursive-descent" => Ok(Self::Descent),
            "backtrack" | "backtracking" => Ok(Self::Backtrack),
            _ => algorithm(name)
                .map(Self::Tables)
                .map_err(|message| format!("{message}; or descent or backtrack")),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Recovery {
    /// The least edits near each error, or else panic mode
    Repair,
    /// Skip tokens and give up phrases
    Panic,
    /// The grammar's error alternatives, or else panic mode
    Error,
    /// The fewest edits for the whole input, which must be short
    Global,
}

/// They apply in the order listed, and useless rules also go before all others.
#[derive(Args)]
pub(crate) struct TransformArguments {
    #[command(flatten)]
    pub(crate) file: FileArguments,
    /// Remove empty productions
    #[arg(long)]
    pub(crate) epsilon: bool,
    /// Remove direct and indirect left recursion
    #[arg(long)]
    pub(crate) left_recursion: bool,
    /// Factor out common prefixes
    #[arg(long)]
    pub(crate) left_factor: bool,
    /// Remove unproductive and unreachable rules
    #[arg(long)]
    pub(crate) useless: bool,
}

#[derive(Args)]
pub(crate) struct GenerateArguments {
    #[command(flatten)]
    pub(crate) grammar: TableArguments,
    /// The same seed gives the same sentences on every machine
    #[arg(long, default_value_t = 0)]
    pub(crate) seed: u64,
    /// How many sentences
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    pub(crate) count: u32,
    /// About how many rules each expands freely, before it takes the shortest way to its end
    #[arg(long, default_value_t = 40, value_parser = clap::value_parser!(u32).range(..=10_000))]
    pub(crate) size: u32,
}
