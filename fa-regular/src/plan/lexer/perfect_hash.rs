//! A perfect hash with a factor for each bucket. It takes a bounded number of tries for each.
//!
//! The caller sorts its keys into buckets. A key's slot is the top bits of its product with its
//! bucket's factor; the high half of a long key is multiplied apart. The largest buckets go first, and
//! each tries factors until its keys all fall on free slots.

use crate::collections::{CollectVec, Sort};

/// How many factors are tried for a bucket.
const TRIES: usize = 3000;

/// The slot of `key`, among `1 << bits`.
pub(super) fn slot(key: u128, factor: u64, bits: u32) -> usize {
    let (low, high) = (key as u64, (key >> 64) as u64);
    ((low.wrapping_mul(factor) ^ high.wrapping_mul(factor.rotate_left(32))) >> (64 - bits)) as usize
}

/// A factor for each bucket, such that no two keys share a slot and none has one below `reserved`.
/// A factor has its top bit set, or is 0 for an empty bucket.
pub(super) fn factors(buckets: &[Vec<u128>], bits: u32, reserved: usize) -> Option<Vec<u64>> {
    let (mut factors, mut taken) = (vec![0; buckets.len()], vec![false; 1 << bits]);
    taken[..reserved].fill(true);
    let mut order = (0..buckets.len()).filter_map_vec(|at| (!buckets[at].is_empty()).then_some(at));
    order.order_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let mut seed = 0x9E37_79B9_7F4A_7C15_u64;
    'buckets: for &bucket in &order {
        for _ in 0..TRIES {
            seed = (seed ^ seed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(1);
            factors[bucket] = seed | 1 << 63 | 1;
            if take(&buckets[bucket], factors[bucket], bits, &mut taken) {
                continue 'buckets;
            }
        }
        return None;
    }
    Some(factors)
}

/// Takes the slots of all the keys, or of none.
fn take(keys: &[u128], factor: u64, bits: u32, taken: &mut [bool]) -> bool {
    for index in 0..keys.len() {
        if std::mem::replace(&mut taken[slot(keys[index], factor, bits)], true) {
            keys[..index].iter().for_each(|&key| taken[slot(key, factor, bits)] = false);
            return false;
        }
    }
    true
}
