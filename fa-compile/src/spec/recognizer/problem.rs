//! What can be wrong in `recognizer!`, and the words for it.

use super::syntax::{DEEPEST_NESTING, Relation};
use crate::budget::OverBudget;
use std::fmt;

pub enum RecognizerProblem {
    NotAnItem,
    NotALanguage,
    NotAnOperator,
    NoSemicolon,
    Repetition,
    RegexCall,
    FileArguments(String),
    UnknownRelation,
    TooDeep,
    UnknownAttribute {
        name: String,
        nearest: Option<String>,
    },
    RepeatedAttribute(String),
    TakesNoArguments(String),
    AttributeOnAssertion,
    UnknownBackend,
    BadBudget,
    RepeatedName(String),
    ReservedName(String),
    UnknownName {
        name: String,
        nearest: Option<String>,
    },
    /// The names along the circle, the first of which is also the last.
    Circular(Vec<String>),
    MixedUnits {
        bytes: String,
        text: String,
    },
    AnchorInSequence,
    TooLarge {
        what: String,
        over: OverBudget,
    },
    GroupsTooLarge {
        name: String,
        over: OverBudget,
    },
    MatchesNothing(String),
    /// The shortest string that breaks an assertion, and the sides in the order that the words need.
    Broken {
        relation: Relation,
        example: String,
        has_it: String,
        other: String,
    },
}

impl fmt::Display for RecognizerProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAnItem => f.write_str(
                "expected a recognizer such as `pub Name = \"regex\";`, or an assertion such as `assert subset(A, B);`",
            ),
            Self::NotALanguage => f.write_str(
                "expected a language: a regex in double quotes, the name of a recognizer, or `abnf(\"file\", \"rule\")`",
            ),
            Self::NotAnOperator => f.write_str(
                "expected `|`, `&`, `-`, another language to follow this one, or the end of the item",
            ),
            Self::NoSemicolon => f.write_str("expected `;` before this item"),
            Self::Repetition => f.write_str(
                "`*`, `+` and `?` work only inside a regex: write `\"(ab)*\"`, or `(Name | \"\")` to make a name optional",
            ),
            Self::RegexCall => f.write_str("every string here is a regex: leave out `regex(` and `)`"),
            Self::FileArguments(name) => {
                write!(f, "`{name}` takes a file and a rule: write `{name}(\"uri.{name}\", \"URI\")`")
            }
            Self::UnknownRelation => f.write_str(
                "expected `equal(A, B)`, `subset(A, B)` or `disjoint(A, B)` after `assert`",
            ),
            Self::TooDeep => write!(
                f,
                "parentheses nest more than {DEEPEST_NESTING} deep: give the inner language a name"
            ),
            Self::UnknownAttribute { name, nearest: Some(nearest) } => {
                write!(f, "a recognizer has no attribute `{name}`; did you mean `{nearest}`?")
            }
            Self::UnknownAttribute { name, nearest: None } => write!(
                f,
                "a recognizer has no attribute `{name}`: it takes `search`, `bytes`, `backend`, `budget` and `allow_empty`"
            ),
            Self::RepeatedAttribute(name) => write!(f, "`{name}` is given twice: keep one"),
            Self::TakesNoArguments(name) => write!(f, "`{name}` takes no arguments: write `#[{name}]`"),
            Self::AttributeOnAssertion => f.write_str("an assertion takes only `#[budget(N)]`"),
            Self::UnknownBackend => {
                f.write_str("write `#[backend(match)]`, `#[backend(table)]` or `#[backend(auto)]`")
            }
            Self::BadBudget => {
                f.write_str("the budget is a whole number of millions of steps: write `#[budget(200)]`")
            }
            Self::RepeatedName(name) => {
                write!(f, "`{name}` is defined twice: rename one, or join the two with `|`")
            }
            Self::ReservedName(name) => write!(
                f,
                "a struct named `{name}` would hide a name that the generated code uses: start it with a capital letter"
            ),
            Self::UnknownName { name, nearest: Some(nearest) } => {
                write!(f, "there is no recognizer `{name}` in this block; did you mean `{nearest}`?")
            }
            Self::UnknownName { name, nearest: None } => write!(
                f,
                "there is no recognizer `{name}` in this block: add `{name} = \"…\";` to it, or write `\"{name}\"` to match that word"
            ),
            Self::Circular(names) => write!(
                f,
                "`{}` is defined through itself ({}): repeat with `*` or `+` inside a regex, or use `grammar!` for nesting",
                names[0],
                names.join(" -> ")
            ),
            Self::MixedUnits { bytes, text } => write!(
                f,
                "{bytes} reads bytes and {text} reads text: put `#[bytes]` on both or on neither"
            ),
            Self::AnchorInSequence => f.write_str(
                "in a concatenation an anchor or word boundary sees only its own part, not the text that is searched: \
                 write the whole as one regex, or add it with `&`, as in `(A B) & \"^(?s:.*)\"`",
            ),
            Self::TooLarge { what, over } => write!(
                f,
                "{what} {over}: lower its counted repetitions, or raise the limit with `#[budget({})]`",
                over.suggestion()
            ),
            Self::GroupsTooLarge { name, over } => write!(
                f,
                "finding the fields of `{name}` {over}: leave less doubt about where each group ends, \
                 or raise the limit with `#[budget({})]`",
                over.suggestion()
            ),
            Self::MatchesNothing(name) => write!(
                f,
                "`{name}` matches no string at all; if that is meant, put `#[allow_empty]` on it"
            ),
            Self::Broken { relation, example, has_it, other } => {
                let (verdict, link) = match relation {
                    Relation::Equal => ("the languages are not equal", "but not in"),
                    Relation::Subset => ("the first language is not a subset of the second", "but not in"),
                    Relation::Disjoint => ("the languages are not disjoint", "and in"),
                };
                write!(f, "{verdict}: {example} is in {has_it} {link} {other}")
            }
        }
    }
}
