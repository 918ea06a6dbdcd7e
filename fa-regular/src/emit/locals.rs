//! Keeping the variables of generated code apart from the user's names.
//!
//! A variable cannot have the name of a constant, a static or a unit struct that is in scope, and
//! macro hygiene does not hide those. So generated code follows one of two rules.
//!
//! - Where the user's own code or types stand, each variable's name begins with `fa_`, or in a
//!   grammar with `__`.
//! - Elsewhere names are plain, and the enclosing block begins with [`reserve`].

use super::commas;
use crate::collections::CollectVec;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// An import that frees `names`, which are separated by single spaces, for variables and parameters
/// in the rest of its block. It binds each to a function, which a variable may shadow.
pub fn reserve(names: &str) -> TokenStream {
    let imports = commas(&names.split(' ').map_vec(|name| {
        let name = Ident::new(name, Span::call_site());
        quote!(drop as #name)
    }));
    quote! {
        /// Hides any constant that has the name of a variable below.
        #[allow(unused_imports)]
        use ::core::mem::{#imports};
    }
}
