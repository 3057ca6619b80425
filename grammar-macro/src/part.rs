//! `part!`, which keeps its declarations in a `macro_rules!` until a grammar asks for them.

use crate::assemble::Call;
use grammar_core::dsl::{self, Definition};
use grammar_core::util::CollectVec;
use grammar_emit::editor;
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::hash::{DefaultHasher, Hash, Hasher};

/// The expansion of one `part!`.
///
/// Conditions and paths mean what they do where the part stands, so it settles the former and
/// fetches the parts that it includes. Only a path from `crate` can wait for the grammar, and it
/// does, so that two parts may include each other.
pub(crate) fn expand(tokens: TokenStream) -> TokenStream {
    let mut call = Call::new(tokens);
    let name = Ident::new("part", Span::call_site());
    if let Some(question) = call.question(&name, |path| !starts_at_crate(path)) {
        return question;
    } else if dsl::is_too_deep(&call.block) {
        let message = format!("this part nests more than {} levels deep", dsl::MAX_NESTING);
        return quote!(::core::compile_error! { #message });
    }
    match Definition::read(call.block) {
        Ok(definition) => define(&definition),
        Err(at) => {
            let message = "a part starts with its visibility and name, as in `pub(crate) tokens;`";
            quote_spanned!(at=> ::core::compile_error! { #message })
        }
    }
}

fn starts_at_crate(path: &TokenStream) -> bool {
    let first = path.clone().into_iter().next();
    first.is_some_and(|first| matches!(&*first.to_string(), "crate" | "$" | "$crate"))
}

fn define(definition: &Definition) -> TokenStream {
    let Definition { attributes, visibility, name, declarations } = definition;
    let identity = identity(definition);
    let for_editors = editor::part(definition, &identity);
    let export = (visibility.to_string() == "pub").then(|| quote!(#[macro_export]));
    let inline = export.as_ref().map(|_| quote!(#[doc(inline)]));
    let (sign, body) = (dollar(Span::call_site()), escaped(declarations.clone()));
    quote! {
        #for_editors

        #export
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions, clippy::crate_in_macro_def)]
        macro_rules! #identity {
            (#sign dollar:tt (#sign(#sign callee:tt)*) #sign(#sign block:tt)*) => {
                #sign(#sign callee)*! { @part #identity { #body } #sign(#sign block)* }
            };
        }

        #attributes
        #inline
        #[allow(unused_imports, unreachable_pub, clippy::useless_attribute)]
        #visibility use #identity as #name;
    }
}

/// An exported macro lives at the root of its crate, so its name must differ from that of any other
/// part. An editor may have no true lines, but the text alone nearly always tells parts apart.
fn identity(Definition { name, declarations, .. }: &Definition) -> Ident {
    let (mut hasher, place) = (DefaultHasher::new(), name.span().unwrap());
    (name.to_string(), declarations.to_string(), place.file(), place.line(), place.column())
        .hash(&mut hasher);
    Ident::new(&format!("__grammar_part_{:016x}", hasher.finish()), name.span())
}

/// `tokens` for the body of a `macro_rules!`, which is given a `$` as `$dollar`.
///
/// A `$crate` stays, and so comes to mean the part's crate. So does the `crate` of an `include`.
fn escaped(tokens: TokenStream) -> TokenStream {
    let tokens = tokens.into_iter().collect_vec();
    let is_word = |token: Option<&TokenTree>, word| matches!(token, Some(TokenTree::Ident(found)) if found == word);
    let mut body = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let is_before_crate = is_word(tokens.get(index + 1), "crate");
        body.extend(match token {
            TokenTree::Group(group) => dsl::regroup(group, escaped(group.stream())).into(),
            TokenTree::Punct(sign) if sign.as_char() == '$' && !is_before_crate => {
                quote!(#sign dollar)
            }
            _ if is_word(Some(token), "include") && is_before_crate => {
                let sign = dollar(tokens[index + 1].span());
                quote!(#token #sign)
            }
            _ => token.clone().into(),
        });
    }
    body
}

fn dollar(span: Span) -> Punct {
    let mut sign = Punct::new('$', Spacing::Alone);
    sign.set_span(span);
    sign
}
