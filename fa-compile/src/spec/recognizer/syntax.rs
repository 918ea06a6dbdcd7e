//! The notation inside `recognizer!`, as written.
//!
//! ```text
//! block      = ("#![crate = " path "]")? (definition | assertion)*
//! definition = attribute* visibility Name (generics "{" fields "}")? "=" union ";"
//! assertion  = attribute* "assert" ("equal" | "subset" | "disjoint") "(" union "," union ")" ";"
//! union      = meet ("|" meet)*
//! meet       = sequence (("&" | "-") sequence)*
//! sequence   = ("!"* (pattern | Name | "abnf(" file "," rule ")" | "(" union ")"))+
//! ```

use super::Record;
use super::files::FileRule;
use super::problem::RecognizerProblem as Problem;
use crate::diagnostic::Diagnostics;
use crate::spec::fields::{FieldProblem, Fields};
use crate::spec::library;
use crate::spec::pattern::Pattern;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Ident, Lit, LitStr, Path, Result, Token, Visibility, token};

/// How deep parentheses may nest. It bounds every recursion over a [`Term`].
pub const DEEPEST_NESTING: usize = 32;

/// The smallest part of a language, as written.
pub enum Leaf {
    /// A regex.
    Pattern(Pattern),
    /// Another recognizer of the same block.
    Name(Ident),
    /// A rule of a file.
    File(FileRule),
}

/// A language, as written.
pub type Term = super::term::Term<Leaf>;

/// `pub Name = language;`
pub struct Definition {
    /// All its attributes, fa's and Rust's.
    pub attributes: Vec<Attribute>,
    /// Its visibility.
    pub visibility: Visibility,
    /// Its name.
    pub name: Ident,
    /// Its fields, as yet without an automaton.
    pub record: Option<Record>,
    /// Its language, unless that could not be read.
    pub term: Option<Term>,
}

/// What an assertion says of two languages.
#[derive(Clone, Copy)]
pub enum Relation {
    /// They have the same strings.
    Equal,
    /// Every string of the first is in the second.
    Subset,
    /// No string is in both.
    Disjoint,
}

/// `assert relation(left, right);`
pub struct Assertion {
    /// Its attributes.
    pub attributes: Vec<Attribute>,
    /// The relation.
    pub relation: Relation,
    /// Where the relation is named.
    pub span: Span,
    /// The two languages.
    pub sides: [Term; 2],
}

/// The inside of one `recognizer!`.
#[derive(Default)]
pub struct Block {
    /// The path of the runtime library, if it is not `::fa`.
    pub library: Option<Path>,
    /// The recognizers, in order.
    pub definitions: Vec<Definition>,
    /// The assertions, in order.
    pub assertions: Vec<Assertion>,
}

/// Reads every item that can be read, and reports each of the others.
pub fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Block {
    let mut block = Block::default();
    let items = |input: ParseStream| {
        while !input.is_empty() {
            // On a fork, so that tokens left over inside a group are this item's error alone.
            let attempt = input.fork();
            match block.item(&attempt) {
                Ok(()) => input.advance_to(&attempt),
                Err(error) => {
                    diagnostics.push(error);
                    skip_item(input)?;
                }
            }
        }
        Ok(())
    };
    if let Err(error) = items.parse2(tokens) {
        diagnostics.push(error);
    }
    block
}

/// Moves past the next `;`, or up to the next `Name =` if the `;` was forgotten.
fn skip_item(input: ParseStream) -> Result<()> {
    let mut in_language = false;
    while !(input.is_empty() || in_language && starts_item(input)) {
        match input.parse()? {
            TokenTree::Punct(punct) if punct.as_char() == ';' => break,
            TokenTree::Punct(punct) if punct.as_char() == '=' => in_language = true,
            _ => {}
        }
    }
    Ok(())
}

fn starts_item(input: ParseStream) -> bool {
    input.peek(Token![pub])
        || input.peek(Token![#])
        || input.peek(Ident) && (input.peek2(Token![=]) || input.peek2(Token![<]))
        || input.peek(Ident) && input.peek2(token::Brace) && input.peek3(Token![=])
        || starts_assertion(input)
}

fn starts_assertion(input: ParseStream) -> bool {
    matches!(input.cursor().ident(), Some((word, _)) if word == "assert") && !input.peek2(Token![=])
}

impl Block {
    fn item(&mut self, input: ParseStream) -> Result<()> {
        if let Some(path) = library::read(input)? {
            self.library = Some(path);
            return Ok(());
        }
        let attributes = input.call(Attribute::parse_outer)?;
        if starts_assertion(input) {
            self.assertions.push(assertion(input, attributes)?);
            return end_of_item(input);
        }
        let visibility = input.parse()?;
        let name = input.parse().map_err(|error| Error::new(error.span(), Problem::NotAnItem))?;
        let mut definition = Definition { attributes, visibility, name, record: None, term: None };
        let outcome = definition.read_rest(input);
        self.definitions.push(definition);
        outcome
    }
}

impl Definition {
    /// Reads what follows its name, up to the first mistake.
    fn read_rest(&mut self, input: ParseStream) -> Result<()> {
        self.record = record(input)?;
        input.parse::<Token![=]>()?;
        let term = union(input, 0)?;
        end_of_item(input)?;
        self.term = Some(term);
        Ok(())
    }
}

/// What stands between a recognizer's name and its `=`.
fn record(input: ParseStream) -> Result<Option<Record>> {
    if input.peek(token::Paren) {
        return Err(input.error(FieldProblem::Unnamed));
    } else if !input.peek(Token![<]) && !input.peek(token::Brace) {
        return Ok(None);
    }
    let mut generics: syn::Generics = input.parse()?;
    if input.peek(token::Paren) {
        return Err(input.error(FieldProblem::Unnamed));
    } else if let Some(second) = generics.lifetimes().nth(1) {
        return Err(Error::new(second.lifetime.ident.span(), FieldProblem::SeveralLifetimes));
    }
    generics.where_clause = input.parse()?;
    let body = input.parse()?;
    Ok(Some(Record { generics, fields: Fields::new(&body), body, automaton: None }))
}

fn assertion(input: ParseStream, attributes: Vec<Attribute>) -> Result<Assertion> {
    input.parse::<Ident>()?;
    let span = input.span();
    let relation = match input.parse::<Option<Ident>>()? {
        Some(word) if word == "equal" => Relation::Equal,
        Some(word) if word == "subset" => Relation::Subset,
        Some(word) if word == "disjoint" => Relation::Disjoint,
        _ => return Err(Error::new(span, Problem::UnknownRelation)),
    };
    let inside;
    syn::parenthesized!(inside in input);
    let left = union(&inside, 0)?;
    inside.parse::<Token![,]>()?;
    let right = union(&inside, 0)?;
    inside.parse::<Option<Token![,]>>()?;
    nothing_left(&inside)?;
    Ok(Assertion { attributes, relation, span, sides: [left, right] })
}

fn end_of_item(input: ParseStream) -> Result<()> {
    if input.is_empty() || input.parse::<Option<Token![;]>>()?.is_some() {
        return Ok(());
    }
    Err(input.error(if starts_item(input) { Problem::NoSemicolon } else { stray(input) }))
}

fn nothing_left(input: ParseStream) -> Result<()> {
    if input.is_empty() { Ok(()) } else { Err(input.error(stray(input))) }
}

fn stray(input: ParseStream) -> Problem {
    let repeats = input.peek(Token![*]) || input.peek(Token![+]) || input.peek(Token![?]);
    if repeats { Problem::Repetition } else { Problem::NotAnOperator }
}

/// The only term, or else all of them joined.
fn joined(mut terms: Vec<Term>, join: fn(Vec<Term>) -> Term) -> Term {
    if terms.len() == 1 { terms.remove(0) } else { join(terms) }
}

fn union(input: ParseStream, depth: usize) -> Result<Term> {
    let mut terms = vec![meet(input, depth)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        terms.push(meet(input, depth)?);
    }
    Ok(joined(terms, Term::Union))
}

fn meet(input: ParseStream, depth: usize) -> Result<Term> {
    let mut terms = vec![sequence(input, depth)?];
    loop {
        if input.parse::<Option<Token![&]>>()?.is_some() {
            terms.push(sequence(input, depth)?);
        } else if input.parse::<Option<Token![-]>>()?.is_some() {
            terms.push(Term::Complement(Box::new(sequence(input, depth)?)));
        } else {
            return Ok(joined(terms, Term::Intersection));
        }
    }
}

fn sequence(input: ParseStream, depth: usize) -> Result<Term> {
    let starts_operand = || {
        input.peek(Lit) || input.peek(Ident) || input.peek(token::Paren) || input.peek(Token![!])
    };
    let mut terms = vec![complemented(input, depth)?];
    while starts_operand() && !starts_item(input) {
        terms.push(complemented(input, depth)?);
    }
    Ok(joined(terms, Term::Sequence))
}

fn complemented(input: ParseStream, depth: usize) -> Result<Term> {
    let mut odd = false;
    while input.parse::<Option<Token![!]>>()?.is_some() {
        odd = !odd;
    }
    let term = operand(input, depth)?;
    Ok(if odd { Term::Complement(Box::new(term)) } else { term })
}

fn operand(input: ParseStream, depth: usize) -> Result<Term> {
    if input.peek(LitStr) || input.peek(syn::LitByteStr) {
        return Ok(Term::Leaf(Leaf::Pattern(input.parse()?)));
    }
    if input.peek(token::Paren) {
        if depth == DEEPEST_NESTING {
            return Err(input.error(Problem::TooDeep));
        }
        let inside;
        syn::parenthesized!(inside in input);
        let term = union(&inside, depth + 1)?;
        nothing_left(&inside)?;
        return Ok(term);
    }
    let Some(name) = input.parse::<Option<Ident>>()? else {
        return Err(input.error(Problem::NotALanguage));
    };
    if (name == "abnf" || name == "ebnf") && input.peek(token::Paren) {
        let problem = Problem::FileArguments(name.to_string());
        return rule_file(name, input).map_err(|error| Error::new(error.span(), problem));
    }
    if name == "regex" && input.peek(token::Paren) {
        return Err(Error::new(name.span(), Problem::RegexCall));
    }
    Ok(Term::Leaf(Leaf::Name(name)))
}

fn rule_file(notation: Ident, input: ParseStream) -> Result<Term> {
    let inside;
    syn::parenthesized!(inside in input);
    let path = inside.parse()?;
    inside.parse::<Token![,]>()?;
    let rule = inside.parse()?;
    inside.parse::<Option<Token![,]>>()?;
    nothing_left(&inside)?;
    Ok(Term::Leaf(Leaf::File(FileRule { notation, path, rule })))
}
