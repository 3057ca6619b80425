use grammar_macro::grammar;

mod several {
    super::grammar! {
        token NUM = r"[0-9]+";
        token NUM = r"[a-z]+";
        token EOF = "end";
        left "+" expr;
        left "+";
        sync ";";
        rule expr { term "+" exrp, #[prec(NEG)] "-" NUM, nowhere }
        rule term -> u8 { n:NUMM => n.parse().unwrap() }
        rule term { "t" }
    }
}
mod no_rules {
    super::grammar! {
        token A = "a";
    }
}
mod literals {
    super::grammar! {
        token OPEN = "'" push quoted;
        token ARROW = "->" | "→";
        mode quoted { token CLOSE = "'" pop; }
        rule start { "'" "->" }
    }
}

fn main() {}
