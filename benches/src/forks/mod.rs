//! Grammars that fork: at every statement, at every level of nesting, and without end.

mod with_rusty_lr;

use crate::timing::{Job, job};

/// `a * b = c;` declares, and `a * b + c;` computes. The value is a count of names.
pub mod statements {
    grammar_macro::grammar! {
        skip r"[ \n]+";
        token NAME = r"[a-z]+";

        pub rule program -> usize { () => 0, a:program b:statement => a + b }
        rule statement -> usize { #[fork] ty "*" NAME "=" n:sum ";" => n + 100, n:sum ";" => n }
        rule ty { NAME }
        rule sum -> usize { product, a:sum "+" b:product => a + b }
        rule product -> usize { factor, a:product "*" b:factor => a + b }
        rule factor -> usize { NAME => 1, "(" n:sum ")" => n }
    }
}

/// Each `(a =` may open a parameter's default or an assignment, until its `)`.
pub mod arrows {
    grammar_macro::grammar! {
        pub rule expr { #[fork] "(" parameter ")" ">" expr, "(" expr ")", "a", "a" "=" expr }
        rule parameter { "a", "a" "=" expr }
    }
}

/// Here the readings part at each `(`, so that all levels are open at once.
pub mod brackets {
    grammar_macro::grammar! {
        pub rule expr { #[fork] function expr ")" ">", group expr ")", "a" }
        rule function { "(" }
        rule group { "(" }
    }
}

/// A sum of n terms has a number of trees that is exponential in n.
pub mod sums {
    grammar_macro::grammar! {
        #![algorithm(glr)]
        #![allow(unused)]
        pub rule sum { "n", sum "+" sum }
    }
}

/// So many statements, each of which forks at its first name.
pub fn generated_statements(count: usize) -> String {
    let kinds = [
        "node * left = right + depth;\n",
        "width * height + margin * (one + two);\n",
        "rate * time;\n",
    ];
    (0..count).map(|index| kinds[index.wrapping_mul(0x9e37_79b9) / 7 % kinds.len()]).collect()
}

/// The parsers, after checking that they agree on `text`.
pub fn counters(text: &str) -> Vec<(&'static str, Job<'_>)> {
    let count = statements::parse(text).unwrap();
    assert_eq!(with_rusty_lr::count(text), count);
    let ours = [
        ("grammar", job(|| statements::parse(text).unwrap())),
        ("RustyLR, on grammar's lexer", job(|| with_rusty_lr::count(text))),
    ];
    #[cfg(bison)]
    let ours = {
        let text = std::ffi::CString::new(text).unwrap();
        assert_eq!(by_bison(&text), count);
        ours.into_iter().chain([("Bison, with a lexer by hand", job(move || by_bison(&text)))])
    };
    Vec::from_iter(ours)
}

#[cfg(bison)]
fn by_bison(text: &std::ffi::CStr) -> usize {
    unsafe extern "C" {
        fn statements_count(text: *const std::ffi::c_char) -> std::ffi::c_long;
    }
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock().unwrap();
    // SAFETY: the text ends with a zero, and no other call uses the parser's globals.
    unsafe { statements_count(text.as_ptr()) }.try_into().expect("the input is valid")
}
