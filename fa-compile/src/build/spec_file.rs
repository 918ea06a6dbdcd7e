//! A spec file: reading it, placing diagnostics in it, and turning it into code.

use super::items::{self, Item, ItemKind};
use super::message::{Error, Message, Place};
use super::{expand, format};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, nearest};
use crate::regular::{Dfa, Unit};
use crate::spec::recognizer::{self, Files};
use crate::text::{self, ReadError};
use proc_macro2::{Span, TokenStream, TokenTree};
use std::path::{Path, PathBuf};

/// How deep brackets may nest in a spec file. Parsing and printing Rust recurse on them.
const DEEPEST_NESTING: usize = 100;

/// A Rust file that holds lexers, recognizers and grammars.
pub struct SpecFile {
    source: Source,
    root: PathBuf,
    syntax: syn::File,
    items: Vec<Item>,
}

/// What a spec file turned into.
#[derive(Clone, Debug)]
pub struct Generated {
    /// The formatted code, unless there are errors.
    pub code: Option<String>,
    /// The errors and warnings, in the order of their places.
    pub messages: Vec<Message>,
    /// The other files that were read or looked for.
    pub files: Vec<PathBuf>,
}

/// The nearest folder above `file` that has a Cargo.toml, or else the file's own folder.
pub fn crate_root(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let root = file.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file());
    root.or(file.parent()).map(Path::to_owned).unwrap_or_default()
}

impl SpecFile {
    /// Reads the file at `path`. The paths of its `abnf(..)` start at `root`.
    ///
    /// # Errors
    ///
    /// When it cannot be read, is not text, or is not Rust.
    pub fn read(path: &Path, root: &Path) -> Result<Self, Error> {
        let text = text::read(path).map_err(|error| match error {
            ReadError::Io(error) => {
                Error::single(format_args!("cannot read {}: {error}", path.display()), None)
            }
            ReadError::Decode(error) => {
                let end = error.line_start.len();
                let place = Place::new(path, &error.line_start, end..end);
                Error::single(&error, Some(Place { line: error.line, ..place }))
            }
        })?;
        Self::parse(path, text, root)
    }

    /// The same for text that has been read already.
    ///
    /// # Errors
    ///
    /// When it is not Rust.
    pub fn parse(path: &Path, text: String, root: &Path) -> Result<Self, Error> {
        let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
            let place = Place::new(path, &text, error.span().byte_range());
            Error::single(not_tokens(&place), Some(place))
        })?;
        let anchor =
            tokens.clone().into_iter().next().map_or(Span::call_site(), |first| first.span());
        let source = Source { path: path.to_owned(), text, anchor };
        if let Some(span) = too_deep(&tokens) {
            let text = format!("brackets nest more than {DEEPEST_NESTING} deep here");
            return Err(Error::single(text, source.place(span)));
        }
        let syntax: syn::File = syn::parse2(tokens).map_err(|errors| {
            let placed = |error: syn::Error| {
                let end = source.text.trim_end().len();
                let at_end = || Place::new(path, &source.text, end..end);
                Message::error(&error, Some(source.place(error.span()).unwrap_or_else(at_end)))
            };
            Error::new(errors.into_iter().map(placed).collect())
        })?;
        Ok(Self { items: items::list(&syntax), source, root: root.to_owned(), syntax })
    }

    /// Its lexers, recognizers and grammars, in order, those in modules included.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Where the paths of its `abnf(..)` start.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Places diagnostics that came from the tokens of its items.
    pub fn messages(&self, diagnostics: Diagnostics) -> Vec<Message> {
        self.source.messages(diagnostics)
    }

    /// Expands every item and formats the result. It writes nothing.
    pub fn generate(&self) -> Generated {
        let expanded = expand::file(self.syntax.clone(), &self.root);
        let mut messages = self.messages(expanded.diagnostics);
        messages.sort_by_key(|message| message.place.as_ref().map(|place| place.line));
        let code =
            (!has_errors(&messages)).then(|| format::file(expanded.syntax, &self.source.path));
        Generated { code, messages, files: expanded.files }
    }

    /// The minimal DFA of a recognizer's whole strings, and what its symbols are.
    ///
    /// # Errors
    ///
    /// When there is no such recognizer, or its block has a mistake.
    pub fn recognizer(&self, name: &str) -> Result<(Dfa<bool>, Unit), Error> {
        let recognizers = || self.items.iter().filter(|item| item.kind == ItemKind::Recognizer);
        let missing = || {
            let hint = nearest(name, recognizers().map(|item| item.name.as_str()));
            let hint = hint.map(|hint| format!("; did you mean `{hint}`?")).unwrap_or_default();
            let file = self.source.path.display();
            Error::single(format_args!("{file} has no recognizer `{name}`{hint}"), None)
        };
        let tokens =
            recognizers().find(|item| item.name == name).ok_or_else(missing)?.tokens.clone();
        let mut diagnostics = Diagnostics::default();
        let block = recognizer::read(tokens, &mut Files::new(&self.root), &mut diagnostics);
        if diagnostics.has_errors() {
            return Err(Error::new(self.messages(diagnostics)));
        }
        let spec =
            block.recognizers.into_iter().find(|spec| spec.name == name).ok_or_else(missing)?;
        Ok((recognizer::as_set(spec.whole), spec.unit))
    }
}

fn has_errors(messages: &[Message]) -> bool {
    messages.iter().any(|message| message.severity == Severity::Error)
}

struct Source {
    path: PathBuf,
    text: String,
    /// Any span in the text. Only spans of the same text can be joined to it.
    anchor: Span,
}

impl Source {
    fn place(&self, span: Span) -> Option<Place> {
        span.join(self.anchor).map(|_| Place::new(&self.path, &self.text, span.byte_range()))
    }

    fn messages(&self, diagnostics: Diagnostics) -> Vec<Message> {
        let placed = |Diagnostic { severity, span, problem, related }| Message {
            severity,
            text: problem.to_string(),
            place: self.place(span),
            notes: related.iter().map(|&(span, note)| (note.into(), self.place(span))).collect(),
        };
        diagnostics.into_iter().map(placed).collect()
    }
}

/// Why the text at `place` cannot be cut into tokens.
fn not_tokens(place: &Place) -> String {
    let rest = &place.source_line[place.bytes.start..];
    match rest.trim_start_matches(['b', 'r', '#']).chars().next() {
        Some(open @ ('(' | '[' | '{')) => format!("this `{open}` is never closed"),
        Some(close @ (')' | ']' | '}')) => format!("this `{close}` closes nothing that is open"),
        Some('"') => "this string is not closed, or has an escape that Rust does not know: \
                      write a regex with backslashes as r\"…\""
            .into(),
        Some(quote @ ('“' | '”' | '‘' | '’')) => {
            format!("`{quote}` is a typographic quote: write `\"`")
        }
        Some(other) if !other.is_ascii() => {
            format!("Rust has no use for U+{:04X} outside strings and comments", u32::from(other))
        }
        _ => "this is not a Rust token".into(),
    }
}

/// The first bracket that is nested too deep.
fn too_deep(tokens: &TokenStream) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > DEEPEST_NESTING => {
                return Some(group.span_open());
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}
