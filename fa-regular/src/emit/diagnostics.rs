//! Diagnostics as code that makes the compiler report them.

use crate::diagnostic::{Diagnostics, Severity};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// A `compile_error!` for each error. Stable Rust gives macros no warnings of their own, so each
/// warning is the use of a deprecated item.
pub fn diagnostics(diagnostics: &Diagnostics) -> TokenStream {
    let mut code = TokenStream::new();
    for diagnostic in diagnostics.iter() {
        let message = diagnostic.problem.to_string();
        if diagnostic.severity == Severity::Error {
            code.extend(quote_spanned!(diagnostic.span=> ::core::compile_error! { #message }));
            if let Some((span, note)) = diagnostic.related {
                code.extend(quote_spanned!(span=> ::core::compile_error! { #note }));
            }
        } else {
            let place = Ident::new("fa_warning", diagnostic.span);
            code.extend(quote! {
                const _: () = {
                    #[deprecated(note = #message)]
                    const fn fa_warning() {}
                    #place();
                };
            });
        }
    }
    code
}
