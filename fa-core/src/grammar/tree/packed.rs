//! A shared packed forest, as `glr` builds it.
//!
//! The forest is a small grammar whose sentences are sequences of steps. A *part* is a step, nothing,
//! or a *choice* between *ways*, and a way is two parts in a row.

use super::choices::Choices;
use alloc::vec;
use alloc::vec::Vec;

const NONE: u32 = u32::MAX;
const FIRST_REDUCTION: u32 = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Part(u32);

pub enum Meaning {
    Nothing,
    /// The next lexeme.
    Shift,
    /// The next lexeme, as more of the regex whose last character is on top of the stack.
    Step,
    Reduce(u32),
    Choice(usize),
}

impl Part {
    pub const NOTHING: Self = Self(u32::MAX);
    pub const SHIFT: Self = Self(u32::MAX - 1);
    pub const STEP: Self = Self(u32::MAX - 2);

    #[inline]
    pub fn reduce(production: u32) -> Self {
        Self(FIRST_REDUCTION + production)
    }

    #[inline]
    pub fn choice(self) -> Option<usize> {
        (self.0 < FIRST_REDUCTION).then_some(self.0 as usize)
    }

    #[inline]
    pub fn meaning(self) -> Meaning {
        match self {
            Self::NOTHING => Meaning::Nothing,
            Self::SHIFT => Meaning::Shift,
            Self::STEP => Meaning::Step,
            Self(choice @ ..FIRST_REDUCTION) => Meaning::Choice(choice as usize),
            Self(reduction) => Meaning::Reduce(reduction - FIRST_REDUCTION),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Way {
    pub parts: [Part; 2],
    /// Of one choice's ways, the lowest is preferred.
    pub rank: u32,
    /// The way that was found before it for the same choice.
    earlier: u32,
}

impl Way {
    /// Whether it was its choice's first. Such ways use only older choices, so they form no cycle.
    pub fn is_original(&self) -> bool {
        self.earlier == NONE
    }
}

/// Which ways of a choice are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    All,
    /// Enough for the default tree, if the preferred ways cannot form a cycle.
    Preferred,
}

pub struct Packed {
    keep: Keep,
    /// By choice: its newest way.
    newest: Vec<u32>,
    ways: Vec<Way>,
}

impl Packed {
    pub fn new(keep: Keep) -> Self {
        Self { keep, newest: Vec::new(), ways: Vec::new() }
    }

    #[inline]
    pub fn add_choice(&mut self) -> Part {
        self.newest.push(NONE);
        Part(self.newest.len() as u32 - 1)
    }

    #[inline]
    pub fn add_way(&mut self, choice: Part, parts: [Part; 2], rank: u32) {
        if self.keep == Keep::Preferred
            && let Some(only) = self.ways.get_mut(self.newest[choice.0 as usize] as usize)
        {
            if rank < only.rank {
                (only.parts, only.rank) = (parts, rank);
            }
            return;
        }
        let earlier =
            core::mem::replace(&mut self.newest[choice.0 as usize], self.ways.len() as u32);
        self.ways.push(Way { parts, rank, earlier });
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.newest[..]) + size_of_val(&self.ways[..])
    }

    /// Keeps only what `roots` reach, and renumbers them. The ways end up in order of choice.
    pub fn retain<'a>(&mut self, roots: impl Iterator<Item = &'a mut Part>) {
        let old = core::mem::replace(self, Self::new(self.keep));
        let mut moved = vec![Part::NOTHING; old.newest.len()];
        let mut keep = |part: &mut Part, newest: &mut Vec<u32>| {
            let Some(choice) = part.choice() else { return };
            if moved[choice] == Part::NOTHING {
                moved[choice] = Part(newest.len() as u32);
                newest.push(old.newest[choice]);
            }
            *part = moved[choice];
        };
        roots.for_each(|root| keep(root, &mut self.newest));
        let mut done = 0;
        while let Some(newest) = self.newest.get_mut(done) {
            let mut at = core::mem::replace(newest, self.ways.len() as u32);
            while let Some(&(mut way)) = old.ways.get(at as usize) {
                at = way.earlier;
                way.parts.iter_mut().for_each(|part| keep(part, &mut self.newest));
                if at != NONE {
                    way.earlier = self.ways.len() as u32 + 1;
                }
                self.ways.push(way);
            }
            done += 1;
        }
    }

    /// What `root` reaches, ready to be walked.
    pub fn into_choices(mut self, mut root: Part) -> Choices {
        self.retain([&mut root].into_iter());
        self.newest.push(self.ways.len() as u32);
        Choices::new(root, self.newest, self.ways)
    }
}
