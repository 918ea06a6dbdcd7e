//! `fa parse`.

use std::num::NonZeroUsize;

use fa::TreeCount;
use fa_automata::collections::CollectVec;
use serde_json::{Value, json};

use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::failure::{Failure, MOST_REPORTS, Report};
use crate::io::choice::one_of;
use crate::io::escape::counted;
use crate::io::input::{Input, InputArgs};
use crate::lang::Language;
use crate::lang::rules::Rules;
use crate::lang::spec::Wanted;
use crate::load::Lang;
use crate::run::engines::{Engine, Engines, Order, Parses, Rejection};
use crate::steps::grammars;

#[derive(clap::Args)]
pub struct Args {
    /// @FILE[:NAME] for a context-free grammar, or anything that has one
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    #[command(flatten)]
    input: InputArgs,

    /// Show the leftmost or rightmost derivation in place of the tree
    #[arg(long, value_name = "ORDER", value_parser = one_of::<Order>())]
    derivation: Option<Order>,

    /// Show every tree of ambiguous input
    #[arg(long)]
    all: bool,

    /// The most trees that `--all` shows
    #[arg(long, value_name = "N", default_value = "100", requires = "all")]
    limit: NonZeroUsize,

    /// Show the CYK table in place of the tree, for the grammar or else its normal form
    #[arg(long, alias = "table", conflicts_with = "derivation", conflicts_with = "all")]
    cyk: bool,

    /// Repair each error, and show the tree of the result
    #[arg(long, conflicts_with = "derivation", conflicts_with = "all", conflicts_with = "cyk")]
    recover: bool,

    /// The engine that must fit the grammar; all give the same trees [default: auto]
    #[arg(long, value_parser = one_of::<Engine>())]
    engine: Option<Engine>,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let language = args.lang.load_preferring(Wanted::Grammar, cx)?;
    if args.cyk {
        let input = args.input.read(cx)?;
        return cyk_table(&language, input.text()?, cx);
    }
    let rules = language.into_rules(cx)?;
    let engines = prepare(&rules, args.engine, cx)?;
    let input = args.input.read(cx)?;
    if args.recover {
        return recover(&engines, &input, cx);
    }
    let limit = if args.all { args.limit.get() } else { 1 };
    let parses = match parse(&engines, &input, limit, args.derivation, cx)? {
        Ok(parses) => parses,
        Err(answer) => return Ok(answer),
    };

    let mut answer = Answer::new(Status::Yes);
    answer.field("matches", true);
    answer.field("engine", engines.engine().name());
    let count = match parses.count {
        TreeCount::Exactly(count) => usize::try_from(count).ok(),
        _ => None,
    };
    answer.field("count", count);
    let total =
        count.map_or_else(|| format!("{} trees", parses.count), |count| counted(count, "tree"));
    if args.all {
        let shown = if count == Some(parses.trees.len()) {
            String::new()
        } else {
            format!(", {} shown", parses.trees.len())
        };
        answer.line(format!("{total}{shown}"));
    } else if count != Some(1) {
        cx.console.report(
            &Report::warning(format!("the input is ambiguous: it has {total}"))
                .help("see them with `--all`"),
        );
    }
    match args.derivation {
        Some(order) => {
            parses
                .derivations
                .iter()
                .for_each(|derivation| answer.show(&derivation.section(order.title())));
            answer.field(
                "derivations",
                Value::Array(parses.derivations.iter().map_vec(|derivation| derivation.json())),
            );
        }
        None if cx.console.wants_json() => {
            let trees: Vec<String> = parses.trees.iter().map_vec(|tree| tree.json());
            answer.serialised_field("trees", format!("[{}]", trees.join(",")));
        }
        None => {
            for tree in &parses.trees {
                answer.gap();
                answer.block(tree);
            }
        }
    }
    Ok(answer)
}

/// Builds a grammar's tables, and says what of it will not be run.
pub fn prepare(rules: &Rules, engine: Option<Engine>, cx: &Context) -> Result<Engines, Failure> {
    if rules.has_code() {
        cx.console
            .report(&Report::note("actions and callbacks are not run: this is the syntax alone"));
    }
    Engines::new(rules, engine, cx)
}

/// Up to `limit` trees, or else the answer "no" with the place shown on standard error.
pub fn parse(
    engines: &Engines,
    input: &Input,
    limit: usize,
    order: Option<Order>,
    cx: &Context,
) -> Result<Result<Parses, Answer>, Failure> {
    let outcome = match std::str::from_utf8(&input.bytes) {
        Ok(text) => engines.parse(text, limit, order, cx)?,
        Err(error) => Err(Rejection::not_utf8(error)),
    };
    Ok(outcome.map_err(|rejection| {
        let accepted = |rest: &[u8]| {
            std::str::from_utf8(rest).is_ok_and(|rest| matches!(engines.check(rest), Ok(Ok(()))))
        };
        let place = rejection.offset.map(|offset| input.place(offset));
        cx.console.report(&Report {
            place,
            help: input.unseen_cause(accepted),
            ..Report::error(&rejection.reason)
        });
        let mut answer = Answer::new(Status::No);
        answer.field("matches", false);
        add_rejection(&mut answer, &rejection, input);
        answer
    }))
}

/// Adds the JSON key `mismatch`.
pub fn add_rejection(answer: &mut Answer, rejection: &Rejection, input: &Input) {
    let Rejection { offset, reason } = rejection;
    let (line, column) =
        offset.map(|offset| input.place(offset)).map(|place| (place.line, place.column)).unzip();
    answer.field(
        "mismatch",
        json!({ "offset": offset, "line": line, "column": column, "message": reason }),
    );
}

fn recover(engines: &Engines, input: &Input, cx: &Context) -> Result<Answer, Failure> {
    let (tree, errors) = engines.recover(input.text()?)?;
    for error in errors.iter().take(MOST_REPORTS) {
        cx.console
            .report(&Report::error(error.message().to_string()).at(input.place(error.offset())));
    }
    if errors.len() > MOST_REPORTS {
        cx.console
            .report(&Report::note(format!("there are {} in all", counted(errors.len(), "error"))));
    }
    let described = |error: &fa::ParseError| {
        let (offset, message) = (error.offset(), error.message().to_string());
        json!({ "offset": offset, "line": error.line(), "column": error.column(), "message": message })
    };
    let mut answer = Answer::new(errors.is_empty());
    answer.field("matches", errors.is_empty());
    answer.field("mismatches", Value::Array(errors.iter().map_vec(described)));
    match cx.console.wants_json() {
        true => answer.serialised_field("trees", format!("[{}]", tree.json())),
        false => answer.block(&tree),
    }
    Ok(answer)
}

fn cyk_table(language: &Language, text: &str, cx: &Context) -> Result<Answer, Failure> {
    let grammar = language.context_free(cx)?;
    let table = grammar.cyk_table(text, &mut cx.budget())?;
    let mut answer = Answer::new(table.accepted);
    answer.field("matches", table.accepted);
    if !grammar.is_normal_form() {
        answer.section("normal_form", &grammars::stage("In Chomsky normal form", &table.grammar));
    }
    answer.section("cyk", &grammars::cyk(&table, text));
    answer.gap();
    answer.line(if table.accepted { "yes" } else { "no" });
    Ok(answer)
}
