//! What a match comes to, as the numbers that the runtime's `outcome` module describes.

use crate::collections::{Interner, TextInterner};
use crate::diagnostic::Diagnostic;
use crate::spec::lexer::{Change, LexerProblem, LexerSpec, Rule, RuleId, VariantId};
use quote::ToTokens;

/// What a match comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outcome(pub u16);

impl Outcome {
    /// The first of those that change the mode.
    pub const FIRST_CHANGE: usize = 0xC000;
    /// The text is passed over.
    pub const SKIP: Self = Self(0xFFF0);
    /// No rule matches.
    pub const ERROR: Self = Self(0xFFF1);
    /// There is no more text.
    pub const END: Self = Self(0xFFF2);
    /// The exact scanner must read the token.
    pub const UNSETTLED: Self = Self(0xFFF3);

    /// Whether it is a variant or a callback, and so none of the engine's own.
    pub fn is_the_users(self) -> bool {
        usize::from(self.0) < Self::FIRST_CHANGE
    }
}

/// The meaning of an [`Outcome`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The variant is given, with the slice if it has a field.
    Give(VariantId),
    /// This rule's callback is run.
    Call(RuleId),
    /// The mode changes, and then the other outcome follows.
    Change(Change, Outcome),
    /// The text is passed over.
    Skip,
    /// The lexer's error is given.
    Error,
}

/// The outcomes of a lexer's rules. Rules that do the same have the same one.
pub struct Outcomes {
    of_rule: Vec<Outcome>,
    variants: usize,
    calls: Vec<RuleId>,
    changes: Vec<(Change, Outcome)>,
}

/// Whether a rule's callback only gives a field its slice. That is what happens without one, and
/// is faster then.
fn gives_slice(spec: &LexerSpec, rule: &Rule) -> bool {
    let has_field = matches!(rule.variant, Some((id, _)) if spec.variants[id.index()].has_field);
    has_field && matches!(&rule.callback, Some(callback) if callback.is_slice())
}

/// A change of mode and the outcome after it, as the runtime's `Tables` holds them.
pub(super) fn change_code(change: Change, then: Outcome) -> [usize; 3] {
    match change {
        Change::Push(mode) => [0, mode.index(), then.0.into()],
        Change::Pop => [1, 0, then.0.into()],
        Change::Switch(mode) => [2, mode.index(), then.0.into()],
    }
}

impl Outcomes {
    pub(super) fn new(spec: &LexerSpec) -> Result<Self, Diagnostic> {
        let mut this = Self {
            of_rule: Vec::new(),
            variants: spec.variants.len(),
            calls: Vec::new(),
            changes: Vec::new(),
        };
        let (mut calls, mut changes) = (Interner::default(), Interner::default());
        let mut codes = TextInterner::default();
        for id in RuleId::all(spec.rules.len()) {
            let rule = spec.rule(id);
            let mut outcome = match (&rule.callback, &rule.variant) {
                (Some(callback), variant) if !gives_slice(spec, rule) => {
                    let code = callback.to_token_stream().to_string();
                    let variant = if let Some((id, _)) = variant { id.index() + 1 } else { 0 };
                    let number = calls.intern(&[codes.intern(&code), variant]);
                    if number == this.calls.len() {
                        this.calls.push(id);
                    }
                    Outcome((this.variants + number) as u16)
                }
                (_, Some((variant, _))) if !rule.skips => Outcome(variant.index() as u16),
                _ => Outcome::SKIP,
            };
            if let Some(change) = rule.change {
                let number = changes.intern(&change_code(change, outcome));
                if number == this.changes.len() {
                    this.changes.push((change, outcome));
                }
                outcome = Outcome((Outcome::FIRST_CHANGE + number) as u16);
            }
            this.of_rule.push(outcome);
        }
        // Changes must stay below `SKIP`. Counting each as four allows at most 0x3000, which fit.
        if this.variants + this.calls.len() + 4 * this.changes.len() > Outcome::FIRST_CHANGE {
            return Err(Diagnostic::error(
                spec.name.span(),
                LexerProblem::TooManyOutcomes { limit: Outcome::FIRST_CHANGE },
            ));
        }
        Ok(this)
    }

    /// The outcome of a rule.
    pub fn of(&self, rule: RuleId) -> Outcome {
        self.of_rule[rule.index()]
    }

    /// Whether a rule's match runs a callback.
    pub fn runs_callback(&self, rule: RuleId) -> bool {
        match self.effect(self.of(rule)) {
            Effect::Change(_, then) => matches!(self.effect(then), Effect::Call(_)),
            effect => matches!(effect, Effect::Call(_)),
        }
    }

    /// The outcomes that run a callback, each with its rule.
    pub fn calls(&self) -> impl Iterator<Item = (Outcome, RuleId)> + '_ {
        (0..self.calls.len()).map(|at| (Outcome((self.variants + at) as u16), self.calls[at]))
    }

    /// The outcomes that change the mode, each with its change and the outcome after that.
    pub fn changes(&self) -> impl Iterator<Item = (Outcome, Change, Outcome)> + '_ {
        (0..self.changes.len()).map(|at| {
            let (change, then) = self.changes[at];
            (Outcome((Outcome::FIRST_CHANGE + at) as u16), change, then)
        })
    }

    /// What an outcome means.
    pub fn effect(&self, outcome: Outcome) -> Effect {
        let number = usize::from(outcome.0);
        let call = self.calls.get(number.wrapping_sub(self.variants));
        match (call, self.changes.get(number.wrapping_sub(Outcome::FIRST_CHANGE))) {
            _ if number < self.variants => Effect::Give(VariantId::new(number)),
            (Some(&rule), _) => Effect::Call(rule),
            (_, Some(&(change, then))) => Effect::Change(change, then),
            _ if outcome == Outcome::SKIP => Effect::Skip,
            _ => Effect::Error,
        }
    }

    /// The variant that an outcome gives unless a callback decides otherwise; none for skips and errors.
    pub fn variant(&self, spec: &LexerSpec, outcome: Outcome) -> Option<VariantId> {
        match self.effect(outcome) {
            Effect::Give(variant) => Some(variant),
            Effect::Call(rule) => Some(spec.rule(rule).variant.as_ref()?.0),
            Effect::Change(_, then) => self.variant(spec, then),
            Effect::Skip | Effect::Error => None,
        }
    }
}
