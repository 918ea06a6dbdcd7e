//! The attributes of a recognizer or an assertion.

use super::problem::RecognizerProblem as Problem;
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::regular::Unit;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitInt};

/// How a DFA becomes code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// Whichever of the two suits the DFA.
    Auto,
    /// Its states become branches.
    Match,
    /// Its transitions become a table.
    Table,
}

/// What the attributes ask for.
#[derive(Clone, Debug)]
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
}

const OURS: [&str; 5] = ["search", "bytes", "backend", "budget", "allow_empty"];

/// Rust's attributes for a struct. With any other one-word name, the user most likely meant ours.
const RUSTS: &str = "allow cfg cfg_attr deny deprecated derive doc expect forbid must_use \
                     non_exhaustive repr warn";

/// Reads fa's attributes, and gives back Rust's. With fields, those may include a derive's own.
pub fn read(
    attributes: &[Attribute],
    has_fields: bool,
    diagnostics: &mut Diagnostics,
) -> (Options, Vec<Attribute>) {
    let mut options = Options {
        search: false,
        unit: Unit::Char,
        backend: Backend::Auto,
        budget: Budget::default(),
        allow_empty: false,
    };
    let (mut seen, mut others) = (Vec::new(), Vec::new());
    let mut has_helpers = false;
    for attribute in attributes {
        has_helpers |= has_fields && attribute.path().is_ident("derive");
        let name = attribute.path().get_ident().map(Ident::to_string);
        let name = name.filter(|name| !has_helpers || OURS.contains(&name.as_str()));
        match name.filter(|name| !RUSTS.split(' ').any(|known| known == name)) {
            None => others.push(attribute.clone()),
            Some(name) if seen.contains(&name) => {
                diagnostics.error(attribute.path().span(), Problem::RepeatedAttribute(name));
            }
            Some(name) => {
                diagnostics.take(options.apply(&name, attribute));
                seen.push(name);
            }
        }
    }
    (options, others)
}

/// Reads the attributes of an assertion, which can only set its budget.
pub fn budget(attributes: &[Attribute], diagnostics: &mut Diagnostics) -> Budget {
    let fits = |attribute: &Attribute| {
        ["budget", "doc"].iter().any(|name| attribute.path().is_ident(name))
    };
    let (fitting, others): (Vec<_>, Vec<_>) = attributes.iter().cloned().partition(fits);
    for attribute in others {
        diagnostics.error(attribute.path().span(), Problem::AttributeOnAssertion);
    }
    read(&fitting, false, diagnostics).0.budget
}

impl Options {
    fn apply(&mut self, name: &str, attribute: &Attribute) -> Result<(), Diagnostic> {
        let error = |problem| Diagnostic::error(attribute.path().span(), problem);
        let bare = attribute.meta.require_path_only().map(|_| true);
        let bare = bare.map_err(|_| error(Problem::TakesNoArguments(name.into())));
        match name {
            "search" => self.search = bare?,
            "allow_empty" => self.allow_empty = bare?,
            "bytes" => self.unit = bare.map(|_| Unit::Byte)?,
            "backend" => {
                self.backend = match attribute.parse_args_with(Ident::parse_any) {
                    Ok(word) if word == "auto" => Backend::Auto,
                    Ok(word) if word == "match" => Backend::Match,
                    Ok(word) if word == "table" => Backend::Table,
                    _ => return Err(error(Problem::UnknownBackend)),
                }
            }
            "budget" => {
                let millions = attribute.parse_args::<LitInt>().and_then(|n| n.base10_parse());
                self.budget = Budget::millions(millions.map_err(|_| error(Problem::BadBudget))?);
            }
            _ => {
                let nearest = nearest(name, OURS);
                return Err(error(Problem::UnknownAttribute { name: name.into(), nearest }));
            }
        }
        Ok(())
    }
}
