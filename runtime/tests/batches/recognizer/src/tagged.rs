//! Tagged automata, run without generating code, so that many more patterns can be tried.

use crate::draw::{
    ATOMS, BYTE_ATOMS, LARGE_CLASSES, LOOKS, group_names, pattern_with_groups, seed,
};
use crate::groups::{Oracle, Spans};
use fa::__private::recognizer::neighbor_at;
use fa::Span;
use fa_automata::budget::Budget;
use fa_automata::regular::Unit;
use fa_regular::tagged::{Base, Builder, GroupId, Place, Scope, TaggedDfa, TaggedNfa};
use fastrand::Rng;

fn automaton(pattern: &str, unit: Unit, scope: Scope) -> TaggedNfa {
    let parser = &mut regex_syntax::ParserBuilder::new().utf8(unit == Unit::Char).build();
    let (mut builder, budget) =
        (Builder::new(unit, scope, group_names(pattern)), &mut Budget::default());
    let part = builder.part(budget).unwrap();
    builder.regex(&parser.parse(pattern).unwrap(), part, budget).unwrap();
    builder.finish(part, budget).unwrap()
}

/// The symbols of a text, each after its offset.
fn symbols(text: &[u8], unit: Unit) -> Vec<(usize, u32)> {
    match unit {
        Unit::Byte => text.iter().map(|&byte| byte.into()).enumerate().collect(),
        Unit::Char => crate::as_text(text).char_indices().map(|(at, it)| (at, it.into())).collect(),
    }
}

fn run(tagged: &TaggedDfa, unit: Unit, text: &[u8], span: Span) -> Option<Spans> {
    let mut state = tagged.dfa.entries()[0][neighbor_at(text, span.start.wrapping_sub(1))];
    let mut registers = vec![None; tagged.registers];
    for (at, symbol) in symbols(&text[span.clone()], unit) {
        registers[0] = Some(span.start + at);
        let (class, before) = (tagged.dfa.classes().class_of(symbol).unwrap(), registers.clone());
        for assignment in &tagged.actions[tagged.action_row(state)[class.index()].index()] {
            registers[assignment.to.index()] = before[assignment.from.index()];
        }
        state = tagged.dfa.next(state, class);
    }
    registers[0] = Some(span.end);
    let exit = &tagged.exits[tagged.exits_of(state)[neighbor_at(text, span.end)]?.index()];
    let offset = |place: Place| match place.base {
        Base::Start => span.start.checked_add_signed(place.offset),
        Base::End => span.end.checked_add_signed(place.offset),
        Base::Column(column) => registers[exit[column].index()]?.checked_add_signed(place.offset),
    };
    Some(
        tagged
            .places
            .chunks(2)
            .map(|ends| Some(offset(ends[0])?..offset(ends[1]).unwrap()))
            .collect(),
    )
}

/// A text that leads through the automaton at random, and so is often a match.
fn walk(tagged: &TaggedDfa, unit: Unit, rng: &mut Rng) -> Vec<u8> {
    let (dfa, mut text) = (&tagged.dfa, Vec::new());
    let (live, mut state) = (dfa.live(|label| label.bits() != 0), dfa.entries()[0][rng.usize(..5)]);
    while dfa.label(state).bits() == 0 && text.len() < 30 || rng.u8(..4) > 0 {
        let onward = dfa.classes().ids().filter(|&class| live[dfa.next(state, class).index()]);
        let Some(class) = rng.choice(onward.collect::<Vec<_>>()) else { break };
        text.extend(encoded(&[dfa.classes().example(class)], unit));
        state = dfa.next(state, class);
    }
    text
}

fn encoded(symbols: &[u32], unit: Unit) -> Vec<u8> {
    match unit {
        Unit::Byte => symbols.iter().map(|&symbol| symbol as u8).collect(),
        Unit::Char => {
            symbols.iter().filter_map(|&it| char::from_u32(it)).collect::<String>().into()
        }
    }
}

#[test]
fn every_form_of_the_automaton_gives_the_groups_of_the_regex_crate() {
    const AROUND: [&str; 6] = ["", "", "a", " ", "\n", "\r"];
    let (rng, mut matched) = (&mut Rng::with_seed(seed()), 0);
    for index in 0..200 {
        let (extra, unit) = match index % 20 {
            0 => (LARGE_CLASSES, Unit::Char),
            1..4 => (BYTE_ATOMS, Unit::Byte),
            4..11 => (LOOKS, Unit::Char),
            _ => (ATOMS, Unit::Char),
        };
        let pattern = pattern_with_groups(rng, 2 + index % 3 / 2, extra);
        let (mut oracle, budget) =
            (Oracle::new(&pattern, unit == Unit::Byte), &mut Budget::default());
        let nfa = automaton(&pattern, unit, Scope::Whole);
        let whole = TaggedDfa::new(&nfa, budget).unwrap();
        let in_text = TaggedDfa::new(&automaton(&pattern, unit, Scope::InText), budget).unwrap();
        let known = in_text.for_known_match();
        let absences: Vec<_> = GroupId::all(nfa.groups.wanted.len())
            .map(|group| whole.shortest_without(group, budget).unwrap())
            .collect();
        for (group, example) in absences.iter().enumerate() {
            let Some(text) = example.as_ref().map(|symbols| encoded(symbols, unit)) else {
                continue;
            };
            assert_eq!(oracle.groups(&text, 0..text.len()).unwrap()[group], None, "{pattern}");
        }
        for _ in 0..12 {
            let inner = walk(&in_text, unit, rng);
            let case = format!("{pattern} on {}", inner.escape_ascii());
            let letters: Vec<_> = symbols(&inner, unit).iter().map(|symbol| symbol.1).collect();
            let expected = oracle.groups(&inner, 0..inner.len());
            assert_eq!(run(&whole, unit, &inner, 0..inner.len()), expected, "{case}");
            assert_eq!(nfa.simulate(&mut letters.iter().copied()), expected, "{case}");
            for (span, example) in expected.iter().flatten().zip(&absences) {
                let is_shortest = example.as_ref().is_some_and(|it| it.len() <= letters.len());
                assert!(span.is_some() || is_shortest, "{case}");
            }

            let [before, after] = [(); 2].map(|()| rng.choice(AROUND).unwrap().as_bytes());
            let (text, span) =
                ([before, &inner, after].concat(), before.len()..before.len() + inner.len());
            let case = format!("{pattern} on {span:?} of {}", text.escape_ascii());
            let expected = oracle.groups(&text, span.clone());
            assert_eq!(run(&in_text, unit, &text, span.clone()), expected, "{case}");
            if expected.is_some() {
                assert_eq!(run(&known, unit, &text, span), expected, "{case}");
                matched += 1;
            }
        }
    }
    assert!(matched > 1000, "only {matched} texts matched");
}

#[test]
fn a_tag_at_a_fixed_distance_takes_no_register() {
    let columns = |pattern| {
        let nfa = automaton(pattern, Unit::Char, Scope::Whole);
        TaggedDfa::new(&nfa, &mut Budget::default()).unwrap().columns()
    };
    assert_eq!(columns("(?<a>[0-9]{4})-(?<b>ab|é)(?<c>.*)!(?<d>[a-z])"), 0);
    assert_eq!(columns("(?<key>[a-z]+)=(?<value>.*)"), 1);
    assert_eq!(columns("a*(?:-(?<a>[0-9]{2})-(?<b>[0-9]{2}))?b*"), 1);
    // A digit of Unicode has from one to four bytes.
    assert_eq!(columns(r"(?<a>\d{4}).*"), 1);
}
