//! Sparse rows, laid over each other in one table.
//!
//! Each row has a *base* of its own, and its cell for a class is at the base plus the class. A
//! second table holds that class, which tells the row's own cells from those of others.

use super::{Classes, ENTRIES, Table, each};

/// The base of a row without cells.
pub(super) const NO_ROW: u8 = 0;

/// A base for each row, or [`NO_ROW`] where there is no room. The fullest rows choose first.
pub(super) fn bases(rows: &[Classes]) -> Vec<u8> {
    let (mut bases, mut taken_bases, mut taken_cells) = (vec![NO_ROW; rows.len()], 1_u128, 0);
    for least in [8, 4, 2, 1, 0] {
        for (row, base) in rows.iter().zip(&mut bases) {
            if *base != NO_ROW || row.count_ones() < least {
                continue;
            }
            let fits = |base: u32| {
                taken_bases >> base & 1 == 0 && row.rotate_left(base) & taken_cells == 0
            };
            if let Some(found) = (0..ENTRIES as u32).find(|&base| fits(base)) {
                *base = found as u8;
                taken_bases |= 1 << found;
                taken_cells |= row.rotate_left(found);
            }
        }
    }
    bases
}

/// The classes and targets of the cells of `rows` at `bases`. `target` takes a row's number and a class.
pub(super) fn cells(
    rows: &[Classes],
    bases: &[u8],
    target: &dyn Fn(usize, usize) -> u8,
) -> [Table; 2] {
    let (mut checks, mut targets) = ([u8::MAX; ENTRIES], [0; ENTRIES]);
    for (row, &base) in bases.iter().enumerate() {
        for class in each(if base == NO_ROW { 0 } else { rows[row] }) {
            let cell = (usize::from(base) + class) % ENTRIES;
            (checks[cell], targets[cell]) = (class as u8, target(row, class));
        }
    }
    [checks, targets]
}
