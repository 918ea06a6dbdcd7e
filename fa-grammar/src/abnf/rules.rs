//! From ABNF tokens to rules.

use super::error::{AbnfError, AbnfProblem};
use super::tokens::{Characters, Kind, Token, tokens};
use crate::analysis::productive;
use crate::collections::{CollectVec, Sort};
use crate::ebnf::{Alternative, Atom, Ebnf, Item, LeafId, LeafKind};
use crate::grammar::NonterminalId;
use crate::lower::lower_tokens;
use crate::spelling::nearest;
use crate::text::line_and_column;
use std::collections::HashMap;
use std::ops::Range;

const CORE_RULES: &str = include_str!("core.abnf");

/// Past this many mistakes a file is hardly ABNF, and no more names are suggested.
const MOST_SUGGESTIONS: usize = 20;

/// Reads ABNF (RFC 5234 and 7405), with `start` or else its first rule as the start rule. The core
/// rules that it uses and does not define are added.
///
/// # Errors
///
/// Every mistake, in the order of the text.
pub fn read(text: &str, start: Option<&str>) -> Result<Ebnf, Vec<AbnfError>> {
    let mut errors = Vec::new();
    let (own, core) = (tokens(text, &mut errors), tokens(CORE_RULES, &mut errors));
    let (own, core) = (definitions(&own, &mut errors), definitions(&core, &mut errors));
    let mut reader = Reader { errors, core, ..Reader::default() };
    reader.declare(text, &own);
    own.iter().for_each(|definition| reader.define(definition));
    let start = start.or(own.first().map(|first| first.name.text));
    let start = reader.start(start, text);
    while let Some(definition) = reader.core_needed.pop() {
        reader.define(&definition);
    }
    if let Some(start) = start {
        reader.ebnf.start = start;
        reader.check_start(&own);
    }
    let Reader { ebnf, mut errors, .. } = reader;
    errors.order_by_key(|error| error.span.as_ref().map(|span| span.start));
    if errors.is_empty() { Ok(ebnf) } else { Err(errors) }
}

#[derive(Clone, Copy)]
struct Definition<'t> {
    name: &'t Token<'t>,
    sign: &'t Token<'t>,
    body: &'t [Token<'t>],
}

fn definitions<'t>(tokens: &'t [Token<'t>], errors: &mut Vec<AbnfError>) -> Vec<Definition<'t>> {
    let begins_rule = |&at: &usize| {
        let sign = tokens.get(at + 1).map(|sign| &sign.kind);
        tokens[at].begins_line
            && tokens[at].kind == Kind::Name
            && matches!(sign, Some(Kind::Defines | Kind::Extends))
    };
    let bounds = (0..tokens.len()).filter(begins_rule).chain([tokens.len()]).collect_vec();
    if bounds[0] > 0 && tokens[..bounds[0]].iter().all(|token| token.kind != Kind::Mistake) {
        errors.push(AbnfProblem::Expected("a rule: `name = ...`").at(tokens[0].span.clone()));
    }
    let definition = |pair: &[usize]| Definition {
        name: &tokens[pair[0]],
        sign: &tokens[pair[0] + 1],
        body: &tokens[pair[0] + 2..pair[1]],
    };
    bounds.windows(2).map(definition).collect_vec()
}

/// A rule's body or a bracket that is being read.
#[derive(Default)]
struct Group<'t> {
    opener: Option<&'t Token<'t>>,
    alternatives: Vec<Alternative>,
    items: Vec<Item>,
    /// A count that waits for its element.
    count: Option<(u32, Option<u32>)>,
    /// Whether the current alternative has an element and no count waits.
    can_end: bool,
}

impl Group<'_> {
    fn add(&mut self, atom: Atom) {
        self.items.push(match self.count.take() {
            Some((min, max)) => Item::Counted { atom, min, max },
            None => Item::One(atom),
        });
        self.can_end = true;
    }

    fn end_alternative(&mut self, at: &Token<'_>) -> Result<(), AbnfError> {
        if !std::mem::take(&mut self.can_end) {
            let element = "an element beside this; write `\"\"` for the empty string";
            return Err(AbnfProblem::Expected(element).at(at.span.clone()));
        }
        self.alternatives.push(std::mem::take(&mut self.items).into());
        Ok(())
    }
}

#[derive(Default)]
struct Reader<'t> {
    ebnf: Ebnf,
    errors: Vec<AbnfError>,
    /// By name in lower case.
    rules: HashMap<String, NonterminalId>,
    leaves: HashMap<Vec<Characters>, LeafId>,
    prose: HashMap<LeafId, Range<usize>>,
    core: Vec<Definition<'t>>,
    core_needed: Vec<Definition<'t>>,
}

impl<'t> Reader<'t> {
    /// Numbers the file's rules in the order of their definitions.
    fn declare(&mut self, text: &str, definitions: &[Definition<'t>]) {
        let mut offsets = Vec::new();
        for Definition { name, .. } in definitions.iter().filter(|it| it.sign.kind == Kind::Defines)
        {
            if let Some(earlier) = self.rules.get(&name.text.to_ascii_lowercase()) {
                let (line, _) = line_and_column(text, offsets[earlier.index()]);
                self.errors
                    .push(AbnfProblem::Repeated(name.text.into(), line).at(name.span.clone()));
            } else {
                self.add_rule(name.text);
                offsets.push(name.span.start);
            }
        }
    }

    fn add_rule(&mut self, name: &str) -> NonterminalId {
        let id = self.ebnf.add_rule(Some(name.to_owned()), Vec::new());
        self.rules.insert(name.to_ascii_lowercase(), id);
        id
    }

    /// The file's own rule of this name, else the core rule.
    fn rule(&mut self, name: &str) -> Option<NonterminalId> {
        self.rules.get(&name.to_ascii_lowercase()).copied().or_else(|| {
            let core = *self.core.iter().find(|core| core.name.text.eq_ignore_ascii_case(name))?;
            self.core_needed.push(core);
            Some(self.add_rule(core.name.text))
        })
    }

    fn undefined(&self, name: &str) -> AbnfProblem {
        let own = self.ebnf.rules.iter().filter_map(|rule| rule.name.as_deref());
        let known = own.chain(self.core.iter().map(|core| core.name.text));
        let nearest = (self.errors.len() < MOST_SUGGESTIONS).then(|| nearest(name, known));
        AbnfProblem::Undefined(name.to_owned(), nearest.flatten().map(str::to_owned))
    }

    fn start(&mut self, name: Option<&str>, text: &str) -> Option<NonterminalId> {
        let Some(name) = name else {
            if self.errors.is_empty() {
                self.errors
                    .push(AbnfProblem::Expected("a rule: `name = ...`").at(text.len()..text.len()));
            }
            return None;
        };
        let start = self.rule(name);
        if start.is_none() {
            self.errors.push(AbnfError { span: None, problem: self.undefined(name) });
        }
        start
    }

    fn define(&mut self, definition: &Definition<'t>) {
        let Definition { name, body, .. } = *definition;
        let Some(rule) = self.rule(name.text) else {
            self.add_rule(name.text);
            return self
                .errors
                .push(AbnfProblem::NothingToExtend(name.text.into()).at(name.span.clone()));
        };
        if body.iter().all(|token| token.kind != Kind::Mistake) {
            match self.alternatives(definition) {
                Ok(alternatives) => self.ebnf.rules[rule.index()].alternatives.extend(alternatives),
                Err(error) => self.errors.push(error),
            }
        }
    }

    fn alternatives(&mut self, definition: &Definition<'t>) -> Result<Vec<Alternative>, AbnfError> {
        let (mut group, mut outer) = (Group::default(), Vec::new());
        for token in definition.body {
            let mistake = |problem: AbnfProblem| problem.at(token.span.clone());
            match &token.kind {
                Kind::Name => match self.rule(token.text) {
                    Some(rule) => group.add(Atom::Rule(rule)),
                    None => {
                        self.errors.push(mistake(self.undefined(token.text)));
                        group.add(self.text(token, &[]));
                    }
                },
                Kind::Text(sets) => group.add(self.text(token, sets)),
                Kind::Prose => {
                    let leaf = self.ebnf.add_leaf(token.text, LeafKind::Text(vec![Vec::new()]));
                    self.prose.insert(leaf, token.span.clone());
                    group.add(Atom::Leaf(leaf));
                }
                &Kind::Count { min, max } if group.count.is_none() => {
                    (group.count, group.can_end) = (Some((min, max)), false);
                }
                Kind::Count { .. } => {
                    return Err(mistake(AbnfProblem::Expected("an element after a count")));
                }
                Kind::Slash => group.end_alternative(token)?,
                Kind::Open(_) => {
                    let inner = Group { opener: Some(token), ..Group::default() };
                    outer.push(std::mem::replace(&mut group, inner));
                }
                &Kind::Close(closer) => {
                    let fits = group.opener.is_some_and(|it| it.kind == Kind::Open(closer));
                    let around = outer.pop().filter(|_| fits);
                    let around = around.ok_or_else(|| mistake(AbnfProblem::Unopened(closer)))?;
                    group.end_alternative(token)?;
                    let inner = std::mem::replace(&mut group, around);
                    self.close(inner.alternatives, closer, &mut group);
                }
                Kind::Defines | Kind::Extends | Kind::Mistake => {
                    return Err(mistake(AbnfProblem::Expected(
                        "each rule to begin a line, with its name",
                    )));
                }
            }
        }
        if let Some(Token { kind: Kind::Open(closer), span, .. }) = group.opener {
            return Err(AbnfProblem::Unclosed(*closer).at(span.clone()));
        }
        group.end_alternative(definition.body.last().unwrap_or(definition.sign))?;
        Ok(group.alternatives)
    }

    /// Adds a bracket's contents to the group around it, with as few helper rules as will do.
    fn close(&mut self, mut inside: Vec<Alternative>, closer: char, around: &mut Group<'_>) {
        if closer == ']' {
            let option = Item::Optional(self.atom(inside));
            inside = vec![vec![option].into()];
        }
        if let ([only], None) = (&mut inside[..], around.count) {
            around.items.append(&mut only.items);
            around.can_end = true;
        } else {
            around.add(self.atom(inside));
        }
    }

    fn atom(&mut self, alternatives: Vec<Alternative>) -> Atom {
        if let [only] = &alternatives[..]
            && let [Item::One(atom)] = only.items[..]
        {
            return atom;
        }
        Atom::Rule(self.ebnf.add_rule(None, alternatives))
    }

    fn text(&mut self, token: &Token<'_>, sets: &[Characters]) -> Atom {
        let add = || self.ebnf.add_leaf(token.text, LeafKind::Text(sets.to_vec()));
        Atom::Leaf(*self.leaves.entry(sets.to_vec()).or_insert_with(add))
    }

    /// Reports the prose that the start rule reaches, and a start rule without sentences.
    fn check_start(&mut self, definitions: &[Definition<'_>]) {
        let start = self.ebnf.start;
        let mut seen = vec![false; self.ebnf.rules.len()];
        let mut pending = vec![Atom::Rule(start)];
        while let Some(atom) = pending.pop() {
            match atom {
                Atom::Leaf(leaf) => {
                    self.errors
                        .extend(self.prose.remove(&leaf).map(|it| AbnfProblem::Prose.at(it)));
                }
                Atom::Rule(rule) if !std::mem::replace(&mut seen[rule.index()], true) => {
                    let items =
                        self.ebnf.rules[rule.index()].alternatives.iter().flat_map(|it| &it.items);
                    pending.extend(items.flat_map(|item| item.atoms()));
                }
                Atom::Rule(_) => {}
            }
        }
        if self.errors.is_empty() && !productive(&lower_tokens(&self.ebnf))[start.index()] {
            let name = self.ebnf.rules[start.index()].name.clone().unwrap_or_default();
            let place = definitions.iter().find(|it| it.name.text == name);
            let span = place.map(|definition| definition.name.span.clone());
            self.errors.push(AbnfError { span, problem: AbnfProblem::DerivesNothing(name) });
        }
    }
}
