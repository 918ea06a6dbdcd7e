//! Regexes under construction. Equal ones share a number, and each knows its text, so nothing
//! here recurses.

use crate::collections::CollectVec;
use crate::error::{Error, Result};
use crate::numbering::Numbering;
use crate::{Budget, CharSet};

/// The words that a regex takes beside its text and its parts.
const TERM_COST: usize = 16;
/// The nesting, as regex-syntax counts it, that leaves room for a class within the readers' limit.
const DEEPEST: usize = 235;

/// A regex among some [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(usize);

impl Term {
    /// ∅, which is never part of another regex.
    pub const NOTHING: Self = Self(0);
    /// ε, likewise.
    pub const EMPTY: Self = Self(1);
}

/// `base{min,max}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Repeat {
    pub base: Term,
    pub min: u32,
    /// [`Repeat::ENDLESS`] for no bound.
    pub max: u32,
}

impl Repeat {
    pub const ENDLESS: u32 = u32::MAX;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Letter(CharSet),
    /// No part is a sequence.
    Sequence(Vec<Term>),
    /// No part is a choice.
    Choice(Vec<Term>),
    Repeat(Repeat),
}

pub(super) struct Terms<'b> {
    shapes: Numbering<Shape>,
    texts: Vec<String>,
    depths: Vec<usize>,
    pub budget: &'b mut Budget,
}

impl<'b> Terms<'b> {
    pub fn new(budget: &'b mut Budget) -> Self {
        let mut shapes = Numbering::new();
        shapes.insert(Shape::Choice(Vec::new()));
        shapes.insert(Shape::Sequence(Vec::new()));
        Self { shapes, texts: vec!["∅".to_owned(), "ε".to_owned()], depths: vec![0; 2], budget }
    }

    pub fn shape(&self, term: Term) -> &Shape {
        &self.shapes.keys()[term.0]
    }

    /// The length of its text.
    pub fn size(&self, term: Term) -> usize {
        if term == Term::EMPTY { 0 } else { self.texts[term.0].len() }
    }

    /// Its text for a step of the working, where `∅` and `ε` are allowed.
    pub fn show(&mut self, term: Term) -> Result<String> {
        self.budget.spend(8 + self.size(term) / 4)?;
        Ok(self.texts[term.0].clone())
    }

    /// Its text as a regex that can be read back.
    pub fn finish(&self, term: Term) -> Result<String> {
        let text = match term {
            Term::NOTHING => CharSet::empty().regex(),
            Term::EMPTY => "()".to_owned(),
            // On a command line these would begin a file name or an option.
            _ if self.texts[term.0].starts_with(['@', '-']) => format!(r"\{}", self.texts[term.0]),
            _ => self.texts[term.0].clone(),
        };
        if self.depths[term.0] > DEEPEST { Err(Error::RegexTooDeep) } else { Ok(text) }
    }

    /// The regex of exactly this shape.
    pub fn intern(&mut self, shape: Shape) -> Result<Term> {
        self.budget.spend(match &shape {
            Shape::Letter(set) => set.cost(),
            Shape::Sequence(parts) | Shape::Choice(parts) => 2 * parts.len(),
            Shape::Repeat(_) => 2,
        })?;
        let (number, is_new) = self.shapes.insert(shape);
        if is_new {
            let text = self.text_of(self.shape(Term(number)));
            let cost = TERM_COST + text.len() / 4;
            self.texts.push(text);
            self.depths.push(self.depth_of(self.shape(Term(number))));
            self.budget.spend(cost)?;
        }
        Ok(Term(number))
    }

    /// A bound on how deep its text nests. Parentheses count as a level too.
    fn depth_of(&self, shape: &Shape) -> usize {
        match shape {
            Shape::Letter(_) => 0,
            Shape::Sequence(parts) | Shape::Choice(parts) => {
                let deepest = parts.iter().map(|part| self.depths[part.0]).max().unwrap_or(0);
                deepest + 1 + usize::from(matches!(shape, Shape::Choice(_)))
            }
            Shape::Repeat(repeat) => self.depths[repeat.base.0] + 2 + usize::from(repeat.min > 0),
        }
    }

    fn text_of(&self, shape: &Shape) -> String {
        let text = |term: &Term| self.texts[term.0].as_str();
        let in_sequence = |term: &Term| match self.shape(*term) {
            Shape::Choice(_) => format!("({})", text(term)),
            _ => text(term).to_owned(),
        };
        match shape {
            Shape::Letter(set) => set.regex(),
            Shape::Sequence(parts) => parts.iter().map(in_sequence).collect(),
            Shape::Choice(parts) => parts.iter().map_vec(text).join("|"),
            &Shape::Repeat(Repeat { base, min, max }) => {
                let atom = match self.shape(base) {
                    Shape::Letter(_) => text(&base).to_owned(),
                    _ => format!("({})", text(&base)),
                };
                let counted = match (min, max) {
                    (0, 1) => format!("{atom}?"),
                    (0, Repeat::ENDLESS) => format!("{atom}*"),
                    (1, Repeat::ENDLESS) => format!("{atom}+"),
                    (_, Repeat::ENDLESS) => format!("{atom}{{{min},}}"),
                    _ if min == max => format!("{atom}{{{min}}}"),
                    _ => format!("{atom}{{{min},{max}}}"),
                };
                // A few short copies read better than a count.
                let copies = |count: u32| in_sequence(&base).repeat(count as usize);
                let written_out = match (min, max) {
                    (2..=4, Repeat::ENDLESS) => Some(format!("{}{atom}+", copies(min - 1))),
                    (2..=4, _) if min == max => Some(copies(min)),
                    (1..=4, _) if min + 1 == max => Some(format!("{}{atom}?", copies(min))),
                    _ => None,
                };
                written_out.filter(|text| text.len() <= counted.len()).unwrap_or(counted)
            }
        }
    }
}
