use grammar_macro::grammar;

mod operators {
    super::grammar! {
        token NUM = r"[0-9]+";
        rule expr { expr "+" expr, expr "*" expr, "(" expr ")", NUM }
    }
}
mod dangling_else {
    super::grammar! {
        rule stmt {
            "if" cond "then" stmt,
            "if" cond "then" stmt "else" stmt,
            "go",
        }
        rule cond { "ready" }
    }
}
mod optional_else {
    super::grammar! {
        rule stmt { "if" stmt ("else" stmt)?, "go" }
    }
}
mod two_rules {
    super::grammar! {
        token ID = r"[a-z]+";
        rule arg { variable, constant }
        rule variable { ID }
        rule constant { ID }
    }
}
mod two_lists {
    super::grammar! {
        rule line { "a"* "a"* }
    }
}

mod neighbouring_lists {
    super::grammar! {
        rule list { "[" ";"* ("x" ";"*) ** "," ";"* "]" }
    }
}

fn main() {}
