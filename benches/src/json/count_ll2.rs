// `container` must run before a bracket is taken, but only if no closing bracket comes next. No
// factoring can put that choice off, so each bracket needs two tokens of look-ahead.
grammar_macro::grammar! {
    #![algorithm(ll(2))]

    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub rule value -> usize {
        "null" => 1,
        "true" => 1,
        "false" => 1,
        NUMBER => 1,
        STRING => 1,
        "[" "]" => 1,
        itself:container "[" inside:items "]" => itself + inside,
        "{" "}" => 1,
        itself:container "{" inside:members "}" => itself + inside,
    }

    rule container -> usize { () => 1 }

    rule items -> usize {
        value,
        before:items "," last:value => before + last,
    }

    rule members -> usize {
        STRING ":" only:value => only,
        before:members "," STRING ":" last:value => before + last,
    }
}
