//! The `layout` block.

use super::attributes::Place;
use super::cursor::{Cursor, is_punct};
use super::{Read, Reader};
use crate::diagnostic::{Location, Problem};
use crate::surface::{Layout, LayoutToken};
use proc_macro2::{Delimiter, Span};

const WIDEST_TAB: usize = 64;

impl Reader {
    pub(super) fn layout(&mut self, cursor: &mut Cursor, first: Span) -> Read<()> {
        self.only_once(self.surface.layout.is_some(), "`layout`", first)?;
        let location = self.locate(first, first);
        let mut inside = self.group(cursor, Delimiter::Brace, "its lines in `{...}`")?;
        let mut layout = blank(location);
        while !inside.is_empty() {
            if let Err(error) = self.layout_line(&mut inside, &mut layout) {
                self.give_up(error);
                while inside.next().is_some_and(|token| !is_punct(&token, ';')) {}
            }
        }
        self.surface.layout = Some(layout);
        Ok(())
    }

    fn layout_line(&mut self, cursor: &mut Cursor, layout: &mut Layout) -> Read<()> {
        let attributes = self.attributes(cursor)?;
        let mut left_out = blank(layout.location);
        let layout = if attributes.is_disabled { &mut left_out } else { layout };
        let first = cursor.span();
        let Layout { newline, indent, dedent, .. } = layout;
        let mut tokens = [("newline", newline), ("indent", indent), ("dedent", dedent)].into_iter();
        if let Some((word, token)) = tokens.find(|(word, _)| cursor.eat(word)) {
            self.only_once(token.is_some(), &format!("`{word}`"), first)?;
            let attributes = self.place(attributes, Place::PatternlessToken);
            *token = Some(LayoutToken { attributes, name: self.name(cursor, "the token's name")? });
            return self.punctuation(cursor, ";");
        }
        self.place(attributes, Place::Other);
        if cursor.eat("join") {
            loop {
                layout.joins.push((self.word(cursor)?, self.word(cursor)?));
                let has_comma = cursor.eat(",");
                if cursor.is_empty() || cursor.at(";") {
                    break;
                } else if !has_comma {
                    let help = r#"put a comma between two pairs, as in `join "(" ")", "[" "]";`"#;
                    return Err(self.expected(cursor, "`,` or `;`").with_help(help));
                }
            }
        } else if cursor.eat("tab") {
            self.only_once(layout.tab.is_some(), "`tab`", first)?;
            let width @ 1..=WIDEST_TAB = self.number(cursor)? else {
                let problem =
                    Problem::OutOfRange { what: "the width of a tab", least: 1, most: WIDEST_TAB };
                return Err(problem.at(self.since(first, cursor)));
            };
            layout.tab = Some(width as u32);
        } else {
            return Err(self.expected(cursor, "`newline`, `indent`, `dedent`, `join` or `tab`"));
        }
        self.punctuation(cursor, ";")
    }
}

fn blank(location: Location) -> Layout {
    Layout { newline: None, indent: None, dedent: None, joins: vec![], tab: None, location }
}
