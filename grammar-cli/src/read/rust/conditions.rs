//! Evaluating `cfg` conditions, with no build to say what is set.

use grammar_core::dsl;
use proc_macro2::{TokenStream, TokenTree};

/// The options that are set, each as `name` or `name=value`.
#[derive(Default)]
pub struct Configuration(Vec<String>);

impl Configuration {
    /// `options` are written as for rustc's `--cfg`, though the quotes may be left out.
    pub fn new(features: &[String], options: &[String]) -> Self {
        let features = features.iter().flat_map(|list| list.split([',', ' ']));
        let features = features.map(|name| format!("feature={name}"));
        Self(features.chain(options.iter().map(|option| option.replace(['"', ' '], ""))).collect())
    }

    /// Whether `condition` holds, if it is well formed.
    pub(super) fn holds(&self, condition: &TokenStream) -> Option<bool> {
        if dsl::is_too_deep(condition) {
            return None;
        }
        match self.each(condition)?[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    fn each(&self, list: &TokenStream) -> Option<Vec<bool>> {
        let tokens: Vec<_> = list.clone().into_iter().collect();
        let conditions = tokens.split(|token| super::is_punct(token, ','));
        conditions.filter(|one| !one.is_empty()).map(|one| self.one(one)).collect()
    }

    fn one(&self, condition: &[TokenTree]) -> Option<bool> {
        let [TokenTree::Ident(name), rest @ ..] = condition else { return None };
        let name = name.to_string();
        match rest {
            [] => Some(name.parse().unwrap_or(self.0.contains(&name))),
            [equals, TokenTree::Literal(value)] if super::is_punct(equals, '=') => {
                Some(self.0.contains(&format!("{name}={}", value.to_string().trim_matches('"'))))
            }
            [TokenTree::Group(list)] => match (&*name, &self.each(&list.stream())?[..]) {
                ("all", values) => Some(!values.contains(&false)),
                ("any", values) => Some(values.contains(&true)),
                ("not", [value]) => Some(!value),
                _ => None,
            },
            _ => None,
        }
    }
}
