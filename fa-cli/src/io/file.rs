//! Files in and out. A [`Source`] describes a language and is decoded.

use std::borrow::Cow;
use std::convert::Infallible;
use std::io::{Read, stdin};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use encoding_rs::Encoding;
use fa_automata::collections::CollectVec;
use fa_compile::build::Place;
use fa_compile::text;
use fa_toolkit as toolkit;

use crate::failure::{Failure, MOST_REPORTS, Report};

const STANDARD_INPUT: &str = "<stdin>";
/// A second reading would find nothing, and give a wrong answer about the empty string.
static STANDARD_INPUT_IS_READ: AtomicBool = AtomicBool::new(false);

/// The text of a regex, machine or grammar, and the name that messages call it by.
pub struct Source {
    pub name: PathBuf,
    pub text: String,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = read_bytes(path)?;
        let decoded = text::decode(&bytes).or_else(|error| {
            // In a yacc file such bytes are in comments or code; its reader refuses them elsewhere.
            let lossy = || is_yacc(&name).then(|| String::from_utf8_lossy(&bytes));
            in_declared_encoding(&bytes)
                .or_else(lossy)
                .map_or(Err(error), |text| text::decode(text.as_bytes()))
        });
        match decoded {
            Ok(text) => Ok(Self { name, text }),
            Err(error) => {
                let end = error.line_start.len();
                let place =
                    Place { line: error.line, ..Place::new(&name, &error.line_start, end..end) };
                Err(Report::error(error.to_string()).at(place).into())
            }
        }
    }

    pub fn place(&self, span: Range<usize>) -> Place {
        Place::new(&self.name, &self.text, span)
    }

    /// The place at a line and a column, both from 1.
    pub fn place_at(&self, line: usize, column: usize) -> Place {
        let before: usize =
            self.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let within: usize =
            self.text[before..].chars().take(column.saturating_sub(1)).map(char::len_utf8).sum();
        self.place(before + within..before + within)
    }

    /// What a reader made of this text, with its errors or its warnings given their places.
    pub fn accept<T>(
        &self,
        read: Result<(T, Vec<toolkit::SyntaxError>), toolkit::Error>,
        warnings: &mut Vec<Report>,
    ) -> Result<T, Failure> {
        let (value, doubts) = read.map_err(|error| self.locate(error))?;
        for doubt in &doubts {
            warnings.push(self.warning(doubt));
        }
        Ok(value)
    }

    /// A reader's warning, with its place in this text.
    pub fn warning(&self, warning: &toolkit::SyntaxError) -> Report {
        Report::warning(warning.message()).at(self.place(warning.span()))
    }

    /// The first of these problems as errors, each at its bytes of this text if it has any.
    pub fn errors(
        &self,
        problems: impl Iterator<Item = (impl ToString, Option<Range<usize>>)>,
    ) -> Failure {
        let report = |(problem, span): (_, Option<_>)| Report {
            place: span.map(|span| self.place(span)),
            ..Report::error(ToString::to_string(&problem))
        };
        Failure::Reports(problems.take(MOST_REPORTS).map_vec(report))
    }

    /// Gives a reader's errors their places in this text.
    pub fn locate(&self, error: toolkit::Error) -> Failure {
        match error {
            toolkit::Error::Syntax(errors) => Failure::Reports(
                errors
                    .iter()
                    .take(MOST_REPORTS)
                    .map_vec(|e| Report::error(e.message()).at(self.place(e.span()))),
            ),
            other => other.into(),
        }
    }
}

/// XML can name a legacy code page, and then there is nothing to guess.
fn in_declared_encoding(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let start = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.utf8_chunks().next()?.valid();
    let (_, after_key) = start.split_once("?>")?.0.split_once("encoding")?;
    let encoding = Encoding::for_label(after_key.split(['"', '\'']).nth(1)?.as_bytes())?;
    encoding
        .is_ascii_compatible()
        .then(|| encoding.decode_without_bom_handling_and_without_replacement(bytes))?
}

/// The name to show, and the contents, of a file, or of standard input for `-`.
pub(super) fn read_bytes(path: &Path) -> Result<(PathBuf, Vec<u8>), Failure> {
    let (name, read) = if path.as_os_str() == "-" {
        if STANDARD_INPUT_IS_READ.swap(true, Ordering::Relaxed) {
            return Err(Failure::new("standard input is needed twice")
                .help("name a file for one of the two, or use `--text`"));
        }
        let mut bytes = Vec::new();
        (STANDARD_INPUT.into(), stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.to_owned(), std::fs::read(path))
    };
    match read {
        Ok(bytes) => Ok((name, bytes)),
        Err(error) => Err(Failure::new(format!("cannot read `{}`: {error}", name.display()))),
    }
}

/// A file's ending in lower case, without the dot.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_yacc(path: &Path) -> bool {
    matches!(ending(path).as_str(), "y" | "yy")
}

/// Replaces a file in one step, so that it is never left half written.
pub fn write(path: &Path, contents: &str) -> Result<(), Failure> {
    text::write_atomically(path, contents.as_bytes())
        .map_err(|error| Failure::new(format!("cannot write `{}`: {error}", path.display())))
}

/// Reads a FILE argument. People add the `@` of a LANG out of habit.
pub fn path(argument: &str) -> Result<PathBuf, Infallible> {
    let without_mark = argument.strip_prefix('@').filter(|_| !Path::new(argument).exists());
    Ok(without_mark.unwrap_or(argument).into())
}
