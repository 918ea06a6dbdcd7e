//! Sorting any slice through one copy of std's sort, which orders positions.

use std::cmp::Ordering;

/// Stable sorts, in O(n log n) time.
pub trait Sort<T> {
    /// As `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// As `sort`.
    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Sort<T> for [T] {
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let order = sorted_positions(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        rearrange(order, &mut |a, b| self.swap(a, b));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        let order = sorted_positions(self.len(), &|a, b| self[a].cmp(&self[b]));
        rearrange(order, &mut |a, b| self.swap(a, b));
    }
}

fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..len).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at `sources[place]` to each `place`, a cycle of the permutation at a time.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Sort;

    #[test]
    fn agrees_with_std_and_is_stable() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..100 {
            let mut ours: Vec<_> = (0..len).map(|_| (random.u8(..9), random.u8(..))).collect();
            let mut expected = ours.clone();
            ours.order_by_key(|pair| pair.0);
            expected.sort_by_key(|pair| pair.0);
            assert_eq!(ours, expected);
            ours.order();
            expected.sort();
            assert_eq!(ours, expected);
        }
    }
}
