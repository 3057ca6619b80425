use grammar_macro::grammar;

mod first_first {
    super::grammar! {
        #![algorithm(ll1)]
        rule value { round, square }
        rule round { "(" round ")", "x" }
        rule square { "(" square "]", "y" }
    }
}
mod first_follow {
    super::grammar! {
        #![algorithm(ll1)]
        rule call { "call" label "a" "b" }
        rule label { "a" "c", () }
    }
}
mod ambiguous {
    super::grammar! {
        #![algorithm(ll1)]
        rule stmt { "if" stmt rest, "go" }
        rule rest { "else" stmt, () }
    }
}
mod hidden_recursion {
    super::grammar! {
        #![algorithm(ll1)]
        rule list { mark list "x", "y" }
        rule mark { (), "!" }
    }
}

fn main() {}
