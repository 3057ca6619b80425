use grammar_examples::lua::long_bracket;

grammar_macro::grammar! {
    context(nodes: &mut usize);

    skip r"[ \t\r\n\x0b\x0c]+" | r"--\[=*\[" with long_bracket;
    skip r"--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)?";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
        | r"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\n]|\\[^z]|\\z[ \t\r\n]*)*""#
        | r"'([^'\\\n]|\\[^z]|\\z[ \t\r\n]*)*'"
        | r"\[=*\[" with long_bracket;

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    pub rule block { statements last? }
    rule statements { (), statements statement => *nodes += 1 }
    rule last { "return" expr ** "," ";"? => *nodes += 1 }

    rule statement {
        ";",
        variable ++ "," "=" expr ++ ",",
        call,
        "::" NAME "::",
        "break",
        "goto" NAME,
        "do" block "end",
        "while" expr "do" block "end",
        "repeat" block "until" expr,
        "if" (expr "then" block) ++ "elseif" ("else" block)? "end",
        "for" NAME "=" expr "," expr ("," expr)? "do" block "end",
        "for" NAME ++ "," "in" expr ++ "," "do" block "end",
        "function" NAME ++ "." (":" NAME)? body,
        "local" "function" NAME body,
        "local" (NAME ("<" NAME ">")?) ++ "," ("=" expr ++ ",")?,
    }

    rule body { "(" (NAME ++ "," ("," "...")? | "...")? ")" block "end" }

    rule expr {
        prefix,
        table,
        ("nil" | "true" | "false" | "..." | NUMBER | STRING | "function" body) => *nodes += 1,
        #[prec(UNARY)] ("-" | "not" | "#" | "~") expr => *nodes += 1,
        expr ("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&") expr => *nodes += 1,
        expr ("<<" | ">>" | ".." | "+" | "-" | "*" | "/" | "//" | "%" | "^") expr => *nodes += 1,
    }

    rule prefix { variable, #[prefer] call, "(" expr ")" => *nodes += 1 }
    rule variable { NAME => *nodes += 1, prefix ("[" expr "]" | "." NAME) => *nodes += 1 }
    rule call { #[prefer] prefix (":" NAME)? arguments => *nodes += 1 }
    rule arguments { "(" expr ** "," ")", table, STRING => *nodes += 1 }
    rule table { "{" field **? ("," | ";") "}" => *nodes += 1 }
    rule field { expr, NAME "=" expr, "[" expr "]" "=" expr }
}
