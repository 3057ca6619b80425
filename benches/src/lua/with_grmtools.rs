//! grmtools' recovery, CPCT+, on the same Lua and the tokens of our own lexer.

use crate::recovery::{judge::Outcome, methods::spelling};
use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use grammar::{Edit, Span};
use grammar_examples::lua::Terminal;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, ParseRepair, RTParserBuilder};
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
    /// Its errors in `text`, each with the repair that it made. Text that is no token is an error too.
    pub fn recover(&self, text: &str) -> Outcome {
        let (mut lexemes, mut outcome) = (Vec::new(), Outcome::default());
        for token in Terminal::tokenize(text) {
            match token {
                Ok((terminal, span)) => lexemes.push(Ok(DefaultLexeme::new(
                    self.ids[&terminal],
                    span.start,
                    span.len(),
                ))),
                Err(error) => outcome.errors.push(vec![error.span().start]),
            }
        }
        let lexer =
            LRNonStreamingLexer::<DefaultLexerTypes>::new(text, lexemes, NewlineCache::new());
        let (value, errors) =
            RTParserBuilder::new(&self.grammar, &self.table).parse_map(&lexer, &|_| (), &|_, _| ());
        for error in errors {
            let LexParseError::ParseError(error) = error else { continue };
            let mut at = error.lexeme().span().start();
            outcome.errors.push(vec![at]);
            for repair in error.repairs().first().into_iter().flatten() {
                match *repair {
                    ParseRepair::Insert(id) => {
                        let (&terminal, _) =
                            self.ids.iter().find(|pair| *pair.1 == u32::from(id)).unwrap();
                        outcome.edits.push(Edit::Insert { terminal: spelling(terminal), at });
                    }
                    ParseRepair::Delete(lexeme) => {
                        at = lexeme.span().end();
                        let span = Span::new(lexeme.span().start(), at);
                        outcome.edits.push(Edit::Delete { terminal: None, span });
                    }
                    ParseRepair::Shift(lexeme) => at = lexeme.span().end(),
                }
            }
        }
        Outcome { has_value: value.is_some(), ..outcome }
    }
}
