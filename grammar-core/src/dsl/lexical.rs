//! Declarations of tokens.

use super::attributes::Place;
use super::cursor::{Cursor, is_punct};
use super::{Read, Reader};
use crate::surface::{
    Attributes, External, ExternalTerminal, Name, Pattern, Soft, Switch, TokenDeclaration,
};
use proc_macro2::{Delimiter, Span, TokenTree};

impl Reader {
    /// What follows `token`, which has attributes, or `skip`, which has none.
    pub(super) fn token(
        &mut self,
        cursor: &mut Cursor,
        attributes: Option<Attributes>,
        mode: Option<&Name>,
    ) -> Read<()> {
        let first = cursor.last_span();
        let name =
            attributes.as_ref().map(|_| self.name(cursor, "the token's name")).transpose()?;
        let mut patterns = Vec::new();
        let rest = self.token_rest(cursor, name.is_some(), &mut patterns);
        // Even a faulty declaration declares its name.
        let location = self.since(first, cursor);
        let (switch, failure) =
            rest.map_or_else(|error| (None, Some(error)), |switch| (switch, None));
        let attributes = attributes.unwrap_or_default();
        self.surface.tokens.push(TokenDeclaration {
            attributes,
            name,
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
            let text = self.text(cursor, "a literal \"...\" or a regular expression r\"...\"")?;
            let mut function = None;
            if cursor.eat("with") {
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
                function = Some(path);
            }
            patterns.push(Pattern { text, function });
            if !cursor.eat("|") {
                break;
            }
        }
        if cursor.eat("push") {
            return Ok(Some(Switch::Push(self.name(cursor, "the name of a mode")?)));
        }
        Ok(cursor.eat("pop").then_some(Switch::Pop))
    }

    pub(super) fn mode(&mut self, cursor: &mut Cursor) -> Read<()> {
        let name = self.name(cursor, "the mode's name")?;
        let mut inside = self.group(cursor, Delimiter::Brace, "the mode's tokens in `{...}`")?;
        self.block(&mut inside, Some(&name));
        self.surface.modes.push(name);
        Ok(())
    }

    pub(super) fn soft(&mut self, cursor: &mut Cursor) -> Read<()> {
        let keywords = self.words(cursor, |cursor| cursor.at("as"))?;
        self.punctuation(cursor, "as")?;
        let name = self.name(cursor, "the token that they stand for")?;
        self.surface.soft.push(Soft { keywords, name });
        self.semicolon(cursor)
    }

    pub(super) fn external(&mut self, cursor: &mut Cursor, first: Span) -> Read<()> {
        self.only_once(self.surface.external.is_some(), "`extern`", first)?;
        let token_type = self.rust_type(cursor, &[])?;
        let mut inside = self.group(cursor, Delimiter::Brace, "the terminals in `{...}`")?;
        let mut terminals = Vec::new();
        while !inside.is_empty() {
            match self.external_terminal(&mut inside) {
                Ok(terminal) => terminals.push(terminal),
                Err(error) => self.give_up(error),
            }
            inside.skip_past_comma();
        }
        self.surface.external = Some(External { token_type, terminals });
        Ok(())
    }

    fn external_terminal(&mut self, cursor: &mut Cursor) -> Read<ExternalTerminal> {
        let attributes = self.attributes(cursor)?;
        let attributes = self.place(attributes, Place::Token);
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
        Ok(ExternalTerminal {
            attributes,
            word,
            value_type,
            pattern,
            location: self.since(first, cursor),
        })
    }
}
