//! The common paths of the lexer's DFA, written as code.
//!
//! A state is a place in the code, never a number in a variable. Rust has no `goto`, so the graph
//! is laid out along its dominator tree (Ramsey, "Beyond Relooper"): an edge back is a `continue`,
//! and an edge to a state that several lead to is a `break` out of a block that ends just before it.

mod first_byte;
mod graph;

use super::number;
use grammar_core::lexer::Lexer;
use grammar_core::util::Id;
use grammar_runtime::__private::{ModeChange, Outcome};
use graph::{Edge, Node};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// The most ranges that a vector scan tests. With more, a byte at a time is faster.
const MAX_RANGES: usize = 6;

/// `Scanner::scan`.
pub(super) fn emit(lexer: &Lexer) -> TokenStream {
    let mut modes: Vec<TokenStream> = (lexer.dfa.starts.iter().enumerate())
        .map(|(mode, &start)| Mode { lexer, mode, nodes: graph::build(lexer, start) }.node(0))
        .collect();
    let (last, numbers) = (modes.pop(), (0..modes.len()).map(number));
    let body = if modes.is_empty() {
        quote!(#last)
    } else {
        quote!(match __mode { #(#numbers => { #modes })* _ => { #last } })
    };
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[allow(unused_labels, unused_mut, unused_assignments, unreachable_patterns, clippy::all, clippy::pedantic)]
        fn scan(__bytes: &[__rt::u8], mut __at: __rt::usize, __mode: __rt::u8) -> __rt::Scanned {
            let mut __start;
            '__token: loop {
                #body
            }
        }
    }
}

struct Mode<'a> {
    lexer: &'a Lexer,
    mode: usize,
    nodes: Vec<Node>,
}

fn label(kind: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'__{kind}{node}"), Span::call_site())
}

impl Mode<'_> {
    /// The code of a node and of all that it dominates.
    fn node(&self, index: usize) -> TokenStream {
        let node = &self.nodes[index];
        let stays = node.leading_to(index);
        let run = vector_run(&stays);
        let mut code = match index {
            0 => self.first_byte(),
            _ => self.branch(index, run.is_some()),
        };
        let mut joins: Vec<usize> = (1..self.nodes.len())
            .filter(|&other| self.nodes[other].dominator == index && self.has_label(other))
            .collect();
        joins.sort_by_key(|&join| self.nodes[join].rank);
        for join in joins {
            let (label, after) = (label("join", join), self.node(join));
            code = quote!(#label: { #code } #after);
        }
        let scan = run.iter();
        code = quote!(#(__at = #scan.end(__bytes, __at);)* #code);
        let label = label("loop", index);
        if node.is_loop_head || (run.is_none() && stays.contains(&true)) {
            quote!(#label: loop { #code })
        } else {
            code
        }
    }

    /// A join that only ends the token is shorter to repeat than to jump to.
    fn has_label(&self, index: usize) -> bool {
        self.nodes[index].is_join && self.nodes[index].edges.iter().any(|&edge| edge != Edge::Stop)
    }

    /// The choice on the next byte. After a vector scan, that byte does not lead back to the node.
    fn branch(&self, index: usize, is_scanned: bool) -> TokenStream {
        let mut bytes = self.nodes[index].exits();
        bytes.retain(|&edge, _| !(is_scanned && edge == Edge::To(index)));
        let stop = self.stop(index);
        if bytes.is_empty() {
            return stop;
        }
        let arms = bytes.iter().map(|(&edge, bytes)| {
            let pattern = pattern(bytes.iter().copied(), true);
            let code = self.follow(index, edge);
            quote!(__rt::Some(#pattern) => { #code })
        });
        quote!(match __bytes.get(__at) { #(#arms)* _ => { #stop } })
    }

    fn follow(&self, from: usize, edge: Edge) -> TokenStream {
        let Edge::To(to) = edge else { return quote!(return __rt::Scanned::Unsure(__start);) };
        let (back, forward) = (label("loop", to), label("join", to));
        let jump = if self.nodes[to].rank <= self.nodes[from].rank {
            quote!(continue #back;)
        } else if self.has_label(to) {
            quote!(break #forward;)
        } else {
            self.node(to)
        };
        quote!(__at += 1; #jump)
    }

    /// What to do when the token ends in this node.
    fn stop(&self, index: usize) -> TokenStream {
        let Some(accept) = self.lexer.dfa.accepts[self.nodes[index].state] else {
            return self.follow(index, Edge::Unsure);
        };
        let span = quote!(__rt::Span { start: __start, end: __at });
        match self.lexer.outcomes[accept] {
            Outcome { terminal: None, function: None, mode: ModeChange::Stay, .. } => {
                quote!(continue '__token;)
            }
            Outcome {
                terminal: Some(terminal),
                function: None,
                mode: ModeChange::Stay,
                has_keywords,
            } => {
                let (mode, name) = (number(self.mode), number(terminal));
                let terminal = if has_keywords {
                    quote!(__KEYWORDS[#mode].find(__bytes, #span, #name))
                } else {
                    quote!(#name)
                };
                quote!(return __rt::Scanned::Token(__rt::Token { terminal: #terminal, span: #span });)
            }
            _ => {
                let outcome = number(accept.index());
                quote!(return __rt::Scanned::Special(#outcome, #span);)
            }
        }
    }
}

/// The `Run` of the bytes that `stays` marks, if there are any and a vector scan can test for them.
fn vector_run(stays: &[bool]) -> Option<TokenStream> {
    let (ascii, high) = stays.split_at(0x80);
    let is_outside = high[0];
    let listed = ranges((0..0x80).filter(|&byte| ascii[usize::from(byte)] != is_outside), true);
    if !stays.contains(&true) || high.contains(&!is_outside) || listed.len() > MAX_RANGES {
        return None;
    }
    let pairs = listed
        .into_iter()
        .map(|(low, high)| [low, high].map(Literal::byte_character))
        .map(|[low, high]| quote!((#low, #high)));
    Some(if is_outside {
        quote!(__rt::Run::Outside(&[#(#pairs),*]))
    } else {
        quote!(__rt::Run::Within(&[#(#pairs),*]))
    })
}

/// A pattern that matches the sorted `bytes`.
fn pattern(bytes: impl Iterator<Item = u8>, merged: bool) -> TokenStream {
    let each = ranges(bytes, merged).into_iter().map(|(low, high)| {
        let [first, last] = [low, high].map(Literal::byte_character);
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#each)|*)
}

/// Sorted `bytes` as inclusive ranges, which hold one byte each unless they are to be `merged`.
fn ranges(bytes: impl Iterator<Item = u8>, merged: bool) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in bytes {
        match ranges.last_mut() {
            Some((_, high)) if merged && *high + 1 == byte => *high = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}
