//! The XML under a `.jff` file, with errors that point at the element.

use fa_toolkit::is_epsilon;
use roxmltree::{Document, Node};

use crate::failure::{Failure, Report};
use crate::io::file::Source;

/// The text with spaces in place of its `<?xml …?>`. Decoding is done, and XML would refuse the
/// declaration after a blank line or a comment that someone put on top.
pub fn without_declaration(source: &Source) -> String {
    let mut text = source.text.clone();
    if let Some(start) = text.find("<?xml")
        && let Some(length) = text[start..].find("?>")
    {
        let range = start..start + length + "?>".len();
        let blank: String = text[range.clone()]
            .bytes()
            .map(|byte| if byte == b'\n' { '\n' } else { ' ' })
            .collect();
        text.replace_range(range, &blank);
    }
    text
}

/// Parses `text`, whose every offset is that of `source`.
pub fn parse<'a>(text: &'a str, source: &Source) -> Result<Document<'a>, Failure> {
    Document::parse(text).map_err(|error| {
        use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
        let at = error.pos();
        let place = match error {
            NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => {
                let end = source.text.trim_end().len();
                source.place(end..end)
            }
            _ => source.place_at(at.row as usize, at.col as usize),
        };
        let cause = error.to_string().replace(&format!(" at {at}"), "");
        Report::error(format!("this is not well-formed XML: {cause}")).at(place).into()
    })
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: Node<'a, 'a>,
    source: &'a Source,
}

impl<'a> Element<'a> {
    pub fn root(document: &'a Document<'a>, source: &'a Source) -> Self {
        Self { node: document.root_element(), source }
    }

    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name)
    }

    pub fn children(self, name: &str) -> impl Iterator<Item = Self> {
        let named = self.node.children().filter(move |node| node.tag_name().name() == name);
        named.map(move |node| Self { node, ..self })
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children(name).next()
    }

    pub fn child_count(self) -> usize {
        self.node.children().count()
    }

    pub fn parent(self) -> Option<Self> {
        self.node.parent_element().map(|node| Self { node, ..self })
    }

    /// The error for a child that must be there and is not.
    pub fn lacks(self, name: &str) -> Report {
        self.error(format!("this `<{}>` has no `<{name}>`", self.name()))
    }

    /// The element's text. Space counts, since it can be a symbol, unless the element is spread
    /// over lines: then the space around the text is layout. A symbol that is a line break is
    /// written as a character reference, which keeps the element on one line.
    pub fn text(self) -> String {
        let text: String =
            self.node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
        match self.source.text[self.node.range()].contains('\n') {
            true => text.trim().to_owned(),
            false => text,
        }
    }

    /// Whether `text` stands in the file as it is, with no character reference. fa writes a
    /// reference where it means a symbol that looks like something else.
    pub fn is_typed(self, text: &str) -> bool {
        let written = &self.source.text[self.node.range()];
        written.split_once('>').is_some_and(|(_, inside)| inside.contains(text))
    }

    /// The element's text. JFLAP shows the empty string as λ or ε and people type those, so any
    /// name for it, alone and unescaped, means empty too.
    pub fn own_symbols(self) -> String {
        let text = self.text();
        if is_epsilon(&text) && self.is_typed(&text) { String::new() } else { text }
    }

    /// The same for a child, where a missing one is as good as an empty one.
    pub fn symbols(self, name: &str) -> String {
        self.child(name).map(Self::own_symbols).unwrap_or_default()
    }

    pub fn error(self, message: impl Into<String>) -> Report {
        Report::error(message).at(self.source.place(self.node.range()))
    }

    pub fn warning(self, message: impl Into<String>) -> Report {
        Report::warning(message).at(self.source.place(self.node.range()))
    }
}
