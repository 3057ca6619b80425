//! Doing for a block what the compiler does for the macro: settling its conditions and fetching its parts.

use super::conditions::Configuration;
use super::modules::Crate;
use super::scopes::find_part;
use crate::read::{IncludedFile, Source};
use grammar_core::dsl::{self, Part};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;

/// What lies outside a file's text.
#[derive(Clone, Copy)]
pub(in crate::read) struct Surroundings<'a> {
    /// Where the file is, if it is one.
    pub(in crate::read) path: Option<&'a Path>,
    pub(in crate::read) configuration: &'a Configuration,
}

/// The assembly of one block.
pub(super) struct Assembly<'a> {
    surroundings: Surroundings<'a>,
    text: &'a str,
    /// The file's crate, which is read only once some block includes a part.
    home: &'a OnceCell<Crate>,
    /// Each part so far: its identity, and the scope that it stands in.
    parts: Vec<(Ident, usize)>,
    /// The different conditions so far, each with its value.
    pub(super) conditions: Vec<(TokenStream, bool)>,
}

impl<'a> Assembly<'a> {
    pub(super) fn new(
        surroundings: Surroundings<'a>,
        text: &'a str,
        home: &'a OnceCell<Crate>,
    ) -> Self {
        Self { surroundings, text, home, parts: Vec::new(), conditions: Vec::new() }
    }

    /// The whole of `block`, which stands at `offset`.
    pub(super) fn complete(&mut self, block: TokenStream, offset: usize) -> TokenStream {
        if dsl::is_too_deep(&block) {
            return block;
        }
        dsl::include_parts(self.settle(block), &mut |path, includer| {
            self.fetch(path, includer, offset)
        })
    }

    fn settle(&mut self, declarations: TokenStream) -> TokenStream {
        dsl::settle_conditions(declarations, &mut |condition| {
            let holds = self.surroundings.configuration.holds(condition)?;
            let text = condition.to_string();
            if self.conditions.iter().all(|(earlier, _)| earlier.to_string() != text) {
                self.conditions.push((condition.clone(), holds));
            }
            Some(holds)
        })
    }

    fn fetch(
        &mut self,
        path: &TokenStream,
        includer: Option<&Ident>,
        offset: usize,
    ) -> Option<Part> {
        let file = self.surroundings.path.unwrap_or(Path::new("<text>"));
        let home = self.home.get_or_init(|| match self.surroundings.path {
            Some(_) => Crate::around(file, self.text),
            None => Crate::read(file, file, self.text),
        });
        let outer = self.parts.iter().find(|(identity, _)| Some(identity) == includer);
        let scope = outer.map_or_else(|| home.scope_at(offset), |&(_, scope)| scope);
        let names = path.clone().into_iter().filter(|token| matches!(token, TokenTree::Ident(_)));
        let names: Vec<_> = names.map(|name| name.to_string()).collect();
        let (scope, index) = find_part(&home.scopes, scope, &names)?;
        let identity = Ident::new(&format!("part_{scope}_{index}"), Span::call_site());
        self.parts.push((identity.clone(), scope));
        let declarations = self.settle(home.scopes[scope].parts[index].declarations.clone());
        Some(Part { identity, declarations })
    }

    /// Appends the other files that parts came from to the text of `source`, and gives the function
    /// from a span to its bytes in all that text.
    pub(super) fn join_files(&self, source: &mut Source) -> impl Fn(Span) -> Range<usize> + use<> {
        let mut starts: Vec<(Span, usize)> = Vec::new();
        if let Some(home) = self.home.get() {
            let mut text = self.text.to_owned();
            for (index, file) in home.files.iter().enumerate() {
                let has_part =
                    self.parts.iter().any(|&(_, scope)| home.scopes[scope].file == index);
                if has_part && index != home.given {
                    text.push('\n');
                    let (name, start) = (file.path.display().to_string(), text.len());
                    source.included.push(IncludedFile { name, start });
                    starts.extend(file.anchor.map(|anchor| (anchor, start)));
                    text += &file.text;
                }
            }
            source.text = text.into();
        }
        move |span| {
            // Only spans of one file can be joined.
            let file = starts.iter().find(|(anchor, _)| anchor.join(span).is_some());
            let (start, bytes) = (file.map_or(0, |&(_, start)| start), span.byte_range());
            start + bytes.start..start + bytes.end
        }
    }
}
