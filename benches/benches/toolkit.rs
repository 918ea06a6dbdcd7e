//! Determinising and minimising beside regex-automata, and minimising a million states.
//!
//! The peer takes many seconds on the larger patterns, so these rows are timed a few times each
//! and not by criterion. `-- ratios WORD` keeps the tables or rows that hold `WORD`.

use fa_benches::compare::{Run, median, seconds};
use fa_compile::toolkit::{Automaton, Budget, Dfa};
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind};

/// Asks a child process to minimise one DFA, so that the peak memory is that of the one job.
const CHILD: &str = "FA_BENCH_MINIMISE";

fn main() {
    if let Ok(job) = std::env::var(CHILD) {
        return minimise_one(&job);
    }
    let run = Run::from_args();
    regex_to_minimal_dfa(&run);
    if run.wants("million") {
        large_tables();
    }
}

fn ours(pattern: &str) -> Dfa {
    let budget = &mut Budget::default();
    Automaton::from_regex(pattern, budget).unwrap().minimal_dfa(budget).unwrap()
}

/// The peer with only what whole-string matching needs.
fn theirs(pattern: &str) -> dense::DFA<Vec<u32>> {
    let config = dense::Config::new()
        .minimize(true)
        .accelerate(false)
        .start_kind(StartKind::Anchored)
        .match_kind(MatchKind::All);
    let no_captures = thompson::Config::new().which_captures(WhichCaptures::None);
    dense::Builder::new().configure(config).thompson(no_captures).build(pattern).unwrap()
}

fn assert_agreement(ours: &Dfa, theirs: &dense::DFA<Vec<u32>>) {
    let mut rng = fastrand::Rng::with_seed(1);
    let members = ours.random_members(0..=20, 50, 1, &mut Budget::default()).unwrap();
    let others = (0..500).map(|_| (0..rng.usize(..24)).map(|_| rng.char('a'..='b')).collect());
    for word in members.into_iter().chain(others).chain(["1a".into(), "é-".into()]) {
        let found = theirs.try_search_fwd(&Input::new(&word).anchored(Anchored::Yes)).unwrap();
        assert_eq!(ours.accepts(&word), found.is_some_and(|end| end.offset() == word.len()));
    }
}

fn regex_to_minimal_dfa(run: &Run) {
    const TITLE: &str = "Regex to minimal DFA";
    let mut patterns: Vec<String> = (10..=16).map(|n| format!("[ab]*a[ab]{{{n}}}")).collect();
    patterns.push(r"\p{XID_Start}\p{XID_Continue}*".to_owned());
    patterns.retain(|pattern| run.wants(TITLE) || run.wants(pattern));
    if !patterns.is_empty() {
        println!("\n| {TITLE} | Live states | regex-automata, ms | fa, ms | Ratio |");
        println!("|---|--:|--:|--:|--:|");
    }
    for pattern in &patterns {
        let (mut own, mut peer) = (Vec::new(), Vec::new());
        let (mut our_dfa, mut their_dfa) = (None, None);
        while peer.len() < 9 && peer.iter().sum::<f64>() < 1.0 {
            peer.push(seconds(|| their_dfa.replace(theirs(pattern))));
            own.push(seconds(|| our_dfa.replace(ours(pattern))));
        }
        let (our_dfa, own, peer) = (our_dfa.unwrap(), median(own) * 1e3, median(peer) * 1e3);
        assert_agreement(&our_dfa, &their_dfa.unwrap());
        let states = our_dfa.live_state_count();
        println!("| `{pattern}` | {states} | {peer:.1} | {own:.2} | {:.0}x |", peer / own);
    }
}

fn large_tables() {
    println!("\n| Minimise, two letters | States | Left | Seconds | ns per n log₂ n | Peak MB |");
    println!("|---|--:|--:|--:|--:|--:|");
    for shape in ["random", "doubled", "chain", "fibonacci"] {
        for states in [10_000, 100_000, 1_000_000] {
            let mut child = std::process::Command::new(std::env::current_exe().unwrap());
            assert!(child.env(CHILD, format!("{shape} {states}")).status().unwrap().success());
        }
    }
}

/// The targets and the accepting states of a DFA of `count` states.
fn table(shape: &str, count: usize) -> (Vec<usize>, Vec<bool>) {
    let mut rng = fastrand::Rng::with_seed(1);
    let states = 0..count;
    let around = |state: usize| [(state + 1) % count, state];
    match shape {
        "random" => (
            states.clone().flat_map(|state| [(state + 1) % count, rng.usize(..count)]).collect(),
            states.map(|_| rng.bool()).collect(),
        ),
        // A random DFA with every state written twice.
        "doubled" => {
            let (targets, accepting) = table("random", count / 2);
            let either = |target: &usize| target + rng.usize(..2) * count / 2;
            (targets.repeat(2).iter().map(either).collect(), accepting.repeat(2))
        }
        // Refinement by rounds would need as many rounds as there are states.
        "chain" => (states.clone().flat_map(around).collect(), states.map(|at| at == 0).collect()),
        // A cycle that spells a Fibonacci word, on which Hopcroft's algorithm does its most work.
        _ => {
            let (mut word, mut shorter) = (vec![false, true], 1);
            while word.len() < count {
                let length = word.len();
                word.extend_from_within(..std::mem::replace(&mut shorter, length));
            }
            (states.flat_map(around).collect(), word[..count].to_vec())
        }
    }
}

fn minimise_one(job: &str) {
    let (shape, count) = job.split_once(' ').unwrap();
    let count: usize = count.parse().unwrap();
    let (targets, accepting) = table(shape, count);
    let dfa = Dfa::from_table(&['a', 'b'], &targets, &accepting).unwrap();
    let mut left = 0;
    let mut minimise = || left = dfa.minimize(&mut Budget::default()).unwrap().state_count();
    let time = median((0..3).map(|_| seconds(&mut minimise)).collect());
    let per_step = time * 1e9 / (count as f64 * (count as f64).log2());
    let peak = peak_megabytes().map_or("unknown".to_owned(), |peak| peak.to_string());
    println!("| {shape} | {count} | {left} | {time:.3} | {per_step:.1} | {peak} |");
}

/// The most memory that the whole process has held, where Linux says.
fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024 / 1_000_000)
}
