//! Errors for other crates to draw, behind the features of their names.

use super::typed::Error;
#[cfg(feature = "miette")]
use crate::token::END;
use crate::{span::Span, vocabulary::TerminalKind};
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Debug;

impl<T: TerminalKind, E, L: Debug> Error<T, E, L> {
    fn unclosed_label(&self) -> Option<(Span, String)> {
        self.unclosed().map(|(opener, span)| (span, format!("this {opener} is not closed")))
    }

    fn helps(&self) -> impl Iterator<Item = String> {
        self.hint()
            .map(String::from)
            .into_iter()
            .chain(self.repair().map(|repair| repair.to_string()))
    }

    /// The error on `input`, which must be what was parsed, for `annotate_snippets::Renderer`.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let report = parse("((").unwrap_err().annotate("((", Some("pair.txt"));
    /// let text = annotate_snippets::Renderer::plain().render(&[report]);
    /// assert!(text.contains("pair.txt:1:2"));
    /// ```
    #[cfg(feature = "annotate-snippets")]
    pub fn annotate<'a>(
        &self,
        input: &'a str,
        path: Option<&'a str>,
    ) -> annotate_snippets::Group<'a> {
        use annotate_snippets::{AnnotationKind, Level, Snippet};
        let inside = |offset: usize| {
            (0..=offset.min(input.len())).rfind(|&at| input.is_char_boundary(at)).unwrap_or(0)
        };
        let range = |span: Span| inside(span.start)..inside(span.end.max(span.start));
        let opener = self
            .unclosed_label()
            .map(|(span, label)| AnnotationKind::Context.span(range(span)).label(label));
        let snippet = Snippet::source(input)
            .path(path)
            .annotation(AnnotationKind::Primary.span(range(self.span())));
        let group = Level::ERROR
            .primary_title(self.report().to_string())
            .element(snippet.annotations(opener));
        group.elements(self.helps().map(|help| Level::HELP.message(help)))
    }
}

/// An error holds no input, so add it with `miette::Report::with_source_code`.
#[cfg(feature = "miette")]
impl<T: TerminalKind, E, L: Debug> miette::Diagnostic for Error<T, E, L> {
    fn help<'a>(&'a self) -> Option<alloc::boxed::Box<dyn core::fmt::Display + 'a>> {
        Some(alloc::boxed::Box::new(
            self.helps().reduce(|first, second| format!("{first}\n{second}"))?,
        ))
    }

    fn labels(&self) -> Option<alloc::boxed::Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        let Span { start, end } = self.span();
        let is_last = |found: T| [END, T::VOCABULARY.line_end].contains(&found.index());
        // miette marks nothing past the last byte, so the marker goes under that.
        let primary = if start == end && self.found().is_some_and(is_last) {
            let label = Some("the input ends here".into());
            miette::LabeledSpan::new_primary_with_span(label, start.saturating_sub(1)..end)
        } else {
            miette::LabeledSpan::new_primary_with_span(None, start..end)
        };
        let opener =
            self.unclosed_label().map(|(span, label)| miette::LabeledSpan::at(span.range(), label));
        Some(alloc::boxed::Box::new([primary].into_iter().chain(opener)))
    }
}
