//! Telling from an action's tokens whether it can fail. One that cannot needs no span and no `Result`.

use crate::util::CollectVec;
use proc_macro2::{Ident, TokenStream, TokenTree};

/// The standard library's macros that actions often call. None of them hides a `?`.
pub(crate) const PLAIN_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "concat",
    "dbg",
    "debug_assert",
    "eprintln",
    "format",
    "matches",
    "panic",
    "print",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Whether `tokens` may leave an action with an error. If the grammar `has_error_type`, any macro
/// that is not known may do so.
pub(super) fn may_fail(tokens: TokenStream, has_error_type: bool) -> bool {
    let tokens = tokens.into_iter().collect_vec();
    let is_one_of = |ident: &Ident, words: &[&str]| words.iter().any(|word| ident == word);
    (0..tokens.len()).any(|index| match &tokens[index..] {
        [TokenTree::Group(group), ..] => may_fail(group.stream(), has_error_type),
        [TokenTree::Punct(punct), ..] => punct.as_char() == '?',
        [TokenTree::Ident(ident), ..] if is_one_of(ident, &["return", "bail", "ensure"]) => true,
        [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_), ..] => {
            has_error_type && bang.as_char() == '!' && !is_one_of(name, PLAIN_MACROS)
        }
        _ => false,
    })
}
