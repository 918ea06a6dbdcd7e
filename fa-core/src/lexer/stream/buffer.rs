//! The text that a stream holds.

use alloc::string::String;
use alloc::vec::Vec;

/// The bytes after the buffer's text are not UTF-8.
pub struct NotUtf8;

/// A growing text whose front can be dropped.
pub trait Buffer: Default + Send + Sync {
    type Text: ?Sized;

    fn text(&self) -> &Self::Text;

    /// Appends as much of `chunk` as is valid.
    fn append(&mut self, chunk: &[u8]) -> Result<(), NotUtf8>;

    /// Checks that the input may end here.
    fn close(&self) -> Result<(), NotUtf8>;

    /// Drops the text before a boundary.
    fn drop_front(&mut self, len: usize);
}

impl Buffer for Vec<u8> {
    type Text = [u8];

    fn text(&self) -> &[u8] {
        self
    }

    fn append(&mut self, chunk: &[u8]) -> Result<(), NotUtf8> {
        self.extend_from_slice(chunk);
        Ok(())
    }

    fn close(&self) -> Result<(), NotUtf8> {
        Ok(())
    }

    fn drop_front(&mut self, len: usize) {
        self.drain(..len);
    }
}

/// Whole characters, and the first bytes of one that a chunk's end has cut.
#[derive(Default)]
pub struct Utf8Buffer {
    text: String,
    cut: Vec<u8>,
}

impl Utf8Buffer {
    /// Appends `bytes`, which start at a character, and keeps a cut one apart.
    fn append_aligned(&mut self, bytes: &[u8]) -> Result<(), NotUtf8> {
        // The last character is checked apart, so that a cut in it does not mean checking all twice.
        let last = (bytes.len().saturating_sub(3)..bytes.len())
            .rfind(|&at| bytes[at] >= 0xC0)
            .unwrap_or(bytes.len());
        for (part, may_be_cut) in [(&bytes[..last], false), (&bytes[last..], true)] {
            match core::str::from_utf8(part) {
                Ok(text) => self.text.push_str(text),
                Err(error) if may_be_cut && error.error_len().is_none() => {
                    self.cut.extend_from_slice(part)
                }
                Err(_) => {
                    self.text.extend(part.utf8_chunks().next().map(|chunk| chunk.valid()));
                    return Err(NotUtf8);
                }
            }
        }
        Ok(())
    }
}

impl Buffer for Utf8Buffer {
    type Text = str;

    fn text(&self) -> &str {
        &self.text
    }

    fn append(&mut self, mut chunk: &[u8]) -> Result<(), NotUtf8> {
        while let (false, [byte, rest @ ..]) = (self.cut.is_empty(), chunk) {
            let mut character = core::mem::take(&mut self.cut);
            character.push(*byte);
            self.append_aligned(&character)?;
            chunk = rest;
        }
        self.append_aligned(chunk)
    }

    fn close(&self) -> Result<(), NotUtf8> {
        if self.cut.is_empty() { Ok(()) } else { Err(NotUtf8) }
    }

    fn drop_front(&mut self, len: usize) {
        self.text.drain(..len);
    }
}
