//! Taking keywords out of the direct code.
//!
//! Keywords make a tree of states that differ from the loop of a name only in their outcome.
//! Merged into that loop they cost no code and no branch: a name is skipped by vector, and then
//! looked up by a perfect hash. The runtime's `Keywords` does the same arithmetic.

use super::automaton::Verdict;
use super::outcome::Outcome;
use super::rows::{Rows, Target};
use crate::collections::{CollectVec, Sort, SortedMap, SortedSet};
use crate::regular::StateId;

/// Fewer states than this are cheaper as code.
const LEAST_STATES: usize = 6;
/// How many bytes of a word its key holds. The key's last byte is the word's length.
const KEY_BYTES: usize = 15;
/// The most words in a table, and the longest.
const MOST_WORDS: usize = 1 << 14;
const LONGEST_WORD: usize = 200;

/// A perfect hash table of keywords.
#[derive(Debug)]
pub struct Keywords {
    /// The outcome of a word that is not in it.
    pub name: Outcome,
    /// The factors for the two halves of a key.
    pub factors: [u64; 2],
    /// For each bucket, what its keys' slots are moved by.
    pub moves: Vec<u16>,
    /// For each slot, its key, or 0.
    pub keys: Vec<u128>,
    /// For each slot, the bits of its key that letter case may clear. Empty if there are none.
    pub case_bits: Vec<u128>,
    /// For each slot, its outcome.
    pub outcomes: Vec<Outcome>,
}

/// Merges the keywords reached from `start` into their names' states, and returns those states' tables.
pub(super) fn absorb(
    rows: &mut Rows,
    start: StateId,
    sources: &[Vec<StateId>],
) -> SortedMap<StateId, Keywords> {
    let dfa = &rows.automaton.dfa;
    let mut tables = SortedMap::new();
    for name in dfa.states().filter(|name| sources[name.index()].len() > LEAST_STATES) {
        let Verdict::Match(outcome) = rows.automaton.verdict(name) else { continue };
        let matches = |state| matches!(rows.automaton.verdict(state), Verdict::Match(_));
        let twins =
            twins(name, sources, &|state| &dfa.row(state)[..rows.plain_columns()], &matches);
        let keyword = |state: StateId| match rows.automaton.verdict(state) {
            Verdict::Match(keyword) if keyword != outcome && twins.contains(&state) => {
                Some(keyword)
            }
            _ => None,
        };
        let taken =
            |state: &StateId| rows.merged[state.index()] != *state || tables.get(state).is_some();
        if twins.len() < LEAST_STATES || taken(&name) || twins.iter().any(taken) {
            continue;
        }
        let words = words(rows, start, &keyword, &twins, sources);
        let Some(table) = words.and_then(|words| Keywords::new(&words, outcome)) else { continue };
        if twins.iter().any(|&twin| rows.beyond_ascii(twin) != rows.beyond_ascii(name)) {
            rows.narrowed.insert(name);
        }
        twins.iter().for_each(|twin| rows.merged[twin.index()] = name);
        tables.insert(name, table);
    }
    tables
}

/// The `wanted` states that lead into `name` on all that it loops on, and lead where it does on the rest.
pub(super) fn twins<'a>(
    name: StateId,
    sources: &[Vec<StateId>],
    row: &dyn Fn(StateId) -> &'a [StateId],
    wanted: &dyn Fn(StateId) -> bool,
) -> SortedSet<StateId> {
    let model = row(name);
    let mut is_twin = vec![false; sources.len()];
    is_twin[name.index()] = true;
    let (mut twins, mut todo) =
        (SortedSet::new(), if model.contains(&name) { vec![name] } else { Vec::new() });
    while let Some(state) = todo.pop() {
        for &source in &sources[state.index()] {
            let alike = |(&expected, to): (&StateId, &StateId)| {
                if expected == name { is_twin[to.index()] } else { *to == expected }
            };
            if !is_twin[source.index()]
                && wanted(source)
                && model.iter().zip(row(source)).all(alike)
            {
                is_twin[source.index()] = true;
                twins.insert(source);
                todo.push(source);
            }
        }
    }
    twins
}

/// A keyword, or all its spellings that differ in letter case.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    bytes: u128,
    case_bits: u128,
}

impl Key {
    fn len(self) -> usize {
        (self.bytes >> 120) as usize
    }

    /// The key as the runtime makes it, in which all words too long for a key have one length.
    fn capped(self) -> Self {
        let excess = self.len().saturating_sub(KEY_BYTES + 1);
        Self { bytes: self.bytes - ((excess as u128) << 120), ..self }
    }

    fn then(self, byte: u8, case_bit: u8) -> Self {
        let placed = |byte: u8| {
            if self.len() < KEY_BYTES { u128::from(byte) << (8 * self.len()) } else { 0 }
        };
        Self {
            bytes: self.bytes + placed(byte) + (1 << 120),
            case_bits: self.case_bits | placed(case_bit),
        }
    }
}

/// Every word that direct code can read from `start` to a `keyword` state, unless they are too many.
fn words(
    rows: &Rows,
    start: StateId,
    keyword: &dyn Fn(StateId) -> Option<Outcome>,
    twins: &SortedSet<StateId>,
    sources: &[Vec<StateId>],
) -> Option<SortedMap<Key, Outcome>> {
    let mut on_a_path = vec![false; sources.len()];
    let mut todo = twins.iter().copied().filter(|&twin| keyword(twin).is_some()).collect_vec();
    while let Some(state) = todo.pop() {
        if !std::mem::replace(&mut on_a_path[state.index()], true) {
            todo.extend(&sources[state.index()]);
        }
    }
    let (mut words, mut visits) = (SortedMap::new(), 0);
    let mut todo = vec![(start, Key::default())];
    while let Some((state, key)) = todo.pop() {
        visits += 1;
        let wide_way = rows
            .beyond_ascii(state)
            .and_then(Target::state)
            .is_some_and(|to| on_a_path[to.index()]);
        if wide_way
            || key.len() > LONGEST_WORD
            || words.len() > MOST_WORDS
            || visits > 16 * MOST_WORDS
        {
            return None;
        }
        if let Some(outcome) = keyword(state) {
            // A key does not hold all of a long word, so the exact scanner checks those.
            let outcome = if key.len() > KEY_BYTES { Outcome::UNSETTLED } else { outcome };
            words.insert(key.capped(), outcome);
        }
        let mut edges = SortedMap::new();
        for (bytes, &to) in
            rows.columns[..rows.plain_columns()].iter().zip(rows.automaton.dfa.row(state))
        {
            if on_a_path[to.index()] {
                for byte in bytes.symbols() {
                    edges.insert(byte as u8, to);
                }
            }
        }
        for &(byte, to) in edges.iter() {
            let either_case = byte.is_ascii_alphabetic() && edges.get(&(byte ^ 0x20)) == Some(&to);
            if !either_case || byte.is_ascii_lowercase() {
                todo.push((to, key.then(byte, if either_case { 0x20 } else { 0 })));
            }
        }
    }
    (!words.is_empty()).then_some(words)
}

impl Keywords {
    /// Hash and displace: keys go to buckets, and each bucket is moved until its keys have free slots.
    fn new(words: &SortedMap<Key, Outcome>, name: Outcome) -> Option<Self> {
        const TRIES: usize = 64;
        let folds = words.keys().any(|key| key.case_bits != 0);
        let fold = if folds { (u128::MAX / 0xFF * 0x20) >> 8 } else { 0 };
        let slots = (words.len() + words.len() / 4).next_power_of_two().max(2);
        let bits = slots.ilog2();
        let mut seed = 0x9E37_79B9_7F4A_7C15_u64;
        let mut odd_number = || {
            seed = (seed ^ seed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(1);
            seed | 1
        };
        (0..TRIES).find_map(|_| {
            let factors = [odd_number(), odd_number()];
            let mut buckets = vec![Vec::new(); slots];
            for &(key, outcome) in words.iter() {
                let folded = key.bytes | fold;
                let hash = (folded as u64).wrapping_mul(factors[0])
                    ^ ((folded >> 64) as u64).wrapping_mul(factors[1]);
                buckets[(hash >> (64 - bits)) as usize].push((
                    (hash >> (64 - 2 * bits)) as usize % slots,
                    key,
                    outcome,
                ));
            }
            let mut table = Self {
                name,
                factors,
                moves: vec![0; slots],
                keys: vec![0; slots],
                case_bits: vec![0; slots],
                outcomes: vec![name; slots],
            };
            let mut order = (0..slots).collect_vec();
            order.order_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
            for bucket in order {
                let moved = (0..slots).find(|moved| {
                    buckets[bucket].iter().all(|entry| table.keys[entry.0 ^ moved] == 0)
                })?;
                table.moves[bucket] = moved as u16;
                for &(slot, key, outcome) in &buckets[bucket] {
                    let slot = Some(slot ^ moved).filter(|&slot| table.keys[slot] == 0)?;
                    (table.keys[slot], table.case_bits[slot], table.outcomes[slot]) =
                        (key.bytes, key.case_bits, outcome);
                }
            }
            table.case_bits.retain(|_| folds);
            Some(table)
        })
    }
}
