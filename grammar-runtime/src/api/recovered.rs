//! A value together with its errors.

use crate::error::Error;
use crate::vocabulary::TerminalKind;
use alloc::vec::Vec;

/// What `recover` gives.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let recovered = Grammar::list().recover("(a, b");
/// assert_eq!(recovered.value.unwrap(), ["a", "b"]);
/// assert_eq!(recovered.errors.len(), 1);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E> {
    /// The value of the input as it was repaired. There is none if an action failed, the input nests
    /// too deeply, there are too many errors, or panic mode had to give up a phrase.
    pub value: Option<T>,
    /// The errors, in order of place. There are none just if `parse` would succeed.
    pub errors: Vec<E>,
}

impl<V, T: TerminalKind, E, L> Recovered<V, Error<T, E, L>> {
    pub(super) fn collect(run: impl FnOnce(&mut dyn FnMut(Error<T, E, L>)) -> Option<V>) -> Self {
        let (mut errors, mut order) = (Vec::new(), Vec::new());
        let value = run(&mut |error| {
            order.push((error.span().start, errors.len()));
            errors.push(error);
        });
        sort_by_swaps(&mut order, &mut |one, other| errors.swap(one, other));
        Self { value, errors }
    }
}

/// Sorts a list through `swap`. `order` has the key and the index of each item.
///
/// To sort the errors themselves would compile a sort for each grammar.
#[inline]
fn sort_by_swaps(order: &mut [(usize, usize)], swap: &mut dyn FnMut(usize, usize)) {
    order.sort_unstable();
    for start in 0..order.len() {
        // The item from `start` is passed along its cycle, until it comes to its own place.
        let mut at = start;
        loop {
            let from = core::mem::replace(&mut order[at].1, at);
            if from == start {
                break;
            }
            swap(at, from);
            at = from;
        }
    }
}

#[test]
fn swaps_sort_every_short_list_and_keep_equal_keys_in_order() {
    for digits in 0..5usize.pow(5) {
        let mut list: Vec<_> = (0..5).map(|at| (digits / 5usize.pow(at as u32) % 5, at)).collect();
        sort_by_swaps(&mut list.clone(), &mut |one, other| list.swap(one, other));
        assert!(list.is_sorted(), "{list:?}");
    }
}
