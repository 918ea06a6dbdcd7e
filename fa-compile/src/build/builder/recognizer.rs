//! A recognizer, and the language that it is for.

use super::draft::{Caller, Draft};
use proc_macro2::Literal;
use std::cmp::Reverse;
use std::ops::{BitAnd, BitOr, Not, Sub};
use std::panic::Location;

/// How tightly a piece of notation holds together, from the loosest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Union,
    Meet,
    Sequence,
    Operand,
}

/// A regular language, for a [`RecognizerBuilder`] or an assertion.
///
/// Languages combine with `|`, `&`, `-`, `!` and [`then`](Self::then), as they do in `recognizer!`.
///
/// ```
/// use fa_compile::Language;
///
/// let user = Language::regex("[a-z]+") - Language::any_of(["admin", "root"]);
/// let address = user.then(Language::regex("@")).then(Language::named("Host"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Language {
    notation: String,
    binding: Binding,
    faults: Draft,
}

impl Language {
    /// The matches of a regex.
    pub fn regex(regex: &str) -> Self {
        Self::operand(Literal::string(regex).to_string())
    }

    /// Exactly these words. A search takes the longest of those that start at the same place.
    pub fn any_of(words: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut words: Vec<_> = words.into_iter().collect();
        words.sort_by_cached_key(|word| (Reverse(word.as_ref().len()), word.as_ref().to_owned()));
        let choices: Vec<_> =
            words.iter().map(|word| regex_syntax::escape(word.as_ref())).collect();
        if choices.is_empty() { Self::regex("[a&&b]") } else { Self::regex(&choices.join("|")) }
    }

    /// The language of another recognizer in the same [`Builder`](super::Builder).
    #[track_caller]
    pub fn named(name: &str) -> Self {
        let mut language = Self::operand(name.into());
        language.faults.check_name(name);
        language
    }

    /// A rule of an ABNF file, whose path starts at the crate's Cargo.toml.
    pub fn abnf(path: &str, rule: &str) -> Self {
        Self::operand(format!("abnf({}, {})", Literal::string(path), Literal::string(rule)))
    }

    /// A rule of a file in W3C's EBNF, ISO 14977 or GBNF, whose path starts at the crate's Cargo.toml.
    pub fn ebnf(path: &str, rule: &str) -> Self {
        Self::operand(format!("ebnf({}, {})", Literal::string(path), Literal::string(rule)))
    }

    /// A string of this language, followed by one of `next`.
    pub fn then(self, next: Self) -> Self {
        self.join(" ", next, Binding::Sequence, Binding::Sequence)
    }

    fn operand(notation: String) -> Self {
        Self { notation, binding: Binding::Operand, faults: Draft::default() }
    }

    /// Adds parentheses only where they are needed, so that a long chain does not nest.
    fn bound(mut self, least: Binding) -> Self {
        if self.binding < least {
            self.notation = format!("({})", self.notation);
        }
        self
    }

    fn join(self, operator: &str, right: Self, binding: Binding, right_binding: Binding) -> Self {
        let (mut left, right) = (self.bound(binding), right.bound(right_binding));
        left.notation.extend([operator, &right.notation]);
        left.faults.append(&right.faults);
        Self { binding, ..left }
    }

    /// The text to write in `draft`, which takes over its faults.
    pub(super) fn notation(&self, draft: &mut Draft) -> &str {
        draft.append(&self.faults);
        &self.notation
    }
}

impl BitOr for Language {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.join(" | ", other, Binding::Union, Binding::Union)
    }
}

impl BitAnd for Language {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.join(" & ", other, Binding::Meet, Binding::Meet)
    }
}

impl Sub for Language {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.join(" - ", other, Binding::Meet, Binding::Sequence)
    }
}

impl Not for Language {
    type Output = Self;

    fn not(self) -> Self {
        let inner = self.bound(Binding::Operand);
        Self { notation: format!("!{}", inner.notation), binding: Binding::Operand, ..inner }
    }
}

/// One recognizer, for a [`Builder`](super::Builder), which has an example.
#[derive(Clone, Debug)]
pub struct RecognizerBuilder {
    visibility: String,
    name: String,
    /// Its fields with their braces, or nothing.
    fields: String,
    language: String,
    caller: Caller,
    attributes: Draft,
}

impl RecognizerBuilder {
    /// A public recognizer of `language`. With fields, `name` may have a lifetime, as in `Date<'s>`.
    #[track_caller]
    pub fn new(name: &str, language: Language) -> Self {
        let mut attributes = Draft::default();
        attributes.check_name(name.split('<').next().unwrap_or(name));
        let name = if name.contains('<') { attributes.checked(name) } else { name.to_owned() };
        let language = language.notation(&mut attributes).to_owned();
        let (visibility, caller) = ("pub".into(), Location::caller());
        Self { visibility, name, fields: String::new(), language, caller, attributes }
    }

    /// Sets the visibility, such as `pub(crate)`; `""` is private.
    #[track_caller]
    pub fn visibility(&mut self, code: &str) -> &mut Self {
        self.visibility = self.attributes.checked(code);
        self
    }

    /// Adds a line to the doc comment.
    #[track_caller]
    pub fn doc(&mut self, text: &str) -> &mut Self {
        self.attributes.doc(text);
        self
    }

    /// Gives it fields, such as `pub year: u16, pub month: &'s str`, and `parse`. Each takes the
    /// group of its name.
    #[track_caller]
    pub fn fields(&mut self, code: &str) -> &mut Self {
        self.fields = format!(" {{ {} }}", self.attributes.checked(code));
        self
    }

    /// Gives it `find` and `find_iter`.
    #[track_caller]
    pub fn search(&mut self) -> &mut Self {
        self.attribute("search")
    }

    /// Adds an attribute, given without `#[` and `]`: `bytes`, `backend(table)`, `budget(200)`.
    #[track_caller]
    pub fn attribute(&mut self, code: &str) -> &mut Self {
        self.attributes.code("#[", code, "]");
        self
    }

    pub(super) fn draft(&self) -> Draft {
        let mut draft = self.attributes.clone();
        let Self { visibility, name, fields, language, .. } = self;
        draft.line_from(self.caller, format!("{visibility} {name}{fields} = {language};"));
        draft
    }
}
