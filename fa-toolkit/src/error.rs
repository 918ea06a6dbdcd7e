//! Why a construction or a reader gave no answer.

use std::fmt;
use std::ops::Range;

use crate::budget::OverBudget;
use crate::collections::CollectVec;

/// Why the toolkit could not answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The work needs a larger [`Budget`](super::Budget).
    OverBudget(OverBudget),
    /// A regex, `.fa` or `.bnf` text is malformed. Holds at least one mistake, in text order.
    Syntax(Vec<SyntaxError>),
    /// The construction needs a context-free grammar.
    #[non_exhaustive]
    NotContextFree {
        /// The first rule whose left side is not a single nonterminal, as text.
        rule: String,
    },
    /// The grammar's shape does not prove its language regular. The language may still be.
    NotRegular,
    /// The regex found nests too deep to be read back.
    RegexTooDeep,
    /// A regex in textbook notation would have to list more than 256 letters of one class.
    #[non_exhaustive]
    ClassTooLarge {
        /// How many the class has.
        letters: usize,
    },
    /// A rule's left side has no nonterminal or has a class of letters, or a class is empty.
    InvalidRule,
    /// A transducer would have two edges from one state on one letter.
    #[non_exhaustive]
    Nondeterministic {
        /// The name of the state.
        state: String,
        /// A letter that both edges read.
        letter: char,
    },
    /// A Moore machine cannot reject at, or write after, the end of its input.
    #[non_exhaustive]
    NoMooreForm {
        /// The name of a state that does.
        state: String,
    },
    /// The arguments of [`Dfa::from_table`](super::Dfa::from_table) do not fit together.
    #[non_exhaustive]
    InvalidTable {
        /// What is wrong with them.
        reason: String,
    },
    /// The word to pump is not in the language.
    NotAMember,
    /// The word to pump visits no state twice.
    #[non_exhaustive]
    TooShortToPump {
        /// Every member of at least this length can be pumped.
        pumping_length: usize,
    },
}

pub(super) type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverBudget(over) => write!(f, "the construction {over}"),
            Self::Syntax(errors) => {
                let lines: Vec<String> = errors.iter().map_vec(ToString::to_string);
                f.write_str(&lines.join("\n"))
            }
            Self::NotContextFree { rule } => write!(
                f,
                "the grammar is not context-free: the left side of `{rule}` is not a single nonterminal"
            ),
            Self::NotRegular => f.write_str(
                "the grammar is not provably regular: a nonterminal recurs with symbols on both sides",
            ),
            Self::RegexTooDeep => f.write_str(
                "the regex for this language nests too deep to be read back: keep it as an automaton",
            ),
            Self::ClassTooLarge { letters } => write!(
                f,
                "textbook notation has no classes, and this regex needs one of {letters} letters: choose a smaller alphabet"
            ),
            Self::InvalidRule => f.write_str(
                "a rule needs a nonterminal on its left, no class of letters there, and no empty class",
            ),
            Self::Nondeterministic { state, letter } => write!(
                f,
                "state {state:?} already has an edge on {letter:?}; a transducer has at most one"
            ),
            Self::NoMooreForm { state } => write!(
                f,
                "no Moore machine does the same: state {state:?} rejects or writes at the end of the input"
            ),
            Self::InvalidTable { reason } => write!(f, "invalid transition table: {reason}"),
            Self::NotAMember => f.write_str("the word is not in the language"),
            Self::TooShortToPump { pumping_length } => write!(
                f,
                "the word is too short to pump: the pumping length is {pumping_length}"
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<OverBudget> for Error {
    fn from(over: OverBudget) -> Self {
        Self::OverBudget(over)
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(vec![error])
    }
}

/// One mistake in a text, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    span: Range<usize>,
    line: usize,
    column: usize,
    message: String,
}

impl SyntaxError {
    pub(super) fn new(text: &str, span: Range<usize>, message: String) -> Self {
        let before = text[..span.start].trim_start_matches('\u{feff}');
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Self { span, line, column, message }
    }

    /// A mistake in bytes that are not yet text.
    pub(super) fn at(line: usize, column: usize, message: String) -> Self {
        Self { span: 0..0, line, column, message }
    }

    /// The bytes of the text that are at fault. Empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// As collecting `items.map(f)` into a `Result`, which is dearer to compile.
pub(crate) fn try_map<I: Iterator, T>(
    items: I,
    mut f: impl FnMut(I::Item) -> Result<T>,
) -> Result<Vec<T>> {
    let mut mapped = Vec::new();
    for item in items {
        mapped.push(f(item)?);
    }
    Ok(mapped)
}
