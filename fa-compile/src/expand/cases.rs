//! The diagnostics of an item that is expanded once for each case of its `cfg` conditions.

use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::emit;
use crate::spec::cfg::Condition;
use proc_macro2::TokenStream;
use quote::quote;

/// Takes the diagnostics that every case has out of each, and returns them once.
pub fn take_shared(cases: &mut [Diagnostics]) -> Diagnostics {
    let text = |diagnostic: &Diagnostic| diagnostic.problem.to_string();
    let texts = cases.iter().map_vec(|case| case.iter().map(text).collect_vec());
    let mut shared = Diagnostics::default();
    for (position, case) in cases.iter_mut().enumerate() {
        for diagnostic in std::mem::take(case) {
            if !texts.iter().all(|texts| texts.contains(&text(&diagnostic))) {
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
    let (guard, _) = guard.zip(diagnostics.iter().next())?;
    let reports = emit::diagnostics(diagnostics);
    Some(quote!(#[cfg(#guard)] const _: () = { #reports };))
}
