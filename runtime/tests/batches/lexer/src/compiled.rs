//! Generated code on every back end: the iterator, partial input, streams and scans.

use crate::check::{LONG, Trial};
use crate::generated::{CASES, CHOSEN, Compiled, KEYWORDS, RANDOM};
use crate::oracle::Expected;
use crate::sets::{self, ERROR, RuleSet, Token};
use fastrand::Rng;

/// Ways to cut `text`: if it is short at each offset and at all, else into small and large chunks.
fn cuttings(text: &[u8]) -> Vec<Vec<&[u8]>> {
    if text.len() < 40 {
        let halves = (0..=text.len()).map(|cut| vec![&text[..cut], &text[cut..]]);
        return halves.chain([text.chunks(1).collect()]).collect();
    }
    let mut rng = Rng::with_seed(text.len() as u64);
    let (mut chunks, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let most = [1, 3, 9, 9, 70, text.len() / 2][rng.usize(..6)];
        chunks.extend(rest.split_off(..rng.usize(..=most.min(rest.len()))));
    }
    vec![chunks]
}

fn check_all_ways(trial: &Trial, backends: &[Compiled]) {
    for Compiled { backend, whole, partial, stream, scan, .. } in backends {
        trial.check(backend, &whole(&trial.text));
        trial.check_partial(backend, partial);
        if let (Some(stream), Some(scan)) = (stream, scan) {
            trial.check(&format!("{backend}, scan"), &scan(&trial.text));
            for chunks in cuttings(&trial.text) {
                let lens: Vec<_> = chunks.iter().map(|chunk| chunk.len()).take(50).collect();
                trial.check(&format!("{backend}, chunks of {lens:?}"), &stream(&chunks));
            }
        }
    }
}

fn check_random_texts(sets: &[RuleSet], compiled: &[[Compiled; 3]], lens: &[usize]) {
    assert_eq!(sets.len(), compiled.len());
    let rounds = std::env::var("FA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for (seed, (set, backends)) in (0..).zip(sets.iter().zip(compiled)) {
        let short = (0..30).chain([100; 10]);
        let lens = short.chain(lens.iter().copied()).collect::<Vec<_>>().repeat(rounds);
        Trial::random(set, seed, lens).iter().for_each(|trial| check_all_ways(trial, backends));
    }
}

#[test]
fn the_case_file() {
    let cases = sets::cases();
    assert_eq!(cases.len(), CASES.len());
    for (case, backends) in cases.iter().zip(CASES) {
        for Compiled { backend, whole, .. } in backends {
            assert!(whole(case.input.as_bytes()) == case.expected, "{} on {backend}", case.name);
        }
    }
    let sets: Vec<_> = cases.into_iter().map(|case| case.set).collect();
    check_random_texts(&sets, CASES, &[LONG / 2]);
}

#[test]
fn random_sets() {
    check_random_texts(&sets::random_batch(), RANDOM, &[1000, LONG]);
}

#[test]
fn keywords() {
    check_random_texts(&sets::keyword_sets(), KEYWORDS, &[1500; 8]);
}

#[test]
fn keywords_longer_than_a_hash_key() {
    const NAME: usize = 1;
    let letters = "abcdefghijklmnopqrstuvwxyzz";
    for (len, kind) in [(15, 21), (16, 22), (17, NAME), (25, NAME), (26, 24), (27, NAME)] {
        for Compiled { backend, whole, .. } in &KEYWORDS[0] {
            let text = format!("{} ", &letters[..len]);
            assert_eq!(whole(text.as_bytes())[0], (kind as _, 0, len), "{backend}");
        }
    }
}

/// Direct code passes over a block of 64 characters without a look-up if all are letters.
#[test]
fn each_character_starts_and_continues_a_name_as_its_class_says() {
    let text: String = ('\u{80}'..'\u{10400}').flat_map(|char| [char, 'a', char, ' ']).collect();
    let sets = sets::keyword_sets();
    for set in [4, 6] {
        let Compiled { backend, whole, .. } = &KEYWORDS[set][0];
        Trial::new(&sets[set], text.as_str()).check(backend, &whole(text.as_bytes()));
    }
}

#[test]
fn chosen_sets() {
    check_random_texts(&sets::chosen(), CHOSEN, &[LONG; 3]);
}

/// A trial of `lead`, which has no tokens, and `count` copies of `unit`, which do not join.
fn repeated<'a>(set: &'a RuleSet, lead: &str, unit: &str, count: usize) -> Trial<'a> {
    let mut tokens = Trial::new(set, unit).expected.tokens;
    let end = tokens.pop_if(|_| set.eof);
    let moved = |copy, &(kind, start, end): &Token| {
        let offset = lead.len() + copy * unit.len();
        (kind, offset + start, offset + end)
    };
    let copies = (0..count).flat_map(|copy| tokens.iter().map(move |token| moved(copy, token)));
    let tokens = copies.chain(end.map(|end| moved(count - 1, &end))).collect();
    let text = (lead.to_owned() + &unit.repeat(count)).into_bytes();
    Trial { set, text, expected: Expected { tokens, horizons: Vec::new() } }
}

/// Each shift puts another byte of the unit at the end of each window, wherever that is.
#[test]
fn tokens_errors_and_characters_slide_across_the_ends_of_windows() {
    let [code, ..] = sets::chosen();
    // Plain tokens in between keep the windows from resting.
    let calm = "x=(y);z;a=b;(c);";
    for odd in ["\"a 語\\\" b\"", "/* \"😀 */", "é語→😀", "# § ", "1..2. 3e+", "'a 'b' // c\n"]
    {
        let unit = format!("{odd}{calm}");
        for shift in 0..unit.len() {
            let trial = repeated(&code, &" ".repeat(shift), &unit, LONG / unit.len());
            for Compiled { backend, whole, .. } in &CHOSEN[0][1..] {
                trial.check(backend, &whole(&trial.text));
            }
        }
    }
}

#[test]
fn threads_agree_when_cuts_fall_in_strings_comments_and_modes() {
    const TOTAL: usize = 1_200_000;
    let [code, template, pairs] = sets::chosen();
    let long = "let 語 = 1; ".repeat(100);
    let trials = [
        (0, repeated(&code, "", "let é語 = \"😀 // \"; /* \" */ 1..2 # ", TOTAL / 40)),
        (0, repeated(&code, "", &format!("\"{long}\" /* \"{long} */ x "), TOTAL / 2600)),
        (0, repeated(&code, &format!("/*{}*/", long.repeat(500)), "\"\" a ", 20_000)),
        (1, repeated(&template, "", "some text {a \"in {b} 語 }\" { c }}", TOTAL / 40)),
        (2, repeated(&pairs, "", &("ab".repeat(20) + "b" + &"ab".repeat(900) + "c"), TOTAL / 1900)),
    ];
    let pools =
        [2, 3, 1].map(|it| rayon::ThreadPoolBuilder::new().num_threads(it).build().unwrap());
    for (set, trial) in trials {
        for (Compiled { backend, par_scan, .. }, pool) in CHOSEN[set].iter().zip(&pools) {
            trial.check(backend, &pool.install(|| par_scan.unwrap()(&trial.text)));
        }
    }
}

#[test]
fn threads_agree_with_the_iterator_on_random_text() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for (set, [.., auto]) in sets::chosen().iter().zip(CHOSEN) {
        let mut texts = crate::texts::Texts::new(set, 7);
        let text = (0..8).flat_map(|_| texts.draw(4000)).collect::<Vec<_>>().repeat(25);
        assert!(pool.install(|| auto.par_scan.unwrap()(&text)) == (auto.whole)(&text));
    }
}

#[test]
fn a_token_of_ten_megabytes_needs_little_stack() {
    let body = "some text, é and \\\" ".repeat(500_000);
    let (string, unclosed) = (format!("\"{body}\""), format!("\"{body}"));
    let run = move || {
        for Compiled { whole, .. } in &CHOSEN[0] {
            assert_eq!(whole(string.as_bytes()), [(0, 0, string.len())]);
        }
        assert_eq!((CHOSEN[0][2].whole)(unclosed.as_bytes()), [(ERROR, 0, unclosed.len())]);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
}

/// Generated code counts no steps. Read in quadratic time, each of these texts takes 10^10 of them
/// on each back end, and the test would run for hours.
#[test]
fn scans_that_overshoot_come_to_an_end() {
    for (set, unit) in [(0, "/* "), (2, "ab")] {
        let text = unit.repeat(100_000);
        for Compiled { whole, stream, .. } in &CHOSEN[set] {
            assert_eq!(whole(text.as_bytes()).len(), 200_000);
            let chunks: Vec<_> = text.as_bytes().chunks(3).collect();
            assert_eq!(stream.unwrap()(&chunks).len(), 200_000);
        }
    }
}
