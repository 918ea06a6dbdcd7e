//! The attributes in front of a grammar.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Ident, LitInt, LitStr, Meta, Path, Result, Token, Type};

use super::read::operator;
use super::syntax::Operator;
use super::tokens::{is_punct, is_word, joined, split_after};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Associativity, Resolution};
use crate::diagnostic::nearest;

const OWN: [&str; 13] = [
    "lexer",
    "tokens",
    "terminals",
    "left",
    "right",
    "nonassoc",
    "resolve",
    "kinds",
    "engine",
    "state",
    "error",
    "limits",
    "budget",
];

/// These go on the generated struct.
const PASSED_ON: [&str; 7] = ["doc", "cfg", "cfg_attr", "allow", "warn", "deny", "deprecated"];

/// The engines that `#[engine(..)]` can name.
const ENGINES: [&str; 5] = ["auto", "dfa", "lr", "glr", "cyk"];

/// What the attributes of one grammar say.
#[derive(Default)]
pub struct Options {
    /// Doc comments, `cfg` and lint levels.
    pub passed_on: Vec<Attribute>,
    /// Each `#[lexer(..)]`.
    pub lexer: Vec<Attribute>,
    /// Whether one of them says `contextual`.
    pub is_contextual: bool,
    /// The enum in `#[tokens(..)]`.
    pub tokens: Option<Path>,
    /// The entries of `#[terminals(..)]`.
    pub terminals: Vec<Declaration>,
    /// The precedence levels, weakest first.
    pub levels: Vec<Level>,
    /// The word in `#[resolve(..)]`.
    resolve: Option<Ident>,
    /// The name in `#[kinds(..)]`.
    pub kinds: Option<Ident>,
    /// The name of an engine.
    pub engine: Option<Ident>,
    /// The extra parameters of `parse`, which actions see.
    pub state: Vec<Parameter>,
    /// The error type of fallible actions.
    pub error: Option<Type>,
    /// The limits at run time.
    pub limits: Limits,
    /// The budget at build time, in millions of steps.
    pub budget: Option<u64>,
}

/// `"(" = Token::Open`, or `Token::Name as "a name"`.
pub enum Declaration {
    /// A literal that stands for a variant.
    Alias(LitStr, Ident),
    /// What error messages call a terminal.
    Description(Operator, LitStr),
}

/// `#[left(..)]`, `#[right(..)]` or `#[nonassoc(..)]`.
pub struct Level {
    /// Which of the three it is.
    pub associativity: Associativity,
    /// What it holds.
    pub operators: Vec<Operator>,
}

/// `name: Type`
#[derive(Clone)]
pub struct Parameter {
    /// What actions call it.
    pub name: Ident,
    /// Its type, as in a function's signature.
    pub value_type: Type,
}

/// `#[limits(..)]`. What is not given keeps the runtime's default.
#[derive(Clone, Copy, Default)]
pub struct Limits {
    /// Symbols on the stack of `parse`.
    pub depth: Option<u64>,
    /// Megabytes for `glr`, `cyk` and trees.
    pub memory: Option<u64>,
    /// Millions of steps for `glr` and `cyk`.
    pub work: Option<u64>,
}

impl Options {
    /// Reads the attributes, and leaves out those that it adds an error for.
    pub fn read(attributes: Vec<Attribute>, errors: &mut Vec<Error>) -> Self {
        let mut options = Self::default();
        for attribute in attributes {
            if let Err(error) = options.add(attribute) {
                errors.push(error);
            }
        }
        if let (Some(tokens), false) = (&options.tokens, options.lexer.is_empty()) {
            let message =
                "a grammar has one source of tokens: move the `#[lexer(..)]` options to this enum";
            errors.push(Error::new_spanned(tokens, message));
        }
        options
    }

    fn add(&mut self, attribute: Attribute) -> Result<()> {
        let name = attribute.path().to_token_stream().to_string();
        let span = attribute.path().span();
        match name.as_str() {
            "lexer" => {
                let mut attribute = attribute;
                let checked = match &mut attribute.meta {
                    Meta::List(list) => self.take_own_options(&mut list.tokens),
                    _ => Ok(()),
                };
                self.lexer.push(attribute);
                checked?;
            }
            "tokens" => once(&mut self.tokens, attribute.parse_args()?, span)?,
            "terminals" => self.terminals.append(&mut list(&attribute, declaration)?),
            "left" => self.add_level(&attribute, Associativity::Left)?,
            "right" => self.add_level(&attribute, Associativity::Right)?,
            "nonassoc" => self.add_level(&attribute, Associativity::None)?,
            "resolve" => {
                once(&mut self.resolve, one_of(attribute.parse_args()?, &["yacc"])?, span)?
            }
            "kinds" => once(&mut self.kinds, attribute.parse_args()?, span)?,
            "engine" => once(&mut self.engine, one_of(attribute.parse_args()?, &ENGINES)?, span)?,
            "state" => self.state.append(&mut list(&attribute, parameter)?),
            "error" => once(&mut self.error, attribute.parse_args()?, span)?,
            "limits" => self.add_limits(&attribute)?,
            "budget" => once(&mut self.budget, attribute.parse_args_with(positive)?, span)?,
            _ if PASSED_ON.contains(&name.as_str()) => self.passed_on.push(attribute),
            _ => return Err(unknown(&name, span, &OWN)),
        }
        Ok(())
    }

    /// Takes `contextual` out of a lexer's options, and checks the rest.
    fn take_own_options(&mut self, options: &mut TokenStream) -> Result<()> {
        let tokens = std::mem::take(options).into_iter().collect_vec();
        for option in split_after(&tokens, ',') {
            match option {
                [word, rest @ ..]
                    if is_word(Some(word), "contextual")
                        && (rest.is_empty() || is_punct(rest.first(), ',')) =>
                {
                    self.is_contextual = true;
                }
                [TokenTree::Ident(name), ..] => {
                    check_lexer_option(name)?;
                    options.extend(joined(option));
                }
                _ => options.extend(joined(option)),
            }
        }
        Ok(())
    }

    fn add_level(&mut self, attribute: &Attribute, associativity: Associativity) -> Result<()> {
        self.levels.push(Level { associativity, operators: list(attribute, operator)? });
        Ok(())
    }

    fn add_limits(&mut self, attribute: &Attribute) -> Result<()> {
        let limit = |input: ParseStream<'_>| {
            let name = one_of(input.parse()?, &["depth", "memory", "work"])?;
            input.parse::<Token![=]>()?;
            Ok((name, positive(input)?))
        };
        for (name, value) in &list(attribute, limit)? {
            let place = match name.to_string().as_str() {
                "depth" => &mut self.limits.depth,
                "memory" => &mut self.limits.memory,
                _ => &mut self.limits.work,
            };
            once(place, *value, name.span())?;
        }
        Ok(())
    }

    /// What becomes of the conflicts that precedence leaves.
    pub fn resolution(&self) -> Resolution {
        if self.resolve.is_some() { Resolution::Yacc } else { Resolution::None }
    }
}

/// Refuses a lexer's option that would change the types in a grammar's functions.
fn check_lexer_option(name: &Ident) -> Result<()> {
    let advice = match name.to_string().as_str() {
        "crate" => "write `#![crate = path]` as the macro's first line",
        "budget" => "write `#[budget(N)]` on the grammar, which covers its lexer too",
        "error" | "utf8" => "derive a lexer, and name it in `#[tokens(..)]`",
        _ => return Ok(()),
    };
    Err(Error::new(name.span(), format!("a grammar's own lexer does not take `{name}`: {advice}")))
}

fn list<T>(attribute: &Attribute, item: fn(ParseStream<'_>) -> Result<T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    each_argument(attribute, &mut |input| {
        items.push(item(input)?);
        Ok(())
    })?;
    Ok(items)
}

/// Reads arguments with commas between them, and perhaps after the last.
fn each_argument(
    attribute: &Attribute,
    read: &mut dyn FnMut(ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    attribute.parse_args_with(|input: ParseStream<'_>| {
        while !input.is_empty() {
            read(input)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    })
}

fn declaration(input: ParseStream<'_>) -> Result<Declaration> {
    if input.peek(LitStr) && input.peek2(Token![=]) {
        let (text, _): (_, Token![=]) = (input.parse()?, input.parse()?);
        let path = Path::parse_mod_style(input)?;
        return Ok(Declaration::Alias(text, super::syntax::variant_name(&path).clone()));
    }
    let terminal = operator(input)?;
    if input.parse::<Option<Token![as]>>()?.is_none() {
        return Err(input.error("expected `\"(\" = Token::Open` or `Token::Name as \"a name\"`"));
    }
    Ok(Declaration::Description(terminal, input.parse()?))
}

fn parameter(input: ParseStream<'_>) -> Result<Parameter> {
    if !(input.peek(Ident) && input.peek2(Token![:])) || input.peek2(Token![::]) {
        return Err(input.error("write it as a parameter: `#[state(name: &mut Type)]`"));
    }
    let (name, _): (_, Token![:]) = (input.parse()?, input.parse()?);
    Ok(Parameter { name, value_type: input.parse()? })
}

fn positive(input: ParseStream<'_>) -> Result<u64> {
    let number: LitInt = input.parse()?;
    match number.base10_parse()? {
        0 => Err(Error::new(number.span(), "this must be at least 1")),
        value => Ok(value),
    }
}

fn once<T>(place: &mut Option<T>, value: T, span: Span) -> Result<()> {
    match place.replace(value) {
        Some(_) => Err(Error::new(span, "this is given twice")),
        None => Ok(()),
    }
}

fn one_of(word: Ident, known: &[&str]) -> Result<Ident> {
    if known.iter().any(|known| word == known) {
        return Ok(word);
    }
    Err(unknown(&word.to_string(), word.span(), known))
}

fn unknown(word: &str, span: Span, known: &[&str]) -> Error {
    let message = match nearest(word, known.iter().copied()) {
        Some(near) => format!("unknown option `{word}`; did you mean `{near}`?"),
        None => format!("unknown option `{word}`; the choices are `{}`", known.join("`, `")),
    };
    Error::new(span, message)
}
