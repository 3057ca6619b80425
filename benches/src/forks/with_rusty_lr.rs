//! RustyLR's GLR. It does more than we do: it runs the actions of every reading, on copied values.

use super::statements::Terminal;

rusty_lr::lr1! {
    %tokentype u8;
    %start Program;
    %glr;

    Program(usize): { 0 } | a=Program b=Statement { a + b };
    Statement(usize): Type b'*'! b'a'! b'='! n=Sum b';'! { n + 100 } | n=Sum b';'! { n };
    Type: b'a'! {};
    Sum(usize): Product | a=Sum b'+'! b=Product { a + b };
    Product(usize): Factor | a=Product b'*'! b=Factor { a + b };
    Factor(usize): b'a'! { 1 } | b'('! n=Sum b')'! { n };
}

pub fn count(text: &str) -> usize {
    let mut context = ProgramContext::new(());
    for (terminal, span) in Terminal::tokenize(text).map(Result::unwrap) {
        let token = if terminal == Terminal::NAME { b'a' } else { text.as_bytes()[span.start] };
        assert!(context.feed(token).is_ok(), "the input is valid");
    }
    context.accept().expect("the input is valid").0
}
