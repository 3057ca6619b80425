//! Grammars with a lexer of the user's own.

use grammar_runtime::{ErrorKind, Span, TokenPush};
use grammar_tests::for_both_families;
use logos::Logos;
use std::cell::RefCell;

#[derive(Clone, Debug, Default, PartialEq)]
struct Stray;

/// It is not `Clone`.
#[derive(Logos, Debug)]
#[logos(skip " ", error = Stray)]
enum Token<'a> {
    #[token("+")]
    Plus,
    #[token("?")]
    Unlisted,
    #[regex("[0-9]+", |lexer| lexer.slice().parse::<f64>().unwrap())]
    Num(f64),
    #[regex("[a-z]+")]
    Name(&'a str),
    #[regex("'[a-z]*", |lexer| lexer.slice().to_owned())]
    Owned(String),
}

for_both_families!(logos_tokens, {
    extern Token<'input> {
        "+" = Token::Plus,
        NUM -> f64 = Token::Num(_),
        NAME -> &'input str = Token::Name(_),
        OWNED -> String = Token::Owned(_),
    }
    left "+";
    pub rule sum -> f64 { a:sum plus:"+" b:sum => { let () = plus; a + b }, NUM, name:NAME => name.len() as f64, text:OWNED => text.len() as f64 }
},
    #[test]
    fn come_straight_from_spanned() {
        assert_eq!(parse(Token::lexer("1 + abc + 'x").spanned()).unwrap(), 6.0);
        assert_eq!(parse([(Token::Num(2.0), 0..1)]).unwrap(), 2.0);
    }

    #[test]
    fn errors_have_their_place_and_cause() {
        let error = |input| parse(Token::lexer(input).spanned()).unwrap_err();
        assert_eq!((error("1 + $").kind(), error("1 + $").span()), (ErrorKind::InvalidToken, Span::new(4, 5)));
        assert_eq!(error("1 + $").into_lexer_error(), Some(Stray));
        assert_eq!((error("1 ?").kind(), error("1 ?").lexer_error()), (ErrorKind::InvalidToken, None));
        assert_eq!((error("1 + ").kind(), error("1 + ").span()), (ErrorKind::UnexpectedEnd, Span::new(3, 3)));
        assert_eq!(crate::expected(&error("1 2")), ["\"+\"", "end of input"]);
    }

    #[test]
    fn trees_hold_spans_and_push_takes_tokens() {
        let tree = Grammar::sum().tree(Token::lexer("1 + a").spanned()).unwrap();
        assert_eq!((tree.to_string(), tree.root().span(), tree.root().text()), (r#"(sum (sum NUM) "+" (sum NAME))"#.into(), Span::new(0, 5), None));
        let mut parser: TokenPush<'_, Grammar, Token<'_>, f64> = Grammar::sum().push();
        parser.feed(Token::Name("ab"), 0..2).unwrap();
        assert_eq!(parser.expected().count(), 2);
        assert_eq!(parser.finish().unwrap(), 2.0);
    }
);

enum Word<'a> {
    Keyword(&'a str),
    Type,
    Name { text: &'a str },
}

for_both_families!(feedback, {
    context(types: &RefCell<Vec<&'input str>>);
    extern Word<'input> {
        "typedef" = Word::Keyword("typedef"),
        "{" = Word::Keyword("{"),
        ";" = Word::Keyword(";"),
        TYPE = Word::Type,
        NAME -> &'input str = Word::Name { text: _ },
    }
    rule file -> Vec<&'input str> { builtins item* }
    rule builtins { () => types.borrow_mut().push("int") }
    rule item -> &'input str {
        "typedef" TYPE name:NAME ";" => { types.borrow_mut().push(name); "type" },
        "{" forget item,
        TYPE NAME ";" => "declaration",
        NAME ";" => "use",
    }
    rule forget { () => types.borrow_mut().truncate(1) }
},
    #[test]
    fn actions_run_before_the_next_token_is_pulled() {
        let types = RefCell::new(Vec::new());
        let words = "int a ; t ; typedef int t ; t b ; { t ;".split(' ').map(|text| match text {
            "typedef" | ";" | "{" => (Word::Keyword(text), 0..0),
            _ if types.borrow().contains(&text) => (Word::Type, 0..0),
            _ => (Word::Name { text }, 0..0),
        });
        assert_eq!(parse(words, &types).unwrap(), ["declaration", "use", "type", "declaration", "use"]);
    }
);

enum Soft<'a> {
    From,
    Async(String),
    Name(String),
    Word { text: &'a str, is_quoted: bool },
}

for_both_families!(soft_keywords, {
    extern Soft<'input> {
        "from" = Soft::From,
        ASYNC -> String = Soft::Async(_),
        NAME -> String = Soft::Name(_),
        "as" = Soft::Word { text: "as", is_quoted: false },
        WORD -> &'input str = Soft::Word { text: _, .. },
    }
    soft "from" ASYNC as NAME;
    soft "as" as WORD;
    rule import -> String { ASYNC? "from" a:NAME b:NAME "as" c:WORD => format!("{a} {b} {c}") }
},
    #[test]
    fn take_the_value_of_a_name() {
        let word = || Soft::Word { text: "as", is_quoted: false };
        let tokens = || [Soft::From, Soft::From, Soft::Async("Async".into()), word(), word()].map(|token| (token, 0..0));
        assert_eq!(parse(tokens()).unwrap(), "from Async as");
        assert_eq!(Grammar::import().recover(tokens().into_iter().chain([(Soft::Name("x".into()), 0..0)])).value.unwrap(), "from Async as");
        let mut parser = Grammar::import().push();
        tokens().into_iter().for_each(|(token, span)| parser.feed(token, span).unwrap());
        assert_eq!(parser.feed(Soft::From, 0..0).unwrap_err().found(), Terminal::literal("from"));
        assert_eq!(parser.finish().unwrap(), "from Async as");
    }
);
