//! The error that users see, in the types of their grammar.

use super::describe::Wording;
use super::diagnosis::Diagnosis;
use super::edit::Repair;
use super::expected::Expected;
use super::fault::{Cause, ErrorKind, Fault};
use super::hint::hint_for;
use super::render::{DrawRepair, Rendered, draw_repair};
use super::report::Report;
use crate::{bits::Bits, span::Span, vocabulary::TerminalKind};
use core::convert::Infallible;
use core::fmt;

/// Why a parse failed, and where.
///
/// `T` is the grammar's `Terminal`, `E` its `type Error`, and `L` the error of your own lexer.
/// An error borrows nothing from the input. It displays as one line; [`render`](Self::render)
/// shows it on the source.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let error = parse("(a b)").unwrap_err();
/// assert_eq!(error.found(), Some(Terminal::NAME));
/// assert_eq!(error.span().range(), 3..4);
/// assert!(error.render("(a b)").to_string().contains("line 1, column 4"));
/// ```
#[derive(Clone)]
pub struct Error<T: TerminalKind, E = Infallible, L = Infallible> {
    diagnosis: Diagnosis<E, L, T::Set>,
    wording: fn() -> Wording<E, L>,
    draw_repair: Option<DrawRepair>,
}

impl<T: TerminalKind, E, L> Error<T, E, L> {
    pub(crate) fn new(diagnosis: Diagnosis<E, L, T::Set>, wording: fn() -> Wording<E, L>) -> Self {
        Self { diagnosis, wording, draw_repair: None }
    }

    /// An error from recovery, which may have a repair to draw.
    pub(crate) fn recovered(
        diagnosis: Diagnosis<E, L, T::Set>,
        wording: fn() -> Wording<E, L>,
    ) -> Self {
        let draw_repair = cfg!(feature = "alloc").then_some(draw_repair as DrawRepair);
        Self { draw_repair, ..Self::new(diagnosis, wording) }
    }

    /// The broad cause.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// assert_eq!(parse("(").unwrap_err().kind(), grammar::ErrorKind::UnexpectedEnd);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.diagnosis.fault.kind()
    }

    /// Where: the token or text at fault, or the alternative whose action failed.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// assert_eq!(parse("((").unwrap_err().span().range(), 1..2);
    /// ```
    pub fn span(&self) -> Span {
        self.diagnosis.fault.span()
    }

    /// The terminal that could not come here, which is `Terminal::EOF` at the end of input.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// assert_eq!(parse("((").unwrap_err().found(), Terminal::literal("("));
    /// ```
    pub fn found(&self) -> Option<T> {
        self.diagnosis.fault.found().map(T::from_index)
    }

    /// Exactly the terminals that could have come here. Empty for `TooDeep` and `Action`.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// assert!(parse("((").unwrap_err().expected().eq(Terminal::literal(")")));
    /// ```
    pub fn expected(&self) -> Expected<T> {
        Expected(self.diagnosis.expected)
    }

    /// The error that an action failed with.
    ///
    /// ```
    /// grammar::grammar! {
    ///     type Error = core::num::ParseIntError;
    ///     token NUM = r"[0-9]+";
    ///     pub rule byte -> u8 { digits:NUM => digits.parse()? }
    /// }
    ///
    /// let error = parse("300").unwrap_err();
    /// assert_eq!(*error.action_error().unwrap().kind(), core::num::IntErrorKind::PosOverflow);
    /// ```
    pub fn action_error(&self) -> Option<&E> {
        if let Cause::Action(error, _) = &self.diagnosis.fault.cause { Some(error) } else { None }
    }

    /// The error that an action failed with, by value.
    ///
    /// ```
    /// grammar::grammar! { type Error = u8; pub rule refused { "a" => Err(7)? } }
    ///
    /// assert_eq!(parse("a").unwrap_err().into_action_error(), Some(7));
    /// ```
    pub fn into_action_error(self) -> Option<E> {
        if let Cause::Action(error, _) = self.diagnosis.fault.cause { Some(error) } else { None }
    }

    /// The error that your own lexer gave.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let error = parse([(Err::<char, _>("bad escape"), 0..2)]).unwrap_err();
    /// assert_eq!(error.lexer_error(), Some(&"bad escape"));
    /// ```
    pub fn lexer_error(&self) -> Option<&L> {
        if let Cause::Lexer(error) = &self.diagnosis.fault.cause { Some(error) } else { None }
    }

    /// The error that your own lexer gave, by value.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let error = parse([(Err::<char, _>("bad escape"), 0..2)]).unwrap_err();
    /// assert_eq!(error.into_lexer_error(), Some("bad escape"));
    /// ```
    pub fn into_lexer_error(self) -> Option<L> {
        if let Cause::Lexer(error) = self.diagnosis.fault.cause { Some(error) } else { None }
    }

    /// The bracket that seems to have been left open, and where it opened.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" "a"* ")" } }
    ///
    /// let (bracket, span) = parse("(aa").unwrap_err().unclosed().unwrap();
    /// assert_eq!((Some(bracket), span.range()), (Terminal::literal("("), 0..1));
    /// ```
    pub fn unclosed(&self) -> Option<(T, Span)> {
        self.diagnosis.unclosed.map(|opener| (T::from_index(opener.terminal), opener.span))
    }

    /// The help that a `hint` of the grammar gives for errors like this.
    ///
    /// ```
    /// grammar::grammar! {
    ///     hint "(a,)" => "remove the last comma";
    ///     pub rule list { "(" "a" ** "," ")" }
    /// }
    ///
    /// assert_eq!(parse("(a,a,)").unwrap_err().hint(), Some("remove the last comma"));
    /// ```
    pub fn hint(&self) -> Option<&'static str> {
        let Diagnosis { fault, previous, expected, .. } = &self.diagnosis;
        hint_for(T::VOCABULARY, fault, *previous, expected.bytes()).map(|hint| hint.message)
    }

    /// The edits with which `recover` went on, if it repaired this error.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let errors = Grammar::pair().recover("(").errors;
    /// assert_eq!(errors[0].repair().unwrap().to_string(), r#"insert ")""#);
    /// ```
    pub fn repair(&self) -> Option<Repair<'_, T>> {
        let edits = &self.diagnosis.edits[..];
        (!edits.is_empty()).then_some(Repair(edits, core::marker::PhantomData))
    }

    /// The same error, which tells of your lexer's error through `Display` and not `Debug`.
    ///
    /// Generic code cannot ask whether a type has `Display`, so this has to be said.
    ///
    /// ```
    /// enum Token { Dot }
    /// grammar::grammar! { extern Token { "." = Token::Dot } pub rule dot { "." } }
    ///
    /// let tokens = [(Err::<Token, _>("this quote is never closed"), 0..1)];
    /// let error = parse(tokens).unwrap_err().in_lexers_words();
    /// assert_eq!(error.to_string(), "this quote is never closed at byte 0");
    /// ```
    #[must_use]
    pub fn in_lexers_words(self) -> Self
    where
        L: fmt::Display,
    {
        let wording = || Wording { lexer: Some(L::fmt), ..Wording::without_action() };
        if self.lexer_error().is_some() { Self { wording, ..self } } else { self }
    }

    /// What is wrong, on one line and without the place, for an editor or a format of your own.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let error = parse("((").unwrap_err();
    /// assert_eq!(error.message().to_string(), r#"expected ")", found "(""#);
    /// ```
    pub fn message(&self) -> Message<'_, E, L> {
        Message(self.report())
    }

    /// The error drawn on `input`, which must be what was parsed: a message, the line and column,
    /// the source line and an underline. It allocates nothing.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let text = parse("((").unwrap_err().render("((").to_string();
    /// assert!(text.contains("line 1, column 2") && text.contains('^'));
    /// ```
    pub fn render<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Rendered<'a, E, L> {
        self.report().render_with(input.as_ref(), self.draw_repair)
    }

    pub(super) fn report(&self) -> Report<'_, E, L> {
        let Wording { action, lexer } = (self.wording)();
        let mut report = Report::new(&self.diagnosis, T::VOCABULARY, action.describe);
        report.lexer_words = lexer;
        report
    }
}

/// The words of an error without its place, from [`Error::message`].
pub struct Message<'a, E, L>(Report<'a, E, L>);

impl<E, L: fmt::Debug> fmt::Display for Message<'_, E, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

opaque_debug!([E, L] Message<'_, E, L>);

impl<T: TerminalKind, E, L: fmt::Debug> fmt::Display for Error<T, E, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.report(), self.span().start)
    }
}

impl<T: TerminalKind, E, L: fmt::Debug> fmt::Debug for Error<T, E, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("message", &format_args!("{}", self.report()))
            .finish()
    }
}

impl<T: TerminalKind, E, L: fmt::Debug> core::error::Error for Error<T, E, L> {
    /// The error of an action, if its type is a standard error that borrows nothing.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.action_error().and_then((self.wording)().action.as_source)
    }
}

impl<T: TerminalKind, E: PartialEq, L: PartialEq> PartialEq for Error<T, E, L> {
    fn eq(&self, other: &Self) -> bool {
        let [one, other] = [self, other].map(|error| &error.diagnosis);
        let place = |fault: &Fault<E, L>| (fault.span(), fault.found());
        one.fault.cause == other.fault.cause
            && place(&one.fault) == place(&other.fault)
            && one.expected == other.expected
    }
}

impl<T: TerminalKind, E: Eq, L: Eq> Eq for Error<T, E, L> {}
