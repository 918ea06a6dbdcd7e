//! Numbering lists of numbers.

/// Gives each distinct list a number, in the order that they are first seen.
///
/// It is a hash table with open addressing, and serves as a set or a map wherever a key can be written
/// as numbers. Unoptimised, std's hasher costs far more per word.
#[derive(Default)]
pub struct Interner {
    lists: Vec<Vec<usize>>,
    /// One more than the number of a list, or 0. Its length is a power of two.
    slots: Vec<usize>,
}

impl Interner {
    /// The number of `list`. A new one gets [`Self::count`].
    pub fn intern(&mut self, list: &[usize]) -> usize {
        if 2 * self.lists.len() >= self.slots.len() {
            self.slots = vec![0; 16.max(4 * self.slots.len())];
            for number in 0..self.lists.len() {
                let slot = self.slot(&self.lists[number]);
                self.slots[slot] = number + 1;
            }
        }
        let slot = self.slot(list);
        if self.slots[slot] == 0 {
            self.lists.push(list.to_vec());
            self.slots[slot] = self.lists.len();
        }
        self.slots[slot] - 1
    }

    /// Adds `list`, and tells whether it is new.
    pub fn insert(&mut self, list: &[usize]) -> bool {
        self.count() == self.intern(list)
    }

    /// The number of `list`, if it has one.
    pub fn find(&self, list: &[usize]) -> Option<usize> {
        if self.slots.is_empty() { None } else { self.slots[self.slot(list)].checked_sub(1) }
    }

    /// How many lists it holds.
    pub fn count(&self) -> usize {
        self.lists.len()
    }

    /// The list with this number.
    pub fn get(&self, number: usize) -> &[usize] {
        &self.lists[number]
    }

    /// The slot that holds `list`, or the free one where it belongs.
    fn slot(&self, list: &[usize]) -> usize {
        let (mut hash, mut at) = (list.len() as u64, 0);
        while at < list.len() {
            hash = (hash ^ hash >> 29 ^ list[at] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            at += 1;
        }
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        while self.slots[slot] != 0 && self.lists[self.slots[slot] - 1] != list {
            slot = (slot + 1) & mask;
        }
        slot
    }
}
