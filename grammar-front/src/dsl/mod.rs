//! Reads the tokens of a `grammar!` block into a [`Surface`].
//!
//! After a mistake, reading goes on at the next alternative or declaration, so that one build
//! reports them all and editors keep the rest of the grammar.

mod attributes;
mod conditions;
mod context;
mod cursor;
mod declarations;
mod extensions;
mod habits;
mod layout;
mod lexical;
mod parts;
mod rules;
mod rust;

pub use conditions::settle_conditions;
pub use cursor::regroup;
pub use parts::{Definition, Fetch, Part, include_parts, with_plain_crate};

use crate::diagnostic::{Diagnostic, Location, Problem};
use crate::surface::{Mention, Name, Rule, Surface, Text, TokenRange, Word};
use cursor::Cursor;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// How deep brackets may nest in a block, and forms in an alternative.
pub const MAX_NESTING: usize = 64;

/// Whether brackets nest in `tokens` more deeply than they may in a block.
pub fn is_too_deep(tokens: &TokenStream) -> bool {
    rust::too_deep(tokens, MAX_NESTING).is_some()
}

/// Reads a block, whose conditions are settled and whose parts are in place.
///
/// What cannot be read is left out and reported.
pub fn read(tokens: TokenStream) -> (Surface, Vec<Diagnostic>) {
    let mut reader = Reader::default();
    reader.locate(Span::call_site(), Span::call_site());
    match rust::too_deep(&tokens, MAX_NESTING) {
        Some(span) => {
            let location = reader.locate(span, span);
            reader.give_up(Problem::NestedTooDeeply { limit: MAX_NESTING }.at(location));
        }
        None => reader.block(&mut Cursor::new(tokens, Span::call_site()), None),
    }
    reader.extend_rules();
    reader.check_lifetimes();
    (reader.surface, reader.diagnostics)
}

type Read<T> = Result<T, Diagnostic>;

#[derive(Default)]
struct Reader {
    surface: Surface,
    diagnostics: Vec<Diagnostic>,
    /// The names of the options so far.
    options: Vec<String>,
    /// The `extend rule` declarations.
    extensions: Vec<Rule>,
    /// The rules that have no alternative of their own, though nothing in them is faulty.
    bare_rules: Vec<Name>,
    is_in_part: bool,
    /// Whether what it reads is under `cfg(false)`.
    is_disabled: bool,
}

impl Reader {
    /// Has `read` go over what `cfg` leaves out. As in Rust, that must still be well formed.
    fn pass_over(&mut self, read: impl FnOnce(&mut Self) -> Read<()>) -> Read<()> {
        let mut scratch = Self { is_disabled: true, ..Self::default() };
        scratch.surface.locations = std::mem::take(&mut self.surface.locations);
        let outcome = read(&mut scratch);
        self.surface.locations = scratch.surface.locations;
        self.surface.mentions.extend(scratch.surface.mentions);
        self.diagnostics.extend(scratch.diagnostics);
        outcome
    }

    fn locate(&mut self, first: Span, last: Span) -> Location {
        self.surface.locations.push(TokenRange { first, last })
    }

    /// The location from `first` to the last token taken.
    fn since(&mut self, first: Span, cursor: &Cursor) -> Location {
        self.locate(first, cursor.last_span())
    }

    /// Reports a mistake for which something is left out.
    fn give_up(&mut self, error: Diagnostic) {
        self.surface.incomplete = true;
        self.diagnostics.push(error);
    }

    /// The error for the next token not being what is `wanted`.
    fn expected(&mut self, cursor: &mut Cursor, wanted: &str) -> Diagnostic {
        let found = match cursor.peek() {
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "`(`".into(),
                Delimiter::Bracket => "`[`".into(),
                _ => "`{`".into(),
            },
            Some(token) => format!("`{token}`"),
            None => "nothing".into(),
        };
        let location = self.locate(cursor.span(), cursor.span());
        Problem::Expected { wanted: wanted.into(), found }.at(location)
    }

    fn punctuation(&mut self, cursor: &mut Cursor, text: &str) -> Read<()> {
        if cursor.eat(text) { Ok(()) } else { Err(self.expected(cursor, &format!("`{text}`"))) }
    }

    fn end(&mut self, cursor: &mut Cursor) -> Read<()> {
        if cursor.is_empty() { Ok(()) } else { Err(self.expected(cursor, "nothing more")) }
    }

    fn group(&mut self, cursor: &mut Cursor, delimiter: Delimiter, wanted: &str) -> Read<Cursor> {
        cursor.eat_group(delimiter).ok_or_else(|| self.expected(cursor, wanted))
    }

    fn name(&mut self, cursor: &mut Cursor, wanted: &str) -> Read<Name> {
        let Some(TokenTree::Ident(ident)) = cursor.peek().cloned() else {
            return Err(self.expected(cursor, wanted));
        };
        cursor.next();
        let text = ident.to_string().trim_start_matches("r#").to_owned();
        Ok(Name { text, location: self.locate(ident.span(), ident.span()), ident })
    }

    fn text(&mut self, cursor: &mut Cursor, wanted: &str) -> Read<Text> {
        let Some(TokenTree::Literal(literal)) = cursor.peek().cloned() else {
            return Err(self.expected(cursor, wanted));
        };
        let (bytes, is_bytes) = match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(text) if text.suffix().is_empty() => (text.value().into_bytes(), false),
            syn::Lit::ByteStr(text) if text.suffix().is_empty() => (text.value(), true),
            syn::Lit::Char(c) => {
                let help = format!("write it as a string: {:?}", c.value().to_string());
                return Err(self.expected(cursor, wanted).with_help(help));
            }
            _ => return Err(self.expected(cursor, wanted)),
        };
        cursor.next();
        let is_raw = literal.to_string().trim_start_matches('b').starts_with('r');
        if is_raw {
            self.surface.mentions.push(Mention::Pattern(literal.clone()));
        }
        Ok(Text { bytes, is_raw, is_bytes, location: self.locate(literal.span(), literal.span()) })
    }

    /// A string that is a message, whether raw or not.
    fn message(&mut self, cursor: &mut Cursor) -> Read<String> {
        Ok(String::from_utf8_lossy(&self.text(cursor, "a string")?.bytes).into_owned())
    }

    fn word(&mut self, cursor: &mut Cursor) -> Read<Word> {
        const WANTED: &str = "a name or a literal";
        if let Some(TokenTree::Ident(_)) = cursor.peek() {
            let name = self.name(cursor, WANTED)?;
            self.surface.mentions.push(Mention::Symbol(name.clone()));
            return Ok(Word::Name(name));
        }
        match self.text(cursor, WANTED)? {
            Text { is_raw: true, location, .. } => Err(Problem::PatternInRule.at(location)),
            text => Ok(Word::Literal(text)),
        }
    }

    /// One or more words, as far as `stop` allows.
    fn words(
        &mut self,
        cursor: &mut Cursor,
        stop: impl Fn(&mut Cursor) -> bool,
    ) -> Read<Vec<Word>> {
        let mut words = vec![self.word(cursor)?];
        while matches!(cursor.peek(), Some(TokenTree::Ident(_) | TokenTree::Literal(_)))
            && !stop(cursor)
        {
            words.push(self.word(cursor)?);
        }
        Ok(words)
    }

    fn number(&mut self, cursor: &mut Cursor) -> Read<usize> {
        if let Some(TokenTree::Literal(literal)) = cursor.peek()
            && let syn::Lit::Int(number) = syn::Lit::new(literal.clone())
        {
            cursor.next();
            return Ok(number.base10_parse().unwrap_or(usize::MAX));
        }
        Err(self.expected(cursor, "a number"))
    }
}
