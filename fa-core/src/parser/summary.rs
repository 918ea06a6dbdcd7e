//! Sums up a set of expected terminals by the rules that have words.
//!
//! Every engine must give the same message, and all that they have in common is the set. A rule
//! whose first terminals are all in it may still not be able to begin there. So the set is explained
//! by *contexts*, which fa-compile's `plan/parser/summaries.rs` takes from the LR states, the largest
//! first. A rule is named only if it begins in such a context.

use alloc::vec::Vec;

/// A set of terminals, with terminal `n` in bit `n % 8` of byte `n / 8`.
#[derive(Clone, Copy)]
pub struct Terminals<'a>(pub &'a [u8]);

impl Terminals<'_> {
    fn contains(self, terminal: u32) -> bool {
        self.0.get(terminal as usize / 8).is_some_and(|byte| byte >> (terminal % 8) & 1 == 1)
    }

    fn iter(self) -> impl Iterator<Item = u32> {
        (0..8 * self.0.len() as u32).filter(move |&terminal| self.contains(terminal))
    }
}

/// A rule that has words.
pub struct WordedRule<'a> {
    /// What messages call it.
    pub words: &'static str,
    /// The terminals that begin it.
    pub first: Terminals<'a>,
    /// Those that can be the whole of it.
    pub whole: Terminals<'a>,
}

/// The terminals that some LR states shift, and the rules that begin in every such state.
pub struct Context<'a>(pub Terminals<'a>, pub &'a [u32]);

/// The worded rules of one grammar.
#[derive(Clone, Copy)]
pub struct Summaries<'a> {
    /// By the numbers that contexts give.
    pub rules: &'a [WordedRule<'a>],
    /// The largest first.
    pub contexts: &'a [Context<'a>],
}

impl<'a> Summaries<'a> {
    /// Those of a grammar in which no rule has words.
    pub const NONE: Self = Self { rules: &[], contexts: &[] };

    /// The words of the rules that stand for some of the ascending `expected`, and the other terminals.
    pub fn sum_up(self, expected: &[u32]) -> (Vec<&'static str>, Vec<u32>) {
        let (rules, mut words, mut rest) = (self.named(expected), Vec::new(), Vec::new());
        for rule in &rules {
            words.push(rule.words);
        }
        for &terminal in expected {
            if !rules.iter().any(|rule| rule.first.contains(terminal)) {
                rest.push(terminal);
            }
        }
        (words, rest)
    }

    /// The words of a rule that `expected` names, and that each of `terminals` is the whole of.
    #[inline]
    pub(super) fn whole_rule(self, expected: &[u32], terminals: &[u32]) -> Option<&'static str> {
        let is_whole = |rule: &&WordedRule<'_>| terminals.iter().all(|&it| rule.whole.contains(it));
        self.named(expected).into_iter().find(is_whole).map(|rule| rule.words)
    }

    fn named(self, expected: &[u32]) -> Vec<&'a WordedRule<'a>> {
        let (mut named, mut explained) = (Vec::new(), Vec::<Terminals<'_>>::new());
        for &Context(shifted, rules) in self.contexts {
            if shifted.iter().all(|terminal| expected.binary_search(&terminal).is_ok()) {
                let is_new = |terminal| !explained.iter().any(|set| set.contains(terminal));
                for &number in rules {
                    let rule = &self.rules[number as usize];
                    if rule.first.iter().any(is_new) {
                        named.push(rule);
                    }
                }
                explained.push(shifted);
            }
        }
        named
    }
}
