//! Taking the assertions out of a regular expression.
//!
//! An assertion may stand only at an edge of a match. So choices that hold one are multiplied out,
//! and each *branch* becomes a pattern of its own, which the DFA matches without its assertions:
//!
//! ```text
//! [0-9]+\.([0-9]+|(?![.a-z]))    ->    [0-9]+\.[0-9]+    and    [0-9]+\.  if not  [.a-z]  follows
//! ```

use super::syntax::{AHEAD, NOT_AHEAD};
use grammar_runtime::__private::{Anchor, Assertion};
use grammar_theory::diagnostic::Problem;
use grammar_theory::util::{CollectVec, PutInOrder};
use regex_syntax::hir::{Hir, HirKind, Look};

/// The most branches of one pattern, and the most distinct look-aheads of a lexer.
const MAX_BRANCHES: usize = 64;
const MAX_LOOK_AHEADS: usize = 255;

/// One way for a pattern to match.
pub(super) struct Branch {
    pub(super) anchor: Option<Anchor>,
    pub(super) text: Hir,
    pub(super) assertions: [Option<Assertion>; 2],
}

/// One way for a look-ahead to match.
#[derive(PartialEq)]
pub(super) struct Sight {
    pub(super) text: Hir,
    /// Whether the input must end after it.
    pub(super) is_last: bool,
}

/// The look-aheads of a lexer. Assertions refer to them by index.
#[derive(Default)]
pub(super) struct LookAheads(pub(super) Vec<Vec<Sight>>);

#[derive(Clone, Copy)]
enum Part<'h> {
    Text(&'h Hir),
    Look(Look),
    Ahead { inner: &'h Hir, is_negated: bool },
}

impl LookAheads {
    pub(super) fn branches(&mut self, hir: &Hir) -> Result<Vec<Branch>, Problem> {
        multiplied_out(hir)?.iter().map(|parts| self.branch(parts)).collect()
    }

    fn branch(&mut self, parts: &[Part<'_>]) -> Result<Branch, Problem> {
        let anchor = match parts.first() {
            Some(Part::Look(Look::Start)) => Some(Anchor::Text),
            Some(Part::Look(Look::StartLF)) => Some(Anchor::Line),
            Some(Part::Look(Look::StartCRLF)) => Some(Anchor::CrlfLine),
            _ => None,
        };
        let (text, ends) = leading_text(&parts[usize::from(anchor.is_some())..]);
        let ends: Vec<_> = ends.iter().map(|&end| self.assertion(end)).collect::<Result<_, _>>()?;
        if ends.len() > 2 {
            return Err(Problem::TooLarge { what: "assertions at the end of a pattern", limit: 2 });
        }
        Ok(Branch { anchor, text, assertions: [0, 1].map(|index| ends.get(index).copied()) })
    }

    fn assertion(&mut self, part: Part<'_>) -> Result<Assertion, Problem> {
        let (is_unicode, is_negated) = match part {
            Part::Ahead { inner, is_negated } => return self.ahead(inner, is_negated),
            Part::Look(look @ (Look::End | Look::EndLF)) => {
                return self.ahead(&Hir::look(look), false);
            }
            Part::Look(Look::EndCRLF) => return Ok(Assertion::CrlfLineEnd),
            Part::Look(Look::WordAscii) => (false, false),
            Part::Look(Look::WordAsciiNegate) => (false, true),
            Part::Look(Look::WordUnicode) => (true, false),
            Part::Look(Look::WordUnicodeNegate) => (true, true),
            _ => return Err(Problem::MisplacedAssertion),
        };
        let word = regex_syntax::parse(if is_unicode { r"\w" } else { r"(?-u:\w)" });
        let text = word.map_err(|error| Problem::BadPattern { message: error.to_string() })?;
        let word = self.number(vec![Sight { text, is_last: false }])?;
        Ok(Assertion::Boundary { word, is_unicode, is_negated })
    }

    fn ahead(&mut self, inner: &Hir, is_negated: bool) -> Result<Assertion, Problem> {
        let mut sights = Vec::new();
        for parts in multiplied_out(inner)? {
            let (text, ends) = leading_text(&parts);
            match ends {
                _ if is_unbounded(&text) => return Err(Problem::UnboundedLookAhead),
                [] | [Part::Look(Look::End)] => {}
                [Part::Look(Look::EndLF)] => {
                    let text = Hir::concat(vec![text.clone(), Hir::literal(*b"\n")]);
                    sights.push(Sight { text, is_last: false });
                }
                _ => return Err(Problem::AssertionInLookAhead),
            }
            sights.push(Sight { text, is_last: !ends.is_empty() });
        }
        // Where both kinds match, the one that asks less must win.
        sights.put_in_order_by(|sight| sight.is_last);
        Ok(Assertion::Ahead { mode: self.number(sights)?, is_negated })
    }

    fn number(&mut self, sights: Vec<Sight>) -> Result<u16, Problem> {
        let index = self.0.iter().position(|known| *known == sights).unwrap_or(self.0.len());
        if index == MAX_LOOK_AHEADS {
            return Err(Problem::TooLarge {
                what: "different look-aheads",
                limit: MAX_LOOK_AHEADS,
            });
        } else if index == self.0.len() {
            self.0.push(sights);
        }
        Ok(index as u16)
    }
}

/// The text with which `parts` start, and the rest of them.
fn leading_text<'p, 'h>(parts: &'p [Part<'h>]) -> (Hir, &'p [Part<'h>]) {
    let text = |part: &Part<'_>| if let Part::Text(hir) = *part { Some(hir.clone()) } else { None };
    let texts: Vec<Hir> = parts.iter().map_while(text).collect_vec();
    let rest = &parts[texts.len()..];
    (Hir::concat(texts), rest)
}

/// The sequences of which `hir` is a choice, with no assertion inside a text.
fn multiplied_out(hir: &Hir) -> Result<Vec<Vec<Part<'_>>>, Problem> {
    let limited = |all: Vec<_>| match all.len() {
        ..=MAX_BRANCHES => Ok(all),
        _ => Err(Problem::TooLarge {
            what: "ways to combine the assertions of a pattern",
            limit: MAX_BRANCHES,
        }),
    };
    match hir.kind() {
        HirKind::Empty => Ok(vec![Vec::new()]),
        _ if !has_assertion(hir) => Ok(vec![vec![Part::Text(hir)]]),
        HirKind::Look(look) => Ok(vec![vec![Part::Look(*look)]]),
        HirKind::Capture(group) => match group.name.as_deref() {
            Some(name @ (AHEAD | NOT_AHEAD)) => {
                Ok(vec![vec![Part::Ahead { inner: &group.sub, is_negated: name == NOT_AHEAD }]])
            }
            _ => multiplied_out(&group.sub),
        },
        HirKind::Repetition(repeat) if !repeat.greedy => Err(Problem::LazyRepeat),
        HirKind::Repetition(repeat) if repeat.max == Some(1) => {
            limited([multiplied_out(&repeat.sub)?, vec![Vec::new()]].concat())
        }
        HirKind::Alternation(choices) => choices
            .iter()
            .try_fold(Vec::new(), |all, choice| limited([all, multiplied_out(choice)?].concat())),
        HirKind::Concat(parts) => parts.iter().try_fold(vec![Vec::new()], |heads, part| {
            let tails = multiplied_out(part)?;
            let joined = heads
                .iter()
                .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
            limited(joined.collect_vec())
        }),
        _ => Err(Problem::MisplacedAssertion),
    }
}

fn has_assertion(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Look(_) => true,
        HirKind::Capture(group) if matches!(group.name.as_deref(), Some(AHEAD | NOT_AHEAD)) => true,
        kind => kind.subs().iter().any(has_assertion),
    }
}

fn is_unbounded(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if repeat.max.is_none())
        || hir.kind().subs().iter().any(is_unbounded)
}
