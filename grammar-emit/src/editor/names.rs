//! The names that a block declares and uses, however faulty it is.

use super::super::api::item_name;
use grammar_front::surface::{Mention, Name, Surface, Word};
use grammar_front::util::{CollectVec, FastMap};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Names of different kinds do not clash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// A rule, a token or a label of precedence.
    Symbol,
    Mode,
    Fragment,
}

impl Kind {
    /// The module in which a part has its names of this kind.
    pub(super) fn module(self) -> TokenStream {
        match self {
            Self::Symbol => quote!(symbols),
            Self::Mode => quote!(modes),
            Self::Fragment => quote!(fragments),
        }
    }

    /// The associated type through which a part reaches its grammar's names of this kind.
    pub(super) fn type_in_includer(self) -> Option<TokenStream> {
        match self {
            Self::Symbol => Some(quote!(Symbols)),
            Self::Mode => Some(quote!(Modes)),
            Self::Fragment => None,
        }
    }

    /// The constants for the names that need no declaration.
    pub(super) fn built_in(self, names: &Names<'_>) -> TokenStream {
        match self {
            Self::Symbol => quote! {
                /// The end of input. It takes no text.
                pub const EOF: ();
                /// The symbol for recovery from a syntax error.
                pub const error: ();
            },
            Self::Mode if !names.indices.contains_key(&(self, "main")) => quote! {
                /// The mode in which the lexer starts.
                pub const main: ();
            },
            _ => quote!(),
        }
    }
}

pub(super) struct Declared<'a> {
    pub(super) kind: Kind,
    pub(super) name: &'a Name,
    /// The public type that has an item of this name: `Terminal` or `Grammar`.
    pub(super) owner: Option<TokenStream>,
    docs: TokenStream,
    /// What follows the name's colon.
    signature: TokenStream,
}

impl Declared<'_> {
    pub(super) fn constant(&self, has_docs: bool) -> TokenStream {
        let (name, signature) = (item_name(&self.name.ident), &self.signature);
        let docs = has_docs.then_some(&self.docs);
        quote!(#docs pub const #name: #signature;)
    }
}

pub(super) struct Names<'a> {
    mentions: &'a [Mention],
    declared: Vec<Declared<'a>>,
    indices: FastMap<(Kind, &'a str), usize>,
}

impl<'a> Names<'a> {
    pub(super) fn new(surface: &'a Surface) -> Self {
        let mut names =
            Self { mentions: &surface.mentions, declared: Vec::new(), indices: FastMap::default() };
        names.declare_tokens(surface);
        let has_entry = surface.rules.iter().any(|rule| rule.is_public);
        for (index, rule) in surface.rules.iter().enumerate() {
            let owner = (rule.is_public || index == 0 && !has_entry).then(|| quote!(Grammar));
            let value_type = rule.value_type.clone().unwrap_or(quote!(()));
            names.declare(Kind::Symbol, &rule.name, &rule.attributes.docs, value_type, owner);
        }
        for word in surface.levels.iter().flat_map(|line| &line.words) {
            if let Word::Name(label) = word {
                names.declare(Kind::Symbol, label, &quote!(), quote!(()), None);
            }
        }
        for mode in &surface.modes {
            names.declare(Kind::Mode, &mode.name, &mode.docs, quote!(()), None);
        }
        for fragment in &surface.fragments {
            let patterns =
                fragment.patterns.iter().map(|text| String::from_utf8_lossy(&text.bytes));
            let text = patterns.collect_vec().join("|");
            names.declare(
                Kind::Fragment,
                &fragment.name,
                &fragment.docs,
                quote!(&str = #text),
                None,
            );
        }
        names
    }

    fn declare_tokens(&mut self, surface: &'a Surface) {
        let text = surface.options.bytes.map_or(quote!(&'input str), |_| quote!(&'input [u8]));
        let mut token = |name, docs, value_type| {
            self.declare(Kind::Symbol, name, docs, value_type, Some(quote!(Terminal)));
        };
        for declaration in &surface.tokens {
            if let Some(name) = &declaration.name {
                token(name, &declaration.attributes.docs, text.clone());
            }
        }
        if let Some(layout) = &surface.layout {
            for line in [&layout.newline, &layout.indent, &layout.dedent].into_iter().flatten() {
                token(&line.name, &line.attributes.docs, text.clone());
            }
        }
        for line in surface.external.iter().flat_map(|external| &external.terminals) {
            if let Word::Name(name) = &line.word {
                token(name, &line.attributes.docs, line.value_type.clone().unwrap_or(quote!(())));
            }
        }
    }

    /// The first declaration of a name counts.
    fn declare(
        &mut self,
        kind: Kind,
        name: &'a Name,
        docs: &TokenStream,
        signature: TokenStream,
        owner: Option<TokenStream>,
    ) {
        let is_built_in = kind == Kind::Symbol && matches!(&*name.text, "EOF" | "error");
        if can_be_item(&name.text) && !is_built_in && self.find(kind, name).is_none() {
            self.indices.insert((kind, &name.text), self.declared.len());
            self.declared.push(Declared { kind, name, owner, docs: docs.clone(), signature });
        }
    }

    pub(super) fn find(&self, kind: Kind, name: &'a Name) -> Option<&Declared<'a>> {
        Some(&self.declared[*self.indices.get(&(kind, &name.text))?])
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Declared<'a>> {
        self.declared.iter()
    }

    pub(super) fn of(&self, kind: Kind) -> impl Iterator<Item = &Declared<'a>> {
        self.all().filter(move |declared| declared.kind == kind)
    }

    /// The uses of symbols and modes, in order.
    pub(super) fn mentioned(&self) -> impl Iterator<Item = (Kind, &'a Name)> {
        self.mentions.iter().filter_map(|mention| match mention {
            Mention::Symbol(name) if can_be_item(&name.text) => Some((Kind::Symbol, name)),
            Mention::Mode(name) if can_be_item(&name.text) => Some((Kind::Mode, name)),
            _ => None,
        })
    }

    /// A statement for each use. Symbols and modes are looked up under these two paths.
    ///
    /// A name that is not yet begun is completed under the path of the use that follows it. So each
    /// kind stays together, and ends with a use of nothing.
    pub(super) fn uses(&self, symbols: &TokenStream, modes: &TokenStream) -> TokenStream {
        let mut uses = TokenStream::new();
        for (kind, scope) in [(Kind::Mode, modes), (Kind::Symbol, symbols)] {
            for (_, name) in self.mentioned().filter(|&(found, _)| found == kind) {
                let name = item_name(&name.ident);
                uses.extend(quote!(#scope::#name;));
            }
            uses.extend(quote!(#scope::__nothing;));
        }
        for mention in self.mentions {
            if let Mention::Pattern(pattern) = mention {
                uses.extend(
                    as_format(pattern).map(|format| quote!(::core::format_args!(#format);)),
                );
            }
        }
        uses
    }
}

/// Whether an item can have this name, if only as a raw identifier.
pub(super) fn can_be_item(name: &str) -> bool {
    !matches!(name, "_" | "self" | "Self" | "super" | "crate" | "$crate")
}

/// A format string that has `{NAME}` just where `pattern` has the `&NAME)` of a `(?&NAME)`, if it
/// has any. No span can point into a string, but rust-analyzer looks into this kind by itself.
fn as_format(pattern: &Literal) -> Option<Literal> {
    let source = pattern.to_string();
    let mut format = String::new();
    for (offset, opener) in source.match_indices("(?&") {
        let start = offset + opener.len();
        let Some((name, _)) = source[start..].split_once(')') else { break };
        let is_name = name.starts_with(|c: char| !c.is_numeric())
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if is_name {
            // The opening quote and the brace take a byte each.
            format += &" ".repeat(start - 2 - format.len());
            format += &format!("{{{name}}}");
        }
    }
    let mut literal = (!format.is_empty()).then(|| Literal::string(&format))?;
    literal.set_span(pattern.span());
    Some(literal)
}
