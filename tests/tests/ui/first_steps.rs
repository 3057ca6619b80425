mod bar_after_an_action {
    grammar_macro::grammar! {
        rule flag -> bool { "on" => true | "off" => false }
    }
}
mod code_among_the_symbols {
    grammar_macro::grammar! {
        token WORD = r"[a-z]+";
        rule word -> String { WORD.to_string() }
    }
}
mod patterns_in_plain_strings {
    grammar_macro::grammar! {
        skip "\\s+";
        token NUM = "[0-9]+";
        rule number { NUM, "[]+", "]*" }
    }
}
mod skipped_line_breaks {
    grammar_macro::grammar! {
        skip r"\s+";
        rule lines { ("a" "\n")* }
    }
}
mod rival_repetitions {
    grammar_macro::grammar! {
        rule list { "[" "n"* "k"? "n"* "]" }
    }
}

fn main() {}
