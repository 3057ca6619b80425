//! Recursive descent on our own lexer, with no depth limit and no error messages. It stands for the
//! most that a parser could get out of that lexer.

use super::count::{Grammar, Terminal};
use super::{Value, number, string};
use grammar_runtime::{Span, Tokens};

pub fn count(text: &str) -> usize {
    let mut parser = Parser { text, tokens: Terminal::tokenize(text) };
    let first = parser.next();
    parser.count(first).filter(|_| parser.next().0 == Terminal::EOF).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    let mut parser = Parser { text, tokens: Terminal::tokenize(text) };
    let first = parser.next();
    parser.value(first).filter(|_| parser.next().0 == Terminal::EOF).unwrap()
}

type Token = (Terminal, Span);

struct Parser<'a> {
    text: &'a str,
    tokens: Tokens<'a, Grammar>,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn next(&mut self) -> Token {
        match self.tokens.next() {
            Some(token) => token.expect("the input is valid"),
            None => (Terminal::EOF, Span::default()),
        }
    }

    /// Calls `item` with the first token of each item, up to `close`.
    #[inline(always)]
    fn list(
        &mut self,
        close: Terminal,
        mut item: impl FnMut(&mut Self, Token) -> Option<()>,
    ) -> Option<()> {
        let mut first = self.next();
        if first.0 == close {
            return Some(());
        }
        loop {
            item(self, first)?;
            match self.next().0 {
                Terminal::COMMA => first = self.next(),
                other => return (other == close).then_some(()),
            }
        }
    }

    /// The first token of the value after `key` and a colon.
    #[inline(always)]
    fn after_key(&mut self, key: Token) -> Option<Token> {
        (key.0 == Terminal::STRING && self.next().0 == Terminal::COLON).then(|| self.next())
    }

    fn count(&mut self, first: Token) -> Option<usize> {
        let mut total = 1;
        match first.0 {
            Terminal::NULL
            | Terminal::TRUE
            | Terminal::FALSE
            | Terminal::NUMBER
            | Terminal::STRING => {}
            Terminal::OPEN_ARRAY => self.list(Terminal::CLOSE_ARRAY, |this, first| {
                this.count(first).map(|count| total += count)
            })?,
            Terminal::OPEN_OBJECT => self.list(Terminal::CLOSE_OBJECT, |this, key| {
                let first = this.after_key(key)?;
                this.count(first).map(|count| total += count)
            })?,
            _ => return None,
        }
        Some(total)
    }

    fn value(&mut self, (terminal, span): Token) -> Option<Value<'a>> {
        Some(match terminal {
            Terminal::NULL => Value::Null,
            Terminal::TRUE => Value::Bool(true),
            Terminal::FALSE => Value::Bool(false),
            Terminal::NUMBER => number(&self.text[span.range()]).ok()?,
            Terminal::STRING => Value::String(string(&self.text[span.range()]).ok()?),
            Terminal::OPEN_ARRAY => {
                let mut items = Vec::new();
                self.list(Terminal::CLOSE_ARRAY, |this, first| {
                    this.value(first).map(|item| items.push(item))
                })?;
                Value::Array(items)
            }
            Terminal::OPEN_OBJECT => {
                let mut members = Vec::new();
                self.list(Terminal::CLOSE_OBJECT, |this, key| {
                    let first = this.after_key(key)?;
                    members.push((string(&this.text[key.1.range()]).ok()?, this.value(first)?));
                    Some(())
                })?;
                Value::Object(members)
            }
            _ => return None,
        })
    }
}
