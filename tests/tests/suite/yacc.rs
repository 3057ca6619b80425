//! Reading yacc files as they are.

use grammar_core::diagnostic::Severity;
use grammar_tests::run::{self, errors, yacc};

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
    let text = "%type <t> ghost %% s: 'a' | dead | ghost; dead: dead 'b'; lost: 'c';";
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
