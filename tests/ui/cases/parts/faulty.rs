grammar::part! {
    pub(crate) sums;
    rule expr { expr "+" term, term }
    rule term { NUM }
}

grammar::part! {
    pub(crate) mistyped;
    rule number -> u8 { text:"1" => text }
    rule spare { "2" }
}
