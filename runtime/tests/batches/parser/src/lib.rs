//! Random grammars from a build script, in a crate without `std` or `unsafe`.
//!
//! Each action writes out all that it was given. The build script derives sentences at random, and
//! works out what the actions must write from the derivation alone.

#![cfg(test)]
#![no_std]
#![forbid(unsafe_code)]
#![warn(clippy::pedantic)]

extern crate alloc;

use alloc::format;
use alloc::string::String;

type Parse = fn(&str) -> Result<String, fa::ParseError>;

type Check = fn(&str) -> Result<(), fa::ParseError>;
/// A grammar's functions, and sentences with their values.
type Case = (Parse, Check, &'static [(&'static str, &'static str)]);

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

#[test]
fn actions_get_the_values_and_spans_of_the_derivation() {
    assert!(CASES.len() >= 24);
    for (number, (parse, _, sentences)) in CASES.iter().enumerate() {
        for (text, value) in *sentences {
            assert_eq!(parse(text).as_deref(), Ok(*value), "{text:?} in grammar {number}");
        }
    }
}

#[test]
fn with_a_character_missing_parse_and_check_give_the_same_error() {
    for (number, (parse, check, sentences)) in CASES.iter().enumerate() {
        for (text, _) in &sentences[..10] {
            for (at, letter) in text.char_indices() {
                let damaged = format!("{}{}", &text[..at], &text[at + letter.len_utf8()..]);
                assert_eq!(
                    parse(&damaged).map(drop),
                    check(&damaged),
                    "{damaged:?} in grammar {number}"
                );
            }
        }
    }
}
