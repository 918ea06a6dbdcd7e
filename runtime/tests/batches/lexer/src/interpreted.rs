//! Rule sets run from their tables, which needs no compiler and so allows many.

use crate::check::{LONG, Trial};
use crate::sets::{self, Change, ERROR, Rule, RuleSet, Token};
use fa::__private::lexer::{Found, Interpreter, Stepping, outcome};
use fastrand::Rng;

fn rounds() -> u64 {
    std::env::var("FA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn tokens(found: impl Iterator<Item = Found>) -> Vec<Token> {
    let kind = |found| if found == outcome::ERROR { ERROR } else { found };
    found.map(|found| (kind(found.outcome), found.start, found.end)).collect()
}

/// Checks each way of stepping, with lanes that do not give up on a text full of errors.
fn check_lanes(tables: &[u8], trial: &Trial, way: &str) {
    for stepping in [Stepping::Fastest, Stepping::Loads] {
        let lexer = Interpreter::new(tables).insisting_on(stepping);
        trial.check(&format!("{way}, {stepping:?}"), &tokens(lexer.tokens(&trial.text)));
    }
}

/// Checks `count` random sets on texts of these lengths. `FA_ROUNDS` multiplies the count.
fn random_sets(first_seed: u64, count: u64, lens: &[usize]) {
    for seed in first_seed..first_seed + count * rounds() {
        let (set, tables) = sets::random_set(&mut Rng::with_seed(seed));
        let (lexer, way) = (Interpreter::new(&tables), format!("seed {seed}"));
        for trial in Trial::random(&set, seed, lens.iter().copied()) {
            trial.check(&way, &tokens(lexer.tokens(&trial.text)));
            trial.check_partial(&way, |part| tokens(lexer.partial_tokens(part)));
            if trial.text.len() > LONG / 2 {
                check_lanes(&tables, &trial, &way);
            }
        }
    }
}

#[test]
fn random_sets_on_short_texts() {
    random_sets(0, 400, &[0, 1, 4, 8, 16, 24, 100, 300]);
}

#[test]
fn random_sets_on_long_texts() {
    random_sets(1 << 32, 40, &[LONG]);
}

#[test]
fn languages_with_many_keywords() {
    for seed in 0..6 * rounds() {
        let set = sets::random_language(&mut Rng::with_seed(seed));
        let tables = set.tables().unwrap();
        for trial in Trial::random(&set, seed, [LONG / 2]) {
            check_lanes(&tables, &trial, &format!("seed {seed}"));
        }
    }
}

/// The oracle is too slow for texts of several full blocks, so these are compared with the exact scanner.
#[test]
fn both_ways_of_stepping_agree_with_the_exact_scanner_over_full_blocks() {
    for seed in 0..4 * rounds() {
        let set = sets::random_language(&mut Rng::with_seed(seed));
        let (tables, mut texts) = (set.tables().unwrap(), crate::texts::Texts::new(&set, seed));
        let text: Vec<_> = (0..60).flat_map(|_| texts.draw(3000)).collect();
        let lexer = Interpreter::new(&tables);
        // A lexer reads its first token exactly. These rules never look behind.
        let (mut expected, mut at) = (Vec::new(), 0);
        while let Some(Found { outcome, start, end }) = lexer.tokens(&text[at..]).next() {
            expected.push(Found { outcome, start: at + start, end: at + end });
            at += end;
        }
        for stepping in [Stepping::Fastest, Stepping::Loads] {
            let lexer = Interpreter::new(&tables).insisting_on(stepping);
            assert!(lexer.tokens(&text).eq(expected.iter().copied()), "seed {seed}, {stepping:?}");
        }
    }
}

/// Each word has 30 states of its own, and small cells hold 1,008 rows.
#[test]
fn more_rows_than_small_cells_hold() {
    let words: Vec<_> = (100..140).map(|number| format!("w{number}").repeat(8)).collect();
    let others = [Rule::skip("[ \n]+"), Rule::regex("[w0-9]+")];
    let set = RuleSet::of(words.iter().map(|word| Rule::token(word)).chain(others));
    let trial = Trial::new(&set, (words.join(" ") + "\n").repeat(8));
    check_lanes(&set.tables().unwrap(), &trial, "long words");
}

/// The lanes have 63 columns for classes beyond ASCII, and one for all the rest.
#[test]
fn more_classes_beyond_ascii_than_columns() {
    for count in [61, 62, 63, 90] {
        let signs = ('←'..).take(count).map(|sign| Rule::token(&sign.to_string()));
        let rules = [Rule::skip("[ \n]+"), Rule::regex("[a-z😀]+"), Rule::regex("\"[^\"]*\"")];
        let set = RuleSet::of(rules.into_iter().chain(signs));
        for trial in Trial::random(&set, 0, [LONG / 3]) {
            check_lanes(&set.tables().unwrap(), &trial, &format!("{count} signs"));
        }
    }
}

#[test]
fn the_oracle_agrees_with_the_case_file() {
    for case in sets::cases() {
        Trial::new(&case.set, case.input).check(&case.name, &case.expected);
    }
}

/// Checks that ten times as many copies of `unit` take about ten times the steps.
#[track_caller]
fn is_linear(set: &RuleSet, unit: &str) {
    let tables = set.tables().unwrap();
    let steps = |len: usize| {
        let (lexer, text) = (Interpreter::new(&tables), unit.repeat(len / unit.len()));
        lexer.tokens(text.as_bytes()).for_each(drop);
        lexer.steps()
    };
    let (short, long) = (steps(LONG), steps(10 * LONG));
    assert!(short >= LONG / 2, "steps are not counted");
    // Whole blocks are counted, so the ratio is rough. In quadratic time it is 100.
    assert!(long <= 20 * short, "{short}, then {long} steps on {unit:?}\n{}", set.source("table"));
    assert!(long <= 100 * 10 * LONG, "{long} steps on {unit:?}\n{}", set.source("table"));
}

#[test]
fn scans_that_overshoot_take_linear_time() {
    let [code, _, pairs] = sets::chosen();
    let regexes = |patterns: &[&str]| RuleSet::of(patterns.iter().map(|it| Rule::regex(it)));
    is_linear(&code, "/* ");
    is_linear(&code, "/*語");
    is_linear(&pairs, "ab");
    is_linear(&pairs, &("ab".repeat(3000) + "b"));
    is_linear(&regexes(&["a", "(aaa)+b", "(aaaaa)+c"]), "a");
    is_linear(&regexes(&["[<a]", "<.*?>"]), "<a");
    is_linear(&regexes(&["[a ]", r"a[a ]+$x?\n"]), "a ");

    let guarded = Rule { contexts: vec![("bc".into(), true)], ..Rule::regex("aa+") };
    is_linear(&RuleSet::of([Rule::token("a"), guarded]), "a");
    let filtered = Rule { filters: vec![("a+".into(), false)], ..Rule::regex("[ab]+") };
    is_linear(&RuleSet::of([Rule::token("a"), filtered]), "a");

    let within = |mode: usize, rule| Rule { modes: vec![mode], ..rule };
    let switch = |to| Rule { change: Some(Change::Switch(to)), ..Rule::token("a") };
    let rules =
        [switch(1), Rule::regex("a+b"), within(1, switch(0)), within(1, Rule::regex("a+c"))];
    is_linear(&RuleSet { modes: 2, ..RuleSet::of(rules) }, "a");
}

/// Otherwise the pieces of a parallel scan would take quadratic time together.
#[test]
fn the_text_before_a_lexer_adds_nothing_to_its_steps() {
    let [.., pairs] = sets::chosen();
    let tables = pairs.tables().unwrap();
    let steps = |before: usize| {
        let (lexer, text) = (Interpreter::new(&tables), " ".repeat(before) + &"ab".repeat(1000));
        assert_eq!(lexer.tokens_from(text.as_bytes(), before).count(), 2000);
        lexer.steps()
    };
    assert_eq!(steps(200_000), steps(0));
}

#[test]
fn random_sets_take_linear_time_on_repeated_text() {
    for seed in 0..40 {
        let (set, tables) = sets::random_set(&mut Rng::with_seed(seed));
        let unit = crate::texts::Texts::new(&set, seed).draw(2);
        let (lexer, text) = (Interpreter::new(&tables), unit.repeat(LONG / unit.len().max(1)));
        // Trailing contexts are the stated exception.
        if set.rules.iter().all(|rule| rule.contexts.is_empty()) {
            lexer.tokens(&text).for_each(drop);
            assert!(lexer.steps() <= 50 * LONG, "seed {seed}: {} steps", lexer.steps());
        }
    }
}
