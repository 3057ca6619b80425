//! The common paths of the lexer's DFA, written as code.
//!
//! A state is a place in the code, never a number in a variable. Rust has no `goto`, so the graph
//! is laid out along its dominator tree (Ramsey, "Beyond Relooper"): an edge back is a `continue`,
//! and an edge to a state that several lead to is a `break` out of a block that ends just before it.

mod first_byte;
mod graph;

use super::lexer::mode_change;
use super::{conditions, number};
use grammar_front::lexer::{Lexer, OutcomeId};
use grammar_front::util::{CollectVec, Id, PutInOrder};
use grammar_runtime::__private::{Condition, ModeChange, Outcome};
use graph::{Edge, Node, Place};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// The most ranges that a vector scan tests. With more, a byte at a time is faster.
const MAX_RANGES: usize = 6;

/// Modes after the first go into the parser's loop while all there have no more nodes than this.
/// The others are in a function that every way of parsing shares, and have their common states once.
const MAX_INLINED_NODES: usize = 100;

/// `Scanner::scan`.
pub(super) fn emit(lexer: &Lexer, input: &TokenStream) -> TokenStream {
    let modes = (0..=u8::MAX).take(lexer.dfa.starts.len()).collect_vec();
    let (mut inlined, mut apart, mut nodes) = (Vec::new(), Vec::new(), 0);
    for alone in modes.chunks(1) {
        let graph = Graph::new(lexer, alone);
        nodes += graph.nodes.len() - 1;
        if nodes > MAX_INLINED_NODES && !inlined.is_empty() {
            break;
        }
        inlined.push(graph);
    }
    let mut rest = &modes[inlined.len()..];
    while !rest.is_empty() {
        let graph = Graph::new(lexer, rest);
        rest = &rest[graph.modes.len()..];
        apart.push(graph);
    }
    let parameters =
        quote!(__input: &#input, __bytes: &[__rt::u8], mut __at: __rt::usize, __mode: __rt::u8);
    let detour = (!apart.is_empty()).then(|| {
        let (first, body) = (number(inlined.len()), by_mode(&apart));
        // Only a copy is lent, and only if it is needed, so the parser stays in registers.
        let can_take = if has_contextual(lexer) { quote!({ __can_take }) } else { quote!(|_| true) };
        quote! {
            #[inline(never)]
            fn __scan_apart(#parameters, __can_take: &dyn ::core::ops::Fn(__rt::u16) -> __rt::bool) -> __rt::Scanned {
                #body
            }
            if __mode >= #first {
                return __scan_apart(__input, __bytes, __at, __mode, &#can_take).copied();
            }
        }
    });
    let body = by_mode(&inlined);
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[allow(unused_labels, unused_mut, unused_assignments, unreachable_code, unreachable_patterns, clippy::all, clippy::pedantic)]
        fn scan(#parameters, __can_take: impl __rt::CanTake) -> __rt::Scanned {
            #detour
            #body
        }
    }
}

/// Whether the lexer ever asks the parser.
pub(super) fn has_contextual(lexer: &Lexer) -> bool {
    let mut conditions = lexer.conditions.iter().flat_map(|conditions| &conditions.each);
    conditions.any(|each| each.contextual.is_some())
}

/// The scanner for some `graphs`, of which one has `__mode`.
fn by_mode(graphs: &[Graph<'_>]) -> TokenStream {
    let body = choose(graphs.iter().map(|graph| (graph.modes, graph.node(0))).collect_vec());
    quote! {
        let mut __start;
        '__token: loop {
            #body
        }
    }
}

/// The code of that one of `arms` which lists `__mode`.
fn choose(mut arms: Vec<(&[u8], TokenStream)>) -> TokenStream {
    let last = arms.pop().map(|(_, code)| code);
    if arms.is_empty() {
        return quote!(#last);
    }
    let arms = arms.iter().map(|(modes, code)| quote!(#(#modes)|* => { #code }));
    quote!(match __mode { #(#arms)* _ => { #last } })
}

/// Some modes, which share the code of the states that they have in common.
struct Graph<'a> {
    lexer: &'a Lexer,
    modes: &'a [u8],
    nodes: Vec<Node>,
}

fn label(kind: &str, node: usize) -> TokenStream {
    super::generics::lifetime(&super::numbered(kind, node))
}

impl<'a> Graph<'a> {
    /// The graph of as many of `modes` as fit.
    fn new(lexer: &'a Lexer, modes: &'a [u8]) -> Self {
        let nodes = graph::build(lexer, modes);
        Self { lexer, modes: &modes[..nodes[0].exits.len()], nodes }
    }

    /// The code of a node and of all that it dominates.
    fn node(&self, index: usize) -> TokenStream {
        let node = &self.nodes[index];
        let stays = node.leading_to(index);
        let run = vector_run(stays);
        let mut code = match node.place {
            Place::Choice => {
                let starts = self.modes.chunks(1).zip(node.successors());
                choose(starts.map(|(mode, start)| (mode, self.node(start))).collect_vec())
            }
            Place::Start(_) => self.first_byte(index),
            Place::Within(_) => self.branch(index, run.is_some()),
        };
        let mut joins: Vec<usize> = (1..self.nodes.len())
            .filter(|&other| self.nodes[other].dominator == index && self.has_label(other))
            .collect_vec();
        joins.put_in_order_by(|&join| self.nodes[join].rank);
        for join in joins {
            let (label, after) = (label("join", join), self.node(join));
            code = quote!(#label: { #code } #after);
        }
        let scan = run.iter();
        code = quote!(#(__at = #scan.end(__bytes, __at);)* #code);
        let label = label("loop", index);
        if node.is_loop_head || (run.is_none() && !stays.is_empty()) {
            quote!(#label: loop { #code })
        } else {
            code
        }
    }

    /// A join that only ends the token is shorter to repeat than to jump to.
    fn has_label(&self, index: usize) -> bool {
        self.nodes[index].is_join && !self.nodes[index].exits.is_empty()
    }

    /// The choice on the next byte. After a vector scan, that byte does not lead back to the node.
    fn branch(&self, index: usize, is_scanned: bool) -> TokenStream {
        let (stop, mut arms) = (self.stop(index), Vec::new());
        for (&edge, bytes) in &self.nodes[index].exits {
            if !(is_scanned && edge == Edge::To(index)) {
                let (pattern, code) = (pattern(bytes, true), self.follow(index, edge));
                arms.push(quote!(__rt::Some(#pattern) => { #code }));
            }
        }
        if arms.is_empty() {
            return stop;
        }
        quote!(match __rt::byte_at(__bytes, __at) { #(#arms)* _ => { #stop } })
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
        let gate = self.gate(from, to);
        quote!(#gate __at += 1; #jump)
    }

    fn conditions(&self) -> &[Condition] {
        self.lexer.conditions.as_ref().map_or(&[], |conditions| &conditions.each)
    }

    /// The gates of a node, of which one is known to be open there.
    fn gates(&self, index: usize) -> u64 {
        match self.nodes[index].place {
            Place::Within(state) => self.lexer.dfa.gates[state],
            Place::Choice | Place::Start(_) => 0,
        }
    }

    /// Ends the token before an edge that only patterns with shut gates would take.
    fn gate(&self, from: usize, to: usize) -> Option<TokenStream> {
        let gates =
            Some(self.gates(to)).filter(|&gates| gates != 0 && gates != self.gates(from))?;
        let tests = (0..64).filter(|gate| gates >> gate & 1 == 1).filter_map(|gate| {
            self.conditions()
                .iter()
                .find(|each| each.gate == Some(gate))
                .map(conditions::holds_at_start)
        });
        let stop = self.stop(from);
        Some(quote!(if !(#(#tests)||*) { #stop }))
    }

    /// What to do when the token ends in this node. Only the tables can go back to a shorter match.
    fn stop(&self, index: usize) -> TokenStream {
        let mut code = TokenStream::new();
        for (id, outcome) in self.lexer.chain(self.nodes[index].place.state(self.lexer)) {
            let action = self.action(id);
            let Some(condition) = outcome.condition else { return quote!(#code #action) };
            let condition = &self.conditions()[usize::from(condition)];
            let is_open = condition.gate.is_some_and(|gate| self.gates(index) == 1 << gate);
            let at_start = (!is_open).then(|| conditions::holds_at_start(condition)).into_iter();
            let at_end = conditions::holds_at_end(condition, &span());
            code.extend(quote!(if #at_end #(&& #at_start)* { #action }));
        }
        quote!(#code return __rt::Scanned::Unsure(__start);)
    }

    /// The `Scanned` for a token that is one of `terminals`. A line break is always alone there.
    fn variant(&self, mut terminals: impl Iterator<Item = u16>) -> TokenStream {
        let shaping = self.lexer.layout.as_ref().and_then(|layout| {
            terminals.find_map(|each| match layout.joins.get(usize::from(each)) {
                _ if each == layout.newline => Some(quote!(__rt::Scanned::line_break)),
                None | Some(0) => None,
                Some(_) => Some(quote!(__rt::Scanned::Bracket)),
            })
        });
        shaping.unwrap_or(quote!(__rt::Scanned::Token))
    }

    /// What to do when a match has won.
    fn action(&self, id: OutcomeId) -> TokenStream {
        let Outcome { terminal, trivia, function, mode, has_keywords, .. } =
            self.lexer.outcomes[id];
        match (terminal.map(number), trivia) {
            (Some(name), _) if function.is_none() && mode != ModeChange::Stay => {
                let (token, change) = (token(name), mode_change(mode));
                quote!(return __rt::Scanned::Moving(#token, #change);)
            }
            _ if function.is_some() || mode != ModeChange::Stay => {
                let (outcome, span) = (number(id.index()), span());
                quote!(return __rt::Scanned::Special(#outcome, #span);)
            }
            (Some(name), _) => {
                let modes = self.modes.iter().filter(|_| has_keywords);
                let tables = modes.filter_map(|&mode| self.lexer.keywords.get(usize::from(mode)));
                let keywords = tables.flat_map(|table| table.slots.iter().flatten());
                let variant = self.variant(keywords.map(|keyword| keyword.1).chain(terminal));
                let token = if has_keywords {
                    let mode = match *self.modes {
                        [only] => number(only).into_token_stream(),
                        _ => quote!(__mode as __rt::usize),
                    };
                    let span = span();
                    token(quote!(__KEYWORDS[#mode].find(__bytes, #span, #name)))
                } else {
                    token(name)
                };
                quote!(return #variant(#token);)
            }
            (None, Some(name)) => {
                let token = token(name);
                quote!(return __rt::Scanned::Trivia(#token);)
            }
            (None, None) => quote!(continue '__token;),
        }
    }
}

/// Where the match lies.
fn span() -> TokenStream {
    quote!(__rt::Span { start: __start, end: __at })
}

/// The match, as a token of `terminal`.
fn token(terminal: impl ToTokens) -> TokenStream {
    quote!(__rt::token(#terminal, __start, __at))
}

/// The `Run` of the sorted `bytes`, if there are any and a vector scan can test for them.
fn vector_run(bytes: &[u8]) -> Option<TokenStream> {
    let (ascii, high) = bytes.split_at(bytes.partition_point(u8::is_ascii));
    let is_outside = high.len() == 0x80;
    let listed = match is_outside {
        true => ranges(&(0..0x80).filter(|byte| !ascii.contains(byte)).collect_vec(), true),
        false if high.is_empty() && !ascii.is_empty() => ranges(ascii, true),
        false => return None,
    };
    if listed.len() > MAX_RANGES {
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
fn pattern(bytes: &[u8], merged: bool) -> TokenStream {
    let each = ranges(bytes, merged).into_iter().map(|(low, high)| {
        let [first, last] = [low, high].map(Literal::byte_character);
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#each)|*)
}

/// Sorted `bytes` as inclusive ranges, which hold one byte each unless they are to be `merged`.
fn ranges(bytes: &[u8], merged: bool) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for &byte in bytes {
        match ranges.last_mut() {
            Some((_, high)) if merged && *high + 1 == byte => *high = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}
