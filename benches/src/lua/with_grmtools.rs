//! grmtools' recovery, CPCT+, on the same Lua and the tokens of our own lexer.

use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use grammar_examples::lua::Terminal;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder};
use lrtable::{Minimiser, StateTable};
use std::collections::HashMap;

const SPELLED_OUT: [(&str, &str); 10] = [
    ("LABEL", "::"),
    ("CONCAT", ".."),
    ("DOTS", "..."),
    ("IDIV", "//"),
    ("SHL", "<<"),
    ("SHR", ">>"),
    ("LE", "<="),
    ("GE", ">="),
    ("EQ", "=="),
    ("NE", "~="),
];

pub struct Grmtools {
    grammar: YaccGrammar,
    table: StateTable<u32>,
    ids: HashMap<Terminal, u32>,
}

impl Default for Grmtools {
    fn default() -> Self {
        let grammar = YaccGrammar::new(
            YaccKind::Original(YaccOriginalActionKind::NoAction),
            include_str!("../../peers/lua.y"),
        )
        .unwrap();
        let ids = grammar.tokens_map().into_iter().filter_map(|(name, id)| {
            let terminal = match name {
                "NAME" => Terminal::NAME,
                "NUMBER" => Terminal::NUMBER,
                "STRING" => Terminal::STRING,
                _ => Terminal::literal(
                    &SPELLED_OUT
                        .iter()
                        .find(|pair| pair.0 == name)
                        .map_or(name.to_lowercase(), |pair| pair.1.into()),
                )?,
            };
            Some((terminal, id.into()))
        });
        Self {
            ids: ids.collect(),
            table: lrtable::from_yacc(&grammar, Minimiser::Pager).unwrap().1,
            grammar,
        }
    }
}

impl Grmtools {
    /// Whether it gets to the end of `text`, and with how many errors.
    pub fn recover(&self, text: &str) -> (bool, usize) {
        let lexemes = Terminal::tokenize(text).flatten().map(|(terminal, span)| {
            Ok(DefaultLexeme::new(self.ids[&terminal], span.start, span.len()))
        });
        let lexer = LRNonStreamingLexer::<DefaultLexerTypes>::new(
            text,
            lexemes.collect(),
            NewlineCache::new(),
        );
        let (value, errors) =
            RTParserBuilder::new(&self.grammar, &self.table).parse_map(&lexer, &|_| (), &|_, _| ());
        (value.is_some(), errors.len())
    }
}
