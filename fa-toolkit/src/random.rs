//! Seeded choices among very unequal numbers of strings. The same seed gives the same choices on
//! every platform, because only exactly rounded arithmetic is used.

use std::iter::Sum;
use std::ops::{Add, Mul};

use super::CharSet;

/// An approximate count that cannot overflow: `fraction × STEP ^ scale`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Weight {
    /// Zero, or from 1 up to `STEP`.
    fraction: f64,
    scale: u32,
}

const STEP: f64 = (1u128 << 127) as f64;

impl Weight {
    pub fn new(count: usize) -> Self {
        Self { fraction: count as f64, scale: 0 }
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    fn normal(fraction: f64, scale: u32) -> Self {
        if fraction == 0.0 {
            Self::default()
        } else if fraction >= STEP {
            Self { fraction: fraction / STEP, scale: scale + 1 }
        } else {
            Self { fraction, scale }
        }
    }

    /// The fraction at a scale that is not below its own.
    fn at(self, scale: u32) -> f64 {
        match scale - self.scale {
            0 => self.fraction,
            1 => self.fraction / STEP,
            _ => 0.0,
        }
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let scale = self.scale.max(other.scale);
        Self::normal(self.at(scale) + other.at(scale), scale)
    }
}

impl Mul for Weight {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::normal(self.fraction * other.fraction, self.scale + other.scale)
    }
}

impl Sum for Weight {
    fn sum<I: Iterator<Item = Self>>(weights: I) -> Self {
        weights.fold(Self::default(), Add::add)
    }
}

/// The SplitMix64 generator.
pub(super) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next()) * bound as u128) >> 64) as usize
    }

    pub fn letter(&mut self, set: &CharSet) -> Option<char> {
        let mut skipped = self.below(set.len()) as u32;
        set.to_pipeline().ranges().iter().find_map(|&(first, last)| {
            match skipped.checked_sub(last - first + 1) {
                Some(left) => {
                    skipped = left;
                    None
                }
                None => char::from_u32(first + skipped),
            }
        })
    }

    /// A position in `weights`, chosen in proportion to them. Not all may be zero.
    pub fn weighted(&mut self, weights: &[Weight]) -> usize {
        let total: Weight = weights.iter().copied().sum();
        let mut left = total.fraction * (self.next() >> 11) as f64 / (1u64 << 53) as f64;
        let mut chosen = 0;
        for (position, weight) in weights.iter().enumerate().filter(|(_, weight)| !weight.is_zero())
        {
            chosen = position;
            left -= weight.at(total.scale);
            if left < 0.0 {
                break;
            }
        }
        chosen
    }
}
