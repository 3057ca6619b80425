//! What the token at fault and its neighbours say of where one edit can help.

use super::candidate::Candidate;
use super::context::Gap;
use super::scene::Scene;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::token::{END, NONE, Token};

#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// Whether the token at fault has others before it on its line, and does not end that.
    pub(super) is_mid_line: bool,
    /// Whether the cause is most likely close by, whatever the lines before look like.
    pub(super) is_local: bool,
    pub(super) misfit: Option<Misfit>,
}

/// Two neighbours that no input has side by side. An edit elsewhere would leave them as they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Misfit {
    /// The token at fault and the one before it.
    WithLast,
    /// The token at fault and the one after it.
    WithNext,
}

impl Scope {
    /// That of the token `fault`, which `reading` cannot take.
    pub(super) fn new<A: Automaton, S: Source + Clone>(
        scene: &Scene<'_, A>,
        reading: &Candidate<'_, A, S>,
        fault: Token,
    ) -> Self {
        let followers = scene.syntax.followers;
        let is_mid_line = scene.see(fault).gap != Gap::LineBreak && !ends_line(scene, fault);
        // Where modes or a layout are at work, an earlier edit may change what these tokens are.
        let is_lexed_alike = |is_mid_line: bool| {
            reading.reader.source.modes().0 == 0
                && (is_mid_line || followers.steering.iter().all(|&byte| byte == 0))
        };
        let next = reading.ahead().nth(1).map_or(Token::nowhere(END), |read| read.token);
        let is_next_mid_line = scene.see(next).gap != Gap::LineBreak && !ends_line(scene, next);
        let misfit = if fault.terminal == NONE || !is_lexed_alike(is_mid_line) {
            None
        } else if ![END, NONE].contains(&next.terminal)
            && is_lexed_alike(is_next_mid_line)
            && !followers.may_go_before(fault.terminal, next.terminal)
        {
            Some(Misfit::WithNext)
        } else {
            let last = reading.context.last.terminal;
            (!followers.may_follow(last, fault.terminal)).then_some(Misfit::WithLast)
        };
        let is_local = misfit.is_some() || (is_mid_line && !scene.syntax.is_closer(fault.terminal));
        Self { is_mid_line, is_local, misfit }
    }

    /// Whether an insertion so many tokens before the error can be all that it takes.
    pub(super) fn admits_insertion(self, distance: usize) -> bool {
        match self.misfit {
            None => true,
            Some(Misfit::WithLast) => distance == 0,
            Some(Misfit::WithNext) => false,
        }
    }
}

/// Whether `token` is a line break, or has no text.
fn ends_line<A>(scene: &Scene<'_, A>, token: Token) -> bool {
    matches!(scene.text_at(token.span), [] | [b'\n' | b'\r', ..])
}
