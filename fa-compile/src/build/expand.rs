//! Replacing each of fa's items in a file by the code that its macro would give.

use super::cfg::{self, Version};
use super::items::{self, ItemKind, LEXER_ATTRIBUTES};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::expand::{self, Expansion, cases};
use crate::spec::cfg::Condition;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use std::mem;
use std::path::{Path, PathBuf};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, File, Item, ItemEnum, ItemMod, Macro, Stmt, UseTree, parse_quote};

/// A file that needs no macro, if there are no errors.
pub(super) struct Expanded {
    pub syntax: File,
    pub diagnostics: Diagnostics,
    pub files: Vec<PathBuf>,
}

pub(super) fn file(mut syntax: File, root: &Path) -> Expanded {
    let mut expander = Expander { root, diagnostics: Diagnostics::default(), files: Vec::new() };
    syntax.items = expander.items(syntax.items);
    Expanded { syntax, diagnostics: expander.diagnostics, files: expander.files }
}

/// What holds in one case, the attributes of its items, and its code.
type Case = (Option<Condition>, Vec<Attribute>, Expansion);

struct Expander<'a> {
    root: &'a Path,
    diagnostics: Diagnostics,
    files: Vec<PathBuf>,
}

impl VisitMut for Expander<'_> {
    fn visit_item_mod_mut(&mut self, module: &mut ItemMod) {
        if let Some((_, items)) = &mut module.content {
            *items = self.items(mem::take(items));
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        for mut statement in mem::take(&mut block.stmts) {
            let items = match statement {
                Stmt::Item(item) => self.item(item),
                Stmt::Macro(call) if items::macro_kind(&call.mac).is_some() => {
                    self.call(&call.mac, &call.attrs)
                }
                _ => {
                    visit_mut::visit_stmt_mut(self, &mut statement);
                    block.stmts.push(statement);
                    continue;
                }
            };
            block.stmts.extend(items.into_iter().map(Stmt::Item));
        }
    }
}

impl Expander<'_> {
    fn items(&mut self, items: Vec<Item>) -> Vec<Item> {
        items.into_iter().flat_map(|item| self.item(item)).collect()
    }

    fn item(&mut self, item: Item) -> Vec<Item> {
        match item {
            Item::Macro(call) if items::macro_kind(&call.mac).is_some() => {
                self.call(&call.mac, &call.attrs)
            }
            Item::Enum(item) => self.enumeration(&item),
            Item::Struct(syn::ItemStruct { ref attrs, .. })
            | Item::Union(syn::ItemUnion { ref attrs, .. })
                if items::derives_lexer(attrs) =>
            {
                self.code(expand::lexer(item.to_token_stream(), self.root), item.span(), attrs)
            }
            Item::Use(mut import) => {
                if names_lexer(&import.tree) {
                    // It names the derive and the struct, and the derive is no longer used.
                    import.attrs.push(parse_quote!(#[allow(unused_imports)]));
                }
                let kept = drop_macros(&mut import.tree);
                kept.then_some(Item::Use(import)).into_iter().collect()
            }
            mut item => {
                self.visit_item_mut(&mut item);
                vec![item]
            }
        }
    }

    /// Each version of an enum, and its code if it derives `Lexer`.
    fn enumeration(&mut self, item: &ItemEnum) -> Vec<Item> {
        let (place, versions) = (item.ident.span(), cfg::versions(item, &mut self.diagnostics));
        let expanded = |Version { item, .. }: &Version| match items::derives_lexer(&item.attrs) {
            true => expand::lexer(item.to_token_stream(), self.root),
            false => Expansion::default(),
        };
        let cases =
            versions.iter().map(|it| (it.guard.clone(), it.item.attrs.clone(), expanded(it)));
        let codes = self.cases(cases.collect(), place, "enum");
        let with_code = |(version, code): (Version, _)| {
            [Item::Enum(without_derive(version.item))].into_iter().chain(code)
        };
        versions.into_iter().zip(codes).flat_map(with_code).collect()
    }

    /// The items of each case of something that has conditions.
    fn cases(&mut self, mut cases: Vec<Case>, place: Span, what: &str) -> Vec<Vec<Item>> {
        let mut own: Vec<_> = cases.iter_mut().map(|it| mem::take(&mut it.2.diagnostics)).collect();
        let shared = cases::take_shared(&mut own);
        let failed = shared.has_errors();
        self.code(Expansion { diagnostics: shared, ..Default::default() }, place, &[]);
        let (mut all, mut reported) = (Vec::new(), Vec::new());
        for ((guard, attributes, Expansion { mut code, files, .. }), own) in
            cases.into_iter().zip(own)
        {
            // A mistake that only some cases have fails the build when the compiler meets one of them.
            code.extend(cases::guarded(guard.as_ref(), &own));
            let mut diagnostics = Diagnostics::default();
            for Diagnostic { span, problem, .. } in own {
                let text = format!("under some of the {what}'s conditions, {problem}");
                if !reported.contains(&text) {
                    reported.push(text.clone());
                    diagnostics.push(Diagnostic::warning(span, text));
                }
            }
            let code = if failed { TokenStream::new() } else { code };
            all.push(self.code(Expansion { code, diagnostics, files }, place, &attributes));
        }
        all
    }

    fn call(&mut self, call: &Macro, attributes: &[Attribute]) -> Vec<Item> {
        match items::macro_kind(call) {
            Some(ItemKind::Grammar) => self.grammar(call, attributes),
            _ => self.code(
                expand::recognizer(call.tokens.clone(), self.root),
                call.path.span(),
                attributes,
            ),
        }
    }

    #[cfg(feature = "grammar")]
    fn grammar(&mut self, call: &Macro, attributes: &[Attribute]) -> Vec<Item> {
        let place = call.path.span();
        let versions = cfg::grammar_versions(&call.tokens, place, &mut self.diagnostics);
        let case = |(guard, tokens): (Option<Condition>, _)| {
            let condition = guard.iter().map(|guard| parse_quote!(#[cfg(#guard)]));
            let attributes = attributes.iter().cloned().chain(condition).collect();
            (guard, attributes, expand::grammar(tokens, self.root))
        };
        let cases = versions.into_iter().map(case).collect();
        self.cases(cases, place, "grammar").concat()
    }

    #[cfg(not(feature = "grammar"))]
    fn grammar(&mut self, call: &Macro, _: &[Attribute]) -> Vec<Item> {
        self.diagnostics.error(call.path.span(), "`grammar!` needs fa-compile's feature `grammar`");
        Vec::new()
    }

    /// The items of an expansion, each under the `cfg`s among `attributes`. A diagnostic without a
    /// place in the file is put at `place`.
    fn code(&mut self, expansion: Expansion, place: Span, attributes: &[Attribute]) -> Vec<Item> {
        let Expansion { code, diagnostics, files } = expansion;
        self.files.extend(files);
        let failed = diagnostics.has_errors();
        for mut diagnostic in diagnostics {
            diagnostic.span = diagnostic.span.join(place).map_or(place, |_| diagnostic.span);
            self.diagnostics.push(diagnostic);
        }
        // What the user wrote in callbacks and actions is first parsed as Rust here.
        let parsed = syn::parse2::<File>(if failed { TokenStream::new() } else { code });
        let items = self.diagnostics.take(parsed).map(|file| file.items).unwrap_or_default();
        let conditions: Vec<_> = attributes.iter().filter(|it| it.path().is_ident("cfg")).collect();
        items.into_iter().map(|item| with_attributes(item, &conditions)).collect()
    }
}

/// The item with outer attributes before its own.
pub(super) fn with_attributes(item: Item, attributes: &[impl ToTokens]) -> Item {
    if attributes.is_empty() { item } else { parse_quote!(#(#attributes)* #item) }
}

/// The enum as the compiler can take it without the derive.
fn without_derive(mut item: ItemEnum) -> ItemEnum {
    if !items::derives_lexer(&item.attrs) {
        return item;
    }
    let clean = |attribute: Attribute| match items::derives_beside_lexer(&attribute) {
        Some(others) => (!others.is_empty()).then(|| parse_quote!(#[derive(#(#others),*)])),
        None if LEXER_ATTRIBUTES.iter().any(|name| attribute.path().is_ident(name)) => None,
        None => Some(attribute),
    };
    let lists = item.variants.iter_mut().map(|variant| &mut variant.attrs).chain([&mut item.attrs]);
    for attributes in lists {
        *attributes = mem::take(attributes).into_iter().filter_map(clean).collect();
    }
    item
}

fn names_lexer(tree: &UseTree) -> bool {
    match tree {
        UseTree::Path(path) => names_lexer(&path.tree),
        UseTree::Group(group) => group.items.iter().any(names_lexer),
        UseTree::Name(name) => name.ident == "Lexer",
        UseTree::Glob(_) => true,
        UseTree::Rename(_) => false,
    }
}

/// Takes `fa::recognizer` and `fa::grammar` out of an import, and says whether anything is left.
fn drop_macros(tree: &mut UseTree) -> bool {
    let is_macro = |tree: &UseTree| matches!(tree, UseTree::Name(name) if name.ident == "recognizer" || name.ident == "grammar");
    match tree {
        UseTree::Path(path) if path.ident == "fa" => match &mut *path.tree {
            UseTree::Group(group) => {
                group.items = group.items.iter().filter(|tree| !is_macro(tree)).cloned().collect();
                !group.items.is_empty()
            }
            tree => !is_macro(tree),
        },
        UseTree::Group(group) => {
            let trees = mem::take(&mut group.items).into_iter();
            group.items =
                trees.filter_map(|mut tree| drop_macros(&mut tree).then_some(tree)).collect();
            !group.items.is_empty()
        }
        _ => true,
    }
}
