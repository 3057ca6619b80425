//! JSON: counting the values, and building the example's borrowed tree.
//!
//! Every parser has the same tokens, and makes numbers and strings with the example's functions.

mod by_hand;
pub mod count;
mod count_ll2;
mod fed;
mod logos_lexer;
mod tree_ll2;
mod with_chumsky;
mod with_grmtools;
mod with_lalrpop;
mod with_peg;
mod with_pest;
mod with_serde;
mod with_winnow;

use grammar_examples::json::{Invalid, Value, number, string, tokens};

mod count_ll1 {
    include!(concat!(env!("OUT_DIR"), "/json_count_ll1.rs"));
}

mod tree_ll1 {
    include!(concat!(env!("OUT_DIR"), "/json_tree_ll1.rs"));
}

pub type Counter = fn(&str) -> usize;
pub type Builder = fn(&str) -> Value<'_>;

/// Rows with the same lexer, so that their ratio compares the parsers alone.
pub const OURS_WITH_LOGOS: &str = "grammar, fed by logos";
pub const LALRPOP_TABLES: &str = "LALRPOP with logos, tables";
pub const LALRPOP_ASCENT: &str = "LALRPOP with logos, ascent";

pub const COUNTERS: &[(&str, Counter)] = &[
    ("grammar", |text| count::parse(text).unwrap()),
    ("grammar, ll1", |text| count_ll1::parse(text).unwrap()),
    ("grammar, ll(2)", |text| count_ll2::parse(text).unwrap()),
    ("grammar, push", fed::count_by_push),
    (OURS_WITH_LOGOS, fed::count_from_logos),
    ("by hand, on grammar's lexer", by_hand::count),
    (LALRPOP_TABLES, with_lalrpop::count_by_tables),
    (LALRPOP_ASCENT, with_lalrpop::count),
    ("grmtools", with_grmtools::count),
    ("grmtools with logos", with_grmtools::count_with_logos),
    ("pest", with_pest::count),
    ("rust-peg", with_peg::count),
    ("winnow", with_winnow::count),
    ("chumsky", with_chumsky::count),
    ("serde_json", with_serde::count),
];

pub const BUILDERS: &[(&str, Builder)] = &[
    ("grammar", |text| grammar_examples::json::parse(text).unwrap()),
    ("grammar, ll1", |text| tree_ll1::parse(text).unwrap()),
    ("grammar, ll(2)", |text| tree_ll2::parse(text).unwrap()),
    ("grammar, push", fed::tree_by_push),
    (OURS_WITH_LOGOS, fed::tree_from_logos),
    ("by hand, on grammar's lexer", by_hand::tree),
    (LALRPOP_TABLES, with_lalrpop::tree_by_tables),
    (LALRPOP_ASCENT, with_lalrpop::tree),
    ("grmtools", with_grmtools::tree),
    ("grmtools with logos", with_grmtools::tree_with_logos),
    ("pest", with_pest::tree),
    ("rust-peg", with_peg::tree),
    ("winnow", with_winnow::tree),
    ("chumsky", with_chumsky::tree),
    ("serde_json", with_serde::tree),
];

pub use with_serde::ignore;

/// Panics unless all parsers agree on `text`.
pub fn check(text: &str) {
    let tree = BUILDERS[0].1(text);
    for (name, build) in BUILDERS {
        assert!(build(text) == tree, "{name} builds another tree");
    }
    for (name, count) in COUNTERS {
        assert_eq!(count(text), tree.count(), "{name}");
    }
}
