//! `#![crate = path]`, by which `recognizer!` and `grammar!` learn of a renamed `fa`.

use syn::parse::ParseStream;
use syn::{Path, Result, Token};

/// Reads the attribute, if an inner attribute comes next.
pub fn read(input: ParseStream) -> Result<Option<Path>> {
    if !(input.peek(Token![#]) && input.peek2(Token![!])) {
        return Ok(None);
    }
    input.parse::<Token![#]>()?;
    input.parse::<Token![!]>()?;
    let inside;
    syn::bracketed!(inside in input);
    if !inside.peek(Token![crate]) {
        return Err(inside.error("the only inner attribute is `#![crate = path]`"));
    }
    inside.parse::<Token![crate]>()?;
    inside.parse::<Token![=]>()?;
    let path = inside.call(Path::parse_mod_style)?;
    if !inside.is_empty() {
        return Err(inside.error("expected `]` after the path"));
    }
    Ok(Some(path))
}
