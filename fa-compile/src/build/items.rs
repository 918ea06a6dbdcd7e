//! Telling fa's items from the rest of a Rust file.

use super::cfg;
use crate::spec::recognizer::{self, twins};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, ItemEnum, Macro, Path, Token};

/// Which macro an item is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// `#[derive(Lexer)]`.
    Lexer,
    /// `recognizer!`.
    Recognizer,
    /// `grammar!`.
    Grammar,
}

/// A lexer, a recognizer or a grammar of a spec file.
#[derive(Clone, Debug)]
pub struct Item {
    /// Its name, without any module's.
    pub name: String,
    /// What it is.
    pub kind: ItemKind,
    /// What its macro would be given: the enum, or the whole inside of the call that defines it.
    pub tokens: TokenStream,
}

/// The attributes that belong to the derive.
pub(super) const LEXER_ATTRIBUTES: [&str; 4] = ["lexer", "token", "regex", "eof"];

fn ends_in(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}

/// Which of fa's macros this calls. The library may have been renamed, so any path will do.
pub(super) fn macro_kind(call: &Macro) -> Option<ItemKind> {
    let kinds = [("recognizer", ItemKind::Recognizer), ("grammar", ItemKind::Grammar)];
    kinds.into_iter().find(|(name, _)| ends_in(&call.path, name)).map(|(_, kind)| kind)
}

/// If this attribute derives `Lexer`, the other things that it derives.
pub(super) fn derives_beside_lexer(attribute: &Attribute) -> Option<Vec<Path>> {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("derive"))?;
    let paths = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok()?;
    let (ours, others): (Vec<_>, _) = paths.into_iter().partition(|path| ends_in(path, "Lexer"));
    (!ours.is_empty()).then_some(others)
}

pub(super) fn derives_lexer(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| derives_beside_lexer(attribute).is_some())
}

/// Every item of a file, in order.
pub(super) fn list(file: &syn::File) -> Vec<Item> {
    let mut lister = Lister(Vec::new());
    lister.visit_file_mut(&mut file.clone());
    lister.0
}

struct Lister(Vec<Item>);

impl VisitMut for Lister {
    fn visit_item_enum_mut(&mut self, item: &mut ItemEnum) {
        let item = cfg::assumed(item);
        if derives_lexer(&item.attrs) {
            let (name, tokens) = (item.ident.to_string(), item.to_token_stream());
            self.0.push(Item { name, kind: ItemKind::Lexer, tokens });
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let Some(kind) = macro_kind(call) else { return visit_mut::visit_macro_mut(self, call) };
        let (names, tokens) = match kind {
            ItemKind::Grammar => {
                (grammar_names(call.tokens.clone()), cfg::assumed_grammar(call.tokens.clone()))
            }
            _ => with_one_of_each_twin(&call.tokens),
        };
        let item =
            |name: &syn::Ident| Item { name: name.to_string(), kind, tokens: tokens.clone() };
        self.0.extend(names.iter().map(item));
    }
}

/// The names and the tokens of the first version of a `recognizer!` that has each name once.
fn with_one_of_each_twin(block: &TokenStream) -> (Vec<syn::Ident>, TokenStream) {
    let names = recognizer::names(block.clone());
    let versions = twins::versions(block.clone()).unwrap_or_default().into_iter();
    let mut versions = versions.map(|it| (recognizer::names(it.tokens.clone()), it.tokens));
    let is_once = |name, among: &[syn::Ident]| among.iter().filter(|it| *it == name).count() == 1;
    let chosen = versions.find(|version| names.iter().all(|name| is_once(name, &version.0)));
    chosen.unwrap_or_else(|| (names.clone(), block.clone()))
}

/// The words after `grammar`. Rules stand inside braces, so none of them is taken for one.
fn grammar_names(tokens: TokenStream) -> Vec<syn::Ident> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let name = |pair: &[TokenTree]| match pair {
        [TokenTree::Ident(word), TokenTree::Ident(name)] if word == "grammar" => Some(name.clone()),
        _ => None,
    };
    tokens.windows(2).filter_map(name).collect()
}
