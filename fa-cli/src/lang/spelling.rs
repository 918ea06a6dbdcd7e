//! The toolkit's letters are characters. To ask it about a grammar over tokens, a rare ideograph
//! stands in for each token, and the answer is spelled back into the tokens' names.

use fa_automata::collections::CollectVec;
use fa_compile::regular::SymbolSet;

use crate::io::escape::quoted;

const FIRST_STAND_IN: u32 = 0x2_0000;

/// The name of each token; none for a grammar over characters.
#[derive(Default)]
pub struct Spelling {
    tokens: Vec<String>,
}

impl Spelling {
    pub fn new(tokens: Vec<String>) -> Self {
        Self { tokens }
    }

    pub fn is_over_tokens(&self) -> bool {
        !self.tokens.is_empty()
    }

    /// The stand-in for each token.
    pub fn letters(&self) -> Vec<SymbolSet> {
        (FIRST_STAND_IN..)
            .take(self.tokens.len())
            .map_vec(|letter| SymbolSet::from_ranges([(letter, letter)]))
    }

    fn token(&self, letter: char) -> Option<&str> {
        self.tokens.get(u32::from(letter).checked_sub(FIRST_STAND_IN)? as usize).map(String::as_str)
    }

    /// A sentence as a message shows it: text in quotes, or the names of tokens.
    pub fn quoted(&self, sentence: &str) -> String {
        if self.is_over_tokens() && !sentence.is_empty() {
            self.spell(sentence)
        } else {
            quoted(sentence)
        }
    }

    /// Text with each stand-in replaced by its token's name, and a space between two in a row.
    pub fn spell(&self, text: &str) -> String {
        let (mut spelled, mut after_token) = (String::new(), false);
        for letter in text.chars() {
            match self.token(letter) {
                Some(name) => spelled.extend([if after_token { " " } else { "" }, name]),
                None => spelled.push(letter),
            }
            after_token = self.token(letter).is_some();
        }
        spelled
    }
}
