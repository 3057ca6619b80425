//! Runs the peers' generators, and copies our grammars with another algorithm.

use std::path::PathBuf;

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .set_in_dir("src")
        .set_out_dir(&out)
        .process()
        .expect("the LALRPOP grammars are valid");
    for (source, copy) in
        [("src/json/count.rs", "count_ll1.rs"), ("../examples/src/json/syntax.rs", "tree_ll1.rs")]
    {
        println!("cargo::rerun-if-changed={source}");
        let text = std::fs::read_to_string(source).expect("the grammar is there");
        std::fs::write(
            out.join(copy),
            text.replacen("grammar! {", "grammar! { #![algorithm(ll1)]", 1),
        )
        .expect("OUT_DIR is writable");
    }
}
