//! `#[derive(Lexer)]`, as users see it.

mod first_steps;
