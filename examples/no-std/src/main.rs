//! `cargo run --manifest-path examples/no-std/Cargo.toml -- "add 1, 2, (neg 3)"`
//!
//! There is no standard library and no allocator. The C library only starts the program and writes
//! its output, where firmware would use a serial port.

#![no_std]
#![no_main]

use core::ffi::{CStr, c_char, c_int};
use core::fmt::{self, Write};

/// A list that needs no memory.
#[derive(Default)]
struct Sum(i64);

impl Extend<i64> for Sum {
    fn extend<I: IntoIterator<Item = i64>>(&mut self, terms: I) {
        self.0 = terms.into_iter().fold(self.0, i64::wrapping_add);
    }
}

grammar::grammar! {
    #![stack(32)]
    type Error = core::num::ParseIntError;

    skip " ";
    token NUMBER = r"[0-9]+";

    pub rule command -> i64 {
        "add" sum:operand ++ "," as Sum => sum.0,
        "neg" value:operand => value.wrapping_neg(),
    }

    rule operand -> i64 {
        digits:NUMBER => digits.parse()?,
        "(" command ")",
        "(" error ")" => 0,
    }
}

#[link(name = "c")]
unsafe extern "C" {
    safe fn putchar(byte: c_int) -> c_int;
    safe fn abort() -> !;
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(|byte| _ = putchar(byte.into()));
        Ok(())
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn main(count: c_int, arguments: *const *const c_char) -> c_int {
    // SAFETY: the C library passes `count` strings, each of which ends with a zero.
    let argument = (count > 1).then(|| unsafe { CStr::from_ptr(*arguments.add(1)) });
    let input = argument.and_then(|argument| argument.to_str().ok()).unwrap_or_default();
    let mut status = 0;
    let value = Grammar::command().recover_with(input, |error| {
        status = 1;
        _ = writeln!(Console, "{}", error.render(input));
    });
    value.inspect(|value| _ = writeln!(Console, "{value}"));
    status
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// The `core` that ships with Rust names this, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

/// Likewise.
#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}
