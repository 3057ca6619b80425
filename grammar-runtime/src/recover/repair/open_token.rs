//! Finding where a string or comment should have ended.
//!
//! One that lacks its closing quote runs on to the end of its line, to the end of input, or to the
//! quote that opens the next one. An edit here *cuts* it: it stands for a whole token of its kind up
//! to some offset, and the text from there on is lexed again.

use super::candidate::Offer;
use super::cost::{self, Cost};
use super::looks::Looks;
use super::offers::Site;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::error::{Cause, Edit};
use crate::lex::LexFault;
use crate::span::Span;
use crate::token::{NONE, TerminalIndex};

/// The most ends that are tried on a token's first line, and the most on later ones.
const MAX_ENDS_IN_LINE: usize = 32;
const MAX_LATER_ENDS: usize = 1_000;
/// Each has the token lexed again, so a long one gets fewer: as many as make this many bytes.
const MAX_BYTES: usize = 1 << 26;
/// How many tokens must parse after one of the latter, to show that they are no prose.
const NO_PROSE: usize = 24;

const QUOTES: &[u8] = b"\"'`";

/// A token that may end elsewhere.
struct OpenToken {
    /// What it is, unless it is skipped.
    terminal: Option<TerminalIndex>,
    /// The least and the most that it may take.
    ends: Span,
    price: Cost,
}

impl<A: Automaton, S: Source + Clone> Site<'_, '_, A, S> {
    /// Offers other ends for the next token, if it is like a string or comment.
    pub(super) fn cuts(&mut self) {
        if self.scene.looks(self.scene.as_written(self.next)) == Looks::Closer {
            return;
        }
        let Some(open) = self.open_token() else { return };
        let (text, ends) = (self.scene.text, open.ends);
        let is_line_end = |at: usize| matches!(text.get(at), None | Some(b'\n' | b'\r'));
        let line_end = (ends.start..ends.end).find(|&at| is_line_end(at)).unwrap_or(ends.end);
        // What should have been outside most likely starts with a sign, and lies near the end.
        let signs = (ends.start..line_end).rev().filter(|&at| text[at].is_ascii_punctuation());
        for end in [line_end].into_iter().chain(signs).take(MAX_ENDS_IN_LINE) {
            if end != self.next.span.end || self.next.terminal == NONE {
                self.cut(&open, end);
            }
        }
        let most = (MAX_BYTES / (ends.len() + 1)).clamp(MAX_ENDS_IN_LINE, MAX_LATER_ENDS);
        // Of the ends on later lines, only the first after which the text is code is offered.
        let is_before_last_signs = |at: usize| {
            let signs = text[at..].iter().take(3).take_while(|byte| byte.is_ascii_punctuation());
            is_line_end(at + signs.count()) && text.get(at - 1..=at) != Some(b"\r\n")
        };
        let later = (line_end..ends.end).filter(|&at| is_before_last_signs(at)).take(most);
        // A part of its closing quotes tells more than the code does, of which prose may have samples.
        let quote = text[ends.start - 1];
        let has_quote = |&at: &usize| QUOTES.contains(&quote) && text[..at].ends_with(&[quote; 2]);
        let last = (line_end < ends.end && ends.end == text.len()).then_some(ends.end);
        let without_quote = later.clone().filter(|at| !has_quote(at));
        for end in later.filter(has_quote).chain(without_quote).chain(last) {
            let patch = self.cut(&open, end).patch;
            if self.reading.survives(patch, patch.index + NO_PROSE) || end == ends.end {
                // The lines before it are prose, so to read them as code is no rival.
                self.offers.retain(|offer| {
                    !offer.patch.is_cut || end == line_end || offer.patch.edit == patch.edit
                });
                return;
            }
            self.offers.pop();
        }
    }

    fn cut(&mut self, open: &OpenToken, end: usize) -> &mut Offer {
        let span = Span::new(self.next.span.start, end);
        let edit = match open.terminal {
            Some(new) => Edit::Replace { old: None, new, span },
            None => Edit::Delete { terminal: None, span },
        };
        let offer = self.offer(edit, 1, open.price + cost::of_spelling(span.len()));
        offer.patch.is_cut = true;
        offer
    }

    fn open_token(&self) -> Option<OpenToken> {
        let (text, span) = (self.scene.text, self.next.span);
        let source = &self.reading.reader.source;
        let own = self.scene.text_at(span);
        if own.iter().all(u8::is_ascii_alphabetic) {
            return self.with_prefix();
        }
        let after_quote = span.start + 1 + own.iter().position(u8::is_ascii_punctuation)?;
        let (mut terminal, mut ends) = (Some(self.next.terminal), Span::new(after_quote, span.end));
        let mut price = cost::LEFT_OPEN;
        if let Some(opener) = source.open_comment(span.start).filter(|at| at.start == span.start) {
            (terminal, ends) = (None, Span::new(opener.end, text.len()));
        } else if let Err(Cause::Lexical(fault)) = self.reading.ahead().next()?.value {
            match fault {
                LexFault::Incomplete { terminal: heading @ Some(_), .. } => terminal = heading,
                // A function also refuses malformed numbers, which open nothing.
                LexFault::Refused { terminal: refused } if !own.iter().any(u8::is_ascii_digit) => {
                    (terminal, ends) = (refused, Span::new(span.end, text.len()));
                }
                _ => return None,
            }
        } else if own.len() > 1
            && own.last().is_some_and(u8::is_ascii_punctuation)
            && self.has_text()
        {
            price = cost::CLOSED_LATE;
        } else {
            return None;
        }
        let terminal = terminal.filter(|&terminal| self.can_make(terminal));
        (terminal.is_some() || price == cost::LEFT_OPEN).then_some(OpenToken {
            terminal,
            ends,
            price,
        })
    }

    /// The open token that the next is the prefix of. In `b"one`, the lexer falls back on the name `b`.
    fn with_prefix(&self) -> Option<OpenToken> {
        let end = self.next.span.end;
        if self.next.span.is_empty() || !QUOTES.contains(self.scene.text.get(end)?) {
            return None;
        }
        let rest = self.reading.ahead().nth(1)?;
        let Err(Cause::Lexical(LexFault::Incomplete { terminal, .. })) = rest.value else {
            return None;
        };
        let terminal =
            terminal.filter(|&terminal| self.can_make(terminal) && !self.would_follow(terminal));
        let ends = Span::new(end + 1, rest.token.span.end);
        terminal.map(|_| OpenToken { terminal, ends, price: cost::LEFT_OPEN })
    }

    /// A named skip has a terminal, but none that can be made up or taken.
    fn can_make(&self, terminal: TerminalIndex) -> bool {
        self.scene.looks(terminal) != Looks::Other && self.reading.can_take(terminal)
    }

    fn would_follow(&self, terminal: TerminalIndex) -> bool {
        self.scene.syntax.followers.may_follow(self.next.terminal, terminal)
    }

    fn has_text(&self) -> bool {
        self.seen.word != 0
    }
}
