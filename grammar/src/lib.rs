//! A compile-time parser generator. Write a grammar in [`grammar!`], get its conflicts as compiler
//! errors, and call a typed `parse()`.
//!
//! This page is a short guide. The [`manual`] has a [tutorial](manual::tutorial), and the reference
//! for [the language](manual::language).
//!
//! # A first parser
//!
//! Tokens are literals and regular expressions. A rule lists its alternatives, and each may name its
//! symbols and compute a value from them in Rust.
//!
//! ```
//! grammar::grammar! {
//!     type Error = std::num::ParseIntError;   // what `?` in an action converts to
//!
//!     skip r"\s+";
//!     token NUM = r"[0-9]+";
//!
//!     left "+" "-";                           // a later line binds tighter
//!     left "*";
//!
//!     pub rule expr -> i64 {
//!         a:expr "+" b:expr => a + b,
//!         a:expr "-" b:expr => a - b,
//!         a:expr "*" b:expr => a * b,
//!         "(" expr ")",                       // with no action, the one value is passed on
//!         n:NUM => n.parse()?,
//!     }
//! }
//!
//! assert_eq!(parse("2 * (3 + 4)").unwrap(), 14);
//! ```
//!
//! Without the two `left` lines this grammar is ambiguous, and does not compile. The error shows an
//! input with both of its readings, and the lines that [fix it](manual::conflicts).
//!
//! # Lists, options and borrowed text
//!
//! `?`, `*` and `+` give an `Option` or a `Vec`, and `**` is a list with a separator. A token's value
//! is its text, which borrows from the input for `'input`. `@span` says where an alternative lies.
//!
//! ```
//! struct Call<'input> {
//!     name: &'input str,
//!     arguments: Vec<Call<'input>>,
//!     span: grammar::Span,
//! }
//!
//! grammar::grammar! {
//!     skip " ";
//!     token NAME = r"[a-z]+";
//!
//!     pub rule call -> Call<'input> {
//!         name:NAME list:("(" call ** "," ")")? span:@span => {
//!             Call { name, arguments: list.unwrap_or_default(), span }
//!         }
//!     }
//! }
//!
//! let call = parse("max(a, f(b))").unwrap();
//! assert_eq!((call.name, call.arguments[1].span.range()), ("max", 7..11));
//! ```
//!
//! # Errors, recovery and trees
//!
//! An [`Error`] knows its span and exactly what could have come, and [`Error::render`] draws it on
//! the input. For more than `parse`, the generated `Grammar` gives a [`Parser`] for each `pub rule`.
//!
//! ```
//! grammar::grammar! {
//!     skip " ";
//!     token NAME = r"[a-z]+";
//!     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
//! }
//!
//! let error = parse("(a b)").unwrap_err();
//! assert_eq!((error.span().range(), error.found()), (3..4, Some(Terminal::NAME)));
//! println!("{}", error.render("(a b)"));
//!
//! // Recovery repairs the input, and still runs the actions.
//! let recovered = Grammar::list().recover("(a, b");
//! assert_eq!((recovered.value, recovered.errors.len()), (Some(vec!["a", "b"]), 1));
//!
//! // A tree needs no actions, and keeps every byte.
//! let tree = Grammar::list().tree("( a )").unwrap();
//! assert_eq!(tree.leaves().filter_map(|leaf| leaf.text()).collect::<String>(), "( a )");
//! ```
//!
//! # Where to go next
//!
//! | To | Read |
//! |---|---|
//! | lex indentation, string interpolation or here-documents | [recipes](manual::recipes) |
//! | use a lexer of your own, such as logos | [the language](manual::language#your-own-lexer) |
//! | split a grammar, or share one between crates | [parts](manual::parts) |
//! | parse a language that needs unbounded look-ahead | [forks](manual::forks) |
//! | word errors for your users, and steer recovery | [errors](manual::errors) |
//! | write a formatter or a language server | [trees](manual::trees), [documents](manual::documents) |
//! | go to the definition of a rule, or rename it | [editors](manual::editors) |
//! | port a grammar from yacc, LALRPOP or pest | [migrating](manual::migrating) |
//!
//! # Features
//!
//! The crate is `no_std`, and [can do without an allocator](manual::no_std).
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` (default) | stacks that spill to the heap, lists as `Vec`, trees, documents, forks and repair |
//! | `miette` | `miette::Diagnostic` for [`Error`] |
//! | `annotate-snippets` | `Error::annotate` |
//! | `serde` | `Serialize` for errors and trees, and `Deserialize` too for [`Span`] and [`Position`] |

#![no_std]

#[doc(inline)]
pub use grammar_runtime::*;

#[doc(hidden)]
pub use grammar_macro as __macros;

/// Turns a grammar into a parser. [The language](manual::language) is the reference.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token WORD = r"[a-z]+";
///     pub rule words -> Vec<&'input str> { WORD* }
/// }
///
/// assert_eq!(parse("to be").unwrap(), ["to", "be"]);
/// ```
///
/// It expands in place, in a module or a function, and adds three public names:
///
/// - `parse(input)` parses from the first `pub rule`.
/// - `Grammar` has a function for each `pub rule`, which gives a [`Parser`] or a [`TokenParser`].
/// - `Terminal` has a constant for each named token.
// It passes on `$crate`, so that generated code finds this crate under any name.
#[macro_export]
macro_rules! grammar {
    ($($declarations:tt)*) => {
        $crate::__macros::grammar! { @crate($crate) $($declarations)* }
    };
}

/// Gives a name to some declarations, so that grammars can `include` them. See [parts](manual::parts).
///
/// ```
/// grammar::part! {
///     answers;
///     rule answer -> bool { "yes" => true, "no" => false }
/// }
///
/// grammar::grammar! {
///     include answers;
///     extend rule answer { "aye" => true }
/// }
///
/// assert!(parse("aye").unwrap());
/// ```
#[macro_export]
macro_rules! part {
    ($($declarations:tt)*) => {
        $crate::__macros::part! { @crate($crate) $($declarations)* }
    };
}

/// The manual, a page to a module. These modules exist only in the documentation.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    grammar_macro::__manual! {
        tutorial, language, parts, recipes, api, trees, documents, conflicts, forks, algorithms, errors,
        no_std, editors, command_line, notations, migrating, limits,
    }
}
