//! All the moves for one look-ahead, which make up a *level* of the graph.
//!
//! # Why it is cubic, and ends
//!
//! A reduction does not trace whole paths. It goes down one edge at a time, as a *task* on a node:
//! "pop this many more, then do that". A level has each task once, so paths that meet are followed
//! together, and a level takes O(n²) steps however long the productions are.
//!
//! Empty productions can give a node of the current level a new edge after tasks have passed it.
//! Those tasks are then sent down the new edge, which is all that hidden left recursion and cycles
//! need.

use super::derivations::Derivations;
use super::graph::{Graph, NONE};
use crate::grammar::stack::Stack;
use crate::grammar::table::{Column, Move, Reduction, State, Table};
use crate::grammar::tree::shapes::{Shapes, ShownAs};
use crate::grammar::{Exhausted, Limits};
use alloc::vec;
use alloc::vec::Vec;

/// Bytes of graph below which dead stacks are not worth collecting.
const SMALLEST_COLLECTION: usize = u16::MAX as usize;
/// Keeps every index within 30 bits.
const MOST_MEMORY: usize = u32::MAX as usize;

/// What a task does once it has popped enough.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// Counts as one way to derive the production's left side.
    Reduce(Reduction),
    /// Takes the gotos of this column.
    Goto(u32),
    /// Pushes a state in this level.
    Enter(State),
    /// Pushes a state in the next level.
    Shift(State),
}

#[derive(Clone, Copy)]
struct Task<V> {
    node: u32,
    pops: u32,
    goal: Goal,
    /// The derivations of what it has popped.
    value: V,
    /// The task that came to the same node before it.
    next: u32,
}

/// The top of one stack after a shift.
#[derive(Clone, Copy)]
struct Top<V> {
    state: State,
    under: u32,
    /// The shift, and any steps after it.
    value: V,
}

pub struct Parser<'t, D: Derivations> {
    table: Table<'t>,
    graph: Graph<D::Value>,
    derivations: D,
    tops: Vec<Top<D::Value>>,
    /// The node under a plain stack that has been released.
    floor: u32,
    position: u32,

    column: Column,
    /// The first node of this level.
    first_node: u32,
    /// By state: its node in this level, if that is no less than `first_node` and has the state.
    node_of_state: Vec<u32>,
    tasks: Vec<Task<D::Value>>,
    /// How many of `tasks` have been started.
    started: usize,
    shifted: Vec<Top<D::Value>>,
    accepting: u32,

    limits: Limits,
    work: u64,
    collect_at: usize,
}

impl<'t, D: Derivations> Parser<'t, D> {
    pub fn new(table: Table<'t>, derivations: D, limits: Limits) -> Self {
        let mut graph = Graph::new();
        // The bottom node has no edges, and its state is never read.
        let floor = graph.add_node(table.start(0), 0);
        Self {
            table,
            graph,
            derivations,
            tops: Vec::new(),
            floor,
            position: 0,
            column: Column::END,
            first_node: 0,
            node_of_state: vec![0; table.state_count()],
            tasks: Vec::new(),
            started: 0,
            shifted: Vec::new(),
            accepting: NONE,
            limits: match limits {
                Limits::NONE => limits,
                _ => Limits { memory: limits.memory.min(MOST_MEMORY), ..limits },
            },
            work: 0,
            collect_at: SMALLEST_COLLECTION,
        }
    }

    /// Moves a plain stack into the graph, as its only stack.
    pub fn absorb(&mut self, stack: &mut Stack) {
        let mut under = self.floor;
        for state in stack.below.drain(..) {
            let node = self.graph.add_node(state, self.position);
            self.graph.add_edge(node, under, D::SHIFTED);
            under = node;
        }
        self.tops.clear();
        self.tops.push(Top { state: stack.top, under, value: D::SHIFTED });
    }

    /// Hands the work back to an empty plain stack, if one top is left.
    pub fn release(&mut self, stack: &mut Stack) -> bool {
        let [only] = self.tops[..] else { return false };
        (stack.top, self.floor) = (only.state, only.under);
        true
    }

    /// Moves nodes from the graph to the bottom of the plain stack, about as many as it holds, and
    /// says whether there were any with a single edge.
    pub fn deepen(&mut self, stack: &mut Stack) -> bool {
        let held = stack.below.len();
        while stack.below.len() < 2 * held + 1
            && let Some(under) = self.graph.only_edge(self.floor)
        {
            stack.below.push(self.graph.nodes[self.floor as usize].state);
            self.floor = under;
        }
        stack.below[held..].reverse();
        stack.below.rotate_left(held);
        stack.below.len() > held
    }

    /// Reads a terminal or the end of the input. If no stack can, nothing changes.
    pub fn advance(&mut self, column: Column) -> Result<bool, Exhausted> {
        if !self.run_level(column)? {
            return Ok(false);
        }
        if column != Column::END {
            core::mem::swap(&mut self.tops, &mut self.shifted);
            self.position = self.position.wrapping_add(1);
            if !D::KEEPS_TREES {
                let pushed = self.tops.iter_mut().filter(|top| top.under >= self.first_node);
                pushed.for_each(|top| top.under = self.graph.canonical(top.under));
            }
            if self.bytes() > self.collect_at {
                self.collect();
            }
        }
        Ok(true)
    }

    /// Whether [`Parser::advance`] would succeed.
    pub fn allows(&mut self, column: Column) -> Result<bool, Exhausted> {
        let (nodes, edges) = (self.graph.nodes.len(), self.graph.edges.len());
        let allowed = self.run_level(column)?;
        self.graph.nodes.truncate(nodes);
        self.graph.edges.truncate(edges);
        Ok(allowed)
    }

    fn bytes(&self) -> usize {
        self.graph.bytes() + self.derivations.bytes()
    }

    fn collect(&mut self) {
        self.graph.collect(self.tops.iter_mut().map(|top| &mut top.under));
        let edges = self.graph.edges.iter_mut().map(|edge| &mut edge.value);
        self.derivations.collect(edges.chain(self.tops.iter_mut().map(|top| &mut top.value)));
        // Collect sooner near the limit, so that garbage alone does not reach it.
        let live = self.bytes();
        let room = self.limits.memory.saturating_sub(live) / 2;
        self.collect_at =
            live.saturating_add((2 * live).max(SMALLEST_COLLECTION).min(room.max(live / 8)));
    }

    /// Makes every move for a look-ahead, and says whether any shifts or accepts.
    fn run_level(&mut self, column: Column) -> Result<bool, Exhausted> {
        (self.column, self.accepting, self.started) = (column, NONE, 0);
        self.first_node = self.graph.nodes.len() as u32;
        self.shifted.clear();
        for index in 0..self.tops.len() {
            let Top { state, under, value } = self.tops[index];
            if !matches!(self.table.action(state, column).decode(), Move::None) {
                self.task(under, 0, Goal::Enter(state), |_| value);
            }
        }
        while let Some(&task) = self.tasks.get(self.started) {
            self.started += 1;
            self.start(task);
            if self.started % 64 == 1 {
                self.limits.allow_work(self.work)?;
                self.limits.allow_memory(self.bytes() + size_of_val(&self.tasks[..]))?;
            }
        }
        for task in self.tasks.drain(..) {
            self.graph.nodes[task.node as usize].first_task = NONE;
        }
        Ok(!self.shifted.is_empty() || self.accepting != NONE)
    }

    /// The value of a task, which is made if this level does not have it yet.
    #[inline(always)]
    fn task(
        &mut self,
        node: u32,
        pops: u32,
        goal: Goal,
        value: impl FnOnce(&mut D) -> D::Value,
    ) -> D::Value {
        let first = &mut self.graph.nodes[node as usize].first_task;
        let mut at = *first;
        self.work += 1;
        while let Some(task) = self.tasks.get(at as usize) {
            if task.pops == pops && task.goal == goal {
                return task.value;
            }
            at = task.next;
            self.work += 1;
        }
        let next = core::mem::replace(first, self.tasks.len() as u32);
        let value = value(&mut self.derivations);
        self.tasks.push(Task { node, pops, goal, value, next });
        value
    }

    #[inline]
    fn start(&mut self, task: Task<D::Value>) {
        let Task { node, value, .. } = task;
        if task.pops > 0 {
            let mut at = self.graph.nodes[node as usize].first_edge;
            while let Some(&edge) = self.graph.edges.get(at as usize) {
                self.pop(task, edge.to, edge.value);
                at = edge.next;
            }
            return;
        }
        match task.goal {
            Goal::Reduce(reduction) => {
                let symbol = self.task(node, 0, Goal::Goto(self.table.left(reduction)), D::choice);
                self.derivations.add(symbol, value, D::NOTHING, self.table.production(reduction));
            }
            Goal::Goto(left) => {
                let cell = self.table.goto(self.graph.nodes[node as usize].state, left);
                for goto in self.table.moves(cell) {
                    match goto {
                        Move::Shift(state) => self.task(node, 0, Goal::Enter(state), |_| value),
                        Move::Step(state) => self.task(node, 1, Goal::Enter(state), |_| value),
                        _ => value,
                    };
                }
            }
            Goal::Enter(state) => self.enter(state, node, value),
            Goal::Shift(state) => self.shifted.push(Top { state, under: node, value }),
        }
    }

    /// Sends a task down one edge.
    #[inline(always)]
    fn pop(&mut self, task: Task<D::Value>, to: u32, popped: D::Value) {
        let choice = self.task(to, task.pops - 1, task.goal, D::choice);
        if let (true, Goal::Reduce(reduction)) = (D::KEEPS_TREES, task.goal) {
            // The default tree gives each symbol as much as it can, but in a list the last item.
            let split = self.graph.nodes[task.node as usize].position;
            let shape = Shapes::new(self.table).production(self.table.production(reduction));
            let rank = if shape.shown_as() == ShownAs::ListTail { split } else { !split };
            self.derivations.add(choice, popped, task.value, rank);
        } else if D::KEEPS_TREES {
            // A step, which has only one way.
            self.derivations.add(choice, popped, task.value, 0);
        }
    }

    /// Puts a state of this level on top of a node.
    fn enter(&mut self, state: State, under: u32, value: D::Value) {
        let known = &mut self.node_of_state[self.table.number(state)];
        let is_current = *known >= self.first_node
            && self.graph.nodes.get(*known as usize).is_some_and(|node| node.state == state);
        if !is_current {
            *known = self.graph.add_node(state, self.position);
        }
        let node = *known;
        self.graph.add_edge(node, under, value);
        if !is_current {
            return self.add_actions(node, state);
        }
        let mut at = self.graph.nodes[node as usize].first_task;
        while let Some(&task) = self.tasks.get(at as usize) {
            if task.pops > 0 && (at as usize) < self.started {
                self.pop(task, under, value);
            }
            at = task.next;
        }
    }

    fn add_actions(&mut self, node: u32, state: State) {
        let table = self.table;
        for action in table.moves(table.action(state, self.column)) {
            let (pops, goal, value) = match action {
                Move::Shift(next) => (0, Goal::Shift(next), D::SHIFTED),
                Move::Step(next) => (1, Goal::Shift(next), D::STEPPED),
                Move::Reduce(it) if D::KEEPS_TREES => {
                    (table.length(it), Goal::Reduce(it), D::reduced(table.production(it)))
                }
                Move::Reduce(it) => (table.length(it), Goal::Goto(table.left(it)), D::NOTHING),
                Move::Accept | Move::None | Move::Fork => {
                    self.accepting = node;
                    continue;
                }
            };
            self.task(node, pops, goal, |_| value);
        }
    }

    /// The derivations and the value of the start symbol, once the end of the input has been read.
    pub fn into_forest(self) -> (D, D::Value) {
        let edge = self.graph.nodes[self.accepting as usize].first_edge;
        (self.derivations, self.graph.edges[edge as usize].value)
    }
}
