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

mod hidden_operators {
    grammar_macro::grammar! {
        left "+";
        left "*";
        rule e { e op e, "n" }
        rule op { "+", "*" }
    }
}

mod habits {
    pub struct Name<'a>(&'a str);
    fn twice(n: u8) -> u8 { 2 * n }
    grammar_macro::grammar! {
        rule start -> Name<'a> { text:"a" => Name(text), "b" => Name(<>), "c" => $1 }
        rule yacc { "-" yacc %prec NEG, "a" ~ "b", !"a" "b", "n" }
        rule comma -> u8 { "x" => twice(1) ("y" | "z") => 2, "w" => twice(2) }
    }
}

mod missing_comma_and_type {
    pub enum Token { Number(u8) }
    grammar_macro::grammar! {
        extern Token { NUM = Token::Number(_) }
        rule start -> u8 { number number }
        rule number -> u8 { NUM }
    }
}

mod wrong_mode {
    #![deny(deprecated)]
    grammar_macro::grammar! {
        token ID = r"[a-z]+";
        token OPEN = "<" push tag;
        mode tag { token CLOSE = ">" pop; }
        rule start { OPEN ID CLOSE, ID OPEN CLOSE ID }
    }
}

fn main() {}
