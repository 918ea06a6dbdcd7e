//! The options in `#[lexer(..)]`.

use super::Callback;
use super::options::{self, Read, once, value};
use super::{Dialect, LexerProblem, Lint, dialect};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::Unit;
use crate::spec::Backend;
use crate::spec::pattern::{Pattern, Subpatterns, Substitution};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Lifetime, LitBool, LitStr, Path, Token, Type};

/// The runtime keeps a mode in one byte.
const MODE_LIMIT: usize = 256;

/// All that the enum's attributes say.
#[derive(Default)]
pub(super) struct Settings {
    pub dialect: Dialect,
    /// Each skip's place and arguments.
    pub skips: Vec<(Span, TokenStream)>,
    pub extras: Option<Type>,
    pub error: Option<Type>,
    pub error_callback: Option<Callback>,
    pub utf8: Option<bool>,
    pub subpatterns: Subpatterns,
    pub types: Vec<(Ident, Type)>,
    /// The input's lifetime, or `Some(None)` for `lifetime = none`.
    pub lifetime: Option<Option<Lifetime>>,
    pub library: Option<Path>,
    pub export_dir: Option<LitStr>,
    pub backend: Option<Backend>,
    pub budget: Option<u64>,
    pub modes: Option<Vec<Ident>>,
    /// The place and the inside of `indentation(..)`.
    pub indentation: Option<(Span, TokenStream)>,
    pub allowed: Vec<Lint>,
}

type Reader = fn(&mut Settings, &Ident, ParseStream) -> Read;

const OPTIONS: [(&str, Reader); 14] = [
    ("skip", Settings::skip),
    ("extras", |it, key, input| once(&mut it.extras, key, value(input)?)),
    ("error", Settings::error),
    ("utf8", |it, key, input| once(&mut it.utf8, key, value::<LitBool>(input)?.value)),
    ("subpattern", Settings::subpattern),
    ("type", Settings::concrete_type),
    ("lifetime", Settings::lifetime),
    ("crate", Settings::library),
    ("export_dir", |it, key, input| once(&mut it.export_dir, key, value(input)?)),
    ("backend", Settings::backend),
    ("budget", |it, key, input| once(&mut it.budget, key, options::number(input)?)),
    ("modes", Settings::modes),
    ("indentation", |it, key, input| {
        once(&mut it.indentation, key, (key.span(), options::group(input)?))
    }),
    ("allow", |it, _, input| options::lints(input, &mut it.allowed)),
];

impl Settings {
    /// The settings of an enum without attributes.
    pub fn new(dialect: Dialect) -> Self {
        let (substitution, allowed) = match dialect {
            Dialect::Fa => (Substitution::Groups, Vec::new()),
            // A crate that moves from logos gets no new warning.
            Dialect::Logos => (
                Substitution::Everywhere,
                vec![Lint::NeverWins, Lint::MatchesNothing, Lint::NeverRepeats],
            ),
        };
        Self { dialect, subpatterns: Subpatterns::new(substitution), allowed, ..Self::default() }
    }

    /// Adds the options of one attribute.
    pub fn read(&mut self, tokens: TokenStream, diagnostics: &mut Diagnostics) {
        options::each(tokens, diagnostics, &mut |input| {
            let key = input.call(Ident::parse_any).map_err(|error| {
                syn::Error::new(error.span(), "expected an option, such as `skip \" +\"`")
            })?;
            match self.dialect {
                _ if key != "source" => {
                    options::choose(&key, "option", &OPTIONS)?(self, &key, input)
                }
                Dialect::Logos => once(&mut self.utf8, &key, dialect::source(input)? == Unit::Char),
                Dialect::Fa => Err(Diagnostic::error(key.span(), LexerProblem::SourceOption)),
            }
        });
    }

    /// The type that is given for a parameter.
    pub fn concrete(&self, parameter: &Ident) -> Option<&Type> {
        Some(&self.types.iter().find(|given| given.0 == *parameter)?.1)
    }

    fn skip(&mut self, key: &Ident, input: ParseStream) -> Read {
        let arguments = match input.peek(syn::token::Paren) {
            true => options::group(input)?,
            false => {
                input.fork().parse::<Pattern>()?;
                input.parse::<syn::Lit>()?.into_token_stream()
            }
        };
        self.skips.push((key.span(), arguments));
        Ok(())
    }

    fn error(&mut self, key: &Ident, input: ParseStream) -> Read {
        let mut callback = None;
        let with_callback = |input: ParseStream| {
            let error = input.parse()?;
            if input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
                if input.peek2(Token![=])
                    && matches!(input.fork().parse::<Ident>(), Ok(key) if key == "callback")
                {
                    input.parse::<Ident>()?;
                    options::equals(input)?;
                }
                callback = Some(input.parse()?);
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(error)
        };
        let error = if input.peek(syn::token::Paren) {
            with_callback.parse2(options::group(input)?)?
        } else {
            value(input)?
        };
        self.error_callback = callback;
        once(&mut self.error, key, error)
    }

    fn library(&mut self, key: &Ident, input: ParseStream) -> Read {
        let path: Path = value(input)?;
        for segment in &path.segments {
            if !segment.arguments.is_none() {
                let message = "a crate's path takes no generic arguments";
                return Err(syn::Error::new_spanned(&segment.arguments, message).into());
            }
        }
        once(&mut self.library, key, path)
    }

    fn subpattern(&mut self, _: &Ident, input: ParseStream) -> Read {
        let name = input.call(Ident::parse_any)?;
        let pattern = value(input)?;
        if self.subpatterns.contains(&name.to_string()) {
            return Err(repeated(&name, "subpattern"));
        }
        self.subpatterns.define(name.to_string(), &pattern)
    }

    fn concrete_type(&mut self, _: &Ident, input: ParseStream) -> Read {
        let (name, concrete): (Ident, _) = (input.parse()?, value(input)?);
        if self.concrete(&name).is_some() {
            return Err(repeated(&name, "type for"));
        }
        self.types.push((name, concrete));
        Ok(())
    }

    fn lifetime(&mut self, key: &Ident, input: ParseStream) -> Read {
        options::equals(input)?;
        let lifetime = if input.peek(Lifetime) {
            Some(input.parse()?)
        } else {
            options::word(input, "lifetime", &["none"])?;
            None
        };
        once(&mut self.lifetime, key, lifetime)
    }

    fn backend(&mut self, key: &Ident, input: ParseStream) -> Read {
        options::equals(input)?;
        let chosen = options::word(input, "back end", &["auto", "match", "table"])?;
        once(&mut self.backend, key, [Backend::Auto, Backend::Match, Backend::Table][chosen])
    }

    fn modes(&mut self, key: &Ident, input: ParseStream) -> Read {
        let mut modes = Vec::new();
        let mut result = Ok(());
        for mode in &options::names(input)? {
            if modes.contains(mode) {
                result = Err(repeated(mode, "mode"));
            } else if syn::parse2::<Ident>(mode.to_token_stream()).is_err() {
                result =
                    Err(syn::Error::new(mode.span(), "a mode's name cannot be a keyword").into());
            } else {
                modes.push(mode.clone());
            }
        }
        if modes.is_empty() || modes.len() > MODE_LIMIT {
            return Err(Diagnostic::error(
                key.span(),
                LexerProblem::TooManyModes { limit: MODE_LIMIT },
            ));
        }
        once(&mut self.modes, key, modes).and(result)
    }
}

fn repeated(name: &Ident, what: &str) -> Diagnostic {
    Diagnostic::error(name.span(), LexerProblem::Repeated { what: format!("the {what} `{name}`") })
}
