//! Reading the crate that a file belongs to, as far as its modules, imports and parts.

use super::is_punct;
use super::scopes::Scope;
use crate::read::{MAX_GRAMMAR_BYTES, decode, read_bytes};
use grammar_core::dsl::{self, Definition};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use std::path::{Path, PathBuf};

pub(super) struct Crate {
    pub(super) files: Vec<File>,
    pub(super) scopes: Vec<Scope>,
    /// The index of the file that the command was given.
    pub(super) given: usize,
}

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) text: String,
    /// Any one of its spans.
    pub(super) anchor: Option<Span>,
}

/// The tokens of a scope, with the folders in which its `mod name;` and its `#[path]` look.
struct Unread {
    scope: usize,
    tokens: TokenStream,
    folder: PathBuf,
    beside: PathBuf,
}

impl Crate {
    /// The crate of the nearest `lib.rs` or `main.rs` that has the file at `path`, whose text is `text`.
    /// If none has it, the file is a crate's root itself.
    pub(super) fn around(path: &Path, text: &str) -> Self {
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut roots = Vec::new();
        for up in 0..std::path::absolute(folder.join(".")).map_or(0, |all| all.iter().count()) {
            let folder = ancestor(folder, up);
            roots.extend(["lib.rs", "main.rs"].map(|name| folder.join(name)));
            if folder.join("Cargo.toml").is_file() {
                break;
            }
        }
        let mut crates = roots.iter().map(|root| Self::read(root, path, text));
        crates
            .find(|read| read.given < read.files.len())
            .unwrap_or_else(|| Self::read(path, path, text))
    }

    pub(super) fn read(root: &Path, given: &Path, text: &str) -> Self {
        let scopes = vec![Scope { is_module: true, ..Scope::default() }];
        let mut reader = Reader {
            read: Self { files: Vec::new(), scopes, given: usize::MAX },
            given: (identity(given), text),
            seen: Vec::new(),
            unread: Vec::new(),
        };
        reader.load(0, root, None);
        while let Some(unread) = reader.unread.pop() {
            reader.scan(&unread);
        }
        reader.read
    }

    /// The innermost scope round this offset of the given file.
    pub(super) fn scope_at(&self, offset: usize) -> usize {
        let holds = |scope: &Scope| scope.file == self.given && scope.bytes.contains(&offset);
        self.scopes.iter().rposition(holds).unwrap_or(0)
    }
}

/// The folder so many levels above `folder`, which may be relative.
fn ancestor(folder: &Path, levels: usize) -> PathBuf {
    let mut above = folder.to_owned();
    for _ in 0..levels {
        if above.file_name().is_none() || !above.pop() {
            above.push("..");
        }
    }
    above
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

struct Reader<'a> {
    read: Crate,
    given: (PathBuf, &'a str),
    seen: Vec<PathBuf>,
    unread: Vec<Unread>,
}

impl Reader<'_> {
    /// Makes a file the body of a module. One that cannot be read holds nothing.
    ///
    /// `subfolder` is where its own modules lie, if that is not beside it.
    fn load(&mut self, scope: usize, path: &Path, subfolder: Option<&str>) -> Option<()> {
        let identity = identity(path);
        if self.seen.contains(&identity) {
            return None;
        }
        let file = self.read.files.len();
        let text = if identity == self.given.0 {
            self.read.given = file;
            self.given.1.to_owned()
        } else {
            let bytes = read_bytes(path.is_file().then_some(path)?, MAX_GRAMMAR_BYTES).ok()?;
            decode::with_line_feeds(&decode("", bytes).ok()?.text)
        };
        let tokens: TokenStream = text.parse().unwrap_or_default();
        let anchor = tokens.clone().into_iter().next().map(|first| first.span());
        (self.read.scopes[scope].file, self.read.scopes[scope].bytes) = (file, 0..text.len());
        self.read.files.push(File { path: path.to_owned(), text, anchor });
        self.seen.push(identity);
        let beside = path.parent()?.to_owned();
        let folder = beside.join(subfolder.unwrap_or_default());
        self.unread.push(Unread { scope, tokens, folder, beside });
        Some(())
    }

    fn scan(&mut self, unread: &Unread) {
        let tokens: Vec<_> = unread.tokens.clone().into_iter().collect();
        // The value of a `#[path]` before the present item.
        let mut path = None;
        for index in 0..tokens.len() {
            match &tokens[..=index] {
                [.., TokenTree::Ident(word), TokenTree::Ident(name), body] if word == "mod" => {
                    self.module(unread, &name.to_string(), body, path.take());
                }
                [.., TokenTree::Ident(word), bang, TokenTree::Group(body)]
                    if word == "part"
                        && is_punct(bang, '!')
                        && !dsl::is_too_deep(&body.stream()) =>
                {
                    let part = Definition::read(dsl::with_plain_crate(body.stream()));
                    self.read.scopes[unread.scope].parts.extend(part);
                }
                [.., hash, TokenTree::Group(attribute)] if is_punct(hash, '#') => {
                    path = path_in(attribute).or(path);
                }
                [.., TokenTree::Ident(word)] if word == "use" => {
                    let tree = tokens[index + 1..].split(|token| is_punct(token, ';')).next();
                    let imports = &mut self.read.scopes[unread.scope].imports;
                    add_imports(tree.unwrap_or_default(), Vec::new(), imports, 0);
                }
                [.., TokenTree::Group(body)] if body.delimiter() == Delimiter::Brace => {
                    let (folder, beside) = (unread.folder.clone(), unread.beside.clone());
                    let scope = self.add_scope(unread.scope, body.span(), false);
                    self.unread.push(Unread { scope, tokens: body.stream(), folder, beside });
                }
                _ => {}
            }
        }
    }

    fn module(&mut self, outer: &Unread, name: &str, body: &TokenTree, path: Option<String>) {
        let scope = self.add_scope(outer.scope, body.span(), true);
        self.read.scopes[outer.scope].modules.push((name.into(), scope));
        let name = name.trim_start_matches("r#");
        if let TokenTree::Group(body) = body {
            let folder = path.map_or(outer.folder.join(name), |path| outer.beside.join(path));
            self.unread.push(Unread {
                scope,
                tokens: body.stream(),
                beside: folder.clone(),
                folder,
            });
        } else if let Some(path) = path {
            self.load(scope, &outer.beside.join(path), None);
        } else if self.load(scope, &outer.folder.join(format!("{name}.rs")), Some(name)).is_none() {
            self.load(scope, &outer.folder.join(name).join("mod.rs"), None);
        }
    }

    fn add_scope(&mut self, parent: usize, span: Span, is_module: bool) -> usize {
        let scopes = &mut self.read.scopes;
        let (file, bytes) = (scopes[parent].file, span.byte_range());
        scopes.push(Scope { parent: Some(parent), is_module, file, bytes, ..Scope::default() });
        scopes.len() - 1
    }
}

/// The value of a `[path = "..."]`.
fn path_in(attribute: &Group) -> Option<String> {
    match &attribute.stream().into_iter().take(4).collect::<Vec<_>>()[..] {
        [TokenTree::Ident(name), _, TokenTree::Literal(value)] if name == "path" => {
            Some(value.to_string().trim_matches('"').into())
        }
        _ => None,
    }
}

/// Adds what a tree such as `a::{b as c, d::*}` imports, where it follows `path`.
fn add_imports(
    tree: &[TokenTree],
    mut path: Vec<String>,
    imports: &mut Vec<(Option<String>, Vec<String>)>,
    depth: usize,
) {
    for (index, token) in tree.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if word == "as" => {
                return imports
                    .extend(tree.get(index + 1).map(|name| (Some(name.to_string()), path)));
            }
            TokenTree::Ident(word) if word != "self" || path.is_empty() => {
                path.push(word.to_string())
            }
            TokenTree::Group(list) if depth < dsl::MAX_NESTING => {
                let trees: Vec<_> = list.stream().into_iter().collect();
                for tree in
                    trees.split(|token| is_punct(token, ',')).filter(|tree| !tree.is_empty())
                {
                    add_imports(tree, path.clone(), imports, depth + 1);
                }
                return;
            }
            _ if is_punct(token, '*') => return imports.push((None, path)),
            _ => {}
        }
    }
    imports.extend(path.last().cloned().map(|name| (Some(name), path)));
}
