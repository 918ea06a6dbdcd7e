//! `#[derive(Lexer)]`, as users see it. `batches/lexer` checks its tokens against an oracle.

mod characters;
mod fields;
mod first_steps;
mod hostile;
mod hygiene;
mod indentation;
mod line_index;
mod logos;
mod logos_faults;
mod meaning;
mod memory;
mod mid_listing;
mod modes;
mod openers;
mod peeking;
mod streams;
mod waste;

/// The tables of the lexer in `source`, for an `Interpreter`.
fn tables_of(source: &str) -> Vec<u8> {
    let diagnostics = &mut fa_compile::diagnostic::Diagnostics::default();
    let spec = fa_compile::spec::lexer::read(source.parse().unwrap(), diagnostics).unwrap();
    fa_compile::plan::lexer::plan(&spec, diagnostics).unwrap().tables
}
