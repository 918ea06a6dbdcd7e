//! A yacc file as a language.
//!
//! It is run as the Rust that `--to rust` writes for it, so the two cannot differ. What is found
//! in that Rust is reported at the place in the yacc file that its line came from.

use std::ops::Range;

use fa_automata::collections::CollectVec;
use fa_compile::build::Place;
use fa_grammar::grammar::NonterminalId;
use fa_grammar::yacc::{self, Arrangement, Yacc};

use super::rules::{Rules, settled_conflicts};
use super::spec::{Spec, Wanted};
use crate::context::Context;
use crate::failure::{Failure, MOST_REPORTS, Report};
use crate::io::file::Source;
use crate::rust;

pub struct YaccFile {
    source: Source,
    yacc: Yacc,
    arrangement: Arrangement,
    rust: Spec,
    /// By line of the Rust, from 1: the bytes of the yacc file that it stands for.
    origins: Vec<(usize, Range<usize>)>,
}

impl YaccFile {
    pub fn read(
        source: Source,
        start: Option<&str>,
        cx: &Context,
        notes: &mut Vec<Report>,
    ) -> Result<Self, Failure> {
        let mut yacc = yacc::read(&source.text, start)
            .map_err(|errors| source.errors(errors.into_iter().map(|it| (it.problem, it.span))))?;
        let arrangement = yacc::arrange(&mut yacc, &mut cx.budget())?;
        notes.append(&mut yacc.remarks.iter().map_vec(|(remark, span)| Report {
            place: span.clone().map(|span| source.place(span)),
            ..Report::note(remark.to_string())
        }));
        let (text, origins) = rust::yacc::write(&yacc, &arrangement);
        let rust = Spec::parse(Source { name: source.name.clone(), text })?;
        Ok(Self { source, yacc, arrangement, rust, origins })
    }

    pub fn rules(&self, cx: &Context) -> Result<Rules, Failure> {
        match Rules::from_item(&self.rust, self.rust.pick(None, Wanted::Grammar)?, cx) {
            Ok(mut rules) => {
                rules.has_actions = false;
                Ok(rules)
            }
            Err(Failure::Reports(reports)) => Err(Failure::Reports(self.placed(reports))),
            Err(other) => Err(other),
        }
    }

    /// The rules that no sentence uses, and the conflicts that yacc's defaults settle.
    pub fn findings(&self) -> Vec<Report> {
        let grammar = &self.yacc.grammar;
        let rules = NonterminalId::all(grammar.nonterminals.len());
        let useless = rules.filter(|&id| !self.arrangement.is_useful(grammar, id));
        let warning = |id| {
            let rule = grammar.nonterminal(id);
            let span = self.yacc.productions[rule.productions[0].index()].span.clone();
            Report::warning(format!("no sentence uses the rule `{}`", rule.name))
                .at(self.source.place(span))
        };
        let conflicts = self.placed(settled_conflicts(&self.rust));
        useless.take(MOST_REPORTS).map(warning).chain(conflicts).collect_vec()
    }

    fn placed(&self, mut reports: Vec<Report>) -> Vec<Report> {
        let origin = |place: Place| {
            let at = self.origins.binary_search_by_key(&place.line, |it| it.0).ok()?;
            Some(self.source.place(self.origins[at].1.clone()))
        };
        for report in &mut reports {
            report.place = report.place.take().and_then(origin);
            report.notes.iter_mut().for_each(|(_, place)| *place = place.take().and_then(origin));
        }
        reports
    }
}
