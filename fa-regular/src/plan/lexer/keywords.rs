//! Taking keywords out of the direct code.
//!
//! Keywords make a tree of states that differ from the loop of a name only in their outcome.
//! Merged into that loop they cost no code and no branch: a name is skipped by vector, and then
//! looked up by a perfect hash. The runtime's `Keywords` does the same arithmetic.

use super::automaton::Verdict;
use super::outcome::Outcome;
use super::perfect_hash;
use super::rows::{Rows, Target};
use crate::collections::{CollectVec, Interner, Sort};
use crate::plan::key_of_pair;
use crate::regular::{StateId, Unit};

/// Fewer states than this are cheaper as code.
const LEAST_STATES: usize = 6;
/// How many bytes of a word its key holds. The key's last byte is the word's length.
const KEY_BYTES: usize = 15;
/// An odd number that spreads the bits of a key.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
/// In a table with this many buckets, a word's first byte chooses its bucket. Any other table has
/// half as many buckets as slots, and a hash of the key chooses.
const FEW_BUCKETS: usize = 32;
/// The most words in a table, and the longest.
const MOST_WORDS: usize = 1 << 14;
const LONGEST_WORD: usize = 200;

/// A perfect hash table of keywords.
pub struct Keywords {
    /// The outcome of a word that is not in it.
    pub name: Outcome,
    /// Whether the first eight bytes tell all keys apart, so that only those are hashed.
    pub hashes_low_half: bool,
    /// The factor of each bucket.
    pub factors: Vec<u64>,
    /// For each slot, its key, or 0.
    pub keys: Vec<u128>,
    /// For each slot, `0x20` in each byte of its key that matches in either case. Empty if none does.
    pub case_bits: Vec<u128>,
    /// For each slot, its outcome.
    pub outcomes: Vec<Outcome>,
}

/// Merges the keywords reached from `start` into their names' states, and adds those states' tables
/// to `keywords`. Returns, for each state, the position of its table there. `sources` has each state's
/// predecessors.
pub(super) fn absorb(
    rows: &mut Rows,
    start: StateId,
    sources: &[Vec<StateId>],
    keywords: &mut Vec<Keywords>,
) -> Vec<Option<usize>> {
    let dfa = &rows.automaton.dfa;
    let mut tables = vec![None; dfa.len()];
    for name in dfa.states() {
        if sources[name.index()].len() <= LEAST_STATES {
            continue;
        }
        let Verdict::Match(outcome) = rows.automaton.verdict(name) else { continue };
        let matches = |state| matches!(rows.automaton.verdict(state), Verdict::Match(_));
        let twins =
            twins(name, sources, &|state| &dfa.row(state)[..rows.plain_columns()], &matches);
        let keyword = |state: StateId| match rows.automaton.verdict(state) {
            Verdict::Match(own) if own != outcome && twins.binary_search(&state).is_ok() => {
                Some(own)
            }
            _ => None,
        };
        let taken = |state: &StateId| {
            rows.merged[state.index()] != *state || tables[state.index()].is_some()
        };
        if twins.len() < LEAST_STATES || taken(&name) || twins.iter().any(taken) {
            continue;
        }
        let Some(words) = words(rows, start, &keyword, &twins, sources) else { continue };
        let Some(table) = Keywords::new(&words, outcome) else { continue };
        rows.narrowed[name.index()] =
            twins.iter().any(|&twin| rows.beyond_ascii(twin) != rows.beyond_ascii(name));
        twins.iter().for_each(|twin| rows.merged[twin.index()] = name);
        tables[name.index()] = Some(keywords.len());
        keywords.push(table);
    }
    tables
}

/// The *twins* of `name`, ascending: the `wanted` states whose row equals its row, except that where
/// `name` loops they lead to it or to a twin. They read the same text as it does, as after `i` of `if`.
fn twins<'a>(
    name: StateId,
    sources: &[Vec<StateId>],
    row: &dyn Fn(StateId) -> &'a [StateId],
    wanted: &dyn Fn(StateId) -> bool,
) -> Vec<StateId> {
    let model = row(name);
    let mut is_twin = vec![false; sources.len()];
    is_twin[name.index()] = true;
    let (mut twins, mut todo) =
        (Vec::new(), if model.contains(&name) { vec![name] } else { Vec::new() });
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
                twins.push(source);
                todo.push(source);
            }
        }
    }
    twins.order();
    twins
}

/// A keyword, or all its spellings that differ in letter case.
#[derive(Clone, Copy)]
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

    /// The key of this word with one more byte. Past `KEY_BYTES`, only the length grows.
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
    twins: &[StateId],
    sources: &[Vec<StateId>],
) -> Option<Vec<(Key, Outcome)>> {
    let mut on_a_path = vec![false; sources.len()];
    let mut todo = twins.iter().filter_map_vec(|&twin| keyword(twin).and(Some(twin)));
    while let Some(state) = todo.pop() {
        if !std::mem::replace(&mut on_a_path[state.index()], true) {
            todo.extend_from_slice(&sources[state.index()]);
        }
    }
    let dfa = &rows.automaton.dfa;
    let last_byte = if rows.automaton.unit == Unit::Char { 0x7F } else { 0xFF };
    let (mut words, mut known, mut visits) = (Vec::new(), Interner::default(), 0);
    let mut todo = vec![(start, Key { bytes: 0, case_bits: 0 })];
    while let Some((state, key)) = todo.pop() {
        visits += 1;
        let beyond_ascii = rows.beyond_ascii(state).and_then(Target::state);
        // Keys are walked over single bytes, so they would miss a keyword with a longer character.
        let leaves_ascii = matches!(beyond_ascii, Some(to) if on_a_path[to.index()]);
        if leaves_ascii
            || key.len() > LONGEST_WORD
            || words.len() > MOST_WORDS
            || visits > 16 * MOST_WORDS
        {
            return None;
        }
        if let Some(outcome) = keyword(state) {
            // A key does not hold all of a long word, so the exact scanner checks those.
            let outcome = if key.len() > KEY_BYTES { Outcome::UNSETTLED } else { outcome };
            let key = key.capped();
            if known.insert(&key_of_pair(key.bytes, key.case_bits)) {
                words.push((key, outcome));
            }
        }
        for &(first, last, class) in dfa.classes().pieces() {
            let to = dfa.next(state, class);
            if first > last_byte {
                break;
            } else if !on_a_path[to.index()] {
                continue;
            }
            for symbol in first..=last.min(last_byte) {
                let byte = symbol as u8;
                let leads_alike = |class| dfa.next(state, class) == to;
                let either_case = byte.is_ascii_alphabetic()
                    && dfa.classes().class_of(symbol ^ 0x20).is_some_and(leads_alike);
                if !either_case || byte.is_ascii_lowercase() {
                    todo.push((to, key.then(byte, if either_case { 0x20 } else { 0 })));
                }
            }
        }
    }
    (!words.is_empty()).then_some(words)
}

impl Keywords {
    fn new(words: &[(Key, Outcome)], name: Outcome) -> Option<Self> {
        let folds = words.iter().any(|(key, _)| key.case_bits != 0);
        let fold = if folds { (u128::MAX / 0xFF * 0x20) >> 8 } else { 0 };
        let least = (words.len() + words.len() / 4).next_power_of_two().max(2).ilog2();
        let mut halves = Interner::default();
        for (key, _) in words {
            halves.insert(&key_of_pair((key.bytes | fold) & u128::from(u64::MAX), 0));
        }
        let hashes_low_half = halves.count() == words.len();
        let hashed =
            |key: &Key| (key.bytes | fold) & if hashes_low_half { u64::MAX.into() } else { !0 };
        let bucket = |key: &Key, count: usize| match count {
            FEW_BUCKETS => key.bytes as usize % FEW_BUCKETS,
            _ => perfect_hash::slot(hashed(key), SPREAD, count.ilog2()),
        };
        let attempt = |bits: u32, count: usize| {
            let mut buckets = vec![Vec::new(); count];
            words.iter().for_each(|(key, _)| buckets[bucket(key, count)].push(hashed(key)));
            Some((bits, perfect_hash::factors(&buckets, bits, 0)?))
        };
        // Buckets by the first byte are faster, but only a few words may share one.
        let many = least.max(FEW_BUCKETS.ilog2() + 2);
        let (bits, factors) = (attempt(least, FEW_BUCKETS))
            .or_else(|| attempt(least + 1, FEW_BUCKETS))
            .or_else(|| attempt(many, 1 << (many - 1)))?;
        let slots = 1 << bits;
        let mut table = Self {
            name,
            hashes_low_half,
            factors,
            keys: vec![0; slots],
            case_bits: vec![0; slots],
            outcomes: vec![name; slots],
        };
        for (key, outcome) in words {
            let factor = table.factors[bucket(key, table.factors.len())];
            let slot = perfect_hash::slot(hashed(key), factor, bits);
            (table.keys[slot], table.case_bits[slot], table.outcomes[slot]) =
                (key.bytes, key.case_bits, *outcome);
        }
        table.case_bits.truncate(if folds { slots } else { 0 });
        Some(table)
    }
}
