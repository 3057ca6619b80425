//! Reading textbook notation as people type it. In the cases, `⏎` is a line break.

use grammar_cli::read::Source;
use grammar_core::cfg::RuleKind;
use grammar_core::diagnostic::Severity;
use grammar_tests::run;

fn read(text: &str) -> Source {
    run::bnf(&text.replace('⏎', "\n"))
}

/// The written rules of `source`, with `·` between symbols, as a symbol may hold a space.
pub fn rules(source: &Source) -> String {
    let cfg =
        source.cfg.as_ref().unwrap_or_else(|| panic!("{}: {:#?}", source.text, source.diagnostics));
    let written = cfg.rules.entries().filter(|(_, rule)| rule.kind == RuleKind::Written);
    let each = written.map(|(id, rule)| {
        let bodies = cfg.bodies(id).map(|body| {
            let names: Vec<_> = body.iter().map(|&symbol| cfg.name(symbol)).collect();
            if names.is_empty() { "ε".into() } else { names.join("·") }
        });
        format!("{} -> {}", rule.name, bodies.collect::<Vec<_>>().join(" | "))
    });
    each.collect::<Vec<_>>().join("⏎")
}

/// What reading said with this `severity`.
pub fn said(source: &Source, severity: Severity) -> String {
    let found = source.diagnostics.iter().filter(|found| found.severity == severity);
    found.map(|found| found.text()).collect::<Vec<_>>().join("\n")
}

#[track_caller]
pub fn assert_warns(source: &Source, wanted: &str, warning: &str) {
    assert_eq!(rules(source), wanted);
    let warnings = said(source, Severity::Warning);
    assert!(warnings.contains(warning), "{}: {warnings}", source.text);
}

/// Each text is read as its rules, with no warning.
#[track_caller]
fn reads(cases: &[(&str, &str)]) {
    for (text, wanted) in cases {
        let source = read(text);
        assert_eq!((&*rules(&source), &*said(&source, Severity::Warning)), (*wanted, ""), "{text}");
    }
}

/// The rules of `text` if only spaces part its symbols.
fn plainly(text: &str) -> String {
    let bodies =
        |body: &str| body.split(" | ").map(|each| each.replace(' ', "·")).collect::<Vec<_>>();
    let rules = text.split('⏎').map(|rule| rule.split_once(" -> ").unwrap());
    let rules = rules.map(|(name, body)| format!("{name} -> {}", bodies(body).join(" | ")));
    rules.collect::<Vec<_>>().join("⏎")
}

#[test]
fn symbols_need_no_spaces() {
    for (text, spaced) in [
        (
            "E -> E+T | T⏎T -> T*F | F⏎F -> (E) | id",
            "E -> E + T | T⏎T -> T * F | F⏎F -> ( E ) | id",
        ),
        ("E->TE'⏎E'->+TE'|ε⏎T->(E)|id|num", "E -> T E'⏎E' -> + T E' | ε⏎T -> ( E ) | id | num"),
        ("S -> aSb | ε", "S -> a S b | ε"),
        ("S -> aSb | ab", "S -> a S b | a b"),
        ("A -> βA'⏎A' -> αA' | ε", "A -> β A'⏎A' -> α A' | ε"),
        (r"$S \to aSb \mid \epsilon$", "S -> a S b | ε"),
        ("S→0S1|01", "S -> 0 S 1 | 0 1"),
        ("S -> SS | (S) | ()", "S -> S S | ( S ) | ( )"),
        ("S -> SS+ | SS* | a", "S -> S S + | S S * | a"),
        ("S -> iEtSS' | a⏎S' -> eS | ∈⏎E -> b", "S -> i E t S S' | a⏎S' -> e S | ε⏎E -> b"),
        ("S -> Aa | bAc | dc | bda⏎A -> d", "S -> A a | b A c | d c | b d a⏎A -> d"),
        ("S -> A B⏎A -> aA | a⏎B -> b", "S -> A B⏎A -> a A | a⏎B -> b"),
        ("S -> S1S2⏎S1 -> aS1|a⏎S2 -> b", "S -> S1 S2⏎S1 -> a S1 | a⏎S2 -> b"),
        ("S -> L=R | R⏎L -> *R | id⏎R -> L", "S -> L = R | R⏎L -> * R | id⏎R -> L"),
        (
            "S -> ifEthenS | id:=E⏎E -> E<=E | E||E | ID",
            "S -> if E then S | id := E⏎E -> E <= E | E || E | ID",
        ),
        ("R -> R+R | RR | R* | (R)* | a", "R -> R + R | R R | R * | ( R ) * | a"),
        ("E -> λx.E | (E E) | x", "E -> λ x . E | ( E E ) | x"),
        (
            "sum -> sum-term | term⏎term -> (sum) | -term | big-number",
            "sum -> sum - term | term⏎term -> ( sum ) | - term | big-number",
        ),
        ("S -> E$⏎E -> E-id | id", "S -> E⏎E -> E - id | id"),
    ] {
        reads(&[(text, &plainly(spaced))]);
        assert!(said(&read(text), Severity::Note).contains("` is read as `"), "{text}");
    }
    assert!(
        said(&read("E -> E+id | id"), Severity::Note)
            .starts_with("`E+id` is read as `E + id`, with `id` kept whole")
    );
}

#[test]
fn angle_brackets_quotes_and_bars_need_none_either() {
    reads(&[
        (
            "<n> ::= <digit> | <n><digit>⏎<digit> ::= 0|1|2",
            "<n> -> <digit> | <n>·<digit>⏎<digit> -> 0 | 1 | 2",
        ),
        (
            "<s> ::= +<unsigned integer> | -< unsigned  integer >⏎<unsigned integer> ::= 0",
            "<s> -> +·<unsigned integer> | -·<unsigned integer>⏎<unsigned integer> -> 0",
        ),
        ("⟨e⟩ → ⟨e⟩+⟨a term⟩ | x⏎⟨a term⟩ → y", "⟨e⟩ -> ⟨e⟩·+·⟨a term⟩ | x⏎⟨a term⟩ -> y"),
        (r#"s -> "else if" s | "a|b" | " " | “x y”"#, r#"s -> "else if"·s | "a|b" | " " | “x y”"#),
        (r#"e -> "x"|"\""|'('e')'"#, r#"e -> "x" | "\"" | '('·e·')'"#),
        ("op -> +|-|*|/", "op -> + | - | * | /"),
        ("op -> <|>|<=", "op -> < | > | <="),
        ("d -> 0 | 1 | ... | 4 | 'a' | … | 'c'", "d -> 0 | 1 | 2 | 3 | 4 | 'a' | 'b' | 'c'"),
        ("E → t E′⏎E' → + E ∣ ε", "E -> t·E'⏎E' -> +·E | ε"),
    ]);
}

#[test]
fn every_spelling_of_empty() {
    for empty in r#"ε ϵ λ eps epsilon EPSILON '' "" 𝜖 𝜀 ɛ є ∈ Λ \epsilon \varepsilon $\epsilon$ %empty <empty>"#.split(' ') {
        reads(&[(&format!("S -> a S | {empty}"), "S -> a·S | ε"), (&format!("S->aS|{empty}"), "S -> a·S | ε")]);
    }
    reads(&[("S -> a S | /* empty */", "S -> a·S | ε")]);
    let named = read("S -> a S | lambda");
    assert_eq!(rules(&named), "S -> a·S | ε");
    assert!(
        said(&named, Severity::Warning).starts_with("`lambda` is read as an empty alternative")
    );
}

#[test]
fn comments_numbers_arrows_and_terminators() {
    for text in [
        "S -> a A // takes one more⏎  | b // or it ends⏎A -> c",
        "//S -> d⏎#S -> e⏎S -> a A | b // note⏎A -> c",
        "# note⏎S -> a A # recursion⏎S -> b /* base */⏎/* A -> x⏎B -> y */⏎(* more *)⏎-- x⏎; y⏎% z⏎A -> c",
        "; note⏎S -> a A | b ; two ways⏎A -> c",
        "1. S -> a A⏎2) S -> b⏎(3) A -> c",
        "[1] S -> a A⏎2. | b⏎R3: A -> c",
        "1 S -> a A⏎- S -> b⏎3.A -> c",
        "S -> a A (1)⏎S -> b (2)⏎A -> c (3)",
        "S -> a A⏎|b⏎A -> c",
        "S -> a A |⏎     b⏎A -> c",
        "S -> a A⏎  -> b⏎A -> c",
        "S --> a A⏎S => b⏎A ⟶ c",
        r"S \to a A | b⏎A \rightarrow c",
        "S = a A | b⏎A = c",
        "S := a A | b⏎A := c",
        "S⏎  : a A⏎  | b⏎  ;⏎A : c ;",
        "S -> a A | b ;⏎A -> c ;",
        "S -> a A | b.⏎A -> c.",
        "S -> a A | b,⏎A -> c",
        "S -> a A | b; A -> c",
        "S -> aA | b, A -> c.",
    ] {
        reads(&[(text, "S -> a·A | b⏎A -> c")]);
    }
    reads(&[("type ::= type -> type | int", "type -> type·->·type | int")]);
}

#[test]
fn any_word_between_spaces_is_still_a_symbol() {
    for text in [
        "E -> E // T | E || T | E |> T | E <|> T | T⏎T -> ID | NUM | True | False | ELSE",
        "P -> P S | ε⏎S -> id := E ; | while ( E ) do S | { P } | error ;⏎E -> id | E <= id | id [ E ]",
        "S -> IF E THEN S ELSE S | ID⏎E -> E LT T | T⏎T -> L⏎L -> TRUE | T_NUM",
        "S -> S0 S1 t0 t1⏎S0 -> a⏎S1 -> b",
        r#"str -> " chars " | " "⏎chars -> c chars | c"#,
        "define -> #define id | &lt; | @import x",
        "html -> <html> body </html>⏎body -> <body> text </body>",
        "value -> { } | { list } | [ list ] | null | true | string-literal⏎list -> value | value , list",
        "bracket -> ( | ) | [ | ] | { | }",
        "op -> * | // | ; | % | # | --",
        r"S -> [a-z] S | [^|] | \u{20} | '|' | '$' | \|",
        "comment -> /* text */ | // text⏎text -> c text | c",
        "exp -> nil | true | ... | exp .. exp | # exp",
        "E -> λ x . E | E E | x",
        "type -> type * | 'a | int",
        "E -> E '+' T | ( E ) | T⏎T -> 'n'",
        "stmt -> for ( init ; cond ; step ) stmt | x % y z",
        "S -> a ; | b ;",
        "S -> eps b⏎eps -> a | ε",
    ] {
        let source = read(text);
        assert_eq!(rules(&source), plainly(text));
        assert!(source.diagnostics.is_empty(), "{text}: {:#?}", source.diagnostics);
    }
}

#[test]
fn a_doubtful_form_is_read_plainly_with_a_warning() {
    for (text, warning) in [
        ("letter -> a..z | x y", "`a | ... | z`"),
        ("S -> a S | b ; base case", "`;` is read as a terminal"),
        ("S -> ab | ac", "`ab` is read as one terminal"),
        ("S -> a S b | ab", "`ab` is read as one terminal"),
        ("S -> SS | ( S ) | ε", "`SS` is read as one terminal"),
        ("s -> asb | ε", "`asb` is read as one terminal"),
        ("S -> a+b | c d", "`a+b` is read as one terminal"),
        ("S -> a S b | e", "`e` is read as a terminal"),
        ("list -> item list | null", "`null` is read as a terminal"),
        ("state -> empty | full", "`empty` is read as a terminal"),
        ("S -> A B⏎A -> a", "`B` is read as a terminal, as it has no rule"),
        ("s -> <t> t⏎t -> a", "the rule is written `t`"),
        ("<e> -> <e> + <id> | <id>", "`<id>` is read as a terminal, as it has no rule"),
        ("E -> E + n | '+' n", "`'+'` is read as another terminal than `+`"),
        ("E -> E // num | x", "`//` is read as a terminal"),
        ("stmt -> id = id ;", "`;` is read as a terminal, though every rule ends with it"),
        ("S -> ( S | S ) | x", "is read as two alternatives"),
        ("program -> { line }⏎line -> a b", "with the brackets as terminals"),
        ("n -> [ sign ] digits", "with the brackets as terminals"),
    ] {
        assert_warns(&read(text), &plainly(text), warning);
    }
    for (text, wanted, warning) in [
        ("S -> a ε S | λ b | λ", "S -> a·S | b | ε", "`λ` is read as nothing"),
        ("S -> a S or ε", "S -> a·S·or", "`ε` is read as nothing"),
        ("S -> aA / b⏎A -> c", "S -> a·A·/·b⏎A -> c", "alternatives are parted by `|`"),
        ("S ->⏎  | a S", "S -> ε | a·S", "the end of an empty alternative"),
        ("S -> a b⏎     c d", "S -> a·b·c·d", "the rest of the alternative above it"),
        ("s:⏎  a b⏎  c d", "s -> a·b | c·d", "an alternative of its own"),
        ("S -> a S | b // base", "S -> a·S | b", "the start of a comment"),
        ("S -> ABC⏎A -> a", "S -> A·B·C⏎A -> a", "`B` is read as a terminal"),
        ("S -> A* b⏎A -> a", "S -> A·*·b⏎A -> a", "name the file `.ebnf`"),
    ] {
        assert_warns(&read(text), wanted, warning);
    }
}

#[test]
fn ebnf_is_read_as_such_with_a_warning() {
    for (text, wanted) in [
        (r#"expr ::= term { ( "+" | "-" ) term }"#, r#"expr -> term·(("+" | "-") term)*"#),
        (
            "expr -> term { (+|-) term }⏎term -> ( expr ) | id",
            "expr -> term·((+ | -) term)*⏎term -> (·expr·) | id",
        ),
        ("expr -> term { + term }", "expr -> term·(+ term)*"),
        ("s -> if e then s [ else s ] | x", "s -> if·e·then·s·(else s)? | x"),
        (r#"args -> arg ("," arg)*"#, r#"args -> arg·("," arg)*"#),
        ("<n> ::= <digit>+⏎<digit> ::= 0", "<n> -> <digit>+⏎<digit> -> 0"),
        (r#"pair = "(", A, ")" ;"#, r#"pair -> "("·A·")""#),
    ] {
        let source = read(text);
        assert_eq!(rules(&source), wanted);
        assert!(said(&source, Severity::Warning).contains("is read as EBNF"), "{text}");
    }
}

#[test]
fn faults_name_their_cause() {
    for (text, cause) in [
        (
            "<e> ::= <e> + <trem> | <term>⏎<term> ::= x",
            "`<trem>` has no rule\nhelp: did you mean `<term>`?",
        ),
        ("<e> ::= <clause> x", "`<clause>` has no rule"),
        ("S -> a⏎A b", "start the line with `|` if it is an alternative"),
        ("| a", "none is above it"),
        ("a b -> c", "a name with spaces is written `<like this>`"),
        ("type -> type -> type | int", "the terminal is written `\"->\"`"),
        ("S -> $ a", "it is the end of input"),
        ("S -> a⏎/* open", "this comment is never closed"),
        ("# nothing", "expected a rule"),
    ] {
        let errors = said(&read(text), Severity::Error);
        assert!(errors.contains(cause), "{text}: {errors}");
    }
}
