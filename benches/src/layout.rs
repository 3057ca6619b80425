//! Python's tokens, with a `layout` and with line breaks skipped. An f-string is one token here.

use crate::timing::{Job, Rival, on_common_files};
use grammar_runtime::TerminalKind;
use std::hint::black_box;

macro_rules! lexer {
    ($name:ident { $($lines:tt)* }) => {
        mod $name {
            grammar_macro::grammar! {
                #![allow(unused)]
                $($lines)*
                skip r"#[^\r\n]*" | r"\\(\r\n?|\n)";
                fragment PREFIX = r"[rRbBuUfF]{0,2}";
                token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
                token NUMBER = r"([0-9][0-9_]*\.?[0-9_]*|\.[0-9][0-9_]*)([eE][+-]?[0-9_]+)?[jJ]?" | r"0[xXoObB][0-9a-fA-F_]+";
                token STRING = r#"(?&PREFIX)"([^"\\\r\n]|\\(?s:.))*""# | r"(?&PREFIX)'([^'\\\r\n]|\\(?s:.))*'"
                    | r#"(?&PREFIX)"""("{0,2}([^"\\]|\\(?s:.)))*""""# | r"(?&PREFIX)'''('{0,2}([^'\\]|\\(?s:.)))*'''";
                token OPERATOR = r"(\*\*|//|<<|>>|[-+*/%@&|^<>=!:])=?|->|~";
                rule any {
                    "(", ")", "[", "]", "{", "}", ",", ".", ";", "and", "as", "class", "def", "elif",
                    "else", "except", "for", "from", "if", "import", "in", "is", "not", "or", "pass",
                    "raise", "return", "try", "while", "with", "None", "True", "False",
                }
            }
        }
    };
}

lexer!(laid_out {
    skip r"[ \t\x0c]+";
    layout { newline NEWLINE; indent INDENT; dedent DEDENT; join "(" ")", "[" "]", "{" "}"; }
});
lexer!(free { skip r"[ \t\x0c\r\n]+"; });

/// A sum that depends on every token, unless some text is none.
fn tally<T: TerminalKind, E>(
    mut tokens: impl Iterator<Item = Result<(T, grammar_runtime::Span), E>>,
) -> Option<usize> {
    tokens.try_fold(0, |sum, token| {
        token.ok().map(|(kind, span)| sum + usize::from(kind.index()) + span.end)
    })
}

/// The two lexers, on those of `files` that both take, and the bytes of those.
pub fn lexers(files: &[String]) -> (usize, Vec<(&'static str, Job<'_>)>) {
    let lexers: [Rival; 2] = [
        ("line breaks skipped", |text| black_box(tally(free::Terminal::tokenize(text))).is_some()),
        ("`layout`", |text| black_box(tally(laid_out::Terminal::tokenize(text))).is_some()),
    ];
    on_common_files(files, &lexers)
}
