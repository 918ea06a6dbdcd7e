//! How often each terminal has followed each other in this input. Of the insertions that work
//! equally well, the search takes the one that is most like the text before it.

use alloc::vec::Vec;

use super::map::Map;
use crate::grammar::Lexeme;

/// At each error, at most so many of the tokens before it are counted.
const MOST_NEW_TOKENS: usize = 2000;

/// In the place of a second terminal: any.
const ANY: u32 = u32::MAX;

#[derive(Default)]
pub struct Bigrams {
    /// By two terminals: an index into `counts`.
    indexes: Map,
    counts: Vec<u32>,
}

impl Bigrams {
    #[inline]
    pub fn add(&mut self, lexemes: &[Lexeme]) {
        for pair in lexemes.windows(2).rev().take(MOST_NEW_TOKENS) {
            for key in [(pair[0].terminal, pair[1].terminal), (pair[0].terminal, ANY)] {
                match self.indexes.get_or_set(key, self.counts.len() as u32) {
                    Some(index) => self.counts[index as usize] += 1,
                    None => self.counts.push(1),
                }
            }
        }
    }

    /// A measure of the chance that `middle` stands between two terminals. It is 0 unless it has
    /// been seen beside both.
    #[inline]
    pub fn likelihood(&self, before: u32, middle: u32, after: u32) -> u64 {
        let count = |key| self.indexes.get(key).map_or(0, |at| u64::from(self.counts[at as usize]));
        count((before, middle)) * ((count((middle, after)) << 16) / count((middle, ANY)).max(1))
    }
}
