//! Breadth-first search, with its rounds.

/// What `arcs` lead to from `first`: in each round, ascending, the nodes that are one arc further.
/// `index` numbers the nodes below `count`.
pub fn by_distance<N: Copy + Ord>(
    count: usize,
    index: fn(N) -> usize,
    first: Vec<N>,
    arcs: impl Iterator<Item = (N, N)>,
) -> Vec<Vec<N>> {
    let mut successors = vec![Vec::new(); count];
    arcs.for_each(|(from, to)| successors[index(from)].push(to));
    let mut seen = vec![false; count];
    first.iter().for_each(|&node| seen[index(node)] = true);
    let (mut rounds, mut round) = (Vec::new(), first);
    while !round.is_empty() {
        let mut next = Vec::new();
        round.iter().for_each(|&node| next.extend_from_slice(&successors[index(node)]));
        next.retain(|&node| !std::mem::replace(&mut seen[index(node)], true));
        next.sort_unstable();
        rounds.push(std::mem::replace(&mut round, next));
    }
    rounds
}
