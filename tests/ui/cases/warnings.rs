#![deny(deprecated)]

mod unused {
    grammar_macro::grammar! {
        token SPARE = "?";
        #[allow(unused)] token RESERVED = "goto";
        mode idle { skip " "; }
        left "+" "-";
        rule sum { sum "+" sum, first, second }
        rule first { #[prefer] "x" }
        rule second { "x", "y" }
        rule forgotten { "z" }
    }
}

fn main() {}
