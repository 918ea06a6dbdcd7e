//! The `match` back end: what the code of each state does.

use super::bytes::Bytes;
use super::machine::{Edge, Machine};
use crate::collections::CollectVec;
use crate::plan::flow::Flow;
use crate::regular::StateId;
use crate::tagged::ActionId;

/// A chain shorter than this is read a byte at a time.
const SHORTEST_CHAIN: usize = 4;
/// A set of more ranges than this is cheaper to look up than to compare with.
const MOST_CHAIN_RANGES: usize = 6;

/// What code finds out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Whether the whole input matches. This code is `const`, and so calls no vector kernel.
    Whole,
    /// The longest match from a position.
    Longest,
    /// The groups of a match whose ends are given.
    Groups,
}

/// The code of one state.
pub enum Node {
    /// It passes in one test several states that do not accept, and each have one edge of bytes.
    Chain {
        /// The bytes of each edge.
        sets: Vec<Bytes>,
        /// The action of each edge.
        actions: Vec<ActionId>,
        /// Where the last edge leads.
        target: StateId,
    },
    /// It reads one symbol.
    Step {
        /// The run that a kernel passes over first, by its position in the machine's.
        run: Option<usize>,
        /// The edges that can be taken after that.
        edges: Vec<Edge>,
    },
}

/// A DFA as branches.
pub struct Code {
    /// What it finds out.
    pub goal: Goal,
    /// The node of each state. Nothing jumps to those of states inside a chain.
    pub nodes: Vec<Node>,
    /// Their layout.
    pub flow: Flow,
}

impl Code {
    /// Plans the code of `machine`.
    pub fn new(machine: &Machine, goal: Goal) -> Self {
        let starts = machine.starts();
        let mut arrivals = vec![0; machine.dfa.len()];
        for state in machine.dfa.states() {
            machine.edges(state).iter().for_each(|edge| arrivals[edge.target.index()] += 1);
        }
        let roots = starts.iter().map_vec(|start| start.index());
        roots.iter().for_each(|&root| arrivals[root] += 1);
        let mut nodes = machine.dfa.states().map_vec(|_| Node::Step { run: None, edges: vec![] });
        let mut successors = vec![Vec::new(); machine.dfa.len()];
        let (mut seen, mut todo) = (vec![false; machine.dfa.len()], starts);
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                let node =
                    chain(machine, state, &arrivals).unwrap_or_else(|| step(machine, state, goal));
                for &target in &node.targets() {
                    successors[state.index()].push(target.index());
                    todo.push(target);
                }
                nodes[state.index()] = node;
            }
        }
        Self { goal, nodes, flow: Flow::new(&successors, &roots) }
    }
}

impl Node {
    fn targets(&self) -> Vec<StateId> {
        match self {
            Self::Chain { target, .. } => vec![*target],
            Self::Step { edges, .. } => edges.iter().map_vec(|edge| edge.target),
        }
    }
}

/// The chain that starts at `state`, if it is long enough to pay. It ends where another edge joins.
fn chain(machine: &Machine, mut state: StateId, arrivals: &[usize]) -> Option<Node> {
    let (mut sets, mut actions) = (Vec::new(), Vec::new());
    while let [edge] = machine.edges(state)
        && !edge.is_multibyte
        && !machine.can_accept(state)
        && (sets.is_empty() || arrivals[state.index()] == 1)
        && edge.bytes.symbols().ranges().len() <= MOST_CHAIN_RANGES
    {
        sets.push(edge.bytes);
        actions.push(edge.action);
        state = edge.target;
    }
    (sets.len() >= SHORTEST_CHAIN).then_some(Node::Chain { sets, actions, target: state })
}

fn step(machine: &Machine, state: StateId, goal: Goal) -> Node {
    let run = if goal == Goal::Whole { None } else { machine.run(state) };
    let is_passed = |edge: &Edge| {
        let covers = |run: Bytes| {
            edge.bytes & !run == Bytes::NONE && (!edge.is_multibyte || run.contains(0x80))
        };
        edge.is_idle_in(state) && matches!(run, Some(run) if covers(machine.runs[run]))
    };
    let taken = |edge: &Edge| if is_passed(edge) { None } else { Some(edge.clone()) };
    Node::Step { run, edges: machine.edges(state).iter().filter_map_vec(taken) }
}
