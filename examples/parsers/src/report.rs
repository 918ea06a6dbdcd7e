//! Shows a parser's error under the line that holds it.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use fa::{ParseError, ParseErrorKind};
use std::fmt::Display;
use std::io::IsTerminal;

/// The error as rustc would show it, in colour if standard error is a terminal. A repair shows
/// where it is, and what it closes.
#[must_use]
pub fn render<L, A: Display>(name: &str, text: &str, error: &ParseError<L, A>) -> String {
    let at_fault = AnnotationKind::Primary.span(error.span());
    let (title, annotations) = match error.repair() {
        Some(repair) if matches!(error.kind(), ParseErrorKind::Unexpected) => {
            let context = |span, label| AnnotationKind::Context.span(span).label(label);
            let mut annotations = vec![AnnotationKind::Primary.span(repair.span())];
            let between = text.get(repair.span().end..error.offset()).unwrap_or_default();
            annotations.extend(
                (!between.trim().is_empty()).then(|| context(error.span(), "noticed here")),
            );
            annotations.extend(repair.opened().map(|span| context(span, "opened here")));
            (repair.to_string(), annotations)
        }
        _ => (error.message().to_string(), vec![at_fault]),
    };
    let source = Snippet::source(text).path(name).annotations(annotations);
    let report = Level::ERROR.primary_title(title).element(source);
    let renderer =
        if std::io::stderr().is_terminal() { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[report])
}
