//! A hash map from pairs of numbers to numbers. `alloc` has none, and a B-tree is not linear.

use alloc::vec;
use alloc::vec::Vec;

/// No value may be this, which marks a free slot.
const FREE: u32 = u32::MAX;

/// Open addressing with linear probing. At most half of the slots are taken.
#[derive(Default)]
pub struct Map {
    slots: Vec<((u32, u32), u32)>,
    taken: usize,
}

impl Map {
    #[inline]
    pub fn get(&self, key: (u32, u32)) -> Option<u32> {
        let value = (self.taken > 0).then(|| self.slots[self.slot(key)].1);
        value.filter(|&value| value != FREE)
    }

    /// Gives the key's value if it has one, and otherwise sets it.
    #[inline]
    pub fn get_or_set(&mut self, key: (u32, u32), value: u32) -> Option<u32> {
        if 2 * self.taken >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot(key);
        if self.slots[slot].1 != FREE {
            return Some(self.slots[slot].1);
        }
        (self.slots[slot], self.taken) = ((key, value), self.taken + 1);
        None
    }

    /// The key's slot, or the free one that it would take.
    #[inline]
    fn slot(&self, key: (u32, u32)) -> usize {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let word = u64::from(key.0).wrapping_mul(GOLDEN_RATIO).rotate_left(23) ^ u64::from(key.1);
        let mut slot =
            (word.wrapping_mul(GOLDEN_RATIO) >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot].1 != FREE && self.slots[slot].0 != key {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[cold]
    #[inline]
    fn grow(&mut self) {
        let larger = vec![((0, 0), FREE); (2 * self.slots.len()).max(64)];
        for entry in core::mem::replace(&mut self.slots, larger) {
            if entry.1 != FREE {
                let slot = self.slot(entry.0);
                self.slots[slot] = entry;
            }
        }
    }
}
