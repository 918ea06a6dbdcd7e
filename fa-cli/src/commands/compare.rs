//! `fa equiv` and `fa subset`.

use fa_automata::collections::Sort;
use fa_toolkit::{Grammar, Verdict};

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::Failure;
use crate::io::escape::{counted, quoted};
use crate::lang::Language;
use crate::load::Lang;
use crate::run::matcher::Matcher;
use crate::run::trials::{self, Trial};
use crate::steps::pairs::{Both, Product};

#[derive(clap::Args)]
pub struct Args {
    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    a: Lang,

    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    b: Lang,

    /// When a language is not regular, how many of the shortest members to try
    #[arg(long, value_name = "N", default_value = "500")]
    tries: usize,

    /// Show the work on two regular languages before the answer
    #[arg(long)]
    steps: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Equal,
    Subset,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    A,
    B,
}

/// A string that is only in the language on one side.
type Difference = Option<(String, Side)>;

pub fn run(args: &Args, question: Question, cx: &mut Context) -> Result<Answer, Failure> {
    let (a, b) = (args.a.load(cx)?, args.b.load(cx)?);
    let automata = (a.regular(cx)?, b.regular(cx)?);
    let steps = match &automata {
        _ if !args.steps => None,
        (Some(_), Some(_)) => {
            let both = Both::new(&a, &b, cx)?;
            Some(match question {
                Question::Equal => both.table_filling(cx)?,
                Question::Subset => both.product(Product::Difference, cx)?,
            })
        }
        _ => return Err(Failure::new("`--steps` needs two regular languages")),
    };
    let difference = match automata {
        (Some(a), Some(b)) => {
            let verdict = match question {
                Question::Equal => a.is_equivalent(&b, &mut cx.budget())?,
                Question::Subset => a.is_subset(&b, &mut cx.budget())?,
            };
            match verdict {
                Verdict::Yes => None,
                Verdict::No(text) if a.accepts(&text) => Some((text, Side::A)),
                Verdict::No(text) => Some((text, Side::B)),
            }
        }
        _ if a.is_beyond_context_free() || b.is_beyond_context_free() => {
            try_strings(&a, &b, question, args.tries, cx)?
        }
        _ => try_members(&a, &b, question, args.tries, cx)?,
    };

    let mut answer = Answer::new(difference.is_none());
    if let Some(steps) = steps {
        answer.sections("steps", &steps);
        answer.gap();
    }
    answer.field(
        if question == Question::Equal { "equivalent" } else { "subset" },
        difference.is_none(),
    );
    answer.line(match (&difference, question) {
        (None, Question::Equal) => "yes: the languages are equal".to_owned(),
        (None, Question::Subset) => "yes: all of the first language is in the second".to_owned(),
        (Some((text, Side::A)), _) => {
            format!("no: {} is in the first language but not the second", quoted(text))
        }
        (Some((text, Side::B)), _) => {
            format!("no: {} is in the second language but not the first", quoted(text))
        }
    });
    answer.field("counterexample", difference.as_ref().map(|(text, _)| text.as_str()));
    answer.field(
        "only_in",
        difference.map(|(_, side)| if side == Side::A { "first" } else { "second" }),
    );
    Ok(answer)
}

/// No method decides these questions for context-free languages. Trying the shortest members still
/// finds most mistakes, and settles the matter when there are no others.
fn try_members(
    a: &Language,
    b: &Language,
    question: Question,
    tries: usize,
    cx: &Context,
) -> Result<Difference, Failure> {
    let (a, b) = (a.grammar(cx)?, b.grammar(cx)?);
    if a.to_string() == b.to_string() {
        return Ok(None);
    }
    // Each member's length and text, whether it comes before its list is cut off, and its side.
    let mut members = Vec::new();
    let mut list = |own: &Grammar, side| {
        let texts = own.members(tries.saturating_add(1), &mut cx.budget())?;
        for (index, text) in texts.into_iter().enumerate() {
            members.push((text.chars().count(), text, index < tries, side));
        }
        Ok::<_, Failure>(())
    };
    list(&a, Side::A)?;
    if question == Question::Equal {
        list(&b, Side::B)?;
    }
    members.order();
    let mut horizon = None;
    for (length, text, is_before_cut, side) in &members {
        // Past the point where one list was cut off, a difference might not be the shortest.
        if !is_before_cut {
            horizon = Some(*length);
            break;
        }
        let other = if *side == Side::A { &b } else { &a };
        if !other.accepts(text, &mut cx.budget())? {
            return Ok(Some((text.clone(), *side)));
        }
    }
    let Some(length) = horizon else { return Ok(None) };
    let message = format!(
        "unknown: no string shorter than {} shows a difference, and no method decides this for \
         context-free languages",
        counted(length, "character")
    );
    Err(Failure::new(message)
        .help(format!("look further with `--tries {}`", tries.saturating_mul(10).max(10))))
}

/// Beyond the context-free languages not even the members can be listed, so every string is tried.
fn try_strings(
    a: &Language,
    b: &Language,
    question: Question,
    tries: usize,
    cx: &Context,
) -> Result<Difference, Failure> {
    let are_alike = match (a, b) {
        (Language::Grammar(a), Language::Grammar(b)) => a.to_string() == b.to_string(),
        (Language::Turing(a), Language::Turing(b)) => a.to_string() == b.to_string(),
        _ => false,
    };
    if are_alike {
        return Ok(None);
    }
    let (first, second) = (Matcher::new(a, None, cx)?, Matcher::new(b, None, cx)?);
    let (mut difference, mut members, mut reached) = (None, 0, 0);
    let trial = trials::each_string(&trials::letters(&[a, b], cx)?, cx, |text, budget| {
        let in_first = first.matches_within(text.as_bytes(), budget, cx)?;
        if (in_first || question == Question::Equal)
            && in_first != second.matches_within(text.as_bytes(), budget, cx)?
        {
            difference = Some((text.to_owned(), if in_first { Side::A } else { Side::B }));
        }
        (members, reached) = (members + usize::from(in_first), text.chars().count());
        Ok(difference.is_some() || members > tries)
    });
    let (length, help) = match trial {
        Trial::Stopped if difference.is_some() => return Ok(difference),
        Trial::Stopped => {
            (reached, format!("look further with `--tries {}`", tries.saturating_mul(10).max(10)))
        }
        Trial::RanOut { length } => (length, cx.advice_on_budget()),
    };
    let length = counted(length, "character");
    Err(Failure::new(format!("unknown: no string shorter than {length} shows a difference, and no method decides this for such languages")).help(help))
}
