//! Whether a recovery found what was meant.

use super::damage::{Case, line_of};
use grammar::{Edit, Span};

/// What some parser made of a damaged file.
#[derive(Default)]
pub struct Outcome {
    pub has_value: bool,
    /// For each error, the offsets that it points at.
    pub errors: Vec<Vec<usize>>,
    /// The edits that it made, each with the text of any token that it put in.
    pub edits: Vec<Edit<String>>,
}

impl Outcome {
    /// Whether `text` with the edits passes for the original.
    ///
    /// Blanks keep a new token apart from its neighbours, but in a string with fields they are text
    /// themselves. So it is tried both with and without.
    pub fn gives_back(&self, text: &str, is_original: impl Fn(&str) -> bool) -> bool {
        [" ", ""].into_iter().any(|blank| is_original(&self.mended(text, blank)))
    }

    /// `text` with the edits, each of which has a `blank` round it wherever that cannot be indentation.
    fn mended(&self, text: &str, blank: &str) -> String {
        let mut edits: Vec<_> = self.edits.iter().collect();
        edits.sort_by_key(|edit| edit.span().start);
        let (mut mended, mut done) = (String::new(), 0);
        for edit in edits {
            let Span { start, end } = edit.span();
            mended += &text[done..start.max(done)];
            let new = match edit {
                Edit::Insert { terminal, .. } | Edit::Replace { new: terminal, .. } => {
                    terminal.clone()
                }
                Edit::Swap { first, second } => {
                    format!("{} {}", &text[second.1.range()], &text[first.1.range()])
                }
                _ => String::new(),
            };
            if !mended.is_empty() && !mended.ends_with(char::is_whitespace) {
                mended += blank;
            }
            if !new.is_empty() {
                mended += &(new + blank);
            }
            done = done.max(end);
        }
        mended + &text[done..]
    }

    /// Whether each fault has an error of its own: by the fault, or where it shows when it is alone.
    pub fn reports_all(&self, case: &Case<'_>) -> bool {
        let mut errors: Vec<Vec<usize>> = self.errors.clone();
        errors.iter_mut().flatten().for_each(|offset| *offset = line_of(&case.text, *offset));
        let mut claim = |is_its: &dyn Fn(usize) -> bool| {
            let index = errors.iter().position(|lines| lines.iter().any(|&line| is_its(line)));
            index.map(|index| errors.remove(index)).is_some()
        };
        let far: Vec<_> = case
            .faults
            .iter()
            .filter(|fault| !claim(&|line| line.abs_diff(fault.0) <= 1))
            .collect();
        far.into_iter().all(|fault| claim(&|line| line == fault.1))
    }
}
