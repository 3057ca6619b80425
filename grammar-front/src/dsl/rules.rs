//! Rules, their alternatives, and the forms in them.

use super::attributes::Place;
use super::cursor::{Cursor, is_braces, is_punct};
use super::habits::{foreign_placeholder, receiver};
use super::{MAX_NESTING, Read, Reader};
use crate::diagnostic::Problem;
use crate::surface::{
    Alternative, Attributes, Binding, BindingSource, Item, ItemKind, Mention, Name, Repeat, Rule,
    TuplePattern, Word,
};
use proc_macro2::{Delimiter, Ident, TokenTree};

impl Cursor {
    fn at_binding(&mut self) -> bool {
        let offset = usize::from(self.at("mut"));
        let is_pattern = match self.ahead().nth(offset) {
            Some(TokenTree::Ident(_)) => true,
            Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Parenthesis,
            _ => false,
        };
        is_pattern && self.at_offset(offset + 1, ":") && !self.at_offset(offset + 1, "::")
    }
}

impl Reader {
    pub(super) fn rule(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Read<()> {
        let is_public = cursor.eat("pub");
        self.punctuation(cursor, "rule")?;
        let name = self.name(cursor, "the rule's name")?;
        let mut rule = Rule::new(attributes, is_public, name);
        // Even a faulty rule declares its name.
        let read = self.rule_rest(cursor, &mut rule);
        self.surface.rules.push(rule);
        read
    }

    pub(super) fn rule_rest(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Read<()> {
        if cursor.eat("<") {
            rule.parameters =
                self.in_angles(cursor, |reader, cursor| reader.name(cursor, "a parameter's name"))?;
        }
        if cursor.eat("->") {
            let value_type = self.rust_type(cursor, &['=']);
            rule.has_faulty_type = value_type.is_err();
            rule.value_type = Some(value_type?);
        }
        let wanted = if rule.value_type.is_some() {
            "alternatives in `{...}`"
        } else {
            "`-> Type`, or alternatives in `{...}`"
        };
        let mut inside = self.group(cursor, Delimiter::Brace, wanted)?;
        let (faults, mentions) = (self.diagnostics.len(), self.surface.mentions.len());
        while !inside.is_empty() {
            if let Err(error) = self.alternative(&mut inside, &mut rule.alternatives) {
                self.give_up(error);
                inside.skip_past_comma();
            }
        }
        if rule.alternatives.is_empty() && self.diagnostics.len() == faults {
            self.bare_rules.push(rule.name.clone());
        }
        // A template's parameter hides any symbol of its name.
        for mention in self.surface.mentions.split_off(mentions) {
            if !matches!(&mention, Mention::Symbol(name) if rule.has_parameter(name)) {
                self.surface.mentions.push(mention);
            }
        }
        Ok(())
    }

    /// What follows a `<`: things separated by commas, and the `>`.
    fn in_angles<T>(
        &mut self,
        cursor: &mut Cursor,
        one: impl Fn(&mut Self, &mut Cursor) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut all = vec![one(self, cursor)?];
        while cursor.eat(",") && !cursor.at(">") {
            all.push(one(self, cursor)?);
        }
        if cursor.eat(">") { Ok(all) } else { Err(self.expected(cursor, "`,` or `>`")) }
    }

    fn alternative(
        &mut self,
        cursor: &mut Cursor,
        alternatives: &mut Vec<Alternative>,
    ) -> Read<()> {
        let attributes = self.attributes(cursor)?;
        let is_enabled = !attributes.is_disabled;
        let attributes = self.place(attributes, Place::Alternative);
        let first = cursor.span();
        let at_end = |cursor: &mut Cursor| cursor.is_empty() || cursor.at(",") || cursor.at("=>");
        if at_end(cursor) {
            let error = self.expected(cursor, "a symbol");
            return Err(error.with_help("write `()` for an alternative that matches nothing"));
        }
        let (mut items, mut bindings) = (Vec::new(), Vec::new());
        while !at_end(cursor) {
            if cursor.at_binding() {
                bindings.push(self.binding(cursor, &mut items)?);
            } else {
                items.extend(self.unbound_item(cursor, 0)?);
            }
        }
        let location = self.since(first, cursor);
        let action = if cursor.eat("=>") { Some(self.action(cursor)?) } else { None };
        if let Some((text, span)) = action.clone().and_then(foreign_placeholder) {
            return Err(Problem::ForeignAction { text }.at(self.locate(span, span)));
        }
        if let Some(word) = action.as_ref().and_then(receiver) {
            let location = self.locate(word.span(), word.span());
            return Err(
                if word == "Self" { Problem::SelfType } else { Problem::SelfValue }.at(location)
            );
        }
        let is_block = action
            .clone()
            .and_then(|action| action.into_iter().last())
            .is_some_and(|last| is_braces(&last));
        let is_ended = cursor.eat(",") || cursor.is_empty() || is_block;
        let bar = action
            .iter()
            .flat_map(|action| action.clone())
            .filter(|token| is_punct(token, '|'))
            .last();
        if let Some(bar) = bar.filter(|_| !is_ended) {
            let problem =
                Problem::Expected { wanted: "`,` after the action".into(), found: "`|`".into() };
            let error = problem.at(self.locate(bar.span(), bar.span()));
            return Err(error.with_help("alternatives are separated by `,`; `|` is for a group"));
        }
        if let Some(start) = action.clone().and_then(|action| action.into_iter().next())
            && cursor.at("=>")
            && !is_ended
        {
            return Err(Problem::SwallowedAlternative.at(self.since(start.span(), cursor)));
        }
        if is_enabled {
            alternatives.push(Alternative { attributes, items, bindings, action, location });
        }
        if is_ended { Ok(()) } else { Err(self.expected(cursor, "`,` after the action")) }
    }

    /// A name that Rust code is to use.
    pub(super) fn binding_name(&mut self, cursor: &mut Cursor) -> Read<Name> {
        let name = self.name(cursor, "a name")?;
        if name.text != "_"
            && syn::parse2::<syn::Ident>(TokenTree::from(name.ident.clone()).into()).is_err()
        {
            let problem = Problem::ReservedName { name: name.text, reason: "it is a Rust keyword" };
            return Err(problem.at(name.location));
        }
        Ok(name)
    }

    fn binding(&mut self, cursor: &mut Cursor, items: &mut Vec<Item>) -> Read<Binding> {
        let mutable = if cursor.at("mut") { Some(self.name(cursor, "`mut`")?.ident) } else { None };
        let (name, parts) = match cursor.peek().cloned() {
            Some(group @ TokenTree::Group(_)) if mutable.is_none() => {
                let mut names = Vec::new();
                self.pattern_names(cursor, &mut names)?;
                let (ident, location) =
                    (Ident::new("_", group.span()), self.since(group.span(), cursor));
                let parts = TuplePattern { tokens: group.into(), names };
                (Name { text: "_".into(), ident, location }, Some(parts))
            }
            _ => (self.binding_name(cursor)?, None),
        };
        cursor.eat(":");
        let source = if !cursor.eat("@") {
            items.push(self.item(cursor, 0)?);
            BindingSource::Item(items.len() - 1)
        } else if cursor.eat("span") {
            BindingSource::Span
        } else if cursor.eat("errors") {
            BindingSource::Errors
        } else if cursor.eat("repaired") {
            BindingSource::Repaired
        } else if cursor.eat("span_of") {
            let mut inside =
                self.group(cursor, Delimiter::Parenthesis, "a bound name in `(...)`")?;
            let bound = self.name(&mut inside, "a bound name")?;
            self.end(&mut inside)?;
            BindingSource::SpanOf(bound)
        } else {
            return Err(self.expected(cursor, "`span`, `span_of(name)`, `errors` or `repaired`"));
        };
        Ok(Binding { name, mutable, parts, source })
    }

    /// Reads a tuple pattern, or one of its parts, and adds the names in it to `names`.
    fn pattern_names(&mut self, cursor: &mut Cursor, names: &mut Vec<Name>) -> Read<()> {
        if let Some(mut inside) = cursor.eat_group(Delimiter::Parenthesis) {
            while !inside.is_empty() {
                self.pattern_names(&mut inside, names)?;
                if !inside.is_empty() {
                    self.punctuation(&mut inside, ",")?;
                }
            }
        } else if !cursor.eat("..") {
            cursor.eat("mut");
            let name = self.binding_name(cursor)?;
            if name.text != "_" {
                names.push(name);
            }
        }
        Ok(())
    }

    /// An item, or none for a bare `()`.
    fn unbound_item(&mut self, cursor: &mut Cursor, depth: usize) -> Read<Option<Item>> {
        let item = self.item(cursor, depth)?;
        let is_nothing = matches!(&item.kind, ItemKind::Group(choices) if matches!(&choices[..], [only] if only.is_empty()));
        Ok(Some(item).filter(|_| !is_nothing))
    }

    fn item(&mut self, cursor: &mut Cursor, mut depth: usize) -> Read<Item> {
        let first = cursor.span();
        let mut item = self.atom(cursor, depth)?;
        loop {
            let kind = if cursor.eat("?") {
                ItemKind::Optional(item.into())
            } else if let Some(operator) =
                ["**?", "++?", "**", "++", "*", "+"].into_iter().find(|op| cursor.eat(op))
            {
                let separator =
                    if operator.len() > 1 { Some(self.atom(cursor, depth + 1)?) } else { None };
                let collection =
                    if cursor.eat("as") { Some(self.collection_type(cursor)?) } else { None };
                let (may_be_empty, may_trail) =
                    (operator.starts_with('*'), operator.ends_with('?'));
                ItemKind::Repeat(
                    Repeat { item, may_be_empty, separator, may_trail, collection }.into(),
                )
            } else if cursor.at(".") {
                let error = self.expected(cursor, "a symbol");
                return Err(
                    error.with_help("Rust code goes after `=>`, as in `x:symbol => x.to_string()`")
                );
            } else {
                return Ok(item);
            };
            item = Item { kind, location: self.since(first, cursor) };
            depth += 1;
            if depth > MAX_NESTING {
                return Err(Problem::NestedTooDeeply { limit: MAX_NESTING }.at(item.location));
            }
        }
    }

    fn atom(&mut self, cursor: &mut Cursor, depth: usize) -> Read<Item> {
        let first = cursor.span();
        if depth > MAX_NESTING {
            return Err(
                Problem::NestedTooDeeply { limit: MAX_NESTING }.at(self.locate(first, first))
            );
        }
        let kind = if let Some(mut inside) = cursor.eat_group(Delimiter::Parenthesis) {
            ItemKind::Group(self.choices(&mut inside, depth + 1)?)
        } else if cursor.at("as")
            || !matches!(cursor.peek(), Some(TokenTree::Ident(_) | TokenTree::Literal(_)))
        {
            return Err(self.not_a_symbol(cursor));
        } else {
            match self.word(cursor)? {
                Word::Literal(text) => ItemKind::Literal(text),
                Word::Name(name) if cursor.eat("<") => ItemKind::Name(
                    name,
                    self.in_angles(cursor, |reader, cursor| reader.item(cursor, depth + 1))?,
                ),
                Word::Name(name) => ItemKind::Name(name, Vec::new()),
            }
        };
        Ok(Item { kind, location: self.since(first, cursor) })
    }

    fn choices(&mut self, cursor: &mut Cursor, depth: usize) -> Read<Vec<Vec<Item>>> {
        let mut choices = vec![Vec::new()];
        while !cursor.is_empty() {
            let span = cursor.span();
            let code = [(cursor.at_binding(), "a binding"), (cursor.at("=>"), "an action")];
            if let Some(&(_, what)) = code.iter().find(|(found, _)| *found) {
                return Err(Problem::CodeInGroup { what }.at(self.locate(span, span)));
            } else if cursor.eat("|") {
                choices.push(Vec::new());
            } else if let (Some(item), Some(choice)) =
                (self.unbound_item(cursor, depth)?, choices.last_mut())
            {
                choice.push(item);
            }
        }
        Ok(choices)
    }
}
