//! The `context` line.

use super::cursor::{Cursor, is_punct};
use super::rust::with_bare_lifetimes;
use super::{Read, Reader};
use crate::generics::{Generic, GenericKind, Generics};
use crate::surface::Context;
use crate::util::CollectVec;
use proc_macro2::{Delimiter, Span, TokenStream};
use syn::GenericParam;

impl Reader {
    pub(super) fn context(&mut self, cursor: &mut Cursor, first: Span) -> Read<()> {
        self.only_once(self.surface.context.is_some(), "`context`", first)?;
        let mut context =
            Context { generics: self.generics(cursor, first)?, parameters: Vec::new() };
        let mut inside = self.group(cursor, Delimiter::Parenthesis, "parameters in `(...)`")?;
        while !inside.is_empty() {
            if inside.at("mut") {
                let error = self.expected(&mut inside, "a parameter's name");
                return Err(error.with_help("to change it, take a reference: `name: &mut Type`"));
            }
            let name = self.binding_name(&mut inside)?;
            self.punctuation(&mut inside, ":")?;
            context.parameters.push((name.ident, self.rust_type(&mut inside, &[','])?));
            inside.eat(",");
        }
        if cursor.at("where") {
            let clause = cursor.take_outside_angles(|_, _| false);
            self.rust(clause.clone(), first, |input| input.parse::<syn::WhereClause>())?;
            let mut predicates = clause.into_iter().skip(1).collect_vec();
            predicates.pop_if(|last| is_punct(last, ','));
            if !predicates.is_empty() {
                context.generics.predicates.push(TokenStream::from_iter(predicates));
            }
        }
        self.surface.context = Some(context);
        self.semicolon(cursor)
    }

    /// A `<...>`, if one is next.
    fn generics(&mut self, cursor: &mut Cursor, first: Span) -> Read<Generics> {
        let tokens =
            cursor.take_outside_angles(|before, token| before.is_some() || !is_punct(token, '<'));
        let parsed: syn::Generics = self.rust(tokens.clone(), first, |input| input.parse())?;
        let mut written = Cursor::new(with_bare_lifetimes(tokens), first);
        let mut generics = Generics::default();
        for parameter in parsed.params {
            // The `<`, or the comma after the parameter before.
            written.next();
            let declaration = written.take_outside_angles(|_, token| {
                [',', '=', '>'].iter().any(|&end| is_punct(token, end))
            });
            written.take_outside_angles(|_, token| is_punct(token, ',') || is_punct(token, '>'));
            let (kind, name) = match parameter {
                GenericParam::Lifetime(own) => (GenericKind::Lifetime, own.lifetime.ident),
                GenericParam::Type(own) => (GenericKind::Type, own.ident),
                GenericParam::Const(own) if declaration.to_string().ends_with(" usize") => {
                    (GenericKind::Length, own.ident)
                }
                GenericParam::Const(own) => (GenericKind::Constant, own.ident),
            };
            generics.parameters.push(Generic { kind, name, declaration });
        }
        Ok(generics)
    }
}
