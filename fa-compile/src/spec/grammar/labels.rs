//! An alternative as a regular expression over the children of its node, with their labels.
//!
//! The rules of the [`Ebnf`](crate::context_free::ebnf::Ebnf) cannot say this: `(a:x)` and `(b:x)` are
//! one group there.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::syntax::{Alternative, Symbol};
use crate::collections::CollectVec;
use crate::context_free::ebnf::Item;

/// Some children in a row.
pub enum Children {
    /// A terminal, a rule, or whatever a parameter stands for.
    Item(Item),
    /// Each with its label, if it has one.
    Sequence(Vec<(Option<String>, Children)>),
    /// The first of these that fits.
    Choice(Vec<Children>),
    /// These, if they fit.
    Optional(Box<Children>),
    /// One or more, with a separator that may be [`Children::NONE`].
    Repeated(Box<[Children; 2]>),
    /// A separator, which does not get the label of its list.
    Separator(Box<Children>),
}

impl Children {
    /// No child at all.
    pub const NONE: Self = Self::Sequence(Vec::new());

    /// Those of an alternative, if it has any label. `resolve` is given its terminals and names.
    pub(super) fn labelled(
        alternative: &Alternative,
        resolve: &mut dyn FnMut(&Symbol) -> Item,
    ) -> Option<Self> {
        let has_label =
            |it: &Alternative| it.parts.iter().any(|part| label(part.binding.as_ref()).is_some());
        let holds_label = |symbol: &&Symbol| matches!(symbol, Symbol::Group(_, inner) if inner.iter().any(has_label));
        let mut symbols = Vec::new();
        alternative.add_to(&mut symbols);
        let is_labelled = has_label(alternative) || symbols.iter().any(holds_label);
        if is_labelled { Some(Self::sequence(alternative, resolve)) } else { None }
    }

    fn sequence(alternative: &Alternative, resolve: &mut dyn FnMut(&Symbol) -> Item) -> Self {
        let parts = alternative.parts.iter();
        Self::Sequence(
            parts.map_vec(|it| (label(it.binding.as_ref()), Self::of(&it.symbol, resolve))),
        )
    }

    /// It recurses on the nesting of groups, which the reader bounds.
    fn of(symbol: &Symbol, resolve: &mut dyn FnMut(&Symbol) -> Item) -> Self {
        match symbol {
            Symbol::Name(..) | Symbol::Text(_) | Symbol::Variant(_) => Self::Item(resolve(symbol)),
            Symbol::Group(_, alternatives) => {
                Self::Choice(alternatives.iter().map_vec(|it| Self::sequence(it, resolve)))
            }
            Symbol::Optional(inner) => Self::of(inner, resolve).optional(),
            Symbol::List(list) => {
                let separator = list.separator.as_ref().map(|it| Self::of(it, resolve));
                let mut items = Self::of(&list.item, resolve).repeated(separator);
                if list.may_trail
                    && let Some(last) = &list.separator
                {
                    let last = Self::Separator(Box::new(Self::of(last, resolve))).optional();
                    items = Self::Sequence(vec![(None, items), (None, last)]);
                }
                if list.may_be_empty { items.optional() } else { items }
            }
        }
    }

    /// `x?`
    pub fn optional(self) -> Self {
        Self::Optional(Box::new(self))
    }

    /// `x+`, or `x % separator`.
    pub fn repeated(self, separator: Option<Self>) -> Self {
        let separator = separator.map_or(Self::NONE, |it| Self::Separator(Box::new(it)));
        Self::Repeated(Box::new([self, separator]))
    }
}

/// The name in `name:` or `mut name:`. A tuple pattern is no label.
pub fn label(binding: Option<&TokenStream>) -> Option<String> {
    match &binding?.clone().into_iter().collect_vec()[..] {
        [TokenTree::Ident(name)] | [TokenTree::Ident(_), TokenTree::Ident(name)] if name != "_" => {
            Some(name.unraw().to_string())
        }
        _ => None,
    }
}
