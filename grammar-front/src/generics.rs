//! The generic parameters of a `context` line, as the tokens that they were written with.
//!
//! syn checks them. To clone and print its tree for them would need two more of its features, which
//! add about two fifths to the time that it takes to compile.

use proc_macro2::{Ident, TokenStream};

/// Some generic parameters, and their `where` clause.
#[derive(Clone, Debug, Default)]
pub struct Generics {
    /// The parameters.
    pub parameters: Vec<Generic>,
    /// What follows `where`, in pieces that are to be separated by commas.
    pub predicates: Vec<TokenStream>,
}

/// One generic parameter.
#[derive(Clone, Debug)]
pub struct Generic {
    /// What it stands for.
    pub kind: GenericKind,
    /// Its name, without a lifetime's tick.
    pub name: Ident,
    /// Its name with its bounds or its type, but without any default.
    pub declaration: TokenStream,
}

/// What a [`Generic`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenericKind {
    /// A lifetime.
    Lifetime,
    /// A type.
    Type,
    /// A constant of the type `usize`, which can be the length of an array.
    Length,
    /// Any other constant.
    Constant,
}

impl Generics {
    /// The names of the lifetimes.
    pub fn lifetimes(&self) -> impl Iterator<Item = &Ident> {
        let lifetimes = self.parameters.iter().filter(|each| each.kind == GenericKind::Lifetime);
        lifetimes.map(|each| &each.name)
    }
}
