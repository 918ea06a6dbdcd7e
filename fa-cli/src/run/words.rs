//! A grammar's words for messages, in the runtime's form. The runtime wants them to last, and they
//! are needed until the command ends, so they are leaked.

use fa::__private::parser::{Context, Summaries, Terminals, WordedRule};
use fa::Terminal;
use fa_automata::collections::CollectVec;
use fa_compile::plan::grammar::Plan;
use fa_compile::plan::parser::summaries::{self, bits};
use fa_compile::spec::grammar::Wording;

use crate::lang::rules::Rules;

pub fn summaries(rules: &Rules, plan: &Plan) -> Summaries<'static> {
    let summaries::Summaries { rules, contexts } =
        summaries::Summaries::new(&rules.words, rules.for_engines(), plan.automaton.as_ref().ok());
    let terminals = |set| Terminals(bits(set).leak());
    let rules = rules.iter().map_vec(|rule| WordedRule {
        words: rule.words.clone().leak(),
        first: terminals(&rule.first),
        whole: terminals(&rule.whole),
    });
    let contexts = contexts.iter().map_vec(|(shifted, rules)| {
        Context(terminals(shifted), rules.iter().map_vec(|&it| it as u32).leak())
    });
    Summaries { rules: rules.leak(), contexts: contexts.leak() }
}

pub fn terminal(wording: &Wording) -> Terminal {
    match wording {
        Wording::Literal(text) => Terminal::Literal(text.clone().leak()),
        Wording::Named(name) => Terminal::Named(name.clone().leak()),
    }
}
