//! The unsafe code of stacks. CI also runs these under valgrind.

use super::capacity::{Capacity, Entries};
use super::storage::{Full, Storage};
use core::cell::Cell;
use std::{boxed::Box, rc::Rc};

#[test]
fn refuses_a_push_past_the_limit() {
    let mut storage = Storage::<u8, Entries<8>>::new(2);
    let mut stack = storage.open();
    assert_eq!([stack.push(1), stack.push(2), stack.push(3)], [Ok(()), Ok(()), Err(Full)]);
    assert_eq!(stack.as_slice(), [1, 2]);
}

#[test]
fn an_unwanted_entry_takes_no_room() {
    let mut storage = Storage::<u8, Entries<8>>::new(2);
    let mut stack = storage.open();
    let pushed = [true, false, true, false, true].map(|is_wanted| stack.push_if(is_wanted, 7));
    assert_eq!((pushed, stack.len()), ([Ok(()), Ok(()), Ok(()), Ok(()), Err(Full)], 2));
}

#[test]
fn spills_only_with_alloc_and_drops_each_entry_once() {
    let entry = Rc::new(());
    let mut storage = Storage::<_, Entries<4>>::new(100);
    let pushed = (0..200).filter(|_| storage.open().push(entry.clone()).is_ok()).count();
    assert_eq!(pushed, if cfg!(feature = "alloc") { 100 } else { 4 });
    let mut moved = storage;
    drop(moved.open().pop());
    assert_eq!(Rc::strong_count(&entry), pushed);
    drop(moved);
    assert_eq!(Rc::strong_count(&entry), 1);
}

#[test]
fn entries_are_aligned_even_if_the_inline_bytes_are_not() {
    #[repr(align(256))]
    struct Wide(u8);
    let mut storage = Storage::<Wide, <Entries<9> as Capacity>::Large>::new(9);
    assert!(storage.as_slice().as_ptr().is_aligned());
    for number in 0..9 {
        storage.open().push(Wide(number)).unwrap();
        assert!(storage.as_slice().as_ptr().is_aligned());
    }
    assert!(storage.as_slice().iter().map(|wide| wide.0).eq(0..9));
}

#[test]
fn pops_a_field_once() {
    let entry = Rc::new(());
    let mut storage = Storage::<_, Entries<4>>::new(4);
    storage.open().push((7u8, entry.clone())).unwrap();
    let field = storage.open().pop_field(|pair| &mut pair.1, |pair| pair.1);
    drop(storage);
    assert_eq!(Rc::strong_count(&field), 2);
}

#[test]
#[should_panic = "offset"]
fn pops_no_field_that_lies_elsewhere() {
    let mut storage = Storage::<_, Entries<4>>::new(4);
    storage.open().push(Box::new(7)).unwrap();
    storage.open().pop_field(|boxed| &mut **boxed, |boxed| *boxed);
}

#[test]
fn a_field_of_no_size_is_never_taken_from_its_owner() {
    std::thread_local!(static DROPS: Cell<usize> = const { Cell::new(0) });
    struct Unique;
    impl Drop for Unique {
        fn drop(&mut self) {
            DROPS.set(DROPS.get() + 1);
        }
    }
    let mut owned = Unique;
    let mut storage = Storage::<_, Entries<4>>::new(4);
    storage.open().push((&mut owned, Unique)).ok().unwrap();
    let mut is_asked = false;
    let popped = storage.open().pop_field(
        |pair| {
            is_asked = true;
            &mut *pair.0
        },
        |pair| pair.1,
    );
    drop((popped, storage));
    drop(owned);
    assert_eq!((is_asked, DROPS.get()), (false, 2));
}

#[test]
fn popped_entries_can_be_read_down_from_the_mark() {
    let mut storage = Storage::<u8, Entries<4>>::new(4);
    let mut stack = storage.open();
    stack.extend(&[1, 2, 3, 4]).unwrap();
    stack.mark();
    assert_eq!((stack.uncover(2), stack.lower_mark()), (Some(2), &[3, 4][..]));
    assert_eq!(stack.uncover(2), None);
    stack.push(5).unwrap();
    assert_eq!(stack.lower_mark(), []);
    stack.truncate_to_mark();
    assert_eq!(stack.as_slice(), [1, 2]);
}
