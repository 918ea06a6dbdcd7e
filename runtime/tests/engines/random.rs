//! Seeded random grammars: every engine and every transformation against brute force.

use crate::oracle::{LETTERS, Language, Oracle, STRINGS};
use crate::subject::{Subject, lower, strings};
use fa::{Tree, TreeCount};
use fa_compile::budget::Budget;
use fa_compile::context_free::analysis::reduce;
use fa_compile::context_free::ebnf::{Atom, Ebnf, Item, LeafId, LeafKind};
use fa_compile::context_free::grammar::NonterminalId;
use fa_compile::context_free::network::to_dfa;
use fa_compile::context_free::normal_form as forms;
use fa_compile::context_free::recursion::self_embedding;
use fa_compile::plan::grammar::Engine;
use fa_compile::regular::Unit;
use std::sync::LazyLock;

const LEAVES: [&str; 8] = ["a", "b", "c", "ab", "", "[ab]", "a*", "b+c|bb"];
pub static LEAF_LANGUAGES: LazyLock<[Language; 8]> =
    LazyLock::new(|| LEAVES.map(Language::of_regex));

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

/// `FA_GRAMMARS` multiplies the number of grammars tried, for a longer search.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("FA_GRAMMARS").map_or(1, |times| times.parse().unwrap())
}

/// Even seeds give plain rules over single letters; odd ones use every form.
pub fn grammar(seed: u64) -> Ebnf {
    let (mut random, is_plain) = (Random(seed), seed.is_multiple_of(2));
    let mut ebnf = Ebnf::default();
    for leaf in LEAVES {
        let pattern = || LeafKind::Pattern(regex_syntax::parse(leaf).unwrap());
        ebnf.add_leaf(
            leaf,
            match leaf {
                "[ab]" => LeafKind::Text(vec![vec![(0x61, 0x62)]]),
                _ if leaf.contains(['*', '+']) => pattern(),
                _ => LeafKind::literal(leaf),
            },
        );
    }
    random.below(1);
    let rules = 1 + random.below(4);
    let atom = |random: &mut Random| match random.below(10) {
        0..4 => Atom::Rule(NonterminalId::new(random.below(rules))),
        4..6 if !is_plain => Atom::Leaf(LeafId::new(random.below(LEAVES.len()))),
        _ => Atom::Leaf(LeafId::new(random.below(3))),
    };
    let item = |random: &mut Random| match if is_plain { 99 } else { random.below(20) } {
        0 | 1 => Item::Optional(atom(random)),
        2 => Item::Star(atom(random), (random.below(3) == 0).then(|| atom(random))),
        3 => Item::Plus(atom(random), (random.below(3) == 0).then(|| atom(random))),
        4 => {
            let min = random.below(4) as u32;
            let max = (random.below(4) > 0).then(|| min + random.below(4) as u32);
            Item::Counted { atom: atom(random), min, max }
        }
        _ => Item::One(atom(random)),
    };
    for index in 0..rules {
        let mut alternatives = Vec::new();
        for _ in 0..1 + random.below(3) {
            let length = [0, 1, 1, 2, 2, 3, 3, 4][random.below(8)];
            alternatives.push((0..length).map(|_| item(&mut random)).collect::<Vec<_>>().into());
        }
        let is_group = index > 0 && !is_plain && random.below(4) == 0;
        ebnf.add_rule((!is_group).then(|| index.to_string()), alternatives);
    }
    ebnf
}

#[test]
fn every_engine_checks_as_brute_force_does() {
    let inputs = strings(LETTERS, 4);
    let mut engines = Vec::new();
    for seed in seeds(400) {
        let ebnf = grammar(seed);
        let oracle = Oracle::new(&ebnf, &*LEAF_LANGUAGES);
        for subject in Subject::all(&ebnf) {
            let context = format!("seed {seed} on {}:\n{}", subject.plan.engine, lower(&ebnf).0);
            for text in &inputs {
                assert_eq!(
                    subject.check(text),
                    oracle.language().check(text),
                    "{text:?}, {context}"
                );
            }
            for text in &STRINGS[..] {
                assert_eq!(
                    subject.matches(text),
                    oracle.language().contains(text),
                    "{text:?}, {context}"
                );
            }
            engines.push(subject.plan.engine);
        }
    }
    for engine in &Engine::ALL[1..] {
        assert!(engines.iter().filter(|&used| used == engine).count() > 50, "{engine}");
    }
}

/// Longer inputs, too many to enumerate, reach deep stacks and hand them to and from the graph.
#[test]
fn engines_agree_along_random_walks() {
    for seed in seeds(150) {
        let (ebnf, mut random) = (grammar(seed), Random(seed));
        let subjects = Subject::all(&ebnf);
        let mut text = String::new();
        for _ in 0..24 {
            let probe = format!("{text}!");
            let (_, next) = subjects[0].check(&probe).unwrap_err();
            let stuck = subjects[0].stuck(&probe, subjects[0].tree(&probe).unwrap_err());
            assert_eq!(stuck, (text.len(), next.clone()), "seed {seed}, {text:?}");
            for subject in &subjects {
                assert_eq!(subject.matches(&text), next.ends_with('$'), "seed {seed}, {text:?}");
            }
            let letters = next.trim_end_matches('$');
            text.extend(letters.chars().nth(random.below(letters.len().max(1))));
        }
    }
}

#[test]
fn every_transformation_keeps_the_language() {
    for seed in seeds(100) {
        let ebnf = grammar(seed);
        let expected = Oracle::new(&ebnf, &*LEAF_LANGUAGES);
        let ((grammar, classes), budget) = (lower(&ebnf), &mut Budget::default());
        let normal = forms::chomsky(&grammar, budget).unwrap();
        assert!(forms::is_chomsky(&normal), "seed {seed}:\n{normal}");
        let results = [
            reduce(&grammar),
            forms::isolate_terminals(&grammar),
            forms::split_long_rules(&grammar),
            forms::remove_empty_rules(&grammar, budget).unwrap(),
            forms::remove_unit_rules(&grammar, budget).unwrap(),
            normal,
        ];
        for result in [&grammar].into_iter().chain(&results) {
            let found = Oracle::of_grammar(result, &classes);
            assert!(found.language() == expected.language(), "seed {seed}:\n{grammar}\n{result}");
        }
        match to_dfa(&grammar, &classes, Unit::Char.alphabet(), budget).unwrap() {
            None => assert!(self_embedding(&grammar, &[grammar.start]).is_some(), "seed {seed}"),
            Some(dfa) => STRINGS.iter().for_each(|text| {
                let accepted = dfa.accepts(text.chars().map(u32::from));
                assert_eq!(accepted, expected.language().contains(text), "seed {seed}, {text:?}");
            }),
        }
    }
}

#[test]
fn trees_are_sound_and_as_many_as_brute_force_finds() {
    let mut counts = Vec::new();
    for seed in seeds(300) {
        let ebnf = grammar(seed);
        let oracle = Oracle::new(&ebnf, &*LEAF_LANGUAGES);
        let subject = Subject::new(&ebnf, Engine::Auto).unwrap();
        let sentences = STRINGS.iter().filter(|text| oracle.language().contains(text));
        for text in sentences.take(25) {
            let context = format!("seed {seed}, {text:?}:\n{}", lower(&ebnf).0);
            let forest = subject.forest(text).unwrap();
            assert_eq!(forest.count(), oracle.count(text), "{context}");
            let trees: Vec<_> = forest.trees().take(12).collect();
            assert_eq!(
                TreeCount::Exactly(trees.len() as u128),
                forest.count().min(TreeCount::Exactly(12))
            );
            assert_eq!(trees[0], subject.tree(text).unwrap(), "{context}");
            for (index, tree) in trees.iter().enumerate() {
                assert_sound(&ebnf, &oracle, tree, text);
                assert!(
                    seed % 2 == 1 || !trees[..index].contains(tree),
                    "twice: {tree}, {context}"
                );
            }
            counts.push(forest.count());
        }
    }
    assert!(counts.contains(&TreeCount::Infinite) && counts.contains(&TreeCount::Exactly(5)));
}

/// The leaves spell the input, and each node is its rule's alternative.
fn assert_sound(ebnf: &Ebnf, oracle: &Oracle, tree: &Tree<'_>, text: &str) {
    assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    for node in tree.root().descendants().filter(|node| !node.is_leaf()) {
        let rule: usize = node.rule().unwrap().parse().unwrap();
        assert!(oracle.derives(LEAVES.len(), rule, node.text()), "{tree}");
        assert_eq!(node.children().map(|child| child.text()).collect::<String>(), node.text());
        let written = |item: &Item| match *item {
            Item::One(Atom::Rule(rule)) => ebnf.rules[rule.index()].name.as_deref(),
            Item::One(Atom::Leaf(leaf)) if leaf.index() < 4 => Some(LEAVES[leaf.index()]),
            _ => None,
        };
        let items = &ebnf.rules[rule].alternatives[node.alternative().unwrap()].items;
        if let Some(written) = items.iter().map(written).collect::<Option<Vec<_>>>() {
            let found: Vec<_> = node.children().map(|it| it.rule().unwrap_or(it.text())).collect();
            assert_eq!(found, written, "{tree}");
        }
    }
}
