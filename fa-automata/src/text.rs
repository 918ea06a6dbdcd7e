//! Text files as people save them: the one place that decodes them, and the one that writes them.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::{fmt, process};

/// The text of a file, without its byte-order mark and with every line ended by LF alone.
///
/// UTF-8 needs no mark; UTF-16 and UTF-32 do. A legacy code page is never guessed.
///
/// # Errors
///
/// At the first bytes that are not text in the file's encoding.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, ..] | [_, 0, ..] => Err(DecodeError::after("", Cause::Unmarked)),
        _ => utf8(bytes),
    }?;
    // A tool that adds a mark does not always look for one first.
    Ok(with_line_feeds(text.trim_start_matches('\u{FEFF}')))
}

/// The line and the column in characters of an offset, both from 1.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let line = before.rsplit('\n').next().unwrap_or_default();
    (before.matches('\n').count() + 1, line.chars().count() + 1)
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn utf8(bytes: &[u8]) -> Result<String, DecodeError> {
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    match chunk.invalid().first() {
        None => Ok(chunk.valid().to_owned()),
        Some(&byte) => Err(DecodeError::after(chunk.valid(), Cause::NotUtf8(byte))),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(characters.chain(rest.first().map(|_| None)), "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    collect(characters.chain(rest.first().map(|_| None)), "UTF-32")
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    encoding: &'static str,
) -> Result<String, DecodeError> {
    let mut text = String::new();
    for character in characters {
        match character {
            Some(character) => text.push(character),
            None => return Err(DecodeError::after(&text, Cause::Broken(encoding))),
        }
    }
    Ok(text)
}

/// Bytes that are not text. `Display` gives the cause and the fix, but not the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The part of the line that comes before the fault.
    pub line_start: String,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    NotUtf8(u8),
    Broken(&'static str),
    Unmarked,
}

impl DecodeError {
    fn after(decoded: &str, cause: Cause) -> Self {
        let decoded = with_line_feeds(decoded.trim_start_matches('\u{FEFF}'));
        let line_start = decoded.rsplit('\n').next().unwrap_or_default().to_owned();
        let (line, column) = line_and_column(&decoded, decoded.len());
        Self { line, column, line_start, cause }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::NotUtf8(byte) => {
                write!(
                    f,
                    "the byte 0x{byte:02X} is not UTF-8; the file may be in a legacy code page"
                )
            }
            Cause::Broken(encoding) => {
                write!(
                    f,
                    "the file is marked as {encoding}, but a character is broken or cut short"
                )
            }
            Cause::Unmarked => {
                f.write_str("the file is binary, or UTF-16 or UTF-32 without a byte-order mark")
            }
        }?;
        f.write_str(": save it as UTF-8")
    }
}

impl std::error::Error for DecodeError {}

/// Reads a file and [`decode`]s it.
///
/// # Errors
///
/// When it cannot be read, or is not text.
pub fn read(path: &Path) -> Result<String, ReadError> {
    decode(&fs::read(path).map_err(ReadError::Io)?).map_err(ReadError::Decode)
}

/// Why [`read`] failed. `Display` leaves the path to the caller.
#[derive(Debug)]
pub enum ReadError {
    /// The file could not be read.
    Io(io::Error),
    /// It is not text.
    Decode(DecodeError),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Decode(error) => {
                write!(f, "line {}, column {}: {error}", error.line, error.column)
            }
        }
    }
}

impl std::error::Error for ReadError {}

/// Replaces a file in one step, so that a reader sees the old contents or the new and never a part.
///
/// A file that holds `contents` already is left alone, which spares Cargo a rebuild. A link is
/// written through, permissions are kept, and a device or pipe is simply written to.
///
/// # Errors
///
/// When the file or its folder cannot be written. The old contents are then still whole.
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, contents);
    }
    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = draft_beside(&target);
    let written = fs::write(&draft, contents)
        .and_then(|()| {
            existing.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions()))
        })
        .and_then(|()| fs::rename(&draft, &target));
    if written.is_err() {
        // The first error is the one to report, and there may be no draft to remove.
        let _ = fs::remove_file(&draft);
    }
    written
}

/// A name in the same folder, since a rename is atomic only within one file system.
fn draft_beside(target: &Path) -> PathBuf {
    static DRAFTS: AtomicU32 = AtomicU32::new(0);
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    target.with_file_name(format!(".fa-{}-{number}.tmp", process::id()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "é = \"𝄞\"\nb\n";

    #[test]
    fn every_marked_encoding_and_line_ending_gives_the_same_text() {
        for ending in ["\n", "\r\n", "\r"] {
            let plain = CLEAN.replace('\n', ending);
            let marked = format!("\u{FEFF}{plain}");
            let files: [Vec<u8>; 7] = [
                plain.into(),
                marked.clone().into(),
                format!("\u{FEFF}{marked}").into(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for file in files {
                assert_eq!(decode(&file).as_deref(), Ok(CLEAN), "{file:?}");
            }
        }
        assert_eq!(decode(b"").as_deref(), Ok(""));
    }

    #[test]
    fn other_bytes_are_refused_with_their_place() {
        let fault = |bytes| decode(bytes).map_err(|error| (error.line, error.column, error.cause));
        assert_eq!(fault(b"a\r\n\xC3\xA9 \xE9"), Err((2, 3, Cause::NotUtf8(0xE9))));
        assert_eq!(fault(b"\xFF\xFEa\0b"), Err((1, 2, Cause::Broken("UTF-16"))));
        assert_eq!(fault(b"\xFF\xFE\n\0\x00\xD8"), Err((2, 1, Cause::Broken("UTF-16"))));
        assert_eq!(fault(b"a\0b\0"), Err((1, 1, Cause::Unmarked)));
    }
}
