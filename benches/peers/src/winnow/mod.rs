//! Parsers on winnow. They follow its advice for speed: `dispatch!`, and errors that hold nothing.

pub mod arithmetic;
pub mod json;

type Parsed<T> = Result<T, winnow::error::EmptyError>;
