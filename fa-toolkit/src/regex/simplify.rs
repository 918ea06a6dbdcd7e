//! Union, concatenation and star that simplify as they build, so that the results can be read.

use super::terms::{Repeat, Shape, Term, Terms};
use crate::CharSet;
use crate::collections::{CollectVec, Sort};
use crate::error::{Result, try_map};

/// How many times in a row a choice is factored. This bounds the recursion.
const FACTORING_DEPTH: usize = 12;

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

impl Terms<'_> {
    /// One of the letters, or ε.
    pub fn label(&mut self, label: Option<&CharSet>) -> Result<Term> {
        label.map_or(Ok(Term::EMPTY), |set| self.intern(Shape::Letter(set.clone())))
    }

    fn parts(&self, term: Term) -> Vec<Term> {
        match self.shape(term) {
            Shape::Sequence(parts) => parts.clone(),
            _ => vec![term],
        }
    }

    fn choices(&self, term: Term) -> Vec<Term> {
        match self.shape(term) {
            Shape::Choice(choices) => choices.clone(),
            _ => vec![term],
        }
    }

    fn as_repeat(&self, term: Term) -> Repeat {
        match *self.shape(term) {
            Shape::Repeat(repeat) => repeat,
            _ => Repeat { base: term, min: 1, max: 1 },
        }
    }

    fn repeat(&mut self, repeat: Repeat) -> Result<Term> {
        match repeat {
            Repeat { min: 1, max: 1, base } => Ok(base),
            _ => self.intern(Shape::Repeat(repeat)),
        }
    }

    fn sequence(&mut self, parts: &[Term]) -> Result<Term> {
        if let &[only] = parts { Ok(only) } else { self.intern(Shape::Sequence(parts.to_vec())) }
    }

    /// `terms` one after another. Neighbours with one base are joined: `x x*` is `x+`.
    pub fn concat(&mut self, terms: &[Term]) -> Result<Term> {
        if terms.contains(&Term::NOTHING) {
            return Ok(Term::NOTHING);
        }
        let (mut parts, mut joined) = (Vec::new(), Vec::new());
        terms.iter().for_each(|&term| parts.append(&mut self.parts(term)));
        for part in parts {
            joined.push(part);
            while let Some((kept, repeat)) = self.joinable_end(&joined) {
                joined.truncate(kept);
                joined.push(self.repeat(repeat)?);
            }
        }
        self.sequence(&joined)
    }

    /// A repetition that can stand for several parts at the end, and how many come before those.
    fn joinable_end(&self, parts: &[Term]) -> Option<(usize, Repeat)> {
        /// The longest sequence that is recognised after a repetition of itself.
        const LOOK_BACK: usize = 8;
        let (&last, before) = parts.split_last()?;
        let (last, previous) = (self.as_repeat(last), self.as_repeat(*before.last()?));
        let more = |repeat: Repeat, min: u32, max: u32| Repeat {
            min: repeat.min.saturating_add(min),
            max: repeat.max.saturating_add(max),
            ..repeat
        };
        if previous.base == last.base {
            return Some((before.len() - 1, more(last, previous.min, previous.max)));
        }
        if let Some(kept) = before.strip_suffix(&self.parts(last.base)[..]) {
            return Some((kept.len(), more(last, 1, 1)));
        }
        (parts.len().saturating_sub(LOOK_BACK + 1)..before.len()).find_map(|at| {
            let repeat = self.as_repeat(parts[at]);
            let is_copy = matches!(self.shape(repeat.base), Shape::Sequence(base) if *base == parts[at + 1..]);
            is_copy.then(|| (at, more(repeat, 1, 1)))
        })
    }

    /// `term*`. Inside it, `x?`, `x+` and `x*` are `x`, and `x* y*` is `x|y`.
    pub fn star(&mut self, term: Term) -> Result<Term> {
        let mut pending = vec![term];
        let mut bare = Vec::new();
        while let Some(next) = pending.pop() {
            match self.shape(next) {
                Shape::Choice(choices) => pending.extend_from_slice(choices),
                Shape::Sequence(parts)
                    if parts.iter().all(|&part| self.as_repeat(part).min == 0) =>
                {
                    pending.extend_from_slice(parts);
                }
                Shape::Repeat(Repeat { base, min: 0 | 1, .. }) => pending.push(*base),
                _ => bare.push(next),
            }
            self.budget.spend(1)?;
        }
        match self.union(&bare)? {
            Term::NOTHING => Ok(Term::EMPTY),
            union => {
                let inner = self.as_repeat(union);
                let base = if inner.min <= 1 { inner.base } else { union };
                self.repeat(Repeat { base, min: 0, max: Repeat::ENDLESS })
            }
        }
    }

    /// Any of `terms`. Letters become one class, counts of one base are joined, and common ends
    /// are factored out.
    pub fn union(&mut self, terms: &[Term]) -> Result<Term> {
        self.union_within(terms, FACTORING_DEPTH)
    }

    fn union_within(&mut self, terms: &[Term], depth: usize) -> Result<Term> {
        let mut is_optional = terms.contains(&Term::EMPTY);
        let mut repeats = Vec::new();
        for &term in terms.iter().filter(|&&term| term != Term::EMPTY) {
            for choice in self.choices(term) {
                let mut repeat = self.as_repeat(choice);
                is_optional |= repeat.min == 0;
                repeat.min = repeat.min.max(1);
                match repeat.max {
                    1 => repeats
                        .extend(self.choices(repeat.base).into_iter().map(|it| self.as_repeat(it))),
                    _ => repeats.push(repeat),
                }
            }
        }
        self.budget.spend(4 * repeats.len())?;
        let mut choices = self.merged(repeats)?;
        if depth > 0 && choices.len() > 1 {
            choices = self.factored(choices, End::Front, depth - 1)?;
            choices = self.factored(choices, End::Back, depth - 1)?;
        }
        if is_optional {
            // `x+|ε` is `x*`.
            let counted = |&choice: &Term| {
                matches!(self.as_repeat(choice), Repeat { min: 0 | 1, max: 2.., .. })
            };
            if let Some(at) = choices.iter().position(counted) {
                choices[at] = self.repeat(Repeat { min: 0, ..self.as_repeat(choices[at]) })?;
                is_optional = false;
            }
        }
        match (self.choice(choices)?, is_optional) {
            (Term::NOTHING, true) => Ok(Term::EMPTY),
            (base, true) if !self.parts(base).iter().all(|&part| self.as_repeat(part).min == 0) => {
                self.repeat(Repeat { base, min: 0, max: 1 })
            }
            (union, _) => Ok(union),
        }
    }

    /// The choice among exactly these, shortest first.
    fn choice(&mut self, choices: Vec<Term>) -> Result<Term> {
        let mut flat = Vec::new();
        choices.iter().for_each(|&choice| flat.append(&mut self.choices(choice)));
        flat.order_by_key(|&choice| (self.size(choice), choice));
        flat.dedup();
        if let [only] = flat[..] { Ok(only) } else { self.intern(Shape::Choice(flat)) }
    }

    /// Joins the counts of one base that touch, and then the single letters.
    fn merged(&mut self, mut repeats: Vec<Repeat>) -> Result<Vec<Term>> {
        repeats.order_by_key(|repeat| (repeat.base, repeat.min));
        repeats.dedup_by(|next, kept| {
            let touches = next.base == kept.base && next.min <= kept.max.saturating_add(1);
            if touches {
                kept.max = kept.max.max(next.max);
            }
            touches
        });
        let (mut choices, mut letters) = (Vec::new(), CharSet::empty());
        for repeat in repeats {
            match self.shape(repeat.base) {
                Shape::Letter(set) if repeat.max == 1 => letters = letters.union(set),
                _ => choices.push(self.repeat(repeat)?),
            }
        }
        if !letters.is_empty() {
            choices.push(self.intern(Shape::Letter(letters))?);
        }
        Ok(choices)
    }

    /// Turns `x y|x z` into `x(y|z)`, or the like at the back, wherever that is no longer.
    fn factored(&mut self, choices: Vec<Term>, end: End, depth: usize) -> Result<Vec<Term>> {
        let facing = |mut parts: Vec<Term>| {
            if matches!(end, End::Back) {
                parts.reverse();
            }
            parts
        };
        let mut rows: Vec<(Vec<Term>, Term)> =
            choices.into_iter().map_vec(|choice| (facing(self.parts(choice)), choice));
        self.budget.spend(rows.iter().map(|row| row.0.len()).sum())?;
        rows.order();
        let mut result = Vec::new();
        for group in rows.chunk_by(|one, other| one.0.first() == other.0.first()) {
            let (first, last) = (&group[0].0, &group[group.len() - 1].0);
            if group.len() > 1 {
                let shared = first.iter().zip(last).take_while(|(one, other)| one == other).count();
                let rests =
                    try_map(group.iter(), |row| self.sequence(&facing(row.0[shared..].to_vec())))?;
                let rest = self.union_within(&rests, depth)?;
                let whole = self.concat(&facing([&first[..shared], &[rest]].concat()))?;
                if self.size(whole) <= group.iter().map(|row| self.size(row.1) + 1).sum() {
                    result.push(whole);
                    continue;
                }
            }
            result.extend(group.iter().map(|row| row.1));
        }
        Ok(result)
    }
}
