//! The declarations of a block.

use super::attributes::{Place, Unplaced};
use super::cursor::{Cursor, is_braces, is_punct};
use super::{Read, Reader};
use crate::cfg::Associativity;
use crate::diagnostic::{Location, Problem};
use crate::surface::{Example, Hint, Name, PrecedenceLine};
use crate::util::closest;
use proc_macro2::{Delimiter, Span, TokenTree};

const KEYWORDS: [&str; 15] = [
    "rule",
    "pub",
    "token",
    "skip",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "type",
    "context",
    "extern",
    "mode",
    "soft",
    "sync",
    "hint",
];

/// These start a declaration too, but on a precedence or `sync` line they are names of tokens.
const FREE_KEYWORDS: [&str; 5] = ["fragment", "state", "layout", "include", "extend"];

impl Cursor {
    /// Whether a declaration clearly starts here, as one does where a `;` was forgotten.
    pub(super) fn at_declaration(&mut self) -> bool {
        let second_is =
            |cursor: &Self, test: fn(&TokenTree) -> bool| cursor.ahead().nth(1).is_some_and(test);
        let before_word =
            second_is(self, |token| matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_)));
        before_word && KEYWORDS.iter().any(|keyword| self.at(keyword))
            || self.at("extend") && self.at_offset(1, "rule")
    }
}

impl Reader {
    /// The declarations of the whole block, or of one `mode`.
    pub(super) fn block(&mut self, cursor: &mut Cursor, mode: Option<&Name>) {
        while !cursor.is_empty() {
            let left = cursor.ahead().count();
            let read = if mode.is_none() && cursor.at("#") && cursor.at_offset(1, "!") {
                cursor.take(2);
                self.group(cursor, Delimiter::Bracket, "`[`").map(|mut inside| {
                    self.option(&mut inside).unwrap_or_else(|error| self.give_up(error));
                })
            } else {
                self.declaration(cursor, mode)
            };
            if let Err(error) = read {
                self.give_up(error);
                let mut must_move = cursor.ahead().count() >= left;
                while std::mem::take(&mut must_move) || !cursor.at_declaration() {
                    if cursor.next().is_none_or(|token| is_punct(&token, ';') || is_braces(&token))
                    {
                        break;
                    }
                }
            }
        }
    }

    fn declaration(&mut self, cursor: &mut Cursor, mode: Option<&Name>) -> Read<()> {
        let attributes = self.attributes(cursor)?;
        if attributes.is_disabled {
            return self.pass_over(|reader| reader.after_attributes(cursor, attributes, mode));
        }
        self.after_attributes(cursor, attributes, mode)
    }

    fn after_attributes(
        &mut self,
        cursor: &mut Cursor,
        attributes: Unplaced,
        mode: Option<&Name>,
    ) -> Read<()> {
        let first = cursor.span();
        if cursor.eat(";") || cursor.eat(",") {
            return Ok(());
        } else if cursor.eat("token") {
            let attributes = self.place(attributes, Place::Token);
            return self.token(cursor, attributes, false, mode);
        } else if mode.is_none() && (cursor.at("pub") || cursor.at("rule")) {
            let attributes = self.place(attributes, Place::Rule);
            return self.rule(cursor, attributes);
        } else if mode.is_none() && cursor.eat("extend") {
            let attributes = self.place(attributes, Place::Extension);
            return self.extension(cursor, attributes);
        } else if mode.is_none() && cursor.eat("include") {
            let attributes = self.place(attributes, Place::Include);
            return self.include(cursor, &attributes);
        } else if mode.is_none() && cursor.eat("soft") {
            let forks = self.place(attributes, Place::Soft).fork;
            return self.soft(cursor, forks);
        }
        let attributes = self.place(attributes, Place::Other);
        if cursor.eat("skip") {
            self.token(cursor, attributes, true, mode)
        } else if mode.is_some() {
            Err(self.expected(cursor, "`token` or `skip`, which is all that a mode holds"))
        } else if let Some(kind) =
            Associativity::ALL.into_iter().find(|kind| cursor.eat(kind.keyword()))
        {
            let words = self.words(cursor, Cursor::at_declaration)?;
            let location = self.since(first, cursor);
            self.surface.levels.push(PrecedenceLine { associativity: kind, words, location });
            self.semicolon(cursor)
        } else if cursor.eat("type") {
            self.error_type(cursor, first)
        } else if cursor.eat("context") {
            self.context(cursor, first)
        } else if cursor.eat("extern") {
            self.external(cursor, first)
        } else if cursor.eat("mode") {
            self.mode(cursor, attributes.docs)
        } else if cursor.eat("fragment") {
            self.fragment(cursor, attributes.docs)
        } else if cursor.eat("state") {
            self.state(cursor, first)
        } else if cursor.eat("layout") {
            self.layout(cursor, first)
        } else if cursor.eat("sync") {
            let words = self.words(cursor, Cursor::at_declaration)?;
            self.surface.sync.extend(words);
            self.semicolon(cursor)
        } else if cursor.eat("hint") {
            self.hint(cursor)
        } else {
            let word = cursor.peek().map(ToString::to_string).unwrap_or_default();
            let error =
                self.expected(cursor, "a declaration, such as `rule`, `token`, `skip` or `left`");
            Err(match &*word {
                "use" | "fn" | "struct" | "enum" => {
                    error.with_help("put Rust items outside the macro; actions see them there")
                }
                _ => error.did_you_mean(closest(&word, KEYWORDS.into_iter().chain(FREE_KEYWORDS))),
            })
        }
    }

    /// The `;` after a declaration. A missing one is reported where it should be.
    pub(super) fn semicolon(&mut self, cursor: &mut Cursor) -> Read<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        let mut error = self.expected(cursor, "`;`");
        if cursor.is_empty() || cursor.at_declaration() || cursor.at("#") {
            error.location = self.since(cursor.last_span(), cursor);
            self.diagnostics.push(error.with_help("add `;` after this"));
            return Ok(());
        }
        Err(error)
    }

    pub(super) fn only_once(&mut self, is_second: bool, what: &str, span: Span) -> Read<()> {
        if is_second {
            return Err(Problem::Repeated { what: what.into() }.at(self.locate(span, span)));
        }
        Ok(())
    }

    fn error_type(&mut self, cursor: &mut Cursor, first: Span) -> Read<()> {
        if !cursor.eat("Error") {
            let error = self.expected(cursor, "`Error`");
            return Err(error.with_help("declare other types outside the macro"));
        }
        self.only_once(self.surface.error_type.is_some(), "`type Error`", first)?;
        self.punctuation(cursor, "=")?;
        self.surface.error_type = Some(self.rust_type(cursor, &[])?);
        self.semicolon(cursor)
    }

    fn hint(&mut self, cursor: &mut Cursor) -> Read<()> {
        let (example, location) = self.example(cursor)?;
        let meant = if cursor.eat("means") { Some(self.example(cursor)?) } else { None };
        self.punctuation(cursor, "=>")?;
        let message = self.message(cursor)?;
        self.surface.hints.push(Hint { example, meant, message, location });
        self.semicolon(cursor)
    }

    fn example(&mut self, cursor: &mut Cursor) -> Read<(Example, Location)> {
        let first = cursor.span();
        let example = match cursor.eat_group(Delimiter::Bracket) {
            Some(mut inside) => {
                let words = if inside.is_empty() {
                    Vec::new()
                } else {
                    self.words(&mut inside, |_| false)?
                };
                self.end(&mut inside)?;
                Example::Terminals(words)
            }
            None => Example::Text(
                self.text(cursor, "an example, as a string or as terminals in `[...]`")?,
            ),
        };
        Ok((example, self.since(first, cursor)))
    }
}
