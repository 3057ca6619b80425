//! The pages of the manual as modules, for the documentation of the crate `grammar`.

use grammar_core::util::CollectVec;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use std::path::Path;

/// A module for each name, with the page of that name in the calling crate's `docs`.
pub(crate) fn expand(names: TokenStream) -> TokenStream {
    let modules =
        names.into_iter().filter(|token| matches!(token, TokenTree::Ident(_))).collect_vec();
    let files = modules.iter().map(|name| name.to_string().replace('_', "-") + ".md").collect_vec();
    let folder =
        Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("docs");
    let mut items = TokenStream::new();
    for (module, file) in modules.iter().zip(&files) {
        // The folder is a symbolic link, which a checkout on Windows may lack.
        let page = std::fs::read_to_string(folder.join(file))
            .unwrap_or_else(|error| format!("`docs/{file}` could not be read: {error}."));
        let text = relinked(page.trim_start_matches("# "), &files);
        items.extend(quote!(#[doc = #text] pub mod #module {}));
    }
    items
}

/// `page` with its links to `files` leading to their modules. Links to other files become plain text.
fn relinked(page: &str, files: &[String]) -> String {
    let (mut text, mut rest) = (String::new(), page);
    while let Some((before, after)) = rest.split_once("](") {
        let (target, tail) = after.split_once(')').unwrap_or_default();
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        let is_file = file.starts_with("../") || file.ends_with(".md");
        rest = if is_file { tail } else { after };
        text += &if !is_file {
            format!("{before}](")
        } else if files.iter().any(|known| known == file) {
            let module = file.trim_end_matches(".md").replace('-', "_");
            format!("{before}](crate::manual::{module}{anchor})")
        } else {
            let (prose, label) = before.rsplit_once('[').unwrap_or((before, ""));
            format!("{prose}{label}")
        };
    }
    text + rest
}
