//! The choice on a token's first byte.
//!
//! A jump through a table costs several cycles even when it is predicted. So the byte is given a
//! class, whose bits are tested one by one for the commonest kinds of token, and only the rest jump.

use super::graph::Edge;
use super::{Graph, pattern, vector_run};
use grammar_front::util::{CollectVec, PutInOrder};
use grammar_runtime::__private::Outcome;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::cmp::Reverse;

/// The byte is a whole token, whose terminal is the rest of the class.
const WHOLE: u8 = 0x80;
/// The byte starts a run of blanks. No token of one byte has this class, as that is `END`'s.
const BLANK: u8 = WHOLE;
/// The byte is a whole line break of a layout.
const LINE_BREAK: u8 = 0x40;
/// How many other edges get a bit of their own.
const MAX_TESTED: usize = 3;
/// A node that goes on with this many bytes is within a pattern, and not a literal.
const WIDE: usize = 8;

impl Graph<'_> {
    /// The code of the node that tokens `start` in, before the joins that it dominates.
    pub(super) fn first_byte(&self, start: usize) -> TokenStream {
        let (mut exits, mut classes) = (self.nodes[start].exits.clone(), [0; 256]);
        let mut classify = |bytes: &[u8], class| {
            bytes.iter().for_each(|&byte| classes[usize::from(byte)] = class);
        };
        let line_break = self.line_break(start).map(|(edge, newline)| {
            classify(&exits.remove(&edge).unwrap_or_default(), LINE_BREAK);
            quote!(if __class == #LINE_BREAK { return __rt::Scanned::line_feed(#newline, __bytes, __at); })
        });
        let blanks = self.blanks(start).map(|(edge, code)| {
            classify(&exits.remove(&edge).unwrap_or_default(), BLANK);
            code
        });
        exits.retain(|&edge, bytes| {
            self.whole_token(edge).inspect(|terminal| classify(bytes, WHOLE | terminal)).is_none()
        });
        // Patterns are commoner than literals, and names and strings than numbers.
        let mut tested: Vec<Edge> =
            exits.keys().copied().filter(|&edge| self.width(edge) >= WIDE).collect_vec();
        tested
            .put_in_order_by(|&edge| Reverse((self.width(edge).min(4 * WIDE), exits[&edge].len())));
        let tests: Vec<_> = (tested.into_iter().take(MAX_TESTED).zip(0..))
            .map(|(edge, place)| {
                let (bit, code) = (1u8 << place, self.follow(start, edge));
                classify(&exits.remove(&edge).unwrap_or_default(), bit);
                quote!(if __class & #bit != 0 { #code })
            })
            .collect_vec();
        let arms = exits.iter().filter(|(edge, _)| **edge != Edge::Unsure).map(|(&edge, bytes)| {
            // Single values all go into one jump table, where ranges are tested one after another.
            let (pattern, code) = (pattern(bytes, false), self.follow(start, edge));
            quote!(#pattern => { #code })
        });
        let wholes = classes.iter().filter(|&&class| class > WHOLE);
        let whole = self.variant(wholes.map(|&class| (class - WHOLE).into()));
        let (classes, read) = (Literal::byte_string(&classes), read());
        quote! {
            let __classes: &[__rt::u8; 256] = #classes;
            let (mut __byte, mut __class): (__rt::u8, __rt::u8);
            __start = __at;
            #read
            #blanks
            #line_break
            if __class >= #WHOLE {
                let (__terminal, __end) = ((__class - #WHOLE) as __rt::u16, __at + 1);
                let __span = __rt::Span { start: __at, end: __end };
                return #whole(__rt::Token { terminal: __terminal, span: __span });
            }
            #(#tests)*
            match __byte {
                #(#arms)*
                _ => return __rt::Scanned::Unsure(__start),
            }
        }
    }

    /// The edge of a skipped run that starts with a space, and the code that passes over it.
    ///
    /// Most runs are one byte long, and a predicted test for that does not wait for a vector.
    fn blanks(&self, start: usize) -> Option<(Edge, TokenStream)> {
        let edge @ Edge::To(index) = self.nodes[start].edge(b' ')? else { return None };
        let (node, stays) = (&self.nodes[index], self.nodes[index].leading_to(index));
        let mut exits = node.exits.clone();
        // With `\s`, a character beyond ASCII may belong to the run.
        let unsure = exits.remove(&Edge::Unsure).map(|bytes| {
            let bytes = pattern(&bytes, true);
            quote!(if let #bytes = __byte { return __rt::Scanned::Unsure(__start); })
        });
        let is_plain = exits.len() == 1 && stays == self.nodes[start].leading_to(index);
        let is_skipped = self.plain_outcome(index)?.terminal.is_none();
        let (run, read) = (vector_run(stays).filter(|_| is_plain && is_skipped)?, read());
        let code = quote! {
            if __class == #BLANK {
                __at += 1;
                #read
                if __class == #BLANK {
                    __at = #run.end(__bytes, __at + 1);
                    #read
                }
                #unsure
                __start = __at;
            }
        };
        Some((edge, code))
    }

    /// The edge of a `\n` that is a layout's whole line break, with that terminal.
    fn line_break(&self, start: usize) -> Option<(Edge, u16)> {
        let edge @ Edge::To(index) = self.nodes[start].edge(b'\n')? else { return None };
        let terminal = self.plain_outcome(index)?.terminal.filter(|&own| self.is_newline(own))?;
        let is_alone = self.nodes[start].exits[&edge] == b"\n";
        (is_alone && self.nodes[index].exits.is_empty()).then_some((edge, terminal))
    }

    fn is_newline(&self, terminal: u16) -> bool {
        self.lexer.layout.as_ref().is_some_and(|layout| layout.newline == terminal)
    }

    /// The terminal that ends right after `edge`, if a class has room for it.
    fn whole_token(&self, edge: Edge) -> Option<u8> {
        let Edge::To(index) = edge else { return None };
        let terminal = self.plain_outcome(index)?.terminal.filter(|&own| !self.is_newline(own))?;
        let terminal = u8::try_from(terminal).ok()?;
        (terminal < WHOLE && self.nodes[index].exits.is_empty()).then_some(terminal)
    }

    /// The match that ends in a node, if nothing more needs doing for it.
    fn plain_outcome(&self, index: usize) -> Option<Outcome> {
        let outcome =
            self.lexer.outcomes[self.lexer.dfa.accepts[self.nodes[index].place.state(self.lexer)]?];
        (!outcome.has_effects() && outcome.condition.is_none()).then_some(outcome)
    }

    /// With how many bytes the code goes on after `edge`.
    fn width(&self, edge: Edge) -> usize {
        let Edge::To(index) = edge else { return 0 };
        let exits = self.nodes[index].exits.iter();
        exits.map(|(&edge, bytes)| if edge == Edge::Unsure { 0 } else { bytes.len() }).sum()
    }
}

/// Reads the byte at `__at`, and its class.
fn read() -> TokenStream {
    quote! {
        let __rt::Some(__next) = __rt::byte_at(__bytes, __at) else { return __rt::Scanned::Unsure(__start) };
        (__byte, __class) = (__next, __classes[__next as __rt::usize]);
    }
}
