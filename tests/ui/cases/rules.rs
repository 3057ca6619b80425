use grammar_macro::grammar;

mod unsound {
    super::grammar! {
        rule s { a "x", b "x", dead, "go" "on", "stop", "go" "on", ("y"?)* }
        rule a { (), a }
        rule b { () }
        rule dead { dead "y" }
    }
}
mod values {
    super::grammar! {
        token ID = r"[a-z]+";
        rule start -> u8 { ID ID, (), "a" x:ID x:ID => x.len() as u8, "b" name:ID s:@span_of(nam) => (name.len() + s.len()) as u8 }
    }
}
mod empty {
    super::grammar! {
        rule start {}
    }
}
mod templates {
    super::grammar! {
        rule start { list<"a", "b">, list, grow<"a"> }
        pub rule list<X> { X* }
        rule grow<X> { X, grow<(X X)> }
    }
}
mod inline_itself {
    super::grammar! {
        rule start { list }
        #[inline] rule list { "a", list "a" }
    }
}
mod inline_too_much {
    super::grammar! {
        rule start { x x x x x x x x }
        #[inline] rule x { "a", "b", "c", "d" }
    }
}

fn main() {}
