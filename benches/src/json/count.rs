// It has its own copy of the tokens, as it is also built alone, to measure the cost of a build.
grammar::grammar! {
    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NULL = "null";
    token TRUE = "true";
    token FALSE = "false";
    token OPEN_ARRAY = "[";
    token CLOSE_ARRAY = "]";
    token OPEN_OBJECT = "{";
    token CLOSE_OBJECT = "}";
    token COMMA = ",";
    token COLON = ":";

    pub rule value -> usize {
        "null" => 1,
        "true" => 1,
        "false" => 1,
        NUMBER => 1,
        STRING => 1,
        "[" "]" => 1,
        "[" inside:items "]" => inside + 1,
        "{" "}" => 1,
        "{" inside:members "}" => inside + 1,
    }

    rule items -> usize {
        value,
        before:items "," last:value => before + last,
    }

    rule members -> usize {
        STRING ":" only:value => only,
        before:members "," STRING ":" last:value => before + last,
    }
}
