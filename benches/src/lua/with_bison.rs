//! Bison with `flex -Cf`, built by `gcc -O2`.
//!
//! It does a little more than we do: flex ends each token with a zero and then restores the byte,
//! and Bison keeps a value for every symbol.

use std::ffi::c_long;
use std::sync::Mutex;

unsafe extern "C" {
    fn lua_count(buffer: *mut u8, size: usize) -> c_long;
}

/// Both programs keep their state in globals.
static TURN: Mutex<()> = Mutex::new(());

/// Text with the two zeros after it that let flex scan it in place.
pub struct Buffer(Vec<u8>);

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self([text.as_bytes(), &[0, 0]].concat())
    }

    pub fn count(&mut self) -> usize {
        let _turn = TURN.lock().unwrap();
        // SAFETY: the buffer is writable, has this size and ends with two zeros, and no other call runs.
        unsafe { lua_count(self.0.as_mut_ptr(), self.0.len()) }
            .try_into()
            .expect("the input is valid")
    }
}
