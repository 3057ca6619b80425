use grammar_macro::grammar;

mod options {
    super::grammar! {
        #![algorithm(peg)]
        #![stak(4)]
        #![stack(0)]
        #![input(words)]
        #![ignore_case]
        #![ignore_case]
        #[prefer] rule start { #[inline] "a" }
    }
}
mod declarations {
    super::grammar! {
        use std::fmt;
        skip " "
        tokn A = "a";
        type Error = &;
        rule start { "a" }
    }
}
mod habits {
    super::grammar! {
        rule start {
            "a" | "b",
            <x:start> => (),
            'c',
            r"[a-z]+",
            ("d" x:start),
            "e" { 1 },
            "f" => () "g" => (),
            => (),
            type:start,
            "h"?????????????????????????????????????????????????????????????????,
        }
    }
}

fn main() {}
