//! Turns the conflicts of a grammar into errors: both rules, an example, and the likely fix.

use proc_macro2::Span;
use std::collections::HashMap;
use std::fmt;

use super::sentence::Speller;
use super::written::{Part, show_item};
use super::{Lowered, engine, over_budget};
use crate::budget::Budget;
use crate::collections::{CollectVec, Sort};
use crate::context_free::conflict::{Example, Examples, Piece};
use crate::context_free::grammar::{
    Applied, Grammar, NonterminalId, Origin, ProductionId, Resolution, Role, Symbol, TerminalId,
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
#[derive(Debug)]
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
        for (number, (verb, rule)) in choices.iter().enumerate() {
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
#[derive(PartialEq, Eq, Hash)]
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
    for (span, problem) in
        diagnostics.take(problems(spec, lowered, lowered.for_parser(), MOST_REPORTS))?
    {
        diagnostics.error(span, problem);
    }
    None
}

/// A warning for each kind of conflict that `#[resolve(yacc)]` settles in a grammar.
pub fn settled(spec: &GrammarSpec) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    let unsettled = || {
        let lowered = Lowered::new(spec, &mut spec.options.budget())?;
        let grammar = Grammar { resolution: Resolution::None, ..lowered.for_parser().clone() };
        problems(spec, &lowered, &grammar, usize::MAX)
    };
    if spec.options.resolution() == Resolution::Yacc {
        for (span, problem) in diagnostics.take(unsettled()).unwrap_or_default() {
            let advice = match problem.choices[1].0 {
                "end" => "it takes 1, the earlier rule",
                _ => "it takes 2, and reads on",
            };
            let heading = "`#[resolve(yacc)]` settles a conflict";
            let problem = ConflictProblem { heading, advice: advice.into(), ..problem };
            diagnostics.push(Diagnostic::warning(span, problem));
        }
    }
    diagnostics
}

/// The first few kinds of conflict in a grammar, each with its place.
fn problems(
    spec: &GrammarSpec,
    lowered: &Lowered,
    grammar: &Grammar,
    most: usize,
) -> Result<Vec<(Span, ConflictProblem)>, Diagnostic> {
    let automaton = Automaton::new(grammar, &spec.entries, &mut spec.options.budget())
        .or_else(|_| Automaton::for_parsing(grammar, &spec.entries, &mut spec.options.budget()))
        .map_err(|over| over_budget(spec, over))?;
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
    let problem = |(number, alike): (usize, &Vec<Clash>)| {
        let example = examples.find(&alike[0].conflict, &Budget::millions(SEARCH_MILLIONS));
        let unreported = if number + 1 == most { kinds.len() - most } else { 0 };
        (
            explainer.place(&alike[0]),
            ConflictProblem { unreported, ..explainer.explain(alike, &example) },
        )
    };
    Ok(kinds.iter().take(most).enumerate().map_vec(problem))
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
        let (mut places, mut kinds) = (HashMap::new(), Vec::<Vec<Clash>>::new());
        for clash in self.automaton.conflicts().take(MOST_CONFLICTS).filter_map(|it| self.clash(it))
        {
            let place = *places.entry(self.kind(&clash)).or_insert(kinds.len());
            kinds.resize_with(kinds.len().max(place + 1), Vec::new);
            kinds[place].push(clash);
        }
        kinds
    }

    /// Keeps two of a conflict's actions, a reduction first.
    fn clash(&self, mut conflict: Conflict) -> Option<Clash> {
        conflict.actions.truncate(2);
        conflict.actions.order_by_key(|action| !matches!(action, Action::Reduce(_)));
        let reads = |item: &Item| match item.next(self.parsed) {
            Some(Symbol::Terminal(terminal)) => terminal == conflict.terminal,
            next => {
                next.is_some_and(|next| self.grammar.shifted(next).contains(&conflict.terminal))
            }
        };
        let item = |action| match action {
            Action::Reduce(production) => {
                let production = self.parsed.outermost(production);
                Some(Item { production, dot: self.grammar.production(production).right.len() })
            }
            Action::Shift(_) => {
                let item = self.automaton.state(conflict.state).items(self.parsed).find(reads)?;
                let derivation = self.parsed.derivation(item.production);
                let (owner, dot) = Applied::owner(&derivation, item.dot);
                Some(Item { production: derivation[owner].production, dot })
            }
            Action::Accept => None,
        };
        Some(Clash { ends: item(conflict.actions[0])?, other: item(conflict.actions[1]), conflict })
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
            Example::Ambiguous { sentence, derivations } => (
                sentence.split(|&piece| piece == Piece::Dot).next().unwrap_or_default(),
                Some((self.speller.text(sentence), self.speller.derivations(derivations))),
            ),
        };
        let second = match (conflict.actions[1], other) {
            (Action::Reduce(_), Some(item)) => ("end", self.show(*item, conflict)),
            (_, Some(item)) => ("go on in", self.show(*item, conflict)),
            (_, None) => ("accept", "the input".into()),
        };
        let mut choices = [("end", self.show(*ends, conflict)), second];
        if choices[0] == choices[1] {
            for (choice, action) in choices.iter_mut().zip(&conflict.actions) {
                choice.1 += &self.which_copy(*action);
            }
        }
        let terminals = distinct(alike[1..].iter().map(|it| self.terminal(it.conflict.terminal)));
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
            alike: (alike.len() - 1, listed(&terminals)),
            unreported: 0,
        }
    }

    /// Tells apart two reductions of one written production: by the items that match nothing.
    fn which_copy(&self, action: Action) -> String {
        let Action::Reduce(id) = action else { return String::new() };
        let derivation = self.parsed.derivation(id);
        let outermost = &derivation[derivation.len() - 1];
        let word = |part: &Part| match outermost.bounds[part.symbols.start]
            == outermost.bounds[part.symbols.end]
        {
            true => "ε".into(),
            false => show_item(self.spec, part.item),
        };
        let words = self.lowered.written.parts(outermost.production).iter().map_vec(word);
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
        let parts = self.lowered.written.parts(id);
        let mut words = parts.iter().map_vec(|part| show_item(self.spec, part.item));
        if let Some(dot) = dot {
            words.insert(parts.iter().filter(|part| part.symbols.end <= dot).count(), "•".into());
        }
        format!("{} = {}", self.speller.name(left), words.join(" "))
    }

    /// A production, then each one that it is part of, up to an alternative of a named rule. Where
    /// a helper is shared, the use in the conflict's state is preferred.
    pub(super) fn owners(&self, first: ProductionId, conflict: &Conflict) -> Vec<ProductionId> {
        let mut chain = vec![first];
        loop {
            let left = self.grammar.production(chain[chain.len() - 1]).left;
            let is_owner = |id: &ProductionId| {
                let production = self.grammar.production(*id);
                production.right.contains(&Symbol::Nonterminal(left))
                    && chain
                        .iter()
                        .all(|&known| self.grammar.production(known).left != production.left)
            };
            let near = self.automaton.state(conflict.state).items(self.parsed);
            let near = near.flat_map(|it| self.parsed.derivation(it.production).into_owned());
            let near = near.map(|it| it.production);
            let mut candidates = near.chain(ProductionId::all(self.grammar.productions.len()));
            match self.grammar.nonterminal(left).role {
                Role::Rule => return chain,
                _ => match candidates.find(is_owner) {
                    Some(owner) => chain.push(owner),
                    None => return chain,
                },
            }
        }
    }

    /// The written alternative that holds the production which could end.
    fn place(&self, clash: &Clash) -> Span {
        let written = |&id: &ProductionId| {
            let left = self.grammar.production(id).left;
            let at = self.grammar.nonterminal(left).productions.iter().position(|&it| it == id)?;
            Some(self.spec.rules.get(left.index())?.alternatives[at].span)
        };
        let owners = self.owners(clash.ends.production, &clash.conflict);
        owners.iter().find_map(written).unwrap_or(self.spec.name.span())
    }
}

pub(super) fn distinct(words: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    words.filter(|word| seen.insert(word.clone())).collect_vec()
}

pub(super) fn listed(words: &[String]) -> String {
    let more = if words.len() > MOST_LISTED { ", …" } else { "" };
    words[..words.len().min(MOST_LISTED)].join(", ") + more
}
