//! What can come at a place in a document.

use super::language::Language;
use super::parsed::Parsed;
use crate::automaton::{Automaton, Silent, Ties};
use crate::drive::{Source, Speculation};
use crate::lex::Scanner;
use crate::recover::Ledger;
use crate::stack::Capacity;
use crate::token::{END, Token};
use crate::{bits::Bits, input::Input};

impl<User: Clone + PartialEq, Set: Bits> Parsed<'_, User, Set> {
    /// The terminals that can follow the tokens which end at or before `offset`.
    pub(crate) fn expected_at<S: Scanner<State = User>, A: Automaton, Cap: Capacity>(
        &self,
        language: &Language<'_, S, A>,
        text: &S::Input,
        offset: usize,
    ) -> Set {
        let Language { syntax, settings, .. } = *language;
        // The tokens that a layout adds at the end of input would close what is being typed.
        let is_before = |Token { terminal, span }: Token| {
            terminal != END && span.end <= offset && span.start < text.as_bytes().len()
        };
        // The repair of a later error may have changed the text before it, to fit what is unfinished.
        let incidents = self.before_giving_up.as_ref().unwrap_or(&self.incidents);
        let count = incidents.iter().take_while(|each| is_before(each.handling.token())).count();
        let mut ledger = Ledger::<Cap::Small>::new();
        incidents[..count].iter().for_each(|each| ledger.enter(&each.handling));
        let later_patches = incidents[count..].iter().map(|each| each.handling.extent().start);
        let until = if self.before_giving_up.is_some() {
            0
        } else {
            later_patches.fold(offset, usize::min)
        };
        let number =
            self.segments.partition_point(|segment| segment.start < until).saturating_sub(1);

        let from = self.segments[number].resumption(language, text, &[], None);
        let mut parser = Speculation::<_, Cap>::resumed(
            syntax,
            from.state,
            from.stack,
            settings.max_depth,
            Ties::Ignored,
        );
        let mut tokens = ledger.tokens(from.source, from.index, from.end);
        loop {
            let configuration = parser.configuration();
            let next = tokens.source().clone().next(|terminal| configuration.can_take(terminal));
            if !next.is_some_and(|read| is_before(read.token)) {
                return configuration.expected();
            } else if parser.run(&mut tokens.one(), drop, &mut Silent, drop).is_err() {
                return Set::EMPTY;
            }
        }
    }
}
