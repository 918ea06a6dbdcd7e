//! The Cocke-Younger-Kasami algorithm with bit-parallel rows: O(n³ / 64) time, O(n² / 8) bytes for
//! each nonterminal.
//!
//! For each start and nonterminal the chart has a row of bits, one for each end. Starts are filled
//! from right to left. Where `B` derives `start..middle`, a rule `A → B C` adds the whole row of `C`
//! at `middle` to the row of `A` at `start`, and empty cells cost nothing.
//!
//! The table's section is a word that says whether precedence is in use, then the offset of each
//! entry's record. A record holds the number of rows, the start symbol's row and whether ε is a
//! sentence, then the offsets of lists: the nonterminal of each row; for each row `B`, the rows `C`
//! and `A` of its rules; for each terminal, the rows that derive it.

use super::table::{Table, Words};
use super::{Exhausted, Lexeme, Limits};
use alloc::vec;
use alloc::vec::Vec;

const BITS: usize = u64::BITS as usize;

#[derive(Clone, Copy)]
struct NormalForm<'t> {
    section: Words<'t>,
    record: Words<'t>,
    rows: usize,
    terminals: u32,
}

impl<'t> NormalForm<'t> {
    fn list(self, number: usize) -> &'t [[u8; 4]] {
        self.section.list(self.record.size(3 + number))
    }

    /// `[C, A]` for each rule `A → first C`.
    fn rules(self, first: usize) -> impl Iterator<Item = [usize; 2]> {
        self.list(1 + first).as_chunks().0.iter().map(|pair| pair.map(row))
    }

    fn rows_deriving(self, terminal: u32) -> impl Iterator<Item = usize> {
        let list =
            (terminal < self.terminals).then(|| self.list(1 + self.rows + terminal as usize));
        list.unwrap_or_default().iter().copied().map(row)
    }
}

fn row(word: [u8; 4]) -> usize {
    u32::from_le_bytes(word) as usize
}

/// Which nonterminals of the normal form derive which parts of an input.
pub struct Chart<'t> {
    form: NormalForm<'t>,
    length: usize,
    /// Words in a row.
    width: usize,
    /// For each start: a row for each nonterminal. Bit `end - 1` stands for `end`.
    bits: Vec<u64>,
}

impl<'t> Chart<'t> {
    pub(super) fn new(
        table: Table<'t>,
        entry: usize,
        input: &[Lexeme],
        limits: Limits,
    ) -> Result<Self, Exhausted> {
        let section = table.section();
        let record = section.from(section.size(1 + entry));
        let form =
            NormalForm { section, record, rows: record.size(0), terminals: table.terminals() };
        let width = input.len().div_ceil(BITS);
        let words = input.len().saturating_mul(width).saturating_mul(form.rows);
        limits.allow_memory(words.saturating_mul(size_of::<u64>()))?;
        let mut chart = Self { form, length: input.len(), width, bits: vec![0; words] };
        let mut work = 0;
        for (start, lexeme) in input.iter().enumerate().rev() {
            work += chart.fill(start, lexeme.terminal);
            limits.allow_work(work)?;
        }
        Ok(chart)
    }

    /// Fills the rows of one start, given all later ones, and returns the steps taken.
    fn fill(&mut self, start: usize, terminal: u32) -> u64 {
        let Self { form, width, length, .. } = *self;
        let block = form.rows * width;
        let (own, later) = self.bits[start * block..].split_at_mut(block);
        for row in form.rows_deriving(terminal) {
            own[row * width + start / BITS] |= 1 << (start % BITS);
        }
        let mut work = 0;
        for word in start / BITS..width {
            // A cell only ever adds cells with later ends, so ends are taken in order.
            let mut open = u64::MAX;
            loop {
                work += form.rows;
                let any = own[word..].iter().step_by(width).fold(0, |any, bits| any | bits) & open;
                let bit = any.trailing_zeros() as usize;
                let middle = word * BITS + bit + 1;
                if any == 0 || middle == length {
                    break;
                }
                open = u64::MAX << bit << 1;
                let at_middle = &later[(middle - start - 1) * block..][..block];
                for first in 0..form.rows {
                    if own[first * width + word] >> bit & 1 == 0 {
                        continue;
                    }
                    for [second, parent] in form.rules(first) {
                        let from = &at_middle[second * width..][word..width];
                        let to = &mut own[parent * width..][word..width];
                        to.iter_mut().zip(from).for_each(|(to, from)| *to |= from);
                        work += 1 + from.len() / 4;
                    }
                }
            }
        }
        work as u64
    }

    /// Whether a nonterminal, by its number in the normal form, derives the `length` terminals
    /// from `start`.
    pub fn derives(&self, nonterminal: usize, start: usize, length: usize) -> bool {
        let found = self.form.list(0).binary_search_by_key(&nonterminal, |&word| row(word));
        found.is_ok_and(|row| self.holds(row, start, start.saturating_add(length)))
    }

    fn holds(&self, row: usize, start: usize, end: usize) -> bool {
        start < end && end <= self.length && {
            let word = self.bits[(start * self.form.rows + row) * self.width + (end - 1) / BITS];
            word >> ((end - 1) % BITS) & 1 == 1
        }
    }

    /// Whether the input is a sentence, unless the rules allow it and precedence may not.
    pub(super) fn settles(&self) -> Option<bool> {
        let derived = match self.length {
            0 => self.form.record.get(2) != 0,
            length => self.holds(self.form.record.size(1), 0, length),
        };
        let uses_precedence = self.form.section.get(0) != 0;
        (!derived || !uses_precedence).then_some(derived)
    }
}
