//! How much of the heap is in use, by Rust and by C alike.

/// The bytes that what `make` gives holds on the heap, if the allocator can tell.
pub(super) fn held_by<T>(make: impl FnOnce() -> T) -> Option<usize> {
    let before = in_use()?;
    let _made = std::hint::black_box(make());
    in_use()?.checked_sub(before)
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn in_use() -> Option<usize> {
    #[repr(C)]
    struct Info([usize; 10]);
    const MAPPED: usize = 4;
    const ALLOCATED: usize = 7;

    // SAFETY: glibc's function takes nothing, and returns a struct of ten `size_t`.
    unsafe extern "C" {
        safe fn mallinfo2() -> Info;
    }
    let Info(counts) = mallinfo2();
    Some(counts[MAPPED] + counts[ALLOCATED])
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn in_use() -> Option<usize> {
    None
}
