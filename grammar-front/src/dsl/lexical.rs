//! Declarations of tokens.

use super::attributes::Place;
use super::cursor::{Cursor, is_punct};
use super::{Read, Reader};
use crate::diagnostic::Problem;
use crate::surface::{
    Attributes, External, ExternalTerminal, Fragment, Function, Mention, Mode, Name, Pattern, Soft,
    Switch, TokenDeclaration,
};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

const PATTERN: &str = "a literal \"...\" or a regular expression r\"...\"";

impl Reader {
    /// What follows `token` or `skip`.
    pub(super) fn token(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        is_skip: bool,
        mode: Option<&Name>,
    ) -> Read<()> {
        let first = cursor.last_span();
        let is_named = !is_skip || matches!(cursor.peek(), Some(TokenTree::Ident(_)));
        let name = is_named.then(|| self.name(cursor, "the token's name")).transpose()?;
        let mut patterns = Vec::new();
        let rest = self.token_rest(cursor, name.is_some(), &mut patterns);
        // Even a faulty declaration declares its name.
        let location = self.since(first, cursor);
        let (switch, failure) =
            rest.map_or_else(|error| (None, Some(error)), |switch| (switch, None));
        self.surface.tokens.push(TokenDeclaration {
            attributes,
            name,
            is_skip,
            mode: mode.cloned(),
            patterns,
            switch,
            location,
        });
        failure.map_or_else(|| self.semicolon(cursor), Err)
    }

    fn token_rest(
        &mut self,
        cursor: &mut Cursor,
        is_named: bool,
        patterns: &mut Vec<Pattern>,
    ) -> Read<Option<Switch>> {
        if is_named {
            self.punctuation(cursor, "=")?;
        }
        loop {
            let text = self.text(cursor, PATTERN)?;
            let mut function = None;
            let (first, scans) = (cursor.span(), cursor.eat("scan"));
            if scans || cursor.eat("with") {
                let path = cursor.take_outside_angles(|before, token| match token {
                    TokenTree::Ident(_) | TokenTree::Group(_) => {
                        before.is_some_and(|before| !is_punct(before, ':'))
                    }
                    token => !is_punct(token, ':') && !is_punct(token, '<'),
                });
                if path.is_empty() {
                    return Err(self.expected(cursor, "the name of a function"));
                }
                self.rust(path.clone(), cursor.last_span(), |input| {
                    input.parse::<syn::ExprPath>()
                })?;
                function = Some(Function { path, scans, location: self.since(first, cursor) });
            }
            patterns.push(Pattern { text, function });
            if !cursor.eat("|") {
                break;
            }
        }
        if cursor.eat("push") {
            return Ok(Some(Switch::Push(self.mode_name(cursor)?)));
        } else if cursor.eat("switch") {
            return Ok(Some(Switch::Replace(self.mode_name(cursor)?)));
        }
        Ok(cursor.eat("pop").then_some(Switch::Pop))
    }

    fn mode_name(&mut self, cursor: &mut Cursor) -> Read<Name> {
        let name = self.name(cursor, "the name of a mode")?;
        self.surface.mentions.push(Mention::Mode(name.clone()));
        Ok(name)
    }

    pub(super) fn mode(&mut self, cursor: &mut Cursor, docs: TokenStream) -> Read<()> {
        let name = self.name(cursor, "the mode's name")?;
        let base = cursor.eat("extends").then(|| self.mode_name(cursor)).transpose()?;
        let mut inside = self.group(cursor, Delimiter::Brace, "the mode's tokens in `{...}`")?;
        self.block(&mut inside, Some(&name));
        self.surface.modes.push(Mode { docs, name, base });
        Ok(())
    }

    pub(super) fn fragment(&mut self, cursor: &mut Cursor, docs: TokenStream) -> Read<()> {
        let name = self.name(cursor, "the fragment's name")?;
        self.punctuation(cursor, "=")?;
        let mut patterns = vec![self.text(cursor, PATTERN)?];
        while cursor.eat("|") {
            patterns.push(self.text(cursor, PATTERN)?);
        }
        self.surface.fragments.push(Fragment { docs, name, patterns });
        self.semicolon(cursor)
    }

    pub(super) fn state(&mut self, cursor: &mut Cursor, first: Span) -> Read<()> {
        self.only_once(self.surface.state.is_some(), "`state`", first)?;
        let state_type = self.rust_type(cursor, &[';'])?;
        let location = self.since(first, cursor);
        if borrows(state_type.clone()) {
            return Err(Problem::StateBorrows.at(location));
        }
        self.surface.state = Some((state_type, location));
        self.semicolon(cursor)
    }

    pub(super) fn soft(&mut self, cursor: &mut Cursor, forks: bool) -> Read<()> {
        let keywords = self.words(cursor, |cursor| cursor.at("as"))?;
        self.punctuation(cursor, "as")?;
        let name = self.name(cursor, "the token that they stand for")?;
        self.surface.mentions.push(Mention::Symbol(name.clone()));
        self.surface.soft.push(Soft { forks, keywords, name });
        self.semicolon(cursor)
    }

    pub(super) fn external(&mut self, cursor: &mut Cursor, first: Span) -> Read<()> {
        self.only_once(self.surface.external.is_some(), "`extern`", first)?;
        let token_type = self.rust_type(cursor, &[])?;
        let mut inside = self.group(cursor, Delimiter::Brace, "the terminals in `{...}`")?;
        let mut terminals = Vec::new();
        while !inside.is_empty() {
            match self.external_terminal(&mut inside) {
                Ok(terminal) => terminals.extend(terminal),
                Err(error) => self.give_up(error),
            }
            inside.skip_past_comma();
        }
        self.surface.external = Some(External { token_type, terminals });
        Ok(())
    }

    /// One line, unless `cfg` leaves it out.
    fn external_terminal(&mut self, cursor: &mut Cursor) -> Read<Option<ExternalTerminal>> {
        let attributes = self.attributes(cursor)?;
        let is_enabled = !attributes.is_disabled;
        let attributes = self.place(attributes, Place::PatternlessToken);
        let word = self.word(cursor)?;
        let value_type =
            if cursor.eat("->") { Some(self.rust_type(cursor, &['=', ','])?) } else { None };
        if cursor.at("=>") {
            return Err(self.expected(cursor, "`=` without `>`"));
        }
        self.punctuation(cursor, "=")?;
        let first = cursor.span();
        let pattern = cursor.take(cursor.ahead().take_while(|token| !is_punct(token, ',')).count());
        self.rust(pattern.clone(), cursor.last_span(), syn::Pat::parse_multi_with_leading_vert)?;
        let location = self.since(first, cursor);
        Ok(is_enabled.then_some(ExternalTerminal {
            attributes,
            word,
            value_type,
            pattern,
            location,
        }))
    }
}

/// Whether a type names a lifetime other than `'static`.
fn borrows(tokens: TokenStream) -> bool {
    let mut is_lifetime = false;
    tokens.into_iter().any(|token| {
        let was_lifetime = std::mem::replace(&mut is_lifetime, is_punct(&token, '\''));
        match token {
            TokenTree::Group(group) => borrows(group.stream()),
            TokenTree::Ident(name) => was_lifetime && name != "static",
            _ => false,
        }
    })
}
