use grammar_macro::grammar;

mod merged_states {
    super::grammar! {
        token ID = r"[a-z]+";
        rule line { "in" src, "in" dst "?", "out" dst, "out" src "?" }
        rule src { ID }
        rule dst { ID }
    }
}
mod empty_rule {
    super::grammar! {
        token ID = r"[a-z]+";
        rule decl { vis "fn" ID, "fn" "*" ID }
        rule vis { (), "pub" }
    }
}
mod weak_algorithm {
    super::grammar! {
        #![algorithm(slr1)]
        rule stmt { place "=" value, value }
        rule place { "x", "*" value }
        rule value { place }
    }
}
mod wrong_count {
    super::grammar! {
        #![expect(shift_reduce = 1)]
        rule start { "a" }
    }
}

fn main() {}
