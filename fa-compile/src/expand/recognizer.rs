//! `recognizer!`.

use super::Expansion;
use crate::plan::recognizer::Plan;
use crate::spec::recognizer::Backend;
use crate::{emit, spec};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::path::Path;

/// Expands the inside of a `recognizer!`. The paths of its `abnf(..)` start at `root`.
pub fn recognizer(tokens: TokenStream, root: &Path) -> Expansion {
    let mut expansion = Expansion::default();
    let block =
        spec::recognizer::read(tokens, root, &mut expansion.files, &mut expansion.diagnostics);
    let library = block.library.map_or(quote!(::fa), ToTokens::into_token_stream);
    for spec in &block.recognizers {
        let plan = Plan::new(spec, spec.backend).or_else(|problem| {
            expansion.diagnostics.error(spec.name.span(), problem);
            Plan::new(spec, Backend::Table)
        });
        expansion.code.extend(plan.map(|plan| emit::recognizer::recognizer(spec, &plan, &library)));
    }
    expansion
}
