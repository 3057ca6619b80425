//! The directives that stand outside rules.

use super::lexer::{Kind, Token};
use super::parser::{Parser, directive_name};
use super::syntax::Declared;
use grammar_core::cfg::Associativity;
use grammar_core::diagnostic::{Problem, Severity};
use grammar_core::options::{Algorithm, Construction};
use grammar_core::util::{closest, join_with};

/// What a directive does, and so what follows it.
#[derive(Clone, Copy)]
enum Directive {
    Token,
    Level(Associativity),
    Nonterminal,
    Type,
    Start,
    Expect,
    Define,
    DefaultPrecedence(bool),
    Glr,
    /// It belongs within an alternative.
    OfAlternative,
    // The rest leave the tables alone.
    Flag,
    String,
    OptionalString,
    /// One or more blocks of code.
    Code,
    /// A block of code, which may have a name.
    NamedCode,
    /// A block of code, and the symbols and types that it is for.
    CodeForSymbols,
}

/// Those of Bison 3.8, and some that only older programs have.
const DIRECTIVES: [(Directive, &str); 20] = [
    (Directive::Token, "token term thong"),
    (Directive::Level(Associativity::Left), "left"),
    (Directive::Level(Associativity::Right), "right"),
    (Directive::Level(Associativity::Nonassoc), "nonassoc binary"),
    (Directive::Level(Associativity::Precedence), "precedence"),
    (Directive::Nonterminal, "nterm"),
    (Directive::Type, "type"),
    (Directive::Start, "start"),
    (Directive::Expect, "expect expect-rr"),
    (Directive::Define, "define"),
    (Directive::DefaultPrecedence(true), "default-prec"),
    (Directive::DefaultPrecedence(false), "no-default-prec"),
    (Directive::Glr, "glr-parser"),
    (Directive::OfAlternative, "prec empty dprec merge"),
    (
        Directive::Flag,
        "debug error-verbose fixed-output-files locations no-lines no-parser \
         nondeterministic-parser pure-parser raw semantic-parser token-table verbose yacc",
    ),
    (Directive::String, "file-prefix ident language name-prefix output require skeleton"),
    (Directive::OptionalString, "defines header"),
    (Directive::Code, "initial-action lex-param param parse-param"),
    (Directive::NamedCode, "code union"),
    (Directive::CodeForSymbols, "destructor printer"),
];

/// The variables of `%define` that bear on the automaton, with their values.
const TABLE_VARIABLES: [(&str, &[&str]); 3] = [
    ("lr.type", &["lalr", "ielr", "canonical-lr", "lr(0)"]),
    ("lr.default-reduction", &["most", "consistent", "accepting"]),
    ("lr.keep-unreachable-state", &["true", "false"]),
];

impl<'t> Parser<'_, 't> {
    pub(super) fn declaration(&mut self, token: &'t Token<'t>) {
        let Some(directive) = self.directive(token) else { return self.skip_arguments() };
        let is_code = |kind| kind == Kind::Code;
        match directive {
            Directive::Token => _ = self.tokens(token, true),
            Directive::Level(associativity) => {
                let names = self.tokens(token, false);
                let end = names.last().unwrap_or(&token).bytes.end;
                self.file.levels.push((associativity, names, token.bytes.start..end));
            }
            Directive::Nonterminal => {
                let names = self.list(token, "a name", |kind| kind == Kind::Name, |_, _| {});
                self.file.nonterminals.extend(names);
            }
            Directive::Type => {
                let names = self.list(token, "a symbol", Kind::is_symbol, |_, _| {});
                self.file.mentioned.extend(names);
            }
            Directive::Start => {
                let names = self.list(token, "a name", Kind::is_symbol, |_, _| {});
                self.file.starts.extend(names);
            }
            Directive::Expect => {
                self.source.options.expect = Some(self.expect(token, self.source.options.expect));
            }
            Directive::Define => self.define(token),
            Directive::DefaultPrecedence(is_on) => self.file.lacks_default_precedence = !is_on,
            Directive::Glr => self.file.is_glr = true,
            Directive::OfAlternative => {
                self.expected("an alternative round this directive", token);
                return self.skip_arguments();
            }
            Directive::Flag => {}
            Directive::String => {
                self.take(Kind::Equals);
                self.require(token, "a string", |kind| kind == Kind::String);
            }
            Directive::OptionalString => _ = self.take(Kind::String),
            Directive::Code => {
                self.require(token, "code in braces", is_code);
                while self.take(Kind::Code).is_some() {}
            }
            Directive::NamedCode => {
                self.take(Kind::Name);
                self.require(token, "code in braces", is_code);
            }
            Directive::CodeForSymbols => {
                self.require(token, "code in braces", is_code);
                let is_subject = |kind: Kind| kind.is_symbol() || kind == Kind::Tag;
                self.take(Kind::Comma);
                while let Some(subject) = self.take_if(is_subject) {
                    self.file.mentioned.push(subject);
                    self.take(Kind::Comma);
                }
            }
        }
        // Without it, a directive in the middle of an alternative would swallow the rest.
        if self.in_rules {
            self.require(token, "`;` at the end of the declaration", |kind| {
                kind == Kind::Semicolon
            });
        }
    }

    fn directive(&mut self, token: &Token<'_>) -> Option<Directive> {
        let name = directive_name(token);
        let all = || {
            DIRECTIVES.iter().flat_map(|&(directive, names)| {
                names.split_whitespace().map(move |name| (directive, name))
            })
        };
        let found = all().find(|(_, known)| *known == name);
        if found.is_none() {
            let near = closest(&name, all().map(|(_, known)| known));
            let error = self.source.add(Problem::UnknownDirective { name }, token.bytes.clone());
            error.help.extend(near.map(|known| format!("did you mean `%{known}`?")));
        }
        found.map(|(directive, _)| directive)
    }

    fn skip_arguments(&mut self) {
        let ends = |kind| matches!(kind, Kind::Directive | Kind::Separator | Kind::Semicolon);
        while self.take_if(|kind| !ends(kind)).is_some() {}
    }

    /// One or more symbols, any of which may have a `<type>` before it. `each` reads what follows one.
    fn list(
        &mut self,
        directive: &Token<'_>,
        wanted: &str,
        test: fn(Kind) -> bool,
        mut each: impl FnMut(&mut Self, &'t Token<'t>),
    ) -> Vec<&'t Token<'t>> {
        let mut names = Vec::new();
        loop {
            let name = match self.take(Kind::Tag) {
                Some(tag) => self.require(tag, wanted, test),
                None if names.is_empty() => self.require(directive, wanted, test),
                None => self.take_if(test),
            };
            let Some(name) = name else { return names };
            names.push(name);
            each(self, name);
            while self.take(Kind::Comma).is_some() {}
        }
    }

    /// On a precedence line, a string after a name is a token of its own, and no alias.
    fn tokens(&mut self, directive: &Token<'_>, has_aliases: bool) -> Vec<&'t Token<'t>> {
        self.list(directive, "a token", Kind::is_symbol, |parser, name| {
            let mut declared = Declared { name, number: None, alias: None };
            if name.kind != Kind::String {
                declared.number = parser.take_number();
                if has_aliases {
                    let is_alias = |kind| matches!(kind, Kind::String | Kind::Translated);
                    declared.alias = parser.take_if(is_alias);
                    declared.number = declared.number.or_else(|| parser.take_number());
                }
            } else if has_aliases {
                parser.expected("a token's name before its alias", name);
            }
            parser.file.tokens.push(declared);
        })
    }

    fn define(&mut self, directive: &Token<'_>) {
        let is_name = |kind| matches!(kind, Kind::Name | Kind::String);
        let Some(variable) = self.require(directive, "a variable", is_name) else { return };
        let given =
            self.take_if(|kind| is_name(kind) || matches!(kind, Kind::Code | Kind::Number(_)));
        let mut name = variable.text.trim_matches('"').to_owned();
        let mut value =
            given.map_or("true", |given| given.text.trim_matches(['"', '{', '}', ' '])).to_owned();
        if name.starts_with("lr.") {
            // Bison still takes `lr.keep_unreachable_states` and the like.
            name = name.replace('_', "-").trim_end_matches('s').into();
            value = if value.is_empty() {
                "true".into()
            } else {
                value.to_lowercase().replace(' ', "-")
            };
            match TABLE_VARIABLES.iter().find(|(known, _)| *known == name) {
                Some((_, values)) if values.contains(&&*value) => {}
                Some((_, values)) => {
                    let wanted = join_with("or", values.iter().map(|value| format!("`{value}`")));
                    match given {
                        Some(given) => _ = self.expected(&wanted, given),
                        None => _ = self.require(variable, &wanted, |_| false),
                    }
                }
                None => {
                    let near = closest(&name, TABLE_VARIABLES.map(|(known, _)| known));
                    let problem = Problem::UnknownVariable { name: name.clone() };
                    let error = self.source.add(problem, variable.bytes.clone());
                    error.help.extend(near.map(|known| format!("did you mean `{known}`?")));
                }
            }
            if self.variables.get(&name).is_some_and(|(earlier, _)| *earlier != value) {
                let what = format!("the value of `{name}`");
                self.source.report(Problem::Repeated { what }, variable.bytes.clone());
            }
            self.variables.insert(name, (value, variable));
        }
    }

    /// Follows what was declared about the tables, and says where it cannot.
    pub(super) fn choose_algorithm(&mut self) {
        let value = |name: &str| self.variables.get(name).map(|(value, token)| (&**value, *token));
        let mut note = |token: &Token<'_>, reason| {
            let problem = Problem::NoEffect { what: format!("`{}`", token.text), reason };
            self.source.add(problem, token.bytes.clone()).severity = Severity::Note;
        };
        let construction = match value("lr.type") {
            None | Some(("lalr", _)) => Construction::Lalr1,
            Some((_, token)) if self.file.is_glr => {
                note(token, "here a GLR parser always forks on LALR(1) tables");
                Construction::Lalr1
            }
            Some(("ielr", _)) => Construction::Ielr1,
            Some(("lr(0)", _)) => Construction::Lr0,
            Some(_) => Construction::Lr1,
        };
        if let Some(("true", token)) = value("lr.keep-unreachable-state") {
            note(token, "here unreachable states, and their conflicts, are never counted");
        }
        if let Some(token) = self.expect_rr.filter(|_| !self.file.is_glr) {
            let reading = "the number of reduce/reduce conflicts to accept";
            let help = "Bison follows it only with `%glr-parser`";
            self.source.note_as(token.bytes.clone(), reading, help);
        }
        self.source.options.algorithm =
            if self.file.is_glr { Algorithm::Glr } else { Algorithm::Lr(construction) };
    }
}
