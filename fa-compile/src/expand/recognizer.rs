//! `recognizer!`.

use super::{Expansion, cases};
use crate::collections::CollectVec;
use crate::plan::recognizer::Plan;
use crate::spec::Files;
use crate::spec::recognizer::{Backend, twins};
use crate::{emit, spec};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::path::Path;

/// Expands the inside of a `recognizer!`. The paths of its `abnf(..)` start at `root`.
pub fn recognizer(tokens: TokenStream, root: &Path) -> Expansion {
    let mut whole = Expansion::default();
    let versions = whole.diagnostics.take(twins::versions(tokens)).unwrap_or_default();
    let diagnostics = versions.iter().map(|version| {
        let Expansion { code, diagnostics, files } = one_version(version.tokens.clone(), root);
        whole.code.extend(code);
        whole.files.extend(files);
        diagnostics
    });
    let mut diagnostics = diagnostics.collect_vec();
    cases::take_shared(&mut diagnostics).into_iter().for_each(|it| whole.diagnostics.push(it));
    for (version, diagnostics) in versions.iter().zip(&diagnostics) {
        whole.code.extend(cases::guarded(version.guard.as_ref(), diagnostics));
    }
    whole
}

fn one_version(tokens: TokenStream, root: &Path) -> Expansion {
    let mut expansion = Expansion::default();
    let mut files = Files::new(root);
    let block = spec::recognizer::read(tokens, &mut files, &mut expansion.diagnostics);
    expansion.files = files.read;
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
