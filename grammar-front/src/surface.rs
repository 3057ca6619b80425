//! A `grammar!` block as it was written, before any name is resolved.

use crate::cfg::Associativity;
use crate::diagnostic::Location;
use crate::generics::Generics;
use crate::options::TableOptions;
use crate::util::IdVec;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use std::ops::Range;

/// A whole block.
#[derive(Default)]
pub struct Surface {
    /// The `#![...]` lines.
    pub options: Options,
    /// The `#![allow]` line, as an attribute for every action.
    pub lints: TokenStream,
    /// The path in `#![runtime]`.
    pub runtime: Option<TokenStream>,
    /// The `include` lines, those of parts too. What they bring is among the other fields.
    pub includes: Vec<Included>,
    /// The module that `#![nodes]` names.
    pub nodes: Option<Name>,
    /// `type Error`.
    pub error_type: Option<TokenStream>,
    /// The `context` line.
    pub context: Option<Context>,
    /// Every `token` and `skip`, those in modes too.
    pub tokens: Vec<TokenDeclaration>,
    /// The `fragment` lines.
    pub fragments: Vec<Fragment>,
    /// The `mode` blocks.
    pub modes: Vec<Mode>,
    /// The type on the `state` line, and where that is.
    pub state: Option<(TokenStream, Location)>,
    /// The `layout` block.
    pub layout: Option<Layout>,
    /// The `soft` lines.
    pub soft: Vec<Soft>,
    /// The `extern` block.
    pub external: Option<External>,
    /// The precedence lines.
    pub levels: Vec<PrecedenceLine>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The terminals on `sync` lines.
    pub sync: Vec<Word>,
    /// The `hint` lines.
    pub hints: Vec<Hint>,
    /// For editors: each use of a name outside any included part, be it in something faulty.
    pub mentions: Vec<Mention>,
    /// Where each location is.
    pub locations: IdVec<Location, TokenRange>,
    /// Whether something could not be read, so that what seems to be missing may not be.
    pub incomplete: bool,
}

/// An `include` line.
#[derive(Debug)]
pub struct Included {
    /// The path of its part.
    pub path: TokenStream,
    /// The identity of that part, if it was found.
    pub identity: Option<Ident>,
    /// Whether the line stands in the block itself, and not in another part.
    pub is_direct: bool,
    /// `allow(unused)`.
    pub allow_unused: bool,
    /// The locations that lie in the part. There are none if it was included before.
    pub locations: Range<Location>,
}

/// A use of a name.
#[derive(Debug)]
pub enum Mention {
    /// Of a rule, a token or a label of precedence.
    Symbol(Name),
    /// Of a mode.
    Mode(Name),
    /// A regular expression, which may name fragments.
    Pattern(Literal),
}

/// A stretch of source. Stable Rust cannot join two spans, so both are kept.
#[derive(Clone, Copy, Debug)]
pub struct TokenRange {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

/// The `#![...]` lines.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// `algorithm` and `expect`.
    pub tables: TableOptions,
    /// Where `input(bytes)` is.
    pub bytes: Option<Location>,
    /// Where `ignore_case` is.
    pub ignore_case: Option<Location>,
    /// `stack`.
    pub stack: Option<usize>,
    /// `allow(unused)`.
    pub allow_unused: bool,
}

/// An identifier.
#[derive(Clone, Debug)]
pub struct Name {
    /// Its text, without any `r#`.
    pub text: String,
    /// The token.
    pub ident: Ident,
    /// Where it is.
    pub location: Location,
}

/// A string.
#[derive(Clone, Debug)]
pub struct Text {
    /// What it holds: UTF-8, unless it is a byte string.
    pub bytes: Vec<u8>,
    /// Whether it is raw, and so a regular expression.
    pub is_raw: bool,
    /// Whether it is a byte string.
    pub is_bytes: bool,
    /// Where it is.
    pub location: Location,
}

impl Text {
    /// The string for a listing: a regular expression between slashes, or else a literal.
    pub fn shown(&self) -> String {
        if self.is_raw {
            format!("/{}/", String::from_utf8_lossy(&self.bytes))
        } else {
            self.quoted()
        }
    }

    /// The string as a grammar spells it when it is a literal.
    pub fn quoted(&self) -> String {
        match std::str::from_utf8(&self.bytes) {
            Ok(text) => format!("{text:?}"),
            Err(_) => format!("b\"{}\"", self.bytes.escape_ascii()),
        }
    }
}

/// A name or a literal.
#[derive(Clone, Debug)]
pub enum Word {
    /// A name.
    Name(Name),
    /// A literal.
    Literal(Text),
}

impl Word {
    /// Where it is.
    pub fn location(&self) -> Location {
        match self {
            Self::Name(name) => name.location,
            Self::Literal(text) => text.location,
        }
    }

    /// As a grammar spells it.
    pub fn spelling(&self) -> String {
        match self {
            Self::Name(name) => name.text.clone(),
            Self::Literal(text) => text.quoted(),
        }
    }
}

/// The attributes of a rule, token or alternative.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The doc comments, as attributes.
    pub docs: TokenStream,
    /// `name`.
    pub display: Option<String>,
    /// `allow(unused)`.
    pub allow_unused: bool,
    /// `allow`, `warn` and the like, as attributes for actions.
    pub lints: TokenStream,
    /// `span`.
    pub span: Option<Name>,
    /// `node`.
    pub node: Option<Name>,
    /// `inline`.
    pub inline: bool,
    /// `prec`, which with nothing in it takes the precedence away.
    pub precedence: Option<Option<Word>>,
    /// `contextual`.
    pub contextual: bool,
    /// `fork`.
    pub fork: bool,
    /// `rank`.
    pub rank: i16,
    /// `prefer`.
    pub prefer: bool,
}

impl Attributes {
    /// The lines of the doc comments.
    pub fn doc_lines(&self) -> Vec<String> {
        fn lines(tokens: TokenStream) -> Vec<String> {
            let each = tokens.into_iter().flat_map(|token| match token {
                TokenTree::Group(group) => lines(group.stream()),
                TokenTree::Literal(literal) => match syn::Lit::new(literal) {
                    syn::Lit::Str(text) => text.value().split('\n').map(String::from).collect(),
                    _ => Vec::new(),
                },
                _ => Vec::new(),
            });
            each.collect()
        }
        lines(self.docs.clone())
    }
}

/// A `token` or `skip`.
#[derive(Debug)]
pub struct TokenDeclaration {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its name, which a `skip` need not have.
    pub name: Option<Name>,
    /// Whether it is a `skip`.
    pub is_skip: bool,
    /// The mode block that it is in.
    pub mode: Option<Name>,
    /// What it matches.
    pub patterns: Vec<Pattern>,
    /// Its `push`, `pop` or `switch`.
    pub switch: Option<Switch>,
    /// Where it is.
    pub location: Location,
}

impl TokenDeclaration {
    /// What a listing calls it.
    pub fn heading(&self) -> String {
        let words = self.is_skip.then_some("skip").into_iter();
        words.chain(self.name.as_ref().map(|name| &*name.text)).collect::<Vec<_>>().join(" ")
    }
}

/// One of a token's patterns.
#[derive(Debug)]
pub struct Pattern {
    /// The literal or regular expression.
    pub text: Text,
    /// Its `with` or `scan`.
    pub function: Option<Function>,
}

/// A function that takes a match further.
#[derive(Clone, Debug)]
pub struct Function {
    /// Its path.
    pub path: TokenStream,
    /// Whether it follows `scan`, and so has the state and may decline.
    pub scans: bool,
    /// Where it is.
    pub location: Location,
}

/// A `fragment` line.
#[derive(Debug)]
pub struct Fragment {
    /// Its doc comments, as attributes.
    pub docs: TokenStream,
    /// Its name.
    pub name: Name,
    /// What it matches.
    pub patterns: Vec<Text>,
}

/// The head of a `mode` block.
#[derive(Debug)]
pub struct Mode {
    /// Its doc comments, as attributes.
    pub docs: TokenStream,
    /// Its name.
    pub name: Name,
    /// The mode that it extends.
    pub base: Option<Name>,
}

/// The `layout` block.
#[derive(Debug)]
pub struct Layout {
    /// `newline`.
    pub newline: Option<LayoutToken>,
    /// `indent`.
    pub indent: Option<LayoutToken>,
    /// `dedent`.
    pub dedent: Option<LayoutToken>,
    /// The pairs of brackets after `join`.
    pub joins: Vec<(Word, Word)>,
    /// `tab`.
    pub tab: Option<u32>,
    /// Where it is.
    pub location: Location,
}

/// A token that a `layout` declares.
#[derive(Debug)]
pub struct LayoutToken {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its name.
    pub name: Name,
}

/// A change of mode.
#[derive(Debug)]
pub enum Switch {
    /// `push name`.
    Push(Name),
    /// `switch name`.
    Replace(Name),
    /// `pop`.
    Pop,
}

/// A `soft` line.
#[derive(Debug)]
pub struct Soft {
    /// Whether it has `#[fork]`.
    pub forks: bool,
    /// The keywords.
    pub keywords: Vec<Word>,
    /// What they stand for where they are not expected.
    pub name: Name,
}

/// An `extern` block.
#[derive(Debug)]
pub struct External {
    /// The type of the tokens.
    pub token_type: TokenStream,
    /// Its lines.
    pub terminals: Vec<ExternalTerminal>,
}

/// One line of an `extern` block.
#[derive(Debug)]
pub struct ExternalTerminal {
    /// Its attributes.
    pub attributes: Attributes,
    /// What rules call it.
    pub word: Word,
    /// The type of its value.
    pub value_type: Option<TokenStream>,
    /// The pattern that its tokens match.
    pub pattern: TokenStream,
    /// Where the pattern is.
    pub location: Location,
}

/// A precedence line.
#[derive(Debug)]
pub struct PrecedenceLine {
    /// Its first word.
    pub associativity: Associativity,
    /// Its terminals and labels.
    pub words: Vec<Word>,
    /// Where it is.
    pub location: Location,
}

/// A `context` line.
#[derive(Default)]
pub struct Context {
    /// The generic parameters and the `where` clause.
    pub generics: Generics,
    /// The name and type of each parameter.
    pub parameters: Vec<(Ident, TokenStream)>,
}

/// A `hint` line.
#[derive(Debug)]
pub struct Hint {
    /// An input with the error that it is for.
    pub example: Example,
    /// What its writer meant, and where that is.
    pub meant: Option<(Example, Location)>,
    /// The help.
    pub message: String,
    /// Where the example is.
    pub location: Location,
}

/// The input of a [`Hint`].
#[derive(Debug)]
pub enum Example {
    /// As text.
    Text(Text),
    /// As terminals.
    Terminals(Vec<Word>),
}

/// A rule or template.
#[derive(Debug)]
pub struct Rule {
    /// Its attributes.
    pub attributes: Attributes,
    /// Whether it is `pub`.
    pub is_public: bool,
    /// Its name.
    pub name: Name,
    /// A template's parameters.
    pub parameters: Vec<Name>,
    /// The type after `->`.
    pub value_type: Option<TokenStream>,
    /// Whether a type follows `->` that could not be read.
    pub has_faulty_type: bool,
    /// The alternatives that could be read.
    pub alternatives: Vec<Alternative>,
}

/// An alternative.
#[derive(Debug)]
pub struct Alternative {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its symbols.
    pub items: Vec<Item>,
    /// Its bindings, in order.
    pub bindings: Vec<Binding>,
    /// The expression after `=>`.
    pub action: Option<TokenStream>,
    /// Where its symbols are.
    pub location: Location,
}

/// A name that an action can use.
#[derive(Debug)]
pub struct Binding {
    /// The name. It is `_` if only the parts of the value have names.
    pub name: Name,
    /// The `mut` before it.
    pub mutable: Option<Ident>,
    /// The pattern that names those parts.
    pub parts: Option<TuplePattern>,
    /// What it is bound to.
    pub source: BindingSource,
}

impl Binding {
    /// The names that it gives to the action.
    pub fn names(&self) -> &[Name] {
        match &self.parts {
            Some(pattern) => &pattern.names,
            None if self.name.text == "_" => &[],
            None => std::slice::from_ref(&self.name),
        }
    }
}

/// A pattern such as `(key, (mut value, _))`.
#[derive(Clone, Debug)]
pub struct TuplePattern {
    /// The pattern, with its brackets.
    pub tokens: TokenStream,
    /// The names in it.
    pub names: Vec<Name>,
}

/// What a name is bound to.
#[derive(Debug)]
pub enum BindingSource {
    /// The value of the item at this index.
    Item(usize),
    /// `@span`.
    Span,
    /// `@span_of(name)`.
    SpanOf(Name),
    /// `@errors`.
    Errors,
    /// `@repaired`.
    Repaired,
}

/// A symbol, or a form made of symbols.
#[derive(Debug)]
pub struct Item {
    /// What it is.
    pub kind: ItemKind,
    /// Where it is.
    pub location: Location,
}

/// The forms of an [`Item`].
#[derive(Debug)]
pub enum ItemKind {
    /// A literal.
    Literal(Text),
    /// A name, with a template's arguments.
    Name(Name, Vec<Item>),
    /// `(a b | c)`.
    Group(Vec<Vec<Item>>),
    /// `a?`.
    Optional(Box<Item>),
    /// Any repetition.
    Repeat(Box<Repeat>),
}

/// A repetition.
#[derive(Debug)]
pub struct Repeat {
    /// What is repeated.
    pub item: Item,
    /// Whether it may not be there at all.
    pub may_be_empty: bool,
    /// What stands between two items.
    pub separator: Option<Item>,
    /// Whether a separator may follow the last item.
    pub may_trail: bool,
    /// The type after `as`.
    pub collection: Option<TokenStream>,
}

impl Rule {
    /// A rule of which only the name has been read.
    pub(crate) fn new(attributes: Attributes, is_public: bool, name: Name) -> Self {
        Self {
            attributes,
            is_public,
            name,
            parameters: Vec::new(),
            value_type: None,
            has_faulty_type: false,
            alternatives: Vec::new(),
        }
    }

    /// Whether it is a template with a parameter of this name.
    pub fn has_parameter(&self, name: &Name) -> bool {
        self.parameters.iter().any(|parameter| parameter.text == name.text)
    }

    /// Whether any of its symbols is called `name`.
    pub fn mentions(&self, name: &str) -> bool {
        let mut pending: Vec<_> = self.alternatives.iter().flat_map(|each| &each.items).collect();
        while let Some(item) = pending.pop() {
            match &item.kind {
                ItemKind::Literal(_) => {}
                ItemKind::Name(found, _) if found.text == name => return true,
                ItemKind::Name(_, arguments) => pending.extend(arguments),
                ItemKind::Group(choices) => pending.extend(choices.iter().flatten()),
                ItemKind::Optional(inner) => pending.push(inner),
                ItemKind::Repeat(repeat) => {
                    pending.extend(repeat.separator.iter().chain([&repeat.item]))
                }
            }
        }
        false
    }
}
