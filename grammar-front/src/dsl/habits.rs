//! Help for what people write out of habit, from other tools or from the rest of Rust.

use super::Reader;
use super::cursor::{Cursor, is_braces, is_punct, regroup};
use crate::diagnostic::{Diagnostic, Problem};
use crate::lower::PLAIN_MACROS;
use crate::util::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// LALRPOP's `<>` or yacc's `$1` in an action. What a macro is given may be anything.
pub(super) fn foreign_placeholder(action: TokenStream) -> Option<(&'static str, Span)> {
    let tokens = action.into_iter().collect_vec();
    (0..tokens.len()).find_map(|index| match (tokens[..index].last(), &tokens[index..]) {
        (before, [TokenTree::Group(group), ..])
            if !before.is_some_and(|token| is_punct(token, '!')) =>
        {
            foreign_placeholder(group.stream())
        }
        (_, [sign, TokenTree::Literal(_), ..]) if is_punct(sign, '$') => Some(("$", sign.span())),
        // After a path, these are empty generic arguments.
        (Some(TokenTree::Ident(_)), _) => None,
        (Some(before), _) if is_punct(before, ':') => None,
        (_, [open, close, ..]) if is_punct(open, '<') && is_punct(close, '>') => {
            Some(("<>", open.span()))
        }
        _ => None,
    })
}

/// A `Self` or `self` in an action, unless the action may declare an item that gives it a meaning.
pub(super) fn receiver(action: &TokenStream) -> Option<Ident> {
    let item = find_word(action, &["impl", "trait", "struct", "enum", "union", "use"]);
    if item.is_some() { None } else { find_word(action, &["Self", "self"]) }
}

/// The first of `words` in some Rust. It passes over `self::` and what an unknown macro is given.
pub(super) fn find_word(tokens: &TokenStream, words: &[&str]) -> Option<Ident> {
    let tokens = tokens.clone().into_iter().collect_vec();
    (0..tokens.len()).find_map(|index| match (&tokens[..index], &tokens[index..]) {
        ([.., TokenTree::Ident(name), bang], [TokenTree::Group(_), ..])
            if is_punct(bang, '!') && !PLAIN_MACROS.iter().any(|plain| name == plain) =>
        {
            None
        }
        (_, [TokenTree::Group(group), ..]) => find_word(&group.stream(), words),
        (_, [TokenTree::Ident(word), colon, ..]) if word == "self" && is_punct(colon, ':') => None,
        (_, [TokenTree::Ident(word), ..]) if words.iter().any(|each| word == each) => {
            Some(word.clone())
        }
        _ => None,
    })
}

impl Reader {
    /// The error for something else where a symbol should be, with help for habits from other tools.
    pub(super) fn not_a_symbol(&mut self, cursor: &mut Cursor) -> Diagnostic {
        let habits = [
            ("|", "separate alternatives with `,`, or group them as `(a | b)`"),
            ("as", "`as` follows a repetition, as in `xs:item* as Collection`"),
            ("@", "bind a span to a name, as in `s:@span`"),
            ("<", "bind a symbol as `name:symbol`"),
            (":", "bind a name or a tuple of names, as in `name:symbol`"),
            (";", "separate alternatives with `,`"),
            ("->", "an action follows `=>`"),
            (
                "%",
                "put `#[prec(X)]` before the alternative for `%prec X`, and write `()` for `%empty`",
            ),
            ("~", "symbols follow each other with only a space between them"),
            (
                "!",
                "there are no look-ahead predicates; the longest token wins, and a literal beats a pattern",
            ),
            ("&", "there are no look-ahead predicates; the parser looks ahead by itself"),
            ("#", "an attribute stands before its alternative; is a `,` missing?"),
        ];
        let help = match cursor.peek() {
            Some(token) if is_braces(token) => Some("an action follows `=>`"),
            _ => habits.into_iter().find(|(text, _)| cursor.at(text)).map(|(_, help)| help),
        };
        let mut error = self.expected(cursor, "a symbol");
        error.help.extend(help.map(String::from));
        error
    }

    /// Reports each lifetime in a rule's type that is not declared, and puts `'input` in its place.
    pub(super) fn check_lifetimes(&mut self) {
        let declared = self.surface.context.iter().flat_map(|context| context.generics.lifetimes());
        let mut known = declared.map(ToString::to_string).collect_vec();
        known.extend(["input", "static", "_"].map(String::from));
        for index in 0..self.surface.rules.len() {
            let written = self.surface.rules[index].value_type.take();
            self.surface.rules[index].value_type =
                written.map(|tokens| self.with_known_lifetimes(tokens, &known));
        }
    }

    fn with_known_lifetimes(&mut self, tokens: TokenStream, known: &[String]) -> TokenStream {
        let mut tokens = tokens.into_iter().collect_vec();
        // `for<'a>` declares its own, and a macro may.
        let declares = |token: &TokenTree| {
            matches!(token, TokenTree::Ident(word) if word == "for") || is_punct(token, '!')
        };
        if tokens.iter().any(declares) {
            return tokens.into_iter().collect();
        }
        for index in 0..tokens.len() {
            tokens[index] = match &tokens[..=index] {
                [.., TokenTree::Group(group)] => {
                    regroup(group, self.with_known_lifetimes(group.stream(), known))
                }
                [.., tick, TokenTree::Ident(name)]
                    if is_punct(tick, '\'') && !known.contains(&name.to_string()) =>
                {
                    let location = self.locate(tick.span(), name.span());
                    self.diagnostics
                        .push(Problem::UnknownLifetime { name: name.to_string() }.at(location));
                    Ident::new("input", name.span()).into()
                }
                _ => continue,
            };
        }
        tokens.into_iter().collect()
    }
}
