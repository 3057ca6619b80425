//! Sets of small numbers in fixed arrays of bytes.

/// A set with room for a number of members that is fixed when the grammar is compiled.
pub trait Bits: Copy + Eq + Send + Sync + Unpin + 'static {
    /// The set with no members.
    const EMPTY: Self;
    /// Member `n` is bit `n % 8` of byte `n / 8`.
    fn bytes(&self) -> &[u8];
    /// The same bytes, to change.
    fn bytes_mut(&mut self) -> &mut [u8];
}

impl<const N: usize> Bits for [u8; N] {
    const EMPTY: Self = [0; N];

    fn bytes(&self) -> &[u8] {
        self
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        self
    }
}

#[inline]
pub(crate) fn contains(set: &[u8], member: u16) -> bool {
    set.get(usize::from(member / 8)).is_some_and(|byte| byte >> (member % 8) & 1 == 1)
}

#[inline]
pub(crate) fn insert(set: &mut [u8], member: u16) {
    set[usize::from(member / 8)] |= 1 << (member % 8);
}

/// The members of a set, in increasing order.
pub fn members(set: &[u8]) -> impl Iterator<Item = u16> + Clone {
    let mut from = 0;
    core::iter::from_fn(move || first_member(set, from).inspect(|member| from = member + 1))
}

#[inline(never)]
fn first_member(set: &[u8], from: u16) -> Option<u16> {
    let (mut index, mut wanted) = (usize::from(from / 8), u8::MAX << (from % 8));
    while index < set.len() {
        if set[index] & wanted != 0 {
            return Some(8 * index as u16 + (set[index] & wanted).trailing_zeros() as u16);
        }
        (index, wanted) = (index + 1, u8::MAX);
    }
    None
}

pub(crate) fn remove(set: &mut [u8], member: u16) {
    set[usize::from(member / 8)] &= !(1 << (member % 8));
}

#[inline(never)]
pub(crate) fn is_subset(part: &[u8], whole: &[u8]) -> bool {
    part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
}
