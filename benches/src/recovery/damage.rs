//! Valid files, damaged in the ways that people damage them.

use grammar::Span;

/// A valid file, cut into tokens.
pub struct Original<'a> {
    pub text: &'a str,
    /// Those with text: what a layout adds is left out.
    spans: Vec<Span>,
}

/// A file that is no longer valid.
pub struct Case<'a> {
    pub original: &'a str,
    pub text: String,
    /// The text of the token, if just one was deleted.
    pub deleted: &'a str,
    /// For each fault: its line, and the line on which it shows when it is alone.
    pub faults: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    OneToken,
    OpenString,
    CutLine,
    ThreeTokens,
    ThreeFaults,
    StrayToken,
}

impl Kind {
    pub const ALL: [(Self, &str); 6] = [
        (Self::OneToken, "one token deleted"),
        (Self::OpenString, "a string left open"),
        (Self::CutLine, "a line cut short"),
        (Self::ThreeTokens, "three tokens deleted"),
        (Self::ThreeFaults, "three separate faults"),
        (Self::StrayToken, "a stray token"),
    ];
}

/// Makes damage, the same on every run.
pub struct Damager<'a> {
    /// The offset of the first error in a text, if it has one.
    pub first_error: &'a dyn Fn(&str) -> Option<usize>,
    /// Whether a word is a keyword.
    pub is_keyword: &'a dyn Fn(&str) -> bool,
    pub seed: u64,
}

impl<'a> Original<'a> {
    pub fn new(text: &'a str, spans: impl Iterator<Item = Span>) -> Self {
        Self { text, spans: spans.filter(|span| !text[span.range()].trim().is_empty()).collect() }
    }

    /// How many of its tokens have this `text`.
    pub fn count(&self, text: &str) -> usize {
        (0..self.spans.len()).filter(|&index| self.token(index) == text).count()
    }

    fn token(&self, index: usize) -> &'a str {
        &self.text[self.spans[index].range()]
    }
}

pub fn line_of(text: &str, offset: usize) -> usize {
    text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

/// `text` as it would be had `span` never been typed: it leaves no blank that gives it away.
fn without(text: &str, span: Span) -> String {
    let (before, after) = (&text[..span.start], &text[span.end..]);
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    if before.is_empty() || before.ends_with(char::is_whitespace) {
        format!("{before}{}", after.trim_start_matches([' ', '\t']))
    } else if before.ends_with(is_word) && after.starts_with(is_word) {
        format!("{before} {after}")
    } else {
        format!("{before}{after}")
    }
}

impl Damager<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.seed = self
            .seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.seed >> 33) as usize % bound
    }

    fn pick(&mut self, indices: impl Iterator<Item = usize>) -> Option<usize> {
        let indices: Vec<_> = indices.collect();
        (!indices.is_empty()).then(|| indices[self.below(indices.len())])
    }

    fn is_deletable(&self, token: &str) -> bool {
        ["(", ")", "[", "]", "{", "}", ",", "="].contains(&token) || (self.is_keyword)(token)
    }

    /// The cases of one kind for `file`. There is one for each sort of token deleted, and else one at most.
    pub fn cases<'f>(&mut self, kind: Kind, file: &Original<'f>) -> Vec<Case<'f>> {
        let (text, spans) = (file.text, &file.spans);
        let all = 0..spans.len();
        let deletable: Vec<_> =
            all.clone().filter(|&at| self.is_deletable(file.token(at))).collect();
        let damaged: Vec<(String, &str)> = match kind {
            Kind::OneToken => {
                let sorts: std::collections::BTreeSet<_> =
                    deletable.iter().map(|&at| file.token(at)).collect();
                let each = sorts.into_iter().filter_map(|sort| {
                    let at =
                        self.pick(deletable.iter().copied().filter(|&at| file.token(at) == sort))?;
                    Some((without(text, spans[at]), sort))
                });
                each.collect()
            }
            Kind::OpenString => {
                let is_string = |&at: &usize| {
                    ['"', '\''].into_iter().any(|quote| {
                        file.token(at).strip_suffix(quote).is_some_and(|rest| {
                            rest.contains(quote) && !rest.starts_with(['f', 'F'])
                        })
                    })
                };
                let end = self.pick(all.filter(is_string)).map(|at| spans[at].end);
                Vec::from_iter(end.map(|end| (format!("{}{}", &text[..end - 1], &text[end..]), "")))
            }
            Kind::CutLine => {
                let goes_on = |&at: &usize| {
                    at > 0 && !text[spans[at - 1].end..spans[at].start].contains('\n')
                };
                let cut = self.pick(all.filter(goes_on)).and_then(|at| {
                    let end = spans[at].start + text[spans[at].start..].find(['\r', '\n'])?;
                    // To cut into a string of several lines is another kind of damage.
                    let is_clean =
                        spans[at..].iter().all(|span| span.start >= end || span.end <= end);
                    is_clean.then(|| format!("{}{}", &text[..spans[at - 1].end], &text[end..]))
                });
                Vec::from_iter(cut.map(|text| (text, "")))
            }
            Kind::ThreeTokens => {
                let first = self.pick(0..spans.len().saturating_sub(2));
                let delete = |first: usize| {
                    let three = spans[first..first + 3].iter().rev();
                    three.fold(text.to_owned(), |text, &span| without(&text, span))
                };
                Vec::from_iter(first.map(|first| (delete(first), "")))
            }
            Kind::StrayToken => {
                let places = self.pick(all.clone()).zip(self.pick(all));
                let insert = |(before, copied): (usize, usize)| {
                    let (head, tail) = text.split_at(spans[before].start);
                    (format!("{head}{} {tail}", file.token(copied)), "")
                };
                Vec::from_iter(places.map(insert))
            }
            Kind::ThreeFaults => return Vec::from_iter(self.three_faults(file, &deletable)),
        };
        let invalid =
            damaged.into_iter().filter(|(damaged, _)| (self.first_error)(damaged).is_some());
        invalid
            .map(|(damaged, deleted)| Case {
                original: text,
                text: damaged,
                deleted,
                faults: Vec::new(),
            })
            .collect()
    }

    /// One token deleted in each third of the file, at least five lines apart. Each alone is an error.
    fn three_faults<'f>(&mut self, file: &Original<'f>, deletable: &[usize]) -> Option<Case<'f>> {
        let (mut text, mut faults) = (file.text.to_owned(), Vec::<(usize, usize)>::new());
        for third in deletable.chunks(deletable.len().div_ceil(3).max(1)).rev() {
            let (span, fault) = (0..5).find_map(|_| {
                let span = file.spans[third[self.below(third.len())]];
                let (alone, line) = (without(file.text, span), line_of(file.text, span.start));
                let is_apart = faults.last().is_none_or(|later| line + 5 <= later.0);
                is_apart.then_some((span, (line, line_of(&alone, (self.first_error)(&alone)?))))
            })?;
            text = without(&text, span);
            faults.push(fault);
        }
        (faults.len() == 3).then_some(Case { original: file.text, text, deleted: "", faults })
    }
}
