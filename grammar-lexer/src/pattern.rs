//! Literals and regular expressions, as expressions over sets of units.
//!
//! A unit is a code point, or a byte under `#![input(bytes)]`.

use grammar_theory::diagnostic::Problem;
use grammar_theory::util::{CollectVec, Interner, define_id};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

define_id! {
    pub(super) struct SetId;
}

/// Sets of units, each as sorted inclusive ranges.
pub(super) type UnitSets = Interner<SetId, Vec<(u32, u32)>>;

pub(super) enum Expression {
    One(SetId),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat { inner: Box<Expression>, min: usize, max: Option<usize> },
}

impl Expression {
    /// About how many states its NFA has.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().fold(1, |sum, part| part.size().saturating_add(sum))
            }
            Self::Repeat { inner, min, max } => {
                inner.size().saturating_add(1).saturating_mul(max.unwrap_or(min + 1))
            }
        }
    }

    pub(super) fn can_be_empty(&self) -> bool {
        match self {
            Self::One(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::can_be_empty),
            Self::Choice(parts) => parts.iter().any(Self::can_be_empty),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.can_be_empty(),
        }
    }

    pub(super) fn can_match(&self) -> bool {
        match self {
            Self::One(_) => true,
            Self::Sequence(parts) => parts.iter().all(Self::can_match),
            Self::Choice(parts) => parts.iter().any(Self::can_match),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.can_match(),
        }
    }

    /// Whether it matches endlessly many texts.
    pub(super) fn is_unbounded(&self) -> bool {
        match self {
            Self::One(_) => false,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::is_unbounded),
            Self::Repeat { inner, max, .. } => max.is_none() || inner.is_unbounded(),
        }
    }
}

pub(super) fn translate(
    hir: &Hir,
    bytes: bool,
    sets: &mut UnitSets,
) -> Result<Expression, Problem> {
    Translator { bytes, sets }.translate(hir)
}

pub(super) fn literal(text: &[u8], ignore_case: bool) -> Hir {
    if ignore_case { in_any_case(text) } else { Hir::literal(text) }
}

/// An ASCII letter matches only its ASCII twin, so `k` is not also the Kelvin sign.
fn in_any_case(text: &[u8]) -> Hir {
    let letters = text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|c| {
            let twins = [c, c.to_ascii_lowercase(), c.to_ascii_uppercase()];
            let mut class = ClassUnicode::new(twins.map(|c| ClassUnicodeRange::new(c, c)));
            if !c.is_ascii() {
                class.case_fold_simple();
            }
            Hir::class(Class::Unicode(class))
        });
        valid.chain([Hir::literal(chunk.invalid())])
    });
    Hir::concat(letters.collect_vec())
}

struct Translator<'a> {
    bytes: bool,
    sets: &'a mut UnitSets,
}

impl Translator<'_> {
    fn translate(&mut self, hir: &Hir) -> Result<Expression, Problem> {
        let mut all =
            |parts: &[Hir]| parts.iter().map(|part| self.translate(part)).collect::<Result<_, _>>();
        Ok(match hir.kind() {
            HirKind::Empty => Expression::Sequence(Vec::new()),
            HirKind::Concat(parts) => Expression::Sequence(all(parts)?),
            HirKind::Alternation(parts) => Expression::Choice(all(parts)?),
            HirKind::Capture(group) => self.translate(&group.sub)?,
            HirKind::Look(_) => return Err(Problem::MisplacedAssertion),
            HirKind::Repetition(repeat) if !repeat.greedy => return Err(Problem::LazyRepeat),
            HirKind::Repetition(repeat) => Expression::Repeat {
                inner: self.translate(&repeat.sub)?.into(),
                min: repeat.min as usize,
                max: repeat.max.map(|max| max as usize),
            },
            HirKind::Literal(literal) if self.bytes => {
                self.sequence(literal.0.iter().map(|&byte| (byte, byte)))
            }
            HirKind::Literal(literal) => {
                self.sequence(String::from_utf8_lossy(&literal.0).chars().map(|c| (c, c)))
            }
            HirKind::Class(class) if class.is_empty() => Expression::Choice(Vec::new()),
            HirKind::Class(Class::Bytes(class)) => {
                self.one(class.iter().map(|range| (range.start(), range.end())))
            }
            HirKind::Class(Class::Unicode(class)) if self.bytes => {
                let encodings =
                    class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
                let spelled = encodings.map(|bytes| {
                    self.sequence(bytes.as_slice().iter().map(|range| (range.start, range.end)))
                });
                Expression::Choice(spelled.collect_vec())
            }
            HirKind::Class(Class::Unicode(class)) => {
                self.one(class.iter().map(|range| (range.start(), range.end())))
            }
        })
    }

    fn one<U: Into<u32>>(&mut self, ranges: impl IntoIterator<Item = (U, U)>) -> Expression {
        Expression::One(
            self.sets.intern(
                ranges.into_iter().map(|(low, high)| (low.into(), high.into())).collect_vec(),
            ),
        )
    }

    fn sequence<U: Into<u32>>(&mut self, ranges: impl Iterator<Item = (U, U)>) -> Expression {
        Expression::Sequence(ranges.map(|range| self.one([range])).collect_vec())
    }
}
