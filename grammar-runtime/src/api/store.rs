//! Keeping the items of the user's lexer, so that recovery can read them again.

use crate::drive::{Listed, Read, Source};
use crate::error::Cause;
use alloc::vec::Vec;
use core::cell::RefCell;

/// The items still to come, and those that have been read.
///
/// They need not be `Clone`. So the parser is given the index of an item in place of its value or
/// error, which stays here until an action or a report takes it.
pub(super) struct Store<I: Iterator>(RefCell<(core::iter::Fuse<I>, Vec<I::Item>)>);

impl<K, L, I: Iterator<Item = Read<K, L>>> Store<I> {
    pub(super) fn new(items: I) -> Self {
        Self(RefCell::new((items.fuse(), Vec::new())))
    }

    /// The items from the first.
    pub(super) fn source(&self) -> impl Source<Value = usize, Error = usize> + Clone {
        Listed::new((0..).map_while(|index| {
            let (rest, kept) = &mut *self.0.borrow_mut();
            if index == kept.len() {
                kept.push(rest.next()?);
            }
            let Read { token, value } = &kept[index];
            let value = if value.is_ok() { Ok(Some(index)) } else { Err(Cause::Lexer(index)) };
            Some(Read { token: *token, value })
        }))
    }

    /// The lexer's error, or none for a token that the grammar does not list.
    pub(super) fn take_error(&self, index: usize) -> Option<L> {
        let kept = &mut self.0.borrow_mut().1;
        let cause = core::mem::replace(kept[index].value.as_mut().err()?, Cause::Undeclared);
        if let Cause::Lexer(error) = cause { Some(error) } else { None }
    }

    #[inline]
    pub(super) fn take_value(&self, index: usize) -> K {
        let kept = &mut self.0.borrow_mut().1;
        kept[index].value.as_mut().ok().and_then(Option::take).expect("a token is shifted once")
    }
}
