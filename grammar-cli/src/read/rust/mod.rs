//! Finding the `grammar!` blocks in a Rust file.

mod assemble;
mod conditions;
mod modules;
mod scopes;

pub(super) use assemble::Surroundings;
pub use conditions::Configuration;

use super::{Extras, Source};
use crate::Failure;
use assemble::Assembly;
use grammar_core::Block;
use grammar_core::diagnostic::{Location, Problem};
use proc_macro2::{Span, TokenStream, TokenTree};
use std::cell::OnceCell;

pub(super) fn read(blank: &Source, surroundings: Surroundings<'_>) -> Result<Vec<Source>, Failure> {
    let copy = || Source {
        name: blank.name.clone(),
        text: blank.text.clone(),
        places: blank.places.clone(),
        included: Vec::new(),
        cfg: None,
        diagnostics: Vec::new(),
        extras: Extras::Bnf,
        ..*blank
    };
    let tokens: TokenStream = match blank.text.parse() {
        Ok(tokens) => tokens,
        Err(error) => {
            let (mut source, error): (_, proc_macro2::LexError) = (copy(), error);
            let message =
                "this is not Rust: a bracket or quote is unmatched, or a character is out of place"
                    .into();
            let location = source.locate(error.span().byte_range());
            let help = r##"a raw string that holds a quote is written r#"..."#"##;
            source.diagnostics.push(Problem::BadRust { message }.at(location).with_help(help));
            return Ok(vec![source]);
        }
    };
    let home = OnceCell::new();
    let sources = blocks(tokens).into_iter().map(|(name, tokens)| {
        let mut assembly = Assembly::new(surroundings, &blank.text, &home);
        let (block, diagnostics) = Block::read(assembly.complete(tokens, name.byte_range().start));
        let (cfg, options) = (block.cfg.clone(), block.surface.options.tables);
        let mut source = Source { cfg, options, diagnostics, ..copy() };
        let bytes_of = assembly.join_files(&mut source);
        source.places = block.surface.locations.map(|range| {
            let (first, last) = (bytes_of(range.first), bytes_of(range.last));
            if last.end == 0 { name.byte_range() } else { first.start..last.end.max(first.end) }
        });
        source.places[Location::WHOLE] = name.byte_range();
        for (condition, holds) in assembly.conditions {
            let spans: Vec<_> = condition.into_iter().map(|token| bytes_of(token.span())).collect();
            let bytes = spans[0].start..spans[spans.len() - 1].end;
            let condition = source.text[bytes.clone()].to_owned();
            source.report(Problem::AssumedCondition { condition, holds }, bytes);
        }
        Source { extras: Extras::Block(block.into()), ..source }
    });
    let sources: Vec<_> = sources.collect();
    if sources.is_empty() {
        Err(Failure::Fault(format!("{} has no `grammar! {{ ... }}`", blank.name)))
    } else {
        Ok(sources)
    }
}

/// The name and the inside of each block, in order.
fn blocks(tokens: TokenStream) -> Vec<(Span, TokenStream)> {
    let (mut found, mut open) = (Vec::new(), vec![tokens.into_iter().peekable()]);
    while let Some(tokens) = open.last_mut() {
        match tokens.next() {
            Some(TokenTree::Ident(name)) if name == "grammar" => {
                if tokens.next_if(|next| is_punct(next, '!')).is_some()
                    && let Some(TokenTree::Group(block)) = tokens.next()
                {
                    found.push((name.span(), block.stream()));
                }
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter().peekable()),
            Some(_) => {}
            None => _ = open.pop(),
        }
    }
    found
}

fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}
