//! Looking up the path of a part, through modules, blocks and `use`.

use grammar_core::dsl::Definition;
use std::ops::Range;

/// The most look-ups for one path. Globs may lead round in circles.
const MAX_STEPS: usize = 2_000;
const MAX_DEPTH: usize = 64;

/// A module, or any other pair of braces. The first is the crate's root.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) parent: Option<usize>,
    pub(super) is_module: bool,
    /// The index of its file, and its bytes there.
    pub(super) file: usize,
    pub(super) bytes: Range<usize>,
    pub(super) modules: Vec<(String, usize)>,
    pub(super) parts: Vec<Definition>,
    /// The name that each `use` gives, or none for a glob, with its path.
    pub(super) imports: Vec<(Option<String>, Vec<String>)>,
}

/// Modules and macros do not share their names.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Namespace {
    Module,
    Part,
}

/// A module's scope; or the scope that a part is in, and its index there.
type Found = (usize, usize);

/// The part that `path` names in `scope`.
pub(super) fn find_part(scopes: &[Scope], scope: usize, path: &[String]) -> Option<Found> {
    Search { scopes, open: Vec::new(), steps: 0 }.path(scope, path, Namespace::Part)
}

struct Search<'a> {
    scopes: &'a [Scope],
    /// The look-ups that are under way.
    open: Vec<(usize, &'a str, Namespace)>,
    steps: usize,
}

impl<'a> Search<'a> {
    fn path(&mut self, scope: usize, path: &'a [String], namespace: Namespace) -> Option<Found> {
        let mut found = (scope, 0);
        for (index, segment) in path.iter().enumerate() {
            let wanted = if index + 1 == path.len() { namespace } else { Namespace::Module };
            found = match (&**segment, wanted) {
                ("crate", Namespace::Module) => (0, 0),
                ("self", Namespace::Module) => (self.module_of(found.0)?, 0),
                ("super", Namespace::Module) => {
                    (self.module_of(self.scopes[self.module_of(found.0)?].parent?)?, 0)
                }
                _ => self.name(found.0, segment, wanted)?,
            };
        }
        Some(found).filter(|_| !path.is_empty())
    }

    fn module_of(&self, scope: usize) -> Option<usize> {
        let mut outward = std::iter::successors(Some(scope), |&inner| self.scopes[inner].parent);
        outward.find(|&each| self.scopes[each].is_module)
    }

    /// A block sees the names of the scopes round it, up to its module.
    fn name(&mut self, mut scope: usize, name: &'a str, namespace: Namespace) -> Option<Found> {
        loop {
            let key = (scope, name, namespace);
            self.steps += 1;
            if self.steps > MAX_STEPS || self.open.len() > MAX_DEPTH {
                return None;
            }
            let mut found = self.declared(scope, name, namespace);
            if found.is_none() && !self.open.contains(&key) {
                self.open.push(key);
                found = self.imported(scope, name, namespace);
                self.open.pop();
            }
            if found.is_some() || self.scopes[scope].is_module {
                return found;
            }
            scope = self.scopes[scope].parent?;
        }
    }

    fn declared(&self, scope: usize, name: &str, namespace: Namespace) -> Option<Found> {
        let Scope { modules, parts, .. } = &self.scopes[scope];
        match namespace {
            Namespace::Module => Some((modules.iter().find(|(own, _)| own == name)?.1, 0)),
            Namespace::Part => Some((scope, parts.iter().position(|part| part.name == name)?)),
        }
    }

    /// A `use` that gives the name wins over any glob.
    fn imported(&mut self, scope: usize, name: &'a str, namespace: Namespace) -> Option<Found> {
        let imports = &self.scopes[scope].imports;
        let mut named = imports.iter().filter(|(given, _)| given.as_deref() == Some(name));
        named.find_map(|(_, path)| self.path(scope, path, namespace)).or_else(|| {
            imports.iter().filter(|(given, _)| given.is_none()).find_map(|(_, path)| {
                let (module, _) = self.path(scope, path, Namespace::Module)?;
                self.name(module, name, namespace)
            })
        })
    }
}
