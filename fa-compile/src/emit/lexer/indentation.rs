//! The methods of `Lex` that tie the enum's variants to the option `indentation`.

use crate::spec::lexer::{LexerSpec, VariantId};
use proc_macro2::TokenStream;
use quote::quote;

/// `fa_role` and `fa_marker`, if the lexer has the option.
pub(super) fn methods(spec: &LexerSpec, private: &TokenStream) -> Option<TokenStream> {
    let indentation = spec.indentation.as_ref()?;
    let name = |id: &VariantId| &spec.variants[id.index()].name;
    let [newline, indent, dedent] =
        [&indentation.newline, &indentation.indent, &indentation.dedent].map(name);
    let (open, close) = (indentation.open.iter().map(name), indentation.close.iter().map(name));
    let eof = spec.eof.iter().map(name);
    Some(quote! {
        #[inline(always)]
        #[allow(deprecated, clippy::all, clippy::pedantic)]
        fn fa_role(&self) -> #private::Role {
            match self {
                Self::#newline => #private::Role::Newline,
                #(Self::#open { .. } => #private::Role::Open,)*
                #(Self::#close { .. } => #private::Role::Close,)*
                #(Self::#eof { .. } => #private::Role::End,)*
                _ => #private::Role::Other,
            }
        }

        #[inline]
        #[allow(deprecated)]
        fn fa_marker(fa_marker: #private::Marker) -> ::core::option::Option<Self> {
            ::core::option::Option::Some(match fa_marker {
                #private::Marker::Newline => Self::#newline,
                #private::Marker::Indent => Self::#indent,
                #private::Marker::Dedent => Self::#dedent,
                #private::Marker::Error => return ::core::option::Option::None,
            })
        }
    })
}
