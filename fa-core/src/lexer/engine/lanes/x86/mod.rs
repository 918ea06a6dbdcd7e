//! The kernels for x86-64. `no_x86.rs` stands in for this module elsewhere.
//!
//! With AVX-512, one instruction looks 64 bytes up in a table of 128. fa-compile puts an automaton
//! that is small enough into a few such tables, which `shuffles` reads. `wide_step` runs it in 128
//! lanes, whose text `tile` transposes, and `seams` corrects the lanes' guesses.
//!
//! `shortcuts` prepares characters beyond ASCII for either kind of stepping, and `avx2` and `avx512`
//! list the tokens after it. `scalar` has two instructions of a step by loads.

mod avx2;
mod avx512;
mod scalar;
mod seams;
mod shortcuts;
mod shuffles;
mod tile;
mod wide_step;

pub(super) use scalar::{column, store_pair};
pub(super) use shortcuts::Shortcuts;
pub(super) use shuffles::Shuffles;

use super::collect::Legend;
use super::queue::Queue;
use super::trace::Trace;
use crate::vector::Avx2;
use core::arch::x86_64::*;

/// Proof of AVX-512 F, BW, VBMI and VBMI2, and of POPCNT.
#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    fn detect() -> Option<Self> {
        use std::is_x86_feature_detected as has;
        let bytes = has!("avx512f") && has!("avx512bw");
        let shuffles = has!("avx512vbmi") && has!("avx512vbmi2");
        (!cfg!(fa_no_avx512) && Avx2::detect().is_some() && bytes && shuffles).then_some(Self(()))
    }
}

/// Proof of one of the sets that the kernels use.
pub enum InstructionSet {
    Avx512(Avx512),
    Avx2(Avx2),
}

impl InstructionSet {
    /// Those it has, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Avx512::detect().map(Self::Avx512).into_iter().chain(Avx2::detect().map(Self::Avx2))
    }

    /// See `collect::list`.
    pub fn list_rows(&self, legend: &Legend, trace: &mut Trace, queue: &mut Queue) {
        match self {
            Self::Avx512(set) => set.list_rows(legend, trace, queue),
            Self::Avx2(set) => avx2::list_rows(*set, legend, trace, queue),
        }
    }
}

/// A table that one instruction can look up. The top bit of an index is ignored.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Bytes([u8; 128]);

impl Bytes {
    #[inline(always)]
    fn get(&self, index: u8) -> u8 {
        self.0[usize::from(index) % 128]
    }

    /// [`Self::get`] for each byte of a vector.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn look_up(&self, indices: __m512i) -> __m512i {
        let halves = self.0.as_chunks().0;
        _mm512_permutex2var_epi8(load(&halves[0]), indices, load(&halves[1]))
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(bytes: &[u8; 64]) -> __m512i {
    // SAFETY: `bytes` is as long as the unaligned load.
    unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
}
