//! What the example programs share: reading their input, and exiting with the right status.

use grammar::{Error, TerminalKind};
use std::fmt::Debug;
use std::io::{Write, stderr, stdout};
use std::path::{Display, Path};
use std::process::ExitCode;

/// A line for standard output, or errors for standard error.
pub type Outcome = Result<String, String>;

/// Runs `parse` on the arguments, joined by spaces.
pub fn run_on_arguments(usage: &str, parse: impl Fn(&str) -> Outcome) -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    finish(usage, (!words.is_empty()).then(|| parse(&words.join(" "))))
}

/// Runs `parse` on each file that the arguments name. It is told whether `--recover` is among them.
pub fn run_on_files(usage: &str, parse: impl Fn(Display<'_>, &str, bool) -> Outcome) -> ExitCode {
    run_with_flags(usage, ["--recover"], |path, text, [recovers]| {
        let label = path.to_string();
        parse(path, text, recovers).map(|summary| format!("{label}: {summary}"))
    })
}

/// Runs `parse` on each file that the arguments name. It is told which of `flags` are among them.
pub fn run_with_flags<const N: usize>(
    usage: &str,
    flags: [&str; N],
    parse: impl Fn(Display<'_>, &str, [bool; N]) -> Outcome,
) -> ExitCode {
    let (given, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|word| flags.iter().any(|flag| word == flag));
    let given = flags.map(|flag| given.iter().any(|word| word == flag));
    let outcomes =
        paths.iter().map(Path::new).map(|path| parse(path.display(), &read(path)?, given));
    finish(usage, outcomes)
}

/// Each of `errors`, drawn on the `text` of the file at `path`.
pub fn draw<T: TerminalKind, E, L: Debug>(
    errors: &[Error<T, E, L>],
    path: &Display<'_>,
    text: &str,
) -> String {
    errors
        .iter()
        .map(|error| error.render(text).path(path).to_string())
        .collect::<Vec<_>>()
        .join("\n\n")
}

fn read(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path)
        .map_err(|error| format!("error: cannot read {}: {error}", path.display()))?;
    // Without a byte-order mark, UTF-16 of plain text is also UTF-8, with a zero for every other byte.
    if let [0xff, 0xfe, ..]
    | [0xfe, 0xff, ..]
    | [1..=255, 0, 1..=255, 0, ..]
    | [0, 1..=255, 0, 1..=255, ..] = bytes[..]
    {
        return Err(format!("error: {} is not UTF-8 but UTF-16; save it as UTF-8", path.display()));
    }
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = valid.split(|&byte| byte == b'\n').count();
        format!(
            "error: {} is not UTF-8: line {line} has the byte 0x{:02X}",
            path.display(),
            rest[0]
        )
    })
}

fn finish(usage: &str, outcomes: impl IntoIterator<Item = Outcome>) -> ExitCode {
    let mut status = None;
    for outcome in outcomes {
        status = status.max(Some(u8::from(outcome.is_err())));
        // A closed pipe is no reason to panic, as `println!` would.
        _ = match outcome {
            Ok(line) if line.is_empty() => Ok(()),
            Ok(line) => writeln!(stdout(), "{line}"),
            Err(errors) => writeln!(stderr(), "{errors}"),
        };
    }
    ExitCode::from(status.unwrap_or_else(|| {
        eprintln!("usage: {usage}");
        2
    }))
}
