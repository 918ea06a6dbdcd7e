//! Reads a LANG argument: a regex, or `@FILE[:NAME]`.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use fa_automata::collections::CollectVec;
use fa_compile::build::ItemKind;
use fa_compile::diagnostic::nearest;
use fa_compile::regular::Unit;
use fa_grammar::rule_file::Notation;
use fa_grammar::yacc;
use fa_toolkit::{AnyMachine, Automaton, Dfa, Grammar, Machine, textbook};

use crate::context::{Context, Syntax};
use crate::failure::{Failure, MOST_REPORTS, Report};
use crate::io::file::{Source, ending};
use crate::jflap;
use crate::lang::lexer::Lexer;
use crate::lang::rules::Rules;
use crate::lang::spec::{Spec, Wanted, no_such_name};
use crate::lang::yacc::YaccFile;
use crate::lang::{Language, Origin};

/// The file endings that say what a file holds.
pub const ENDINGS: [&str; 10] = ["rs", "abnf", "ebnf", "gbnf", "y", "yy", "bnf", "fa", "jff", "re"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lang {
    Regex(String),
    File { path: PathBuf, name: Option<String> },
}

impl FromStr for Lang {
    type Err = String;

    fn from_str(argument: &str) -> Result<Self, String> {
        if let Some(flag) =
            argument.strip_prefix("--").filter(|rest| rest.starts_with(char::is_alphabetic))
        {
            return Err(format!("there is no such flag; for the regex, write `\\--{flag}`"));
        }
        let Some(file) = argument.strip_prefix('@') else {
            return Ok(Self::Regex(argument.to_owned()));
        };
        // A path may hold colons of its own, as after a Windows drive letter.
        let is_name = |name: &str| !name.is_empty() && !name.contains(['/', '\\', '.']);
        Ok(
            match file
                .rsplit_once(':')
                .filter(|(_, name)| is_name(name) && !Path::new(file).exists())
            {
                Some((path, name)) => Self::File { path: path.into(), name: Some(name.to_owned()) },
                None => Self::File { path: file.into(), name: None },
            },
        )
    }
}

impl Lang {
    pub fn load(&self, cx: &Context) -> Result<Language, Failure> {
        self.load_preferring(Wanted::Any, cx)
    }

    /// Where a Rust file has several items and none is named, the one of the wanted kind is taken.
    pub fn load_preferring(&self, wanted: Wanted, cx: &Context) -> Result<Language, Failure> {
        let language = self.read(wanted, cx)?;
        let Some(alphabet) = &cx.alphabet else { return Ok(language) };
        Ok(match language {
            Language::Regex(machine, origin) => {
                Language::Regex(machine.with_alphabet(alphabet), origin)
            }
            Language::Bytes(machine, origin) => {
                Language::Bytes(machine.with_alphabet(alphabet), origin)
            }
            Language::Finite(machine) => Language::Finite(machine.with_alphabet(alphabet)),
            Language::Pushdown(machine) => Language::Pushdown(machine.with_alphabet(alphabet)),
            Language::Grammar(_) | Language::Rules(_) => {
                Language::Grammar(language.grammar(cx)?.with_alphabet(alphabet))
            }
            Language::Turing(mut machine) => {
                machine.set_alphabet(alphabet.intersection(machine.alphabet().unwrap_or(alphabet)));
                Language::Turing(machine)
            }
            Language::Transducer(_)
            | Language::Moore(_)
            | Language::Nondeterministic(_)
            | Language::Lexer(_) => language,
        })
    }

    pub fn load_over_own_alphabet(&self, cx: &Context) -> Result<Language, Failure> {
        self.read(Wanted::Any, cx)
    }

    fn read(&self, wanted: Wanted, cx: &Context) -> Result<Language, Failure> {
        let mut warnings = Vec::new();
        let language = match self {
            Self::Regex(pattern) => {
                let path = Path::new(pattern.split(':').next().unwrap_or_default());
                if ENDINGS.contains(&ending(path).as_str()) && path.is_file() {
                    let warning = Report::warning(format!("`{pattern}` is taken as a regex"));
                    cx.console.report(&warning.help(format!("for the file, write `@{pattern}`")));
                }
                regex(&Source { name: "<regex>".into(), text: pattern.clone() }, cx, &mut warnings)?
            }
            Self::File { path, name } => {
                let source = Source::read(path).map_err(|failure| match path.extension() {
                    None if path.as_os_str() != "-" && !path.exists() => {
                        failure.help("for a regex that begins with `@`, write `\\@`")
                    }
                    _ => failure,
                })?;
                read_source(source, name.as_deref(), wanted, cx, &mut warnings)?
            }
        };
        cx.console.report_all(&warnings);
        Ok(language)
    }
}

/// What a file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Rust,
    Rules(Notation),
    Yacc,
    Bnf,
    Table,
    Jflap,
    Regex,
}

impl Format {
    /// Goes by the file's ending. Without one, as for a pipe, it goes by the content.
    pub fn of(source: &Source, cx: &Context) -> Result<Self, Failure> {
        let is_ebnf = cx.has_syntax(Syntax::Ebnf);
        Ok(match ending(&source.name).as_str() {
            "rs" => Self::Rust,
            "abnf" => Self::Rules(Notation::Abnf),
            "ebnf" => Self::Rules(Notation::Ebnf),
            "gbnf" => Self::Rules(Notation::Gbnf),
            "y" | "yy" => Self::Yacc,
            "bnf" if is_ebnf => Self::Rules(Notation::Ebnf),
            "bnf" => Self::Bnf,
            "fa" => Self::Table,
            "jff" | "jflap" => Self::Jflap,
            "re" => Self::Regex,
            _ if source.text.contains("<structure") => Self::Jflap,
            _ if AnyMachine::read(&source.text).is_ok() => Self::Table,
            _ if yacc::has_sections(&source.text) => Self::Yacc,
            _ if is_ebnf || has_w3c_character(&source.text) => Self::Rules(Notation::Ebnf),
            _ if source.text.parse::<Grammar>().is_ok() => Self::Bnf,
            _ => {
                if let Some(notation) = Notation::of(&source.text) {
                    return Ok(Self::Rules(notation));
                }
                let failure =
                    Failure::new(format!("cannot tell what `{}` holds", source.name.display()));
                return Err(failure
                    .help(format!("give the file one of the endings .{}", ENDINGS.join(", ."))));
            }
        })
    }
}

/// Whether rules have a character such as `#x20`, which the `.bnf` reader would take as letters.
fn has_w3c_character(text: &str) -> bool {
    let is_hex = |rest: &str| rest.starts_with(|digit: char| digit.is_ascii_hexdigit());
    text.split_once("::=").is_some_and(|(_, rules)| rules.split(" #x").skip(1).any(is_hex))
}

pub fn read_source(
    source: Source,
    name: Option<&str>,
    wanted: Wanted,
    cx: &Context,
    warnings: &mut Vec<Report>,
) -> Result<Language, Failure> {
    let language = match Format::of(&source, cx)? {
        Format::Rust => return rust_item(&Spec::parse(source)?, name, wanted, cx),
        Format::Rules(notation) => {
            let rules = Rules::from_rule_file(&source, notation, name, cx, warnings)?;
            return Ok(Language::Rules(Box::new(rules)));
        }
        Format::Yacc => {
            let rules = YaccFile::read(source, name, cx, warnings)?.rules(cx)?;
            return Ok(Language::Rules(Box::new(rules)));
        }
        Format::Bnf => Language::Grammar(source.accept(Grammar::read(&source.text), warnings)?),
        Format::Table => match source.accept(AnyMachine::read(&source.text), warnings)? {
            AnyMachine::Classic(Machine::Finite(machine)) => Language::Finite(machine),
            AnyMachine::Classic(Machine::Transducer(machine)) => Language::Transducer(machine),
            AnyMachine::Classic(Machine::Moore(machine)) => Language::Moore(machine),
            AnyMachine::Classic(Machine::Pushdown(machine)) => Language::Pushdown(machine),
            AnyMachine::Nondeterministic(machine) => Language::Nondeterministic(machine),
            AnyMachine::Turing(machine) => Language::Turing(machine),
        },
        Format::Jflap => jflap::read(&source, &mut cx.budget(), warnings)?,
        Format::Regex => {
            let text = source.text.trim_matches('\n').to_owned();
            regex(&Source { text, name: source.name.clone() }, cx, warnings)?
        }
    };
    match (language, name) {
        (Language::Grammar(mut grammar), _) => {
            if let Some(name) = name {
                let names: Vec<&str> = grammar.nonterminals().map_vec(|id| grammar.name(id));
                if !names.contains(&name) {
                    return Err(no_such_name(&source.name, name, &names));
                }
                let start = grammar.nonterminal(name);
                grammar.set_start(start);
            }
            warnings.extend(undefined_variables(&grammar, &source.name));
            Ok(Language::Grammar(grammar))
        }
        (language, Some(name)) => {
            let message = format!(
                "`{}` holds one {}, so `:{name}` picks nothing",
                source.name.display(),
                language.kind()
            );
            Err(Failure::new(message))
        }
        (language, None) => Ok(language),
    }
}

fn undefined_variables(grammar: &Grammar, file: &Path) -> Vec<Report> {
    /// The most names that are searched for the one that was meant.
    const MOST_NAMES: usize = 1000;
    let undefined = grammar.undefined();
    let warning = |(number, &id)| {
        let name = grammar.name(id);
        let defined = grammar.nonterminals().filter(|id| undefined.binary_search(id).is_err());
        let names = defined
            .take(if number < MOST_REPORTS { MOST_NAMES } else { 0 })
            .map(|id| grammar.name(id));
        let near = nearest(name, names.filter(|it| (3..64).contains(&name.len()) && it.len() < 64));
        let hint = near.map(|near| format!("did you mean `{near}`? Or ")).unwrap_or_default();
        Report::warning(format!(
            "`{name}` has no rule in `{}`, so it derives nothing",
            file.display()
        ))
        .help(format!("{hint}if it is meant as a terminal, put it in quotes"))
    };
    undefined.iter().enumerate().map_vec(warning)
}

fn rust_item(
    spec: &Spec,
    name: Option<&str>,
    wanted: Wanted,
    cx: &Context,
) -> Result<Language, Failure> {
    let item = spec.pick(name, wanted)?;
    Ok(match item.kind {
        ItemKind::Lexer => {
            Language::Lexer(Box::new(Lexer::from_item(spec, item.tokens.clone(), cx)?))
        }
        ItemKind::Grammar => Language::Rules(Box::new(Rules::from_item(spec, item, cx)?)),
        ItemKind::Recognizer => {
            let (dfa, unit) = spec.file.recognizer(&item.name)?;
            let machine = Dfa::from_pipeline(dfa).to_automaton().trim();
            let (block, name) = (item.tokens.clone(), item.name.clone());
            let origin = Origin::Recognizer { block, name, root: spec.file.root().to_owned() };
            if unit == Unit::Char {
                Language::Regex(machine, origin)
            } else {
                Language::Bytes(machine, origin)
            }
        }
    })
}

fn regex(source: &Source, cx: &Context, warnings: &mut Vec<Report>) -> Result<Language, Failure> {
    let budget = &mut cx.budget();
    if cx.has_syntax(Syntax::Textbook) {
        let read = textbook::read(&source.text, cx.alphabet.as_ref())
            .map_err(|error| source.locate(error))?;
        warnings.append(&mut read.warning.iter().map_vec(|it| source.warning(it)));
        let alphabet = read.letters.union(&cx.alphabet.clone().unwrap_or_default());
        let machine = Automaton::from_regex(&read.regex, budget)?.with_alphabet(&alphabet);
        return Ok(Language::Regex(machine, Origin::Regex(read.regex)));
    }
    let sign = textbook::sign_of_textbook(&source.text).filter(|_| !cx.has_syntax(Syntax::Rust));
    let machine =
        Automaton::from_regex(&source.text, budget).map_err(|error| source.locate(error))?;
    if let Some(sign) = sign {
        let note = Report::note(sign.message()).at(source.place(sign.span()));
        warnings.push(note.help("for a regex as lecture notes write it, give `--syntax textbook`; `--syntax rust` drops this note"));
    }
    Ok(Language::Regex(machine, Origin::Regex(source.text.clone())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_final_colon_starts_a_name() {
        let file = |path: &str, name: Option<&str>| {
            Ok(Lang::File { path: path.into(), name: name.map(str::to_owned) })
        };
        assert_eq!("@a.abnf:JSON-text".parse(), file("a.abnf", Some("JSON-text")));
        assert_eq!(r"@C:\specs\a.rs".parse(), file(r"C:\specs\a.rs", None));
        assert_eq!(r"@C:\specs\a.rs:T".parse(), file(r"C:\specs\a.rs", Some("T")));
        assert_eq!("@12:30.fa".parse(), file("12:30.fa", None));
    }
}
