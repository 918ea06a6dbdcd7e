//! Tries every string in turn, for a language of which only membership can be asked.

use fa_automata::collections::CollectVec;
use fa_toolkit::{Budget, CharSet, TuringMachine};

use crate::context::Context;
use crate::failure::Failure;
use crate::lang::Language;

/// What a string costs the budget, beside the runs on it.
const STRING_COST: usize = 500;
/// The most letters that are tried.
const MOST_LETTERS: usize = 128;

/// The letters of `--alphabet`, or else those that the languages name.
pub fn letters(languages: &[&Language], cx: &Context) -> Result<Vec<char>, Failure> {
    let mut all = cx.alphabet.clone().unwrap_or_default();
    for language in languages.iter().filter(|_| cx.alphabet.is_none()) {
        all = all.union(&match language {
            Language::Turing(machine) => input_letters(machine),
            _ => language.grammar(cx)?.terminals(),
        });
    }
    if all.len() > MOST_LETTERS {
        let message = format!(
            "only trying strings can answer this, and {} letters are too many for that",
            all.len()
        );
        return Err(Failure::new(message).help("name the letters that matter with `--alphabet`"));
    }
    Ok(all.chars().collect_vec())
}

/// A machine's alphabet, if it states one. Otherwise the symbols that it reads from the input's
/// tape and never puts in another's place, or failing that all that it reads there.
fn input_letters(machine: &TuringMachine) -> CharSet {
    if let Some(alphabet) = machine.alphabet() {
        return alphabet.clone();
    }
    let actions = || machine.moves().iter().map(|step| &step.actions[0]);
    let named = actions().filter(|it| it.read.len() <= MOST_LETTERS).flat_map(|it| it.read.chars());
    let [left, right] = machine.end_markers().unwrap_or([TuringMachine::BLANK; 2]);
    let own = CharSet::from_iter(vec![left, right, TuringMachine::BLANK]);
    let read = CharSet::from_iter(named.collect_vec()).difference(&own);
    let written = actions().filter_map(|it| it.write.filter(|&letter| !it.read.contains(letter)));
    let work_symbols =
        CharSet::from_iter(written.filter(|letter| !letter.is_ascii_digit()).collect_vec());
    Some(read.difference(&work_symbols)).filter(|it| !it.is_empty()).unwrap_or(read)
}

/// How a trial of strings ended.
pub enum Trial {
    /// `visit` had seen enough.
    Stopped,
    /// The budget was spent. Every string shorter than this was visited.
    RanOut { length: usize },
}

/// Visits the strings over `letters` by length and then by code point, all on one budget, until
/// `visit` says to stop or fails to answer.
pub fn each_string(
    letters: &[char],
    cx: &Context,
    mut visit: impl FnMut(&str, &mut Budget) -> Result<bool, Failure>,
) -> Trial {
    let (mut digits, budget) = (Vec::<usize>::new(), &mut cx.budget());
    loop {
        let text: String = digits.iter().map(|&digit| letters[digit]).collect();
        let cost = STRING_COST + 16 * digits.len();
        match budget.spend(cost).map_err(Failure::from).and_then(|()| visit(&text, budget)) {
            Ok(true) => return Trial::Stopped,
            Ok(false) if letters.is_empty() => return Trial::RanOut { length: 1 },
            Ok(false) => {}
            Err(_) => return Trial::RanOut { length: digits.len() },
        }
        let last_low = digits.iter().rposition(|&digit| digit + 1 < letters.len());
        digits[last_low.map_or(0, |at| at + 1)..].fill(0);
        match last_low {
            Some(at) => digits[at] += 1,
            None => digits.push(0),
        }
    }
}
