//! Shows a parser's error under the line that holds it.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use fa::ParseError;
use std::fmt::Display;
use std::io::IsTerminal;

/// The error as rustc would show it, in colour if standard error is a terminal.
#[must_use]
pub fn render<L, A: Display>(name: &str, text: &str, error: &ParseError<L, A>) -> String {
    let source =
        Snippet::source(text).path(name).annotation(AnnotationKind::Primary.span(error.span()));
    let report = Level::ERROR.primary_title(error.message().to_string()).element(source);
    let renderer =
        if std::io::stderr().is_terminal() { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[report])
}
