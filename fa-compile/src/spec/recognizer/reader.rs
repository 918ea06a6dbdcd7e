//! The pass over a block: each definition is built after those it names, and then each assertion
//! is decided. A faulty definition is reported once; what depends on it is passed over in silence.

use super::evaluate::{Evaluator, Language, Obstacle, Operand, Purpose};
use super::files::Files;
use super::groups::NoGroups;
use super::names::{self, Names};
use super::options::{self, Options};
use super::problem::RecognizerProblem as Problem;
use super::syntax::{self, Assertion, Block, Definition, Leaf, Relation, Term};
use super::{Automaton, BlockSpec, RecognizerSpec, Record, term};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::{Classes, Dfa, Neighbors, StateId, Unit, product, shortest};
use crate::tagged::{Scope, TaggedDfa, TaggedNfa};
use proc_macro2::{Span, TokenStream};
use std::rc::Rc;

/// Reads the inside of a `recognizer!`.
pub fn read(tokens: TokenStream, files: &mut Files, diagnostics: &mut Diagnostics) -> BlockSpec {
    let block = syntax::parse(tokens, diagnostics);
    let mut reader = Reader::new(&block, files, diagnostics);
    for assertion in &block.assertions {
        reader.assertion(assertion);
    }
    let recognizers = (0..block.definitions.len()).filter_map_vec(|index| reader.recognizer(index));
    BlockSpec { recognizers, library: block.library }
}

/// The groups to show for the recognizer `name` of a block without mistakes: those of its fields,
/// or else the named groups of its regexes. `None` if they are past its budget.
pub fn named_groups(tokens: TokenStream, name: &str, files: &mut Files) -> Option<TaggedNfa> {
    let mut diagnostics = Diagnostics::default();
    let block = syntax::parse(tokens, &mut diagnostics);
    let mut reader = Reader::new(&block, files, &mut diagnostics);
    let index = block.definitions.iter().position(|definition| definition.name == name)?;
    let Definition { record, term, .. } = &block.definitions[index];
    let (unit, budget) = (reader.options[index].unit, reader.options[index].budget.clone());
    let mut tagged = |wanted| {
        let evaluator = &mut Evaluator { unit, budget: budget.clone() };
        reader.tagged(term.as_ref()?, wanted, Scope::Whole, evaluator).ok()
    };
    let wanted = match record {
        Some(record) => record.fields.groups.clone(),
        None => tagged(Vec::new())?.groups.met,
    };
    tagged(wanted)
}

/// A language is built for a search if it, or any that it is part of, has `#[search]`.
fn searched(options: &[Options], uses: &[Vec<usize>], order: &[usize]) -> Vec<bool> {
    let mut is_searched = vec![false; options.len()];
    for &index in order.iter().rev() {
        is_searched[index] |= options[index].search;
        if is_searched[index] {
            for &used in &uses[index] {
                is_searched[used] = true;
            }
        }
    }
    is_searched
}

/// A definition without a fault.
struct Built {
    language: Rc<Language>,
    searched: Option<Automaton>,
    groups: Option<TaggedDfa>,
}

pub(super) struct Reader<'a> {
    pub definitions: &'a [Definition],
    options: Vec<Options>,
    pub names: Names,
    /// For each definition, whether another item names it.
    is_part: Vec<bool>,
    built: Vec<Option<Built>>,
    pub files: &'a mut Files,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    /// Builds every definition.
    fn new(block: &'a Block, files: &'a mut Files, diagnostics: &'a mut Diagnostics) -> Self {
        let definitions = &block.definitions;
        let options = definitions
            .iter()
            .map_vec(|item| options::read(&item.attributes, item.record.is_some(), diagnostics));
        let names = Names::new(definitions, diagnostics);
        let uses = definitions.iter().map_vec(|item| names.used_in(item.term.as_slice()));
        let order = names::build_order(definitions, &uses, diagnostics);

        let mut is_part = vec![false; definitions.len()];
        let mut mark = |used: &[usize]| {
            for &index in used {
                is_part[index] = true;
            }
        };
        for used in &uses {
            mark(used);
        }
        for assertion in &block.assertions {
            mark(&names.used_in(&assertion.sides));
        }

        let is_searched = searched(&options, &uses, &order);
        let built = definitions.iter().map_vec(|_| None);
        let mut reader = Self { definitions, options, names, is_part, built, files, diagnostics };
        for &index in &order {
            let purpose = if is_searched[index] { Purpose::Search } else { Purpose::Whole };
            reader.built[index] = reader.definition(index, purpose);
        }
        reader
    }

    fn definition(&mut self, index: usize, purpose: Purpose) -> Option<Built> {
        let Definition { name, term, .. } = &self.definitions[index];
        let Options { unit, ref budget, search, .. } = self.options[index];
        let (what, evaluator) =
            (format!("`{name}`"), &mut Evaluator { unit, budget: budget.clone() });
        let term = self.resolve(term.as_ref()?, &what, evaluator)?;
        let build = || {
            let language = evaluator.language(term, purpose)?;
            let searched = if search { Some(evaluator.searched(&language)?) } else { None };
            Ok(Built { language, searched, groups: None })
        };
        let error = match build() {
            Ok(built) => return Some(Built { groups: self.groups(index, evaluator), ..built }),
            Err(Obstacle::OverBudget(over)) => too_large(name.span(), what, over),
            Err(Obstacle::AnchorInSequence(span)) => {
                Diagnostic::error(span, Problem::AnchorInSequence)
            }
        };
        self.diagnostics.push(error);
        None
    }

    /// The automaton that finds the fields of a definition, if it has any and they have no fault.
    fn groups(&mut self, index: usize, evaluator: &mut Evaluator) -> Option<TaggedDfa> {
        let Definition { name, record, term, .. } = &self.definitions[index];
        let fields = &record.as_ref()?.fields;
        let scope = if self.options[index].search { Scope::InText } else { Scope::Whole };
        let known_errors = self.diagnostics.error_count();
        let over = match self.tagged(term.as_ref()?, fields.groups.clone(), scope, evaluator) {
            Ok(nfa) => {
                fields.check_names(&nfa.groups, self.diagnostics);
                if self.diagnostics.error_count() > known_errors {
                    return None;
                }
                let (what, budget) = (format!("`{name}`"), &mut evaluator.budget);
                match fields.automaton(&nfa, &what, budget, self.diagnostics) {
                    Ok(dfa) => {
                        return (self.diagnostics.error_count() == known_errors).then_some(dfa);
                    }
                    Err(over) => over,
                }
            }
            Err(NoGroups::OverBudget(over)) => over,
            Err(NoGroups::Reported) => return None,
        };
        self.diagnostics
            .error(name.span(), Problem::GroupsTooLarge { name: name.to_string(), over });
        None
    }

    /// Gives each leaf its meaning. `what` names the item in messages.
    pub fn resolve(
        &mut self,
        term: &Term,
        what: &str,
        evaluator: &mut Evaluator,
    ) -> Option<term::Term<Operand>> {
        term.map(&mut |leaf| match leaf {
            Leaf::Pattern(pattern) => {
                let hir = self.diagnostics.take(pattern.regex(evaluator.unit))?;
                Some(Operand::Regex(hir, pattern.span()))
            }
            Leaf::File(rule) => {
                let Evaluator { unit, budget } = evaluator;
                Some(self.files.language(rule, *unit, budget, self.diagnostics)?.into())
            }
            Leaf::Name(name) => {
                let index = self.diagnostics.take(self.names.find(name))?;
                let (mut bytes, mut text) = (what.to_owned(), format!("`{name}`"));
                if self.options[index].unit == evaluator.unit {
                    return Some(Operand::Built(self.built[index].as_ref()?.language.clone()));
                } else if evaluator.unit == Unit::Char {
                    (bytes, text) = (text, bytes);
                }
                self.diagnostics.error(name.span(), Problem::MixedUnits { bytes, text });
                None
            }
        })
    }

    fn assertion(&mut self, assertion: &Assertion) {
        let &Assertion { relation, span, ref sides, .. } = assertion;
        let budget = options::budget(&assertion.attributes, self.diagnostics);
        // It reads what the first recognizer that it names reads.
        let (unit, what) = match self.names.used_in(sides)[..] {
            [first, ..] => {
                (self.options[first].unit, format!("`{}`", self.definitions[first].name))
            }
            [] => (Unit::Char, String::new()),
        };
        let evaluator = &mut Evaluator { unit, budget };
        let left = self.resolve(&sides[0], &what, evaluator);
        let right = self.resolve(&sides[1], &what, evaluator);
        let (Some(left), Some(right)) = (left, right) else { return };
        match counterexample(relation, left, right, evaluator) {
            Ok(None) => {}
            Ok(Some((example, side))) => {
                let name = |side: usize| match &sides[side] {
                    Term::Leaf(Leaf::Name(name)) => format!("`{name}`"),
                    _ => ["the first", "the second"][side].to_owned(),
                };
                let (has_it, other) = (name(side), name(1 - side));
                self.diagnostics.error(span, Problem::Broken { relation, example, has_it, other });
            }
            Err(over) => self.diagnostics.push(too_large(span, "this assertion".into(), over)),
        }
    }

    /// The recognizer to generate, which after an error matches nothing, if its name can be used.
    fn recognizer(&mut self, index: usize) -> Option<RecognizerSpec> {
        let Definition { visibility, name, record, .. } = &self.definitions[index];
        let Options { unit, backend, search, allow_empty, .. } = self.options[index];
        if self.names.position(name) != Some(index) || names::is_reserved(name) {
            return None;
        }
        let (whole, searched, automaton) = match self.built[index].take() {
            Some(Built { language, searched, groups }) => {
                let used = searched.as_ref().unwrap_or(&language.whole);
                if !allow_empty && used.labels() == [Neighbors::NONE] {
                    let problem = Problem::MatchesNothing(name.to_string());
                    self.diagnostics.push(Diagnostic::warning(name.span(), problem));
                }
                (language.whole.clone(), searched, groups)
            }
            None => (nothing(unit)?, if search { nothing(unit) } else { None }, None),
        };
        let (visibility, name) = (visibility.clone(), name.clone());
        Some(RecognizerSpec {
            attributes: std::mem::take(&mut self.options[index].others),
            visibility,
            name,
            unit,
            backend,
            is_part: self.is_part[index],
            whole,
            searched,
            record: record.clone().map(|record| Record { automaton, ..record }),
        })
    }
}

/// The shortest string that breaks the relation, quoted, and the position of a side that has it.
fn counterexample(
    relation: Relation,
    left: term::Term<Operand>,
    right: term::Term<Operand>,
    evaluator: &mut Evaluator,
) -> Result<Option<(String, usize)>, OverBudget> {
    let left = evaluator.language(left, Purpose::Whole);
    let right = evaluator.language(right, Purpose::Whole);
    let culprit = |left: &Neighbors, right: &Neighbors| match (
        relation,
        *left == Neighbors::ALL,
        *right == Neighbors::ALL,
    ) {
        (Relation::Equal | Relation::Subset, true, false) | (Relation::Disjoint, true, true) => {
            Some(0)
        }
        (Relation::Equal, false, true) => Some(1),
        _ => None,
    };
    let pairs = product(&left?.whole, &right?.whole, culprit, &mut evaluator.budget)?;
    let found = || {
        let example = shortest(&pairs, Option::is_some)?;
        let side = (*pairs.label(pairs.run(example.iter().copied())?))?;
        Some((evaluator.unit.quote(&example), side))
    };
    Ok(found())
}

fn too_large(span: Span, what: String, over: OverBudget) -> Diagnostic {
    Diagnostic::error(span, Problem::TooLarge { what, over })
}

/// The automaton of the empty language.
fn nothing(unit: Unit) -> Option<Automaton> {
    let classes = Classes::new(&unit.alphabet(), [], &mut Budget::default()).ok()?;
    Some(Dfa::new(classes, vec![StateId::new(0)], vec![Neighbors::NONE], StateId::new(0)))
}
