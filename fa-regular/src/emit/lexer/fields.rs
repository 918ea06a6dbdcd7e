//! The action of a rule whose variant has named fields: a second pass over the token finds them.

use crate::emit::dfa::constants::Constants;
use crate::emit::dfa::{LOCALS_WITH_FIELDS, groups};
use crate::emit::locals::reserve;
use crate::plan::dfa::Finder;
use crate::spec::Backend;
use crate::spec::lexer::{LexerSpec, Rule};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// An expression for the `Action`, if the rule has named fields. `lexer` is a `&mut Lexer`.
pub(super) fn action(spec: &LexerSpec, rule: &Rule, lexer: &Ident) -> Option<TokenStream> {
    let ((_, variant), (fields, automaton)) = (rule.variant.as_ref()?, rule.fields.as_ref()?);
    let mut constants = Constants::default();
    let (function, found) = if automaton.columns() == 0 {
        (None, quote!(::core::option::Option::Some([0; 0])))
    } else {
        let backend = match spec.backend {
            Backend::Table => Backend::Table,
            _ => Backend::Auto,
        };
        let finder = Finder::new(automaton.for_known_match(), spec.unit, backend).ok()?;
        let function = groups::function(&finder, &format_ident!("groups"), &mut constants);
        (Some(function), quote!(groups(rt::Input::as_bytes(input), start, end)))
    };
    let (library, reserved) = (&spec.library, reserve(LOCALS_WITH_FIELDS));
    let values = groups::field_values(fields, &automaton.places);
    Some(quote! {{
        use #library::__private::{lexer::Action, recognizer as rt};
        #reserved
        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
        let token = {
            #constants
            #function
            // In a stream, `span` counts from the start of the stream and not of `source`.
            let (input, span) = (#lexer.source(), #lexer.span());
            let end = input.len() - #lexer.remainder().len();
            let (start, base) = (end - (span.end - span.start), span.end - end);
            #found.map(|found| {
                ::core::result::Result::<Self, rt::FieldError>::Ok(Self::#variant { #values })
            })
        };
        match token {
            ::core::option::Option::Some(::core::result::Result::Ok(token)) => {
                Action::Give(::core::result::Result::Ok(token))
            }
            _ => Action::Reject,
        }
    }})
}
