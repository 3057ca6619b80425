//! A parser without actions that can be copied, to come back to a place in the input.

use super::Lexeme;
use super::patch::{Change, Patches};
use crate::Span;
use crate::automaton::{Automaton, Halt, Next, Semantics, Step, TrialStorage};
use crate::drive::{Settings, Stepper, Syntax};
use crate::error::{Context, Fault};
use crate::stack::{Capacity, Full, Storage};
use crate::vocabulary::{END, ERROR, NONE, TerminalIndex};
use crate::words::Words;
use core::convert::Infallible;

pub(super) struct Scout<'t, A, C: Capacity, I> {
    pub(super) syntax: &'t Syntax<'t, A>,
    pub(super) stepper: Stepper<'t, A, C, ()>,
    /// The input from the next token on.
    pub(super) lexemes: I,
    /// The index of the next token.
    pub(super) index: usize,
    /// The end of the last token taken.
    pub(super) end: usize,
    /// How many patches lie behind.
    patches_done: usize,
    /// The first token after the last patch.
    patched_until: usize,
    is_accepted: bool,
    /// Only if `error` alternatives are in use.
    symbols: Option<Symbols<'t>>,
    /// The places at which `error` could have come, while the phrase around each is still open.
    marks: Storage<Mark, C>,
}

/// A point in the patched input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// The index of the next token.
    pub(super) index: usize,
    /// How many patches lie behind.
    pub(super) patches: usize,
}

impl Place {
    /// The first point at which the token `index` is next.
    pub(super) fn before(index: usize) -> Self {
        Self { index, patches: 0 }
    }
}

#[derive(Clone, Copy)]
struct Mark {
    place: Place,
    /// The symbols on the parser's stack there. Reducing any of them closes the phrase.
    depth: usize,
}

/// Counts the symbols on an LR parser's stack, whatever the parser's family.
#[derive(Clone, Copy)]
struct Symbols<'t> {
    productions: Words<'t>,
    depth: usize,
    /// The depth before the last shift, and the least depth since it and since it was last read.
    before_shift: usize,
    least_since_shift: usize,
    least: usize,
}

impl<K> Semantics<K> for Option<Symbols<'_>> {
    type Error = Infallible;

    fn shift(&mut self, _: TerminalIndex, _: K) -> Result<(), Full> {
        if let Some(symbols) = self {
            (symbols.before_shift, symbols.least_since_shift) = (symbols.depth, symbols.depth);
            symbols.depth += 1;
        }
        Ok(())
    }

    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Infallible>> {
        if let Some(symbols) = self {
            // After panic mode, the count is too low.
            let below = symbols
                .depth
                .saturating_sub(symbols.productions.at(2 * usize::from(production)).into());
            (symbols.least, symbols.least_since_shift) =
                (symbols.least.min(below), symbols.least_since_shift.min(below));
            symbols.depth = below + 1;
        }
        Ok(then(production))
    }
}

impl<A, C: Capacity, I: Clone> Clone for Scout<'_, A, C, I> {
    fn clone(&self) -> Self {
        Self {
            stepper: self.stepper.clone(),
            lexemes: self.lexemes.clone(),
            marks: self.marks.clone(),
            ..*self
        }
    }
}

impl<'t, A: Automaton, C: Capacity, K, L, I: Iterator<Item = Lexeme<K, L>> + Clone>
    Scout<'t, A, C, I>
{
    pub(super) fn new(syntax: &'t Syntax<'t, A>, settings: Settings, lexemes: I) -> Self {
        let symbols = Symbols {
            productions: syntax.vocabulary.productions,
            depth: 0,
            before_shift: 0,
            least_since_shift: 0,
            least: 0,
        };
        let symbols = Some(symbols)
            .filter(|_| syntax.recovery.has_error_symbol && settings.uses_error_symbol);
        let (stepper, marks) = (Stepper::new(syntax, settings), Storage::new(usize::MAX));
        Self {
            syntax,
            stepper,
            lexemes,
            index: 0,
            end: 0,
            patches_done: 0,
            patched_until: 0,
            is_accepted: false,
            symbols,
            marks,
        }
    }

    pub(super) fn place(&self) -> Place {
        Place { index: self.index, patches: self.patches_done }
    }

    /// Parses up to `until`, or to the end. After a fault, the token at fault is next.
    pub(super) fn run(
        &mut self,
        patches: &Patches<C>,
        until: Place,
    ) -> Result<(), Fault<Infallible, L>> {
        // Copying the input's position is not free, so it is only caught up after a fault.
        let (mut lexemes, mut read) = (self.lexemes.clone(), 0);
        while self.place() < until && !self.is_accepted {
            if let Some(&(_, change)) =
                patches.as_slice().get(self.patches_done).filter(|patch| patch.0 == self.index)
            {
                self.lexemes = lexemes;
                self.apply(change);
                (lexemes, read) = (self.lexemes.clone(), 0);
                continue;
            }
            let Some(Lexeme { read: token, span }) = lexemes.next() else { break };
            let taken = match token {
                Ok((END, _)) => {
                    self.stepper.finish(span, &mut self.symbols).map(|()| self.is_accepted = true)
                }
                Ok((terminal, _)) => self.take(terminal, span, self.mark_for_next_shift()),
                Err(cause) => Err(Fault::new(cause, span)),
            };
            taken.inspect_err(|_| self.lexemes.by_ref().take(read).for_each(drop))?;
            (self.index, read) = (self.index + 1, read + 1);
        }
        self.lexemes = lexemes;
        Ok(())
    }

    /// Patches were found on this same parse, so each fits.
    fn apply(&mut self, change: Change) {
        match change {
            Change::Insert(terminal) => _ = self.invent(terminal),
            Change::Delete(count) => (0..count).for_each(|_| _ = self.skip()),
            Change::Replace(terminal) => {
                self.invent(terminal);
                self.skip();
            }
            Change::Error(count) => {
                self.invent(ERROR);
                (0..count).for_each(|_| _ = self.skip());
            }
            Change::Swap => {
                let (mark, first, second) = (self.mark_for_next_shift(), self.skip(), self.skip());
                _ = self.take::<Infallible>(second, Span::at(self.end), mark);
                _ = self.take::<Infallible>(first, Span::at(self.end), None);
            }
        }
        (self.patches_done, self.patched_until) = (self.patches_done + 1, self.index);
    }

    /// Notes that all of `patches` lie behind.
    pub(super) fn passed_patches(&mut self, patches: &Patches<C>) {
        (self.patches_done, self.patched_until) = (patches.as_slice().len(), self.index);
    }

    /// Takes a terminal that is not in the input, if it can come next.
    pub(super) fn invent(&mut self, terminal: TerminalIndex) -> bool {
        self.take::<Infallible>(terminal, Span::at(self.end), self.mark_for_next_shift()).is_ok()
    }

    fn take<M>(
        &mut self,
        terminal: TerminalIndex,
        span: Span,
        mark: Option<Mark>,
    ) -> Result<(), Fault<Infallible, M>> {
        self.stepper.feed(terminal, (), span, &mut self.symbols)?;
        self.end = span.end;
        if let Some(symbols) = &mut self.symbols {
            let mut marks = self.marks.open();
            let least = core::mem::replace(&mut symbols.least, usize::MAX);
            marks.pop_while(|open| open.depth > least);
            let mark =
                mark.map(|mark| Mark { depth: mark.depth.min(symbols.before_shift), ..mark });
            if let Some(mark) = mark.filter(|mark| mark.depth <= symbols.least_since_shift) {
                marks.pop_while(|open| open.depth >= mark.depth);
                // Without room, an outer phrase has to do.
                _ = marks.push(mark);
            }
        }
        Ok(())
    }

    /// The mark for the place before the token that the next `feed` shifts, if `error` fits there.
    fn mark_for_next_shift(&self) -> Option<Mark> {
        let mut symbols = Some(self.symbols?);
        let (mut state, stack, waiting) = self.stepper.configuration()?;
        let index =
            self.index.checked_sub(waiting.len()).filter(|&index| index >= self.patched_until)?;
        if waiting.len() + 1 < self.syntax.automaton.lookahead() {
            return None;
        }
        let step = self.syntax.automaton.feed(
            &mut state,
            &mut TrialStorage::new().over(stack),
            Next::new(ERROR, ()),
            &mut symbols,
        );
        symbols.filter(|_| matches!(step, Ok(Step::Shifted))).map(|symbols| Mark {
            place: Place { index, ..self.place() },
            depth: symbols.before_shift,
        })
    }

    /// The last place at which `error` can stand, in a phrase that is still open.
    pub(super) fn last_mark(&self) -> Option<Place> {
        let is_here = self.symbols.is_some() && self.stepper.takes(ERROR);
        if is_here {
            Some(self.place())
        } else {
            self.marks.as_slice().last().map(|mark| mark.place)
        }
    }

    pub(super) fn forget_marks(&mut self) {
        self.marks.open().clear();
    }

    /// The terminals from the next on.
    pub(super) fn ahead(&self) -> impl Iterator<Item = TerminalIndex> + use<A, C, K, L, I> {
        self.lexemes.clone().map(|lexeme| lexeme.terminal())
    }

    pub(super) fn takes_next(&self) -> bool {
        self.ahead()
            .next()
            .is_some_and(|terminal| terminal != NONE && self.stepper.admit(terminal).is_some())
    }

    /// Passes over the next token, and gives its terminal.
    pub(super) fn skip(&mut self) -> TerminalIndex {
        self.index += 1;
        self.lexemes.next().map_or(END, |lexeme| lexeme.terminal())
    }

    pub(super) fn context(&self, found: Option<TerminalIndex>, expected: &mut [u8]) -> Context {
        self.stepper.context(found, self.ahead(), expected)
    }
}
