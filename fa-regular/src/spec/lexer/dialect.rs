//! The two names of the derive, and the old forms of logos that only one of them reads.

use super::options::{Read, equals};
use crate::collections::CollectVec;
use crate::regular::Unit;
use crate::spec::pattern::rewritten;
use quote::ToTokens;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use syn::parse::ParseStream;
use syn::{Path, Type, parse_quote};

/// Which derive the user wrote. docs/logos.md lists what differs between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `fa::Lexer`.
    #[default]
    Fa,
    /// `Logos` of the crate fa-logos, which gives the tokens that logos 0.16 gives.
    Logos,
}

impl Dialect {
    /// The name of the enum's attribute.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Fa => "lexer",
            Self::Logos => "logos",
        }
    }

    /// The path of the runtime library, unless the enum names another.
    pub(super) fn library(self) -> Path {
        match self {
            Self::Fa => parse_quote!(::fa),
            Self::Logos => parse_quote!(::logos),
        }
    }
}

/// Reads `= str` or `= [u8]` after `source`.
pub(super) fn source(input: ParseStream) -> Read<Unit> {
    equals(input)?;
    let source: Type = input.parse()?;
    match source.to_token_stream().to_string().replace(' ', "").as_str() {
        "str" => Ok(Unit::Char),
        "[u8]" => Ok(Unit::Byte),
        _ => Err(syn::Error::new_spanned(source, "a lexer reads `str` or `[u8]`").into()),
    }
}

/// `regex` with both cases of each ASCII letter wherever it has one, for `ignore(ascii_case)`.
pub(super) fn ignoring_ascii_case(regex: &Hir) -> Hir {
    let with_both_cases = |class: &ClassUnicode| {
        let has =
            |char| class.ranges().iter().any(|range| range.start() <= char && char <= range.end());
        let mut letters = ClassUnicode::empty();
        for lower in b'a'..=b'z' {
            if has(char::from(lower)) || has(char::from(lower.to_ascii_uppercase())) {
                letters.union(&both_cases(lower));
            }
        }
        letters.union(class);
        Hir::class(Class::Unicode(letters))
    };
    let byte = |&byte: &u8| match byte.is_ascii_alphabetic() {
        true => Hir::class(Class::Unicode(both_cases(byte))),
        false => Hir::literal([byte].as_slice()),
    };
    rewritten(regex, &mut |part| match part.kind() {
        HirKind::Literal(text) => Some(Hir::concat(text.0.iter().map_vec(byte))),
        HirKind::Class(Class::Unicode(class)) => Some(with_both_cases(class)),
        HirKind::Class(Class::Bytes(class)) => {
            let mut class = class.clone();
            class.case_fold_simple();
            Some(Hir::class(Class::Bytes(class)))
        }
        _ => None,
    })
}

fn both_cases(letter: u8) -> ClassUnicode {
    let alone = |letter: u8| ClassUnicodeRange::new(char::from(letter), char::from(letter));
    let mut class = ClassUnicode::empty();
    class.push(alone(letter.to_ascii_uppercase()));
    class.push(alone(letter.to_ascii_lowercase()));
    class
}
