//! The macros of the crate `grammar`, which has the manual.
//!
//! Depend on that crate, or else on this one together with `grammar-runtime`.

mod assemble;
mod manual;
mod part;

use grammar_core::pipeline::compile;
use proc_macro::TokenStream;
use proc_macro2::{Ident, Span};

/// Turns a grammar into a parser.
///
/// ```
/// grammar_macro::grammar! {
///     type Error = std::num::ParseIntError;
///
///     skip r"\s+";
///     token NUM = r"[0-9]+";
///
///     left "+" "-";
///     left "*";
///
///     pub rule expr -> i64 {
///         a:expr "+" b:expr => a + b,
///         a:expr "-" b:expr => a - b,
///         a:expr "*" b:expr => a * b,
///         "(" expr ")",
///         n:NUM => n.parse()?,
///     }
/// }
///
/// assert_eq!(parse("2 * (3 + 4)").unwrap(), 14);
/// assert_eq!(parse("2 *").unwrap_err().to_string(), r#"expected NUM or "(", found end of input at byte 3"#);
/// ```
///
/// It expands in place, in a module or a function, and adds three public names:
///
/// - `parse(input)` parses from the first `pub rule`.
/// - `Grammar` has a function for each `pub rule`, which gives a `grammar_runtime::Parser`.
/// - `Terminal` has a constant for each named token.
///
/// Conflicts and other faults of the grammar are compile errors. The generated code finds the
/// runtime at `::grammar_runtime`, unless `#![runtime(path)]` says otherwise.
#[proc_macro]
pub fn grammar(block: TokenStream) -> TokenStream {
    let mut call = assemble::Call::new(block.into());
    let question = call.question(&Ident::new("grammar", Span::call_site()), |_| true);
    question.unwrap_or_else(|| grammar_emit::expand(compile(call.block), call.home)).into()
}

/// Gives a name to some declarations, so that grammars can `include` them.
///
/// ```
/// grammar_macro::part! {
///     words;
///     skip " ";
///     token WORD = r"[a-z]+";
/// }
///
/// grammar_macro::grammar! {
///     include words;
///     pub rule count -> usize { all:WORD* => all.len() }
/// }
///
/// assert_eq!(parse("one two").unwrap(), 2);
/// ```
#[proc_macro]
pub fn part(block: TokenStream) -> TokenStream {
    part::expand(block.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __manual(names: TokenStream) -> TokenStream {
    manual::expand(names.into()).into()
}
