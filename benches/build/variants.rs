//! Copies of our grammars with one thing changed, so that all rows of a table time the same rules.

use crate::without_actions::without_actions;
use std::path::Path;

const JSON_COUNT: &str = "src/json/count.rs";
const JSON_TREE: &str = "../examples/src/json/syntax.rs";
const LUA_COUNT: &str = "src/lua/count.rs";
const LUA_TREE: &str = "../examples/src/lua/syntax.rs";
const PYTHON: &str = "../examples/src/python/syntax.rs";

/// Each with its variant in the logos lexer's `Token`.
const JSON_LITERALS: [(&str, &str); 9] = [
    ("null", "Null"),
    ("true", "True"),
    ("false", "False"),
    ("[", "OpenArray"),
    ("]", "CloseArray"),
    ("{", "OpenObject"),
    ("}", "CloseObject"),
    (",", "Comma"),
    (":", "Colon"),
];

const LUA_LITERALS: &str = "and break do else elseif end false for function goto if in local nil \
    not or repeat return then true until while \
    :: .. ... // << >> <= >= == ~= + - * / % ^ # & ~ | < > = ( ) { } [ ] ; : , .";

pub fn write(out: &Path) {
    let write = |name: &str, variant: &str, text: String| {
        std::fs::write(out.join(format!("{name}_{variant}.rs")), text)
            .expect("OUT_DIR is writable");
    };
    for (name, path, extern_block) in
        [("json_count", JSON_COUNT, json_kinds()), ("json_tree", JSON_TREE, json_kinds_with_text())]
    {
        let grammar = read(path);
        write(name, "ll1", with_ll1(&grammar));
        write(name, "extern", with_extern(&grammar, &extern_block));
    }
    for (name, path, placeholder) in
        [("lua_count", LUA_COUNT, "()"), ("lua_tree", LUA_TREE, "StatementKind::Empty")]
    {
        let grammar = read(path);
        write(name, "ll1", with_ll1(&grammar));
        write(name, "error", with_error_statement(&grammar, placeholder));
        write(name, "lexer", with_named_literals(&grammar));
        write(name, "extern", with_extern(&grammar, &lua_terminals_with_text()));
    }
    let grammar = read(LUA_COUNT);
    let contextual = r#"#[contextual] token A = "+"; #[contextual] token B = "=="; #[contextual] token C = "..";"#;
    write("lua_count", "glr", insert(&grammar, "grammar!", "#![algorithm(glr)]"));
    write("lua_count", "contextual", insert(&grammar, "grammar!", contextual));
    write("lua_count", "layered", with_layers(&grammar));
    write("python", "recogniser", without_actions(&read(PYTHON)));
}

fn read(path: &str) -> String {
    println!("cargo::rerun-if-changed={path}");
    std::fs::read_to_string(path).expect("the grammar is there")
}

/// `grammar` with `addition` after the first opening brace from `place` on.
fn insert(grammar: &str, place: &str, addition: &str) -> String {
    let (before, rest) = grammar.split_once(place).expect("the grammar has that place");
    let (head, after) = rest.split_once('{').expect("a brace follows");
    format!("{before}{place}{head}{{ {addition} {after}")
}

fn with_ll1(grammar: &str) -> String {
    insert(grammar, "grammar!", "#![algorithm(ll1)]")
}

fn with_error_statement(grammar: &str, placeholder: &str) -> String {
    insert(grammar, "rule statement ", &format!(r#"error ";" => {placeholder},"#))
}

/// Puts a rule for each level in place of the precedence lines and of `expr`.
fn with_layers(grammar: &str) -> String {
    let (lexer, rest) = grammar.split_once("    left \"or\";").expect("the grammar has precedence");
    let (lines, rest) = rest.split_once("    precedence UNARY;").expect("it has unary operators");
    let (_, rest) = rest.split_once(";\n").expect("`^` comes last");
    let (statements, rest) = rest.split_once("    rule expr {").expect("it has expressions");
    let (operands, rest) = rest.split_once("#[prec(UNARY)]").expect("operands come first");
    let (_, others) = rest.split_once("\n    }\n").expect("the rule ends");
    let lines = format!("left \"or\";{lines}");
    let levels: Vec<_> = lines.split(';').filter_map(|line| line.trim().split_once(' ')).collect();
    let name = |level: usize| match level {
        0 => "expr".to_owned(),
        _ if level == levels.len() => "unary".to_owned(),
        _ => format!("level_{level}"),
    };
    let rules = levels.iter().enumerate().map(|(level, (side, operators))| {
        let (own, next, operators) = (name(level), name(level + 1), operators.replace(' ', " | "));
        let (left, right) = if *side == "left" { (&own, &next) } else { (&next, &own) };
        format!("rule {own} {{ {next}, {left} ({operators}) {right} => *nodes += 1 }}\n")
    });
    let tightest = r##"
        rule unary { power, ("-" | "not" | "#" | "~") unary => *nodes += 1 }
        rule power { operand, operand "^" unary => *nodes += 1 }
        rule operand {"##;
    format!("{lexer}{statements}{}{tightest}{operands}}}{others}", rules.collect::<String>())
}

/// A literal has a constant in `Terminal`, for an `extern` block to match, only if it has a name.
fn with_named_literals(grammar: &str) -> String {
    let tokens: String =
        lua_literals().map(|(name, literal)| format!("token {name} = {literal:?};\n")).collect();
    insert(grammar, "grammar!", &tokens)
}

/// Puts `block` in place of the lexer, which is a part or runs from the first `skip` to the last
/// `token`. Hints go too, as their examples are text.
fn with_extern(grammar: &str, block: &str) -> String {
    let (before, last) = grammar.split_once("\n    include ").unwrap_or_else(|| {
        let (before, lexer) = grammar.split_once("\n    skip ").expect("the grammar skips text");
        (before, lexer.rsplit_once("\n    token ").expect("the grammar has tokens").1)
    });
    let (_, after) = last.split_once(";\n").expect("a declaration ends its line");
    let kept: Vec<_> = after.lines().filter(|line| !line.starts_with("    hint ")).collect();
    format!("{before}\n{block}\n{}", kept.join("\n"))
}

fn json_kinds() -> String {
    let literals = JSON_LITERALS.map(|(literal, kind)| format!("{literal:?} = Token::{kind},\n"));
    format!(
        "extern Token {{ NUMBER = Token::Number, STRING = Token::String, {} }}",
        literals.concat()
    )
}

fn json_kinds_with_text() -> String {
    let literals = JSON_LITERALS.map(|(literal, kind)| (literal, format!("Token::{kind}")));
    pairs("Token", [("NUMBER", "Token::Number"), ("STRING", "Token::String")], literals)
}

fn lua_terminals_with_text() -> String {
    let named = [("NAME", "Lexed::NAME"), ("NUMBER", "Lexed::NUMBER"), ("STRING", "Lexed::STRING")];
    pairs("Lexed", named, lua_literals().map(|(name, literal)| (literal, format!("Lexed::{name}"))))
}

/// An `extern` block for pairs of a `kind` and a text. Each terminal comes with its kind's pattern.
fn pairs<'a>(
    kind: &str,
    named: impl IntoIterator<Item = (&'a str, &'a str)>,
    literals: impl IntoIterator<Item = (&'a str, String)>,
) -> String {
    let mut block = format!("extern ({kind}, &'input str) {{\n");
    for (name, pattern) in named {
        block += &format!("{name} -> &'input str = ({pattern}, _),\n");
    }
    for (literal, pattern) in literals {
        block += &format!("{literal:?} = ({pattern}, ..),\n");
    }
    block + "}"
}

/// Each with a name made up for it.
fn lua_literals() -> impl Iterator<Item = (String, &'static str)> {
    let numbered = LUA_LITERALS.split(' ').enumerate();
    numbered.map(|(number, literal)| (format!("LITERAL_{number}"), literal))
}
