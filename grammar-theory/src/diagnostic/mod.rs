//! What is wrong with a grammar, as data. The macro and the command line each draw it their way.

mod catalogue;

pub use catalogue::Problem;

use crate::util::{CollectVec, FastSet, PutInOrder, define_id};

define_id! {
    /// A place in a grammar's source. Only the reader that made it can say where that is.
    pub struct Location;
}

impl Location {
    /// The grammar as a whole. Every reader gives out this location first.
    pub const WHOLE: Self = Self(0);
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not, but something is probably wrong.
    Warning,
    /// It is only worth knowing.
    Note,
}

/// One problem at one place.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// What is wrong.
    pub problem: Problem,
    /// Whether it stops the build.
    pub severity: Severity,
    /// Where.
    pub location: Location,
    /// Other places that take part, each with a label.
    pub related: Vec<(Location, String)>,
    /// Paragraphs that explain it, which may hold drawings.
    pub details: Vec<String>,
    /// Ways to fix it.
    pub help: Vec<String>,
}

impl Problem {
    /// The diagnostic for this problem at `location`.
    pub fn at(self, location: Location) -> Diagnostic {
        let (severity, help) = (self.severity(), self.help().into_iter().collect_vec());
        Diagnostic { problem: self, severity, location, related: vec![], details: vec![], help }
    }
}

impl Diagnostic {
    /// Also points at `location`.
    #[must_use]
    pub fn also(mut self, location: Location, label: impl Into<String>) -> Self {
        if location != self.location && self.related.iter().all(|(seen, _)| *seen != location) {
            self.related.push((location, label.into()));
        }
        self
    }

    /// Puts `suggestion`, if there is one, in place of the other help.
    #[must_use]
    pub fn did_you_mean(mut self, suggestion: Option<&str>) -> Self {
        if let Some(name) = suggestion {
            self.help = vec![format!("did you mean `{name}`?")];
        }
        self
    }

    /// Adds a way to fix it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message, details and help as one text.
    pub fn text(&self) -> String {
        let mut text = self.problem.to_string();
        self.details.iter().for_each(|paragraph| text += &format!("\n\n{paragraph}"));
        if !self.details.is_empty() && !self.help.is_empty() {
            text.push('\n');
        }
        self.help.iter().for_each(|help| text += &format!("\nhelp: {help}"));
        text
    }
}

/// Puts diagnostics in source order, and drops the repeats that each use of a template makes.
pub fn tidy(diagnostics: &mut Vec<Diagnostic>) {
    let mut seen = FastSet::default();
    diagnostics.retain(|found| seen.insert((found.location, found.problem.to_string())));
    diagnostics.put_in_order_by(|found| (found.severity, found.location));
}
