//! What a command has to say, gathered as text and as JSON together so that the two agree.

use std::fmt::Display;

use fa_automata::collections::CollectVec;
use serde_json::{Value, json};

use crate::io::escape::visible;
use crate::io::table::Table;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    NoAnswer = 2,
}

impl From<bool> for Status {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

pub struct Answer {
    pub status: Status,
    text: String,
    /// Keys and serialised values. A deep tree would overflow the stack as a `Value`.
    fields: Vec<(&'static str, String)>,
}

impl Answer {
    pub fn new(status: impl Into<Status>) -> Self {
        Self { status: status.into(), text: String::new(), fields: Vec::new() }
    }

    /// Adds a line to the text form.
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text.push_str(&visible(line.as_ref()));
        self.text.push('\n');
    }

    /// Adds text that is already safe to show, with its own line ends.
    pub fn block(&mut self, block: impl Display) {
        self.text.push_str(&block.to_string());
    }

    /// Starts a new paragraph in the text form.
    pub fn gap(&mut self) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
    }

    /// Adds a key to the JSON form.
    pub fn field(&mut self, key: &'static str, value: impl Into<Value>) {
        self.serialised_field(key, value.into().to_string());
    }

    pub fn serialised_field(&mut self, key: &'static str, json: String) {
        self.fields.push((key, json));
    }

    /// Adds a section to both forms.
    pub fn section(&mut self, key: &'static str, section: &Section) {
        self.show(section);
        self.field(key, section.json());
    }

    /// Adds a list of sections to both forms.
    pub fn sections(&mut self, key: &'static str, sections: &[Section]) {
        sections.iter().for_each(|section| self.show(section));
        self.field(key, Value::Array(sections.iter().map_vec(Section::json)));
    }

    /// Adds a section to the text form only.
    pub fn show(&mut self, section: &Section) {
        self.gap();
        self.line(format!("{}:", section.title));
        for line in section.table.to_string().lines() {
            self.block(format_args!("  {line}\n"));
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The JSON form on one line, or nothing for a command that wrote its own as it went.
    pub fn json(&self) -> Option<String> {
        let fields: Vec<_> =
            self.fields.iter().map_vec(|(key, value)| format!("\"{key}\":{value}"));
        (!fields.is_empty()).then(|| format!("{{{}}}\n", fields.join(",")))
    }
}

/// A table under a title.
pub struct Section {
    title: String,
    table: Table,
}

impl Section {
    pub fn new(title: impl Into<String>, table: Table) -> Self {
        Self { title: title.into(), table }
    }

    /// A section of one column.
    pub fn lines(title: impl Into<String>, lines: &[impl AsRef<str>]) -> Self {
        let mut table = Table::default();
        lines.iter().for_each(|line| table.row(&[line.as_ref()]));
        Self::new(title, table)
    }

    pub fn map_cells(self, change: impl Fn(&str) -> String) -> Self {
        Self { table: self.table.map_cells(change), ..self }
    }

    fn json(&self) -> Value {
        let mut object = self.table.json();
        object["title"] = json!(self.title);
        object
    }
}
