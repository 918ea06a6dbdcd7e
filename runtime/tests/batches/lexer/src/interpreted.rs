//! Rule sets run from their tables, which needs no compiler and so allows many.

use crate::check::{LONG, Trial};
use crate::sets::{self, Change, ERROR, Rule, RuleSet, Token};
use fa::__private::lexer::{Found, Interpreter, Kernel, outcome};
use fastrand::Rng;

fn rounds() -> u64 {
    std::env::var("FA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn tokens(found: impl Iterator<Item = Found>) -> Vec<Token> {
    let kind = |found| if found == outcome::ERROR { ERROR } else { found };
    found.map(|found| (kind(found.outcome), found.start, found.end)).collect()
}

/// Checks each kernel for windows.
fn check_kernels(tables: &[u8], trial: &Trial, way: &str) {
    for kernel in [Kernel::fastest(), Kernel::Portable] {
        let lexer = Interpreter::new(tables).with_kernel(kernel);
        trial.check(&format!("{way}, {kernel:?}"), &tokens(lexer.tokens(&trial.text)));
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
                check_kernels(&tables, &trial, &way);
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
            check_kernels(&tables, &trial, &format!("seed {seed}"));
        }
    }
}

/// Where listing does not pay a lexer soon stops it, so each text is also read from many of its tokens.
#[test]
fn windows_give_the_tokens_of_the_oracle_whatever_the_classes_of_bytes() {
    for seed in 0..100 * rounds() {
        let set = sets::random_dialect(&mut Rng::with_seed(seed));
        let tables = set.tables().unwrap();
        let lexer = Interpreter::new(&tables);
        for trial in Trial::random(&set, seed, [2500]) {
            check_kernels(&tables, &trial, &format!("seed {seed}"));
            let expected = &trial.expected.tokens;
            for (index, &(_, _, at)) in expected.iter().enumerate().step_by(30).take(12) {
                let found = tokens(lexer.tokens_from(&trial.text, at).take(70));
                assert!(expected[index + 1..].starts_with(&found), "seed {seed}, from {at}");
            }
        }
    }
}

/// The writer and the reader of the table must agree on how many bytes a key holds.
#[test]
fn keywords_around_the_length_of_a_key() {
    let words: Vec<_> = (6..12).map(|len| &"abcdefghijkl"[..len]).collect();
    for keyword in &words {
        let rules = [Rule::skip(" "), Rule::regex("[a-z]+"), Rule::token(keyword)];
        let set = RuleSet::of(rules);
        let trial = Trial::new(&set, (words.join(" x y z ") + " abcdefgx abcdefghx ").repeat(20));
        check_kernels(&set.tables().unwrap(), &trial, keyword);
    }
}

/// Windows leave each of these signs to the exact scanner.
#[test]
fn many_classes_beyond_ascii() {
    let signs = ('←'..).take(90).map(|sign| Rule::token(&sign.to_string()));
    let rules = [Rule::skip("[ \n]+"), Rule::regex("[a-z😀]+"), Rule::regex("\"[^\"]*\"")];
    let set = RuleSet::of(rules.into_iter().chain(signs));
    for trial in Trial::random(&set, 0, [LONG / 3]) {
        check_kernels(&set.tables().unwrap(), &trial, "90 signs");
    }
}

#[test]
fn the_generator_and_the_runtime_number_outcomes_alike() {
    use fa_compile::plan::lexer::Outcome;
    let written = [Outcome::SKIP, Outcome::ERROR, Outcome::END, Outcome::UNSETTLED];
    let read = [outcome::SKIP, outcome::ERROR, outcome::END, outcome::UNSETTLED];
    assert_eq!(written.map(|it| it.0), read);
    assert_eq!(Outcome::FIRST_CHANGE, usize::from(outcome::FIRST_CHANGE));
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
    // Text that is read ahead is counted, so the ratio is rough. In quadratic time it is 100.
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
