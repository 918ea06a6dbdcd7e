//! Errors and warnings with their place in a file, and their plain-text form.

use crate::diagnostic::Severity;
use crate::text::line_and_column;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A stretch of one line of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file, as it was named.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The whole line, without its ending.
    pub source_line: String,
    /// The bytes of `source_line` that are meant.
    pub bytes: Range<usize>,
}

impl Place {
    /// The place of these bytes of a file's text, cut at the end of the line where they start.
    pub fn new(file: &Path, text: &str, bytes: Range<usize>) -> Self {
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at));
        let (before, after) = text.split_at(boundary(bytes.start).unwrap_or(0));
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = before.len() + after.find('\n').unwrap_or(after.len());
        let end = boundary(bytes.end).unwrap_or(0).clamp(before.len(), line_end);
        let (line, column) = line_and_column(text, before.len());
        Self {
            file: file.to_owned(),
            line,
            column,
            source_line: text[line_start..line_end].to_owned(),
            bytes: before.len() - line_start..end - line_start,
        }
    }

    /// Writes the location, the line, and marks under the part that is meant.
    fn write_excerpt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Characters kept before, in and after the marked part, so that a long line stays legible.
        const KEPT: usize = 72;
        let line = &self.source_line;
        let mut before = printable(&line[..self.bytes.start]);
        if let Some((cut, _)) = before.char_indices().nth_back(KEPT) {
            before.replace_range(..cut, "...");
        }
        let marked = printable(&line[self.bytes.clone()]).chars().count().clamp(1, KEPT);
        let mut rest = printable(&line[self.bytes.start..]);
        if let Some((cut, _)) = rest.char_indices().nth(marked + KEPT) {
            rest.replace_range(cut.., "...");
        }
        let gutter = " ".repeat(self.line.to_string().len());
        let indent = " ".repeat(before.chars().count());
        write!(f, "\n{gutter}--> {self}\n{gutter} |\n{} | {before}{rest}", self.line)?;
        write!(f, "\n{gutter} | {indent}{}", "^".repeat(marked))
    }
}

/// `file:line:column`, which editors and terminals make a link of.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", printable(&self.file.to_string_lossy()), self.line, self.column)
    }
}

/// One line of text with nothing in it that a terminal or Cargo would act on.
pub(super) fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{FFFD}")
}

/// An error or a warning. It displays the way the Rust compiler's do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// Whether it stops the build.
    pub severity: Severity,
    /// What is wrong, and what to write. It may have several lines.
    pub text: String,
    /// Where, unless it is about a whole file.
    pub place: Option<Place>,
    /// Further remarks, each about a place of its own if it has one.
    pub notes: Vec<(String, Option<Place>)>,
}

impl Message {
    pub(super) fn error(text: impl fmt::Display, place: Option<Place>) -> Self {
        Self { severity: Severity::Error, text: text.to_string(), place, notes: Vec::new() }
    }

    /// The lines to hand to Cargo, which puts "warning" before each.
    pub(super) fn warning_lines(&self) -> Vec<String> {
        let parts = [(&self.text, &self.place)].into_iter();
        let parts = parts.chain(self.notes.iter().map(|(text, place)| (text, place)));
        let placed = parts.map(|(text, place)| match place {
            Some(place) => format!("{place}: {text}"),
            None => text.clone(),
        });
        placed.collect::<Vec<_>>().join("\n").lines().map(printable).collect()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = if self.severity == Severity::Error { "error" } else { "warning" };
        write_part(f, label, &self.text, self.place.as_ref())?;
        self.notes
            .iter()
            .try_for_each(|(text, place)| write_part(f, "\nnote", text, place.as_ref()))
    }
}

fn write_part(
    f: &mut fmt::Formatter<'_>,
    label: &str,
    text: &str,
    place: Option<&Place>,
) -> fmt::Result {
    let lines: Vec<_> = text.lines().map(printable).collect();
    write!(f, "{label}: {}", lines.join("\n       "))?;
    place.map_or(Ok(()), |place| place.write_excerpt(f))
}

/// Why no code was generated: every mistake found, each with its file, line, column and source line.
///
/// `Debug` prints the same text as `Display`, so `.unwrap()` and `?` in `main` show it readably.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    messages: Vec<Message>,
}

impl Error {
    /// Each error, and the warnings among them.
    #[doc(hidden)]
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    pub(super) fn new(messages: Vec<Message>) -> Self {
        Self { messages }
    }

    pub(super) fn single(text: impl fmt::Display, place: Option<Place>) -> Self {
        Self::new(vec![Message::error(text, place)])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<_> = self.messages.iter().map(Message::to_string).collect();
        f.write_str(&messages.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // It follows "Error: " or the text of a panic, and needs a line of its own.
        write!(f, "fa generated no code\n\n{self}\n")
    }
}

impl std::error::Error for Error {}
