//! The useful part of a tagged NFA as a plain graph, for the analyses before determinisation.

use super::TaggedNfa;
use crate::regular::Input;

/// An edge, in either direction.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub to: usize,
    /// How many bytes it reads, if that is fixed.
    pub width: Option<usize>,
}

/// The NFA's states, then a source before all its starts and a sink after all its ends. From a
/// state on a path from the source to the sink, arcs lead only to other such states.
pub(super) struct Graph {
    pub forward: Vec<Vec<Arc>>,
    pub backward: Vec<Vec<Arc>>,
    /// For each node, its tag. The source and the sink have the two numbers after the tags'.
    pub marks: Vec<Option<usize>>,
}

impl Graph {
    pub fn new(tagged: &TaggedNfa) -> Self {
        let nfa = &tagged.nfa;
        let (source, sink) = (nfa.len(), nfa.len() + 1);
        let (mut all, mut marks) = (vec![Vec::new(); sink + 1], Vec::new());
        for state in nfa.states() {
            marks.push(nfa.tag(state).map(|tag| tag.index()));
            for edge in nfa.edges(state) {
                let mut width = Some(0);
                if let Input::Symbols(set) = edge.input {
                    let ranges = nfa.sets()[set.index()].ranges();
                    let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else {
                        continue;
                    };
                    let least = tagged.width(first.0);
                    width = (least == tagged.width(last.1)).then_some(least);
                }
                all[state.index()].push(Arc { to: edge.to.index(), width });
            }
        }
        marks.push(Some(tagged.tag_count()));
        marks.push(Some(tagged.tag_count() + 1));
        for kind in 0..5 {
            all[source].push(Arc { to: tagged.starts[kind].index(), width: Some(0) });
            all[tagged.ends[kind].index()].push(Arc { to: sink, width: Some(0) });
        }
        let backward = reversed(&all, &reach(&all, source, &|_| true));
        let forward = reversed(&backward, &reach(&backward, sink, &|_| true));
        Self { forward, backward, marks }
    }

    /// For each node, whether some path from it reaches the sink without passing the tag `tag`.
    pub fn escapes(&self, tag: Option<usize>) -> Vec<bool> {
        let passes = |node: usize| tag.is_none() || self.marks[node] != tag;
        reach(&self.backward, self.marks.len() - 1, &passes)
    }
}

/// The nodes that `root` reaches through those that are `open`.
fn reach(arcs: &[Vec<Arc>], root: usize, open: &dyn Fn(usize) -> bool) -> Vec<bool> {
    let (mut reached, mut todo) = (vec![false; arcs.len()], vec![root]);
    reached[root] = true;
    while let Some(node) = todo.pop() {
        for arc in &arcs[node] {
            if !reached[arc.to] && open(arc.to) {
                reached[arc.to] = true;
                todo.push(arc.to);
            }
        }
    }
    reached
}

/// The arcs out of the nodes that are `kept`, turned round.
fn reversed(arcs: &[Vec<Arc>], kept: &[bool]) -> Vec<Vec<Arc>> {
    let mut turned = vec![Vec::new(); arcs.len()];
    for node in 0..arcs.len() {
        for arc in if kept[node] { &arcs[node][..] } else { &[] } {
            turned[arc.to].push(Arc { to: node, width: arc.width });
        }
    }
    turned
}
