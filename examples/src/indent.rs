//! A language with significant indentation, which `layout` turns into tokens.
//!
//! ```text
//! repeat 2:
//!     say "hip"
//! say "hooray"
//! ```

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Say(&'a str),
    Repeat(u8, Vec<Statement<'a>>),
}

grammar::grammar! {
    type Error = &'static str;

    skip r"[ \t]+" | r"#[^\r\n]*";
    #[name = "a count"] token COUNT = r"[0-9]+";
    #[name = "a string"] token STRING = r#""[^"\r\n]*""#;

    layout {
        #[name = "a line break"] newline NEWLINE;
        #[name = "an indented line"] indent INDENT;
        #[name = "the end of the block"] dedent DEDENT;
    }

    pub rule block -> Vec<Statement<'input>> { statement+ }

    rule statement -> Statement<'input> {
        "say" text:STRING NEWLINE => Statement::Say(text.trim_matches('"')),
        "repeat" count:COUNT ":" NEWLINE INDENT body:block DEDENT => {
            Statement::Repeat(count.parse().map_err(|_| "a count is at most 255")?, body)
        },
    }
}

/// How many words `block` says.
pub fn words(block: &[Statement<'_>]) -> u128 {
    let each = block.iter().map(|statement| match statement {
        Statement::Say(text) => text.split_whitespace().count() as u128,
        Statement::Repeat(count, body) => words(body).saturating_mul((*count).into()),
    });
    each.fold(0, u128::saturating_add)
}
