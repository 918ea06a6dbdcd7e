//! The text of a spec file in the making. Each line remembers the call that it came from.
//!
//! Data stays data: patterns are written as literals, names must be identifiers, and a piece of
//! code must close every bracket and string that it opens.

use crate::build::message::{Error, Message, Place};
use proc_macro2::{Literal, TokenStream};
use std::panic::Location;
use std::path::Path;

pub(super) type Caller = &'static Location<'static>;

#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    lines: Vec<(String, Caller)>,
    faults: Vec<(String, Caller)>,
}

impl Draft {
    #[track_caller]
    pub fn line(&mut self, text: impl Into<String>) {
        self.line_from(Location::caller(), text);
    }

    pub fn line_from(&mut self, caller: Caller, text: impl Into<String>) {
        self.lines.extend(text.into().lines().map(|line| (line.to_owned(), caller)));
    }

    /// Adds the user's `code` between two pieces of ours.
    #[track_caller]
    pub fn code(&mut self, before: &str, code: &str, after: &str) {
        let code = self.checked(code);
        self.line(format!("{before}{code}{after}"));
    }

    #[track_caller]
    pub fn doc(&mut self, text: &str) {
        self.line(format!("#[doc = {}]", Literal::string(&format!(" {text}"))));
    }

    /// `code` in a form that cannot reach into what follows it.
    #[track_caller]
    pub fn checked(&mut self, code: &str) -> String {
        if code.parse::<TokenStream>().is_err() {
            self.fault(format!("{code:?} is not Rust code: a bracket or quote may be left open"));
        }
        if code.contains("//") { format!("{code}\n") } else { code.to_owned() }
    }

    /// Notes a fault unless `name` can name an item or a variant.
    #[track_caller]
    pub fn check_name(&mut self, name: &str) {
        if !syn::parse_str::<syn::Ident>(name).is_ok_and(|ident| ident == name) {
            self.fault(format!(
                "{name:?} cannot be a name in Rust: use letters, digits and `_`, start with a letter, and avoid keywords"
            ));
        }
    }

    #[track_caller]
    pub fn fault(&mut self, text: String) {
        self.fault_from(Location::caller(), text);
    }

    pub fn fault_from(&mut self, caller: Caller, text: String) {
        self.faults.push((text, caller));
    }

    pub fn append(&mut self, other: &Self) {
        self.lines.extend_from_slice(&other.lines);
        self.faults.extend_from_slice(&other.faults);
    }

    /// The whole text, unless there are faults.
    pub fn text(&self) -> Result<String, Error> {
        if self.faults.is_empty() {
            return Ok(self.lines.iter().flat_map(|(line, _)| [line, "\n"]).collect());
        }
        let message =
            |(text, caller): &(String, Caller)| Message::error(text, Some(place_of(caller)));
        Err(Error::new(self.faults.iter().map(message).collect()))
    }

    /// Moves messages about the text to the calls that wrote it. One call in a loop writes many
    /// lines, so each message also quotes its line.
    pub fn at_callers(&self, messages: &[Message]) -> Vec<Message> {
        const QUOTED: usize = 100;
        let relocate = |text: &mut String, place: &mut Option<Place>| {
            let Some((line, caller)) =
                place.take().and_then(|place| self.lines.get(place.line - 1))
            else {
                return;
            };
            text.extend("\nin: ".chars().chain(line.chars().take(QUOTED)));
            *place = Some(place_of(caller));
        };
        let mut messages = messages.to_vec();
        for message in &mut messages {
            relocate(&mut message.text, &mut message.place);
            message.notes.iter_mut().for_each(|(text, place)| relocate(text, place));
        }
        messages
    }
}

/// The compiler names a file from the workspace's root, and a build script runs in its package.
fn place_of(caller: Caller) -> Place {
    let (file, line, column) =
        (Path::new(caller.file()), caller.line() as usize, caller.column() as usize);
    let here = std::env::current_dir().unwrap_or_default();
    let text = here.ancestors().find_map(|folder| crate::text::read(&folder.join(file)).ok());
    let source = text.as_deref().and_then(|text| text.lines().nth(line - 1)).unwrap_or_default();
    let start = source.char_indices().nth(column - 1).map_or(source.len(), |(at, _)| at);
    let length = source[start..].find('(').unwrap_or(0);
    Place { line, column, ..Place::new(file, source, start..start + length) }
}
