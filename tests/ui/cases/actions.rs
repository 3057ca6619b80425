use grammar_macro::grammar;

mod wrong_type {
    super::grammar! {
        token NUM = r"[0-9]+";
        rule start -> u32 { "a" => 1, n:NUM => n, "(" name ")" }
        rule name -> &'input str { "b" }
    }
}
mod no_error_type {
    super::grammar! {
        token NUM = r"[0-9]+";
        rule start -> u32 { n:NUM => n.parse()? }
    }
}
mod owned_context {
    super::grammar! {
        context(names: Vec<String>);
        rule start -> usize { "a" => names.len() }
    }
}
mod no_collection {
    super::grammar! {
        rule start -> u8 { "a"* as u8 }
    }
}

mod no_rule_type {
    super::grammar! {
        token NUM = r"[0-9]+";
        rule start { n:NUM => n.len(), "a" => unreachable!(), "b" => { drop(1..2); } }
    }
}

fn main() {}
