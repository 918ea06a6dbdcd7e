//! `fa op`.

use std::collections::BTreeMap;

use clap::ValueEnum;
use fa_toolkit::Automaton;

use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::convert::form::{Conversion, Form};
use crate::convert::save::OutputArgs;
use crate::failure::Failure;
use crate::io::choice::one_of;
use crate::lang::{Language, Origin};
use crate::load::Lang;
use crate::steps::automata;
use crate::steps::pairs::{Both, Product};

#[derive(clap::Args)]
pub struct Args {
    /// The operation
    #[arg(value_parser = one_of::<Operation>())]
    name: Operation,

    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    a: Lang,

    /// The second language, for an operation on two
    #[arg(allow_hyphen_values = true)]
    b: Option<Lang>,

    /// What a letter becomes: a string for a homomorphism, a LANG for a substitution. Repeat it for
    /// each letter
    #[arg(long, value_name = "LETTER=VALUE", allow_hyphen_values = true, value_parser = mapping)]
    map: Vec<(char, String)>,

    /// The form to write [default: a minimal DFA without its dead state]
    #[arg(long, value_name = "FORM", value_parser = one_of::<Form>())]
    to: Option<Form>,

    /// Show the product, or the automaton as it is constructed, before the result
    #[arg(long)]
    steps: bool,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Operation {
    /// In A or B
    Union,
    /// In both A and B
    #[value(alias = "intersect")]
    Intersection,
    /// In A but not B
    Difference,
    /// In exactly one of A and B
    #[value(alias = "xor")]
    SymmetricDifference,
    /// A member of A, then a member of B
    #[value(alias = "concatenation")]
    Concat,
    /// Any number of members of A
    Star,
    /// Over the alphabet, but not in A
    Complement,
    /// A backwards
    #[value(alias = "reversal")]
    Reverse,
    /// The strings that a member of A begins with
    #[value(alias = "prefixes")]
    Prefix,
    /// The strings that a member of A ends with
    #[value(alias = "suffixes")]
    Suffix,
    /// The strings that follow a member of B in a member of A
    LeftQuotient,
    /// The strings that come before a member of B in a member of A
    RightQuotient,
    /// A with each letter replaced by its `--map` string; other letters stay
    Homomorphism,
    /// The strings that `--map` takes into A
    InverseHomomorphism,
    /// A with each letter replaced by its `--map` language; other letters stay
    #[value(alias = "substitute")]
    Substitution,
    /// What the transducer A makes of B
    Image,
    /// The strings that the transducer A takes into B
    InverseImage,
}

impl Operation {
    fn product(self) -> Option<Product> {
        match self {
            Self::Union => Some(Product::Union),
            Self::Intersection => Some(Product::Intersection),
            Self::Difference => Some(Product::Difference),
            Self::SymmetricDifference => Some(Product::SymmetricDifference),
            _ => None,
        }
    }
}

fn mapping(argument: &str) -> Result<(char, String), String> {
    let mut chars = argument.chars();
    match (chars.next(), chars.next()) {
        (Some(letter), Some('=')) => Ok((letter, chars.as_str().to_owned())),
        _ => Err("write one letter, `=`, then its value, as in `a=01`".to_owned()),
    }
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    check_operands(args)?;
    let (first, second) = (args.a.load(cx)?, args.b.as_ref().map(|b| b.load(cx)).transpose()?);
    let constructed = apply(args, &first, second.as_ref(), cx)?;
    let mut answer = Answer::new(Status::Yes);
    if args.steps {
        let steps = match args.name.product().zip(second.as_ref()) {
            Some((kind, second)) => Both::new(&first, second, cx)?.product(kind, cx)?,
            None => vec![automata::machine("The automaton as constructed", &constructed)],
        };
        answer.sections("steps", &steps);
    }
    let result = Language::Regex(constructed, Origin::Operation);
    let result = match args.to {
        Some(form) => Conversion::new(form, cx).run(&result)?,
        None => Language::Finite(result.smallest_automaton(cx)?).into(),
    };
    args.output.deliver(&result, &mut answer, cx)?;
    Ok(answer)
}

fn check_operands(args: &Args) -> Result<(), Failure> {
    use Operation::*;
    let takes_map = matches!(args.name, Homomorphism | InverseHomomorphism | Substitution);
    let takes_one = takes_map || matches!(args.name, Star | Complement | Reverse | Prefix | Suffix);
    let repeated = args
        .map
        .iter()
        .enumerate()
        .find(|(i, (letter, _))| args.map[..*i].iter().any(|(l, _)| l == letter));
    let problem = match repeated {
        _ if takes_map && args.map.is_empty() => {
            "needs `--map LETTER=VALUE` for each letter".to_owned()
        }
        _ if !takes_map && !args.map.is_empty() => "takes no `--map`".to_owned(),
        _ if takes_one && args.b.is_some() => "takes one language".to_owned(),
        _ if !takes_one && args.b.is_none() => "takes two languages".to_owned(),
        Some((_, (letter, _))) => format!("was given two values for `{letter}`"),
        None => return Ok(()),
    };
    let name = args.name.to_possible_value().expect("no operation is skipped");
    Err(Failure::new(format!("`{}` {problem}", name.get_name())))
}

fn apply(
    args: &Args,
    first: &Language,
    second: Option<&Language>,
    cx: &Context,
) -> Result<Automaton, Failure> {
    use Operation::*;
    let a = || first.automaton(cx);
    let b = || second.expect("the operands were checked").automaton(cx);
    let strings = || -> BTreeMap<char, String> {
        let string = |value: &str| {
            if fa_toolkit::is_epsilon(value) { String::new() } else { value.to_owned() }
        };
        let mut strings = BTreeMap::new();
        for (letter, value) in &args.map {
            strings.insert(*letter, string(value));
        }
        strings
    };
    let budget = &mut cx.budget();
    Ok(match args.name {
        Union => a()?.union(&b()?),
        Intersection => a()?.intersection(&b()?, budget)?,
        Difference => a()?.difference(&b()?, budget)?,
        SymmetricDifference => a()?.symmetric_difference(&b()?, budget)?,
        Concat => a()?.concat(&b()?),
        Star => a()?.star(),
        Complement => a()?.complement(budget)?,
        Reverse => a()?.reverse(),
        Prefix => a()?.prefixes(),
        Suffix => a()?.suffixes(),
        LeftQuotient => a()?.left_quotient(&b()?, budget)?,
        RightQuotient => a()?.right_quotient(&b()?, budget)?,
        Homomorphism => a()?.homomorphism(&strings(), budget)?,
        InverseHomomorphism => a()?.inverse_homomorphism(&strings(), budget)?,
        Substitution => {
            let mut languages = BTreeMap::new();
            for (&letter, value) in &strings() {
                // `--alphabet` is about A, not about what its letters become.
                let language =
                    value.parse::<Lang>().map_err(Failure::new)?.load_over_own_alphabet(cx)?;
                languages.insert(letter, language.automaton(cx)?);
            }
            a()?.substitute(&languages, budget)?
        }
        Image => first.any_transducer()?.image(&b()?, budget)?,
        InverseImage => first.any_transducer()?.inverse_image(&b()?, budget)?,
    })
}
