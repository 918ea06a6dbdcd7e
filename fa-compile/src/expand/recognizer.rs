//! `recognizer!`.

use super::{Expansion, cases};
use crate::plan::recognizer::Plan;
use crate::spec::Backend;
use crate::spec::recognizer::{Files, twins};
use crate::{emit, spec};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::path::Path;

/// Expands the inside of a `recognizer!`. The paths of its `abnf(..)` start at `root`.
pub fn recognizer(tokens: TokenStream, root: &Path) -> Expansion {
    let mut whole = Expansion::default();
    let versions = whole.diagnostics.take(twins::versions(tokens)).unwrap_or_default();
    let mut diagnostics = Vec::new();
    for version in &versions {
        let mut one = one_version(version.tokens.clone(), root);
        whole.code.extend(one.code);
        whole.files.append(&mut one.files);
        diagnostics.push(one.diagnostics);
    }
    for diagnostic in cases::take_shared(&mut diagnostics) {
        whole.diagnostics.push(diagnostic);
    }
    for (at, version) in versions.iter().enumerate() {
        cases::guarded(version.guard.as_ref(), &diagnostics[at]).to_tokens(&mut whole.code);
    }
    whole
}

fn one_version(tokens: TokenStream, root: &Path) -> Expansion {
    let mut expansion = Expansion::default();
    let mut files = Files::new(root);
    let block = spec::recognizer::read(tokens, &mut files, &mut expansion.diagnostics);
    expansion.files = files.read;
    let library = match &block.library {
        Some(path) => path.to_token_stream(),
        None => quote!(::fa),
    };
    for spec in &block.recognizers {
        let plan = Plan::new(spec, spec.backend).or_else(|problem| {
            expansion.diagnostics.error(spec.name.span(), problem);
            Plan::new(spec, Backend::Table)
        });
        if let Ok(plan) = &plan {
            expansion.code.extend(emit::recognizer::recognizer(spec, plan, &library));
        }
    }
    expansion
}
