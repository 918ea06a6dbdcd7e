//! Reads the tokens inside `grammar!`.
//!
//! A mistake costs only the rule that holds it: reading goes on after the next `;`, so that one
//! pass reports them all.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::token::{Brace, Paren};
use syn::{
    Attribute, Error, Generics, Ident, LitBool, LitChar, LitStr, Path, Result, Token, parenthesized,
};

use super::options::Options;
use super::syntax::{Action, Alternative, Body, Item, List, Operator, Part, Rule, Symbol, Text};
use super::tokens::{is_punct, joined, split_after};
use super::{foreign, fragments};
use crate::collections::CollectVec;
use crate::spec::library;
use crate::spec::recognizer::FileRule;

/// How deep groups and operators may nest. Later passes recurse on this depth.
const MOST_NESTING: usize = 64;

/// All that one `grammar!` holds.
#[derive(Default)]
pub struct Items {
    /// The argument of `#![crate = path]`.
    pub library: Option<Path>,
    /// The grammars, in order.
    pub items: Vec<Item>,
    /// What could not be read.
    pub errors: Vec<Error>,
}

/// Reads the inside of a `grammar!`.
pub fn read(tokens: TokenStream) -> Items {
    let mut all = Items::default();
    let parser = |input: ParseStream<'_>| {
        all.library = library::read(input)?;
        while !input.is_empty() {
            all.items.push(item(input, &mut all.errors)?);
        }
        Ok(())
    };
    if let Err(error) = parser.parse2(fragments::opened(tokens)) {
        all.errors.push(error);
    }
    all
}

fn item(input: ParseStream<'_>, errors: &mut Vec<Error>) -> Result<Item> {
    let known_errors = errors.len();
    let options = Options::read(Attribute::parse_outer(input)?, errors);
    let visibility = input.parse()?;
    if !is_word(input, "grammar") {
        return Err(input.error("expected `grammar Name { rule = ..; }`"));
    }
    input.parse::<Ident>()?;
    let name: Ident = input.parse()?;
    let generics = Generics { where_clause: None, ..input.parse()? };
    let generics = Generics { where_clause: input.parse()?, ..generics };
    let mut has_conditions = false;
    let body = if input.peek(Brace) {
        let tokens = input.parse::<Group>()?.stream();
        has_conditions = leaves_out(tokens.clone());
        Body::Rules(rules(tokens, errors))
    } else {
        rule_file(input)?
    };
    let incomplete = errors.len() > known_errors;
    Ok(Item { options, visibility, name, generics, has_conditions, body, incomplete })
}

/// Whether some rule or alternative has `#[cfg(false)]`.
fn leaves_out(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(it) if it.delimiter() == Delimiter::Parenthesis => leaves_out(it.stream()),
        TokenTree::Group(it) if it.delimiter() == Delimiter::Bracket => {
            it.stream().to_string().replace(' ', "") == "cfg(false)"
        }
        _ => false,
    })
}

/// Takes the `#[cfg(..)]`s out of some attributes, and says whether all hold. By now each is
/// `true` or `false`: see [`super::conditions`].
fn is_enabled(attributes: &mut Vec<Attribute>) -> Result<bool> {
    let mut is_enabled = true;
    for condition in attributes.extract_if(.., |it| it.path().is_ident("cfg")) {
        is_enabled &= condition.parse_args::<LitBool>()?.value;
    }
    Ok(is_enabled)
}

fn rule_file(input: ParseStream<'_>) -> Result<Body> {
    const FORMS: &str = "expected rules in braces, or `= abnf(\"file.abnf\", \"start-rule\");`";
    if input.parse::<Option<Token![=]>>()?.is_none()
        || !(is_word(input, "abnf") || is_word(input, "ebnf"))
    {
        return Err(input.error(FORMS));
    }
    let notation = input.parse::<Ident>()?;
    let inside;
    parenthesized!(inside in input);
    let path = inside.parse()?;
    if inside.parse::<Option<Token![,]>>()?.is_none() {
        return Err(inside.error(format!(
            "name the start rule too: `{notation}(\"file.{notation}\", \"start-rule\")`"
        )));
    }
    let start = inside.parse()?;
    inside.parse::<Option<Token![,]>>()?;
    input.parse::<Token![;]>()?;
    Ok(Body::File(FileRule { notation, path, rule: start }))
}

fn rules(tokens: TokenStream, errors: &mut Vec<Error>) -> Vec<Rule> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect_vec();
    let mut rules = Vec::new();
    for tokens in split_after(&tokens, ';') {
        let last = &tokens[tokens.len() - 1];
        let (written, end) =
            (joined(tokens), (!is_punct(Some(last), ';')).then_some(Token![;](last.span())));
        let parser = |input: ParseStream<'_>| rule(input, &mut rules);
        match parser.parse2(quote!(#written #end)) {
            Err(error) => errors.push(foreign::rule(tokens).unwrap_or(error)),
            Ok(()) if end.is_some() => {
                errors.push(Error::new(last.span(), "expected `;` after this, to end the rule"));
            }
            Ok(()) => {}
        }
    }
    rules
}

/// Adds the rule as soon as its name is known, so that its uses are not reported as well.
fn rule(input: ParseStream<'_>, rules: &mut Vec<Rule>) -> Result<()> {
    let mut attributes = Attribute::parse_outer(input)?;
    if !is_enabled(&mut attributes)? {
        return input.parse::<TokenStream>().map(drop);
    }
    let is_public = input.peek2(Ident::peek_any) && input.parse::<Option<Token![pub]>>()?.is_some();
    if !input.peek(Ident::peek_any) {
        return Err(input.error("expected a rule: `name = ..;`"));
    }
    let name = Ident::parse_any(input)?.unraw();
    let (docs, alternatives) = (Vec::new(), Vec::new());
    rules.push(Rule {
        docs,
        may_be_unused: false,
        is_public,
        is_inline: false,
        name,
        parameters: Vec::new(),
        value_type: None,
        alternatives,
    });
    let rule = rules.last_mut().expect("just pushed");
    if input.peek(Token![<]) {
        parameters(input, &mut rule.parameters)?;
    }
    for attribute in attributes {
        let argument = attribute.parse_args::<Ident>();
        if attribute.path().is_ident("doc") {
            rule.docs.push(attribute);
        } else if attribute.path().is_ident("allow") && argument.is_ok_and(|lint| lint == "unused")
        {
            rule.may_be_unused = true;
        } else if matches!(&attribute.meta, syn::Meta::Path(path) if path.is_ident("inline")) {
            rule.is_inline = true;
        } else {
            let message =
                "a rule takes only doc comments, `#[inline]`, `#[cfg(..)]` and `#[allow(unused)]`";
            return Err(Error::new_spanned(attribute, message));
        }
    }
    if is_colon(input) && !input.peek2(Token![=]) {
        input.parse::<Token![:]>()?;
        rule.value_type = Some(input.parse()?);
    }
    if !input.peek(Token![=]) || input.peek(Token![=>]) {
        return Err(input.error("expected `=`, as in `name = ..;` or `name: Type = ..;`"));
    }
    input.parse::<Token![=]>()?;
    rule.alternatives = self::alternatives(input, 0)?;
    input.parse::<Token![;]>().map(drop)
}

fn alternatives(input: ParseStream<'_>, depth: usize) -> Result<Vec<Alternative>> {
    let mut all = Vec::new();
    loop {
        let mut attributes = Attribute::parse_outer(input)?;
        let is_enabled = is_enabled(&mut attributes)?;
        let alternative = alternative(input, &attributes, depth)?;
        if is_enabled {
            all.push(alternative);
        }
        if input.parse::<Option<Token![|]>>()?.is_none() {
            return Ok(all);
        }
    }
}

/// `<A, B>` after a rule's name.
fn parameters(input: ParseStream<'_>, names: &mut Vec<Ident>) -> Result<()> {
    angled(input, &mut || {
        let name = Ident::parse_any(input)?.unraw();
        if names.contains(&name) {
            return Err(Error::new(name.span(), "this parameter is given twice"));
        }
        names.push(name);
        Ok(())
    })
}

/// `<item, item>`, with at least one.
fn angled(input: ParseStream<'_>, item: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    input.parse::<Token![<]>()?;
    loop {
        item()?;
        let has_comma = input.parse::<Option<Token![,]>>()?.is_some();
        if input.parse::<Option<Token![>]>>()?.is_some() {
            return Ok(());
        } else if is_colon(input) {
            return Err(input.error(foreign::ANGLE_BRACKETS));
        } else if !has_comma {
            return Err(
                input.error("expected `,` or `>`; several symbols are one argument in parentheses")
            );
        }
    }
}

fn alternative(
    input: ParseStream<'_>,
    attributes: &[Attribute],
    depth: usize,
) -> Result<Alternative> {
    let at_end = || input.is_empty() || input.peek(Token![|]) || input.peek(Token![;]);
    let mut precedence = None;
    read_precedence(attributes, &mut precedence)?;
    let span = input.span();
    let span_name = span_name(input)?;
    let mut parts = Vec::new();
    while !at_end() && !input.peek(Token![=>]) && !input.peek(Token![#]) {
        parts.push(part(input, depth)?);
    }
    // yacc puts the precedence after the symbols, Rust puts attributes first: both are taken.
    read_precedence(&Attribute::parse_outer(input)?, &mut precedence)?;
    let action = if input.peek(Token![=>]) { Some(action(input)?) } else { None };
    if !at_end() {
        return Err(input.error("expected `|` before another alternative, or `;` to end the rule"));
    }
    Ok(Alternative { precedence, span_name, parts, action, span })
}

fn read_precedence(attributes: &[Attribute], precedence: &mut Option<Operator>) -> Result<()> {
    for attribute in attributes {
        if attribute.path().is_ident("doc") {
            continue;
        }
        if !attribute.path().is_ident("prec") || precedence.is_some() {
            let message =
                "an alternative takes only one `#[prec(..)]`, and `#[cfg(..)]` at its start";
            return Err(Error::new_spanned(attribute, message));
        }
        *precedence = Some(attribute.parse_args_with(operator)?);
    }
    Ok(())
}

fn action(input: ParseStream<'_>) -> Result<Action> {
    input.parse::<Token![=>]>()?;
    let is_fallible = input.parse::<Option<Token![?]>>()?.is_some();
    match input.cursor().group(Delimiter::Brace) {
        Some(_) => Ok(Action { block: input.parse()?, is_fallible }),
        None => Err(input.error("an action is a block: put braces around it")),
    }
}

fn part(input: ParseStream<'_>, depth: usize) -> Result<Part> {
    let binding = binding(input)?;
    let symbol = repeated(input, depth)?;
    Ok(Part { binding, symbol, span_name: span_name(input)? })
}

/// `name:`, `mut name:` or `(tuple, pattern):`
fn binding(input: ParseStream<'_>) -> Result<Option<TokenStream>> {
    let ahead = input.fork();
    let is_mutable = ahead.parse::<Option<Token![mut]>>()?.is_some();
    let is_pattern = ahead.peek(Ident) || ahead.peek(Token![_]) || ahead.peek(Paren);
    if !is_pattern || ahead.parse::<TokenTree>().is_err() || !is_colon(&ahead) {
        return Ok(None);
    }
    let mut pattern = TokenStream::new();
    for _ in 0..1 + usize::from(is_mutable) {
        input.parse::<TokenTree>()?.to_tokens(&mut pattern);
    }
    input.parse::<Token![:]>()?;
    Ok(Some(pattern))
}

fn span_name(input: ParseStream<'_>) -> Result<Option<Ident>> {
    Ok(if input.parse::<Option<Token![@]>>()?.is_some() { Some(input.parse()?) } else { None })
}

/// A symbol with the operators that follow it.
fn repeated(input: ParseStream<'_>, mut depth: usize) -> Result<Symbol> {
    let mut symbol = atom(input, depth)?;
    loop {
        let list = |item, separator, may_be_empty, may_trail| {
            Symbol::List(Box::new(List { item, separator, may_be_empty, may_trail }))
        };
        symbol = if input.parse::<Option<Token![?]>>()?.is_some() {
            Symbol::Optional(Box::new(symbol))
        } else if input.parse::<Option<Token![*]>>()?.is_some() {
            list(symbol, None, true, false)
        } else if input.parse::<Option<Token![+]>>()?.is_some() {
            list(symbol, None, false, false)
        } else if input.parse::<Option<Token![%]>>()?.is_some() {
            let may_be_empty = input.parse::<Option<Token![%]>>()?.is_some();
            let may_trail = input.parse::<Option<Token![?]>>()?.is_some();
            list(symbol, Some(atom(input, depth)?), may_be_empty, may_trail)
        } else {
            return Ok(symbol);
        };
        depth = deeper(depth, symbol.span())?;
    }
}

fn deeper(depth: usize, span: Span) -> Result<usize> {
    if depth < MOST_NESTING {
        return Ok(depth + 1);
    }
    let message =
        format!("this is nested more than {MOST_NESTING} deep: make the inner part a rule");
    Err(Error::new(span, message))
}

fn atom(input: ParseStream<'_>, depth: usize) -> Result<Symbol> {
    if input.peek(Paren) {
        let depth = deeper(depth, input.span())?;
        let inside;
        parenthesized!(inside in input);
        return Ok(Symbol::Group(inside.span(), alternatives(&inside, depth)?));
    }
    if input.peek(Token![=]) {
        return Err(
            input.error("a rule seems to begin here: is the `;` of the one before missing?")
        );
    }
    if input.peek(Brace) {
        return Err(input.error("write `=>` before an action, or `x*` for a repetition"));
    }
    if input.peek(syn::token::Bracket) {
        return Err(
            input.error("write `x?` for an optional part, or `regex(\"[..]\")` for a class")
        );
    }
    if let Some(error) = foreign::symbol(input) {
        return Err(error);
    }
    Ok(match operator(input)? {
        Operator::Text(text) => Symbol::Text(text),
        Operator::Variant(path) => Symbol::Variant(path),
        Operator::Name(name) => {
            let mut arguments = Vec::new();
            if input.peek(Token![<]) {
                let depth = deeper(depth, input.span())?;
                angled(input, &mut || repeated(input, depth).map(|it| arguments.push(it)))?;
            }
            Symbol::Name(name, arguments)
        }
    })
}

/// A literal, a regex, a variant or a name.
pub(super) fn operator(input: ParseStream<'_>) -> Result<Operator> {
    let plain = |literal| Operator::Text(Text { literal, is_regex: false, options: quote!() });
    if input.peek(LitStr) {
        return Ok(plain(input.parse()?));
    }
    if input.peek(LitChar) {
        let character: LitChar = input.parse()?;
        return Ok(plain(LitStr::new(&character.value().to_string(), character.span())));
    }
    if is_call(input) {
        let is_regex = input.parse::<Ident>()? == "regex";
        let inside;
        parenthesized!(inside in input);
        let literal = inside.parse()?;
        inside.parse::<Option<Token![,]>>()?;
        return Ok(Operator::Text(Text { literal, is_regex, options: inside.parse()? }));
    }
    if !input.peek(Ident::peek_any) {
        let message = "expected a rule's name, a \"literal\", `regex(\"..\")` or `Token::Variant`";
        return Err(input.error(message));
    }
    if input.peek2(Token![::]) {
        return Ok(Operator::Variant(Path::parse_mod_style(input)?));
    }
    Ok(Operator::Name(Ident::parse_any(input)?.unraw()))
}

/// Tells `token("a", ..)` and `regex("a")` from a rule of that name before a group.
fn is_call(input: ParseStream<'_>) -> bool {
    let Some((_, rest)) = input.cursor().ident() else { return false };
    let Some((inside, ..)) = rest.group(Delimiter::Parenthesis) else { return false };
    let Some((_, rest)) = inside.literal() else { return false };
    let has_options = matches!(rest.punct(), Some((comma, _)) if comma.as_char() == ',');
    (is_word(input, "regex") && (has_options || rest.eof()))
        || (is_word(input, "token") && has_options)
}

fn is_word(input: ParseStream<'_>, word: &str) -> bool {
    matches!(input.cursor().ident(), Some((ident, _)) if ident == word)
}

fn is_colon(input: ParseStream<'_>) -> bool {
    input.peek(Token![:]) && !input.peek(Token![::])
}
