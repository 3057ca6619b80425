//! Grammars in few bytes.

/// One character stands for each symbol, so that most mutations give a grammar again.
pub fn expand(shorthand: &str) -> String {
    let symbol = |character| match character {
        'a'..='f' => format!("\"{character}\" "),
        '0'..='5' => format!("r{character} "),
        '!' => "error ".into(),
        ',' => ", () ".into(),
        '^' => ", #[prefer] () ".into(),
        '?' | '*' | '+' | '(' | '|' | ')' => format!("{character} "),
        _ => String::new(),
    };
    let rules = shorthand.split(';').enumerate().map(|(index, rule)| {
        format!("rule r{index} {{ () {} }}", rule.chars().map(symbol).collect::<String>())
    });
    let tokens = r#"skip " "; left "d"; right "e"; nonassoc "f"; sync "c";"#;
    format!("{tokens} {}", rules.collect::<String>())
}
