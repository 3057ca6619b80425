//! What the macro writes for two small grammars, kept where people can read it and see it change.

use std::path::Path;

fn check(name: &str, grammar: &str) {
    let code = super::expand(grammar_core::pipeline::compile(grammar.parse().unwrap()), None);
    let mut file: syn::File = syn::parse2(code).unwrap();
    // The first item is for editors, and the compiler never sees it.
    file.items.remove(0);
    let pretty = prettyplease::unparse(&file);
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("snapshots/{name}.rs.txt"));
    if std::env::var_os("TRYBUILD").is_some_and(|mode| mode == "overwrite") {
        std::fs::write(&path, &pretty).unwrap();
    }
    let kept = std::fs::read_to_string(&path).unwrap();
    assert!(kept.lines().eq(pretty.lines()), "{name} has changed: rerun with TRYBUILD=overwrite");
}

#[test]
fn lr_with_a_lexer() {
    let grammar = r#"
        skip " ";
        token NUM = r"[0-9]+";
        left "+";
        pub rule sum -> usize { a:sum "+" b:sum => a + b, digits:NUM => digits.len() }
    "#;
    check("lr_with_a_lexer", grammar);
}

#[test]
fn ll_with_external_tokens() {
    let grammar = r#"
        #![algorithm(ll1)]
        extern Token { "," = Token::Comma, NUM -> u8 = Token::Number(_) }
        pub rule list -> Vec<u8> { NUM ++ "," }
    "#;
    check("ll_with_external_tokens", grammar);
}
