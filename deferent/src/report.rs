//! Shows an error with its source.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::Error;

impl Error {
    /// The message, the source with the place marked, and the help, on several lines.
    ///
    /// ```
    /// let error = deferent::eval("2 * sqr(9)").unwrap_err();
    /// assert_eq!(error.report(), "\
    /// error: unknown function `sqr`
    ///   |
    /// 1 | 2 * sqr(9)
    ///   |     ^^^
    ///   |
    ///   = help: did you mean `sqrt`?");
    /// ```
    pub fn report(&self) -> String {
        self.render(&Renderer::plain())
    }

    /// As [`Error::report`], with the colours of a terminal.
    pub fn report_in_color(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = if self.is_warning() { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(self.message()));
        if let Some((path, line)) = self.file().zip(self.line()).filter(|_| self.place().is_none()) {
            group = group.element(Origin::path(path).line(line));
        }
        if let Some((source, span)) = self.place() {
            let (shown, span) = surroundings(source, span);
            let snippet = Snippet::source(shown).line_start(self.line().unwrap_or(1)).path(self.file());
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(span)));
        }
        renderer.render(&[group.elements(self.help().iter().map(|help| Level::HELP.message(help)))])
    }
}

/// The lines that `span` touches, cut short where they are very long, and the span within them.
fn surroundings(source: &str, span: Range<usize>) -> (&str, Range<usize>) {
    const REACH: usize = 2000;
    let span_end = span.end.min(source.floor_char_boundary(span.start + REACH));
    let line_start = source[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
    let line_end = source[span_end..].find('\n').map_or(source.len(), |newline| span_end + newline);
    let start = line_start.max(source.floor_char_boundary(span.start.saturating_sub(REACH)));
    (
        &source[start..line_end.min(source.floor_char_boundary(span_end + REACH))],
        span.start - start..span_end - start,
    )
}
