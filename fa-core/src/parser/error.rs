//! Why a text is not a sentence of a grammar, in terms fit for its author.

use alloc::boxed::Box;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
use alloc::string::{String, ToString};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::{self, Debug, Display, Formatter, Write};
use core::ops::{Range, RangeInclusive};

use super::repair::Repair;
use crate::wording::{Alphabet, Expected, List, Prefixed, Symbol};

/// The error of a grammar's `check`, `tree`, `forest` and `parse`, and their variants.
///
/// `L` is the error type of its lexer, and `A` that of its `=>?` actions.
///
/// ```
/// use fa::{ParseErrorKind, Terminal};
///
/// fa::grammar! {
///     #[lexer(skip r"\s+")]
///     grammar List { list = "[" "x" %% "," "]"; }
/// }
///
/// let error = List::check("[x,\n x x]").unwrap_err();
/// assert_eq!((error.span(), error.line(), error.column()), (7..8, 2, 4));
/// assert_eq!(error.found(), Some("x"));
/// assert_eq!(error.expected(), [Terminal::Literal(","), Terminal::Literal("]")]);
/// assert_eq!(error.kind(), &ParseErrorKind::Unexpected);
/// assert_eq!(error.to_string(), "expected `,` or `]`, found `x` at line 2, column 4");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError<L = (), A = ActionError>(pub(super) Box<Details<L, A>>);

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Details<L, A> {
    pub(super) kind: ParseErrorKind<L, A>,
    pub(super) span: Range<usize>,
    pub(super) place: LineAndColumn,
    pub(super) found: Option<String>,
    pub(super) expected: Vec<Terminal>,
    /// What a message lists in place of `expected`, if that names any rules.
    pub(super) summary: Option<Vec<Terminal>>,
    /// What a lexer's error or a limit says of itself.
    pub(super) words: Option<String>,
    pub(super) repair: Option<Repair>,
}

/// Both count from 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct LineAndColumn {
    pub(super) line: usize,
    pub(super) column: usize,
}

impl LineAndColumn {
    pub(super) const FIRST: Self = Self { line: 1, column: 1 };
}

impl Display for LineAndColumn {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// What went wrong in a [`ParseError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind<L = (), A = ActionError> {
    /// No sentence goes on with this token or character, or ends here.
    Unexpected,
    /// The lexer gave this error.
    Lexer(L),
    /// A `=>?` action gave this error.
    Action(A),
    /// The input nests deeper than `#[limits(depth = ..)]` allows. It may still be a sentence.
    TooDeep,
    /// The engine ran out of `#[limits(memory = .., work = ..)]`. The input may still be a sentence.
    Exhausted,
}

/// Something that could have come next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terminal {
    /// A token with this one spelling.
    Literal(&'static str),
    /// A token known by its variant, rule or description, or else by its `/regex/`.
    Named(&'static str),
    /// In a grammar over characters, any of these.
    Characters(RangeInclusive<char>),
    /// The end of the input.
    End,
}

impl<L, A> ParseError<L, A> {
    /// What went wrong.
    ///
    /// ```
    /// # fa::grammar! { #[lexer(skip r"\s+")] grammar List { list = "[" "x" %% "," "]"; } }
    /// let error = List::check("[x ?]").unwrap_err();
    /// assert_eq!(error.kind(), &fa::ParseErrorKind::Lexer(()));
    /// ```
    pub fn kind(&self) -> &ParseErrorKind<L, A> {
        &self.0.kind
    }

    /// What went wrong, with the lexer's or the action's error by value.
    pub fn into_kind(self) -> ParseErrorKind<L, A> {
        self.0.kind
    }

    /// The bytes of the token or character at fault, or of the alternative whose action failed. At
    /// the end of the input it is empty.
    ///
    /// ```
    /// # fa::grammar! { #[lexer(skip r"\s+")] grammar List { list = "[" "x" %% "," "]"; } }
    /// assert_eq!(List::check("[x x]").unwrap_err().span(), 3..4);
    /// assert_eq!(List::check("[x").unwrap_err().span(), 2..2);
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Where the span begins. In a syntax error, no sentence continues from there.
    pub fn offset(&self) -> usize {
        self.0.span.start
    }

    /// The line where the span begins, counted from 1. A line ends with LF or CRLF.
    ///
    /// ```
    /// # fa::grammar! { #[lexer(skip r"\s+")] grammar List { list = "[" "x" %% "," "]"; } }
    /// let error = List::check("[x,\n  ]").unwrap_err();
    /// assert_eq!((error.line(), error.column()), (2, 3));
    /// ```
    pub fn line(&self) -> usize {
        self.0.place.line
    }

    /// The column where the span begins, counted from 1, in characters.
    pub fn column(&self) -> usize {
        self.0.place.column
    }

    /// The text of the span, or `None` at the end of the input.
    ///
    /// ```
    /// # fa::grammar! { #[lexer(skip r"\s+")] grammar List { list = "[" "x" %% "," "]"; } }
    /// assert_eq!(List::check("[,").unwrap_err().found(), Some(","));
    /// assert_eq!(List::check("[").unwrap_err().found(), None);
    /// ```
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Exactly what could have come instead: literals in sorted order, then names, then the end.
    /// It is empty after a failed action or a limit.
    ///
    /// ```
    /// # fa::grammar! { #[lexer(skip r"\s+")] grammar List { list = "[" "x" %% "," "]"; } }
    /// use fa::Terminal::{End, Literal};
    ///
    /// assert_eq!(List::check("[").unwrap_err().expected(), [Literal("]"), Literal("x")]);
    /// assert_eq!(List::check("[]]").unwrap_err().expected(), [End]);
    /// ```
    pub fn expected(&self) -> &[Terminal] {
        &self.0.expected
    }

    /// How `tree_recovering` went on. The errors of other functions have none.
    ///
    /// ```
    /// # fa::grammar! { #[lexer(skip r"\s+")] grammar List { list = "[" "x" %% "," "]"; } }
    /// let (_, errors) = List::tree_recovering("[x x]");
    /// assert_eq!(errors[0].repair().unwrap().inserted(), [fa::Terminal::Literal(",")]);
    /// assert_eq!(errors[0].to_string(), "expected `,` at line 1, column 4");
    /// ```
    pub fn repair(&self) -> Option<&Repair> {
        self.0.repair.as_ref()
    }

    /// The error in words, without its own place. It names the repair, if there is one.
    ///
    /// ```
    /// # fa::grammar! { #[lexer(skip r"\s+")] grammar List { list = "[" "x" %% "," "]"; } }
    /// let error = List::check("[x x]").unwrap_err();
    /// assert_eq!(error.message().to_string(), "expected `,` or `]`, found `x`");
    /// ```
    pub fn message(&self) -> impl Display
    where
        A: Display,
    {
        Message { details: &self.0, has_place: false }
    }
}

struct Message<'a, L, A> {
    details: &'a Details<L, A>,
    has_place: bool,
}

impl<L, A: Display> Display for Message<'_, L, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Details { kind, place, found, expected, summary, words, repair, .. } = self.details;
        let place = self.has_place.then_some(*place);
        match (kind, words, repair) {
            (ParseErrorKind::Action(error), ..) => error.fmt(f)?,
            (_, Some(words), _) => f.write_str(words)?,
            (_, _, Some(repair)) => return repair.write_message(f, place),
            _ => write_expected(f, summary.as_ref().unwrap_or(expected), found.as_deref())?,
        }
        place.map_or(Ok(()), |place| write!(f, " at {place}"))
    }
}

fn write_expected(
    f: &mut Formatter<'_>,
    expected: &[Terminal],
    found: Option<&str>,
) -> fmt::Result {
    let ranges = expected.iter().filter_map(|terminal| match terminal {
        Terminal::Characters(range) => Some((*range.start() as u32, *range.end() as u32)),
        _ => None,
    });
    if ranges.clone().next().is_some() {
        let or_end = expected.contains(&Terminal::End);
        let characters = Expected { ranges, alphabet: Alphabet::Text, or_end }.to_string();
        let rules = expected.iter().filter(|it| matches!(it, Terminal::Named(_)));
        write!(f, "expected {}", Prefixed(rules, &characters))?;
    } else {
        write!(f, "expected {}", List(expected.iter()))?;
    }
    match found {
        Some(text) => write!(f, ", found {}", Quoted(text)),
        None => write!(f, ", found {}", Terminal::End),
    }
}

impl<L, A: Display> Display for ParseError<L, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Message { details: &self.0, has_place: true }.fmt(f)
    }
}

impl<L: Debug, A: Debug> Debug for ParseError<L, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Details { kind, span, place, found, expected, repair, .. } = &*self.0;
        let mut fields = f.debug_struct("ParseError");
        fields
            .field("kind", kind)
            .field("span", span)
            .field("line", &place.line)
            .field("column", &place.column)
            .field("found", found)
            .field("expected", expected);
        if let Some(repair) = repair {
            fields.field("repair", repair);
        }
        fields.finish()
    }
}

impl<L: Debug, A: Debug + Display> Error for ParseError<L, A> {}

impl Display for Terminal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => Display::fmt(&Quoted(text), f),
            Self::Named(name) => f.write_str(name),
            Self::Characters(range) => {
                let ranges = core::iter::once((*range.start() as u32, *range.end() as u32));
                Display::fmt(&Expected { ranges, alphabet: Alphabet::Text, or_end: false }, f)
            }
            Self::End => f.write_str("the end of the input"),
        }
    }
}

/// Text in backticks, cut short, with nothing in it that a terminal would act on.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const MOST_CHARACTERS: usize = 40;
        let mut letters = self.0.chars();
        if let (Some(only), None) = (letters.next(), letters.next()) {
            return Display::fmt(&Symbol(only.into(), Alphabet::Text), f);
        }
        f.write_char('`')?;
        for (count, letter) in self.0.chars().enumerate() {
            match letter {
                _ if count == MOST_CHARACTERS => return f.write_str("…`"),
                '"' | '\'' | '\\' => f.write_char(letter)?,
                _ => write!(f, "{}", letter.escape_debug())?,
            }
        }
        f.write_char('`')
    }
}

/// The error of a `=>?` action, in a grammar without `#[error(..)]`: any error type, or a string.
///
/// Two are equal if their messages are.
///
/// ```
/// fa::grammar! {
///     grammar Byte { byte: u8 = digits:regex("[0-9]+") =>? { digits.parse() }; }
/// }
///
/// let fa::ParseErrorKind::Action(error) = Byte::parse("256").unwrap_err().into_kind() else {
///     panic!("the syntax is right")
/// };
/// assert!(error.downcast_ref::<std::num::ParseIntError>().is_some());
/// ```
#[derive(Clone)]
pub struct ActionError(Shared<dyn Error + Send + Sync>);

impl ActionError {
    /// The error that the action gave, if it is an `E`.
    pub fn downcast_ref<E: Error + 'static>(&self) -> Option<&E> {
        self.0.downcast_ref()
    }
}

impl<E: Into<Box<dyn Error + Send + Sync>>> From<E> for ActionError {
    fn from(error: E) -> Self {
        Self(error.into().into())
    }
}

impl AsRef<dyn Error + Send + Sync> for ActionError {
    fn as_ref(&self) -> &(dyn Error + Send + Sync + 'static) {
        &*self.0
    }
}

impl Display for ActionError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl Debug for ActionError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.0, f)
    }
}

impl PartialEq for ActionError {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for ActionError {}
