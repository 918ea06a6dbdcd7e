//! What every command is given: the options that all share, and the console.

use clap::{Args, ColorChoice, ValueEnum};
use fa_toolkit::{Automaton, Budget, CharSet, textbook};

use crate::failure::Failure;
use crate::io::choice::one_of;
use crate::io::console::Console;

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// Print one JSON object in place of text
    #[arg(long, global = true)]
    json: bool,

    /// The letters that languages are over, as `ab01` or `[a-z]` [default: a machine's own, or all
    /// of Unicode for a regex]
    #[arg(long, global = true, value_name = "LETTERS", allow_hyphen_values = true)]
    alphabet: Option<CharSet>,

    /// How to read what could be read in two ways. Repeat it to choose for regexes and grammars
    #[arg(long, global = true, value_name = "SYNTAX", value_parser = one_of::<Syntax>())]
    syntax: Vec<Syntax>,

    /// Give up on a construction after this many million steps
    #[arg(long, global = true, value_name = "MILLIONS", default_value_t = Budget::DEFAULT_MILLIONS)]
    budget: u64,

    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(value_parser = one_of::<ColorChoice>())]
    color: ColorChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Syntax {
    /// Regexes as lecture notes write them: `+` is union, `ε` is empty, blanks are ignored
    Textbook,
    /// Regexes as the regex crate has them, with no note when one looks like a textbook's
    Rust,
    /// `.bnf` files as EBNF: `{ }` repeats and `[ ]` is optional
    Ebnf,
}

pub struct Context {
    pub console: Console,
    pub alphabet: Option<CharSet>,
    syntax: Vec<Syntax>,
    budget_millions: u64,
}

impl Context {
    pub fn new(options: &Options, activity: &'static str) -> Self {
        Self {
            console: Console::new(options.json, options.color, activity),
            alphabet: options.alphabet.clone(),
            syntax: options.syntax.clone(),
            budget_millions: options.budget,
        }
    }

    pub fn has_syntax(&self, syntax: Syntax) -> bool {
        self.syntax.contains(&syntax)
    }

    /// A regex that the toolkit wrote, in the syntax that the user reads.
    pub fn written_regex(&self, regex: &str) -> Result<String, Failure> {
        Ok(match self.has_syntax(Syntax::Textbook) && !matches!(regex, "ε" | "∅") {
            true => textbook::write(regex, &mut self.budget())?,
            false => regex.to_owned(),
        })
    }

    /// The automaton over the letters of `--alphabet`, if that was given.
    pub fn over_alphabet(&self, machine: Automaton) -> Automaton {
        match &self.alphabet {
            Some(alphabet) => machine.with_alphabet(alphabet),
            None => machine,
        }
    }

    /// The allowance for one construction.
    pub fn budget(&self) -> Budget {
        Budget::millions(self.budget_millions)
    }

    pub fn budget_millions(&self) -> u64 {
        self.budget_millions
    }

    /// One of `shares` parts of the allowance, for a construction that the command can do without.
    pub fn share_of_budget(&self, shares: u64) -> Budget {
        Budget::millions(self.budget_millions.div_ceil(shares))
    }

    /// The answer when a search in a grammar of type 0 or 1 finds nothing within the budget.
    pub fn search_ran_out(&self) -> Failure {
        let millions = self.budget_millions;
        self.unknown(&format!(
            "no derivation was found in {millions} million steps, and one may still exist"
        ))
    }

    /// The answer when a Turing machine has not halted within the budget.
    pub fn run_ran_out(&self) -> Failure {
        let millions = self.budget_millions;
        self.unknown(&format!(
            "the machine is still running after the budget of {millions} million steps"
        ))
    }

    pub fn unknown(&self, why: &str) -> Failure {
        Failure::new(format!("unknown: {why}")).help(self.advice_on_budget())
    }

    pub fn advice_on_budget(&self) -> String {
        format!("search further with `--budget {}`", self.budget_millions.max(1).saturating_mul(4))
    }
}
