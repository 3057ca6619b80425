mod half_typed {
    grammar_macro::grammar! {
        token NUM = r"[0-9]+";
        rule start -> usize { n:NUM => n.len() + , "a" => 1 }
    }
}

mod conflict {
    grammar_macro::grammar! {
        token NUM = r"[0-9]+";
        pub rule sum -> usize { a:sum "+" b:sum => a + b, n:NUM => n.len() }
    }
}

fn main() {
    let _: usize = half_typed::parse("1").unwrap();
    let _: usize = conflict::parse("1").unwrap();
    let _ = conflict::Grammar::sum().max_depth(5).tree("1").map(|_| conflict::Terminal::NUM);
}
