//! Finding the `grammar!` blocks in a Rust file.

use super::{Extras, Source};
use crate::Failure;
use grammar_core::Block;
use grammar_core::diagnostic::{Location, Problem};
use proc_macro2::{Span, TokenStream, TokenTree};

pub(super) fn read(blank: &Source) -> Result<Vec<Source>, Failure> {
    let copy = || Source {
        name: blank.name.clone(),
        text: blank.text.clone(),
        places: blank.places.clone(),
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
    let sources = blocks(tokens).into_iter().map(|(name, tokens)| {
        let (block, diagnostics) = Block::read(tokens);
        let mut places = block.surface.locations.map(|range| {
            let (first, last) = (range.first.byte_range(), range.last.byte_range());
            if last.end == 0 { name.byte_range() } else { first.start..last.end.max(first.end) }
        });
        places[Location::WHOLE] = name.byte_range();
        let (cfg, options) = (block.cfg.clone(), block.surface.options.tables);
        Source { places, cfg, options, diagnostics, extras: Extras::Block(block.into()), ..copy() }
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
                if tokens
                    .next_if(
                        |next| matches!(next, TokenTree::Punct(punct) if punct.as_char() == '!'),
                    )
                    .is_some()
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
