//! One program for most tests, so that they are linked once.
//!
//! Tests that need outside data or programs are ignored unless asked for.

mod advice;
mod bison;
mod bnf;
mod command_answers;
mod command_line;
mod command_parse;
mod command_parts;
mod conflicts;
mod documents;
mod downstream;
mod drivers;
mod ebnf;
mod editor;
mod examples;
mod external;
mod forks;
mod import;
mod in_rust;
mod json;
mod language;
mod language_server;
mod lexing;
mod limits;
mod lua;
mod lua_views;
mod messages;
mod mistakes;
mod navigation;
mod parts;
mod prefix;
mod python;
mod random_actions;
mod random_documents;
mod random_files;
mod random_forks;
mod random_lexers;
mod random_parsers;
mod random_recovery;
mod random_tables;
mod recovery;
mod refusals;
mod repairs;
mod report;
mod shortcuts;
mod structure;
mod syntax_errors;
mod textbook;
mod tokens;
mod trees;
mod views;
mod yacc;

use grammar_runtime::{Error, TerminalKind};

/// What `error` expected, as the terminals display.
fn expected<T: TerminalKind, E, L>(error: &Error<T, E, L>) -> Vec<String> {
    error.expected().map(|terminal| terminal.to_string()).collect()
}
