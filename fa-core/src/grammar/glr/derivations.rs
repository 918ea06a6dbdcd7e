//! What the parser keeps of the derivations that it follows.

use crate::grammar::tree::packed::{Packed, Part};

/// Nothing, or a packed forest.
pub trait Derivations {
    type Value: Copy;
    /// Whether derivations of the same text must be told apart.
    const KEEPS_TREES: bool;
    const SHIFTED: Self::Value;
    const STEPPED: Self::Value;
    const NOTHING: Self::Value;
    fn reduced(production: u32) -> Self::Value;
    /// A value with no ways yet.
    fn choice(&mut self) -> Self::Value;
    /// Adds the way "`first`, then `rest`". The lowest rank is preferred.
    fn add(&mut self, choice: Self::Value, first: Self::Value, rest: Self::Value, rank: u32);
    fn bytes(&self) -> usize;
    fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut Self::Value>)
    where
        Self::Value: 'a;
}

pub struct NoForest;

impl Derivations for NoForest {
    type Value = ();
    const KEEPS_TREES: bool = false;
    const SHIFTED: () = ();
    const STEPPED: () = ();
    const NOTHING: () = ();
    fn reduced(_: u32) {}
    fn choice(&mut self) {}
    fn add(&mut self, (): (), (): (), (): (), _: u32) {}
    fn bytes(&self) -> usize {
        0
    }
    fn collect<'a>(&mut self, _: impl Iterator<Item = &'a mut ()>) {}
}

impl Derivations for Packed {
    type Value = Part;
    const KEEPS_TREES: bool = true;
    const SHIFTED: Part = Part::SHIFT;
    const STEPPED: Part = Part::STEP;
    const NOTHING: Part = Part::NOTHING;
    fn reduced(production: u32) -> Part {
        Part::reduce(production)
    }
    fn choice(&mut self) -> Part {
        self.add_choice()
    }
    fn add(&mut self, choice: Part, first: Part, rest: Part, rank: u32) {
        self.add_way(choice, [first, rest], rank);
    }
    fn bytes(&self) -> usize {
        self.size()
    }
    fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut Part>) {
        self.retain(roots);
    }
}
