//! Turns the conflicts of a grammar into errors: both rules, an example, and the likely fix.

use proc_macro2::Span;
use std::fmt;

use super::sentence::Speller;
use super::written::show_item;
use super::{Lowered, engine, over_budget};
use crate::budget::Budget;
use crate::collections::{CollectVec, Interner, TextInterner};
use crate::context_free::conflict::{Example, Examples, Piece};
use crate::context_free::grammar::{
    Applied, Grammar, NonterminalId, Origin, Production, ProductionId, Resolution, Role, Symbol,
    TerminalId,
};
use crate::context_free::lr::{Action, Automaton, Conflict, Item};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::plan::grammar::Engine;
use crate::spec::grammar::GrammarSpec;

/// The most errors for one grammar.
const MOST_REPORTS: usize = 8;
/// The allowance of each search, in millions of steps. With [`MOST_REPORTS`] it bounds the time
/// for all of them to a few seconds in an unoptimised macro.
const SEARCH_MILLIONS: u64 = 2;
/// The most conflicts that are sorted into kinds.
const MOST_CONFLICTS: usize = 20_000;
/// The most terminals listed in one message.
const MOST_LISTED: usize = 12;

/// One kind of conflict, explained.
struct ConflictProblem {
    /// Why it is told.
    heading: &'static str,
    /// The sentence that has two derivations, and those.
    ambiguity: Option<(String, [String; 2])>,
    prefix: String,
    next: String,
    /// What the parser could do, and in which rule.
    choices: [(&'static str, String); 2],
    /// How many more are like it, and their look-aheads.
    alike: (usize, String),
    /// How many further kinds go unreported.
    unreported: usize,
    advice: String,
}

impl fmt::Display for ConflictProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ambiguity, prefix, next, choices, advice, .. } = self;
        write!(f, "{}: ", self.heading)?;
        match ambiguity {
            Some((sentence, _)) if sentence.is_empty() => {
                writeln!(f, "the grammar is ambiguous, as the empty input has two derivations")?;
            }
            Some((sentence, _)) => {
                writeln!(f, "the grammar is ambiguous, as `{sentence}` has two derivations")?;
            }
            None => writeln!(f, "one symbol of look-ahead does not say which rule applies")?,
        }
        let place =
            if prefix.is_empty() { "at the start".into() } else { format!("after `{prefix}`") };
        writeln!(f, "{place}, with {next} next, the parser can")?;
        for number in 0..2 {
            let (verb, rule) = &choices[number];
            writeln!(f, "  {}. {verb:<9}{rule}", number + 1)?;
            if let Some((_, derivations)) = ambiguity {
                writeln!(f, "     giving   {}", derivations[number])?;
            }
        }
        match &self.alike {
            (0, _) => {}
            (1, before) => writeln!(f, "1 more conflict is like this one, before {before}")?,
            (count, before) => {
                writeln!(f, "{count} more conflicts are like this one, before {before}")?
            }
        }
        if self.unreported > 0 {
            writeln!(f, "other kinds of conflict are not shown: {}", self.unreported)?;
        }
        f.write_str(advice)
    }
}

/// A conflict, as the two written items that disagree. No second item means accepting the input.
pub(super) struct Clash {
    pub(super) conflict: Conflict,
    pub(super) ends: Item,
    pub(super) other: Option<Item>,
}

/// What conflicts that have one cause have in common.
pub(super) enum Kind {
    /// An alternative of this rule ends in an operand, and an operator could extend that operand.
    Operators(NonterminalId),
    /// This production could end, or the parser could read on.
    ReadOn(ProductionId),
    /// Either production could end.
    Either(ProductionId, ProductionId),
}

/// Reports the conflicts of the grammar that `parse` would run, which has some.
pub(super) fn report<T>(
    spec: &GrammarSpec,
    lowered: &Lowered,
    diagnostics: &mut Diagnostics,
) -> Option<T> {
    let tell = &mut |span, problem| diagnostics.error(span, problem);
    if let Err(error) = problems(spec, lowered, lowered.for_parser(), MOST_REPORTS, tell) {
        diagnostics.push(error);
    }
    None
}

/// A warning for each kind of conflict that `#[resolve(yacc)]` settles in a grammar.
pub fn settled(spec: &GrammarSpec) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    if spec.options.resolution() != Resolution::Yacc {
        return diagnostics;
    }
    let lowered = match Lowered::new(spec, &mut spec.options.budget()) {
        Ok(lowered) => lowered,
        Err(error) => {
            diagnostics.push(error);
            return diagnostics;
        }
    };
    let mut unsettled = lowered.for_parser().clone();
    unsettled.resolution = Resolution::None;
    let tell = &mut |span, mut problem: ConflictProblem| {
        problem.heading = "`#[resolve(yacc)]` settles a conflict";
        problem.advice = match problem.choices[1].0 {
            "end" => "it takes 1, the earlier rule".into(),
            _ => "it takes 2, and reads on".into(),
        };
        diagnostics.push(Diagnostic::warning(span, problem));
    };
    if let Err(error) = problems(spec, &lowered, &unsettled, usize::MAX, tell) {
        diagnostics.push(error);
    }
    diagnostics
}

/// Tells the first few kinds of conflict in a grammar, each with its place.
fn problems(
    spec: &GrammarSpec,
    lowered: &Lowered,
    grammar: &Grammar,
    most: usize,
    tell: &mut dyn FnMut(Span, ConflictProblem),
) -> Result<(), Diagnostic> {
    let automaton = match Automaton::new(grammar, &spec.entries, &mut spec.options.budget()) {
        Ok(exact) => exact,
        Err(_) => Automaton::for_parsing(grammar, &spec.entries, &mut spec.options.budget())
            .map_err(|over| over_budget(spec, over))?,
    };
    let speller = Speller::new(spec, lowered);
    let costs = speller.costs();
    let examples = Examples::new(grammar, &automaton, &spec.entries, &costs);
    let explainer = Explainer {
        spec,
        lowered,
        grammar: grammar.as_written(),
        parsed: grammar,
        automaton: &automaton,
        speller,
    };
    let kinds = explainer.kinds();
    for number in 0..kinds.len().min(most) {
        let alike = &kinds[number];
        let example = examples.find(&alike[0].conflict, &Budget::millions(SEARCH_MILLIONS));
        let mut problem = explainer.explain(alike, &example);
        if number + 1 == most {
            problem.unreported = kinds.len() - most;
        }
        tell(explainer.place(&alike[0]), problem);
    }
    Ok(())
}

pub(super) struct Explainer<'a> {
    pub(super) spec: &'a GrammarSpec,
    pub(super) lowered: &'a Lowered,
    /// The grammar as written, whose productions the messages show.
    pub(super) grammar: &'a Grammar,
    /// The one that the automaton is of.
    parsed: &'a Grammar,
    automaton: &'a Automaton,
    speller: Speller<'a>,
}

impl Explainer<'_> {
    /// The conflicts, with like ones together.
    fn kinds(&self) -> Vec<Vec<Clash>> {
        let (mut places, mut kinds) = (Interner::default(), Vec::new());
        let mut left = MOST_CONFLICTS;
        for conflict in self.automaton.conflicts() {
            if let Some(clash) = self.clash(conflict) {
                let place = places.intern(&match self.kind(&clash) {
                    Kind::Operators(rule) => [0, rule.index(), 0],
                    Kind::ReadOn(production) => [1, production.index(), 0],
                    Kind::Either(one, other) => [2, one.index(), other.index()],
                });
                if place == kinds.len() {
                    kinds.push(Vec::new());
                }
                kinds[place].push(clash);
            }
            left -= 1;
            if left == 0 {
                break;
            }
        }
        kinds
    }

    /// Keeps two of a conflict's actions, a reduction first.
    fn clash(&self, mut conflict: Conflict) -> Option<Clash> {
        conflict.actions = match (conflict.actions[0], conflict.actions[1]) {
            (other @ (Action::Shift(_) | Action::Accept), ends @ Action::Reduce(_))
            | (ends, other) => vec![ends, other],
        };
        let ends = self.item(&conflict, conflict.actions[0])?;
        Some(Clash { ends, other: self.item(&conflict, conflict.actions[1]), conflict })
    }

    /// The written item that calls for one of a conflict's actions.
    fn item(&self, conflict: &Conflict, action: Action) -> Option<Item> {
        match action {
            Action::Reduce(production) => {
                let production = self.parsed.outermost(production);
                return Some(Item {
                    production,
                    dot: self.grammar.production(production).right.len(),
                });
            }
            Action::Accept => return None,
            Action::Shift(_) => {}
        }
        for item in self.automaton.state(conflict.state).items(self.parsed) {
            if let Some(next) = item.next(self.parsed)
                && self.grammar.shifted(next).contains(&conflict.terminal)
            {
                let derivation = self.parsed.derivation(item.production);
                let (owner, dot) = Applied::owner(&derivation, item.dot);
                return Some(Item { production: derivation[owner].production, dot });
            }
        }
        None
    }

    pub(super) fn kind(&self, clash: &Clash) -> Kind {
        let Clash { conflict, ends, .. } = clash;
        let production = self.grammar.production(ends.production);
        let extends_operand = |item: &Item| {
            let extended = self.parsed.production(item.production);
            item.dot == 1
                && extended.right.len() > 1
                && extended.origin == Origin::Written
                && extended.right[0] == Symbol::Nonterminal(extended.left)
        };
        match conflict.actions[1] {
            Action::Reduce(other) => Kind::Either(ends.production, self.parsed.outermost(other)),
            _ if production.origin == Origin::Written
                && production.right.len() > 1
                && self.automaton.state(conflict.state).kernel.iter().any(extends_operand) =>
            {
                Kind::Operators(production.left)
            }
            _ => Kind::ReadOn(ends.production),
        }
    }

    fn explain(&self, alike: &[Clash], example: &Example) -> ConflictProblem {
        let Clash { conflict, ends, other } = &alike[0];
        let (prefix, ambiguity) = match example {
            Example::Prefix(prefix) => (&prefix[..], None),
            Example::Ambiguous { sentence, derivations } => {
                let dot = sentence.iter().position(|piece| matches!(piece, Piece::Dot));
                let both = (self.speller.text(sentence), self.speller.derivations(derivations));
                (&sentence[..dot.unwrap_or(sentence.len())], Some(both))
            }
        };
        let second = match (conflict.actions[1], other) {
            (Action::Reduce(_), Some(item)) => ("end", self.show(*item, conflict)),
            (_, Some(item)) => ("go on in", self.show(*item, conflict)),
            (_, None) => ("accept", "the input".into()),
        };
        let mut choices = [("end", self.show(*ends, conflict)), second];
        if choices[0].0 == choices[1].0 && choices[0].1 == choices[1].1 {
            choices[0].1 += &self.which_copy(conflict.actions[0]);
            choices[1].1 += &self.which_copy(conflict.actions[1]);
        }
        let terminals = alike[1..].iter().map_vec(|clash| self.terminal(clash.conflict.terminal));
        ConflictProblem {
            heading: match engine(self.spec) {
                Engine::Lr => "the `lr` engine does not fit",
                _ => "conflict",
            },
            advice: format!("help: {}", self.advice(alike, ambiguity.is_some())),
            ambiguity,
            prefix: self.speller.text(prefix),
            next: self.terminal(conflict.terminal),
            choices,
            alike: (alike.len() - 1, listed(&distinct(&terminals))),
            unreported: 0,
        }
    }

    /// Tells apart two reductions of one written production: by the items that match nothing.
    fn which_copy(&self, action: Action) -> String {
        let Action::Reduce(id) = action else { return String::new() };
        let derivation = self.parsed.derivation(id);
        let outermost = &derivation[derivation.len() - 1];
        let mut words = Vec::new();
        for part in self.lowered.written.parts(outermost.production) {
            let is_empty =
                outermost.bounds[part.symbols.start] == outermost.bounds[part.symbols.end];
            words.push(if is_empty { "ε".into() } else { show_item(self.spec, part.item) });
        }
        if derivation.len() > 1 { format!("    as {}", words.join(" ")) } else { String::new() }
    }

    fn terminal(&self, terminal: TerminalId) -> String {
        if terminal == self.grammar.end() {
            return "the end of the input".into();
        }
        self.grammar.name(Symbol::Terminal(terminal)).to_owned()
    }

    /// `rule = before • after`, and for a helper the rule that it is part of.
    fn show(&self, item: Item, conflict: &Conflict) -> String {
        let own = self.show_production(item.production, Some(item.dot));
        match self.owners(item.production, conflict).last() {
            Some(&owner) if owner != item.production => {
                format!("{own}    in {}", self.show_production(owner, None))
            }
            _ => own,
        }
    }

    fn show_production(&self, id: ProductionId, dot: Option<usize>) -> String {
        let left = self.grammar.production(id).left;
        if self.grammar.nonterminal(left).role == Role::Pattern {
            return self.speller.name(left);
        }
        let (mut words, mut before) = (Vec::new(), 0);
        for part in self.lowered.written.parts(id) {
            words.push(show_item(self.spec, part.item));
            before += usize::from(matches!(dot, Some(dot) if part.symbols.end <= dot));
        }
        if dot.is_some() {
            words.insert(before, "•".into());
        }
        format!("{} = {}", self.speller.name(left), words.join(" "))
    }

    /// A production, then each one that it is part of, up to an alternative of a named rule. Where
    /// a helper is shared, the use in the conflict's state is preferred.
    pub(super) fn owners(&self, first: ProductionId, conflict: &Conflict) -> Vec<ProductionId> {
        let mut chain = vec![first];
        while let Some(owner) = self.next_owner(&chain, conflict) {
            chain.push(owner);
        }
        chain
    }

    fn next_owner(&self, chain: &[ProductionId], conflict: &Conflict) -> Option<ProductionId> {
        let left = self.grammar.production(chain[chain.len() - 1]).left;
        if self.grammar.nonterminal(left).role == Role::Rule {
            return None;
        }
        let is_owner = |production: &Production| {
            production.right.contains(&Symbol::Nonterminal(left))
                && chain.iter().all(|&known| self.grammar.production(known).left != production.left)
        };
        for item in self.automaton.state(conflict.state).items(self.parsed) {
            for applied in self.parsed.derivation(item.production).iter() {
                if is_owner(self.grammar.production(applied.production)) {
                    return Some(applied.production);
                }
            }
        }
        Some(ProductionId::new(self.grammar.productions.iter().position(is_owner)?))
    }

    /// The written alternative that holds the production which could end.
    fn place(&self, clash: &Clash) -> Span {
        for &id in &self.owners(clash.ends.production, &clash.conflict) {
            let left = self.grammar.production(id).left;
            if let Some(rule) = self.spec.rules.get(left.index())
                && let Some(at) =
                    self.grammar.nonterminal(left).productions.iter().position(|&it| it == id)
            {
                return rule.alternatives[at].span;
            }
        }
        self.spec.name.span()
    }
}

pub(super) fn distinct(words: &[String]) -> Vec<String> {
    let (mut seen, mut firsts) = (TextInterner::default(), Vec::new());
    for word in words {
        if seen.insert(word) {
            firsts.push(word.clone());
        }
    }
    firsts
}

pub(super) fn listed(words: &[String]) -> String {
    let more = if words.len() > MOST_LISTED { ", …" } else { "" };
    words[..words.len().min(MOST_LISTED)].join(", ") + more
}
