//! The diagnostics of an item that is expanded once for each case of its `cfg` conditions.

use crate::collections::CollectVec;
use crate::diagnostic::Diagnostics;
use crate::emit;
use crate::spec::cfg::Condition;
use proc_macro2::TokenStream;
use quote::quote;

/// Takes the diagnostics that every case has out of each, and returns them once.
pub fn take_shared(cases: &mut [Diagnostics]) -> Diagnostics {
    let mut texts = Vec::new();
    for case in &*cases {
        texts.push(case.iter().map_vec(|diagnostic| diagnostic.problem.to_string()));
    }
    let mut shared = Diagnostics::default();
    for (position, case) in cases.iter_mut().enumerate() {
        for diagnostic in std::mem::take(case) {
            let text = diagnostic.problem.to_string();
            if !texts.iter().all(|texts| texts.contains(&text)) {
                case.push(diagnostic);
            } else if position == 0 {
                shared.push(diagnostic);
            }
        }
    }
    shared
}

/// Code that has the compiler report `diagnostics` only where `guard` holds.
pub fn guarded(guard: Option<&Condition>, diagnostics: &Diagnostics) -> Option<TokenStream> {
    let (guard, _) = (guard?, diagnostics.iter().next()?);
    let reports = emit::diagnostics(diagnostics);
    Some(quote!(#[cfg(#guard)] const _: () = { #reports };))
}
