use grammar_macro::grammar;

mod patterns {
    super::grammar! {
        token DIGITS = r"[0-9]*";
        token OPEN = r"[a-z";
        token LAZY = r"/\*.*?\*/";
        token WORD = r"\bif\b";
        token NEVER = r"[a&&b]";
        token RAW = b"\xff";
        token NAME = r"[a-z]+";
        token KEYWORD = r"if|else";
        rule start { DIGITS OPEN LAZY WORD NEVER RAW NAME KEYWORD "" }
    }
}
mod too_large {
    super::grammar! {
        token NAME = r"[a-z]+";
        token LATE = r"(a|b)*a(a|b){30}";
        rule start { NAME LATE }
    }
}
mod modes {
    super::grammar! {
        token OPEN = "`" push templat;
        mode template { token CLOSE = "!" pop; rule inner { "a" } }
        rule start { OPEN CLOSE }
    }
}

mod skipped {
    super::grammar! {
        skip r"\s+";
        token NEWLINE = r"\r?\n";
        rule start { NEWLINE }
    }
}

fn main() {}
