//! Parsing regular expressions, with the two forms that `regex-syntax` lacks.
//!
//! Where it stumbles on `(?=`, `(?!` or `(?&`, a plain `(?:` is put there and the text is parsed
//! again, so every offset stays as it was. In the tree, a look-ahead then becomes a group with a
//! name that no user can write, and a fragment's group gets the fragment's tree.

use super::{FragmentSpec, LexerSpec};
use grammar_theory::diagnostic::{Diagnostic, Location, Problem};
use grammar_theory::util::{CollectVec, FastMap, closest};
use regex_syntax::ast::{self, Ast, CaptureName, GroupKind};
use regex_syntax::hir::{Hir, translate::TranslatorBuilder};

/// The names of the groups that stand for `(?=...)` and `(?!...)`.
pub(super) const AHEAD: &str = "=";
pub(super) const NOT_AHEAD: &str = "!";

/// How deep a regular expression may nest, and how deep with its fragments in place.
const MAX_NESTING: u32 = 100;
const MAX_DEPTH: usize = 250;
/// The most look-aheads and fragments in one pattern, and the most bytes that fragments may add.
const MAX_EXTENSIONS: usize = 256;
const MAX_SPLICED: usize = 200_000;

/// A fault in a pattern. There is none to report if it lies in a fragment, which has its own error.
pub(super) type Fault = Option<Box<Diagnostic>>;

#[derive(Clone)]
struct Tree {
    ast: Ast,
    /// The length of its text, and its depth, with its fragments in place.
    len: usize,
    depth: usize,
}

enum Progress {
    Started,
    Done(Option<Tree>),
}

/// Reads the regular expressions of one lexer.
pub(super) struct Regexes<'a> {
    spec: &'a LexerSpec,
    fragments: FastMap<&'a str, Progress>,
    /// How many fragments are being read, each for the one before.
    open: usize,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl<'a> Regexes<'a> {
    pub(super) fn new(spec: &'a LexerSpec) -> Self {
        Self { spec, fragments: FastMap::default(), open: 0, diagnostics: Vec::new() }
    }

    pub(super) fn read(&mut self, text: &str, location: Location) -> Result<Hir, Fault> {
        let Tree { ast, .. } = self.tree(text, location)?;
        let (hir, fell_back) = self.translate(text, &ast).map_err(|p| fault(p, location))?;
        if fell_back && let Some(digits) = high_escape(&ast.to_string()) {
            self.diagnostics.push(Problem::ByteOrCharacter { digits }.at(location));
        }
        Ok(hir)
    }

    /// Checks the fragments that no pattern has used, and gives all that was found.
    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        let is_whole = !self.diagnostics.iter().any(Diagnostic::is_error);
        let all = self.spec.fragments.iter();
        let unused = all.filter(|each| !self.fragments.contains_key(&*each.name)).collect_vec();
        for fragment in unused {
            if self.fragment(fragment).is_some() && is_whole && !fragment.name.starts_with('_') {
                let name = fragment.name.clone();
                self.diagnostics.push(Problem::UnusedFragment { name }.at(fragment.location));
            }
        }
        self.diagnostics
    }

    /// On bytes, `.` and `\xff` mean a byte, unless the pattern makes sense only as Unicode.
    fn translate(&self, text: &str, ast: &Ast) -> Result<(Hir, bool), Problem> {
        let bytes = self.spec.bytes;
        let attempt = |unicode| {
            let mut translator = TranslatorBuilder::new().utf8(!bytes).unicode(unicode).build();
            translator.translate(text, ast).map_err(|error| bad(text, error.kind(), error.span()))
        };
        match bytes.then(|| attempt(false)) {
            Some(Ok(hir)) => Ok((hir, false)),
            _ => Ok((attempt(true)?, bytes)),
        }
    }

    fn fragment(&mut self, fragment: &'a FragmentSpec) -> Option<Tree> {
        let FragmentSpec { name, regex, location } = fragment;
        if let Some(Progress::Done(tree)) = self.fragments.get(&**name) {
            return tree.clone();
        }
        self.fragments.insert(name, Progress::Started);
        self.open += 1;
        let checked = self.tree(regex, *location).and_then(|tree| {
            self.translate(regex, &tree.ast).map(|_| tree).map_err(|p| fault(p, *location))
        });
        self.open -= 1;
        let tree = checked.map_err(|fault| self.diagnostics.extend(fault.map(|each| *each))).ok();
        self.fragments.insert(name, Progress::Done(tree.clone()));
        tree
    }

    fn tree(&mut self, text: &str, location: Location) -> Result<Tree, Fault> {
        let mut ast = parse(text).map_err(|problem| fault(problem, location))?;
        let (mut len, mut deepest) = (text.len(), 0);
        let mut pending = vec![(&mut ast, 1)];
        while let Some((node, depth)) = pending.pop() {
            deepest = deepest.max(depth);
            let children = match node {
                Ast::Concat(concat) => &mut concat.asts[..],
                Ast::Alternation(choice) => &mut choice.asts[..],
                Ast::Repetition(repeat) => std::slice::from_mut(&mut *repeat.ast),
                Ast::Group(group) => {
                    let written = &text[group.span.start.offset..group.span.end.offset];
                    if let Some(name) = written.strip_prefix("(?&") {
                        let inner = self.named(name[..name.len() - 1].trim(), location)?;
                        (len, deepest) = (len + inner.len, deepest.max(depth + inner.depth));
                        if len > text.len() + MAX_SPLICED || deepest > MAX_DEPTH {
                            return Err(fault(Problem::FragmentsTooLarge, location));
                        }
                        *group.ast = inner.ast;
                        continue;
                    } else if written.starts_with("(?=") || written.starts_with("(?!") {
                        let name =
                            CaptureName { span: group.span, name: written[2..3].into(), index: 1 };
                        group.kind = GroupKind::CaptureName { starts_with_p: true, name };
                    }
                    std::slice::from_mut(&mut *group.ast)
                }
                _ => continue,
            };
            pending.extend(children.iter_mut().rev().map(|child| (child, depth + 1)));
        }
        Ok(Tree { ast, len, depth: deepest })
    }

    /// The fragment that the pattern at `location` calls `name`.
    fn named(&mut self, name: &str, location: Location) -> Result<Tree, Fault> {
        let all = &self.spec.fragments;
        let Some(fragment) = all.iter().find(|fragment| fragment.name == name) else {
            let suggestion = closest(name, all.iter().map(|fragment| &*fragment.name));
            let error = Problem::UnknownFragment { name: name.into() }.at(location);
            return Err(Some(error.did_you_mean(suggestion).into()));
        };
        match self.fragments.get(name) {
            Some(Progress::Started) => {
                Err(fault(Problem::RecursiveFragment { name: name.into() }, location))
            }
            None if self.open > MAX_NESTING as usize => {
                Err(fault(Problem::FragmentsTooLarge, location))
            }
            _ => self.fragment(fragment).ok_or(None),
        }
    }
}

pub(super) fn fault(problem: Problem, location: Location) -> Fault {
    Some(problem.at(location).into())
}

/// The tree of `text`, in which each look-ahead and fragment is a plain group.
fn parse(text: &str) -> Result<Ast, Problem> {
    let mut patched = text.to_owned();
    for _ in 0..=MAX_EXTENSIONS {
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
        let error = match parser.parse(&patched) {
            Ok(ast) => return Ok(ast),
            Err(error) => error,
        };
        let (before, rest) = patched.split_at(error.span().start.offset);
        let sign = match error.kind() {
            ast::ErrorKind::UnsupportedLookAround if rest.starts_with("(?<") => {
                return Err(Problem::LookBehind);
            }
            ast::ErrorKind::UnsupportedLookAround if rest.starts_with("(?") => before.len() + 2,
            ast::ErrorKind::FlagUnrecognized if before.ends_with("(?") && rest.starts_with('&') => {
                before.len()
            }
            kind => return Err(bad(text, kind, error.span())),
        };
        patched.replace_range(sign..=sign, ":");
    }
    Err(Problem::TooLarge {
        what: "look-aheads and fragments in one pattern",
        limit: MAX_EXTENSIONS,
    })
}

/// A diagnostic cannot point inside a string, so the message says where.
fn bad(text: &str, reason: impl std::fmt::Display, span: &ast::Span) -> Problem {
    let column = text.get(..span.start.offset).unwrap_or_default().chars().count() + 1;
    let part = text.get(span.start.offset..span.end.offset).unwrap_or_default();
    let part = if part.is_empty() { String::new() } else { format!(" (`{part}`)") };
    Problem::BadPattern { message: format!("{reason}, at character {column}{part}") }
}

/// The digits of the first `\x80` to `\xff`, unless the pattern says for itself where Unicode is off.
fn high_escape(regex: &str) -> Option<String> {
    let mut rest = Some(regex).filter(|regex| !regex.contains("-u"))?;
    loop {
        let mut escaped = rest.split_once('\\')?.1.chars();
        let is_hex = escaped.next()? == 'x';
        rest = escaped.as_str();
        let digits = rest.get(..2).filter(|_| is_hex);
        if digits.is_some_and(|digits| u8::from_str_radix(digits, 16).is_ok_and(|byte| byte > 0x7f))
        {
            return digits.map(str::to_lowercase);
        }
    }
}
