//! The place of `x86` on other targets and under `forbid_unsafe`. Its types have no values, and
//! the two functions are the safe twins of `scalar`'s.

use super::collect::Legend;
use super::queue::Queue;
use super::trace::Trace;
use alloc::boxed::Box;

#[inline(always)]
pub(super) fn column<const LEN: usize>(cells: &[u16; LEN], symbol: u8) -> &[u16] {
    &cells[usize::from(symbol)..]
}

#[inline(always)]
pub(super) fn store_pair(pair: &mut [u16; 2], first: u16, second: u16) {
    *pair = [first, second];
}

pub(super) enum Shuffles {}

impl Shuffles {
    pub const BLOCK: usize = 0;

    pub fn is_available() -> bool {
        false
    }

    pub fn new(_: &[u8]) -> Option<Self> {
        None
    }

    pub fn step(&self, _: &[u8], _: &[u8], _: &mut Trace) {
        match *self {}
    }

    pub fn list(&self, _: &mut Trace, _: &mut Queue) {
        match *self {}
    }
}

pub(super) enum Shortcuts {}

impl Shortcuts {
    pub fn new<'a>(_: &dyn Fn(usize) -> &'a [u8; 64]) -> Option<Box<Self>> {
        None
    }

    pub fn replace(&self, _: &mut [u8], _: usize, _: usize) -> (usize, u64) {
        match *self {}
    }
}

pub(super) enum InstructionSet {}

impl InstructionSet {
    pub fn available() -> impl Iterator<Item = Self> {
        core::iter::empty()
    }

    pub fn list_rows(&self, _: &Legend, _: &mut Trace, _: &mut Queue) {
        match *self {}
    }
}
