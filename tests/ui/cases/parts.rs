#[path = "parts/faulty.rs"]
mod faulty;

mod errors_in_the_part {
    grammar::grammar! { include crate::faulty::sums; }
}
mod type_error_in_the_part {
    grammar::grammar! { include crate::faulty::mistyped; }
}
mod extensions {
    grammar::grammar! {
        rule start { "a" list<"b"> }
        rule list<X> { X }
        extend rule stat { "b" }
        extend rule start -> u8 { "c" }
        extend rule list<Y> { Y Y }
        rule hollow { #[cfg(any())] "d" }
    }
}
mod conditions {
    grammar::grammar! {
        #[cfg] rule start { "a" }
        #[cfg(any())] rule broken { "a" | "b" }
        include "tokens.rs";
    }
}

grammar::part! { rule nameless { "a" } }

fn main() {}
