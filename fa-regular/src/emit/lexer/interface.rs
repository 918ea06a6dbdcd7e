//! What users call on the enum: `Lex`, its own functions, its modes, and streams.

use crate::emit::commas;
use crate::emit::locals::reserve;
use crate::regular::Unit;
use crate::spec::lexer::{Dialect, LexerSpec, TokenType};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

fn mode_type(spec: &LexerSpec) -> Ident {
    format_ident!("{}Mode", spec.name, span = Span::call_site())
}

/// The enum of the modes, if there are any.
pub(super) fn mode_enum(spec: &LexerSpec) -> Option<TokenStream> {
    if spec.modes.is_empty() {
        return None;
    }
    let (visibility, name, mut variants) = (&spec.visibility, mode_type(spec), TokenStream::new());
    let doc = format!(" The modes of the lexer of `{}`. It starts in the first.", spec.name);
    for mode in &spec.modes {
        let doc = format!(" The mode `{mode}`.");
        variants.extend(quote!(#[doc = #doc] #mode,));
    }
    Some(quote! {
        #[doc = #doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(dead_code, clippy::enum_variant_names)]
        #visibility enum #name { #variants }
    })
}

/// The impls for the enum. `methods` are the hidden ones of `Lex`.
pub(super) fn impls(spec: &LexerSpec, methods: TokenStream, private: &TokenStream) -> TokenStream {
    let impls = Impls::new(spec, private);
    let mut code = impls.lex(&methods);
    // A crate that was written for logos may have functions of these names, and imports the trait.
    if spec.dialect == Dialect::Fa {
        impls.own().to_tokens(&mut code);
    }
    if !spec.modes.is_empty() {
        impls.modal().to_tokens(&mut code);
    }
    if spec.token_type.fits_any_input {
        impls.streamable().to_tokens(&mut code);
    }
    code
}

/// What the impls have in common.
struct Impls<'a> {
    spec: &'a LexerSpec,
    private: &'a TokenStream,
    /// `str` or `[u8]`.
    text: TokenStream,
    bounds: TokenStream,
    /// The input's lifetime and the enum's others, in angle brackets.
    lifetimes: TokenStream,
    on_impl: TokenStream,
    on_function: TokenStream,
}

impl<'a> Impls<'a> {
    fn new(spec: &'a LexerSpec, private: &'a TokenStream) -> Self {
        let TokenType { source, other_lifetimes, source_parameter, predicates, whole, .. } =
            &spec.token_type;
        let lifetime = &source.name;
        let text = if spec.unit == Unit::Char {
            quote!(::core::primitive::str)
        } else {
            quote!([::core::primitive::u8])
        };
        let (predicates, others) = (commas(predicates), commas(other_lifetimes));
        let bounds = if predicates.is_empty() { predicates } else { quote!(where #predicates) };
        let lifetimes = match others.is_empty() {
            true => quote!(<#source_parameter>),
            false => quote!(<#source_parameter, #others>),
        };
        // The input's lifetime belongs to the impls if the type names it, and else to each function.
        let (on_impl, on_function) = match source.is_in(whole) {
            true => (lifetimes.clone(), quote!()),
            false => (quote!(<#others>), quote!(<#lifetime>)),
        };
        Self { spec, private, text, bounds, lifetimes, on_impl, on_function }
    }

    fn lex(&self, methods: &TokenStream) -> TokenStream {
        let Self { spec, text, bounds, lifetimes, .. } = self;
        let TokenType { whole, extras, error, .. } = &spec.token_type;
        let (library, lifetime) = (&spec.library, &spec.token_type.source.name);
        let (private, keeping) = (self.private, self.keeping());
        let name = match spec.dialect {
            Dialect::Fa => quote!(Lex),
            Dialect::Logos => quote!(Logos),
        };
        let extended = (spec.dialect == Dialect::Logos && spec.is_extended)
            .then(|| quote!(impl #lifetimes #private::Extended<#lifetime> for #whole #bounds {}));
        quote! {
            #extended

            #[automatically_derived]
            impl #lifetimes #library::#name<#lifetime> for #whole #bounds {
                type Extras = #extras;
                type Source = #text;
                type Error = #error;
                type Machine = FaMachine;

                #methods
                #keeping
            }
        }
    }

    /// The methods by which a stream keeps a token that was read ahead, so that its callback does
    /// not run again. They are for lexers that have callbacks, and whose items borrow nothing.
    fn keeping(&self) -> Option<TokenStream> {
        let Self { spec, private, .. } = self;
        let TokenType { source, other_lifetimes, whole, error, fits_any_input, .. } =
            &spec.token_type;
        let has_callback = spec.error_callback.is_some()
            || spec.rules.iter().any(|rule| rule.callback.is_some() && rule.fields.is_none());
        let borrows = source.is_in(whole) || source.is_in(error) || !other_lifetimes.is_empty();
        let item = quote!(::core::result::Result<Self, #error>);
        if !has_callback || borrows || !fits_any_input {
            return None;
        }
        Some(quote! {
            fn fa_keep(fa_item: #item) -> ::core::option::Option<#private::Kept> {
                #[allow(unused_imports)]
                use #private::KeepNothing as _;
                #private::Keeper(fa_item).keep()
            }

            fn fa_restore(fa_kept: #private::Kept) -> ::core::option::Option<#item> {
                fa_kept.take()
            }
        })
    }

    /// The enum's own functions, which need no trait in scope.
    fn own(&self) -> TokenStream {
        let Self { spec, text, bounds, on_impl, on_function, .. } = self;
        let TokenType { source, whole, extras, .. } = &spec.token_type;
        let (library, lifetime) = (&spec.library, &source.name);
        let plain = spec.error_callback.is_none()
            && spec.indentation.is_none()
            && spec.rules.iter().all(|rule| rule.callback.is_none());
        let (scans, locals) = (plain.then(|| self.scans()), reserve("source extras"));
        let functions = quote! {
            #[allow(dead_code, private_bounds, private_interfaces, clippy::all, clippy::pedantic)]
            impl #on_impl #whole #bounds {
                /// A lexer over `source`.
                #[inline]
                pub fn lexer #on_function(source: &#lifetime #text) -> #library::Lexer<#lifetime, Self>
                where
                    <Self as #library::Lex<#lifetime>>::Extras: ::core::default::Default,
                {
                    #library::Lexer::new(source)
                }

                /// A lexer over `source` with these extras.
                #[inline]
                pub fn lexer_with_extras #on_function(source: &#lifetime #text, extras: #extras) -> #library::Lexer<#lifetime, Self> {
                    #library::Lexer::with_extras(source, extras)
                }

                #scans
            }
        };
        quote!(const _: () = { #locals #functions };)
    }

    fn scans(&self) -> TokenStream {
        let Self { spec, private, text, on_function, .. } = self;
        let lifetime = &spec.token_type.source.name;
        let scanned = quote!(<Self as #private::NeedsAlloc<#lifetime>>::Scanned);
        quote! {
            /// The kinds and spans of all the tokens in `source`, as a `Scan`; an error from 4 GiB on.
            pub fn scan #on_function(source: &#lifetime #text) -> #scanned where Self: #private::NeedsAlloc<#lifetime, Source = #text> {
                <Self as #private::NeedsAlloc<#lifetime>>::scan_all(source)
            }

            /// The same as `scan`, on rayon's threads. It needs fa's `rayon` feature.
            pub fn par_scan #on_function(source: &#lifetime #text) -> #scanned where Self: #private::NeedsRayon<#lifetime, Source = #text> {
                <Self as #private::NeedsRayon<#lifetime>>::par_scan_all(source)
            }
        }
    }

    fn modal(&self) -> TokenStream {
        let Self { spec, private, bounds, on_impl, .. } = self;
        let whole = &spec.token_type.whole;
        let (name, modes) = (mode_type(spec), &spec.modes);
        quote! {
            #[automatically_derived]
            impl #on_impl #private::Modal for #whole #bounds {
                type Modes = #name;
                const MODES: &'static [#name] = &[#(#name::#modes),*];

                fn mode_number(fa_mode: #name) -> ::core::primitive::u8 {
                    fa_mode as _
                }
            }
        }
    }

    fn streamable(&self) -> TokenStream {
        let Self { spec, private, text, on_impl, .. } = self;
        let TokenType { source, whole, extras, .. } = &spec.token_type;
        let buffer = Lifetime::new("'buffer", Span::call_site());
        let borrowing = source.replaced(whole, &buffer);
        quote! {
            #[automatically_derived]
            impl #on_impl #private::Streamable for #whole {
                type Text = #text;
                type State = #extras;
                type Engine = FaMachine;
                type Borrowing<#buffer> = #borrowing;
            }
        }
    }
}
