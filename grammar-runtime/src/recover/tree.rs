//! The parse that follows the search for patches, for a tree.

use super::patch::{Patch, Patches, Reader};
use crate::automaton::Automaton;
use crate::drive::{Parse, Source};
use crate::error::{Edit, Fault};
use crate::stack::Capacity;
use crate::token::{END, ERROR};
use crate::tree::TreeBuilder;

impl<Small: Capacity> Patches<Small> {
    /// Builds the tree of `source` with the patches. It also takes in all that they leave out.
    ///
    /// # Errors
    /// If a stack reaches its limit. The tree is whole even then.
    pub fn build_tree<S: Source, E>(
        &self,
        parse: &Parse<'_, impl Automaton, impl Capacity>,
        source: S,
        builder: &mut TreeBuilder<'_, E>,
    ) -> Result<(), Fault<E, S::Error>> {
        let mut reader = Reader::new(source);
        let outcome = builder.build(|sink| parse.run(self.over(&mut reader), drop, sink));
        leave_out(&self.as_slice()[..reader.place.patches], builder);
        if outcome.is_err() || !self.is_complete() {
            let rest = core::iter::repeat_with(|| reader.skip(|_| false));
            rest.take_while(|token| token.terminal != END)
                .for_each(|token| builder.leave_out(token.span));
            builder.wrap_up(parse.syntax.recovery.roots[parse.settings.entry]);
        }
        outcome
    }
}

/// Tells `builder` of the text that `patches` leave out.
pub(super) fn leave_out<E>(patches: &[Patch], builder: &mut TreeBuilder<'_, E>) {
    for patch in patches {
        match patch.edit {
            Edit::Replace { new: ERROR, .. } | Edit::Insert { .. } | Edit::Swap { .. } => {}
            Edit::Replace { span, .. } | Edit::Delete { span, .. } => builder.leave_out(span),
        }
    }
}
