//! What the targets share.

use fa_compile::expand::Expansion;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use std::path::Path;

/// The tokens of `text`, unless they could write a file or read one outside the working folder.
pub fn harmless_tokens(text: &str) -> Option<TokenStream> {
    let leaves_folder = text.contains("bnf") && text.contains(['/', '\\']);
    if leaves_folder || text.contains("export_dir") { None } else { text.parse().ok() }
}

/// The inside of a `recognizer!` or `grammar!` with the least budget on each item.
pub fn with_small_budgets(tokens: TokenStream) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let has_header = matches!(trees.get(1), Some(TokenTree::Punct(it)) if it.as_char() == '!');
    let (header, body) = trees.split_at(if has_header { trees.len().min(3) } else { 0 });
    let items = body.split_inclusive(|tree| match tree {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => false,
    });
    let items = items.map(|item| quote!(#[budget(1)] #(#item)*));
    quote!(#(#header)* #(#items)*)
}

/// Expands `tokens`. Each message must be printable, and the output, even of a mistake, Rust.
pub fn check(expand: fn(TokenStream, &Path) -> Expansion, tokens: TokenStream) {
    let output = expand(tokens, Path::new("")).into_macro_output();
    if let Err(error) = syn::parse2::<syn::File>(output.clone()) {
        panic!("the output is not Rust: {error}\n{output}");
    }
}

/// Each message must have words, and its place must lie in the text.
pub fn check_places(
    text: &str,
    messages: impl IntoIterator<Item = (impl ToString, Option<std::ops::Range<usize>>)>,
) {
    for (message, span) in messages {
        assert!(!message.to_string().is_empty());
        assert!(span.is_none_or(|span| text.get(span).is_some()));
    }
}

/// What `--to rust` wrote must be Rust, and end with a `grammar!` that has no error or warning.
pub fn check_written(rust: &str) {
    let file: syn::File = syn::parse_str(rust).unwrap_or_else(|error| panic!("{error}\n{rust}"));
    let Some(syn::Item::Macro(grammar)) = file.items.last() else { panic!("no macro\n{rust}") };
    let (_, expansion) =
        fa_compile::expand::grammar_specs(grammar.mac.tokens.clone(), Path::new(""));
    if let Some(diagnostic) = expansion.diagnostics.iter().next() {
        panic!("{}\n{rust}", diagnostic.problem);
    }
}
