//! The parse that follows the search for patches, with actions or for a tree.

use super::patch::{Patches, Place, Reader};
use crate::automaton::{Automaton, Sink};
use crate::drive::{Parse, Source};
use crate::error::Fault;
use crate::stack::Capacity;
use core::convert::Infallible;
#[cfg(feature = "alloc")]
use {
    crate::error::Edit,
    crate::token::{END, ERROR},
    crate::tree::TreeBuilder,
};

impl<Small: Capacity> Patches<Small> {
    /// Parses `source` with the patches, for as far as they reach.
    ///
    /// # Errors
    /// If an action fails, or a stack reaches its limit. All else has been reported already.
    pub(crate) fn apply<S: Source, K: Sink<S::Value>>(
        &self,
        parse: &Parse<'_, impl Automaton, impl Capacity>,
        source: S,
        sink: &mut K,
    ) -> Result<(), Fault<K::Error, Infallible>> {
        self.read(parse, &mut Reader::new(source), sink)
    }

    /// The same for a tree, which also takes in all that is left out.
    ///
    /// # Errors
    /// If a stack reaches its limit. The tree is whole even then.
    #[cfg(feature = "alloc")]
    pub fn build_tree<E>(
        &self,
        parse: &Parse<'_, impl Automaton, impl Capacity>,
        source: impl Source,
        builder: &mut TreeBuilder<'_, E>,
    ) -> Result<(), Fault<E, Infallible>> {
        let mut reader = Reader::new(source);
        let outcome = self.read(parse, &mut reader, builder);
        for patch in &self.as_slice()[..reader.place.patches] {
            match patch.edit {
                Edit::Replace { new: ERROR, .. } | Edit::Insert { .. } | Edit::Swap { .. } => {}
                Edit::Replace { span, .. } | Edit::Delete { span, .. } => builder.leave_out(span),
            }
        }
        if outcome.is_err() || !self.is_complete() {
            let rest = core::iter::repeat_with(|| reader.skip(|_| false));
            rest.take_while(|token| token.terminal != END)
                .for_each(|token| builder.leave_out(token.span));
            builder.wrap_up(parse.syntax.recovery.roots[parse.settings.entry]);
        }
        outcome
    }

    #[inline(never)]
    fn read<S: Source, K: Sink<S::Value>>(
        &self,
        parse: &Parse<'_, impl Automaton, impl Capacity>,
        reader: &mut Reader<S>,
        sink: &mut K,
    ) -> Result<(), Fault<K::Error, Infallible>> {
        let until = Place::before(self.lost.unwrap_or(usize::MAX));
        match parse.run(reader.patched(self.as_slice(), until), sink) {
            Ok(()) => Ok(()),
            Err(fault) => Err(fault.without_lexer_error()),
        }
    }
}
