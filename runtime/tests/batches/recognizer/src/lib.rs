//! Tests of generated recognizers against oracles that share no code with fa.

#![cfg(test)]

mod combinations;
#[path = "../build/draw.rs"]
mod draw;
mod groups;
mod patterns;
mod suite;
mod tagged;

use combinations::Set;
use groups::{Grouped, Spans};
use std::ops::Range;
use suite::Case;

/// A recognizer's functions. Those of a text recognizer must be given UTF-8, but for `matches`.
#[derive(Clone, Copy)]
struct Compiled {
    name: &'static str,
    matches_text: fn(&str) -> bool,
    matches: fn(&[u8]) -> bool,
    prefix: fn(&[u8]) -> Option<usize>,
    check: fn(&[u8]) -> Result<(), fa::Mismatch>,
    matcher: fn() -> fa::Matcher,
    find: fn(&[u8]) -> Option<Range<usize>>,
    find_all: FindAll,
}

type FindAll = fn(&[u8]) -> Vec<Range<usize>>;

fn as_text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).expect("text")
}

fn as_is(bytes: &[u8]) -> &[u8] {
    bytes
}

fn collect(ranges: &mut dyn Iterator<Item = Range<usize>>) -> Vec<Range<usize>> {
    ranges.collect()
}

macro_rules! find_all {
    ($name:ident, $view:ident) => {
        |input| collect(&mut $name::find_iter($view(input)))
    };
}

macro_rules! compiled {
    ($name:ident, $view:ident) => {
        Compiled {
            name: stringify!($name),
            matches_text: $name::matches,
            matches: $name::matches_bytes,
            prefix: |input| $name::prefix($view(input)),
            check: |input| $name::check($view(input)),
            matcher: $name::matcher,
            find: |input| $name::find($view(input)),
            find_all: find_all!($name, $view),
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/batch.rs"));
