//! `fa check`.

use std::path::PathBuf;

use fa_automata::collections::CollectVec;
use fa_toolkit::{Automaton, Grammar};

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Report, Severity};
use crate::io::console::add_reports;
use crate::io::escape::counted;
use crate::io::file::{self, Source};
use crate::lang::Language;
use crate::lang::rules::{settled_conflicts, unknown_tokens};
use crate::lang::spec::{Spec, Wanted};
use crate::lang::yacc::YaccFile;
use crate::load::{Format, read_source};
use crate::run::engines::Engines;

#[derive(clap::Args)]
pub struct Args {
    /// A `.rs`, `.abnf`, `.ebnf`, `.gbnf`, `.y`, `.bnf`, `.fa`, `.jff` or `.re` file
    #[arg(value_parser = file::path)]
    file: PathBuf,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let source = Source::read(&args.file)?;
    let name = source.name.display().to_string();
    let reports = match Format::of(&source, cx)? {
        Format::Rust => {
            let spec = Spec::parse(source)?;
            let (code, mut reports) = spec.generate();
            if code.is_some() {
                reports.extend(unknown_tokens(&spec, cx));
                reports.extend(settled_conflicts(&spec));
            }
            reports
        }
        Format::Yacc => {
            let mut reports = Vec::new();
            let file = YaccFile::read(source, None, cx, &mut reports)?;
            Engines::new(&file.rules(cx)?, None, cx)?;
            reports.extend(file.findings());
            reports
        }
        _ => {
            let mut warnings = Vec::new();
            match read_source(source, None, Wanted::Any, cx, &mut warnings)? {
                Language::Finite(machine) => warnings.extend(useless_states(&machine)),
                Language::Grammar(grammar) if grammar.is_context_free() => {
                    warnings.extend(useless_variables(&grammar)?)
                }
                // What `grammar!` would build from it.
                Language::Rules(rules) => drop(Engines::new(&rules, None, cx)?),
                _ => {}
            }
            warnings
        }
    };
    if !cx.console.wants_json() {
        cx.console.report_all(&reports);
    }
    let count = |severity| reports.iter().filter(|report| report.severity == severity).count();
    let errors = count(Severity::Error);
    let mut answer = Answer::new(errors == 0);
    answer.line(format!(
        "{name}: {}, {}",
        counted(errors, "error"),
        counted(count(Severity::Warning), "warning")
    ));
    answer.field("ok", errors == 0);
    add_reports(&mut answer, &reports);
    Ok(answer)
}

/// A dead state is no mistake, since a complete DFA needs one.
fn useless_states(machine: &Automaton) -> Vec<Report> {
    let mut reached = vec![false; machine.state_count()];
    machine.reachable().iter().for_each(|state| reached[state.index()] = true);
    let unreachable = machine.states().filter(|state| !reached[state.index()]);
    let mut warnings: Vec<Report> = unreachable.map_vec(|state| {
        Report::warning(format!("no input leads to the state `{}`", machine.name(state)))
    });
    if !machine.states().any(|state| reached[state.index()] && machine.is_accepting(state)) {
        warnings.push(Report::warning(
            "no input leads to an accepting state, so the language is empty",
        ));
    }
    warnings
}

fn useless_variables(grammar: &Grammar) -> Result<Vec<Report>, Failure> {
    let (undefined, generating, reachable) =
        (grammar.undefined(), grammar.generating()?, grammar.reachable()?);
    let warning = |id| {
        let problem = match (generating.contains(&id), reachable.contains(&id)) {
            (false, _) => "derives no string: each of its rules needs a variable that never ends",
            (true, false) => "cannot be reached from the start symbol",
            (true, true) => return None,
        };
        Some(Report::warning(format!("`{}` {problem}", grammar.name(id))))
    };
    // The reader has warned of variables without a rule.
    Ok(grammar.nonterminals().filter(|id| !undefined.contains(id)).filter_map_vec(warning))
}
