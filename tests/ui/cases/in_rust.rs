use grammar_macro::grammar;

mod plain_return {
    super::grammar! { rule start -> u32 { all:"a"* => { if all.is_empty() { return 99; } 1 } } }
}
mod impl_trait {
    super::grammar! {
        pub rule start -> impl Iterator<Item = u8> { "a" => 0..3 }
        pub rule count -> usize { all:start => all.count() }
    }

    fn count() -> usize {
        parse("a").map_or(0, |_| 1)
    }
}
mod receivers {
    super::grammar! {
        rule start -> u8 { "a" => Self::ZERO, "b" => self.count, other }
        rule other -> Box<Self> { "c" => todo!() }
    }
}
mod tuples {
    super::grammar! {
        token ID = r"[a-z]+";
        rule start { (a, a):(ID ID) => (), "=" (a, _):(ID ID) at:@span_of(a) => drop((a, at)) }
        rule other { (a b):(ID ID) => () }
    }
}
mod wrong_arity {
    super::grammar! {
        token ID = r"[a-z]+";
        rule start -> usize { (_a, _b, _c):(ID ID) => 0 }
    }
}
mod fields {
    pub enum Token {
        Pair(u8, u8),
        One(u8),
        Other,
    }
    mod uneven {
        use super::Token;
        crate::grammar! {
            extern Token { A -> u8 = Token::Pair(_, _) | Token::One(_), B -> u8 = Token::Other }
            rule start -> u8 { A, B }
        }
    }
    super::grammar! {
        extern Token { PAIR -> u8 = Token::Pair(_, _) }
        rule start -> u8 { PAIR }
    }
}
mod other_lints {
    super::grammar! {
        #[deny(unused_variables)]
        rule start -> u8 { #[allow(unused)] first:"a" => 1, second:"b" => 2 }
    }
}

fn main() {}
