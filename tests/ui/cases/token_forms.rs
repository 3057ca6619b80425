use grammar_macro::grammar;

mod fragments {
    super::grammar! {
        fragment NESTED = r"\((?&NESTED)*\)";
        fragment DIGITS = r"[0-9]+";
        fragment DIGITS = r"\d+";
        fragment BROKEN = r"[a-";
        token A = r"(?&NESTED)";
        token B = r"(?&DIGIT)";
        token C = r"c(?&BROKEN)";
        rule start { A B C DIGITS }
    }
}
mod assertions {
    super::grammar! {
        token CALL = r"[a-z]+(?=\s*\()";
        token AFTER = r"(?<=a)b";
        token MIDDLE = r"a(?!b)c";
        token INNER = r"d(?=e\b)";
        token EMPTY = r"(?=f)";
        rule start { CALL AFTER MIDDLE INNER EMPTY }
    }
}
mod end {
    super::grammar! { rule start { "a" EOF* } }
}
mod layout {
    super::grammar! {
        skip r"\s+";
        skip r"#[^\n]*\n";
        layout { newline NEWLINE; indent INDENT; join "|" "|"; }
        rule start { "a" NEWLINE INDENT }
    }
}
mod layout_lines {
    super::grammar! {
        layout { newline A; newline B; #[contextual] indent C; outdent D; tab 0; join "(" ")" "[" "]"; }
        rule start { A }
    }
}
mod modes {
    super::grammar! {
        token A = "a" switch one;
        mode one extends two {}
        mode two extends one {}
        mode three extends mian { token B = "b" switch three; }
        rule start { A }
    }
}
mod states {
    fn more(_: &mut (), _: &str, _: &str) -> Option<usize> { None }
    pub mod none {
        grammar_macro::grammar! { token A = "a" scan super::more; rule start { A } }
    }
    pub mod borrowed {
        grammar_macro::grammar! { state &'input str; rule start { "a" } }
    }
}
mod skips {
    super::grammar! { skip COMMENT = r"#.*"; rule start { COMMENT } }
}
mod external {
    super::grammar! {
        extern char { #[contextual] A = 'a' }
        layout { newline NEWLINE; }
        state u8;
        rule start { A }
    }
}

#[deny(deprecated)]
mod warnings {
    super::grammar! {
        #![input(bytes)]
        fragment SPARE = "?";
        token ID = r"\xff[a-zé]+";
        token OPEN = "(" push inner;
        mode inner { token CLOSE = ")" pop; }
        rule e { ID, OPEN e CLOSE, ID stray }
        rule stray { CLOSE }
    }
}

fn main() {}
