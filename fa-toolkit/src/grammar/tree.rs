//! Syntax trees, read off the chart, and the derivations that they stand for.
//!
//! A fact's proofs are made bottom up from those of its reasons, and no fact keeps more than the
//! number of trees asked for. So cycles, which give endlessly many trees, need no special care.

use std::collections::VecDeque;
use std::ops::Range;

use super::chart::{Chart, Reason, Subject};
use super::{Derivation, Grammar, Symbol};
use crate::Budget;
use crate::collections::CollectVec;
use crate::error::{Result, try_map};

/// The words that a node takes, and those that a proof does.
const NODE_COST: usize = 12;
const PROOF_COST: usize = 6;

/// A syntax tree. Its nodes lie in one list, so a deep tree is as safe to use as a shallow one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: Vec<Node>,
}

/// A node of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// A nonterminal, or at a leaf the one letter read.
    pub symbol: Symbol,
    /// The number of the rule applied here; `None` at a letter.
    pub rule: Option<usize>,
    /// The bytes of the input that it derives.
    pub span: Range<usize>,
    /// Positions in [`Tree::nodes`], left to right. A letter and an ε rule have none.
    pub children: Vec<usize>,
}

impl Tree {
    /// Every node, each before its children. The root is first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

/// A fact, and which of its proofs.
#[derive(Clone, Copy)]
struct ProofId {
    fact: u32,
    number: u32,
}

/// A proof of each fact in a [`Reason`].
type Proof = [Option<ProofId>; 2];

/// Up to `limit` proofs of each fact that `root` rests on.
fn proofs(
    chart: &Chart,
    root: usize,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<Proof>>> {
    let mut uses: Vec<Vec<(usize, Reason)>> = vec![Vec::new(); chart.reasons.len()];
    let mut proofs: Vec<Vec<Proof>> = vec![Vec::new(); chart.reasons.len()];
    let mut queue = VecDeque::new();
    let mut is_met = vec![false; chart.reasons.len()];
    let mut pending = vec![root];
    while let Some(fact) = pending.pop() {
        if std::mem::replace(&mut is_met[fact], true) {
            continue;
        }
        for &reason in &chart.reasons[fact] {
            budget.spend(PROOF_COST)?;
            if reason == [None; 2] {
                proofs[fact].push([None; 2]);
                queue.push_back(ProofId { fact: fact as u32, number: 0 });
            }
            for part in reason.into_iter().flatten() {
                uses[part as usize].push((fact, reason));
                pending.push(part as usize);
            }
        }
    }
    // A new proof meets only those that left the queue before it, so each pair meets once.
    let mut dequeued = vec![0; chart.reasons.len()];
    while let Some(new) = queue.pop_front().filter(|_| proofs[root].len() < limit) {
        dequeued[new.fact as usize] += 1;
        for &(fact, reason) in &uses[new.fact as usize] {
            let partner = reason.into_iter().flatten().find(|&part| part != new.fact);
            let room = limit - proofs[fact].len();
            let made = room.min(partner.map_or(1, |partner| dequeued[partner as usize]));
            budget.spend(1 + PROOF_COST * made)?;
            for number in 0..made as u32 {
                queue.push_back(ProofId { fact: fact as u32, number: proofs[fact].len() as u32 });
                let proof_of =
                    |part| if part == new.fact { new } else { ProofId { fact: part, number } };
                proofs[fact].push(reason.map(|part| part.map(proof_of)));
            }
        }
    }
    Ok(proofs)
}

/// What is needed to turn proofs into trees.
struct Forest {
    chart: Chart,
    proofs: Vec<Vec<Proof>>,
    letters: Vec<char>,
    /// The byte offset of each letter, and of the end.
    offsets: Vec<usize>,
}

enum Child {
    Letter(usize),
    Whole(ProofId),
}

impl Forest {
    fn tree(&self, root: ProofId, budget: &mut Budget) -> Result<Tree> {
        let mut nodes: Vec<Node> = Vec::new();
        let mut pending = vec![(None::<usize>, Child::Whole(root))];
        while let Some((parent, child)) = pending.pop() {
            budget.spend(NODE_COST)?;
            let position = nodes.len();
            parent.into_iter().for_each(|parent| nodes[parent].children.push(position));
            let (at, mut node) = match child {
                Child::Letter(at) => {
                    nodes.push(self.node(Symbol::Terminal(self.letters[at].into()), at..at + 1));
                    continue;
                }
                Child::Whole(proof) => {
                    let fact = self.chart.fact(proof.fact as usize);
                    let Subject::Whole(id) = fact.subject else { continue };
                    (proof, self.node(Symbol::Nonterminal(id), fact.start..fact.end))
                }
            };
            // Ever shorter prefixes give the children from last to first, as the stack needs them.
            let parts = |proof: &ProofId| self.proofs[proof.fact as usize][proof.number as usize];
            for prefix in std::iter::successors(parts(&at)[0], |prefix| parts(prefix)[0]) {
                let fact = self.chart.fact(prefix.fact as usize);
                match fact.subject {
                    Subject::Prefix { rule, dot: 0 } => node.rule = Some(rule as usize),
                    _ => pending.push((
                        Some(position),
                        parts(&prefix)[1].map_or_else(|| Child::Letter(fact.end - 1), Child::Whole),
                    )),
                }
            }
            nodes.push(node);
        }
        Ok(Tree { nodes })
    }

    fn node(&self, symbol: Symbol, letters: Range<usize>) -> Node {
        let span = self.offsets[letters.start]..self.offsets[letters.end];
        Node { symbol, rule: None, span, children: Vec::new() }
    }
}

impl Grammar {
    /// The syntax trees of `input`, or `limit` of them if there are more; low ones come first. There
    /// are none if it is not a sentence.
    ///
    /// # Errors
    ///
    /// If the grammar is not context-free, or past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Grammar;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let sums: Grammar = "E -> E + E | n".parse()?;
    /// assert_eq!(sums.trees("n+n+n+n", 100, budget)?.len(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trees(&self, input: &str, limit: usize, budget: &mut Budget) -> Result<Vec<Tree>> {
        let letters: Vec<char> = input.chars().collect_vec();
        let chart = Chart::new(self, &letters, budget)?;
        let Some(root) = chart.root else { return Ok(Vec::new()) };
        let proofs = proofs(&chart, root, limit, budget)?;
        let offsets =
            input.char_indices().map(|(offset, _)| offset).chain([input.len()]).collect_vec();
        let forest = Forest { chart, proofs, letters, offsets };
        let numbers = 0..forest.proofs[root].len() as u32;
        try_map(numbers, |number| forest.tree(ProofId { fact: root as u32, number }, budget))
    }

    /// The derivation of `tree` that always rewrites the first nonterminal.
    ///
    /// # Errors
    ///
    /// Past the budget: the forms together are quadratic in the size of the tree.
    pub fn leftmost(&self, tree: &Tree, budget: &mut Budget) -> Result<Derivation> {
        tree.derivation(|form| form.iter().position(|node| node.rule.is_some()), budget)
    }

    /// The derivation of `tree` that always rewrites the last nonterminal.
    ///
    /// # Errors
    ///
    /// As [`leftmost`](Self::leftmost).
    pub fn rightmost(&self, tree: &Tree, budget: &mut Budget) -> Result<Derivation> {
        tree.derivation(|form| form.iter().rposition(|node| node.rule.is_some()), budget)
    }
}

impl Tree {
    fn derivation(
        &self,
        next: fn(&[&Node]) -> Option<usize>,
        budget: &mut Budget,
    ) -> Result<Derivation> {
        let mut derivation = Derivation { rules: Vec::new(), forms: Vec::new() };
        let mut form = vec![&self.nodes[0]];
        loop {
            budget.spend(4 + 2 * form.len())?;
            derivation.forms.push(form.iter().map_vec(|node| node.symbol.clone()));
            let Some(at) = next(&form) else { return Ok(derivation) };
            let node = form[at];
            derivation.rules.extend(node.rule);
            form.splice(at..=at, node.children.iter().map(|&child| &self.nodes[child]));
        }
    }
}
