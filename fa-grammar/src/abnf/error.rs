//! What can be wrong with an ABNF file.

use std::fmt;
use std::ops::Range;

/// A mistake and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AbnfError {
    /// Its bytes of the text. There are none for a start rule that the text lacks.
    pub span: Option<Range<usize>>,
    /// What it is.
    pub problem: AbnfProblem,
}

/// A kind of mistake in ABNF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AbnfProblem {
    /// A character that begins nothing.
    Stray(char),
    /// A quote or bracket that needs this one after it.
    Unclosed(char),
    /// A closing bracket that has no partner.
    Unopened(char),
    /// Something else stands where this must.
    Expected(&'static str),
    /// A malformed `%` value.
    BadValue,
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
    /// `=/` for a name that has no `=`.
    NothingToExtend(String),
    /// `<…>` that a sentence could need.
    Prose,
    /// The start rule has no sentences.
    DerivesNothing(String),
}

impl fmt::Display for AbnfProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stray(stray) => {
                match stray.is_ascii_graphic() {
                    true => write!(f, "unexpected `{stray}`")?,
                    false => write!(f, "unexpected `{}`", stray.escape_debug())?,
                }
                f.write_str(match stray {
                    '|' => "; ABNF separates alternatives with `/`",
                    ':' => "; ABNF defines a rule with `name = ...`",
                    '\'' | '“' | '”' => "; ABNF quotes text with `\"`",
                    '+' => "; write `1*x` for one or more",
                    '?' => "; write `[x]` for an option",
                    '_' => "; a rule's name is made of letters, digits and `-`",
                    '#' => "; comments begin with `;`, and HTTP's `1#x` is `x *(OWS \",\" OWS x)`",
                    _ => "",
                })
            }
            Self::Unclosed(closer) => write!(f, "this has no closing `{closer}`"),
            Self::Unopened(closer) => write!(f, "this `{closer}` closes nothing"),
            Self::Expected(what) => write!(f, "expected {what}"),
            Self::BadValue => f.write_str(
                "expected a value such as `%x41`, `%x41-5A`, `%d13.10`, `%b1010` or `%s\"text\"`",
            ),
            Self::NotACharacter => f.write_str("values are characters, and the last is `%x10FFFF`"),
            Self::HugeCount => write!(f, "a count can be at most {}", u32::MAX),
            Self::Backwards => f.write_str("the first number is greater than the second"),
            Self::Undefined(name, nearest) => {
                write!(f, "there is no rule `{name}`")?;
                nearest.iter().try_for_each(|nearest| write!(f, "; did you mean `{nearest}`?"))
            }
            Self::Repeated(name, line) => write!(
                f,
                "`{name}` is already defined on line {line}, and letter case does not count; \
                 add alternatives with `=/`"
            ),
            Self::NothingToExtend(name) => {
                write!(f, "`=/` adds to a rule, but nothing defines `{name}` with `=`")
            }
            Self::Prose => f.write_str(
                "the start rule can reach this prose value, which only a person can read; \
                 replace it with the rules that it describes",
            ),
            Self::DerivesNothing(name) => write!(
                f,
                "`{name}` matches no text: each of its alternatives needs a rule that never ends"
            ),
        }
    }
}

impl AbnfProblem {
    pub(super) fn at(self, span: Range<usize>) -> AbnfError {
        AbnfError { span: Some(span), problem: self }
    }
}
