//! The command line: each command's name, summary and examples. Its flags are in its own file.

use clap::{Parser, Subcommand};

use crate::answer::Answer;
use crate::commands::{
    check, compare, completions, convert, draw, generate, info, lex, matches, op, parse, sample,
    translate,
};
use crate::context::{Context, Options};
use crate::failure::Failure;

/// Try, compare, convert and draw lexers, automata and grammars
#[derive(Parser)]
#[command(
    name = "fa",
    version,
    after_help = r#"A LANG is a regex, or @FILE[:NAME]:
  .rs    lexers, recognizers and grammars, as written for the macros; NAME picks one
  .abnf  ABNF; NAME picks the start rule
  .ebnf  W3C or ISO EBNF, and .gbnf for GBNF; the same
  .y     yacc or Bison, also .yy; the same. Its input is the names of tokens
  .bnf   textbook rules; NAME picks the start symbol
  .fa    an automaton, transducer, pushdown automaton or Turing machine
  .jff   a JFLAP file
  .re    a regex

Exit status: 0 yes, 1 no, 2 could not answer.

Examples:
  fa lex @tokens.rs main.c
  fa equiv '(a|b)*' '(a*b*)*'
  fa draw '(a|b)*abb' -o automaton.svg"#
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Split input into tokens, without compiling the lexer
    #[command(after_help = "\
Prints a line per token: name, start, end and escaped text, with tabs between them. Unmatched text
is named ERROR, and makes the exit status 1. Callbacks are not run.

Examples:
  fa lex @tokens.rs main.c
  fa lex @tokens.rs:Token --text 'let x = 1'")]
    Lex(lex::Args),

    /// Say whether input is in a language
    #[command(after_help = r"Examples:
  fa match '[0-9]+(\.[0-9]+)?' --text 3.14
  fa match @rfc3986.abnf:URI links.txt --lines
  fa match @machine.fa --text abba --trace")]
    Match(matches::Args),

    /// Show the syntax tree of input, without compiling the grammar
    #[command(after_help = "Actions are not run.

Examples:
  fa parse @calc.rs --text '1 + 2 * 3'
  fa parse @expr.bnf --text 'n+v*n' --all --derivation left
  fa parse @normal.bnf --text bbaaba --cyk")]
    Parse(parse::Args),

    /// List every error and warning in a file, without a build
    #[command(after_help = "\
The exit status is 0 without errors, 1 with errors, and 2 for a file that is not well-formed.

Examples:
  fa check src/tokens.rs
  fa check homework.jff --json")]
    Check(check::Args),

    /// Say whether two languages are equal, or give the shortest string that only one has
    #[command(after_help = "Examples:
  fa equiv '((0|1)(0|1))*' '(00|01|10|11)*'
  fa equiv @homework.jff '(a+b)*abb' --syntax textbook --steps")]
    Equiv(compare::Args),

    /// Say whether all of A is in B, or give the shortest string that is not
    #[command(after_help = "Examples:
  fa subset '[a-z]+[0-9]' '[a-z0-9]{2,8}'
  fa subset @controller.fa @rule.fa")]
    Subset(compare::Args),

    /// Make a regular language from others
    #[command(after_help = "Examples:
  fa op intersection '(a|b)*a' 'b(a|b)*' --to regex
  fa op complement 'a*' --alphabet ab -o rest.fa
  fa op substitution '(ab)*' --map 'a=10*' --map 'b=1*01*'
  fa op image @code.fa 'a*b'")]
    Op(op::Args),

    /// Write a language in another form, which fa reads back
    #[command(after_help = "Examples:
  fa convert '(a|b)*abb' --to min-dfa --alphabet ab
  fa convert @machine.fa --to regex --steps
  fa convert @expr.bnf --to cnf --steps
  fa convert @expr.bnf --to pda -o expr.jff")]
    Convert(convert::Args),

    /// Describe a language: its type, size and properties
    #[command(after_help = "Examples:
  fa info 'a|b*' --classes
  fa info @expr.bnf --first-follow --ll1 --ambiguity
  fa info '(a*b)*a*' --alphabet ab --is universal")]
    Info(info::Args),

    /// List a language's shortest members, or random ones
    #[command(after_help = "Prints a member per line, escaped as by `fa lex`.

Examples:
  fa sample '(a|b)*abb' -n 5
  fa sample @expr.bnf --random --length 5..12 --seed 7
  fa sample 'a(bc)*d' --pump")]
    Sample(sample::Args),

    /// Draw a machine or a syntax tree as SVG, DOT or Mermaid
    #[command(after_help = "Examples:
  fa draw '(a|b)*abb' -o automaton.svg
  fa draw '(a|b)*abb' --to nfa -o thompson.dot
  fa draw @expr.bnf --text 'n+v*n' -o tree.svg")]
    Draw(draw::Args),

    /// Run a transducer or a Turing machine on input, and print what it writes
    #[command(after_help = "Examples:
  fa translate @code.fa message.txt
  fa translate @parity.jff --text 0110 --trace")]
    Translate(translate::Args),

    /// Print the Rust that a file's lexers, recognizers and grammars become
    #[command(
        after_help = "The code works only with this exact version of the runtime, and says so.

Examples:
  fa generate spec/tokens.rs -o src/tokens.rs"
    )]
    Generate(generate::Args),

    /// Print a completion script for a shell
    #[command(after_help = "Examples:
  fa completions bash > ~/.local/share/bash-completion/completions/fa
  fa completions fish > ~/.config/fish/completions/fa.fish")]
    Completions(completions::Args),
}

impl Command {
    pub fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        match self {
            Self::Lex(args) => lex::run(args, cx),
            Self::Match(args) => matches::run(args, cx),
            Self::Parse(args) => parse::run(args, cx),
            Self::Check(args) => check::run(args, cx),
            Self::Equiv(args) => compare::run(args, compare::Question::Equal, cx),
            Self::Subset(args) => compare::run(args, compare::Question::Subset, cx),
            Self::Op(args) => op::run(args, cx),
            Self::Convert(args) => convert::run(args, cx),
            Self::Info(args) => info::run(args, cx),
            Self::Sample(args) => sample::run(args, cx),
            Self::Draw(args) => draw::run(args, cx),
            Self::Translate(args) => translate::run(args, cx),
            Self::Generate(args) => generate::run(args, cx),
            Self::Completions(args) => Ok(completions::run(args)),
        }
    }

    /// What the progress line says.
    pub fn activity(&self) -> &'static str {
        match self {
            Self::Lex(_) => "lexing",
            Self::Match(_) => "matching",
            Self::Parse(_) => "parsing",
            Self::Check(_) => "checking",
            Self::Equiv(_) | Self::Subset(_) => "comparing",
            Self::Draw(_) => "drawing",
            Self::Translate(_) => "translating",
            _ => "constructing",
        }
    }
}
