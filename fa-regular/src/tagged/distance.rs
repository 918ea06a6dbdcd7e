//! Tags that need no register, because they lie a fixed number of bytes from another point.
//!
//! Two tags are tied if every path passes them in turn, always the same distance apart. The start
//! and the end of the match count as tags here. Of each set of tied tags only one is followed: none
//! if the set holds an end of the match, and otherwise a late one, since by then fewer paths are
//! still in the running.
//!
//! Cost: a search for each pair of tags, which ends at the first loop or character of varying length.

use super::graph::{Arc, Graph};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;

/// A point from which tags are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// The start of the match.
    Start,
    /// Its end.
    End,
    /// A tag that is followed, by its position in an exit. It is unset if its group took no part.
    Column(usize),
}

/// Where a tag lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The point that it is measured from.
    pub base: Base,
    /// How many bytes after that it is.
    pub offset: isize,
}

/// The place of each tag, and the tag that each column follows.
pub(super) fn places(
    graph: &Graph,
    tags: usize,
    budget: &mut Budget,
) -> Result<(Vec<Place>, Vec<usize>), OverBudget> {
    let (start, end) = (tags, tags + 1);
    let mut search = Search::new(graph, tags + 2);
    // Each tag's offset from the leader of its set.
    let (mut leaders, mut offsets) = ((0..tags + 2).collect_vec(), vec![0; tags + 2]);
    for early in 0..tags + 2 {
        for late in 0..tags + 2 {
            let (first, second) = (leaders[early], leaders[late]);
            budget.spend(1)?;
            if first == second || first >= start && second >= start {
                continue;
            }
            let Some(gap) = search.gap(&graph.forward, early, late, budget)? else { continue };
            if search.gap(&graph.backward, late, early, budget)?.is_none() {
                continue;
            }
            let apart = offsets[early] + gap as isize - offsets[late];
            let (old, new, shift) =
                if first >= start { (second, first, apart) } else { (first, second, -apart) };
            for tag in 0..tags {
                if leaders[tag] == old {
                    leaders[tag] = new;
                    offsets[tag] += shift;
                }
            }
        }
    }
    let (mut followed, mut columns, mut places) = (Vec::new(), Vec::new(), Vec::new());
    for (tag, &leader) in leaders[..tags].iter().enumerate() {
        columns.push(followed.len());
        if leader == tag {
            followed.push(tag);
        }
    }
    for tag in 0..tags {
        let base = match leaders[tag] {
            leader if leader == start => Base::Start,
            leader if leader == end => Base::End,
            leader => Base::Column(columns[leader]),
        };
        places.push(Place { base, offset: offsets[tag] });
    }
    Ok((places, followed))
}

struct Search<'a> {
    marks: &'a [Option<usize>],
    /// The useful nodes of each mark.
    nodes: Vec<Vec<usize>>,
    /// For each node, the last round that met it, and at what distance.
    met: Vec<(usize, usize)>,
    round: usize,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph, marks: usize) -> Self {
        let mut nodes = vec![Vec::new(); marks];
        for node in 0..graph.marks.len() {
            if let Some(mark) = graph.marks[node]
                && (!graph.forward[node].is_empty() || mark == marks - 1)
            {
                nodes[mark].push(node);
            }
        }
        Self { marks: &graph.marks, nodes, met: vec![(0, 0); graph.marks.len()], round: 0 }
    }

    /// The distance after which every path from the mark `from` meets `to`, if it does so before it
    /// ends or meets `from` again.
    fn gap(
        &mut self,
        arcs: &[Vec<Arc>],
        from: usize,
        to: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, OverBudget> {
        self.round += 1;
        let (mut gap, mut todo) = (None, Vec::new());
        for &node in &self.nodes[from] {
            todo.push((node, 0));
            while let Some((node, distance)) = todo.pop() {
                budget.spend(2 + arcs[node].len())?;
                if arcs[node].is_empty() {
                    return Ok(None);
                }
                for arc in &arcs[node] {
                    let Some(width) = arc.width else { return Ok(None) };
                    let (mark, distance) = (self.marks[arc.to], distance + width);
                    let expected = if mark == Some(to) {
                        *gap.get_or_insert(distance)
                    } else if self.met[arc.to].0 == self.round {
                        self.met[arc.to].1
                    } else {
                        self.met[arc.to] = (self.round, distance);
                        todo.push((arc.to, distance));
                        distance
                    };
                    if mark == Some(from) || distance != expected {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(gap)
    }
}
