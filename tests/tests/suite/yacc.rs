//! Reading yacc files as they are.

use crate::command_line::file;
use grammar_core::diagnostic::Severity;
use grammar_tests::outcome;
use grammar_tests::run::{self, errors, yacc};
use std::process::Command;

fn productions(text: &str) -> Vec<String> {
    let source = yacc(text);
    let cfg = source.cfg.as_ref().unwrap_or_else(|| panic!("{:#?}", source.diagnostics));
    cfg.alternatives.ids().map(|alternative| cfg.spell_alternative(alternative)).collect()
}

#[test]
fn code_may_hold_anything() {
    let text = r#"
        %{ /* %} */ char *s = "%}"; %}
        %code requires { struct a { int b; }; // }
        }
        %union value { std::map<int, std::vector<char>> m; }
        %destructor { free($$); } <*> <> A
        %define api.value.type {std::function<auto() -> int>}
        %name-prefix="x_"
        %token <std::vector<std::pair<int, int>>> A
        %%
        s: A { if (c == '}') { s = "\"}"; n = 1'000; r = R"x(})x"; <% %> } /* } */ } ;
        %%
        int main() { ' unbalanced {{{
    "#;
    assert_eq!(productions(text), ["s: A", "$accept: s $"]);
}

#[test]
fn symbols_have_many_spellings() {
    let text = r#"
        %left "==" '\n'
        %token EQ 300 "==", NE _("!=") END 0 "end of file"
        %start top.level
        %%
        other: %empty
        top.level[result]: a-b[x] "==" EQ "!=" '\012' '\x0a' 'A' '\101' "free" error other YYEOF
        | ; | END
        %token LATE;
        a-b: LATE
    "#;
    let wanted = r#"top.level: a-b EQ EQ NE '\n' '\n' 'A' 'A' "free" error other $"#;
    assert_eq!(
        productions(text),
        ["other: ε", wanted, "top.level: ε", "top.level: $", "a-b: LATE", "$accept: top.level $"]
    );
}

#[test]
fn a_mid_rule_action_is_an_empty_rule_just_before() {
    let wanted = [
        "$@1: ε",
        "$@2: ε",
        "$@3: ε",
        "s: $@1 'a' $@2 $@3 'b'",
        "$@4: ε",
        "s: 'c' $@4",
        "$accept: s $",
    ];
    assert_eq!(
        productions("%% s: {} 'a' <int>{}[mid] %?{ ok } 'b' {} %dprec 1 %merge <f> | 'c' {} {}"),
        wanted
    );
}

#[test]
fn precedence_is_that_of_the_last_terminal_even_if_it_has_none() {
    let conflicts =
        |text: &str| run::tables(&yacc(text), "lalr1").unwrap().lr.counts().shift_reduce;
    assert_eq!(conflicts("%left '+' %% e: e '+' e | 'n'"), 0);
    assert_eq!(conflicts("%left '+' %% e: e '+' '!' e | 'n'"), 1);
    assert_eq!(conflicts("%left '+' %% e: e '+' '!' e %prec '+' | 'n'"), 0);
    assert_eq!(conflicts("%left '+' %% e: e '+' e %prec NONE | 'n'"), 1);
    assert_eq!(conflicts("%precedence '+' %% e: e '+' e | 'n'"), 1);
    assert_eq!(conflicts("%no-default-prec %left '+' %% e: e '+' e | 'n'"), 1);
}

#[test]
fn directives_that_touch_the_tables_are_followed() {
    let crossed = "%% s: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e'; x: 'c'; y: 'c';";
    assert!(errors(yacc(crossed))[0].contains("%define lr.type ielr"));
    for start in
        ["%define lr.type ielr", "%define lr.type canonical-lr", "%glr-parser %expect-rr 2"]
    {
        assert_eq!(errors(yacc(&format!("{start} {crossed}"))), [""; 0]);
    }
    assert_eq!(run::diagnostics(yacc("%glr-parser %% s: 'a' %merge <f>"), Severity::Note).len(), 1);
    assert_eq!(errors(yacc("%% e: e '+' e %expect 1 | 'n'")), [""; 0]);
}

#[test]
fn useless_rules_are_only_warnings() {
    let text = "%nterm <t> ghost %% s: 'a' | dead | ghost; dead: dead 'b'; lost: 'c';";
    assert_eq!(
        (errors(yacc(text)).len(), run::diagnostics(yacc(text), Severity::Warning).len()),
        (0, 3)
    );
}

#[test]
fn faults_name_their_cause() {
    for (text, cause) in [
        ("%% s: 'a' { ", "`{` is never closed"),
        ("/* %% s: 'a'", "comment is never closed"),
        ("%tokn A %% s: 'a'", "did you mean `%token`"),
        ("%token NAME %% s: NAEM", "did you mean `NAME`"),
        ("%token A %% s: A; A: 'a'", "cannot have a rule"),
        ("%% s: 'ab'", "one character"),
        ("%% s: s 'a'", "can never be finished"),
        ("%token A", "`%%` and then rules"),
        ("", "`%%` and then rules"),
    ] {
        assert!(
            matches!(&errors(yacc(text))[..], [only] if only.contains(cause)),
            "{text}: {:?}",
            errors(yacc(text))
        );
    }
}

/// Files that Bison refuses, and what we say of each.
const REFUSED: [(&str, &str); 47] = [
    ("%token IF X ELSE %% s: IF X s [ ELSE s ] | X", "yacc has no optional parts"),
    ("%token X %% s: [a] X", "found `[a]`"),
    ("%token X %% s: X[a][b]", "found `[b]`"),
    ("%token ID %% s: ID = ID", "write it as `'='`"),
    ("%token ID %% s: ID < ID | ID > ID", "write it as `'<'`"),
    ("%% s: 'a' ) 'b'", "found `)`"),
    ("%% s: 'a' 1", "write it as `'1'`"),
    ("%% s: 'a' %{ x %} 'b'", "found code"),
    ("%% s: _(\"a\")", "found `_(\"a\")`"),
    ("%% s: 'a'\n#linear 'c'\n", "found `#`"),
    ("%% s: 'a' { f(\"x); } | 'b' { g(\"y\"); }", "quote is never closed"),
    ("%% s: '\\0'", "other than NUL"),
    ("%% s: '\\0101'", "one character"),
    ("%% s: 'a' %left 'b' t: 'c'", "`;` at the end of the declaration"),
    ("%% s: 'a'; %token A; | A", "found `|`"),
    ("%type <n> NUM %% s: NUM | 'a'", "`NUM` is not a token, and has no rule"),
    ("%destructor {} X %% s: X | 'a'", "`X` is not a token, and has no rule"),
    ("%nterm N %token N %% s: N", "cannot be declared with `%nterm`"),
    ("%nterm 'a' %% s: 'a'", "a name after `%nterm`"),
    ("%token A %debug B %% s: A", "found `B`"),
    ("%token A {} %% s: A", "found code"),
    ("%token A 1 2 %% s: A", "found `2`"),
    ("%token A \"a\" \"b\" %% s: A", "a token's name before its alias"),
    ("%token A <b> %% s: A", "a token after `<b>`"),
    ("%left %% s: 'a'", "a token after `%left`"),
    ("%start %% s: 'a'", "a name after `%start`"),
    ("%union %% s: 'a'", "code in braces"),
    ("%prec A %% s: 'a'", "an alternative round this directive"),
    ("%token A 300 B 300 %% s: A B", "B cannot have the number 300, which is that of A"),
    ("%token A 0x61 %% s: A 'a'", "which is that of 'a'"),
    ("%token A 0 B 0 %% s: A B", "B cannot have the number 0"),
    ("%token A 300 %left A 301 %% s: A", "the number of A is given twice"),
    ("%token A 12x %% s: A", "a number up to"),
    ("%define lr.type %% s: 'a'", "`canonical-lr`"),
    ("%define lr.typ ielr %% s: 'a'", "did you mean `lr.type`"),
    ("%define lr.type ielr %define lr.type lalr %% s: 'a'", "is given twice"),
    ("%define lr.keep-unreachable-state maybe %% s: 'a'", "`true` or `false`"),
    ("%% s: %empty 'a'", "is not empty"),
    ("%% s: %empty {} {}", "is not empty"),
    ("%% s: %empty %empty", "`%empty` is given twice"),
    ("%left 'a' 'b' %% s: 'a' %prec 'a' %prec 'b'", "`%prec` is given twice"),
    ("%glr-parser %% s: 'a' %dprec 1 %dprec 2", "`%dprec` is given twice"),
    ("%glr-parser %% s: 'a' %dprec 0", "a number above 0"),
    ("%glr-parser %% s: 'a' %merge", "a function in"),
    (
        "%% e: e '+' e | 'n' %expect 1",
        "alternative's shift/reduce conflicts: expected 1, but found 0",
    ),
    ("%expect 1 %% e: e '+' e %expect 2 | 'n'", "expected 2, but found 1"),
    ("%% s: 'a' {} 'b' %expect 1 | 'a' 'b' 'c'", "expected 1, but found 0"),
];

/// Files that Bison takes, and what we remark on each.
const TAKEN: [(&str, &str); 16] = [
    ("%expect 5 %expect 1 %% e: e '+' e | 'n'", ""),
    ("%% e: e '+' e %expect 2 | e '*' e %expect 2 | 'n'", ""),
    ("%% s: 'a' {} %expect 1 'b' | 'a' 'b' 'c'", "`$@1: ε` can never be used"),
    ("%% s: 'a' { // \\\n } \n } 'b' { /\\\n* } *\\\n/ } // \\\n 'c'", ""),
    ("%% s[r]: 'a'[ /* first */ a ] {}[b] 'c' t t [x] : 'b'", ""),
    ("%token <a> A 300 \"a\", <b> B 0x61 %output = \"x.c\" %% s: A B", ""),
    ("%define lr.type \"lr(0)\" %define lr.keep_unreachable_states false %% s: 'a'", ""),
    (
        "%glr-parser %% s: a | b | c; a: 'x' %expect-rr 2; b: 'x' %expect-rr 2; c: 'x' %expect-rr 2",
        "a tie",
    ),
    ("%start s %start s %% s: 'a'", "it is a start symbol already"),
    ("%define lr.keep-unreachable-state %% s: 'a'", "are never counted"),
    ("%% s: 'a'; c: c | 'b' | 'b'", "takes part in no sentence"),
    ("%type <n> NUM %% s: 'a'", "declaring `NUM` has no effect"),
    ("%token A \"a\" %token A \"b\" %% s: A | \"b\"", "the alias \"b\" has no effect"),
    ("%token X ELSE %% s: X [ ELSE ]", "is read as a name for the symbol before it"),
    ("%% s: 'a' , 'b'", "`,` is read as a blank"),
    ("%% s: 'a' %prec UMINUS", "a new token, with no precedence"),
];

#[test]
fn nothing_is_dropped_or_changed_silently() {
    for (text, cause) in REFUSED {
        let errors = errors(yacc(text));
        assert!(errors.iter().any(|error| error.contains(cause)), "{text}: {errors:?}");
    }
    for (text, remark) in TAKEN {
        let mut source = yacc(text);
        source.check(None);
        let said: String = source.diagnostics.iter().map(|found| found.text()).collect();
        let is_said = if remark.is_empty() { said.is_empty() } else { said.contains(remark) };
        assert!(is_said && !source.has_errors(), "{text}: {said}");
    }
    assert_eq!(productions(TAKEN[3].0)[2], "s: 'a' $@1 'b' $@2 'c'");
}

#[test]
#[ignore = "needs bison"]
fn bison_refuses_and_takes_the_same() {
    for (cases, status) in [(&REFUSED[..], 1), (&TAKEN[..], 0)] {
        for (text, _) in cases {
            let mut bison = Command::new("bison");
            bison.args(["-o", "verdict.c"]).arg(file("verdict.y", text));
            assert_eq!(outcome(bison.current_dir(env!("CARGO_TARGET_TMPDIR"))).0, status, "{text}");
        }
    }
}
