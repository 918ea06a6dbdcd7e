//! Directed graphs, given as lists of successors.

/// The strongly connected components, each after all that it reaches (Tarjan; linear time).
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const PLACED: usize = usize::MAX;
    // A node's number is its height on `open`, lowered to that of the lowest node it reaches.
    let mut number = vec![UNSEEN; successors.len()];
    // By node: how many of its edges are done.
    let mut done = vec![0; successors.len()];
    let (mut found, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..successors.len() {
        if number[root] == UNSEEN {
            open.push(root);
            number[root] = 1;
            path.push((root, 1));
        }
        while let [.., (node, height)] = path[..] {
            match successors[node].get(done[node]) {
                Some(&next) if number[next] == UNSEEN => {
                    open.push(next);
                    number[next] = open.len();
                    path.push((next, open.len()));
                }
                Some(&next) => {
                    number[node] = number[node].min(number[next]);
                    done[node] += 1;
                }
                None => {
                    path.pop();
                    if number[node] == height {
                        let members = open.split_off(height - 1);
                        for &member in &members {
                            number[member] = PLACED;
                        }
                        found.push(members);
                    }
                }
            }
        }
    }
    found
}
