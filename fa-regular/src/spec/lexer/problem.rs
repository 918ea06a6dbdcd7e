//! The mistakes that a lexer can have, and their wording.

use crate::budget::OverBudget;
use std::fmt;

/// A mistake in a lexer. Rules and example strings are already in the form that messages show.
#[allow(missing_docs, reason = "the messages below say what each means")]
pub enum LexerProblem {
    NotAnEnum,
    Unknown { what: &'static str, word: String, nearest: Option<String>, known: Vec<String> },
    Repeated { what: String },
    BadShape { variant: String },
    MisplacedAttribute { name: String, belongs_on: &'static str },
    SourceOption,
    ErrorVariant,
    NoModes,
    TooManyModes { limit: usize },
    TwoChanges,
    SeveralLifetimes,
    ConstParameter,
    NoConcreteType { parameter: String },
    MatchesEmpty { rule: String },
    Tie { first: String, second: String, priority: usize, text: String, following: Option<String> },
    TooLarge { rule: Option<String>, cause: OverBudget },
    TooManyOutcomes { limit: usize },
    NeverWins { rule: String, winner: String, text: String },
    MatchesNothing { rule: String },
    NeverEntered { mode: String },
    NeverRepeats { rule: String, text: String, taken: String },
    ExportFailed { path: String, cause: std::io::Error },
}

impl fmt::Display for LexerProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAnEnum => f.write_str("`Lexer` can only be derived for an enum, with a variant for each kind of token"),
            Self::Unknown { what, word, nearest: Some(nearest), .. } => write!(f, "unknown {what} `{word}`; did you mean `{nearest}`?"),
            Self::Unknown { what, word, known, .. } if known.is_empty() => write!(f, "unknown {what} `{word}`; there are none"),
            Self::Unknown { what, word, known, .. } => write!(f, "unknown {what} `{word}`; expected one of `{}`", known.join("`, `")),
            Self::Repeated { what } => write!(f, "{what} is given twice"),
            Self::BadShape { variant } => {
                write!(f, "a token has no field, one unnamed field or named fields: write `{variant}`, `{variant}(T)` or `{variant} {{ name: T }}`")
            }
            Self::MisplacedAttribute { name, belongs_on } => write!(f, "`#[{name}]` belongs on {belongs_on}"),
            Self::SourceOption => f.write_str("there is no `source` option: a lexer reads `str`, or `[u8]` with `utf8 = false`"),
            Self::ErrorVariant => f.write_str(
                "remove `#[error]`: the lexer gives `Err(())` where no rule matches, or a type of your own with `#[lexer(error = MyError)]`",
            ),
            Self::NoModes => f.write_str("this lexer has no modes: declare them with `#[lexer(modes(First, Second))]`"),
            Self::TooManyModes { limit } => write!(f, "a lexer has from 1 to {limit} modes"),
            Self::TwoChanges => f.write_str("a rule takes only one of `push`, `pop` and `switch`: make further changes in its callback"),
            Self::SeveralLifetimes => {
                f.write_str("say which lifetime is the input's: write `#[lexer(lifetime = 'a)]`, or `#[lexer(lifetime = none)]`")
            }
            Self::ConstParameter => f.write_str("a lexer's enum cannot have a const parameter"),
            Self::NoConcreteType { parameter } => {
                write!(f, "the lexer needs one type for `{parameter}`: write `#[lexer(type {parameter} = …)]`")
            }
            Self::MatchesEmpty { rule } => write!(
                f,
                "{rule} matches the empty string \"\", so the lexer would never move on: make it take a character, \
                 for example with `+` for `*`; for a token at the end, write `#[eof]`"
            ),
            Self::Tie { first, second, priority, text, following } => {
                write!(f, "{first} and {second} both match {text}")?;
                if let Some(following) = following {
                    write!(f, " before {following}")?;
                }
                write!(f, ", and both have priority {priority}: write `priority = {}` on the one that should win", priority.saturating_add(1))
            }
            Self::TooLarge { rule, cause } => write!(
                f,
                "the automaton for {} {cause}: simplify it, or raise the limit with `#[lexer(budget = {})]`",
                rule.as_deref().unwrap_or("this lexer"),
                cause.suggestion()
            ),
            Self::TooManyOutcomes { limit } => write!(f, "a lexer can have at most {limit} variants, callbacks and changes of mode together"),
            Self::NeverWins { rule, winner, text } => write!(
                f,
                "{rule} can never win: {winner} takes {text}, for example; raise its `priority`, or add `allow(never_wins)` to it"
            ),
            Self::MatchesNothing { rule } => write!(f, "{rule} matches nothing; if that is meant, add `allow(matches_nothing)` to it"),
            Self::NeverEntered { mode } => write!(
                f,
                "no rule leads into the mode `{mode}`: write `push = {mode}` or `switch = {mode}` on one; \
                 if code enters it, add `allow(never_entered)` to one of its rules"
            ),
            Self::NeverRepeats { rule, text, taken } => write!(
                f,
                "{rule} takes only {taken} from {text}, since its lazy repetition never takes more than its least: \
                 remove the `?` that makes it lazy, or add `allow(never_repeats)` to the rule"
            ),
            Self::ExportFailed { path, cause } => write!(f, "could not write {path}: {cause}"),
        }
    }
}
