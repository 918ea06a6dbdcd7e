//! Errors and warnings as data, and their two forms: annotated source, and JSON.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use fa_automata::collections::CollectVec;
use fa_compile::build::{self, Message, Place};
use fa_toolkit::{self as toolkit, OverBudget};
use serde_json::{Value, json};

use crate::io::escape::{is_printable, visible, visible_lines};

/// The most reports made about one file. Each holds its line, and a JFLAP file can be one long
/// line.
pub const MOST_REPORTS: usize = 100;

/// Why a command could not answer.
#[derive(Debug)]
pub enum Failure {
    Reports(Vec<Report>),
    /// Whoever was reading the output has stopped, which is not worth a word.
    ClosedPipe,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Report::error(message).into()
    }

    /// Says what to do about it.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        if let Self::Reports(reports) = &mut self
            && let Some(last) = reports.last_mut()
        {
            last.help = Some(help.into());
        }
        self
    }
}

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        Self::Reports(vec![report])
    }
}

impl From<OverBudget> for Failure {
    fn from(over: OverBudget) -> Self {
        Self::new(format!("the construction {over}"))
            .help(format!("raise the limit with `--budget {}`", over.suggestion()))
    }
}

impl From<toolkit::Error> for Failure {
    fn from(error: toolkit::Error) -> Self {
        match error {
            toolkit::Error::OverBudget(over) => over.into(),
            toolkit::Error::ClassTooLarge { .. } => {
                Self::new(error.to_string()).help("name the letters that matter with `--alphabet`")
            }
            other => Self::new(other.to_string()),
        }
    }
}

impl From<build::Error> for Failure {
    fn from(error: build::Error) -> Self {
        Self::Reports(error.messages().iter().cloned().map_vec(Report::from))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// One error, warning or note.
#[derive(Clone, Debug)]
pub struct Report {
    pub severity: Severity,
    pub message: String,
    pub place: Option<Place>,
    pub notes: Vec<(String, Option<Place>)>,
    pub help: Option<String>,
}

impl From<Message> for Report {
    fn from(message: Message) -> Self {
        let severity = match message.severity {
            build::Severity::Error => Severity::Error,
            build::Severity::Warning => Severity::Warning,
        };
        Self {
            severity,
            message: message.text,
            place: message.place,
            notes: message.notes,
            help: None,
        }
    }
}

impl Report {
    pub fn error(message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, message, place: None, notes: Vec::new(), help: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The report with colour codes, for a stream that strips them when they are not wanted.
    pub fn render(&self) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut main = Group::with_title(level.secondary_title(visible_lines(&self.message)));
        if let Some(place) = &self.place {
            main = main.element(snippet(place));
        }
        let mut groups = Vec::new();
        for (note, place) in &self.notes {
            let note = visible_lines(note);
            match place {
                Some(place) => {
                    groups.push(Level::NOTE.secondary_title(note).element(snippet(place)))
                }
                None => main = main.element(Level::NOTE.message(note)),
            }
        }
        if let Some(help) = &self.help {
            main = main.element(Level::HELP.message(visible_lines(help)));
        }
        groups.insert(0, main);
        Renderer::styled().render(&groups)
    }

    pub fn json(&self) -> Value {
        let located = |message: &str, place: &Option<Place>| {
            json!({
                "message": message,
                "file": place.as_ref().map(|place| place.file.to_string_lossy()),
                "line": place.as_ref().map(|place| place.line),
                "column": place.as_ref().map(|place| place.column),
            })
        };
        let mut object = located(&self.message, &self.place);
        object["notes"] =
            Value::Array(self.notes.iter().map_vec(|(note, place)| located(note, place)));
        object["help"] = json!(self.help);
        object
    }
}

fn snippet(place: &Place) -> Snippet<'static, Annotation<'static>> {
    // One character for one, so that the column stays true.
    let shown = |c| if c == '\t' || is_printable(c) { c } else { char::REPLACEMENT_CHARACTER };
    let line: String = place.source_line.chars().map(shown).collect();
    let moved = |offset| {
        let column = place.source_line.char_indices().take_while(|&(at, _)| at < offset).count();
        line.char_indices().nth(column).map_or(line.len(), |(at, _)| at)
    };
    let span = moved(place.bytes.start)..moved(place.bytes.end);
    Snippet::source(line + "\n")
        .path(visible(&place.file.to_string_lossy()).into_owned())
        .line_start(place.line)
        .annotation(AnnotationKind::Primary.span(span))
}
