//! The methods of `Lex` that tie the enum's variants to the option `indentation`.

use crate::emit::{commas, number};
use crate::spec::lexer::{LexerSpec, VariantId};
use proc_macro2::TokenStream;
use quote::quote;

/// `FA_ROLES`, `fa_number` and `fa_marker`, if the lexer has the option.
pub(super) fn methods(spec: &LexerSpec, private: &TokenStream) -> Option<TokenStream> {
    let indentation = spec.indentation.as_ref()?;
    let name = |id: VariantId| &spec.variants[id.index()].name;
    let (newline, indent, dedent) =
        (name(indentation.newline), name(indentation.indent), name(indentation.dedent));
    let (mut roles, mut arms) = (Vec::new(), TokenStream::new());
    for id in VariantId::all(spec.variants.len()) {
        let role = match id {
            _ if id == indentation.newline => quote!(Newline),
            _ if indentation.open.contains(&id) => quote!(Open),
            _ if indentation.close.contains(&id) => quote!(Close),
            _ if spec.eof == Some(id) => quote!(End),
            _ => quote!(Other),
        };
        roles.push(quote!(#private::Role::#role));
        let (name, number) = (name(id), number(id.index()));
        arms.extend(quote!(Self::#name { .. } => #number,));
    }
    let roles = commas(&roles);
    Some(quote! {
        const FA_ROLES: &'static [#private::Role] = &[#roles];

        #[inline]
        #[allow(deprecated, clippy::all, clippy::pedantic)]
        fn fa_number(&self) -> ::core::primitive::usize {
            match self {
                #arms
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
