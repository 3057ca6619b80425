//! A tree as text: `(expr (expr 1) + (expr 2))`.

use super::node::Node;
use super::walk::Event;
use super::whole::Tree;
use crate::input::Input;
use core::fmt::{self, Display, Formatter, Write};

impl<T: Copy, I: Input + ?Sized> Node<'_, '_, T, I> {
    fn write_token(self, terminal: u16, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(text) = self.text().filter(|_| !self.span().is_empty()) else {
            return f.write_str(self.store.vocabulary.terminals[usize::from(terminal)]);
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
            let space = if node == *self { "" } else { " " };
            match (event, node.rule_name(), node.token()) {
                (Event::Enter(_), Some(rule), _) => write!(f, "{space}({rule}")?,
                (Event::Leave(_), Some(_), _) => f.write_char(')')?,
                (Event::Enter(_), _, Some(terminal)) => {
                    f.write_str(space)?;
                    node.write_token(terminal, f)?;
                }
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
