//! A calculator with variables and functions.

use std::collections::HashMap;
use std::fmt;
use std::num::ParseFloatError;

/// The values that have been given names.
pub type Variables = HashMap<String, f64>;

fa::grammar! {
    /// One line: an expression, or `name = expression`.
    #[lexer(skip r"\s+")]
    #[left("+", "-")] #[left("*", "/", "%")] #[right(sign)] #[right("^")]
    #[terminals(number as "a number", name as "a name")]
    #[state(variables: &mut Variables)]
    #[error(Mistake)]
    pub grammar Calculator {
        line: f64 = expr
                  | name:name "=" value:expr => { variables.insert(name.to_owned(), value); value };

        expr: f64 = a:expr "+" b:expr => { a + b }
                  | a:expr "-" b:expr => { a - b }
                  | a:expr "*" b:expr => { a * b }
                  | a:expr "/" b:expr =>? { Ok(a / divisor(b)?) }
                  | a:expr "%" b:expr =>? { Ok(a % divisor(b)?) }
                  | a:expr "^" b:expr => { a.powf(b) }
                  | #[prec(sign)] "-" a:expr => { -a }
                  | "(" expr ")"
                  | name:name "(" arguments:expr %% "," ")" =>? { call(name, &arguments) }
                  | name:name =>? {
                        variables.get(name).copied().ok_or_else(|| Mistake::Unset(name.to_owned()))
                    }
                  | number;

        number: f64 = digits:regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?") =>? { digits.parse() };
        name: &str = regex(r"\p{XID_Start}\p{XID_Continue}*");
    }
}

/// Why a well-formed line has no value.
#[derive(Debug, PartialEq)]
pub enum Mistake {
    /// A number that `f64` cannot read.
    Number(ParseFloatError),
    /// A divisor is zero.
    DivisionByZero,
    /// No value has this name.
    Unset(String),
    /// No function has this name and takes so many arguments.
    NoFunction(String, usize),
}

impl From<ParseFloatError> for Mistake {
    fn from(error: ParseFloatError) -> Self {
        Self::Number(error)
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(error) => error.fmt(f),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::Unset(name) => write!(f, "`{name}` has no value yet"),
            Self::NoFunction(name, 1) => write!(f, "no function `{name}` takes 1 argument"),
            Self::NoFunction(name, count) => {
                write!(f, "no function `{name}` takes {count} arguments")
            }
        }
    }
}

fn divisor(value: f64) -> Result<f64, Mistake> {
    if value == 0.0 { Err(Mistake::DivisionByZero) } else { Ok(value) }
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, Mistake> {
    Ok(match (name, arguments) {
        ("pi", []) => std::f64::consts::PI,
        ("abs", [value]) => value.abs(),
        ("ln", [value]) => value.ln(),
        ("sqrt", [value]) => value.sqrt(),
        ("min", [first, rest @ ..]) => rest.iter().copied().fold(*first, f64::min),
        ("max", [first, rest @ ..]) => rest.iter().copied().fold(*first, f64::max),
        _ => return Err(Mistake::NoFunction(name.to_owned(), arguments.len())),
    })
}
