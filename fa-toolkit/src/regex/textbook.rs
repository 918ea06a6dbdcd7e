//! Regexes as lecture notes write them, to and from the syntax of the regex crate.
//!
//! `+`, `∪` and `|` are union, `·` is concatenation, `ε` and `∅` are what they say, and blanks
//! mean nothing.

use std::ops::Range;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::collections::CollectVec;
use crate::error::{Error, Result, try_map};
use crate::label::{by_code, is_visible, parse_class};
use crate::regular::parse_regex;
use crate::words::{self, is_empty_set, is_epsilon, resembles_empty_set, resembles_epsilon};
use crate::{Automaton, Budget, CharSet, SyntaxError};

/// Parentheses may nest this deep. The regex crate counts up to four levels for each.
const DEEPEST: usize = 60;
/// The notation has no classes, so a larger one is not written out.
const LARGEST_CLASS: usize = 256;
/// These are letters here, and operators in the regex crate.
const DOUBTFUL: &str = ".?[]{}";

#[derive(Clone, PartialEq)]
enum Token {
    Letter(char),
    /// `Σ`.
    AnyLetter,
    EmptyString,
    EmptySet,
    Open,
    Close,
    Union,
    Dot,
    /// A quantifier in the syntax of the regex crate.
    Power(String),
}

/// The token that `rest` begins with, and its length in bytes.
fn token(rest: &str, after_letter: bool) -> std::result::Result<(Token, usize), &'static str> {
    let first = rest.chars().next().unwrap_or_default();
    let (sign, after) = rest.split_at(first.len_utf8());
    let name = &rest[..rest.bytes().take(8).take_while(u8::is_ascii_alphabetic).count()];
    let word = words::latex_command(rest).unwrap_or(if after_letter { "" } else { name });
    let token = match first {
        _ if is_epsilon(word) => return Ok((Token::EmptyString, word.len())),
        _ if is_empty_set(word) => return Ok((Token::EmptySet, word.len())),
        _ if is_epsilon(sign) || resembles_epsilon(first) => Token::EmptyString,
        _ if is_empty_set(sign) || resembles_empty_set(first) => Token::EmptySet,
        '{' if after.starts_with('}') => return Ok((Token::EmptySet, 2)),
        '(' if after.starts_with(')') => return Ok((Token::EmptyString, 2)),
        '(' => Token::Open,
        ')' => Token::Close,
        'Σ' => Token::AnyLetter,
        '+' | '∪' | '⋃' | '|' | '∣' => Token::Union,
        '·' | '⋅' | '∙' | '•' | '∘' | '◦' => Token::Dot,
        '*' | '∗' | '⋆' => Token::Power("*".into()),
        '⁺' => Token::Power("+".into()),
        '^' => return power(after).map(|(power, length)| (Token::Power(power), 1 + length)),
        '\\' => return escape(rest),
        _ if superscript_digit(first).is_some() => {
            let marks =
                rest.chars().map_while(|mark| Some((superscript_digit(mark)?, mark.len_utf8())));
            let (digits, lengths): (String, Vec<usize>) = marks.unzip();
            return Ok((Token::Power(format!("{{{digits}}}")), lengths.iter().sum()));
        }
        _ => Token::Letter(first),
    };
    Ok((token, sign.len()))
}

fn superscript_digit(mark: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|pair| pair.0 == mark).map(|pair| pair.1)
}

/// What follows a `^`: `*`, `+`, a digit, or any of those or a number in braces.
fn power(rest: &str) -> std::result::Result<(String, usize), &'static str> {
    let (inside, length) = match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        Some((inside, _)) => (inside, inside.len() + 2),
        None => (rest.get(..1).unwrap_or(""), 1),
    };
    match inside {
        "*" | "+" => Ok((inside.to_owned(), length)),
        _ if !inside.is_empty() && inside.bytes().all(|byte| byte.is_ascii_digit()) => {
            Ok((format!("{{{inside}}}"), length))
        }
        _ => Err(r"expected `*`, `+` or a count after `^`; the letter is `\^`"),
    }
}

fn escape(rest: &str) -> std::result::Result<(Token, usize), &'static str> {
    const UNKNOWN: &str = r"unknown escape: a backslash goes before an operator, as in `\+`, or begins `\n`, `\x20` or `\u{3B5}`";
    let commands = [(r"\cup", Token::Union), (r"\cdot", Token::Dot), (r"\Sigma", Token::AnyLetter)];
    if let Some((name, token)) = commands.into_iter().find(|it| rest.starts_with(it.0)) {
        return Ok((token, name.len()));
    }
    let length = match rest[1..].chars().next().ok_or(UNKNOWN)? {
        'u' => 1 + rest.find('}').ok_or(UNKNOWN)?,
        'x' => 4,
        'n' | 'r' | 't' => 2,
        letter if letter.is_ascii_alphanumeric() => return Err(UNKNOWN),
        letter => return Ok((Token::Letter(letter), 1 + letter.len_utf8())),
    };
    let letter = rest.get(..length).and_then(|text| parse_class(text).ok()?.single());
    Ok((Token::Letter(letter.ok_or(UNKNOWN)?), length))
}

/// A textbook regex in the syntax of the regex crate.
pub struct Translation {
    /// The same language.
    pub regex: String,
    /// The letters that it names.
    pub letters: CharSet,
    /// The first letter that may have been meant as an operator.
    pub warning: Option<SyntaxError>,
}

/// Translates a textbook regex, in which `Σ` is any letter of `alphabet`.
pub fn read(text: &str, alphabet: Option<&CharSet>) -> Result<Translation> {
    let mistake = |span: Range<usize>, message: &str| SyntaxError::new(text, span, message.into());
    let (mut regex, mut letters, mut warning) = (String::new(), Vec::new(), None);
    // The open parentheses, and the operator that still lacks its right operand.
    let (mut open, mut waiting): (Vec<Range<usize>>, Option<Range<usize>>) = (Vec::new(), None);
    let (mut has_operand, mut at) = (false, 0);
    let lacks_operand = |span: Range<usize>| match &text[span.clone()] {
        "+" => mistake(
            span,
            "this `+` is a union and needs a regex on each side; one or more is `^+` or `⁺`",
        ),
        sign => mistake(
            span,
            &format!("this `{sign}` needs a regex on each side; the empty string is `ε`"),
        ),
    };
    loop {
        at = text.len() - text[at..].trim_start().len();
        if at == text.len() {
            break;
        }
        let after_letter = text[..at].ends_with(|letter: char| letter.is_ascii_alphabetic());
        let (token, length) =
            token(&text[at..], after_letter).map_err(|message| mistake(at..at + 1, message))?;
        let span = at..at + length;
        at += length;
        match token {
            Token::Union | Token::Dot | Token::Close | Token::Power(_) if waiting.is_some() => {
                return Err(lacks_operand(waiting.unwrap_or(span)).into());
            }
            Token::Union | Token::Dot if !has_operand => return Err(lacks_operand(span).into()),
            Token::Power(_) if !has_operand => {
                return Err(mistake(span, "there is nothing to repeat here").into());
            }
            Token::Close if open.pop().is_none() => {
                return Err(mistake(span, "this `)` closes nothing").into());
            }
            Token::Open if open.len() == DEEPEST => {
                return Err(mistake(
                    span,
                    &format!("this regex nests more than {DEEPEST} parentheses deep"),
                )
                .into());
            }
            Token::Open => {
                open.push(span.clone());
                regex.push('(');
            }
            Token::Close => regex.push(')'),
            Token::Union => regex.push('|'),
            Token::Dot => {}
            Token::Power(ref power) => regex.push_str(power),
            Token::EmptyString => regex.push_str("()"),
            Token::EmptySet => regex.push_str(&CharSet::empty().regex()),
            Token::AnyLetter => {
                match alphabet {
                    Some(alphabet) => regex.push_str(&alphabet.regex()),
                    None => return Err(mistake(
                        span,
                        r"`Σ` is any letter of the alphabet, and none is given; the letter is `\Σ`",
                    )
                    .into()),
                }
            }
            Token::Letter(letter) => {
                if DOUBTFUL.contains(letter) && length == 1 && warning.is_none() {
                    let message = format!(
                        r"in textbook syntax `{letter}` is a letter; write `\{letter}` if that is meant. Concatenation is `·`, and a choice `a+b`"
                    );
                    warning = Some(mistake(span.clone(), &message));
                }
                letters.push(letter);
                regex.push_str(&CharSet::from(letter).regex());
            }
        }
        waiting = matches!(token, Token::Union | Token::Dot).then_some(span);
        has_operand = waiting.is_none() && token != Token::Open;
    }
    if let Some(span) = waiting {
        return Err(lacks_operand(span).into());
    }
    if let Some(span) = open.pop() {
        return Err(mistake(span, "this `(` is never closed").into());
    }
    // What is left to go wrong, such as a vast count, has no place in the user's text.
    parse_regex(&regex).map_err(|(_, message)| mistake(0..text.len(), &message))?;
    Ok(Translation { regex, letters: letters.into_iter().collect(), warning })
}

/// For a regex in the syntax of the regex crate: a sign that it was meant as a textbook's, and
/// what that sign means as it stands.
pub fn sign_of_textbook(regex: &str) -> Option<SyntaxError> {
    let is_plain = || regex.chars().all(|it| !it.is_ascii_punctuation() || "()+*|#".contains(it));
    let is_both = is_plain() && read(regex, Some(&CharSet::all())).is_ok();
    let is_greek =
        |letter: char| letter.is_alphabetic() && ('\u{370}'..'\u{400}').contains(&letter);
    let is_sign = |letter: char| is_epsilon(letter.encode_utf8(&mut [0; 4])) || letter == 'Σ';
    let has_greek_words = regex.chars().any(|letter| is_greek(letter) && !is_sign(letter));
    let has_bar = regex.contains('|');
    let (mut class_depth, mut is_escaped) = (0_usize, false);
    let (span, meaning) = regex.char_indices().find_map(|(at, letter)| {
        let span = at..at + letter.len_utf8();
        let beside_bar = || regex[..at].ends_with('|') || regex[span.end..].starts_with('|');
        let meaning = match letter {
            _ if std::mem::take(&mut is_escaped) => return None,
            '\\' | '[' | ']' => {
                is_escaped = letter == '\\';
                class_depth = (class_depth + usize::from(letter == '['))
                    .saturating_sub(usize::from(letter == ']'));
                return None;
            }
            _ if class_depth > 0 => return None,
            '+' if is_both && !has_bar => "`+` means one or more here, not union".to_owned(),
            ' ' if is_both && beside_bar() => "a blank is a letter here".to_owned(),
            '∪' | '∅' => format!("`{letter}` is a letter here"),
            _ if is_sign(letter) && !has_greek_words
                || is_both && "·⋅∘∗⁺ØΦφϕ∈".contains(letter) =>
            {
                format!("`{letter}` is a letter here")
            }
            _ => return None,
        };
        Some((span, meaning))
    })?;
    Some(SyntaxError::new(regex, span, meaning))
}

/// How tightly a piece of a regex holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Sequence,
    Atom,
}

/// A regex that the toolkit wrote, as a textbook would write it.
pub fn write(regex: &str, budget: &mut Budget) -> Result<String> {
    let hir = parse_regex(regex).map_err(|_| Error::RegexTooDeep)?;
    let text = written(&hir, budget)?.0;
    read(&text, None).map_err(|_| Error::RegexTooDeep)?;
    Ok(text)
}

/// Recurses on nesting, which the regex reader has limited.
fn written(hir: &Hir, budget: &mut Budget) -> Result<(String, Binding)> {
    let union = |mut parts: Vec<String>| match parts.len() {
        0 => ("∅".to_owned(), Binding::Atom),
        1 => (parts.remove(0), Binding::Atom),
        _ => (parts.join("+"), Binding::Union),
    };
    let (text, binding) = match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => ("ε".to_owned(), Binding::Atom),
        HirKind::Capture(group) => return written(&group.sub, budget),
        HirKind::Literal(literal) => {
            sequence(String::from_utf8_lossy(&literal.0).chars().map_vec(letter))
        }
        HirKind::Class(Class::Bytes(_)) => union(Vec::new()),
        HirKind::Class(Class::Unicode(class)) => {
            let letters: usize = class.iter().map(|range| range.len()).sum();
            if letters > LARGEST_CLASS {
                return Err(Error::ClassTooLarge { letters });
            }
            union(class.iter().flat_map(|range| range.start()..=range.end()).map_vec(letter))
        }
        HirKind::Alternation(parts) => {
            union(try_map(parts.iter(), |part| operand(part, Binding::Union, budget))?)
        }
        HirKind::Concat(parts) => {
            sequence(try_map(parts.iter(), |part| operand(part, Binding::Sequence, budget))?)
        }
        HirKind::Repetition(repeat) => {
            let (bare, binding) = written(&repeat.sub, budget)?;
            let copies = repeat.max.unwrap_or(repeat.min) as usize;
            budget.spend(copies.saturating_mul(bare.len() + 4))?;
            let within = |least| if binding < least { format!("({bare})") } else { bare.clone() };
            let mut parts = vec![within(Binding::Sequence); repeat.min as usize];
            match repeat.max {
                None => parts.push(within(Binding::Atom) + "*"),
                Some(1) if repeat.min == 0 => return Ok((format!("{bare}+ε"), Binding::Union)),
                Some(_) => parts.resize(copies, format!("({bare}+ε)")),
            }
            (sequence(parts).0, Binding::Sequence)
        }
    };
    budget.spend(text.len())?;
    Ok((text, binding))
}

fn operand(hir: &Hir, least: Binding, budget: &mut Budget) -> Result<String> {
    let (text, binding) = written(hir, budget)?;
    Ok(if binding < least { format!("({text})") } else { text })
}

fn sequence(parts: Vec<String>) -> (String, Binding) {
    let text = parts.concat();
    // Letters in a row must not spell a name of the empty string.
    let lower = text.to_ascii_lowercase();
    let text =
        if lower.contains("eps") || lower.contains("lambda") { parts.join("·") } else { text };
    (text, if parts.len() == 1 { Binding::Atom } else { Binding::Sequence })
}

fn letter(letter: char) -> String {
    let text = letter.to_string();
    match token(&text, false) {
        _ if !is_visible(letter) => by_code(letter),
        Ok((Token::Letter(_), _)) if !DOUBTFUL.contains(letter) => text,
        _ => format!(r"\{letter}"),
    }
}

impl Automaton {
    /// The ε-NFA of a regex as lecture notes write it, over the letters that it names: `+`, `∪` or
    /// `|` for union, `·` or nothing for concatenation, `*`, `ε` and `∅`. Blanks are ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Syntax`] for a malformed regex; or past the budget.
    ///
    /// ```
    /// # use fa_toolkit::{Automaton, Budget};
    /// let machine = Automaton::from_textbook_regex("(a + b)* a + ε", &mut Budget::default())?;
    /// assert!(machine.accepts("ba") && machine.accepts("") && !machine.accepts("ab"));
    /// # Ok::<(), fa_toolkit::Error>(())
    /// ```
    pub fn from_textbook_regex(regex: &str, budget: &mut Budget) -> Result<Self> {
        let Translation { regex, letters, .. } = read(regex, None)?;
        Ok(Self::from_regex(&regex, budget)?.with_alphabet(&letters))
    }

    /// [`to_regex`](Self::to_regex), in the notation that
    /// [`from_textbook_regex`](Self::from_textbook_regex) reads.
    ///
    /// # Errors
    ///
    /// As `to_regex`, and [`Error::ClassTooLarge`].
    pub fn to_textbook_regex(&self, budget: &mut Budget) -> Result<String> {
        write(&self.to_regex(budget)?, budget)
    }
}
