//! From the definitions of a file to its rules: which names there are, and what each stands for.

use super::Notation;
use super::difference::Difference;
use super::problem::{Mistake, Problem, Remark};
use super::skip::Skipping;
use super::token::{A_RULE, Characters, Definition, Kind, Token, has};
use crate::analysis::{first, follow, productive, reduce};
use crate::characters::write_key;
use crate::collections::{Interner, Sort, TextInterner};
use crate::cursor::Cursor;
use crate::ebnf::{Alternative, Atom, Ebnf, LeafKind};
use crate::grammar::NonterminalId;
use crate::lower::lower_tokens;
use crate::spelling::nearest;
use crate::text::line_and_column;
use std::ops::Range;

/// Past this many mistakes a file is hardly in its notation, and no more names are suggested.
const MOST_SUGGESTIONS: usize = 20;
/// Past this many, no more repeated rules are reported, since each costs a search for its line.
const MOST_MISTAKES: usize = 200;

/// What differs between notations once their tokens are known.
pub struct Conventions<'t> {
    pub notation: Notation,
    pub repeats: Repeats,
    /// The rules that a file may use without defining them.
    pub core: Vec<Definition<'t>>,
}

/// What a second definition of a name does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeats {
    Refused,
    /// Nothing if it is the same as the first; otherwise it is refused.
    MustAgree,
    AddAlternatives,
}

/// A file's rules, and what is still to be done to them.
#[derive(Default)]
pub struct Draft {
    pub ebnf: Ebnf,
    pub mistakes: Vec<Mistake>,
    pub remarks: Vec<(Remark, Range<usize>)>,
    /// By rule: the offset of the definition that it is part of.
    pub origins: Vec<usize>,
    pub differences: Vec<Difference>,
    pub skipping: Option<Skipping>,
    pub unusable: Unusable,
    /// The empty group that stands for each `$`.
    pub ends: Vec<(NonterminalId, Range<usize>)>,
    /// The start rule's name in its definition, or nothing if there is no start rule.
    pub start: Option<Option<Range<usize>>>,
    texts: Interner,
    /// By number in `texts`.
    leaves: Vec<Atom>,
}

/// The atoms that are a mistake only if a sentence could need them.
#[derive(Default)]
pub struct Unusable {
    atoms: Interner,
    mistakes: Vec<Mistake>,
}

impl Unusable {
    pub fn add(&mut self, atom: Atom, mistake: Mistake) {
        if self.atoms.insert(&[atom.key()]) {
            self.mistakes.push(mistake);
        }
    }

    pub fn mistake(&self, atom: Atom) -> Option<Mistake> {
        Some(self.mistakes[self.atoms.find(&[atom.key()])?].clone())
    }
}

impl Draft {
    pub fn new<'t>(
        text: &str,
        definitions: &[Definition<'t>],
        conventions: Conventions<'t>,
        start: Option<&str>,
        mistakes: Vec<Mistake>,
    ) -> Self {
        let draft = Self { mistakes, ..Self::default() };
        let (names, rules, core_needed) = (TextInterner::default(), Vec::new(), Vec::new());
        let mut reader = Reader { draft, conventions, names, rules, core_needed, origin: 0 };
        for definition in &reader.declare(text, definitions) {
            reader.define(definition);
        }
        let first =
            || Some(&*definitions.iter().find(|it| !it.name.text.starts_with('@'))?.name.text);
        match start.or(first()) {
            Some(name) => reader.start(name, place_of(name, definitions)),
            None if reader.draft.mistakes.is_empty() => {
                reader.draft.mistakes.push(Problem::Expected(A_RULE).at(text.len()..text.len()));
            }
            None => {}
        }
        while let Some(definition) = reader.core_needed.pop() {
            reader.define(&definition);
        }
        reader.draft
    }

    /// The leaf that matches one character of each set. Equal texts are one leaf.
    pub fn text(&mut self, name: &str, sets: &[Characters]) -> Atom {
        let mut key = Vec::new();
        for set in sets {
            write_key(set, &mut key);
        }
        let number = self.texts.intern(&key);
        if number == self.leaves.len() {
            let leaf = self.ebnf.add_leaf(name.to_owned(), LeafKind::Text(sets.to_vec()));
            self.leaves.push(Atom::Leaf(leaf));
        }
        self.leaves[number]
    }

    /// Reports what the start rule needs and cannot have, and a start rule without sentences.
    pub fn check_start(&mut self) {
        let Some(span) = self.start.take() else { return };
        let start = self.ebnf.start;
        for &atom in &reached(&self.ebnf, Atom::Rule(start)) {
            if let Some(mistake) = self.unusable.mistake(atom) {
                self.mistakes.push(mistake);
            }
        }
        if !self.mistakes.is_empty() {
            return;
        }
        let grammar = lower_tokens(&self.ebnf);
        if !productive(&grammar)[start.index()] {
            let problem = Problem::DerivesNothing(grammar.nonterminal(start).name.clone());
            self.mistakes.push(Mistake { span, problem });
        } else if !self.ends.is_empty() {
            let grammar = reduce(&grammar);
            let follow = follow(&grammar, &first(&grammar));
            for (end, span) in &self.ends {
                let next = &follow[end.index()];
                if next.len() > usize::from(next.contains(grammar.end())) {
                    self.mistakes.push(Problem::EarlyEnd.at(span.clone()));
                }
            }
        }
    }
}

/// An atom, and all that it can lead to.
pub fn reached(ebnf: &Ebnf, from: Atom) -> Vec<Atom> {
    let (mut found, mut seen, mut next) = (vec![from], Interner::default(), 0);
    seen.insert(&[from.key()]);
    while let Some(&atom) = found.get(next) {
        next += 1;
        let Atom::Rule(rule) = atom else { continue };
        for &used in &ebnf.rules[rule.index()].atoms() {
            if seen.insert(&[used.key()]) {
                found.push(used);
            }
        }
    }
    found
}

pub struct Reader<'t> {
    pub draft: Draft,
    pub conventions: Conventions<'t>,
    /// For ABNF they are in lower case.
    names: TextInterner,
    /// By number in `names`.
    rules: Vec<NonterminalId>,
    core_needed: Vec<Definition<'t>>,
    /// The offset of the definition that is being read.
    origin: usize,
}

/// Where a name stands in its first definition.
pub fn place_of(name: &str, definitions: &[Definition<'_>]) -> Option<Range<usize>> {
    Some(definitions.iter().find(|definition| definition.name.text == name)?.name.span.clone())
}

fn is_prose(definition: &Definition<'_>) -> bool {
    definition.sign.kind == Kind::Defines
        && matches!(definition.body, [it] if it.kind == Kind::Prose)
}

impl<'t> Reader<'t> {
    fn key(&self, name: &str) -> String {
        match self.conventions.notation {
            Notation::Abnf => name.to_ascii_lowercase(),
            Notation::Ebnf | Notation::Gbnf => name.to_owned(),
        }
    }

    fn known(&self, name: &str) -> Option<NonterminalId> {
        Some(self.rules[self.names.find(&self.key(name))?])
    }

    /// Numbers the file's rules in the order of their definitions, and gives the definitions that
    /// count. One that is only prose gives way to any other.
    fn declare(&mut self, text: &str, definitions: &[Definition<'t>]) -> Vec<Definition<'t>> {
        let (mut firsts, mut additions) = (Vec::<Definition<'t>>::new(), Vec::new());
        for &definition in definitions {
            let name = definition.name;
            let known = self.known(&name.text).map(|id| &mut firsts[id.index()]);
            let same = |first: &Definition<'_>| {
                let text = |it: &Definition<'_>| {
                    it.body.iter().fold(String::new(), |all, it| all + &it.text)
                };
                first.body.len() == definition.body.len() && text(first) == text(&definition)
            };
            match (known, self.conventions.repeats) {
                _ if definition.sign.kind == Kind::Extends => additions.push(definition),
                (None, _) if is_prose(&definition) && self.core_rule(&name.text).is_some() => {}
                (None, _) => {
                    self.origin = name.span.start;
                    self.add_rule(&name.text);
                    firsts.push(definition);
                }
                (Some(_), _) if is_prose(&definition) => {}
                (Some(first), _) if is_prose(first) => *first = definition,
                (Some(first), Repeats::MustAgree | Repeats::AddAlternatives) if same(first) => {}
                (Some(_), Repeats::AddAlternatives) => additions.push(definition),
                (Some(_), _) if self.draft.mistakes.len() >= MOST_MISTAKES => {}
                (Some(first), repeats) => {
                    let (line, _) = line_and_column(text, first.name.span.start);
                    self.draft.mistakes.push(name.mistake(match repeats {
                        Repeats::Refused => Problem::Repeated(name.text.to_string(), line),
                        _ => Problem::Redefined(name.text.to_string(), line),
                    }));
                    additions.push(definition);
                }
            }
        }
        firsts.append(&mut additions);
        firsts.order_by_key(|it| it.name.span.start);
        firsts
    }

    /// The name must be new.
    fn add_rule(&mut self, name: &str) -> NonterminalId {
        let id = self.add_group(Vec::new());
        self.draft.ebnf.rules[id.index()].name = Some(name.to_owned());
        self.names.insert(&self.key(name));
        self.rules.push(id);
        id
    }

    pub fn add_group(&mut self, alternatives: Vec<Alternative>) -> NonterminalId {
        self.draft.origins.push(self.origin);
        self.draft.ebnf.add_rule(None, alternatives)
    }

    fn core_rule(&self, name: &str) -> Option<Definition<'t>> {
        self.conventions.core.iter().find(|core| core.name.text.eq_ignore_ascii_case(name)).copied()
    }

    /// The file's own rule of this name, else the core rule.
    fn rule(&mut self, name: &str) -> Option<NonterminalId> {
        if let Some(own) = self.known(name) {
            return Some(own);
        }
        let core = self.core_rule(name)?;
        self.core_needed.push(core);
        Some(self.add_rule(&core.name.text))
    }

    /// What a name in a rule stands for.
    pub fn name(&mut self, token: &Token<'_>) -> Atom {
        if let Some(rule) = self.rule(&token.text) {
            return Atom::Rule(rule);
        }
        self.draft.mistakes.push(token.mistake(self.undefined(&token.text)));
        self.draft.text(&token.text, &[])
    }

    /// What prose stands for: the rule that it cites, as in `<host, see RFC 3986>`, if the file has
    /// that rule under exactly that name. Otherwise it matches nothing.
    pub fn prose(&mut self, token: &Token<'_>, owner: NonterminalId) -> Atom {
        let mut words = Cursor { rest: &token.text };
        let is_bracketed = words.eat("<");
        let cited = words.take_while(|letter| !matches!(letter, ',' | '>')).trim();
        if is_bracketed
            && let Some(rule) = self.rule(cited)
            && rule != owner
            && self.draft.ebnf.rules[rule.index()].name.as_deref() == Some(cited)
        {
            return Atom::Rule(rule);
        }
        let leaf =
            self.draft.ebnf.add_leaf(token.text.to_string(), LeafKind::Text(vec![Vec::new()]));
        self.draft.unusable.add(Atom::Leaf(leaf), token.mistake(Problem::Prose));
        Atom::Leaf(leaf)
    }

    fn undefined(&self, name: &str) -> Problem {
        let own = self.draft.ebnf.rules.iter().filter_map(|rule| rule.name.as_deref());
        let known = own.chain(self.conventions.core.iter().map(|core| &*core.name.text));
        let nearest = (self.draft.mistakes.len() < MOST_SUGGESTIONS).then(|| nearest(name, known));
        Problem::Undefined(name.to_owned(), nearest.flatten().map(str::to_owned))
    }

    fn start(&mut self, name: &str, written: Option<Range<usize>>) {
        let Some(start) = self.rule(name) else {
            return self.draft.mistakes.push(Mistake { span: None, problem: self.undefined(name) });
        };
        self.draft.ebnf.start = start;
        self.draft.start = Some(written);
    }

    fn define(&mut self, definition: &Definition<'t>) {
        let Definition { name, body, .. } = *definition;
        self.origin = name.span.start;
        let Some(rule) = self.rule(&name.text) else {
            self.add_rule(&name.text);
            let problem = Problem::NothingToExtend(name.text.to_string());
            return self.draft.mistakes.push(name.mistake(problem));
        };
        if !has(body, &Kind::Mistake) {
            match self.body(definition, rule) {
                Ok(mut more) => self.draft.ebnf.rules[rule.index()].alternatives.append(&mut more),
                Err(mistake) => self.draft.mistakes.push(mistake),
            }
        }
    }
}
