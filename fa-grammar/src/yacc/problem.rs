//! What can be wrong with a yacc file, and what is worth a remark.

use std::fmt;
use std::ops::Range;

/// A mistake and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct YaccError {
    /// Its bytes of the text, unless it is about the whole file.
    pub span: Option<Range<usize>>,
    /// What it is.
    pub problem: YaccProblem,
}

/// A kind of mistake in a yacc file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum YaccProblem {
    /// The file is past [`LARGEST_FILE`](super::LARGEST_FILE).
    TooLarge,
    /// A character that begins nothing.
    Stray(char),
    /// A quote, comment or bracket that needs this after it.
    Unclosed(&'static str),
    /// A backslash that C gives no meaning, or one that means no character.
    BadEscape,
    /// `''` or `""`.
    EmptyLiteral,
    /// Something else stands where this must.
    Expected(&'static str),
    /// A `%word` that no yacc has, and the nearest that one has.
    UnknownDirective(String, Option<String>),
    /// The file has no `%%`, or nothing after it.
    NoRules,
    /// The rules are written for Lemon.
    Lemon,
    /// A name that is no token and has no rule, and the nearest that is or has.
    Undefined(String, Option<String>),
    /// A rule for a token.
    RuleForToken(String),
    /// A token where a rule must be.
    NotARule(String),
    /// A rule where a token must be.
    NotAToken(String),
    /// A second precedence for a token.
    RepeatedPrecedence(String),
    /// `%empty` beside a symbol.
    NotEmpty,
    /// The start rule has no sentences.
    DerivesNothing(String),
}

impl YaccProblem {
    pub(super) fn at(self, span: Range<usize>) -> YaccError {
        YaccError { span: Some(span), problem: self }
    }
}

impl fmt::Display for YaccProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => {
                write!(f, "a yacc file can have at most {} MB", super::LARGEST_FILE / 1_000_000)
            }
            Self::Stray(stray) => {
                write!(f, "unexpected `{}`", stray.escape_debug())?;
                f.write_str(match stray {
                    '*' | '+' | '?' | '(' | ')' => {
                        "; yacc has no groups or repetitions, and a character's token is in quotes"
                    }
                    '“' | '”' | '‘' | '’' => "; yacc quotes with `'` and `\"`",
                    '}' => "; it closes no code",
                    _ => "",
                })
            }
            Self::Unclosed(closer) => write!(f, "this has no closing `{closer}`"),
            Self::BadEscape => f.write_str("expected one of C's escapes, such as `\\n` or `\\x41`"),
            Self::EmptyLiteral => {
                f.write_str("a token cannot be empty; write `%empty` for nothing")
            }
            Self::Expected(what) => write!(f, "expected {what}"),
            Self::UnknownDirective(word, nearest) => {
                write!(f, "there is no directive `%{word}`")?;
                nearest.iter().try_for_each(|nearest| write!(f, "; did you mean `%{nearest}`?"))
            }
            Self::NoRules => {
                f.write_str("there are no rules; they follow the declarations and a line with `%%`")
            }
            Self::Lemon => {
                f.write_str("`::=` is Lemon's notation; yacc writes a rule as `name: a b | c;`")
            }
            Self::Undefined(name, nearest) => {
                write!(f, "`{name}` has no rule and no `%token`")?;
                nearest.iter().try_for_each(|nearest| write!(f, "; did you mean `{nearest}`?"))
            }
            Self::RuleForToken(name) => write!(f, "`{name}` is a token, so it cannot have a rule"),
            Self::NotARule(name) => write!(f, "`{name}` is a token, so it cannot be the start"),
            Self::NotAToken(name) => write!(f, "`{name}` is a rule, and `%prec` needs a token"),
            Self::RepeatedPrecedence(name) => write!(f, "`{name}` already has a precedence"),
            Self::NotEmpty => f.write_str("this alternative has symbols, so it is not `%empty`"),
            Self::DerivesNothing(name) => write!(
                f,
                "`{name}` matches no tokens: each of its alternatives needs a rule that never ends"
            ),
        }
    }
}

/// Something in a file that does not carry over as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// These kinds of code and declaration, which say nothing of the language.
    PassedOver(Vec<String>),
    /// A directive that chooses among the parses of a GLR parser.
    Chooser(&'static str),
    /// A rule names this token, whose number is 0.
    EndOfInput(String),
    /// `error` in a GLR grammar that has conflicts.
    RecoveryInGlr,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PassedOver(kinds) => {
                write!(f, "passed over, as they say nothing of the language: {}", kinds.join(", "))
            }
            Self::Chooser(directive) => write!(
                f,
                "`{directive}` is passed over, so the parses that it would rule out are allowed"
            ),
            Self::EndOfInput(name) => write!(
                f,
                "`{name}` is the end of the input, which a rule cannot name here; it is read as an \
                 ordinary token, which the input must have"
            ),
            Self::RecoveryInGlr => f.write_str(
                "the `glr` engine cannot recover, so `error` becomes the ordinary token `YYerror`",
            ),
        }
    }
}
