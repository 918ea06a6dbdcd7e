//! Languages combined by the operations on sets.

/// A combination of languages, each of which is an `L`.
pub enum Term<L> {
    /// One language.
    Leaf(L),
    /// What any of two or more matches.
    Union(Vec<Self>),
    /// What all of two or more match. `a - b` is read as `a & !b`.
    Intersection(Vec<Self>),
    /// Two or more, one after another.
    Sequence(Vec<Self>),
    /// What it does not match.
    Complement(Box<Self>),
}

impl<L> Term<L> {
    /// What it combines, from left to right.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Leaf(_) => &[],
            Self::Union(terms) | Self::Intersection(terms) | Self::Sequence(terms) => terms,
            Self::Complement(term) => std::slice::from_ref(term),
        }
    }

    /// The same combination of other leaves, if each has one. It visits every leaf either way.
    pub fn map<M>(&self, convert: &mut impl FnMut(&L) -> Option<M>) -> Option<Term<M>> {
        let mut all = |terms: &[Self]| {
            let mut converted = Vec::new();
            for term in terms {
                if let Some(term) = term.map(convert) {
                    converted.push(term);
                }
            }
            if converted.len() == terms.len() { Some(converted) } else { None }
        };
        Some(match self {
            Self::Union(terms) => Term::Union(all(terms)?),
            Self::Intersection(terms) => Term::Intersection(all(terms)?),
            Self::Sequence(terms) => Term::Sequence(all(terms)?),
            Self::Complement(term) => Term::Complement(Box::new(term.map(convert)?)),
            Self::Leaf(leaf) => Term::Leaf(convert(leaf)?),
        })
    }
}
