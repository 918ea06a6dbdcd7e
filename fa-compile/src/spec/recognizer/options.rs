//! The attributes of a recognizer or an assertion.

use super::problem::RecognizerProblem as Problem;
use crate::budget::Budget;
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostics, suggestion};
use crate::regular::Unit;
use crate::spec::Backend;
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitInt, Meta};

/// What the attributes ask for.
pub struct Options {
    /// Whether it gets `find` and `find_iter`.
    pub search: bool,
    /// Whether it reads text or bytes.
    pub unit: Unit,
    /// Its back end.
    pub backend: Backend,
    /// The work that building it may take.
    pub budget: Budget,
    /// Whether a language without strings is meant.
    pub allow_empty: bool,
    /// The attributes that are Rust's.
    pub others: Vec<Attribute>,
}

const OURS: [&str; 5] = ["search", "bytes", "backend", "budget", "allow_empty"];

/// Rust's attributes for a struct. With any other one-word name, the user most likely meant ours.
const RUSTS: &str = "allow cfg cfg_attr deny deprecated derive doc expect forbid must_use \
                     non_exhaustive repr warn";

/// Reads fa's attributes, and sets Rust's aside. With fields, those may include a derive's own.
pub fn read(attributes: &[Attribute], has_fields: bool, diagnostics: &mut Diagnostics) -> Options {
    let mut options = Options {
        search: false,
        unit: Unit::Char,
        backend: Backend::Auto,
        budget: Budget::default(),
        allow_empty: false,
        others: Vec::new(),
    };
    let (mut seen, mut has_helpers) = (Vec::new(), false);
    for attribute in attributes {
        has_helpers |= has_fields && attribute.path().is_ident("derive");
        let name = attribute.path().get_ident().map_or(String::new(), Ident::to_string);
        let is_rusts =
            name.is_empty() || has_helpers || RUSTS.split(' ').any(|known| known == name);
        if is_rusts && !OURS.contains(&name.as_str()) {
            options.others.push(attribute.clone());
        } else if seen.contains(&name) {
            diagnostics.error(attribute.path().span(), Problem::RepeatedAttribute(name));
        } else {
            if let Err(problem) = options.apply(&name, &attribute.meta) {
                diagnostics.error(attribute.path().span(), problem);
            }
            seen.push(name);
        }
    }
    options
}

/// Reads the attributes of an assertion, which can only set its budget.
pub fn budget(attributes: &[Attribute], diagnostics: &mut Diagnostics) -> Budget {
    let mut fitting = Vec::new();
    for attribute in attributes {
        if attribute.path().is_ident("budget") || attribute.path().is_ident("doc") {
            fitting.push(attribute.clone());
        } else {
            diagnostics.error(attribute.path().span(), Problem::AttributeOnAssertion);
        }
    }
    read(&fitting, false, diagnostics).budget
}

impl Options {
    fn apply(&mut self, name: &str, meta: &Meta) -> Result<(), Problem> {
        let arguments =
            if let Meta::List(list) = meta { list.tokens.clone() } else { TokenStream::new() };
        match name {
            "search" | "allow_empty" | "bytes" if !matches!(meta, Meta::Path(_)) => {
                return Err(Problem::TakesNoArguments(name.into()));
            }
            "search" => self.search = true,
            "allow_empty" => self.allow_empty = true,
            "bytes" => self.unit = Unit::Byte,
            "backend" => {
                self.backend = match Ident::parse_any.parse2(arguments) {
                    Ok(word) if word == "auto" => Backend::Auto,
                    Ok(word) if word == "match" => Backend::Match,
                    Ok(word) if word == "table" => Backend::Table,
                    _ => return Err(Problem::UnknownBackend),
                }
            }
            "budget" => {
                let literal: LitInt = syn::parse2(arguments).or(Err(Problem::BadBudget))?;
                let millions = literal.base10_digits().parse().or(Err(Problem::BadBudget))?;
                self.budget = Budget::millions(millions);
            }
            _ => {
                let nearest = suggestion(name, &OURS.iter().map_vec(|&known| known.to_owned()));
                return Err(Problem::UnknownAttribute { name: name.into(), nearest });
            }
        }
        Ok(())
    }
}
