//! The lexer on its own.

use super::generated::Lexicon;
use crate::error::{Cause, Diagnosis, Error, Fault, Wording};
use crate::lex::Lexer;
use crate::{span::Span, token::END, vocabulary::TerminalKind};

/// The tokens of an input, from `Terminal::tokenize`.
///
/// Skipped text and the end of input are left out. After an error it goes on behind the text at
/// fault. A soft keyword is always the keyword here, and a contextual token always
/// exists, as only a parser can tell otherwise.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let (terminal, span) = Terminal::tokenize(" abc").next().unwrap().unwrap();
/// assert_eq!((terminal, span.range()), (Terminal::NAME, 1..4));
/// ```
pub struct Tokens<'input, G: Lexicon>(Lexer<'static, 'input, G>);

impl<'input, G: Lexicon> Tokens<'input, G> {
    #[doc(hidden)]
    pub fn new(input: &'input G::Input) -> Self {
        Self(Lexer::new(G::LEXER, input))
    }
}

impl<G: Lexicon> Iterator for Tokens<'_, G> {
    type Item = Result<(G::Terminal, Span), Error<G::Terminal>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next_token(|_| true);
        if let Some(fault) = self.0.fault(token) {
            let diagnosis = Diagnosis::plain(Fault { cause: Cause::Lexical(fault), token });
            return Some(Err(Error::new(diagnosis, Wording::without_action)));
        }
        (token.terminal != END).then(|| Ok((G::Terminal::from_index(token.terminal), token.span)))
    }
}

impl<G: Lexicon> Clone for Tokens<'_, G> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<G: Lexicon> core::iter::FusedIterator for Tokens<'_, G> {}

opaque_debug!([G: Lexicon] Tokens<'_, G>);
