//! Arrays of small numbers inside byte strings, which the compiler handles far faster than arrays.

/// A type that can count the bits of a table.
#[cfg(target_pointer_width = "16")]
type BitIndex = u32;
#[cfg(not(target_pointer_width = "16"))]
type BitIndex = usize;

/// Numbers of equal width, packed from the least significant bit up.
#[derive(Clone, Copy, Debug)]
pub struct Packed<'a> {
    /// The width of each number: at most 25, or 32.
    pub bits: usize,
    /// The numbers, then three spare bytes so that each can be read as a word.
    pub bytes: &'a [u8],
}

impl Packed<'_> {
    /// The number at `index`. Panics past the end.
    #[inline]
    #[allow(clippy::unnecessary_cast, reason = "`BitIndex` is not always `usize`")]
    pub const fn get(&self, index: usize) -> usize {
        let bit = index as BitIndex * self.bits as BitIndex;
        let Some(word) = self.bytes.split_at((bit / 8) as usize).1.first_chunk() else {
            panic!("index past a table's end")
        };
        ((u32::from_le_bytes(*word) >> (bit % 8)) as u64 & ((1 << self.bits) - 1)) as usize
    }
}

/// `LEN` bytes: each of `parts` at its offset, and zeros between them.
pub const fn sparse<const LEN: usize>(mut parts: &[(usize, &[u8])]) -> [u8; LEN] {
    let mut bytes = [0; LEN];
    while let &[(offset, part), ref rest @ ..] = parts {
        bytes.split_at_mut(offset).1.split_at_mut(part.len()).0.copy_from_slice(part);
        parts = rest;
    }
    bytes
}
