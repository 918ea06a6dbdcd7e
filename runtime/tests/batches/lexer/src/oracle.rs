//! A naive lexer that shares no code with fa: at each offset it tries every rule alone, on the
//! regex crate's lazy DFAs, and takes the best. It is quadratic, and gives up when that shows.

use crate::sets::{Change, ERROR, Rule, RuleSet, Token};
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};
use std::collections::{HashMap, HashSet};

/// Characters beyond ASCII that stand for all those that the rule sets tell apart.
const WIDE: &str = "éÉàöÖß語😀→\u{212A}ſλ\u{301}𝄞€";

/// How many steps it takes for each byte and rule before it gives up.
const PATIENCE: usize = 16;

struct Regex {
    dfa: DFA,
    cache: Cache,
}

impl Regex {
    fn new(hir: &Hir, kind: MatchKind) -> Self {
        let mut compiler = thompson::Compiler::new();
        let nfa = compiler.configure(thompson::Config::new().utf8(false)).build_from_hir(hir);
        // States are kept across calls, so the cache must never be cleared.
        let config = DFA::config().match_kind(kind).cache_capacity(1 << 30);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa.unwrap()).unwrap();
        Self { cache: dfa.create_cache(), dfa }
    }

    fn start(&mut self, text: &[u8], at: usize) -> LazyStateID {
        let before = text[..at].last().copied();
        let config = start::Config::new().anchored(Anchored::Yes).look_behind(before);
        self.dfa.start_state(&mut self.cache, &config).unwrap()
    }

    fn step(&mut self, state: LazyStateID, byte: u8) -> LazyStateID {
        self.dfa.next_state(&mut self.cache, state, byte).unwrap()
    }

    fn ends_before(&mut self, state: LazyStateID, next: Option<u8>) -> bool {
        match next {
            Some(byte) => self.step(state, byte).is_match(),
            None => self.dfa.next_eoi_state(&mut self.cache, state).unwrap().is_match(),
        }
    }

    /// Whether a match starts at `at`, and the last offset that was looked at to tell.
    fn follows(&mut self, text: &[u8], mut at: usize) -> (bool, usize) {
        let mut state = self.start(text, at);
        loop {
            let matched = self.ends_before(state, text.get(at).copied());
            if matched || state.is_dead() || at == text.len() {
                return (matched, at);
            }
            (state, at) = (self.step(state, text[at]), at + 1);
        }
    }
}

/// One rule, ready to try.
struct Matcher {
    /// Its own regex and its filters, and whether each must match.
    parts: Vec<(Regex, bool)>,
    contexts: Vec<(Regex, bool)>,
    rank: (usize, bool),
    viable: HashMap<Vec<LazyStateID>, bool>,
}

/// What a rule comes to at one offset.
struct Attempt {
    /// The end of its longest match.
    end: Option<usize>,
    /// The end of the longest text that a match could begin with.
    alive_to: usize,
    /// The last offset that was looked at.
    horizon: usize,
    steps: usize,
}

impl Matcher {
    fn new(rule: &Rule) -> Self {
        let hir = rule.hir();
        let kind = if is_lazy(&hir) { MatchKind::LeftmostFirst } else { MatchKind::All };
        let condition = |(regex, wanted): &(String, bool)| {
            (Regex::new(&rule.parse(regex), MatchKind::All), *wanted)
        };
        let own = (Regex::new(&hir, kind), true);
        let units = if rule.literal { rule.pattern.len() } else { least_units(&hir) };
        Self {
            parts: [own].into_iter().chain(rule.filters.iter().map(condition)).collect(),
            contexts: rule.contexts.iter().map(condition).collect(),
            rank: (rule.priority.unwrap_or(2 * units), rule.literal),
            viable: HashMap::new(),
        }
    }

    fn step(&mut self, states: &mut [LazyStateID], symbol: &[u8]) {
        for ((regex, _), state) in self.parts.iter_mut().zip(states) {
            symbol.iter().for_each(|&byte| *state = regex.step(*state, byte));
        }
    }

    fn ends_before(&mut self, states: &[LazyStateID], next: Option<u8>) -> bool {
        let mut parts = self.parts.iter_mut().zip(states);
        parts.all(|((regex, wanted), &state)| regex.ends_before(state, next) == *wanted)
    }

    /// Whether some text leads from `states` to a match.
    fn is_viable(&mut self, states: &[LazyStateID], symbols: &[Vec<u8>]) -> bool {
        if states[0].is_dead() {
            return false;
        }
        if let Some(&known) = self.viable.get(states) {
            return known;
        }
        let (mut seen, mut todo, mut found) = (HashSet::new(), vec![states.to_vec()], false);
        while let Some(from) = todo.pop() {
            let neighbors = [None, Some(b'\n'), Some(b'\r'), Some(b'a'), Some(b' ')];
            if self.viable.get(&from) == Some(&true)
                || neighbors.into_iter().any(|next| self.ends_before(&from, next))
            {
                found = true;
                break;
            }
            let mut to = from.clone();
            for symbol in symbols {
                to.copy_from_slice(&from);
                self.step(&mut to, symbol);
                if !to[0].is_dead() && seen.insert(to.clone()) {
                    todo.push(to.clone());
                }
            }
        }
        self.viable.insert(states.to_vec(), found);
        found
    }

    fn attempt(&mut self, text: &Text, start: usize, symbols: &[Vec<u8>]) -> Attempt {
        let mut states: Vec<_> =
            self.parts.iter_mut().map(|part| part.0.start(text.bytes, start)).collect();
        let mut attempt = Attempt { end: None, alive_to: start, horizon: start, steps: 0 };
        while attempt.alive_to < text.bytes.len() {
            let at = text.after_symbol(attempt.alive_to);
            self.step(&mut states, &text.bytes[attempt.alive_to..at]);
            if !self.is_viable(&states, symbols) {
                break;
            }
            (attempt.alive_to, attempt.horizon) = (at, attempt.horizon.max(at));
            attempt.steps += 1;
            let mut matches = self.ends_before(&states, text.bytes.get(at).copied());
            for (context, wanted) in self.contexts.iter_mut().filter(move |_| matches) {
                let (follows, horizon) = context.follows(text.bytes, at);
                matches &= follows == *wanted;
                attempt.horizon = attempt.horizon.max(horizon);
                attempt.steps += horizon - at;
            }
            attempt.end = matches.then_some(at).or(attempt.end);
        }
        attempt
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

/// The fewest characters or classes that a match passes.
fn least_units(hir: &Hir) -> usize {
    let subs = hir.kind().subs().iter().map(least_units);
    match hir.kind() {
        HirKind::Literal(it) => str::from_utf8(&it.0).map_or(it.0.len(), |it| it.chars().count()),
        HirKind::Class(_) => 1,
        HirKind::Alternation(_) => subs.min().unwrap(),
        HirKind::Repetition(it) => it.min as usize * subs.sum::<usize>(),
        _ => subs.sum(),
    }
}

struct Text<'a> {
    bytes: &'a [u8],
    utf8: bool,
}

impl Text<'_> {
    fn after_symbol(&self, at: usize) -> usize {
        at + if self.utf8 { self.bytes[at].leading_ones().max(1) as usize } else { 1 }
    }
}

/// The tokens of a text.
#[derive(Default)]
pub struct Expected {
    pub tokens: Vec<Token>,
    /// For each token, the last offset that it or any before it depends on.
    pub horizons: Vec<usize>,
}

pub struct Oracle<'a> {
    set: &'a RuleSet,
    matchers: Vec<Matcher>,
    symbols: Vec<Vec<u8>>,
}

impl<'a> Oracle<'a> {
    pub fn new(set: &'a RuleSet) -> Self {
        let mut symbols: Vec<_> =
            (0..=if set.bytes { 0xFF } else { 0x7F }).map(|byte| vec![byte]).collect();
        symbols.extend(WIDE.chars().map(|char| char.to_string().into_bytes()));
        Self { set, matchers: set.rules.iter().map(Matcher::new).collect(), symbols }
    }

    /// `None` if it takes too long.
    pub fn lex(&mut self, bytes: &[u8]) -> Option<Expected> {
        let text = Text { bytes, utf8: !self.set.bytes };
        let mut steps_left = PATIENCE * (bytes.len() + 1000) * self.matchers.len();
        let (mut expected, mut modes) = (Expected::default(), vec![0]);
        let (mut start, mut horizon) = (0, 0);
        while start < bytes.len() {
            let (mut matches, mut error_end) = (Vec::new(), text.after_symbol(start));
            let mode = modes[modes.len() - 1];
            horizon = horizon.max(start);
            for (number, (rule, matcher)) in
                self.set.rules.iter().zip(&mut self.matchers).enumerate()
            {
                if rule.modes.contains(&mode) || rule.modes.is_empty() && mode == 0 {
                    let attempt = matcher.attempt(&text, start, &self.symbols);
                    steps_left = steps_left.checked_sub(attempt.steps)?;
                    matches.extend(attempt.end.map(|end| (end, matcher.rank, number)));
                    error_end = error_end.max(attempt.alive_to);
                    horizon = horizon.max(attempt.horizon);
                }
            }
            matches.sort_unstable();
            let (kind, end) = match matches.pop() {
                None => (Some(ERROR), error_end),
                Some((end, rank, number)) => {
                    let rule = &self.set.rules[number];
                    if let Some(second) = matches.pop().filter(|it| (it.0, it.1) == (end, rank)) {
                        let both_skip = rule.skip && self.set.rules[second.2].skip;
                        assert!(both_skip, "an unreported tie in\n{}", self.set.source("auto"));
                    }
                    match change(&mut modes, rule.change) {
                        Some(()) => ((!rule.skip).then_some(number as u16), end),
                        None => (Some(ERROR), end),
                    }
                }
            };
            expected.tokens.extend(kind.map(|kind| (kind, start, end)));
            expected.horizons.extend(kind.map(|_| horizon));
            start = end;
        }
        if self.set.eof {
            expected.tokens.push((self.set.rules.len() as u16, start, start));
            expected.horizons.push(start);
        }
        Some(expected)
    }
}

/// `None` if there is nothing to pop.
fn change(modes: &mut Vec<usize>, change: Option<Change>) -> Option<()> {
    match change {
        Some(Change::Push(mode)) => modes.push(mode),
        Some(Change::Pop) if modes.len() == 1 => return None,
        Some(Change::Pop) => drop(modes.pop()),
        Some(Change::Switch(mode)) => *modes.last_mut()? = mode,
        None => {}
    }
    Some(())
}
