//! Row displacement: lays sparse rows over each other in one array, so that no two cells meet.
//!
//! The fullest rows go first, each to the first place where it fits. A row's search begins where
//! the last one of its size ended, and tries 64 places at once, so the time is close to linear.

use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort};

const BITS: usize = u64::BITS as usize;

/// The offset of each row, given the columns of its cells, and the length of the whole array.
pub fn displace(
    rows: &[Vec<usize>],
    budget: &mut Budget,
) -> Result<(Vec<usize>, usize), OverBudget> {
    let mut order = (0..rows.len()).collect_vec();
    order.order_by_key(|&row| usize::MAX - rows[row].len());
    let (mut offsets, mut length) = (vec![0; rows.len()], 0);
    let (mut taken, mut block, mut size) = (Vec::new(), 0, 0);
    for &row in &order {
        let columns = &rows[row][..];
        if columns.is_empty() {
            break;
        }
        if std::mem::replace(&mut size, columns.len()) != columns.len() {
            block = 0;
        }
        let mut last = 0;
        for &column in columns {
            last = last.max(column);
        }
        taken.resize(taken.len().max((length + last) / BITS + 3), 0);
        offsets[row] = loop {
            match clashes(&taken[block..], columns, budget)? {
                u64::MAX => block += 1,
                some => break block * BITS + some.trailing_ones() as usize,
            }
        };
        for column in columns {
            let place = offsets[row] + column;
            taken[place / BITS] |= 1 << (place % BITS);
        }
        length = length.max(offsets[row] + last + 1);
    }
    Ok((offsets, length))
}

/// A bit for each of the first 64 offsets at which a row meets a place that is taken.
fn clashes(taken: &[u64], columns: &[usize], budget: &mut Budget) -> Result<u64, OverBudget> {
    let (mut clashes, mut tried) = (0, 0);
    while tried < columns.len() && clashes != u64::MAX {
        let (word, bit) = (columns[tried] / BITS, columns[tried] % BITS);
        clashes |= taken[word] >> bit | taken[word + 1] << 1 << (BITS - 1 - bit);
        tried += 1;
    }
    budget.spend(tried)?;
    Ok(clashes)
}

#[cfg(test)]
mod tests {
    use super::{Budget, displace};

    #[test]
    fn no_cells_meet_and_the_array_is_within_a_third_of_plain_first_fit() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut row = |_| {
            let size = 1 << random.usize(..5);
            random.choose_multiple(0..200, size)
        };
        let rows: Vec<_> = (0..400).map(&mut row).collect();
        let (offsets, length) = displace(&rows, &mut Budget::default()).unwrap();
        let mut taken = vec![false; length];
        for (row, offset) in rows.iter().zip(offsets) {
            assert!(row.iter().all(|column| !std::mem::replace(&mut taken[offset + column], true)));
        }
        // Never looking back costs some room.
        let plain = first_fit(rows);
        assert!(length <= plain + plain / 3, "{length} against {plain}");
    }

    /// The length when each row, the fullest first, is tried at every offset from 0.
    fn first_fit(mut rows: Vec<Vec<usize>>) -> usize {
        rows.sort_by_key(|row| std::cmp::Reverse(row.len()));
        let mut taken = std::collections::BTreeSet::new();
        for row in rows {
            let fits = |offset: &usize| row.iter().all(|it| !taken.contains(&(offset + it)));
            let offset = (0..usize::MAX).find(fits).unwrap();
            taken.extend(row.iter().map(|column| offset + column));
        }
        taken.last().unwrap() + 1
    }
}
