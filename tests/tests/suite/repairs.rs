//! Repairs that find what the writer meant, and lexers that follow them.

use grammar_runtime::{Edit, Error, TerminalKind};
use grammar_tests::for_both_families;

fn line_of(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}

/// For each error: its repair, the line of that, and the line of the bracket that it blames.
fn told<T: TerminalKind, E, L>(text: &str, errors: &[Error<T, E, L>]) -> Vec<String> {
    let tell = |error: &Error<T, E, L>| {
        let Some(repair) = error.repair() else { return "no repair".into() };
        let line = line_of(text, repair.edits().next().unwrap().span().start);
        let opener =
            error.unclosed().map(|(_, span)| format!(" for {}", line_of(text, span.start)));
        format!("{repair} on {line}{}", opener.unwrap_or_default())
    };
    errors.iter().map(tell).collect()
}

for_both_families!(blocks, {
    skip r"\s+";
    token ID = r"[a-z][a-z0-9]*";
    rule file -> Vec<()> { function* }
    rule function { "fn" ID "(" ")" block }
    rule block { "{" statement* "}" }
    rule statement { function, "if" ID block, "return" ID ";", ID "(" ")" ";", ID "=" ID ";" }
},
    /// Functions of ten lines each, whose `if` is on the fourth and ends on the sixth.
    fn functions(count: usize) -> Vec<String> {
        let one = |n| format!("fn f{n}() {{\n    a = b;\n    g();\n    if a {{\n        h();\n    }}\n    b = a;\n    return b;\n}}\n\n");
        (0..count).map(one).collect()
    }

    #[test]
    fn a_missing_closer_goes_where_the_indentation_falls() {
        let mut functions = functions(300);
        functions[1] = functions[1].replace("    }\n", "\n");
        for text in [functions.concat(), functions.concat().replace('\n', "\r\n"), functions.concat().replace("    ", "\t")] {
            let error = parse(&text).unwrap_err();
            assert_eq!((error.span().start, line_of(&text, error.unclosed().unwrap().1.start)), (text.len(), 14));
            let recovered = Grammar::file().recover(&text);
            assert_eq!(told(&text, &recovered.errors), [r#"insert "}" on 15 for 14"#]);
            assert_eq!(recovered.value.unwrap().len(), 300);
        }
    }

    #[test]
    fn it_may_lie_before_other_errors_and_other_missing_closers() {
        let mut functions = functions(200);
        functions[1] = functions[1].replace("    }\n", "\n");
        functions[50] = functions[50].replace("g();", "g()");
        functions[100] = functions[100].replace("\n}\n", "\n\n");
        let text = functions.concat();
        let recovered = Grammar::file().recover(&text);
        assert_eq!(told(&text, &recovered.errors), [r#"insert ";" on 503"#, r#"insert "}" on 15 for 14"#, r#"insert "}" on 1008 for 1001"#]);
        assert_eq!(recovered.value.unwrap().len(), 200);
        let (tree, errors) = Grammar::file().recover_tree(&text);
        assert_eq!((tree.leaves().map(|leaf| leaf.text().unwrap()).collect::<String>(), errors), (text, recovered.errors));
    }

    #[test]
    fn so_does_a_missing_opener() {
        let mut functions = functions(5);
        functions[1] = functions[1].replace("if a {", "if a");
        let text = functions.concat();
        assert_eq!(told(&text, &Grammar::file().recover(&text).errors), [r#"insert "{" on 14"#]);
    }

    #[test]
    fn a_word_that_is_nearly_a_keyword_becomes_it() {
        for slip in ["retrun", "retur", "returnn", "raturn"] {
            let text = format!("fn f() {{ a = b; {slip} x; }}");
            assert_eq!(told(&text, &Grammar::file().recover(&text).errors), [r#"replace ID with "return" on 1"#]);
        }
        let text = "fn f() { a = b; total x; }";
        assert_eq!(told(text, &Grammar::file().recover(text).errors), [r#"insert "=" on 1"#]);
    }
);

for_both_families!(habits, {
    skip r"\s+";
    token ID = r"[a-z]+";
    rule file { (ID ("+" | "-" | "*") ID ";")* }
},
    #[test]
    fn the_rest_of_the_text_chooses_among_equal_repairs() {
        for sign in ["+", "-", "*"] {
            let others = format!("a {sign} b;\n").repeat(5);
            for (text, line) in [(format!("{others}a b;\n"), 6), (format!("a b;\n{others}"), 1)] {
                assert_eq!(told(&text, &Grammar::file().recover(&text).errors), [format!("insert \"{sign}\" on {line}")]);
            }
        }
    }
);

for_both_families!(spacing, {
    skip r"\s+";
    token ID = r"[a-z]+";
    rule file { (ID ("~" | "^") "@"? ID ";")* }
},
    #[test]
    fn so_do_the_blanks_that_each_sign_has_beside_it() {
        let others = "a ~ @b;\nc^@d;\n".repeat(10);
        for (line, sign) in [("e @f;", "~"), ("e@f;", "^")] {
            let text = format!("{others}{line}\n");
            assert_eq!(told(&text, &Grammar::file().recover(&text).errors), [format!("insert \"{sign}\" on 21")]);
        }
    }
);

for_both_families!(quoted, {
    skip r"\s+" | r"/\*([^*]|\*+[^*/])*\*+/";
    token ID = r"[a-z]+";
    token STR = r#""[^"\n]*""# | r#"`[^`]*`"#;
    left "*" "/";
    rule file -> Vec<&'input str> { statement* }
    rule statement -> &'input str { name:ID "=" value ";" => name }
    rule value { ID, STR, value ("*" | "/") value, "(" value ++ "," ")" }
},
    fn recover(text: &str) -> (String, Vec<String>) {
        let recovered = Grammar::file().recover(text);
        let edits = recovered.errors.iter().flat_map(|error| error.repair().unwrap().edits());
        (recovered.value.unwrap().concat(), edits.map(|edit| text[edit.span().range()].into()).collect())
    }

    #[test]
    fn an_open_string_is_closed_and_the_rest_of_its_line_is_read() {
        assert_eq!(recover("a = \"one;\nb = x;"), ("ab".into(), vec!["\"one".into()]));
        assert_eq!(recover("a = (x, (\"one; two));\nb = x;"), ("ab".into(), vec!["\"one; two".into()]));
        assert_eq!(recover("a = x;\nb = \"one;"), ("ab".into(), vec!["\"one".into()]));
    }

    #[test]
    fn so_is_one_that_took_the_next_quote_for_its_own() {
        let text = "a = (\"one, \"two\");\nb = x;";
        assert_eq!(recover(text), ("ab".into(), vec!["\"one".into()]));
        let drawn = Grammar::file().recover(text).errors[0].render(text).to_string();
        assert!(drawn.contains("note: the STR at line 1, column 6 is not closed") && drawn.contains("repair: close STR after `\"one`"), "{drawn}");
        let text = "a = `some prose,\nand more;\nb = x;\nc = y;\nd = `the next one`;\ne = x;";
        assert_eq!(recover(text), ("abcde".into(), vec!["`some prose,\nand more".into()]));
    }

    #[test]
    fn an_open_comment_is_one_error_that_says_so() {
        for (text, names) in [("a = b;\n/* to do: more\nc = d;\n", "ac"), ("a = b /* or c,\n or so\n;", "a"), ("/* just\nsome prose", "")] {
            let error = parse(text).unwrap_err();
            assert_eq!((error.message().to_string(), &text[error.span().start..][..2]), ("this comment is never closed".into(), "/*"));
            let recovered = Grammar::file().recover(text);
            assert_eq!((recovered.value.unwrap().concat(), recovered.errors), (names.into(), vec![error]));
        }
        assert_eq!(parse("a = b / * c;").unwrap_err().found(), Terminal::literal("*"));
    }
);

for_both_families!(modes, {
    skip r"\s+";
    token ID = r"[a-z]+";
    token OPEN = "'" push text;
    mode text { token TEXT = r"[^'\n]+"; token CLOSE = "'" pop; }
    rule file -> Vec<()> { item* }
    rule item { ID ";", OPEN TEXT CLOSE ";" }
},
    #[test]
    fn a_token_that_is_put_in_or_left_out_changes_the_mode() {
        let text = "'one;\nb;\nc c;\nd;\n";
        let recovered = Grammar::file().recover(text);
        assert_eq!((recovered.value.unwrap().len(), recovered.errors.len()), (4, 2));
        let text = "'one';\n'and 2;\nb;\n";
        assert_eq!(told(text, &Grammar::file().recover(text).errors), [r#"insert CLOSE, then insert ";" on 2"#]);
        let text = "a';\nb;\n";
        let recovered = Grammar::file().recover(text);
        assert_eq!((recovered.value.unwrap().len(), told(text, &recovered.errors)), (2, vec!["delete OPEN on 1".into()]));
    }
);

/// Opens a here-document, whose body is then taken with the next line break.
fn remember(pending: &mut usize, _: &str, _: &str) -> Option<usize> {
    *pending += 1;
    Some(0)
}

fn body(pending: &mut usize, _: &str, rest: &str) -> Option<usize> {
    *pending = pending.checked_sub(1)?;
    rest.find('\n')
}

for_both_families!(state, {
    state usize;
    skip r"\n" scan body;
    skip r"\s";
    token ID = r"[a-z]+";
    token HERE = "<<" scan remember;
    rule file -> Vec<&'input str> { statement* }
    rule statement -> &'input str { name:ID ("=" HERE)? ";" => name }
},
    #[test]
    fn a_token_that_is_left_out_leaves_no_state_behind() {
        let recovered = Grammar::file().recover("a = <<;\nbody;\nb; <<\nc;\nd;");
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["a", "b", "c", "d"], 1));
    }
);

for_both_families!(laid_out, {
    skip " ";
    layout { newline NEWLINE; indent INDENT; dedent DEDENT; join "(" ")"; }
    token ID = r"[a-z]+";
    left "==" "<=" "+";
    rule file -> Vec<()> { statement* }
    rule statement { ID "=" value NEWLINE, "if" value ":" block ("else" ":" block)? }
    rule block { NEWLINE INDENT statement+ DEDENT }
    rule value { ID, "(" value ++ "," ")", value ("+" | "<=" | "==") value }
},
    fn recover(text: &str) -> (usize, Vec<String>) {
        let recovered = Grammar::file().recover(text);
        (recovered.value.unwrap().len(), told(text, &recovered.errors))
    }

    #[test]
    fn an_open_bracket_does_not_join_the_rest_of_the_file() {
        let text = format!("a = (b, c\n{}", "if a:\n  b = (c)\nelse:\n  d = e\n".repeat(50));
        assert_eq!(recover(&text), (51, vec![r#"insert ")" on 1 for 1"#.into()]));
        assert_eq!(parse(&text).unwrap_err().unclosed().unwrap().1.start, 4);
    }

    #[test]
    fn wrong_indentation_is_one_error() {
        assert_eq!(recover("a = b\n  if c:\n    d = e\n  f = g\nh = i\n"), (4, vec!["delete INDENT on 2".into()]));
        assert_eq!(recover("if a:\nb = c\nd = e\n"), (2, vec!["insert INDENT on 2".into()]));
        assert_eq!(recover("if a:\n    b = c\n  d = e\nf = g\n").1.len(), 1);
        assert_eq!(recover("if a:\n    b = c\n  else:\n    d = e\nf = g\n"), (2, vec!["replace the invalid text with DEDENT on 3".into()]));
    }

    #[test]
    fn a_sign_becomes_the_one_that_it_is_half_of() {
        assert_eq!(recover("a = b + c\nif a = b:\n  c = d + e\n"), (2, vec![r#"replace "=" with "==" on 2"#.into()]));
    }

    #[test]
    fn a_token_is_put_after_the_indentation_of_its_line() {
        let text = "if a:\n  b = c\n  d:\n    e = f\n";
        let edits: Vec<_> = Grammar::file().recover(text).errors[0].repair().unwrap().edits().collect();
        assert_eq!(edits, [Edit::Insert { terminal: Terminal::literal("if").unwrap(), at: text.find('d').unwrap() }]);
    }
);

fn python_repairs(text: &str) -> Vec<String> {
    told(text, &grammar_examples::python::Grammar::module().recover(text).errors)
}

fn lua_repairs(text: &str) -> Vec<String> {
    told(text, &grammar_examples::lua::Grammar::block().recover(text).errors)
}

#[test]
fn a_text_too_short_for_habits_gets_the_usual_sign() {
    for (text, sign) in [("f(a b)\n", ","), ("x 1\n", "=")] {
        let wanted = [format!("insert \"{sign}\" on 1")];
        assert_eq!([python_repairs(text), lua_repairs(text)], [&wanted[..]; 2]);
    }
}

/// The text with the one repair of its one error, which must only insert a literal.
fn mended_python(text: &str) -> String {
    let errors = grammar_examples::python::Grammar::module().recover(text).errors;
    let [error] = &errors[..] else { panic!("{errors:?}") };
    let edits: Vec<_> = error.repair().unwrap().edits().collect();
    let [Edit::Insert { terminal, at }] = edits[..] else { panic!("{edits:?}") };
    format!("{}{}{}", &text[..at], terminal.to_string().trim_matches('"'), &text[at..])
}

#[test]
fn an_opener_goes_into_the_text_of_a_string() {
    let before = "def greet(name, user):\n    print(f\"hello, {name}\", user.name)\n";
    for (damaged, whole) in [
        ("print(f\"goodbye, name}\")\n", "print(f\"goodbye, {name}\")\n"),
        ("print(f\"name} left\")\n", "print(f\"{name} left\")\n"),
        ("print(f\"é: user.name}\")\n", "print(f\"é: {user.name}\")\n"),
    ] {
        let text = format!("{before}    {damaged}");
        assert_eq!(mended_python(&text), format!("{before}    {whole}"));
        let (tree, _) = grammar_examples::python::Grammar::module().recover_tree(&text);
        assert_eq!(tree.leaves().map(|leaf| leaf.text().unwrap()).collect::<String>(), text);
    }
}

#[test]
fn a_spare_closer_finds_its_opener_at_the_start_of_a_long_list() {
    let items = (0..100).map(|number| format!("'n{number}'")).collect::<Vec<_>>().join(", ");
    for [open, close] in [["[", "]"], ["{", "}"]] {
        let before = format!("a = {open}'x', 'y'{close}\n").repeat(3);
        let mended = mended_python(&format!("{before}names = {items}{close}\n"));
        assert_eq!(mended, format!("{before}names ={open} {items}{close}\n"));
    }
}

#[test]
fn an_empty_bracket_is_closed_on_its_own_line_and_is_named() {
    for [open, close] in [["(", ")"], ["[", "]"], ["{", "}"]] {
        let text = format!("size = 8\ncache = {open}\nlimit = 100\n");
        assert_eq!(mended_python(&text), text.replace(open, &format!("{open}{close}")));
        let error =
            grammar_examples::python::parse(&format!("a = {open}1, 2\nb = 3\n")).unwrap_err();
        assert_eq!(error.unclosed().unwrap().1.start, 4);
    }
}

#[test]
fn a_sign_has_other_blanks_in_brackets_than_outside() {
    let before = "a = f(b, c, key='k')\nd = g(e, size=1)\n".repeat(10);
    assert_eq!(
        mended_python(&format!("{before}h(b, mode'r')\n")),
        format!("{before}h(b, mode='r')\n")
    );
    assert_eq!(mended_python(&format!("{before}h(b 'r')\n")), format!("{before}h(b, 'r')\n"));
}

#[test]
fn an_open_string_is_one_edit_that_ends_where_it_should_have() {
    let prose = "Some words, and more of them.\n".repeat(30);
    let code = "def f(a):\n    \"\"\"Give the value that a has, as it is.\"\"\"\n    return a\n";
    let sample = "x = g(1, 2)\ny = h(x, x)\nz = g(y, 3)\nw = h(z, y)\n";
    for (string, rest) in [
        ("b\"one two".to_owned(), "y = 1\n".to_owned()),
        (format!("r'''\n{prose}''"), "import os\n".to_owned()),
        (format!("\"\"\"Use it thus:\n{sample}{prose}\"\""), code.repeat(3)),
        ("\"\"\"Numbers.\"\"".to_owned(), code.repeat(3)),
    ] {
        let text = format!("x = {string}\n{rest}");
        let errors = grammar_examples::python::Grammar::module().recover(&text).errors;
        let edits = errors.iter().flat_map(|error| error.repair().unwrap().edits());
        let rests: Vec<_> = edits.map(|edit| &text[edit.span().end..]).collect();
        assert_eq!(rests, [format!("\n{rest}")], "{string}");
    }
}

#[test]
fn an_open_string_keeps_its_prefix() {
    let lines: String = (0..20).map(|number| format!("x{number} = b\"one two\"\n")).collect();
    let text = format!("{lines}y = b\"one two\n{lines}");
    let errors = grammar_examples::python::Grammar::module().recover(&text).errors;
    let edits = errors.iter().flat_map(|error| error.repair().unwrap().edits());
    let edits: Vec<_> = edits
        .map(|edit| (matches!(edit, Edit::Replace { .. }), &text[edit.span().range()]))
        .collect();
    assert_eq!(edits, [(true, "b\"one two")]);
}

#[test]
fn a_long_statement_may_lack_its_first_word() {
    let parameters: String = (0..40).map(|number| format!("p{number}=1, ")).collect();
    let text = format!("def f(a):\n    pass\ng({parameters}) -> int:\n    pass\n");
    assert_eq!(python_repairs(&text), [r#"insert "def" on 3"#]);
}

#[test]
fn a_line_that_lacks_several_tokens_is_finished() {
    let [repair] = &python_repairs("for x\n    f(x)\n")[..] else { panic!("it is one error") };
    assert!(repair.starts_with(r#"insert "in", "#) && repair.ends_with(r#"":" on 1"#), "{repair}");
}

#[test]
fn a_body_shows_its_missing_opener_however_much_comes_before() {
    let body = "  local a = f(b)\n".repeat(20);
    for lines in [0, 30, 300] {
        let text = format!("{}action = (host, port)\n{body}end\n", "x = g(y)\n".repeat(lines));
        assert_eq!(lua_repairs(&text), [format!("insert \"function\" on {}", lines + 1)]);
    }
}

#[test]
fn code_is_not_made_into_a_string() {
    let text = "self..split(), b.split())\nx = 1\ny = \'\'\'text\'\'\'\n";
    let errors = grammar_examples::python::Grammar::module().recover(text).errors;
    let edits = errors.iter().flat_map(|error| error.repair().unwrap().edits());
    assert_eq!(edits.map(|edit| line_of(text, edit.span().start)).max(), Some(1));
}

/// Texts that make every part of the search do its most.
#[cfg(target_os = "linux")]
#[test]
fn work_on_hopeless_input_is_bounded() {
    use grammar_examples::{lua, python};
    if grammar_tests::reran_under_caps("repairs::work_on_hopeless_input_is_bounded") {
        return;
    }
    let stairs: String =
        (0..2_000).map(|line| format!("{}do\n", " ".repeat(line * 7 % 13))).collect();
    let texts =
        ["({[".repeat(3_000), "end ) } ".repeat(2_000), "'\" --[[ $ ".repeat(2_000), stairs];
    for text in texts {
        let errors = lua::Grammar::block().max_errors(3).recover(&text).errors;
        assert!((1..=4).contains(&errors.len()), "{text:.20}");
    }
    let text = "f'''{(\"\"\"\n    x = ]\n".repeat(500);
    assert!((1..=4).contains(&python::Grammar::module().max_errors(3).recover(&text).errors.len()));
}

/// In each, one repair mends both mistakes.
#[test]
fn a_later_mistake_is_reported_at_its_own_place() {
    grammar_macro::grammar! {
        skip r"\s+";
        token ID = r"[a-z]+";
        rule file { item* }
        rule item { ID, "(" item ")", "{" item* "}" }
    }
    for (text, starts) in [("{)\n}\n)\n{{", [1, 5]), (")\n}\n{$\n{{", [0, 5])] {
        let errors = Grammar::file().recover(text).errors;
        assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), starts);
    }
}
