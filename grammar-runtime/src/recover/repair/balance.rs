//! Which brackets are closed more often than they are opened, around an error.
//!
//! In `f(a b) + c` every `)` has its `(`, so to put in another `(` cannot be the whole repair. The
//! parser would find that out too, but at times only many lines later.

use super::looks::Looks;
use super::scene::Scene;
use crate::token::{TerminalIndex, Token};
use alloc::vec::Vec;

/// It counts signs only. A word such as `end` mostly lies too far from its opener.
#[derive(Default)]
pub(super) struct Balance(Vec<Pair>);

struct Pair {
    closer: TerminalIndex,
    open: isize,
    has_spare_closer: bool,
}

impl Balance {
    #[inline]
    pub(super) fn add<A>(&mut self, scene: &Scene<'_, A>, token: Token) {
        let terminal = scene.as_written(token);
        let change = match scene.looks(terminal) {
            Looks::Opener => 1,
            Looks::Closer => -1,
            _ => return,
        };
        let closer = scene.syntax.closer(terminal).unwrap_or(terminal);
        let index = self.0.iter().position(|pair| pair.closer == closer).unwrap_or_else(|| {
            self.0.push(Pair { closer, open: 0, has_spare_closer: false });
            self.0.len() - 1
        });
        let pair = &mut self.0[index];
        pair.open += change;
        pair.has_spare_closer |= pair.open < 0;
    }

    /// Whether a closer of the same kind as `bracket` has come with no opener.
    pub(super) fn has_spare_closer<A>(&self, scene: &Scene<'_, A>, bracket: TerminalIndex) -> bool {
        let closer = scene.syntax.closer(bracket);
        self.0.iter().any(|pair| Some(pair.closer) == closer && pair.has_spare_closer)
    }
}
