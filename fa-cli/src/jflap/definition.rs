//! The machine or grammar in a JFLAP file, and the symbols on its labels, in either layout.

use super::xml::Element;
use crate::failure::{Failure, MOST_REPORTS, Report};
use crate::io::escape::quoted;
use fa_automata::collections::{CollectVec, Sort};

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    /// A `<type>`, then states and transitions side by side.
    Seven,
    /// Each part in a `<structure type="…">` of its own.
    Eight,
}

pub struct Definition<'a> {
    pub version: Version,
    pub element: Element<'a>,
    /// As the file names it.
    pub kind: String,
    /// The symbols of several characters that its alphabets list, longest first.
    long_symbols: Vec<String>,
    /// Whether blanks stand between symbols.
    is_spaced: bool,
}

impl<'a> Definition<'a> {
    pub fn find(root: Element<'a>) -> Result<Self, Failure> {
        if root.name() != "structure" {
            return Err(root.error("a JFLAP file begins with `<structure>`").into());
        }
        if let Some(kind) = root.child("type") {
            let kind = kind.text().trim().to_lowercase();
            return Ok(Self {
                version: Version::Seven,
                element: root,
                kind,
                long_symbols: Vec::new(),
                is_spaced: false,
            });
        }
        if root.attribute("type").is_none() {
            return Err(root.lacks("type").into());
        }
        // JFLAP 8 wraps a machine in the window and the drawing that show it.
        let mut element = root;
        while matches!(
            element.attribute("type"),
            Some("editor_panel" | "transition_graph" | "block_graph" | "block_editor_panel")
        ) {
            element = element.child("structure").ok_or_else(|| element.lacks("structure"))?;
        }
        Ok(Self::of_version_eight(element))
    }

    pub fn of_version_eight(element: Element<'a>) -> Self {
        let mut long_symbols = Vec::new();
        for part in element.children("structure") {
            long_symbols.append(&mut part.children("symbol").map_vec(Element::text));
        }
        long_symbols.retain(|it| it.chars().count() > 1);
        long_symbols.order_by_key(|symbol| std::cmp::Reverse(symbol.len()));
        Self {
            version: Version::Eight,
            element,
            kind: element.attribute("type").unwrap_or_default().to_lowercase(),
            long_symbols,
            is_spaced: element.attribute("mode").is_some_and(|mode| mode != "Default mode"),
        }
    }

    /// The `<name>` elements of one part of a file of JFLAP 8.
    pub fn members(
        &self,
        part: &'static str,
        name: &'static str,
    ) -> impl Iterator<Item = Element<'a>> + use<'a> {
        let parts =
            self.element.children("structure").filter(move |it| it.attribute("type") == Some(part));
        parts.flat_map(move |it| it.children(name))
    }

    /// The one symbol that a part of a file of JFLAP 8 holds.
    pub fn value(&self, part: &'static str) -> Option<String> {
        self.members(part, "value").next().map(Element::text).filter(|it| !it.is_empty())
    }

    /// A tag's name in this version.
    pub fn tag(&self, seven: &'static str, eight: &'static str) -> &'static str {
        if self.version == Version::Seven { seven } else { eight }
    }

    /// The symbols in the child `tag` of `element`.
    pub fn symbols(&self, element: Element<'_>, tag: &'static str) -> Vec<String> {
        let text = element.symbols(tag);
        let (mut rest, mut symbols) = (text.as_str(), Vec::new());
        while let Some(first) = rest.chars().next() {
            let long = self.long_symbols.iter().find(|symbol| rest.starts_with(symbol.as_str()));
            let (symbol, after) = rest.split_at(long.map_or(first.len_utf8(), String::len));
            symbols.extend((!self.is_spaced || symbol != " ").then(|| symbol.to_owned()));
            rest = after;
        }
        symbols
    }

    /// The same symbols in a row, with a warning if the label reads like something else.
    pub fn label(
        &self,
        element: Element<'_>,
        tag: &'static str,
        warnings: &mut Vec<Report>,
    ) -> String {
        let label = self.symbols(element, tag).concat();
        if warnings.len() < MOST_REPORTS && element.child(tag).is_some_and(|it| it.is_typed(&label))
        {
            let shown = quoted(&label);
            let (message, help) = match label.chars().collect_vec()[..] {
                [_, ',', _, ..] if matches!(tag, "read" | "input") => (
                    format!("this transition reads the string {shown}, commas included"),
                    "for a choice, give each symbol a transition",
                ),
                [' '] => (
                    "this label is a blank, which is a symbol".to_owned(),
                    "for the empty string, leave the label empty",
                ),
                [.., ' '] => (
                    format!("the label {shown} ends in a blank, which is a symbol"),
                    "take the blank out",
                ),
                [' ', ..] => (
                    format!("the label {shown} begins with a blank, which is a symbol"),
                    "take the blank out",
                ),
                _ if matches!(tag, "transout" | "output") => return label,
                _ if label.contains(' ') => (
                    format!("the label {shown} has a blank, which is a symbol"),
                    "take the blanks out",
                ),
                [_, .., _] if matches!(tag, "right" | "rhs") && label.contains('|') => (
                    format!("the `|` in {shown} is a terminal"),
                    "for a choice, give each alternative a production",
                ),
                [_, _, _, ..]
                    if matches!(tag, "read" | "input")
                        && (label.contains(['+', '|', '*'])
                            || label.contains("..")
                            || is_range(&label)) =>
                {
                    (
                        format!("this transition reads the string {shown}, letter by letter"),
                        "for a choice, give each symbol a transition",
                    )
                }
                _ if matches!(label.as_str(), "∈" | "є" | "Є" | "€") => (
                    format!("the label {shown} is read as a symbol"),
                    "for the empty string, leave the label empty",
                ),
                _ => return label,
            };
            warnings.push(element.warning(message).help(help));
        }
        label
    }
}

fn is_range(label: &str) -> bool {
    matches!(label.as_bytes(), [first, b'-', last] if first.is_ascii_alphanumeric() && first < last)
}
