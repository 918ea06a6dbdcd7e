//! Determinising and minimising beside regex-automata, and minimising a million states.
//!
//! The peer's time is quadratic in the states, so it is stopped after a few seconds and the row
//! gives a bound. Criterion would repeat it too often.
//! `-- ratios WORD` keeps the tables or rows that hold `WORD`.

use fa_benches::compare::{Run, median, seconds};
use fa_compile::toolkit::{Automaton, Budget, Dfa};
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind};
use std::process::Command;
use std::time::{Duration, Instant};

/// Gives a child process one job, which can then be stopped, and has a peak memory of its own.
const CHILD: &str = "FA_BENCH_JOB";
/// How long the peer gets for one pattern.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(PartialEq)]
enum Peer {
    Minimising,
    Plain,
}

fn main() {
    if let Ok(job) = std::env::var(CHILD) {
        return match job.split_once(' ').unwrap() {
            ("peer", pattern) => drop(theirs(pattern, Peer::Minimising)),
            (shape, count) => minimise_one(shape, count.parse().unwrap()),
        };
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
fn theirs(pattern: &str, peer: Peer) -> dense::DFA<Vec<u32>> {
    let config = dense::Config::new()
        .minimize(peer == Peer::Minimising)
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
        let stalled = !peer_ends_in_time(pattern);
        let (mut own, mut peer) = (Vec::new(), Vec::new());
        while own.len() < 9 && peer.iter().sum::<f64>() < 1.0 {
            peer.extend((!stalled).then(|| seconds(|| theirs(pattern, Peer::Minimising))));
            own.push(seconds(|| ours(pattern)));
        }
        let dfa = ours(pattern);
        assert_agreement(
            &dfa,
            &theirs(pattern, if stalled { Peer::Plain } else { Peer::Minimising }),
        );
        let (over, peer) =
            if stalled { ("over ", PATIENCE.as_secs_f64()) } else { ("", median(peer)) };
        let (states, own, peer) = (dfa.live_state_count(), median(own) * 1e3, peer * 1e3);
        println!(
            "| `{pattern}` | {states} | {over}{peer:.0} | {own:.2} | {over}{:.0}x |",
            (peer / own).floor()
        );
    }
}

fn child(job: &str) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(CHILD, job);
    command
}

fn peer_ends_in_time(pattern: &str) -> bool {
    let mut peer = child(&format!("peer {pattern}")).spawn().unwrap();
    let deadline = Instant::now() + PATIENCE;
    while peer.try_wait().unwrap().is_none() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    peer.kill().unwrap();
    peer.wait().unwrap().success()
}

fn large_tables() {
    println!("\n| Minimise, two letters | States | Left | Seconds | ns per n log₂ n | Peak MB |");
    println!("|---|--:|--:|--:|--:|--:|");
    for shape in ["random", "doubled", "chain", "fibonacci"] {
        for states in [10_000, 100_000, 1_000_000] {
            assert!(child(&format!("{shape} {states}")).status().unwrap().success());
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

fn minimise_one(shape: &str, count: usize) {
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
