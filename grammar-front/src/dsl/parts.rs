//! `part!`, and the `include` lines that bring parts into a block.
//!
//! A macro cannot look up a path. So each part is fetched before the block is read, by whoever can,
//! and is put in its place: `include a::b;` becomes `include a::b = IDENTITY { declarations };`.
//! The declarations keep their spans, which is why errors and editors land in the part's own file.

use super::conditions::{condition, value};
use super::cursor::{Cursor, is_braces, is_punct, regroup};
use super::{MAX_NESTING, Read, Reader};
use crate::diagnostic::Problem;
use crate::surface::{Attributes, Included};
use crate::util::CollectVec;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// A part, as an `include` takes it.
pub struct Part {
    /// A name that no other part has.
    pub identity: Ident,
    /// Its declarations, with their conditions settled.
    pub declarations: TokenStream,
}

/// The inside of a `part!`.
pub struct Definition {
    /// The attributes before its name.
    pub attributes: TokenStream,
    /// Its `pub` or `pub(...)`.
    pub visibility: TokenStream,
    /// Its name.
    pub name: Ident,
    /// All that follows the first line.
    pub declarations: TokenStream,
}

impl Definition {
    /// Splits off the first line.
    ///
    /// # Errors
    /// The place where that line goes wrong.
    pub fn read(tokens: TokenStream) -> Result<Self, Span> {
        let mut cursor = Cursor::new(tokens, Span::call_site());
        let (mut attributes, mut visibility) = (TokenStream::new(), TokenStream::new());
        while cursor.at("#") && !cursor.at_offset(1, "!") {
            attributes.extend(cursor.take(2));
        }
        if cursor.at("pub") {
            let is_restricted = matches!(cursor.ahead().nth(1), Some(TokenTree::Group(group))
                if group.delimiter() == Delimiter::Parenthesis);
            visibility = cursor.take(1 + usize::from(is_restricted));
        }
        let Some(TokenTree::Ident(name)) = cursor.peek().cloned() else {
            return Err(cursor.span());
        };
        cursor.next();
        if !cursor.eat(";") {
            return Err(name.span());
        }
        Ok(Self { attributes, visibility, name, declarations: cursor.take(usize::MAX) })
    }
}

/// Gives the part at a path. It is also told the identity of the part that includes it, if one does.
pub type Fetch<'a> = dyn FnMut(&TokenStream, Option<&Ident>) -> Option<Part> + 'a;

/// `block` with each part that `fetch` has in its place. One that is there already is left empty.
pub fn include_parts(block: TokenStream, fetch: &mut Fetch<'_>) -> TokenStream {
    Inclusion { fetch, seen: Vec::new(), open: Vec::new() }.fill(block)
}

struct Inclusion<'a, 'f> {
    fetch: &'a mut Fetch<'f>,
    seen: Vec<Ident>,
    /// The parts that are being filled, from the outermost.
    open: Vec<Ident>,
}

impl Inclusion<'_, '_> {
    fn fill(&mut self, block: TokenStream) -> TokenStream {
        let mut cursor = Cursor::new(block, Span::call_site());
        let mut filled: Vec<TokenTree> = Vec::new();
        while let Some(token) = cursor.next() {
            let is_include = matches!(&token, TokenTree::Ident(word) if word == "include")
                && starts_enabled_declaration(&filled);
            filled.push(token);
            if is_include {
                let (path, is_whole) = cursor.take_path();
                filled.extend(path.clone());
                if is_whole && self.open.len() <= MAX_NESTING {
                    filled.extend(self.part(&mut cursor, &path).into_iter().flatten());
                }
            }
        }
        filled.into_iter().collect()
    }

    /// What is to follow `path`.
    fn part(&mut self, cursor: &mut Cursor, path: &TokenStream) -> Option<[TokenTree; 3]> {
        let Part { identity, declarations } =
            cursor.take_part().or_else(|| (self.fetch)(path, self.open.last()))?;
        let mut inside = TokenStream::new();
        if !self.seen.contains(&identity) {
            self.seen.push(identity.clone());
            self.open.push(identity.clone());
            inside = self.fill(declarations);
            self.open.pop();
        }
        let braces = Group::new(Delimiter::Brace, inside);
        Some([Punct::new('=', Spacing::Alone).into(), identity.into(), braces.into()])
    }
}

/// Whether a declaration can start after `before`, and none of its attributes is `cfg(false)`.
fn starts_enabled_declaration(before: &[TokenTree]) -> bool {
    let mut rest = before;
    while let [earlier @ .., hash, TokenTree::Group(attribute)] = rest
        && is_punct(hash, '#')
    {
        if condition(attribute).is_some_and(|condition| value(&condition) == Some(false)) {
            return false;
        }
        rest = earlier;
    }
    match rest {
        [] => true,
        [.., bang, TokenTree::Group(_)] if is_punct(bang, '!') => true,
        [.., last] => is_punct(last, ';') || is_punct(last, ',') || is_braces(last),
    }
}

/// `tokens` with `crate` for each `$crate`, which only a `macro_rules!` can resolve.
pub fn with_plain_crate(tokens: TokenStream) -> TokenStream {
    let mut plain: Vec<TokenTree> = Vec::new();
    for token in tokens {
        if matches!(&token, TokenTree::Ident(word) if word == "crate") {
            plain.pop_if(|before| is_punct(before, '$'));
        }
        plain.push(match &token {
            TokenTree::Group(group) => regroup(group, with_plain_crate(group.stream())),
            _ => token,
        });
    }
    plain.into_iter().collect()
}

impl Cursor {
    /// Takes what there is of a path such as `a::b` or `$crate::b`, and says whether that is all of one.
    pub(super) fn take_path(&mut self) -> (TokenStream, bool) {
        let mut path = TokenStream::new();
        loop {
            if self.at("::") {
                path.extend(self.take(2));
            } else if !path.is_empty() {
                return (path, true);
            }
            if self.at("$") {
                path.extend(self.take(1));
            }
            let Some(TokenTree::Ident(_)) = self.peek() else { return (path, false) };
            path.extend(self.take(1));
        }
    }

    /// Takes `= IDENTITY { declarations }`, if that is next.
    fn take_part(&mut self) -> Option<Part> {
        let next = self.ahead().take(3).collect_vec();
        let [equals, TokenTree::Ident(identity), TokenTree::Group(inside)] = next[..] else {
            return None;
        };
        let part = Part { identity: identity.clone(), declarations: inside.stream() };
        is_punct(equals, '=').then_some(part).inspect(|_| _ = self.take(3))
    }
}

impl Reader {
    pub(super) fn path(&mut self, cursor: &mut Cursor, wanted: &str) -> Read<TokenStream> {
        let (path, is_whole) = cursor.take_path();
        if is_whole { Ok(path) } else { Err(self.expected(cursor, wanted)) }
    }

    /// What follows `include`.
    pub(super) fn include(&mut self, cursor: &mut Cursor, attributes: &Attributes) -> Read<()> {
        let first = cursor.span();
        let path = self.path(cursor, "the path of a `part!`, such as `crate::tokens`")?;
        let location = self.since(first, cursor);
        let part = cursor.take_part();
        let (index, mentions) = (self.surface.includes.len(), self.surface.mentions.len());
        let start = self.surface.locations.next_id();
        self.surface.includes.push(Included {
            path: path.clone(),
            identity: part.as_ref().map(|part| part.identity.clone()),
            is_direct: !self.is_in_part,
            allow_unused: attributes.allow_unused,
            locations: start..start,
        });
        if let Some(part) = part {
            let was_in_part = std::mem::replace(&mut self.is_in_part, true);
            self.block(&mut Cursor::new(part.declarations, first), None);
            self.is_in_part = was_in_part;
            self.surface.includes[index].locations.end = self.surface.locations.next_id();
            self.surface.mentions.truncate(mentions);
        } else if !self.is_disabled {
            let path = path.to_string().replace(' ', "");
            self.give_up(Problem::UnknownPart { path }.at(location));
        }
        self.semicolon(cursor)
    }
}
