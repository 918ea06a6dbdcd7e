//! The hash table behind [`Interner`](super::Interner) and the constructions on automata.

/// Numbers distinct things in the order that they are first seen. The caller keeps the things.
///
/// It is a hash table with open addressing. `is_same` tells whether the thing with a number is the
/// one at hand.
#[derive(Clone, Debug, Default)]
pub struct Numbers {
    /// The high half of a hash above one more than a number, or 0. Its length is a power of two.
    slots: Vec<u64>,
    count: u64,
}

impl Numbers {
    /// The number of a thing. A new one gets the next.
    pub fn number(&mut self, hash: u64, is_same: &dyn Fn(usize) -> bool) -> usize {
        if 2 * self.count >= self.slots.len() as u64 {
            let larger = vec![0; 16.max(4 * self.slots.len())];
            for &entry in &std::mem::replace(&mut self.slots, larger) {
                if entry != 0 {
                    let slot = slot(&self.slots, entry, &|_| false);
                    self.slots[slot] = entry;
                }
            }
        }
        let slots = &mut self.slots[..];
        let slot = slot(slots, hash, is_same);
        if slots[slot] == 0 {
            self.count += 1;
            slots[slot] = hash >> 32 << 32 | self.count;
        }
        slots[slot] as u32 as usize - 1
    }

    /// The number of a thing, if it has one.
    pub fn find(&self, hash: u64, is_same: &dyn Fn(usize) -> bool) -> Option<usize> {
        if self.count == 0 {
            return None;
        }
        (self.slots[slot(&self.slots, hash, is_same)] as u32 as usize).checked_sub(1)
    }
}

/// The slot that holds a thing, or the free one where it belongs.
fn slot(slots: &[u64], hash: u64, is_same: &dyn Fn(usize) -> bool) -> usize {
    let mask = slots.len() - 1;
    let mut slot = (hash >> 32) as usize & mask;
    while slots[slot] != 0
        && !(slots[slot] >> 32 == hash >> 32 && is_same(slots[slot] as u32 as usize - 1))
    {
        slot = (slot + 1) & mask;
    }
    slot
}

/// A hash with one more word in it. Unoptimised, std's hasher costs far more per word.
#[inline(always)]
pub(crate) fn mix(hash: u64, word: usize) -> u64 {
    (hash ^ hash >> 29 ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A hash with more bytes in it.
pub(crate) fn mix_bytes(mut hash: u64, bytes: &[u8]) -> u64 {
    let mut at = 0;
    while at < bytes.len() {
        hash = mix(hash, bytes[at] as usize);
        at += 1;
    }
    hash
}

#[cfg(test)]
mod tests {
    use super::{Numbers, mix};

    #[test]
    fn things_keep_their_numbers_even_where_hashes_collide() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut numbers, mut things) = (Numbers::default(), Vec::new());
        for _ in 0..2000 {
            let thing = random.usize(..500);
            let known = things.iter().position(|&it| it == thing);
            let (hash, is_same) = (mix(0, thing % 50), |number: usize| things[number] == thing);
            assert_eq!(numbers.find(hash, &is_same), known);
            assert_eq!(numbers.number(hash, &is_same), known.unwrap_or(things.len()));
            things.extend(known.is_none().then_some(thing));
        }
    }
}
