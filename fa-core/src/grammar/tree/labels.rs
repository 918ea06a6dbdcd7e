//! Finds the children that a rule calls `label:`.
//!
//! A tree does not hold labels, so they cost nothing until they are asked for. Instead, each
//! alternative that has labels is a regular expression over its children, compiled by fa-compile's
//! `plan/parser/labels.rs`, and the children are matched against it.
//!
//! The table is 32-bit words: by the number of each alternative, the offset of its program or else
//! 0, and then the programs. An instruction is `operand << 3 | operation`:
//!
//! | Operation | Does |
//! |---|---|
//! | 0 | Ends the match, if no child is left |
//! | 1, 2 | Reads a child: the terminal, or the rule, that [`Symbol`] gives this number |
//! | 3 | Gives the child that is read next the label of this number |
//! | 4 | Goes on with the next instruction, and if that fails, at this offset in the program |
//! | 5 | Goes on at this offset in the program |

use super::{Node, Symbol};
use crate::grammar::table::Words;
use alloc::vec;
use alloc::vec::Vec;

/// The labels of one grammar.
#[derive(Clone, Copy)]
pub struct Labels<'t> {
    names: &'t [&'t str],
    table: Words<'t>,
}

enum Instruction {
    End,
    Read(Symbol),
    Label(usize),
    Fork(usize),
    Jump(usize),
}

impl<'t> Labels<'t> {
    /// Those of a grammar that has none.
    pub const NONE: Self = Self::new(&[], &[]);

    /// Takes the names in sorted order.
    pub const fn new(names: &'t [&'t str], table: &'t [u8]) -> Self {
        Self { names, table: Words::new(table) }
    }

    /// The children of `node` that have the label.
    #[inline]
    pub(super) fn find<'n, 'a>(self, node: Node<'n, 'a>, label: &str) -> Option<Vec<Node<'n, 'a>>> {
        let label = self.names.binary_search(&label).ok()?;
        let start = Some(self.table.size(node.shape()?.number())).filter(|&start| start > 0)?;
        let program = Program(self.table.from(start));
        let mut children: Vec<_> = node.children().filter(|child| !child.is_error()).collect();
        let mut has_label = program.run(&children, label)?.into_iter();
        children.retain(|_| has_label.next() == Some(true));
        Some(children)
    }
}

struct Program<'t>(Words<'t>);

impl Program<'_> {
    #[inline]
    fn instruction(&self, at: usize) -> Instruction {
        let operand = self.0.get(at) >> 3;
        match self.0.get(at) & 7 {
            0 => Instruction::End,
            1 => Instruction::Read(Symbol::Terminal(operand)),
            2 => Instruction::Read(Symbol::Rule(operand)),
            3 => Instruction::Label(operand as usize),
            4 => Instruction::Fork(operand as usize),
            _ => Instruction::Jump(operand as usize),
        }
    }

    /// Whether each child has the label. It backtracks, but tries no fork twice at one child, so
    /// its time is at most the program's length times the number of children.
    #[inline]
    fn run(&self, children: &[Node<'_, '_>], label: usize) -> Option<Vec<bool>> {
        let length =
            (0..).take_while(|&at| !matches!(self.instruction(at), Instruction::End)).count();
        let mut has_label = vec![false; children.len()];
        let (mut tried, mut choices) = (Vec::new(), Vec::new());
        let (mut at, mut child, mut is_labelled) = (0, 0, false);
        loop {
            let goes_on = match self.instruction(at) {
                Instruction::End if child == children.len() => return Some(has_label),
                Instruction::Read(symbol)
                    if children.get(child).map(|&it| it.into()) == Some(symbol) =>
                {
                    has_label[child] = core::mem::take(&mut is_labelled);
                    child += 1;
                    Some(at + 1)
                }
                Instruction::End | Instruction::Read(_) => None,
                Instruction::Label(given) => {
                    is_labelled |= given == label;
                    Some(at + 1)
                }
                Instruction::Fork(other) => {
                    tried.resize(length * (children.len() + 1), false);
                    let is_new = !core::mem::replace(&mut tried[child * length + at], true);
                    choices.extend(is_new.then_some((other, child)));
                    is_new.then_some(at + 1)
                }
                Instruction::Jump(to) => Some(to),
            };
            (at, child, is_labelled) = match goes_on {
                Some(next) => (next, child, is_labelled),
                None => choices.pop().map(|(at, child)| (at, child, false))?,
            };
        }
    }
}
