//! Follows a fork on a few stacks side by side, until one is left.
//!
//! Most conflicts are settled a few lexemes later, and most ambiguity is local: white space that may
//! belong to either of two rules. Neither needs `glr`'s graph and forest. Here a stack is a chain of
//! *nodes*, which shares its lower part with the others. A node also points to the move before it,
//! so the top of the one that is left gives all the moves that led to it.
//!
//! # Merging
//!
//! Two stacks of the same states have the same future, so only the one that the default tree would
//! take is kept:
//!
//! - If their symbols span different text, the lowest boundary that differs decides. Whatever
//!   production comes to hold the symbol before it, the state there says how that production leans.
//!   If the state allows both, the stacks with the earliest and the latest boundary are kept.
//! - Otherwise some symbol has two derivations, which are compared from the top down.
//!
//! The stacks and the work for each lexeme are bounded, so the time is linear. Past those bounds, or
//! where a merge cannot be decided, it gives up, and `glr` reads the input from its start.

use super::build::Builder;
use super::packed::{Meaning, Part};
use super::shapes::{Shapes, ShownAs};
use crate::grammar::layout::{ENDS_EARLY, ENDS_LATE};
use crate::grammar::source::Source;
use crate::grammar::table::{Column, Move, State, Table};
use crate::grammar::{Lexeme, Limits};
use alloc::vec::Vec;
use core::cmp::Ordering;

const MOST_STACKS: usize = 48;
/// The steps that each byte of the input pays for, and that any input gets beside.
const STEPS_PER_BYTE: u64 = 256;
const FREE_STEPS: u64 = 4096;
/// Fewer nodes than this are not worth collecting.
const SMALLEST_COLLECTION: usize = 1 << 9;

/// A height of the plain stack, from 0 up to its depth, or beyond that a place in `Forks::nodes`.
type NodeId = usize;

/// One move, and the top of the stack that it leaves.
#[derive(Clone, Copy)]
struct Node {
    state: State,
    /// Where its symbol begins.
    start: u32,
    below: u32,
    /// The top before the move.
    previous: u32,
    step: Part,
}

/// How one stack stands to another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// The lesser is preferred.
    Ranked(Ordering),
    /// The lowest boundary that differs, so many symbols from the top, is in this order. What follows
    /// will decide which is preferred.
    Undecided(usize, Ordering),
    /// Both are needed.
    Unrelated,
}

/// How a fork came to an end.
pub enum Joined {
    /// One stack is left, and the builder holds it.
    Open,
    /// The builder holds the whole default tree.
    Accepted,
}

pub struct Forks<'t> {
    table: Table<'t>,
    shapes: Shapes<'t>,
    limits: Limits,
    /// The steps taken, in all forks of the input.
    work: u64,
    /// The id of the first of `nodes`.
    first: NodeId,
    nodes: Vec<Node>,
    /// Those read since the fork.
    lexemes: Vec<Lexeme>,
    /// The tops that are still to take the look-ahead, and those that have.
    pending: Vec<NodeId>,
    tops: Vec<NodeId>,
    /// Pairs of nodes over the same text, while two stacks are compared.
    twins: Vec<(NodeId, NodeId)>,
}

impl<'t> Forks<'t> {
    pub fn new(table: Table<'t>, limits: Limits) -> Self {
        Self {
            table,
            shapes: Shapes::new(table),
            limits,
            work: 0,
            first: 0,
            nodes: Vec::new(),
            lexemes: Vec::new(),
            pending: Vec::new(),
            tops: Vec::new(),
            twins: Vec::new(),
        }
    }

    /// Goes on from a stack that forks on `next`. Each lexeme must span some text. `None` if the
    /// input is no sentence, or it gives up.
    pub fn follow(
        &mut self,
        builder: &mut Builder<'_>,
        mut next: Option<Lexeme>,
        input: &mut impl Source,
    ) -> Option<Joined> {
        self.first = builder.depth + 1;
        self.nodes.clear();
        self.lexemes.clear();
        self.pending.push(builder.depth);
        let mut collect_at = SMALLEST_COLLECTION;
        loop {
            let start =
                next.or(self.lexemes.last().map(|last| Lexeme { start: last.end, ..*last }));
            let start = start.map_or(builder.end, |it| it.start as u32);
            self.advance(builder, self.table.column(next), start)?;
            self.lexemes.extend(next);
            match self.tops[..] {
                [only] => {
                    self.hand_back(builder, only);
                    return Some(if next.is_some() { Joined::Open } else { Joined::Accepted });
                }
                [_, _, ..] if next.is_some() => {}
                _ => return None,
            }
            if self.nodes.len() > collect_at {
                self.collect();
                collect_at = 2 * self.nodes.len() + SMALLEST_COLLECTION;
            }
            core::mem::swap(&mut self.pending, &mut self.tops);
            next = input.next();
        }
    }

    /// Makes every move for a look-ahead that begins at `ahead`.
    fn advance(&mut self, plain: &Builder<'_>, column: Column, ahead: u32) -> Option<()> {
        let table = self.table;
        let most_work = self.limits.work.min(FREE_STEPS + STEPS_PER_BYTE * u64::from(ahead));
        let held = size_of_val(&self.nodes[..]) + size_of_val(&self.lexemes[..]);
        let room = self.limits.memory.min(u32::MAX as usize).checked_sub(held)? / size_of::<Node>();
        let most_work = most_work.min(self.work + room as u64);
        while let Some(top) = self.pending.pop() {
            let node = self.node(plain, top);
            let previous = top as u32;
            for action in table.moves(table.action(node.state, column)) {
                let read = match action {
                    Move::Shift(state) => self.add(Node {
                        state,
                        start: ahead,
                        below: previous,
                        previous,
                        step: Part::SHIFT,
                    }),
                    Move::Step(state) => {
                        self.add(Node { state, previous, step: Part::STEP, ..node })
                    }
                    Move::Reduce(reduction) => {
                        let (mut start, mut below) = (ahead, previous);
                        for _ in 0..table.length(reduction) {
                            Node { start, below, .. } = self.node(plain, below as usize);
                        }
                        let goto = table
                            .goto(self.node(plain, below as usize).state, table.left(reduction));
                        let Move::Shift(state) = goto.decode() else { return None };
                        let step = Part::reduce(table.production(reduction));
                        let reduced = self.add(Node { state, start, below, previous, step });
                        self.pending.push(reduced);
                        continue;
                    }
                    Move::Accept | Move::None | Move::Fork => top,
                };
                self.merge(plain, read)?;
            }
            if self.work > most_work {
                return None;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn add(&mut self, node: Node) -> NodeId {
        self.work += 1;
        self.nodes.push(node);
        self.first + self.nodes.len() - 1
    }

    /// A node. One of the plain stack has no move.
    #[inline(always)]
    fn node(&self, plain: &Builder<'_>, id: NodeId) -> Node {
        if let Some(own) = id.checked_sub(self.first) {
            return self.nodes[own];
        }
        let state = if id == plain.depth { plain.state } else { plain.frames[id].below };
        let below = id.wrapping_sub(1);
        let start = plain.frames.get(below).map_or(0, |frame| frame.start);
        Node { state, start, below: below as u32, previous: 0, step: Part::NOTHING }
    }

    /// Adds a stack that has taken the look-ahead, unless a better one has the same states.
    #[inline]
    fn merge(&mut self, plain: &Builder<'_>, top: NodeId) -> Option<()> {
        let mut is_undecided = false;
        for index in 0..self.tops.len() {
            match self.compare(plain, top, self.tops[index]) {
                Standing::Ranked(order) => {
                    if order.is_lt() {
                        self.tops[index] = top;
                    }
                    return Some(());
                }
                Standing::Undecided(..) => is_undecided = true,
                Standing::Unrelated => {}
            }
        }
        self.tops.push(top);
        if is_undecided
            && let Some(index) =
                (0..self.tops.len()).find(|&it| self.is_between(plain, self.tops[it]))
        {
            self.tops.swap_remove(index);
        }
        (self.tops.len() <= MOST_STACKS).then_some(())
    }

    /// Whether a stack loses to another whichever way an undecided boundary comes to lean.
    fn is_between(&mut self, plain: &Builder<'_>, top: NodeId) -> bool {
        let mut standings = [Standing::Unrelated; MOST_STACKS + 1];
        for (index, standing) in standings.iter_mut().enumerate().take(self.tops.len()) {
            *standing = self.compare(plain, top, self.tops[index]);
        }
        standings.iter().any(|standing| match *standing {
            Standing::Undecided(height, order) => {
                standings.contains(&Standing::Undecided(height, order.reverse()))
            }
            Standing::Ranked(_) | Standing::Unrelated => false,
        })
    }

    fn compare(&mut self, plain: &Builder<'_>, mut one: NodeId, mut other: NodeId) -> Standing {
        let mut lowest = None;
        self.twins.clear();
        while one != other {
            let (ours, theirs) = (self.node(plain, one), self.node(plain, other));
            if ours.state != theirs.state || one == 0 || other == 0 {
                return Standing::Unrelated;
            }
            self.work += 1;
            self.twins.push((one, other));
            (one, other) = (ours.below as usize, theirs.below as usize);
            if ours.start != theirs.start {
                lowest = Some((one, self.twins.len(), ours.start.cmp(&theirs.start)));
            }
        }
        let Some((before, height, order)) = lowest else {
            return self.compare_derivations(plain).map_or(Standing::Unrelated, Standing::Ranked);
        };
        match self.node(plain, before).state {
            state if self.table.has(state, ENDS_EARLY) => Standing::Ranked(order),
            state if self.table.has(state, ENDS_LATE) => Standing::Ranked(order.reverse()),
            _ => Standing::Undecided(height, order),
        }
    }

    /// Looks through `twins` for a symbol that is derived in two ways, and ranks those. `None` if
    /// that would take it into the plain stack.
    fn compare_derivations(&mut self, plain: &Builder<'_>) -> Option<Ordering> {
        while let Some((one, other)) = self.twins.pop() {
            let (ours, theirs) = (self.node(plain, one), self.node(plain, other));
            let production = match (ours.step.meaning(), theirs.step.meaning()) {
                (Meaning::Shift | Meaning::Step, Meaning::Shift | Meaning::Step) => continue,
                (Meaning::Reduce(ours), Meaning::Reduce(theirs)) if ours != theirs => {
                    return Some(ours.cmp(&theirs));
                }
                (Meaning::Reduce(production), Meaning::Reduce(_)) => production,
                _ => return None,
            };
            let (mut one, mut other) = (ours.previous as usize, theirs.previous as usize);
            let mut lowest = Ordering::Equal;
            for _ in 0..self.shapes.length(production) {
                let (ours, theirs) = (self.node(plain, one), self.node(plain, other));
                self.work += 1;
                self.twins.extend((one != other).then_some((one, other)));
                lowest = ours.start.cmp(&theirs.start).then(lowest);
                (one, other) = (ours.below as usize, theirs.below as usize);
            }
            if lowest.is_ne() {
                let is_tail = self.shapes.production(production).shown_as() == ShownAs::ListTail;
                return Some(if is_tail { lowest } else { lowest.reverse() });
            }
        }
        Some(Ordering::Equal)
    }

    /// Makes the moves of one stack on the plain one.
    fn hand_back(&mut self, builder: &mut Builder<'_>, mut top: NodeId) {
        self.tops.clear();
        while let Some(own) = top.checked_sub(self.first) {
            self.pending.push(own);
            top = self.nodes[own].previous as usize;
        }
        let mut lexemes = &self.lexemes[..];
        while let Some(own) = self.pending.pop() {
            builder.follow(self.nodes[own].step, &mut lexemes);
            builder.state = self.nodes[own].state;
        }
    }

    /// Drops the nodes that led to none of the tops. A node points only to older ones.
    fn collect(&mut self) {
        const DEAD: u32 = u32::MAX;
        let (first, mut moved) = (self.first, alloc::vec![DEAD; self.nodes.len()]);
        for mut id in self.tops.iter().copied() {
            while id >= first && core::mem::replace(&mut moved[id - first], 0) == DEAD {
                id = self.nodes[id - first].previous as usize;
            }
        }
        let renamed =
            |moved: &[u32], id: u32| (id as usize).checked_sub(first).map_or(id, |own| moved[own]);
        let mut kept = 0;
        for own in 0..self.nodes.len() {
            if moved[own] != DEAD {
                let node = self.nodes[own];
                let (below, previous) =
                    (renamed(&moved, node.below), renamed(&moved, node.previous));
                (self.nodes[kept], moved[own]) =
                    (Node { below, previous, ..node }, (first + kept) as u32);
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        self.tops.iter_mut().for_each(|top| *top = renamed(&moved, *top as u32) as usize);
    }
}
