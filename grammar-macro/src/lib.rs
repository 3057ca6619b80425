//! A compile-time parser generator. See [`grammar!`].

mod emit;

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
/// The crate that uses it must also depend on `grammar-runtime`. Conflicts and other faults of the
/// grammar are compile errors. The repository's `docs/language.md` is the reference.
#[proc_macro]
pub fn grammar(block: proc_macro::TokenStream) -> proc_macro::TokenStream {
    emit::expand(block.into()).into()
}
