//! How much of a stack is inline, which is to say on the thread's stack.
//!
//! These are types, because a generic constant cannot size an array.

/// The inline part of a stack.
pub trait Capacity: Clone {
    /// Memory for entries of type `T`. As many are held as fit.
    type Memory<T>;
    /// What goes with it for entries that may be large, such as values.
    type Large: Capacity;
    /// What goes with it in recovery, which holds many stacks at once.
    type Small: Capacity;
}

/// Room for `N` entries. Where the rest can go to the heap, large entries get `BYTES` instead.
#[derive(Clone)]
pub struct Entries<const N: usize, const BYTES: usize = 4096>;

#[cfg(not(feature = "alloc"))]
impl<const N: usize, const BYTES: usize> Capacity for Entries<N, BYTES> {
    type Memory<T> = [T; N];
    type Large = Self;
    type Small = Self;
}

#[cfg(feature = "alloc")]
impl<const N: usize, const BYTES: usize> Capacity for Entries<N, BYTES> {
    type Memory<T> = [T; N];
    type Large = Bytes<BYTES>;
    type Small = Bytes<96>;
}

/// Room for as many entries as fit in `N` bytes.
#[cfg(feature = "alloc")]
#[derive(Clone)]
#[repr(align(16))]
pub struct Bytes<const N: usize>([u8; N]);

#[cfg(feature = "alloc")]
impl<const N: usize> Capacity for Bytes<N> {
    type Memory<T> = Self;
    type Large = Self;
    type Small = Self;
}
