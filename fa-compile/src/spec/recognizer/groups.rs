//! From a combination of languages to the tagged NFA of its groups.
//!
//! The minimal DFA of a language has forgotten its groups and the order of its alternatives, so this
//! goes back to the definitions as written. In `A & B` and `A - B` only `A` is written out, and the
//! DFA of the other side picks among its paths. `!A` has no groups, and takes as much as it can.

use super::Automaton;
use super::evaluate::{Evaluator, Obstacle};
use super::reader::Reader;
use super::syntax::{Leaf, Term};
use crate::budget::OverBudget;
use crate::tagged::{Builder, Part, Scope, TaggedNfa};

/// Why a language has no tagged NFA.
pub enum NoGroups {
    /// It would be too large.
    OverBudget(OverBudget),
    /// A mistake that has been reported.
    Reported,
}

impl From<OverBudget> for NoGroups {
    fn from(over: OverBudget) -> Self {
        Self::OverBudget(over)
    }
}

enum Task<'a> {
    Write(&'a Term, Part),
    /// It lies below the task that writes `inner`, and so runs when that is finished.
    Restrict {
        inner: Part,
        filter: Automaton,
        part: Part,
    },
}

impl<'a> Reader<'a> {
    /// The tagged NFA of a term whose language has been built without a fault.
    pub(super) fn tagged(
        &mut self,
        term: &'a Term,
        wanted: Vec<String>,
        scope: Scope,
        evaluator: &mut Evaluator,
    ) -> Result<TaggedNfa, NoGroups> {
        let mut builder = Builder::new(evaluator.unit, scope, wanted);
        let all = builder.part(&mut evaluator.budget)?;
        let mut tasks = vec![Task::Write(term, all)];
        while let Some(task) = tasks.pop() {
            let budget = &mut evaluator.budget;
            let (term, mut part) = match task {
                Task::Write(term, part) => (term, part),
                Task::Restrict { inner, filter, part } => {
                    builder.restrict(inner, &filter, part, budget)?;
                    continue;
                }
            };
            let waiting = tasks.len();
            match term {
                Term::Leaf(Leaf::Name(name)) => {
                    budget.spend(8)?;
                    let definition = self.names.position(name).map(|at| &self.definitions[at]);
                    let term = definition.and_then(|definition| definition.term.as_ref());
                    tasks.push(Task::Write(term.ok_or(NoGroups::Reported)?, part));
                }
                Term::Leaf(Leaf::Pattern(pattern)) => {
                    budget.spend(32 * pattern.bytes().len())?;
                    let hir = self.diagnostics.take(pattern.regex(evaluator.unit));
                    builder.regex(&hir.ok_or(NoGroups::Reported)?, part, budget)?;
                }
                Term::Leaf(Leaf::File(rule)) => {
                    self.files.groups(rule, &mut builder, part, budget, self.diagnostics)?;
                }
                Term::Union(terms) => {
                    for term in terms {
                        tasks.push(Task::Write(term, builder.alternative(part, budget)?));
                    }
                    // Groups are met from left to right.
                    tasks[waiting..].reverse();
                }
                Term::Sequence(terms) => {
                    for term in terms {
                        tasks.push(Task::Write(term, builder.split(&mut part, budget)?));
                    }
                    builder.link(part.from, part.to);
                    tasks[waiting..].reverse();
                }
                Term::Intersection(terms) => {
                    for term in &terms[1..] {
                        let inner = builder.part(&mut evaluator.budget)?;
                        let filter = self.filter(term, scope, evaluator)?;
                        tasks.push(Task::Restrict { inner, filter, part });
                        part = inner;
                    }
                    tasks.push(Task::Write(&terms[0], part));
                }
                Term::Complement(_) => {
                    let inner = builder.part(budget)?;
                    let turn = builder.star(inner, budget)?;
                    builder.read(&evaluator.unit.alphabet(), turn);
                    let filter = self.filter(term, scope, evaluator)?;
                    tasks.push(Task::Restrict { inner, filter, part });
                }
            }
        }
        Ok(builder.finish(all, &mut evaluator.budget)?)
    }

    fn filter(
        &mut self,
        term: &Term,
        scope: Scope,
        evaluator: &mut Evaluator,
    ) -> Result<Automaton, NoGroups> {
        let term = self.resolve(term, "", evaluator).ok_or(NoGroups::Reported)?;
        evaluator.in_scope(&term, scope).map_err(|obstacle| match obstacle {
            Obstacle::OverBudget(over) => over.into(),
            Obstacle::AnchorInSequence(_) => NoGroups::Reported,
        })
    }
}
