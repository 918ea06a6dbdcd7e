//! The tokens that every notation is cut into.

use super::problem::{Mistake, Problem};
use crate::collections::CollectVec;
use std::borrow::Cow;
use std::ops::Range;

/// Inclusive ranges of code points.
pub type Characters = Vec<(u32, u32)>;

/// How often an element occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub min: u32,
    pub max: Option<u32>,
}

impl Times {
    pub const ANY: Self = Self { min: 0, max: None };
    pub const SOME: Self = Self { min: 1, max: None };
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };

    pub fn new(min: u32, max: Option<u32>) -> Result<Self, Problem> {
        if matches!(max, Some(max) if max < min) {
            Err(Problem::Backwards)
        } else {
            Ok(Self { min, max })
        }
    }
}

/// The number that these digits spell, if there are any.
pub fn count(digits: &str) -> Result<Option<u32>, Problem> {
    if digits.is_empty() { Ok(None) } else { digits.parse().map(Some).or(Err(Problem::HugeCount)) }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// `=` or `::=`
    Defines,
    /// `=/`
    Extends,
    /// What separates alternatives.
    Or,
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    /// Before an element: `2*3x`, `3 * x`.
    Count(Times),
    /// Before an element, for a list with commas: `1#x`.
    List(Times),
    /// After an element: `x+`, `x{2,3}`.
    Repeat(Times),
    /// `A - B`
    Except,
    /// What ISO 14977 puts between elements.
    Comma,
    /// One character from each set in turn.
    Text(Vec<Characters>),
    /// `$`
    EndOfInput,
    /// Words for a person to read.
    Prose,
    /// What only the EBNF scanner knows, and takes out before the rules are built.
    Loose(Loose),
    /// It has been reported.
    Mistake,
}

/// A token whose meaning depends on the rest of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loose {
    /// `;`
    Semicolon,
    /// `.`, which ends a rule or matches any character.
    Dot,
    /// `..`, `...` or `…`
    Ellipsis,
    /// `/` or `!`, which ISO 14977 allows for `|`.
    OtherOr,
    /// Text without quotes, among `<names>`.
    Bare,
    /// A comment that follows `=` and may be all that the rule has.
    Description,
    /// `@terminals` or `<?TOKENS?>`
    Terminals,
    /// `/* ws: definition */`
    IsSkipped,
    /// `/* ws: explicit */`
    SkipsNothing,
}

impl Kind {
    /// Exactly these characters.
    pub fn literal(text: &str) -> Self {
        Self::Text(text.chars().map_vec(|letter| vec![(letter.into(), letter.into())]))
    }

    /// Whether an element ends with it.
    pub fn ends_element(&self) -> bool {
        matches!(self, Self::Name | Self::Close(_) | Self::Repeat(_) | Self::Text(_) | Self::Prose)
    }
}

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    /// As it is written; for a name, without angle brackets and with single blanks.
    pub text: Cow<'t, str>,
    pub span: Range<usize>,
    pub begins_line: bool,
}

impl Token<'_> {
    pub fn mistake(&self, problem: Problem) -> Mistake {
        problem.at(self.span.clone())
    }
}

/// One rule as it is written.
#[derive(Clone, Copy)]
pub struct Definition<'t> {
    pub name: &'t Token<'t>,
    pub sign: &'t Token<'t>,
    pub body: &'t [Token<'t>],
}

/// Whether these tokens begin with a rule: a line's first name, and a sign after it.
pub fn begins_rule(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [name, sign, ..] if name.begins_line
        && name.kind == Kind::Name
        && matches!(sign.kind, Kind::Defines | Kind::Extends))
}

/// Cuts tokens into rules. What comes before the first is a mistake.
pub fn definitions<'t>(
    tokens: &'t [Token<'t>],
    mistakes: &mut Vec<Mistake>,
) -> Vec<Definition<'t>> {
    let mut bounds = Vec::new();
    for at in 0..tokens.len() {
        if begins_rule(&tokens[at..]) {
            bounds.push(at);
        }
    }
    bounds.push(tokens.len());
    if bounds[0] > 0 && !has(&tokens[..bounds[0]], &Kind::Mistake) {
        mistakes.push(tokens[0].mistake(Problem::Expected(A_RULE)));
    }
    (1..bounds.len()).map_vec(|next| {
        let written = &tokens[bounds[next - 1]..bounds[next]];
        Definition { name: &written[0], sign: &written[1], body: &written[2..] }
    })
}

/// Whether any of these tokens is of this kind.
pub fn has(tokens: &[Token<'_>], kind: &Kind) -> bool {
    find(tokens, &|token| token.kind == *kind).is_some()
}

/// The first of these tokens that is `wanted`.
pub fn find<'a, 't>(
    tokens: &'a [Token<'t>],
    wanted: &dyn Fn(&Token<'t>) -> bool,
) -> Option<&'a Token<'t>> {
    tokens.iter().find(|token| wanted(token))
}

pub const A_RULE: &str = "a rule: `name = ...`";
