//! `fa info`: the facts that fit the kind of language, then the tables that were asked for.

mod facts;

use clap::ValueEnum;
use fa_automata::collections::CollectVec;
use fa_toolkit::{Grammar, NerodeClass};
use serde_json::{Value, json};

use crate::answer::{Answer, Section, Status};
use crate::context::Context;
use crate::failure::Failure;
use crate::io::choice::one_of;
use crate::io::escape::counted;
use crate::io::table::Table;
use crate::lang::Language;
use crate::lang::spelling::Spelling;
use crate::load::Lang;
use crate::steps::{automata, grammars};

#[derive(clap::Args)]
pub struct Args {
    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    /// Answer only this question, by the exit status too
    #[arg(long, value_name = "PROPERTY", value_parser = one_of::<Property>())]
    is: Option<Property>,

    /// List the Myhill-Nerode classes, each by its shortest member
    #[arg(long, conflicts_with = "is")]
    classes: bool,

    /// List each state's ε-closure, and the reachable and live states
    #[arg(long, conflicts_with = "is")]
    closures: bool,

    /// Count the members of each length up to N
    #[arg(long, value_name = "N", conflicts_with = "is")]
    counts: Option<usize>,

    /// Number a grammar's rules, as derivations and tables cite them
    #[arg(long, conflicts_with = "is")]
    rules: bool,

    /// List the nullable variables, and the FIRST and FOLLOW sets
    #[arg(long, conflicts_with = "is")]
    first_follow: bool,

    /// Show the LL(1) table and its conflicts
    #[arg(long, conflicts_with = "is")]
    ll1: bool,

    /// Show the LR(1) table and its conflicts
    #[arg(long, conflicts_with = "is")]
    lr1: bool,

    /// Look for an ambiguous sentence of up to N terminals [default: 8]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "8", conflicts_with = "is")]
    ambiguity: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Property {
    /// It has no member
    Empty,
    /// It has finitely many members
    Finite,
    /// It has every string over its alphabet
    Universal,
    /// No member is a proper prefix of another
    PrefixFree,
    /// The machine never has a choice of moves
    Deterministic,
    /// No rule of the grammar has more than one variable on its right
    Linear,
    /// A variable is only ever last in a rule
    RightLinear,
    /// A variable is only ever first in a rule
    LeftLinear,
    /// The grammar's LL(1) table has no conflict
    Ll1,
    /// The grammar's LR(1) table has no conflict
    Lr1,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let written = args.lang.load(cx)?;
    let (stand_in, spelling) = written.with_tokens_as_letters(cx);
    let language = stand_in.as_ref().unwrap_or(&written);
    let mut answer = Answer::new(Status::Yes);
    if let Some(property) = args.is {
        let fact = facts::decide(property, language, &spelling, cx)?;
        answer.status = (fact.value == true).into();
        facts::add(&mut answer, vec![fact], &spelling);
        return Ok(answer);
    }
    let mut facts = facts::gather(language, &spelling, cx)?;
    facts.extend(facts::engine(&written, cx)?);
    facts::add(&mut answer, facts, &spelling);
    automaton_tables(args, &written, &mut answer, cx)?;
    grammar_tables(args, language, &spelling, &mut answer, cx)?;
    if let Some(longest) = args.ambiguity {
        ambiguity(&language.context_free(cx)?, longest, &spelling, &mut answer, cx)?;
    }
    Ok(answer)
}

fn automaton_tables(
    args: &Args,
    language: &Language,
    answer: &mut Answer,
    cx: &Context,
) -> Result<(), Failure> {
    if args.closures {
        let machine = language.textbook_automaton(cx)?;
        answer.section("closures", &automata::closures(&machine));
        answer.section("useful_states", &automata::useful_states(&machine));
    }
    if args.classes {
        let classes = language.minimal_dfa(cx)?.nerode_classes(&mut cx.budget())?;
        answer.show(&automata::nerode_classes(&classes));
        let class = |NerodeClass { shortest, accepting, dead, .. }: &NerodeClass| json!({ "shortest": shortest, "accepting": accepting, "dead": dead });
        answer.field("classes", Value::Array(classes.iter().map_vec(class)));
    }
    if let Some(longest) = args.counts {
        let counts = language.minimal_dfa(cx)?.counts(longest, &mut cx.budget())?;
        let counts: Vec<String> = counts.iter().map_vec(ToString::to_string);
        let mut table = Table::new(&["length", "members"]);
        counts
            .iter()
            .enumerate()
            .for_each(|(length, count)| table.row(&[&length.to_string(), count]));
        answer.show(&Section::new("Counts", table));
        // As strings, since most JSON readers would round them.
        answer.field("counts", counts);
    }
    Ok(())
}

fn grammar_tables(
    args: &Args,
    language: &Language,
    spelling: &Spelling,
    answer: &mut Answer,
    cx: &Context,
) -> Result<(), Failure> {
    let cites_rules = args.rules || args.ll1 || args.lr1 || args.ambiguity.is_some();
    if !cites_rules && !args.first_follow {
        return Ok(());
    }
    let grammar = &language.grammar(cx)?;
    let mut add = |key, section: Section| {
        answer.section(key, &section.map_cells(|cell| spelling.spell(cell)))
    };
    if cites_rules {
        add("numbered_rules", grammars::numbered_rules(grammar));
    }
    if args.first_follow {
        add("nullable", grammars::variables("Nullable variables", grammar, &grammar.nullable()?));
        add(
            "first_follow",
            grammars::first_follow(grammar, &grammar.first_follow(&mut cx.budget())?, spelling),
        );
    }
    if args.ll1 {
        let [table, conflicts] = grammars::ll1(grammar, &grammar.ll1_table(&mut cx.budget())?);
        add("ll1_table", table);
        add("ll1_conflicts", conflicts);
    }
    if args.lr1 {
        let [table, conflicts] = grammars::lr1(grammar, &grammar.lr1_table(&mut cx.budget())?);
        add("lr1_table", table);
        add("lr1_conflicts", conflicts);
    }
    Ok(())
}

fn ambiguity(
    grammar: &Grammar,
    longest: usize,
    spelling: &Spelling,
    answer: &mut Answer,
    cx: &Context,
) -> Result<(), Failure> {
    answer.gap();
    let Some(found) = grammar.find_ambiguity(longest, &mut cx.budget())? else {
        answer.line(format!("No sentence of up to {} is ambiguous.", counted(longest, "terminal")));
        answer.field("ambiguity", Value::Null);
        return Ok(());
    };
    answer.line(format!("The sentence {} is ambiguous.", spelling.quoted(&found.sentence)));
    let mut derivations = Vec::new();
    for tree in &found.trees {
        let mut derivation =
            grammars::derivation(grammar, &grammar.leftmost(tree, &mut cx.budget())?);
        derivation.forms.iter_mut().for_each(|form| *form = spelling.spell(form));
        answer.show(&derivation.section("Leftmost derivation"));
        derivations.push(derivation.json());
    }
    answer.field(
        "ambiguity",
        json!({ "sentence": spelling.spell(&found.sentence), "derivations": derivations }),
    );
    Ok(())
}
