//! Reads an argument that names one of an enum's variants.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command, Error, ValueEnum};

/// As clap's parser for a `ValueEnum`, of which far more is compiled again for each enum.
#[derive(Clone)]
pub struct OneOf<E: 'static> {
    variants: &'static [E],
    names: Names,
}

pub fn one_of<E: ValueEnum>() -> OneOf<E> {
    let (variants, mut names) = (E::value_variants(), Vec::new());
    for variant in variants {
        names.push(variant.to_possible_value().expect("a skipped variant is not listed"));
    }
    OneOf { variants, names: Names(names) }
}

impl<E: Copy + Send + Sync> TypedValueParser for OneOf<E> {
    type Value = E;

    fn parse_ref(&self, command: &Command, arg: Option<&Arg>, value: &OsStr) -> Result<E, Error> {
        Ok(self.variants[self.names.position(command, arg, value)?])
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.0.iter().cloned()))
    }
}

#[derive(Clone)]
struct Names(Vec<PossibleValue>);

impl Names {
    fn position(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<usize, Error> {
        let value = value.to_string_lossy();
        PossibleValuesParser::new(self.0.clone()).parse_ref(command, arg, OsStr::new(&*value))?;
        Ok(self.0.iter().position(|name| name.matches(&value, false)).expect("clap accepted it"))
    }
}
