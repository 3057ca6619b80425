//! Names that Rust and the grammar language take, for the symbols of another notation.

use crate::read::{Extras, Source, spelling};
use grammar_core::cfg::{Cfg, RuleId, Symbol, TerminalId};
use grammar_core::util::{FastSet, IdVec};

/// Words that Rust or the grammar language keeps for itself.
const RESERVED: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if \
    impl in let loop macro match mod move mut override priv pub ref return self Self static struct super trait true try type typeof \
    unsafe unsized use virtual where while yield EOF context error hint left literal mode nonassoc precedence right rule skip soft sync \
    token tokenize";
const PUNCTUATION: &str = "!Bang \"DoubleQuote #Hash $Dollar %Percent &Ampersand 'Quote (OpenParen )CloseParen *Star +Plus ,Comma -Minus .Dot \
    /Slash :Colon ;Semicolon <Less =Equal >Greater ?Question @At [OpenBracket \\Backslash ]CloseBracket ^Caret `Backtick {OpenBrace |Bar \
    }CloseBrace ~Tilde \nNewline \tTab";

pub(super) struct Names {
    /// A name, or a literal with its quotes.
    pub(super) terminals: IdVec<TerminalId, String>,
    pub(super) rules: IdVec<RuleId, String>,
    /// The variant of `Token` for each terminal.
    pub(super) variants: IdVec<TerminalId, String>,
}

impl Names {
    pub(super) fn new(source: &Source, cfg: &Cfg) -> Self {
        let mut taken: FastSet<String> = RESERVED.split(' ').map(String::from).collect();
        let texts: IdVec<TerminalId, _> =
            cfg.terminals.ids().map(|terminal| literal(source, cfg, terminal)).collect();
        let terminals =
            cfg.terminals.entries().map(|(id, terminal)| match (id, texts[id].clone()) {
                (TerminalId::ERROR, _) => "error".into(),
                (TerminalId::END, _) => "EOF".into(),
                (_, Some(mut text)) => {
                    while !taken.insert(format!("{text:?}")) {
                        text = format!("'{text}'");
                    }
                    format!("{text:?}")
                }
                (_, None) => unique(identifier(&terminal.name), &mut taken),
            });
        let terminals: IdVec<TerminalId, String> = terminals.collect();
        let rules = cfg.rules.entries().map(|(id, rule)| {
            // An entry point becomes a function, whose name the compiler wants in snake case.
            let is_entry = cfg.entries.iter().any(|entry| entry.rule == id);
            let name = match &source.extras {
                _ if rule.kind.helper().is_some() => {
                    format!("part_{}", cfg.symbol_index(Symbol::Rule(id)))
                }
                Extras::Yacc(_) if !is_entry => identifier(&rule.name),
                _ => snake_case(&identifier(&rule.name)),
            };
            unique(name, &mut taken)
        });
        let rules = rules.collect();
        let mut taken: FastSet<String> = ["Self".into()].into_iter().collect();
        let variants = terminals.entries().map(|(id, name)| {
            unique(camel_case(texts[id].as_ref().unwrap_or(name), texts[id].is_some()), &mut taken)
        });
        Self { variants: variants.collect(), terminals, rules }
    }
}

/// The text of a terminal that is not a name.
fn literal(source: &Source, cfg: &Cfg, terminal: TerminalId) -> Option<String> {
    let written = &*cfg.terminals[terminal].name;
    let is_name = written != "."
        && spelling::plain_name(written).starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    let text = match &source.extras {
        Extras::Yacc(_) if written.starts_with('.') && written != "." => return None,
        Extras::Yacc(extras) => extras.characters.get(&terminal).map(char::to_string),
        Extras::Ebnf(extras) => extras.texts.get(&terminal).cloned(),
        Extras::Bnf | Extras::Block(_) => None,
    };
    let unquoted = spelling::unquoted(written).filter(|text| !text.is_empty());
    text.or((!is_name).then(|| unquoted.unwrap_or(written).into()))
}

fn identifier(written: &str) -> String {
    let spelled =
        spelling::plain_name(written).replace("$@", "action_").replace(['\'', '’', '′'], "_prime");
    let plain = spelled.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if plain.starts_with(char::is_numeric) { format!("_{plain}") } else { plain }
}

/// `XMLDecl` becomes `xml_decl`.
fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_small = index > 0 && letters[index - 1].is_ascii_lowercase();
        let precedes_small =
            index > 0 && letters.get(index + 1).is_some_and(char::is_ascii_lowercase);
        let starts_word = letter.is_ascii_uppercase() && (follows_small || precedes_small);
        if (starts_word || letter == '_') && !snake.ends_with('_') {
            snake.push('_');
        }
        snake.extend(Some(letter.to_ascii_lowercase()).filter(|&letter| letter != '_'));
    }
    // A name in another script leaves nothing.
    if snake == "_" { "phrase".into() } else { snake }
}

fn camel_case(text: &str, is_literal: bool) -> String {
    let is_shouted = !text.contains(char::is_lowercase);
    let (mut camel, mut starts_word) = (String::new(), true);
    for c in text.chars() {
        match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c)) {
            Some(word) if is_literal => camel += word,
            _ if !c.is_ascii_alphanumeric() => {}
            _ if starts_word => camel.push(c.to_ascii_uppercase()),
            _ => camel.push(if is_shouted { c.to_ascii_lowercase() } else { c }),
        }
        starts_word = !c.is_ascii_alphanumeric();
    }
    if camel.starts_with(char::is_alphabetic) { camel } else { format!("Char{camel}") }
}

fn unique(mut name: String, taken: &mut FastSet<String>) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}
