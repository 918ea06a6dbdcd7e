//! The methods of `Lex` that turn outcomes into tokens and errors. The user's callbacks stand here.

use crate::collections::CollectVec;
use crate::emit::number;
use crate::plan::lexer::LexerPlan;
use crate::regular::Unit;
use crate::spec::lexer::{Callback, LexerSpec, Rule, RuleId, VariantId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

/// `fa_variant`, and `fa_call` and `fa_error` if there are callbacks.
pub(super) fn methods(
    spec: &LexerSpec,
    plan: Option<&LexerPlan>,
    private: &TokenStream,
) -> TokenStream {
    let (library, lifetime, error) =
        (&spec.library, &spec.token_type.source.name, &spec.token_type.error);
    let emitter = Emitter { spec, private, lexer: Ident::new("fa_lexer", Span::call_site()) };
    let lexer = &emitter.lexer;
    let plain = match plan {
        Some(plan) => plain_variants(spec, plan),
        None => Vec::new(),
    };
    let count = number(plain.last().map_or(0, |last| last.index() + 1));
    let item = quote!(::core::option::Option<::core::result::Result<Self, #error>>);
    let (variant, slice) = (emitter.variant(&plain, &item), emitter.slice_type());
    let has_text = emitter.has_text(&plain);
    let mut calls = TokenStream::new();
    if let Some(plan) = plan {
        for (outcome, rule) in plan.outcomes.calls() {
            let (number, action) = (number(outcome.0.into()), emitter.action(spec.rule(rule)));
            calls.extend(quote!(#number => #private::Action::store(#action, fa_item),));
        }
    }
    let call = (!calls.is_empty()).then(|| {
        quote! {
            #[inline(always)]
            #[allow(deprecated, unreachable_code, clippy::all, clippy::pedantic)]
            fn fa_call(fa_outcome: ::core::primitive::u16, #lexer: &mut #library::Lexer<#lifetime, Self>, fa_item: &mut #item) -> #private::Called {
                match fa_outcome {
                    #calls
                    _ => #private::Called::Nothing,
                }
            }
        }
    });
    let make_error = spec.error_callback.as_ref().map(|callback| {
        let call = emitter.call(callback);
        quote! {
            #[allow(clippy::all, clippy::pedantic)]
            fn fa_error(#lexer: &mut #library::Lexer<#lifetime, Self>) -> #error {
                ::core::convert::Into::into(#call)
            }
        }
    });
    quote! {
        const FA_VARIANTS: ::core::primitive::u16 = #count;
        const FA_HAS_TEXT: ::core::primitive::bool = #has_text;

        #[inline(always)]
        #[allow(deprecated, unused_variables, clippy::all, clippy::pedantic)]
        fn fa_variant(fa_outcome: ::core::primitive::u16, fa_slice: impl ::core::ops::FnOnce() -> #slice) -> #item {
            #variant
        }

        #call
        #make_error
    }
}

/// The variants that are given without a callback, in order.
fn plain_variants(spec: &LexerSpec, plan: &LexerPlan) -> Vec<VariantId> {
    let mut is_plain = vec![false; spec.variants.len()];
    for id in RuleId::all(spec.rules.len()) {
        let rule = spec.rule(id);
        // A unit variant that is only skipped gets an arm too, or the compiler would call it unused.
        if let Some((variant, _)) = rule.variant
            && !plan.outcomes.runs_callback(id)
        {
            is_plain[variant.index()] |= !(rule.skips && spec.variants[variant.index()].has_field);
        }
    }
    VariantId::all(is_plain.len())
        .filter_map_vec(|id| (is_plain[id.index()] || spec.eof == Some(id)).then_some(id))
}

struct Emitter<'a> {
    spec: &'a LexerSpec,
    private: &'a TokenStream,
    lexer: Ident,
}

impl Emitter<'_> {
    /// The token of the outcome, which is one of `ids`.
    ///
    /// A jump for each token would mostly be mispredicted. But an outcome is its variant's number,
    /// and the optimiser finds that out for a run of neighboring variants in a function of its own.
    /// The token then takes no more than a copy of the outcome, and one of the text.
    fn variant(&self, ids: &[VariantId], item: &TokenStream) -> TokenStream {
        let (text, text_type) = match self.has_text(ids) {
            true => (quote!(fa_slice()), self.slice_type()),
            false => (quote!(()), quote!(())),
        };
        // Through a pointer, so that the compiler does not inline it before the optimiser has seen it.
        let apart = |body: TokenStream| quote!(((|fa_outcome, fa_text| #body) as fn(::core::primitive::u16, #text_type) -> #item)(fa_outcome, fa_text));
        let give = |token| quote!(::core::option::Option::Some(::core::result::Result::Ok(#token)));
        let mut tests = TokenStream::new();
        for run in ids.chunk_by(|a, b| a.index() + 1 == b.index()) {
            let (others, last) = (&run[..run.len() - 1], run[run.len() - 1]);
            let (from, to, token) =
                (number(run[0].index()), number(last.index()), self.plain(last));
            let (test, token) = if others.is_empty() {
                (quote!(fa_outcome == #from), give(token))
            } else {
                let mut arms = TokenStream::new();
                for &id in others {
                    let (number, token) = (number(id.index()), self.plain(id));
                    arms.extend(quote!(#number => #token,));
                }
                (
                    quote!(::core::matches!(fa_outcome, #from..=#to)),
                    apart(give(quote!(match fa_outcome { #arms _ => #token }))),
                )
            };
            if last == ids[ids.len() - 1] {
                let token = if tests.is_empty() { token } else { apart(quote!({ #tests #token })) };
                return quote!(let fa_text = #text; #token);
            }
            tests.extend(quote!(if #test { return #token; }));
        }
        quote!(::core::option::Option::None)
    }

    fn has_text(&self, ids: &[VariantId]) -> bool {
        ids.iter().any(|id| self.spec.variants[id.index()].has_field)
    }

    fn slice_type(&self) -> TokenStream {
        let lifetime = &self.spec.token_type.source.name;
        match self.spec.unit {
            Unit::Char => quote!(&#lifetime ::core::primitive::str),
            Unit::Byte => quote!(&#lifetime [::core::primitive::u8]),
        }
    }

    /// The token of a variant without a callback.
    fn plain(&self, id: VariantId) -> TokenStream {
        let variant = &self.spec.variants[id.index()];
        let name = &variant.name;
        match variant.has_field {
            true => {
                // A field that cannot hold the slice is reported at its variant.
                let function = Ident::new("fa_text", Span::call_site().located_at(name.span()));
                let slice = quote_spanned!(name.span()=> #function);
                quote!(Self::#name(#slice))
            }
            false => quote!(Self::#name),
        }
    }

    /// The `Action` of a rule with a callback. A result of the wrong type is reported at the callback.
    fn action(&self, rule: &Rule) -> Option<TokenStream> {
        if rule.fields.is_some() {
            return super::fields::action(self.spec, rule, &self.lexer);
        }
        let callback = rule.callback.as_ref()?;
        let (private, call) = (self.private, self.call(callback));
        Some(match &rule.variant {
            None => quote!(#private::SkipResult::action(#call)),
            Some((id, name)) if self.spec.variants[id.index()].has_field => {
                quote!(#private::field_action(Self::#name, #call))
            }
            Some((_, name)) => {
                let (span, placed) = (callback.span(), self.private_at(callback.span()));
                let result = quote_spanned!(span=> #placed::Returned(#call).typed());
                quote!({
                    #[allow(unused_imports)]
                    use #private::AsReturned as _;
                    #private::unit_action(Self::#name, #result)
                })
            }
        })
    }

    fn call(&self, callback: &Callback) -> TokenStream {
        let (lexer, span) = (&self.lexer, callback.span());
        let code = self.spec.token_type.source.in_code(callback.to_token_stream());
        if callback.path().is_some() {
            return quote_spanned!(span=> #code(#lexer));
        }
        let private = self.private_at(span);
        quote_spanned!(span=> #private::call(#lexer, #code))
    }

    /// The path of the runtime's hidden module, placed so that the compiler's errors point at `span`.
    fn private_at(&self, span: Span) -> TokenStream {
        let mut placed = TokenStream::new();
        for mut tree in self.private.clone() {
            tree.set_span(tree.span().located_at(span));
            tree.to_tokens(&mut placed);
        }
        placed
    }
}
