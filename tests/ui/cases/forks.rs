use grammar_macro::grammar;

mod tie {
    super::grammar! {
        token ID = r"[a-z]+";
        rule statement { #[fork] ty "*" ID ";", expr ";" }
        rule ty { ID }
        rule expr { ID, expr "*" ID }
    }
}
mod top_down {
    super::grammar! { #![algorithm(ll1)] rule start { #[fork] "a", "b" } }
}
mod ranks {
    super::grammar! { #[rank(1)] rule start { #[rank(99999)] "a", #[rank] "b" } }
}

#[deny(deprecated)]
mod soft {
    super::grammar! {
        token ID = r"[a-z]+";
        soft "type" as ID;
        rule statement { "type" ID "=" ID, ID "(" ID ")" }
    }
}
#[deny(deprecated)]
mod general {
    super::grammar! { #![algorithm(glr)] rule sum { "n", sum "+" sum } }
}

fn main() {}
