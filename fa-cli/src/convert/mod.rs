//! Turns a language into another form, and writes it.

pub mod form;
pub mod save;
