mod text {
    fn rest(_: &str, rest: &str) -> Option<usize> {
        Some(rest.len())
    }

    grammar_macro::grammar! {
        skip "#" with rest;
        hint "ab" => "this is valid";
        hint "a#" => "this needs the function";
        hint "aa" => "one is enough";
        hint ["a" "a"] => "the same again";
        rule start { "a" "b" }
    }
}

fn main() {}
