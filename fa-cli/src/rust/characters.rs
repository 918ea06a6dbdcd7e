//! Rules with groups and repetitions as a `grammar!` over characters.
//!
//! A group is written in place if it is used once and is not deep. Any other becomes a rule, as
//! does a large count, which `grammar!` has no form for. So the text grows no faster than the rules.

use std::collections::HashMap;
use std::fmt::Write;

use fa_automata::collections::{CollectVec, Sort};
use fa_compile::regular::{SymbolSet, Unit};
use fa_grammar::analysis::{productive, reachable};
use fa_grammar::ebnf::{Alternative, Atom, Ebnf, Item, LeafKind};
use fa_grammar::grammar::NonterminalId;
use fa_grammar::lower::{expansions, lower_tokens};

use super::{INDENT, Names, WIDTH, is_reserved_for_rules, rule_lines};

/// How deep groups are written in place.
const DEEPEST_GROUP: usize = 12;
/// The largest count that is spelt out as so many symbols.
const LARGEST_COUNT: u32 = 6;
/// A class with no characters.
const NOTHING: &str = r#"regex(r"[a&&b]")"#;

pub fn write(ebnf: &Ebnf) -> String {
    let grammar = lower_tokens(ebnf);
    let (productive, reachable) = (productive(&grammar), reachable(&grammar));
    let mut writer = Writer::new(ebnf);
    let mut text = "fa::grammar! {\n    pub grammar Grammar {\n".to_owned();
    let mut named = writer.names.keys().copied().collect_vec();
    named.order_by_key(|part| match *part {
        Item::One(Atom::Rule(rule)) => Some((rule != ebnf.start, rule)),
        _ => None,
    });
    for root in named {
        let Item::One(Atom::Rule(id)) = root else { continue };
        (writer.owner, writer.pending) = (writer.names[&root].clone(), vec![root]);
        while let Some(part) = writer.pending.pop() {
            let rule = if let Item::One(Atom::Rule(rule)) = part { rule } else { id };
            if !productive[rule.index()] || !reachable[rule.index()] || !productive[id.index()] {
                _ = writeln!(text, "{INDENT}#[allow(unused)]");
            }
            let (alternatives, name) = (writer.definition(part), &writer.names[&part]);
            let lines = rule_lines(name, &packed(alternatives, name));
            lines.iter().for_each(|line| _ = writeln!(text, "{line}"));
        }
    }
    text + "    }\n}\n"
}

/// The alternatives, with several to a line if all fit on one or each is short.
fn packed(alternatives: Vec<String>, name: &str) -> Vec<String> {
    let (room, whole) =
        (WIDTH.saturating_sub(INDENT.len() + name.len() + 4), alternatives.join(" | "));
    if whole.len() <= room {
        return vec![whole];
    } else if alternatives.iter().any(|alternative| alternative.len() > room / 6) {
        return alternatives;
    }
    let mut lines: Vec<String> = Vec::new();
    for alternative in alternatives {
        match lines.last_mut().filter(|line| line.len() + 3 + alternative.len() <= room) {
            Some(line) => _ = write!(line, " | {alternative}"),
            None => lines.push(alternative),
        }
    }
    lines
}

struct Writer<'e> {
    ebnf: &'e Ebnf,
    /// By rule: whether it would be written more than once.
    is_shared: Vec<bool>,
    identifiers: Names,
    /// The rules, and the groups and counts that have become rules.
    names: HashMap<Item, String>,
    /// Those that have a name and are still to be written.
    pending: Vec<Item>,
    /// The rule that new ones are named after.
    owner: String,
}

impl<'e> Writer<'e> {
    fn new(ebnf: &'e Ebnf) -> Self {
        let mut uses = vec![0_usize; ebnf.rules.len()];
        let alternatives = ebnf.rules.iter().flat_map(|rule| &rule.alternatives);
        for &item in alternatives.flat_map(|alternative| &alternative.items) {
            let is_copied =
                matches!(item, Item::Counted { min, max, .. } if max.unwrap_or(min) > 1);
            for atom in item.atoms() {
                if let Atom::Rule(rule) = atom {
                    uses[rule.index()] += 1 + usize::from(is_copied);
                }
            }
        }
        let mut rules = NonterminalId::all(ebnf.rules.len())
            .filter_map_vec(|id| Some((id, ebnf.rules[id.index()].name.as_deref()?)));
        rules.order_by_key(|&(id, _)| id != ebnf.start);
        let mut identifiers = Names::default();
        let wanted = rules.iter().map_vec(|rule| rule.1.trim_start_matches('@'));
        let mut names = HashMap::new();
        for (rule, name) in rules.iter().zip(identifiers.all(&wanted, is_reserved_for_rules)) {
            names.entry(Item::One(Atom::Rule(rule.0))).or_insert(name);
        }
        Self {
            ebnf,
            is_shared: uses.into_iter().map_vec(|uses| uses > 1),
            identifiers,
            names,
            pending: Vec::new(),
            owner: String::new(),
        }
    }

    /// The name of a rule, or of the one that is made for a group or a count.
    fn name(&mut self, part: Item) -> String {
        let make = || {
            self.pending.push(part);
            self.identifiers.fresh(&format!("{}_part", self.owner))
        };
        self.names.entry(part).or_insert_with(make).clone()
    }

    fn definition(&mut self, part: Item) -> Vec<String> {
        match part {
            Item::One(Atom::Rule(rule)) => {
                self.alternatives(&self.ebnf.rules[rule.index()].alternatives, 0)
            }
            _ => expansions(part).iter().map_vec(|(_, items)| self.sequence(items, 0)),
        }
    }

    fn alternatives(&mut self, all: &[Alternative], depth: usize) -> Vec<String> {
        if all.is_empty() {
            return vec![NOTHING.to_owned()];
        }
        all.iter().map_vec(|alternative| self.sequence(&alternative.items, depth))
    }

    fn sequence(&mut self, items: &[Item], depth: usize) -> String {
        let mut written = items.iter().map_vec(|&item| self.item(item, depth));
        written.retain(|item| !item.is_empty());
        written.join(" ")
    }

    fn item(&mut self, item: Item, depth: usize) -> String {
        let (atom, min, max) = match item {
            Item::One(atom) => return self.atom(atom, depth),
            Item::Optional(atom) => (atom, 0, Some(1)),
            Item::Star(atom, None) => (atom, 0, None),
            Item::Plus(atom, None) => (atom, 1, None),
            Item::Star(..) | Item::Plus(..) => unreachable!("only `grammar!` has separators"),
            Item::Counted { max: Some(0), .. } => return String::new(),
            Item::Counted { min, max, .. } if max.unwrap_or(min) > LARGEST_COUNT => {
                return self.name(item);
            }
            Item::Counted { atom, min, max } => (atom, min, max),
        };
        let atom = self.atom(atom, depth);
        let mut parts = vec![atom.clone(); min as usize];
        match (max, parts.last_mut()) {
            (None, Some(last)) => last.push('+'),
            (None, None) => parts.push(format!("{atom}*")),
            // Each option lies within the one before, so that a count has one parse.
            (Some(max), _) => parts.extend((min..max).fold(None, |inner, _| match inner {
                None => Some(format!("{atom}?")),
                Some(inner) => Some(format!("({atom} {inner})?")),
            })),
        }
        parts.join(" ")
    }

    fn atom(&mut self, atom: Atom, depth: usize) -> String {
        let id = match atom {
            Atom::Leaf(leaf) => return terminal(&self.ebnf.leaves[leaf.index()].kind),
            Atom::Rule(id) => id,
        };
        let rule = &self.ebnf.rules[id.index()];
        if rule.name.is_some() || self.is_shared[id.index()] || depth == DEEPEST_GROUP {
            return self.name(Item::One(atom));
        }
        format!("({})", self.alternatives(&rule.alternatives, depth + 1).join(" | "))
    }
}

fn terminal(kind: &LeafKind) -> String {
    let LeafKind::Text(sets) = kind else {
        unreachable!("only `grammar!` has tokens and patterns")
    };
    let letter = |set: &Vec<(u32, u32)>| match set[..] {
        [(first, last)] if first == last => char::from_u32(first),
        _ => None,
    };
    // `ignore(case)` lets `k` match the Kelvin sign and `s` the long s, which ABNF does not.
    let in_either_case = |set: &Vec<(u32, u32)>| {
        let lower = char::from_u32(set.last()?.0)?;
        let upper = u32::from(lower.to_ascii_uppercase());
        let cases = [(upper, upper), (u32::from(lower), u32::from(lower))];
        let is_letter = lower.is_ascii_lowercase() && !"ks".contains(lower) && *set == cases;
        letter(set).filter(|it| it.is_ascii() && !it.is_alphabetic()).or(is_letter.then_some(lower))
    };
    let spell = |letter: &dyn Fn(&_) -> Option<char>| {
        let letters = sets.iter().filter_map_vec(letter);
        (letters.len() == sets.len()).then(|| String::from_iter(&letters))
    };
    if let Some(text) = spell(&letter) {
        format!("{text:?}")
    } else if let Some(text) = spell(&in_either_case) {
        format!("token({text:?}, ignore(case))")
    } else {
        format!("regex(r\"{}\")", sets.iter().map_vec(|set| class(set)).join(""))
    }
}

fn class(ranges: &[(u32, u32)]) -> String {
    let letter = |code: u32| match char::from_u32(code) {
        Some(sign @ ('\\' | '[' | ']' | '^' | '-' | '&' | '~')) => format!("\\{sign}"),
        Some(letter) if letter.is_ascii_graphic() && letter != '"' => letter.to_string(),
        _ => format!("\\x{{{code:X}}}"),
    };
    let set = SymbolSet::from_ranges(ranges.iter().copied());
    let all = Unit::Char.alphabet();
    let (set, others) = (set.intersection(&all), all.difference(&set));
    let is_negated = !others.is_empty() && others.len() < set.len() && others.len() < 256;
    let range = |&(first, last): &(u32, u32)| match first == last {
        true => letter(first),
        false => format!("{}-{}", letter(first), letter(last)),
    };
    match is_negated {
        _ if set.is_empty() => "[a&&b]".to_owned(),
        true => format!("[^{}]", others.ranges().iter().map_vec(range).join("")),
        false => format!("[{}]", set.ranges().iter().map_vec(range).join("")),
    }
}
