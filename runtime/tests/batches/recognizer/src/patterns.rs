//! Single patterns against the regex crates.

use crate::PATTERNS;
use fa::Status;
use fastrand::Rng;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::{primitives::StateID, start, syntax};
use regex_automata::{Anchored, MatchKind, nfa::thompson};
use std::collections::{HashMap, HashSet};

const PIECES: &[&str] =
    &["a", "a", "b", "b", "c", "ab", "abc", "A", "é", "語", "😀", "-", " ", "\n", "\r", "\r\n"];

/// Short inputs of every kind, and long ones that cross vector blocks and make long failures.
pub fn inputs(bytes: bool) -> Vec<Vec<u8>> {
    let rng = &mut Rng::with_seed(7);
    let mut pieces: Vec<_> = PIECES.iter().map(|piece| piece.as_bytes()).collect();
    pieces.extend([&b"\xFF"[..], b"\xC3", b"\x80"].into_iter().filter(|_| bytes));
    let mut input = |index: usize| {
        rng.shuffle(&mut pieces);
        let few = &pieces[..rng.usize(1..=6)];
        let (count, longest_run) = [(4, 1), (8, 1), (4, 1), (8, 2), (90, 1), (6, 70)][index % 6];
        let runs = (0..rng.usize(..=count)).map(|_| {
            let piece = few[rng.usize(..few.len())];
            piece.repeat(rng.usize(1..=longest_run))
        });
        runs.collect::<Vec<_>>().concat()
    };
    let chain = format!("{}-{}", "abcab".repeat(4), "a".repeat(17));
    let chosen = [format!("cc{chain}b"), chain, "ab".repeat(130) + "-"];
    (0..150).map(&mut input).chain(chosen.map(Into::into)).collect()
}

#[test]
fn searches_give_the_ranges_of_the_regex_crate() {
    for &(pattern, bytes, both) in PATTERNS {
        let (in_text, in_bytes) = (regex::Regex::new(pattern), regex::bytes::Regex::new(pattern));
        for input in inputs(bytes) {
            let expected: Vec<_> = match (&in_text, &in_bytes) {
                (_, Ok(regex)) if bytes => regex.find_iter(&input).map(|m| m.range()).collect(),
                (Ok(regex), _) => {
                    regex.find_iter(crate::as_text(&input)).map(|m| m.range()).collect()
                }
                _ => panic!("{pattern} is no regex"),
            };
            for compiled in both {
                let found = ((compiled.find)(&input), (compiled.find_all)(&input));
                let expected = (expected.first().cloned(), expected.clone());
                assert_eq!(
                    found,
                    expected,
                    "{} = {pattern} on {}",
                    compiled.name,
                    input.escape_ascii()
                );
            }
        }
    }
}

/// regex-automata's DFA over bytes for the whole input, and the states from which it can accept.
struct Oracle {
    dfa: dense::DFA<Vec<u32>>,
    start: StateID,
    live: HashSet<StateID>,
}

impl Oracle {
    fn new(pattern: &str, bytes: bool) -> Self {
        let dfa = dense::Builder::new()
            .configure(
                dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored),
            )
            .syntax(syntax::Config::new().utf8(!bytes))
            .thompson(thompson::Config::new().utf8(false))
            .build(pattern)
            .unwrap();
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).unwrap();
        let mut oracle = Self { dfa, start, live: HashSet::new() };
        let mut sources = HashMap::from([(start, Vec::new())]);
        let mut unseen = vec![start];
        while let Some(state) = unseen.pop() {
            for byte in
                oracle.dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8())
            {
                let target = oracle.dfa.next_state(state, byte);
                unseen.extend(Some(target).filter(|target| !sources.contains_key(target)));
                sources.entry(target).or_default().push(state);
            }
        }
        unseen.extend(sources.keys().filter(|&&state| oracle.status(state) == Status::Accepted));
        while let Some(state) = unseen.pop() {
            if oracle.live.insert(state) {
                unseen.extend(&sources[&state]);
            }
        }
        oracle
    }

    fn status(&self, state: StateID) -> Status {
        match self.dfa.is_match_state(self.dfa.next_eoi_state(state)) {
            true => Status::Accepted,
            false if self.live.contains(&state) => Status::Possible,
            false => Status::Dead,
        }
    }

    /// The status after each prefix, from the empty one up.
    fn statuses(&self, input: &[u8]) -> Vec<Status> {
        let mut states = vec![self.start];
        for &byte in input {
            states.push(self.dfa.next_state(states[states.len() - 1], byte));
        }
        states.into_iter().map(|state| self.status(state)).collect()
    }
}

#[test]
fn whole_inputs_prefixes_and_chunks_agree_with_another_dfa() {
    let rng = &mut Rng::with_seed(9);
    for &(pattern, bytes, both) in PATTERNS {
        let oracle = Oracle::new(pattern, bytes);
        for input in inputs(true).into_iter().chain(inputs(false)) {
            let statuses = oracle.statuses(&input);
            let accepted = statuses[input.len()] == Status::Accepted;
            for compiled in both {
                let case = format!("{} = {pattern} on {}", compiled.name, input.escape_ascii());
                assert_eq!((compiled.matches)(&input), accepted, "{case}");
                let (mut matcher, mut fed) = ((compiled.matcher)(), 0);
                for chunk in input.chunks([1, 2, 5, 100][rng.usize(..4)]) {
                    matcher.feed(chunk);
                    fed += chunk.len();
                    assert_eq!(matcher.status(), statuses[fed], "{case} after {fed}");
                }
                if let Ok(text) = std::str::from_utf8(&input) {
                    assert_eq!((compiled.matches_text)(text), accepted, "{case}");
                } else if !bytes {
                    continue;
                }
                let prefix = statuses.iter().rposition(|&status| status == Status::Accepted);
                assert_eq!((compiled.prefix)(&input), prefix, "{case}");
                assert_eq!((compiled.check)(&input), matcher.check(), "{case}");
                match (compiled.check)(&input) {
                    Ok(()) => assert!(accepted, "{case}"),
                    Err(mismatch) => assert!(
                        !accepted && is_exact(mismatch, &oracle, &input, bytes),
                        "{case}: {mismatch}"
                    ),
                }
            }
        }
    }
}

fn is_exact(mismatch: fa::Mismatch, oracle: &Oracle, input: &[u8], bytes: bool) -> bool {
    let statuses = oracle.statuses(input);
    let boundary = |at: usize| bytes || crate::as_text(input).is_char_boundary(at);
    let offset = (0..=input.len()).rfind(|&at| boundary(at) && statuses[at] != Status::Dead);
    let offset = offset.unwrap_or(0);
    let could_come = |symbol: char| {
        let symbol = if bytes { vec![symbol as u8] } else { symbol.to_string().into() };
        oracle.statuses(&[&input[..offset], &symbol].concat()).pop() != Some(Status::Dead)
    };
    let symbols = if bytes { "ac\n\u{C3}\u{FF}" } else { "ac\né😀" };
    let listed = |symbol| mismatch.expected().any(|range| range.contains(&symbol));
    (mismatch.offset(), mismatch.expected_end()) == (offset, statuses[offset] == Status::Accepted)
        && symbols.chars().all(|symbol| listed(symbol) == could_come(symbol))
}
