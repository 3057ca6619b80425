//! Text with `{expressions}` in it, which may hold text in turn. It shows lexer modes and context.

use std::collections::HashMap;

grammar::grammar! {
    type Error = String;
    context(variables: &HashMap<&str, &str>);

    skip r"\s+";
    #[name = "a name"]
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    #[name = "a template"]
    token OPEN = "`" push template;
    token END = "}" pop;

    mode template {
        #[name = "text"]
        token TEXT = r"[^`{\\]+";
        #[name = "an escape"]
        token ESCAPE = r"\\[`{\\]";
        token HOLE = "{" push main;
        #[name = "the closing \"`\""]
        token CLOSE = "`" pop;
    }

    /// Terms joined by `+`, with the variables filled in.
    pub rule expr -> String {
        term ++ "+" as String,
    }

    rule term -> String {
        OPEN part* as String CLOSE,
        name:NAME => variables.get(name).ok_or(format!("`{name}` has no value"))?.to_string(),
        "upper" "(" inner:expr ")" => inner.to_uppercase(),
    }

    rule part -> String {
        text:TEXT => text.into(),
        escape:ESCAPE => escape[1..].into(),
        "{" expr "}",
    }
}
