//! The arguments of `#[token(..)]`, `#[regex(..)]` and `skip(..)`.

use super::callback::{Callback, is_group};
use super::dialect::{Dialect, ignoring_ascii_case};
use super::options::{self, Read, once, value};
use super::{Change, Condition, Form, LexerProblem, Lint, ModeId, Rule, VariantId, priority};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::Unit;
use crate::spec::pattern::{Case, Pattern, Subpatterns};
use proc_macro2::{Ident, Span, TokenStream};
use syn::parse::ParseStream;
use syn::{LitBool, Path, Token};

/// What every rule of a lexer is read with.
pub(super) struct RuleReader<'a> {
    pub dialect: Dialect,
    pub unit: Unit,
    pub subpatterns: &'a Subpatterns,
    pub modes: Vec<String>,
    pub library: &'a Path,
}

#[derive(Default)]
struct Arguments {
    pattern: Option<Pattern>,
    callback: Option<Callback>,
    priority: Option<usize>,
    ignored: Option<Ignored>,
    filters: Vec<(Pattern, bool)>,
    contexts: Vec<(Pattern, bool)>,
    modes: Option<Vec<ModeId>>,
    change: Option<Change>,
    allowed: Vec<Lint>,
}

/// The flags of `ignore(..)`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ignored {
    Case,
    AsciiCase,
}

type Reader = fn(&mut Arguments, &RuleReader, &Ident, ParseStream) -> Read;

const OPTIONS: [(&str, Reader); 13] = [
    ("callback", |it, _, key, input| once(&mut it.callback, key, value(input)?)),
    ("priority", |it, _, key, input| once(&mut it.priority, key, options::number(input)?)),
    ("ignore", |it, reader, _, input| {
        let flags: &[_] = match reader.dialect {
            Dialect::Fa => &[("case", Ignored::Case)],
            Dialect::Logos => &[("case", Ignored::Case), ("ascii_case", Ignored::AsciiCase)],
        };
        for flag in &options::names(input)? {
            it.ignored = Some(options::choose(flag, "flag", flags)?);
        }
        Ok(())
    }),
    ("allow_greedy", |_, _, _, input| {
        if input.peek(Token![=]) {
            value::<LitBool>(input)?;
        }
        Ok(())
    }),
    ("and", |it, _, _, input| condition(&mut it.filters, input, true)),
    ("except", |it, _, _, input| condition(&mut it.filters, input, false)),
    ("followed_by", |it, _, _, input| condition(&mut it.contexts, input, true)),
    ("not_followed_by", |it, _, _, input| condition(&mut it.contexts, input, false)),
    ("mode", |it, reader, key, input| {
        let names =
            if input.peek(Token![=]) { vec![value(input)?] } else { options::names(input)? };
        if names.is_empty() {
            return Err(syn::Error::new(key.span(), "expected at least one mode").into());
        }
        let mut modes = Vec::new();
        for name in &names {
            modes.push(reader.mode(name)?);
        }
        once(&mut it.modes, key, modes)
    }),
    ("push", |it, reader, key, input| {
        it.changes(reader, key, Change::Push(reader.mode(&value(input)?)?))
    }),
    ("pop", |it, reader, key, _| it.changes(reader, key, Change::Pop)),
    ("switch", |it, reader, key, input| {
        it.changes(reader, key, Change::Switch(reader.mode(&value(input)?)?))
    }),
    ("allow", |it, _, _, input| options::lints(input, &mut it.allowed)),
];

/// Reads `= pattern` as a condition that is `wanted` to match, or not to.
fn condition(conditions: &mut Vec<(Pattern, bool)>, input: ParseStream, wanted: bool) -> Read {
    conditions.push((value(input)?, wanted));
    Ok(())
}

impl Arguments {
    fn changes(&mut self, reader: &RuleReader, key: &Ident, change: Change) -> Read {
        match self.change.replace(change) {
            _ if reader.modes.is_empty() => {
                Err(Diagnostic::error(key.span(), LexerProblem::NoModes))
            }
            Some(_) => Err(Diagnostic::error(key.span(), LexerProblem::TwoChanges)),
            None => Ok(()),
        }
    }
}

impl RuleReader<'_> {
    /// The rule with these arguments, unless they have a mistake.
    pub fn read(
        &self,
        form: Form,
        variant: Option<(VariantId, Ident)>,
        (span, tokens): (Span, TokenStream),
        diagnostics: &mut Diagnostics,
    ) -> Option<Rule> {
        if tokens.is_empty() {
            diagnostics.push(syn::Error::new(
                span,
                "expected a pattern, as in `#[token(\"let\")]` or `#[regex(\"[a-z]+\")]`",
            ));
            return None;
        }
        let known_errors = diagnostics.error_count();
        let (mut arguments, mut count) = (Arguments::default(), 0);
        options::each(tokens, diagnostics, &mut |input| {
            count += 1;
            self.argument(&mut arguments, count, input)
        });
        let Arguments {
            pattern,
            callback,
            priority,
            ignored,
            filters,
            contexts,
            modes,
            change,
            allowed,
        } = arguments;
        let pattern = pattern?;
        // logos takes no notice of `ignore` on a skip.
        let ignored = if self.dialect == Dialect::Fa || variant.is_some() { ignored } else { None };
        let case = if ignored == Some(Ignored::Case) { Case::Ignored } else { Case::Sensitive };
        let folded = |regex| match ignored {
            Some(Ignored::AsciiCase) => ignoring_ascii_case(&regex),
            _ => regex,
        };
        let regex = match form {
            Form::Token => diagnostics.take(pattern.literal(self.unit, case)),
            Form::Regex => diagnostics.take(pattern.regex_with(self.unit, case, self.subpatterns)),
        };
        let mut conditions = |patterns: &[(Pattern, bool)]| {
            patterns.iter().filter_map_vec(|(pattern, wanted)| {
                let regex = pattern.regex_with(self.unit, case, self.subpatterns);
                Some(Condition { regex: folded(diagnostics.take(regex)?), wanted: *wanted })
            })
        };
        let (filters, contexts) = (conditions(&filters), conditions(&contexts));
        if diagnostics.error_count() > known_errors {
            return None;
        }
        let regex = folded(regex?);
        let priority = match (priority, form) {
            (Some(priority), _) => priority,
            (None, Form::Token) => priority::of_token(pattern.bytes()),
            (None, Form::Regex) => priority::of_regex(&regex),
        };
        let plain_skip = matches!(&callback, Some(callback) if self.is_skip(callback));
        Some(Rule {
            fields: None,
            skips: variant.is_none() || plain_skip,
            callback: if plain_skip { None } else { callback },
            modes: modes.unwrap_or(vec![ModeId::new(0)]),
            form,
            pattern,
            regex,
            variant,
            priority,
            filters,
            contexts,
            change,
            allowed,
        })
    }

    /// Reads the argument at `position`, counted from 1.
    fn argument(&self, arguments: &mut Arguments, position: usize, input: ParseStream) -> Read {
        if position == 1 {
            arguments.pattern = Some(input.parse()?);
            return Ok(());
        }
        let ahead = input.fork();
        let is_option = match ahead.parse::<Ident>() {
            Err(_) => false,
            // Without modes, `pop` may well be the name of a callback.
            Ok(word) if ahead.is_empty() || ahead.peek(Token![,]) => {
                word == "pop" && !self.modes.is_empty() || word == "allow_greedy" || position > 2
            }
            // A fragment of `macro_rules!` such as `make(3)` is one expression.
            Ok(word) if position == 2 && is_group(input) => {
                OPTIONS.iter().any(|option| word == option.0)
            }
            Ok(_) => ahead.peek(Token![=]) || ahead.peek(syn::token::Paren),
        };
        if is_option {
            let key = input.parse()?;
            options::choose(&key, "option", &OPTIONS)?(arguments, self, &key, input)
        } else if position == 2 {
            arguments.callback = Some(input.parse()?);
            Ok(())
        } else {
            Err(input.error("expected an option; a callback comes right after the pattern, or as `callback = …`").into())
        }
    }

    fn mode(&self, name: &Ident) -> Read<ModeId> {
        if self.modes.is_empty() {
            return Err(Diagnostic::error(name.span(), LexerProblem::NoModes));
        }
        Ok(ModeId::new(options::find(name, "mode", &self.modes)?))
    }

    /// Whether `callback` is the path of the library's own `skip`.
    fn is_skip(&self, callback: &Callback) -> bool {
        let Some(callback) = callback.path() else { return false };
        let names = |path: &Path| path.segments.iter().map_vec(|segment| segment.ident.to_string());
        let mut skip = names(self.library);
        skip.push("skip".into());
        names(&callback) == skip
    }
}
