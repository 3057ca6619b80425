//! What the tests share: random grammars and lexers, and plain implementations to check against.

pub mod documents;
pub mod earley;
pub mod interpreted;
pub mod lexer_cases;
pub mod lexers;
pub mod random;
pub mod run;
mod scratch;
pub mod trees;

pub use scratch::Crate;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// The folder of outside data, for the tests that are ignored by default.
pub fn corpus(folder: &str) -> PathBuf {
    Path::new(
        &std::env::var_os("GRAMMAR_CORPUS")
            .expect("GRAMMAR_CORPUS names the folder of outside data"),
    )
    .join(folder)
}

/// Every file below `folder`, sorted.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// Cargo, in the root of the repository.
pub fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(root()).args(arguments);
    command
}

/// The same for a crate that is built once, and that nobody debugs.
pub fn lean_cargo(arguments: &[&str]) -> Command {
    let mut command = cargo(arguments);
    command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
    command
}

/// The exit status, standard output and standard error of `command`.
pub fn outcome(command: &mut Command) -> (i32, String, String) {
    let Output { status, stdout, stderr } =
        command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let [stdout, stderr] =
        [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    (status.code().unwrap_or_else(|| panic!("{command:?} was killed: {stderr}")), stdout, stderr)
}

/// `program`, with its memory and processor time capped.
pub fn capped(program: impl AsRef<OsStr>) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 1500000 && ulimit -t 60 && exec "$@""#, "sh"]).arg(program);
    shell
}

/// Runs the test of this `name` again, in a process whose memory and processor time are capped, and
/// says so. In that process it does nothing, and the test goes on.
pub fn reran_under_caps(name: &str) -> bool {
    if std::env::var_os("GRAMMAR_IS_CAPPED").is_some() {
        return false;
    }
    let mut capped = capped(std::env::current_exe().unwrap());
    capped.args([name, "--exact"]).env("GRAMMAR_IS_CAPPED", "1");
    let (status, stdout, stderr) = outcome(&mut capped);
    assert!(status == 0 && stdout.contains("1 passed"), "{stdout}{stderr}");
    true
}

/// A `grammar!` in a module for each algorithm, with the tests that follow it.
#[macro_export]
macro_rules! for_both_families {
    ($name:ident, { $($grammar:tt)* }, $($items:item)*) => {
        mod $name {
            $crate::for_both_families!(@module lalr1, { $($grammar)* }, $($items)*);
            $crate::for_both_families!(@module ll1, { $($grammar)* }, $($items)*);
        }
    };
    (@module $algorithm:ident, { $($grammar:tt)* }, $($items:item)*) => {
        mod $algorithm {
            #[allow(unused_imports)]
            use super::super::*;
            grammar_macro::grammar! { #![algorithm($algorithm)] $($grammar)* }
            $($items)*
        }
    };
}
