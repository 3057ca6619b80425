//! `a - b`. Between sets of characters it is worked out. In general it is not context-free.

use super::classes;
use super::syntax::{Expression, Form, Rule};
use crate::read::{Source, spelling};
use grammar_core::diagnostic::Problem;
use grammar_core::util::{FastMap, FastSet};
use regex_syntax::hir::ClassUnicode;

/// The most rules and groups that are followed, one within another, in search of a set.
const MAX_DEPTH: usize = 200;

struct Resolver<'a> {
    source: &'a mut Source,
    definitions: &'a FastMap<String, Vec<Expression>>,
    /// The characters of each rule that was looked at, if it matches just one at a time.
    sets: FastMap<String, Option<ClassUnicode>>,
    /// The names in exceptions.
    names: Vec<String>,
}

/// Replaces each exception, and gives the rules that they use.
pub(super) fn resolve(source: &mut Source, rules: &mut [Rule]) -> FastSet<String> {
    let mut definitions = FastMap::<_, Vec<_>>::default();
    for rule in &*rules {
        definitions.entry(spelling::key(&rule.name)).or_default().extend(rule.alternatives.clone());
    }
    let mut resolver =
        Resolver { source, definitions: &definitions, sets: FastMap::default(), names: Vec::new() };
    rules
        .iter_mut()
        .flat_map(|rule| &mut rule.alternatives)
        .for_each(|each| resolver.replace(each));
    let (mut pending, mut used) = (resolver.names, FastSet::default());
    while let Some(name) = pending.pop() {
        if let Some(alternatives) = definitions.get(&name).filter(|_| used.insert(name.clone())) {
            pending.extend(alternatives.iter().flat_map(names));
        }
    }
    used
}

fn names(expression: &Expression) -> impl Iterator<Item = String> {
    expression.descendants().filter_map(|each| match &each.form {
        Form::Name(name) => Some(spelling::key(name)),
        _ => None,
    })
}

impl Resolver<'_> {
    fn replace(&mut self, expression: &mut Expression) {
        if let Form::Except(parts) = &expression.form {
            self.names.extend(names(expression));
            let bytes = expression.bytes.clone();
            match self.set(expression, 0) {
                Some(set) if set.ranges().is_empty() => {
                    self.source.report(Problem::MatchesNothing, bytes)
                }
                Some(set) => expression.form = Form::Class(set),
                None => {
                    let reading = format!(
                        "`{}`",
                        crate::read::excerpt(&self.source.text[parts[0].bytes.clone()])
                    );
                    let help = "an exception is followed only between sets of single characters, so this grammar takes more input";
                    self.source.read_as(bytes, &reading, help);
                    expression.form = Form::Sequence(vec![parts[0].clone()]);
                }
            }
        }
        expression.parts_mut().iter_mut().for_each(|part| self.replace(part));
    }

    /// The characters that `expression` matches, if it matches nothing else.
    fn set(&mut self, expression: &Expression, depth: usize) -> Option<ClassUnicode> {
        let depth = Some(depth + 1).filter(|&depth| depth < MAX_DEPTH)?;
        match &expression.form {
            Form::Text(text) => spelling::sole_char(text).map(|c| classes::range(c, c)),
            Form::Class(class) => Some(class.clone()),
            Form::Choice(parts) => self.union(parts, depth),
            Form::Sequence(parts) if parts.len() == 1 => self.set(&parts[0], depth),
            Form::Except(parts) => {
                let mut set = self.set(&parts[0], depth)?;
                set.difference(&self.set(&parts[1], depth)?);
                Some(set)
            }
            Form::Name(name) => {
                let key = spelling::key(name);
                if let Some(known) = self.sets.get(&key) {
                    return known.clone();
                }
                // A rule that leads back to itself finds this.
                self.sets.insert(key.clone(), None);
                let set = self.union(self.definitions.get(&key)?, depth);
                self.sets.insert(key, set.clone());
                set
            }
            Form::Prose(_) | Form::Sequence(_) | Form::Repeat { .. } => None,
        }
    }

    fn union(&mut self, parts: &[Expression], depth: usize) -> Option<ClassUnicode> {
        let mut ranges = Vec::new();
        for part in parts {
            ranges.extend(self.set(part, depth)?.iter());
        }
        Some(ClassUnicode::new(ranges))
    }
}
