//! Comparing each way of lexing with the oracle.

use crate::oracle::{Expected, Oracle};
use crate::sets::{RuleSet, Token};
use crate::texts::Texts;
use fastrand::Rng;

/// Long enough for many listings of windows.
pub const LONG: usize = 20_000;

/// A text and its right tokens.
pub struct Trial<'a> {
    pub set: &'a RuleSet,
    pub text: Vec<u8>,
    pub expected: Expected,
}

impl<'a> Trial<'a> {
    pub fn new(set: &'a RuleSet, text: impl Into<Vec<u8>>) -> Self {
        let text = text.into();
        Self { set, expected: Oracle::new(set).lex(&text).expect("an easy text"), text }
    }

    /// Random trials of these lengths. One that the oracle gives up on is drawn again, shorter.
    pub fn random(set: &'a RuleSet, seed: u64, lens: impl IntoIterator<Item = usize>) -> Vec<Self> {
        let (mut oracle, mut texts) = (Oracle::new(set), Texts::new(set, seed));
        let trial = |mut len| loop {
            let text = texts.draw(len);
            match oracle.lex(&text) {
                Some(expected) => break Self { set, text, expected },
                None => len /= 8,
            }
        };
        lens.into_iter().map(trial).collect()
    }

    /// Checks the tokens of the whole text.
    #[track_caller]
    pub fn check(&self, way: &str, found: &[Token]) {
        self.compare(way, found, &self.expected.tokens);
    }

    /// Checks partial lexers on first parts of the text: they give no wrong token, and hold back no decided one.
    pub fn check_partial(&self, way: &str, lex: impl Fn(&[u8]) -> Vec<Token>) {
        let (len, mut rng) = (self.text.len(), Rng::with_seed(self.text.len() as u64));
        let cuts = if len < 40 { (0..=len).collect() } else { vec![rng.usize(..len), len] };
        for cut in cuts {
            if self.set.bytes || str::from_utf8(&self.text[..cut]).is_ok() {
                let found = lex(&self.text[..cut]);
                let decided = self.expected.horizons.partition_point(|&horizon| horizon < cut);
                let before_end = self.expected.tokens.len() - usize::from(self.set.eof);
                let due = &self.expected.tokens[..found.len().clamp(decided, before_end)];
                self.compare(&format!("{way}, partial up to {cut}"), &found, due);
            }
        }
    }

    #[track_caller]
    fn compare(&self, way: &str, found: &[Token], expected: &[Token]) {
        if found == expected {
            return;
        }
        let same = found.iter().zip(expected).take_while(|(left, right)| left == right).count();
        let from = same.checked_sub(1).map_or(0, |last| expected[last].1);
        panic!(
            "{way}: token {same} is {:?}, not {:?}; from {from} of {} bytes the text is \"{}\"\n{}",
            found.get(same),
            expected.get(same),
            self.text.len(),
            self.text[from..self.text.len().min(from + 200)].escape_ascii(),
            self.set.source("auto"),
        );
    }
}
