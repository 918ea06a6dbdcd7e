//! Thompson's construction as textbooks draw it, from the regex as it was written. Linear in the
//! regex once its counts are written out.
//!
//! Each part has a start that no edge enters and an end that no edge leaves, so in a sequence the
//! end of one part serves as the start of the next. The pipeline's construction works on a
//! simplified regex and gives a smaller automaton.

use regex_syntax::ast::{self, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::TranslatorBuilder;

use super::Automaton;
use crate::error::Result;
use crate::label::letters_of;
use crate::regular::parse_regex;
use crate::states::{EDGE_COST, STATE_COST};
use crate::{Budget, CharSet, StateId};

struct Construction<'a> {
    automaton: Automaton,
    regex: &'a str,
    budget: &'a mut Budget,
}

impl Automaton {
    /// The ε-NFA of `regex` by Thompson's construction, with one piece for each letter and
    /// operator as written, and states numbered from left to right. A regex with assertions such
    /// as `^` gives its minimal DFA instead.
    ///
    /// # Errors
    ///
    /// As [`from_regex`](Self::from_regex), which gives a smaller automaton.
    ///
    /// ```
    /// # use fa_toolkit::{Automaton, Budget};
    /// let machine = Automaton::thompson("(a|b)*abb", &mut Budget::default())?;
    /// assert_eq!(machine.state_count(), 11);
    /// # Ok::<(), fa_toolkit::Error>(())
    /// ```
    pub fn thompson(regex: &str, budget: &mut Budget) -> Result<Self> {
        let is_plain = parse_regex(regex).is_ok_and(|hir| hir.properties().look_set().is_empty());
        let Some(ast) = ast::parse::Parser::new().parse(regex).ok().filter(|_| is_plain) else {
            return Self::from_regex(regex, budget);
        };
        let automaton = Self::without_states(CharSet::all());
        let mut construction = Construction { automaton, regex, budget };
        let start = construction.state()?;
        let end = construction.part(&ast, start, &mut TranslatorBuilder::new())?;
        construction.automaton.set_accepting(end, true);
        Ok(construction.automaton)
    }
}

impl Construction<'_> {
    fn state(&mut self) -> Result<StateId> {
        self.budget.spend(STATE_COST + 2 * EDGE_COST)?;
        Ok(self.automaton.add_numbered_state())
    }

    /// A new state, and an edge to it.
    fn after(&mut self, from: StateId, label: Option<CharSet>) -> Result<StateId> {
        let to = self.state()?;
        self.automaton.link(from, label, to);
        Ok(to)
    }

    /// Builds `ast` from `start` on, and gives its end. `flags` are those in force, such as `(?i)`.
    /// Recurses on nesting, which the regex reader has limited.
    fn part(
        &mut self,
        ast: &Ast,
        start: StateId,
        flags: &mut TranslatorBuilder,
    ) -> Result<StateId> {
        self.budget.spend(1)?;
        match ast {
            Ast::Empty(_) | Ast::Assertion(_) => self.after(start, None),
            Ast::Flags(set) => {
                apply(&set.flags, flags);
                self.after(start, None)
            }
            Ast::Group(group) => {
                let mut inner = flags.clone();
                group.flags().into_iter().for_each(|set| apply(set, &mut inner));
                self.part(&group.ast, start, &mut inner)
            }
            Ast::Concat(parts) => {
                parts.asts.iter().try_fold(start, |at, part| self.part(part, at, flags))
            }
            Ast::Alternation(choice) => self.choice(&choice.asts, start, flags),
            Ast::Repetition(repeat) => self.repetition(repeat, start, flags),
            _ => {
                let hir = flags.build().translate(self.regex, ast).ok();
                let letters = hir.as_ref().and_then(letters_of).unwrap_or_default();
                self.budget.spend(letters.cost())?;
                self.after(start, Some(letters))
            }
        }
    }

    /// `a|b|c` is `(a|b)|c`.
    fn choice(
        &mut self,
        branches: &[Ast],
        start: StateId,
        flags: &mut TranslatorBuilder,
    ) -> Result<StateId> {
        let (mut forks, mut innermost) = (Vec::new(), start);
        for _ in 1..branches.len() {
            forks.push(innermost);
            innermost = self.after(innermost, None)?;
        }
        let mut end = self.part(&branches[0], innermost, flags)?;
        for (branch, fork) in branches[1..].iter().zip(forks.into_iter().rev()) {
            let first = self.after(fork, None)?;
            let last = self.part(branch, first, flags)?;
            end = self.after(end, None)?;
            self.automaton.add_epsilon(last, end);
        }
        Ok(end)
    }

    fn repetition(
        &mut self,
        repeat: &ast::Repetition,
        start: StateId,
        flags: &mut TranslatorBuilder,
    ) -> Result<StateId> {
        let (least, most) = match repeat.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
            RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => (least, Some(most)),
        };
        let copies = most.unwrap_or(least.max(1));
        let mut at = if copies == 0 { self.after(start, None)? } else { start };
        for copy in 1..=copies {
            let (may_skip, may_loop) = (copy > least, most.is_none() && copy == copies);
            if !may_skip && !may_loop {
                at = self.part(&repeat.ast, at, flags)?;
                continue;
            }
            let first = self.after(at, None)?;
            let last = self.part(&repeat.ast, first, flags)?;
            if may_loop {
                self.automaton.add_epsilon(last, first);
            }
            let end = self.after(last, None)?;
            if may_skip {
                self.automaton.add_epsilon(at, end);
            }
            at = end;
        }
        Ok(at)
    }
}

fn apply(set: &ast::Flags, flags: &mut TranslatorBuilder) {
    type Setter = fn(&mut TranslatorBuilder, bool) -> &mut TranslatorBuilder;
    let setters: [(Flag, Setter); 4] = [
        (Flag::CaseInsensitive, TranslatorBuilder::case_insensitive),
        (Flag::DotMatchesNewLine, TranslatorBuilder::dot_matches_new_line),
        (Flag::Unicode, TranslatorBuilder::unicode),
        (Flag::CRLF, TranslatorBuilder::crlf),
    ];
    for (flag, setter) in setters {
        if let Some(is_on) = set.flag_state(flag) {
            setter(flags, is_on);
        }
    }
}
