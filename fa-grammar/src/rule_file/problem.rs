//! What can be wrong with a file of rules, and what is worth a remark.

use super::DEEPEST_NESTING;
use crate::budget::OverBudget;
use std::fmt;
use std::ops::Range;

/// A mistake and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// Its bytes of the text. There are none for a start rule that the text lacks.
    pub span: Option<Range<usize>>,
    /// What it is.
    pub problem: Problem,
}

/// A kind of mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The file has more than this many bytes.
    TooLarge(usize),
    /// A bracket past [`DEEPEST_NESTING`].
    TooDeep,
    /// A character that begins nothing in ABNF.
    StrayInAbnf(char),
    /// The same in EBNF.
    StrayInEbnf(char),
    /// A quote or bracket that needs this one after it.
    Unclosed(&'static str),
    /// A closing bracket that has no partner.
    Unopened(char),
    /// Something else stands where this must.
    Expected(&'static str),
    /// A malformed `%` value.
    BadValue,
    /// `*x` or `1*x` in EBNF.
    CountOfAbnf,
    /// A backslash that begins no escape.
    BadEscape,
    /// A value past the last code point.
    NotACharacter,
    /// A count that does not fit in 32 bits.
    HugeCount,
    /// A range or count whose first number is the greater.
    Backwards,
    /// A name with no rule, and the nearest that has one.
    Undefined(String, Option<String>),
    /// A second `=` for a name, and the line of the first.
    Repeated(String, usize),
    /// The same in EBNF.
    Redefined(String, usize),
    /// `=/` for a name that has no `=`.
    NothingToExtend(String),
    /// Prose that a sentence could need.
    Prose,
    /// `A - B` in which this rule nests.
    NestingInDifference(String),
    /// `A - B` in which one side needs the difference itself.
    CircularDifference,
    /// `A - B` whose automaton is too large.
    CostlyDifference(OverBudget),
    /// `$` that text can follow.
    EarlyEnd,
    /// The start rule has no sentences.
    DerivesNothing(String),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge(most) => {
                write!(f, "a file in this notation can have at most {} MB", most / 1_000_000)
            }
            Self::TooDeep => write!(f, "brackets nest more than {DEEPEST_NESTING} deep here"),
            Self::StrayInAbnf(stray) => {
                unexpected(*stray, f)?;
                f.write_str(match stray {
                    '|' => "; ABNF separates alternatives with `/`",
                    ':' => "; ABNF defines a rule with `name = ...`",
                    '\'' | '“' | '”' => "; ABNF quotes text with `\"`",
                    '+' => "; write `1*x` for one or more",
                    '?' => "; write `[x]` for an option",
                    '_' => "; a rule's name is made of letters, digits and `-`",
                    '#' => "; ABNF's comments begin with `;`",
                    _ => "",
                })
            }
            Self::StrayInEbnf(stray) => {
                unexpected(*stray, f)?;
                f.write_str(match stray {
                    '/' => "; alternatives are separated by `|`, and have no order",
                    '&' | '!' | '~' => "; EBNF has no look-ahead, but `A - B` leaves B out of A",
                    '%' => "; if this is ABNF, name the file `.abnf` or use `abnf(..)`",
                    '^' => "; it has a meaning only at the start of a class",
                    '<' => "; a name in angle brackets begins with a letter",
                    _ => "; if it is text, put it in quotes",
                })
            }
            Self::CountOfAbnf => f.write_str(
                "this is how ABNF repeats; name the file `.abnf` or use `abnf(..)`, or write `x*` or `x+`",
            ),
            Self::BadEscape => f.write_str(
                "expected an escape such as `\\n`, `\\\\`, `\\\"`, `\\x41` or `\\u00E9`",
            ),
            Self::Unclosed(closer) => write!(f, "this has no closing `{closer}`"),
            Self::Unopened(closer) => write!(f, "this `{closer}` closes nothing"),
            Self::Expected(what) => write!(f, "expected {what}"),
            Self::BadValue => f.write_str(
                "expected a value such as `%x41`, `%x41-5A`, `%d13.10`, `%b1010` or `%s\"text\"`",
            ),
            Self::NotACharacter => f.write_str("values are characters, and the last is U+10FFFF"),
            Self::HugeCount => write!(f, "a count can be at most {}", u32::MAX),
            Self::Backwards => f.write_str("the first number is greater than the second"),
            Self::Undefined(name, nearest) => {
                write!(f, "there is no rule `{name}`")?;
match nearest { Some(nearest) => write!(f, "; did you mean `{nearest}`?"), None => Ok(()) }
            }
            Self::Repeated(name, line) => write!(
                f,
                "`{name}` is already defined on line {line}, and letter case does not count; \
                 add alternatives with `=/`"
            ),
            Self::Redefined(name, line) => write!(
                f,
                "`{name}` is already defined on line {line}; join the alternatives with `|`"
            ),
            Self::NothingToExtend(name) => {
                write!(f, "`=/` adds to a rule, but nothing defines `{name}` with `=`")
            }
            Self::Prose => f.write_str(
                "the start rule can reach this prose value, which only a person can read; \
                 replace it with the rules that it describes",
            ),
            Self::NestingInDifference(rule) => write!(
                f,
                "both sides of `-` must be regular, and `{rule}` can occur inside itself with text \
                 on both sides"
            ),
            Self::CircularDifference => {
                f.write_str("both sides of `-` must be regular, and one of these needs the result")
            }
            Self::CostlyDifference(over) => write!(f, "this difference {over}"),
            Self::EarlyEnd => f.write_str(
                "`$` is the end of the input, and is read only where nothing can follow it",
            ),
            Self::DerivesNothing(name) => write!(
                f,
                "`{name}` matches no text: each of its alternatives needs a rule that never ends"
            ),
        }
    }
}

impl Problem {
    pub(super) fn at(self, span: Range<usize>) -> Mistake {
        Mistake { span: Some(span), problem: self }
    }
}

fn unexpected(stray: char, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match stray.is_ascii_graphic() {
        true => write!(f, "unexpected `{stray}`"),
        false => write!(f, "unexpected `{}`", stray.escape_debug()),
    }
}

/// The reading that was taken where a file allows two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// A backslash begins an escape.
    BackslashEscapes,
    /// A backslash is a character like any other.
    BackslashIsLiteral,
    /// Square brackets hold a class of characters.
    BracketsAreClass,
    /// This sign without quotes is text.
    SignIsText(String),
    /// These parentheses, among text without quotes, are a group.
    ParenthesesGroup,
    /// Quotes around a rule's name make it text.
    NameIsText,
    /// The file has terminals, and does not say what may stand between them.
    NothingIsSkipped,
    /// No start rule was named. The first of these was taken, and the second could have been.
    Start([String; 2]),
}

impl Remark {
    /// Whether the author may have meant something else, and can say so in the file.
    pub fn is_warning(&self) -> bool {
        !matches!(self, Self::NothingIsSkipped | Self::Start(_))
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BackslashEscapes => f.write_str(
                "a backslash is read as the start of an escape, as in GBNF; to choose, put \
                 `backslash: escape` or `backslash: literal` in a comment",
            ),
            Self::BackslashIsLiteral => f.write_str(
                "a backslash is read as itself, as in W3C's notation; to choose, put \
                 `backslash: literal` or `backslash: escape` in a comment",
            ),
            Self::BracketsAreClass => f.write_str(
                "this is read as a class of characters, not as an option; to choose, put \
                 `brackets: class` or `brackets: option` in a comment",
            ),
            Self::SignIsText(sign) => write!(
                f,
                "`{sign}` is read as text; put it in quotes to say so, or put all text in quotes \
                 and each `*`, `+` or `?` right after its element"
            ),
            Self::ParenthesesGroup => {
                f.write_str("these parentheses are read as a group; if they are text, quote them")
            }
            Self::NameIsText => f.write_str(
                "this is read as text, though it holds a rule's name; if the quotes themselves are \
                 the text, put each in quotes of the other kind",
            ),
            Self::Start([taken, other]) => write!(
                f,
                "the start rule is `{taken}`; to choose, write `:{taken}` or `:{other}` after the file's name"
            ),
            Self::NothingIsSkipped => f.write_str(
                "nothing is skipped between the terminals; to allow blanks there, add a line such \
                 as `@pass [#x20#x9#xD#xA]`",
            ),
        }
    }
}
