//! Writes grammars as Rust: a `grammar!` that compiles as it is, and is meant to be edited.

pub mod characters;
pub mod textbook;
pub mod yacc;

use fa_automata::collections::{CollectVec, TextInterner};

/// The columns that a rule may fill before it is broken into lines.
const WIDTH: usize = 100;
/// What stands before a rule.
const INDENT: &str = "        ";

/// Gives out identifiers that differ from each other.
#[derive(Default)]
struct Names {
    taken: TextInterner,
    /// The last number that was put after each name that is taken.
    numbers: Vec<usize>,
}

impl Names {
    /// Identifiers for these names. Those that need no change are served first.
    fn all(&mut self, wanted: &[&str], is_reserved: fn(&str) -> bool) -> Vec<String> {
        let mut keep = |name: &str| {
            let fits = identifier(name) == name && !is_reserved(name);
            (fits && self.taken.insert(name)).then(|| name.to_owned())
        };
        let kept = wanted.iter().map_vec(|name| keep(name));
        let change = |(kept, &name): (Option<String>, &&str)| {
            kept.unwrap_or_else(|| {
                self.fresh(&format!("{name}{}", if is_reserved(name) { "_" } else { "" }))
            })
        };
        kept.into_iter().zip(wanted).map_vec(change)
    }

    fn fresh(&mut self, wanted: &str) -> String {
        let stem = identifier(wanted);
        let mut name = stem.clone();
        while !self.taken.insert(&name) {
            self.numbers.resize(self.taken.all().len(), 1);
            let number = &mut self.numbers[self.taken.intern(&stem)];
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}

/// The name with `_` for whatever an identifier cannot hold.
fn identifier(name: &str) -> String {
    let is_identifier = |text: &str| text.parse::<proc_macro2::TokenStream>().is_ok();
    let fits = |letter: char| {
        letter.is_ascii_alphanumeric()
            || letter.is_alphabetic() && is_identifier(&letter.to_string())
    };
    let name: String = name.chars().map(|letter| if fits(letter) { letter } else { '_' }).collect();
    match name.chars().find(|&letter| letter != '_') {
        None => "rule".to_owned(),
        Some(_) if name.starts_with(|first: char| first.is_ascii_digit()) => format!("_{name}"),
        Some(_) => name,
    }
}

/// The words that `grammar!` would not take for a rule's name.
fn is_reserved_for_rules(name: &str) -> bool {
    name == "pub"
}

/// The lines of a rule, one for each alternative.
fn rule_lines(name: &str, alternatives: &[String]) -> Vec<String> {
    let under = " ".repeat(name.chars().count());
    let line = |(at, alternative): (usize, &String)| {
        let (head, sign) = if at == 0 { (name, '=') } else { (&*under, '|') };
        let end = if at + 1 == alternatives.len() { ";" } else { "" };
        format!("{INDENT}{head} {sign} {alternative}{end}").trim_end().to_owned()
    };
    alternatives.iter().enumerate().map_vec(line)
}

/// `#[name(entry, ..)]` on a grammar, broken into lines if it is long.
fn attribute_lines(name: &str, entries: &[String]) -> Vec<String> {
    let whole = format!("    #[{name}({})]", entries.join(", "));
    if whole.len() <= WIDTH {
        return vec![whole];
    }
    let mut lines = vec![format!("    #[{name}(")];
    for (at, entry) in entries.iter().enumerate() {
        match lines.last_mut().filter(|line| at > 0 && line.len() + entry.len() + 2 <= WIDTH) {
            Some(line) => *line += &format!(" {entry},"),
            None => lines.push(format!("{INDENT}{entry},")),
        }
    }
    lines.push("    )]".to_owned());
    lines
}
