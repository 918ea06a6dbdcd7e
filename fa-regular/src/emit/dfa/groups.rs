//! The function that finds the groups of a match, and the fields that are made from what it finds.

use super::code;
use super::constants::Constants;
use super::table::Table;
use crate::emit::data::packed;
use crate::emit::{commas, number};
use crate::plan::dfa::Finder;
use crate::regular::StateId;
use crate::spec::fields::Fields;
use crate::tagged::{ActionId, Base, ExitId, Place, RegisterId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

/// The function `name`, which gives the offsets of the tags in `text[at..end]` if that matches.
pub fn function(finder: &Finder, name: &Ident, constants: &mut Constants) -> TokenStream {
    let table = Table::new(&finder.machine, "GROUPS_TABLE", constants);
    let (registers, found) = (number(finder.tagged.registers), number(finder.tagged.columns()));
    let body = if let Some(code) = &finder.code {
        let body = code::body(&table, code, Some(finder));
        quote! {
            let (input, mut registers) = (&text[..end], [rt::UNSET; #registers]);
            #body
        }
    } else {
        let tables = finder.tables();
        let packed = |table| packed(table, &quote!(rt));
        let (actions, exits, lists) =
            (packed(&tables.actions), packed(&tables.exits), packed(&tables.lists));
        let (name, skipper) = (&table.name, table.skipper());
        quote! {
            const TAGGED: rt::Tagged =
                rt::Tagged { table: #name, actions: #actions, exits: #exits, lists: #lists };
            TAGGED.run::<#registers, #found>(text, at, end, #skipper)
        }
    };
    quote! {
        #[inline]
        fn #name(text: &[u8], mut at: usize, end: usize) -> ::core::option::Option<[usize; #found]> {
            #body
        }
    }
}

/// The statement for an action on the symbol that lies `ahead` bytes after `at`.
pub(super) fn action(finder: &Finder, action: ActionId, ahead: usize) -> TokenStream {
    let (mut targets, mut sources) = (Vec::new(), Vec::new());
    let position = shifted(quote!(at), ahead as isize);
    for assignment in &finder.tagged.actions[action.index()] {
        targets.push(register(assignment.to, &position));
        sources.push(register(assignment.from, &position));
    }
    let (is_single, targets, sources) = (targets.len() == 1, commas(&targets), commas(&sources));
    if is_single { quote!(#targets = #sources;) } else { quote!((#targets) = (#sources);) }
}

/// The result for a walk that has read all of the match and is in `state`.
pub(super) fn exit(finder: &Finder, state: StateId) -> TokenStream {
    let result = |exit: Option<ExitId>| {
        let Some(exit) = exit else { return quote!(::core::option::Option::None) };
        let mut offsets = Vec::new();
        for &source in &finder.tagged.exits[exit.index()] {
            offsets.push(register(source, &quote!(end)));
        }
        let offsets = commas(&offsets);
        quote!(::core::option::Option::Some([#offsets]))
    };
    let exits = finder.exits(state);
    let (otherwise, mut arms) = (result(exits[4]), TokenStream::new());
    for (neighbor, &exit) in exits.iter().enumerate() {
        if exit != exits[4] {
            let (neighbor, result) = (number(neighbor), result(exit));
            arms.extend(quote!(#neighbor => #result,));
        }
    }
    if arms.is_empty() {
        return otherwise;
    }
    quote!(match rt::neighbor_at(text, end) { #arms _ => #otherwise, })
}

fn register(register: RegisterId, position: &TokenStream) -> TokenStream {
    let index = number(register.index());
    if register == RegisterId::POSITION { position.clone() } else { quote!(registers[#index]) }
}

fn shifted(base: TokenStream, offset: isize) -> TokenStream {
    let distance = number(offset.unsigned_abs());
    match offset {
        0 => base,
        1.. => quote!(#base + #distance),
        _ => quote!(#base - #distance),
    }
}

/// The fields between the braces of a struct or a variant, in a function that returns a `Result`
/// with a `FieldError`. The match is `input[start..end]`, `input` begins at the offset `base`, and
/// `found` is the result of [`function`].
pub fn field_values(fields: &Fields, places: &[Place]) -> TokenStream {
    let point = |base: Base| match base {
        Base::Start => quote!(start),
        Base::End => quote!(end),
        Base::Column(column) => {
            let column = number(column);
            quote!(found[#column])
        }
    };
    let mut values = TokenStream::new();
    for field in &fields.list {
        let (open, close) =
            (places[field.group.open().index()], places[field.group.close().index()]);
        let from = shifted(point(open.base), open.offset);
        let to = shifted(point(close.base), close.offset);
        let label = Literal::string(&fields.groups[field.group.index()]);
        // A type that does not fit is reported where it is written.
        let span = Span::call_site().located_at(field.type_span);
        let mut value = quote_spanned!(span=> rt::field(input, base, #from..#to, #label)?);
        if field.is_optional {
            value = quote!(::core::option::Option::Some(#value));
            if let Base::Column(_) = open.base {
                let tag = point(open.base);
                value =
                    quote!(if #tag == rt::UNSET { ::core::option::Option::None } else { #value });
            }
        }
        let (conditions, name) = (&field.conditions, &field.name);
        values.extend(quote!(#conditions #name: #value,));
    }
    values
}
