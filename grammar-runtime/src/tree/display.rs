//! A tree as text: `(expr (expr 1) + (expr 2))`.

use super::node::{Label, Node, Tree};
use super::walk::Event;
use crate::input::Input;
use core::fmt::{self, Display, Formatter, Write};

impl<T: Copy, I: Input + ?Sized> Node<'_, '_, T, I> {
    fn write_token(self, terminal: u16, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(text) = self.text().filter(|_| !self.span().is_empty()) else {
            return f.write_str(self.tree.vocabulary.name(terminal));
        };
        text.as_bytes()
            .utf8_chunks()
            .try_for_each(|chunk| write!(f, "{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
    }
}

impl<T: Copy, I: Input + ?Sized> Display for Node<'_, '_, T, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for event in self.walk() {
            let (Event::Enter(node) | Event::Leave(node)) = event;
            let space = if node.index == self.index { "" } else { " " };
            match (event, node.record().label) {
                (Event::Enter(_), Label::Rule(rule)) => {
                    write!(f, "{space}({}", self.tree.vocabulary.rules[usize::from(rule)])?;
                }
                (Event::Enter(_), Label::Token(_, terminal)) => {
                    f.write_str(space)?;
                    node.write_token(terminal, f)?;
                }
                (Event::Leave(_), Label::Rule(_)) => f.write_char(')')?,
                _ => {}
            }
        }
        Ok(())
    }
}

impl<T: Copy, I: Input + ?Sized> Display for Tree<'_, T, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<T: Copy, I: Input + ?Sized> fmt::Debug for Tree<'_, T, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<T: Copy, I: Input + ?Sized> fmt::Debug for Node<'_, '_, T, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self} at {}", self.span())
    }
}
