//! Lua: lexing alone, counting the statements and expressions, and building a typed tree.

pub mod count;
pub mod variants;
#[cfg(bison)]
mod with_bison;
mod with_grmtools;
mod with_lalrpop;

pub use with_grmtools::Grmtools;

use crate::timing::{Job, Rival, job, on_common_files};
use grammar_runtime::TerminalKind;

/// The number of tokens and the sum of their ends. Their kinds are used too, but differ by lexer.
fn tally(tokens: impl Iterator<Item = (usize, usize)>) -> (usize, usize) {
    let (kinds, count, ends) = tokens
        .fold((0, 0, 0), |(kinds, count, ends), (kind, end)| (kinds + kind, count + 1, ends + end));
    std::hint::black_box(kinds);
    (count, ends)
}

fn tokens(text: &str) -> (usize, usize) {
    tally(
        count::Terminal::tokenize(text)
            .map(Result::unwrap)
            .map(|(terminal, span)| (terminal.index().into(), span.end)),
    )
}

fn count(text: &str) -> usize {
    let mut nodes = 0;
    count::parse(text, &mut nodes).unwrap();
    nodes
}

/// The lexers, after checking that they agree on `files`.
pub fn lexers(files: &[String]) -> Vec<(&'static str, Job<'_>)> {
    assert!(files.iter().all(|text| tokens(text) == with_lalrpop::tokens(text)));
    let each = |lexer: fn(&str) -> (usize, usize)| {
        job(move || files.iter().map(|text| lexer(text).1).sum::<usize>())
    };
    vec![("grammar", each(tokens)), ("logos", each(with_lalrpop::tokens))]
}

/// The parsers, after checking that they agree on `files`.
pub fn counters(files: &[String]) -> Vec<(&'static str, Job<'_>)> {
    assert!(files.iter().all(|text| count(text) == with_lalrpop::count(text)));
    let each = |counter: fn(&str) -> usize| {
        job(move || files.iter().map(|text| counter(text)).sum::<usize>())
    };
    let ours =
        [("grammar", each(count)), ("LALRPOP with logos, ascent", each(with_lalrpop::count))]
            .into_iter();
    #[cfg(bison)]
    let ours = ours.chain([("Bison with flex", {
        let mut buffers: Vec<_> = files.iter().map(|text| with_bison::Buffer::new(text)).collect();
        assert!(files.iter().zip(&mut buffers).all(|(text, buffer)| count(text) == buffer.count()));
        job(move || buffers.iter_mut().map(with_bison::Buffer::count).sum::<usize>())
    })]);
    ours.collect()
}

/// The parsers that build a typed tree, on those of `files` that both take, and the bytes of those.
///
/// full_moon does more than we do: its tree keeps every token, comment and blank.
pub fn builders(files: &[String]) -> (usize, Vec<(&'static str, Job<'_>)>) {
    let builders: [Rival; 2] = [
        ("grammar", |text| std::hint::black_box(grammar_examples::lua::parse(text)).is_ok()),
        ("full_moon", |text| std::hint::black_box(full_moon::parse(text)).is_ok()),
    ];
    on_common_files(files, &builders)
}
