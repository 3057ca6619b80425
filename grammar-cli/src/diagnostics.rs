//! A grammar's diagnostics, drawn on its source or as JSON.

use crate::output::{complain, harmless};
use crate::read::Source;
use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};
use grammar_core::diagnostic::{Diagnostic, Location, Severity};
use serde_json::{Value, json};

/// The most diagnostics that are drawn. JSON has them all.
const MAX_DRAWN: usize = 200;

impl Source {
    /// Draws `diagnostics` on the source, on standard error.
    pub(crate) fn draw<'a>(&self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
        let mut diagnostics = diagnostics.into_iter();
        for found in diagnostics.by_ref().take(MAX_DRAWN) {
            let level = match found.severity {
                Severity::Error => Level::ERROR,
                Severity::Warning => Level::WARNING,
                Severity::Note => Level::NOTE,
            };
            let mut group =
                level.primary_title(found.problem.to_string()).elements(self.snippets(found));
            if !found.details.is_empty() {
                group = group.element(
                    Level::NOTE.message(harmless(&found.details.join("\n\n")).into_owned() + "\n"),
                );
            }
            group =
                group.elements(found.help.iter().map(|help| Level::HELP.message(harmless(help))));
            complain(&(Renderer::styled().render(&[group]) + "\n"));
        }
        match diagnostics.count() {
            0 => {}
            more => complain(&format!("{more} more diagnostics are not shown")),
        }
    }

    /// Draws what reading found that does not stop a command, such as how a doubtful form was read.
    pub(crate) fn draw_remarks(&self) {
        if !self.block().is_some_and(|block| block.surface.options.allow_unused) {
            let mut remarks: Vec<_> =
                self.diagnostics.iter().filter(|found| !found.is_error()).collect();
            remarks.sort_by_key(|found| (found.severity, self.places[found.location].start));
            self.draw(remarks);
        }
    }

    /// The places of `found`, with a snippet for each file that has any.
    fn snippets<'a>(&'a self, found: &'a Diagnostic) -> Vec<Snippet<'a, Annotation<'a>>> {
        let related = found.related.iter().map(|(location, label)| (*location, Some(label)));
        let mut files: Vec<(_, Vec<_>)> = Vec::new();
        for (location, label) in [(found.location, None)].into_iter().chain(related) {
            let (file, place) = (self.file_at(location), &self.places[location]);
            let bytes = place.start - file.1.start..place.end - file.1.start;
            let annotation = match label {
                Some(label) => AnnotationKind::Context.span(bytes).label(label),
                None => AnnotationKind::Primary.span(bytes),
            };
            match files.iter_mut().find(|(known, _)| *known == file) {
                Some((_, annotations)) => annotations.push(annotation),
                None => files.push((file, vec![annotation])),
            }
        }
        let snippets = files.into_iter().map(|((name, bytes), annotations)| {
            Snippet::source(&self.text[bytes]).path(name).annotations(annotations)
        });
        snippets.collect()
    }

    /// The line and column of `location`, counted from 1.
    pub(crate) fn position(&self, location: Location) -> (usize, usize) {
        let before = &self.text[self.file_at(location).1.start..self.places[location].start];
        (
            before.matches('\n').count() + 1,
            before.rsplit('\n').next().unwrap_or_default().chars().count() + 1,
        )
    }

    pub(crate) fn diagnostics_json(&self) -> Vec<Value> {
        let each = self.diagnostics.iter().map(|found| {
            let (line, column) = self.position(found.location);
            let severity = format!("{:?}", found.severity).to_lowercase();
            json!({"severity": severity, "message": found.problem.to_string(), "file": self.file_at(found.location).0, "line": line, "column": column, "details": found.details, "help": found.help})
        });
        each.collect()
    }
}
