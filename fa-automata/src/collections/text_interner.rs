//! Numbering texts.

use super::{Numbers, mix_bytes};

/// As [`Interner`](super::Interner), for texts.
#[derive(Default)]
pub struct TextInterner {
    texts: Vec<String>,
    numbers: Numbers,
}

impl TextInterner {
    /// The number of `text`. A new one gets the next.
    pub fn intern(&mut self, text: &str) -> usize {
        let number = self.numbers.number(hash(text), &|number| self.texts[number] == text);
        if number == self.texts.len() {
            self.texts.push(text.to_owned());
        }
        number
    }

    /// Adds `text`, and tells whether it is new.
    pub fn insert(&mut self, text: &str) -> bool {
        self.texts.len() == self.intern(text)
    }

    /// The number of `text`, if it has one.
    pub fn find(&self, text: &str) -> Option<usize> {
        self.numbers.find(hash(text), &|number| self.texts[number] == text)
    }

    /// Whether it has one.
    pub fn contains(&self, text: &str) -> bool {
        self.find(text).is_some()
    }

    /// The texts, by number.
    pub fn all(&self) -> &[String] {
        &self.texts
    }
}

fn hash(text: &str) -> u64 {
    mix_bytes(1, text.as_bytes())
}
