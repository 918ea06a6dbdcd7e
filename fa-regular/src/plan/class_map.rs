//! The trie from characters beyond ASCII to their classes, as the runtime's `ClassMap` reads it.

use super::packed::Packed;
use crate::collections::{CollectVec, Interner};
use crate::regular::{ClassId, Classes};

/// Children of a node.
const FAN: usize = 64;

/// A trie over code points, six bits a level, whose equal nodes are shared.
pub struct ClassMap {
    /// For each 4,096 code points, a node of `middle`.
    pub top: Packed,
    /// For each 64 code points, a node of `leaves`.
    pub middle: Packed,
    /// For each code point, a place in `classes`.
    pub leaves: Packed,
    /// The classes that occur, as [`non_ascii_classes`] lists them.
    pub classes: Packed,
}

/// The classes that have a member beyond ASCII, ascending.
pub fn non_ascii_classes(classes: &Classes) -> Vec<ClassId> {
    classes.ids().filter_map_vec(|class| classes.members(class).first_from(0x80).and(Some(class)))
}

impl ClassMap {
    /// The trie for classes that cover all of Unicode.
    pub fn new(classes: &Classes) -> Self {
        let non_ascii = non_ascii_classes(classes);
        // Runs of equal values, each with its end. A gap takes the value that follows it.
        let mut runs = Vec::new();
        for &(_, last, class) in classes.pieces() {
            if last >= 0x80 {
                runs.push((last as usize + 1, non_ascii.partition_point(|&other| other < class)));
            }
        }
        let (leaves, runs) = level(&runs);
        let (middle, runs) = level(&runs);
        let mut top = Vec::new();
        for &(end, node) in &runs {
            top.resize(end, node);
        }
        let classes = non_ascii.iter().map_vec(|class| class.index());
        Self {
            top: Packed::new(&top),
            middle: Packed::new(&middle),
            leaves: Packed::new(&leaves),
            classes: Packed::new(&classes),
        }
    }
}

/// Cuts runs of values into nodes. Returns the distinct nodes' cells, and runs of node numbers.
fn level(runs: &[(usize, usize)]) -> (Vec<usize>, Vec<(usize, usize)>) {
    let mut numbers = Interner::default();
    let (mut cells, mut above) = (Vec::new(), Vec::new());
    let (mut at, mut node) = (0, Vec::new());
    for &(end, value) in runs {
        while at < end {
            let whole_nodes = if node.is_empty() { (end - at) / FAN } else { 0 };
            let taken = (end - at).min(FAN - node.len());
            node.resize(node.len() + taken, value);
            at += taken.max(whole_nodes * FAN);
            if node.len() == FAN {
                let number = numbers.intern(&node);
                if number * FAN == cells.len() {
                    cells.extend_from_slice(&node);
                }
                above.push((at / FAN, number));
                node.clear();
            }
        }
    }
    (cells, above)
}
