//! UTF-8 as columns of the lanes' table.
//!
//! Continuation bytes change nothing, and a leading byte stands for its whole character. Where
//! characters beyond ASCII differ in class, a block that has some is copied, and each leading byte
//! is replaced by the column of its character's class.

use super::x86::Shortcuts;
use crate::class_map::{ClassMap, decode};
use crate::vector::{Native, Vector};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The first column for a class of characters beyond ASCII.
pub(super) const FIRST_WIDE: u8 = 0xC0;
/// The column for all classes that have none of their own.
pub(super) const OTHER_WIDE: u8 = 0xFF;

/// The column of the class with this rank in the class map.
pub(super) fn column(rank: usize) -> u8 {
    u8::try_from(usize::from(FIRST_WIDE) + rank).unwrap_or(OTHER_WIDE)
}

/// The columns of the characters of two and three bytes: the class map's lower levels, unpacked.
pub(super) struct WideColumns {
    /// For each 64 code points, a leaf.
    leaf_of: Box<[u16; 1 << 10]>,
    leaves: Vec<[u8; 64]>,
    /// The same for a vector at a time, where the processor can do that.
    shortcuts: Option<Box<Shortcuts>>,
}

impl WideColumns {
    pub fn new(map: &ClassMap) -> Self {
        let leaf_of: Box<[u16; 1 << 10]> =
            Box::new(core::array::from_fn(|block| map.leaf(block << 6) as u16));
        let count = leaf_of.iter().max().map_or(0, |&last| usize::from(last) + 1);
        let leaf =
            |leaf: usize| core::array::from_fn(|low| column(map.leaves.get(leaf << 6 | low)));
        let leaves: Vec<_> = (0..count).map(leaf).collect();
        let shortcuts = Shortcuts::new(&|block| &leaves[usize::from(leaf_of[block])]);
        Self { leaf_of, leaves, shortcuts }
    }

    /// Replaces the leading bytes among the first `len` of `text`, which goes on for 68 more.
    pub fn replace(&self, map: &ClassMap, text: &mut [u8], len: usize) {
        let mut from = 0;
        while from < len {
            let mut leading;
            (from, leading) = match &self.shortcuts {
                Some(shortcuts) => shortcuts.replace(text, from, len),
                None => (
                    from,
                    text[from..].first_chunk().map_or(0, |chunk| leading_bytes(Native {}, chunk)),
                ),
            };
            while leading != 0 {
                let at = from + leading.trailing_zeros() as usize;
                text[at] = self.column_at(map, text, at);
                leading &= leading - 1;
            }
            from += 64;
        }
    }

    /// Two- and three-byte characters take the same path, since text mixes them.
    #[inline(always)]
    fn column_at(&self, map: &ClassMap, text: &[u8], at: usize) -> u8 {
        let Some(&[first @ ..0xF0, second, third]) = text.get(at..at + 3) else {
            return column(map.rank(decode(text, at).0));
        };
        let [first, second, third] = [first, second, third].map(usize::from);
        let three = ((first & 0x0F) << 6 | second & 0x3F, third);
        let (block, low) =
            core::hint::select_unpredictable(first < 0xE0, (first & 0x1F, second), three);
        self.leaves[usize::from(self.leaf_of[block])][low & 0x3F]
    }
}

/// A bit for each byte that begins a character beyond ASCII.
#[inline(always)]
fn leading_bytes<V: Vector>(vector: V, chunk: &[u8; 64]) -> u64 {
    let part = |at: usize| {
        vector.load(&chunk[at..]).map_or(0, |bytes| {
            u64::from(vector.mask(vector.between(bytes, FIRST_WIDE, 0xF7))) << at
        })
    };
    (0..64 / V::WIDTH).fold(0, |mask, index| mask | part(index * V::WIDTH))
}
