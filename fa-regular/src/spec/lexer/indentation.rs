//! The option `indentation(newline = A, indent = B, dedent = C, open(..), close(..))`.

use super::options::{self, Read, once, value};
use super::{LexerSpec, VariantId};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use proc_macro2::{Ident, Span, TokenStream};
use std::fmt;
use syn::parse::ParseStream;

/// The variants that take part in indentation.
#[derive(Debug)]
pub struct Indentation {
    /// The end of a line.
    pub newline: VariantId,
    /// The start of a block.
    pub indent: VariantId,
    /// The end of a block.
    pub dedent: VariantId,
    /// The opening brackets.
    pub open: Vec<VariantId>,
    /// The closing brackets.
    pub close: Vec<VariantId>,
}

/// A mistake in the option.
#[allow(missing_docs, reason = "the messages below say what each means")]
pub enum IndentationProblem {
    Missing { key: &'static str, example: &'static str },
    HasField { variant: String },
    HasRule { variant: String },
    HasNoRule { variant: String },
    IsEof { variant: String },
    Unpaired { given: &'static str, missing: &'static str },
    SkipTakesLineBreak { skip: String, text: String, newline: String },
}

impl fmt::Display for IndentationProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing { key, example } => {
                write!(f, "`indentation` needs `{key} = {example}`, with a variant of this enum")
            }
            Self::HasField { variant } => write!(
                f,
                "`{variant}` cannot have a field, since `indentation` gives it where there is no text"
            ),
            Self::HasRule { variant } => {
                write!(f, "`{variant}` cannot have a rule: `indentation` gives it from the margins")
            }
            Self::HasNoRule { variant } => write!(
                f,
                "`{variant}` needs a rule for the line break, such as `#[regex(r\"\\r?\\n\")]`"
            ),
            Self::IsEof { variant } => write!(
                f,
                "`{variant}` cannot be the `#[eof]` token too: give that a variant of its own"
            ),
            Self::Unpaired { given, missing } => {
                write!(f, "`{given}(..)` needs `{missing}(..)` beside it, with the other brackets")
            }
            Self::SkipTakesLineBreak { skip, text, newline } => write!(
                f,
                "{skip} takes {text}, so that line would not end in `{newline}`: leave line breaks out of it, as in `r\"[ \\t]+\"`"
            ),
        }
    }
}

#[derive(Default)]
struct Arguments {
    newline: Option<Ident>,
    indent: Option<Ident>,
    dedent: Option<Ident>,
    open: Option<Vec<Ident>>,
    close: Option<Vec<Ident>>,
}

type Reader = fn(&mut Arguments, &Ident, ParseStream) -> Read;

const OPTIONS: [(&str, Reader); 5] = [
    ("newline", |it, key, input| once(&mut it.newline, key, value(input)?)),
    ("indent", |it, key, input| once(&mut it.indent, key, value(input)?)),
    ("dedent", |it, key, input| once(&mut it.dedent, key, value(input)?)),
    ("open", |it, key, input| once(&mut it.open, key, options::names(input)?)),
    ("close", |it, key, input| once(&mut it.close, key, options::names(input)?)),
];

/// Reads the inside of the option, which stands at `span`. `None` if it has a mistake.
pub(super) fn read(
    (span, tokens): (Span, TokenStream),
    spec: &LexerSpec,
    diagnostics: &mut Diagnostics,
) -> Option<Indentation> {
    let (known_errors, mut arguments) = (diagnostics.error_count(), Arguments::default());
    options::each(tokens, diagnostics, &mut |input| {
        let key = input.parse()?;
        options::choose(&key, "option", &OPTIONS)?(&mut arguments, &key, input)
    });
    if diagnostics.error_count() > known_errors {
        return None;
    }
    let mut resolver =
        Resolver { spec, span, named: Vec::new(), rules_are_whole: known_errors == 0 };
    let newline = diagnostics.take(resolver.marker("newline", "Newline", arguments.newline));
    let indent = diagnostics.take(resolver.marker("indent", "Indent", arguments.indent));
    let dedent = diagnostics.take(resolver.marker("dedent", "Dedent", arguments.dedent));
    let (open, close) = (arguments.open.unwrap_or_default(), arguments.close.unwrap_or_default());
    if open.is_empty() != close.is_empty() {
        let (given, missing) = if open.is_empty() { ("close", "open") } else { ("open", "close") };
        diagnostics.error(span, IndentationProblem::Unpaired { given, missing });
    }
    let mut variants = |names: &[Ident]| {
        names.iter().filter_map_vec(|name| diagnostics.take(resolver.variant(name)))
    };
    let (open, close) = (variants(&open), variants(&close));
    Some(Indentation { newline: newline?, indent: indent?, dedent: dedent?, open, close })
}

struct Resolver<'a> {
    spec: &'a LexerSpec,
    span: Span,
    /// The variants that have a part already.
    named: Vec<VariantId>,
    /// A rule with a mistake is left out of the spec, so its variant may only seem to have none.
    rules_are_whole: bool,
}

impl Resolver<'_> {
    fn variant(&mut self, name: &Ident) -> Read<VariantId> {
        let names = self.spec.variants.iter().map_vec(|variant| variant.name.to_string());
        let id = VariantId::new(options::find(name, "variant", &names)?);
        if self.named.contains(&id) {
            return Err(options::repeated(name));
        }
        if self.spec.eof == Some(id) {
            return Err(Diagnostic::error(
                name.span(),
                IndentationProblem::IsEof { variant: name.to_string() },
            ));
        }
        self.named.push(id);
        Ok(id)
    }

    /// One of the three variants that the lexer gives by itself.
    fn marker(
        &mut self,
        key: &'static str,
        example: &'static str,
        name: Option<Ident>,
    ) -> Read<VariantId> {
        let Some(name) = name else {
            return Err(Diagnostic::error(self.span, IndentationProblem::Missing { key, example }));
        };
        let (id, variant) = (self.variant(&name)?, name.to_string());
        let (mut has_rule, mut is_given) = (false, false);
        for rule in &self.spec.rules {
            if matches!(rule.variant, Some((owner, _)) if owner == id) {
                has_rule = true;
                is_given |= !rule.skips;
            }
        }
        let problem = if !self.spec.variants[id.index()].is_unit {
            IndentationProblem::HasField { variant }
        } else if key != "newline" && has_rule {
            IndentationProblem::HasRule { variant }
        } else if key == "newline" && self.rules_are_whole && !is_given {
            IndentationProblem::HasNoRule { variant }
        } else {
            return Ok(id);
        };
        Err(Diagnostic::error(name.span(), problem))
    }
}
