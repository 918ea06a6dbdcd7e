//! The work on grammars: sets of variables, derivations, and the CYK, LL(1) and LR(1) tables.

use fa_automata::collections::CollectVec;
use fa_toolkit::{
    Budget, CharSet, CykTable, Derivation, Error, FirstFollow, Grammar, LlTable, Lookahead,
    LrAction, LrTable, NonterminalId,
};
use serde_json::{Value, json};

use super::{growth, header, set};
use crate::answer::Section;
use crate::io::table::Table;
use crate::lang::diagram::class;
use crate::lang::spelling::Spelling;

/// A class with more characters than this is one item of a set, not a list of them.
const LONGEST_LIST: usize = 8;

pub fn variables(title: &str, grammar: &Grammar, variables: &[NonterminalId]) -> Section {
    Section::lines(title, [set(variables.iter().map(|&id| grammar.name(id)))])
}

pub fn rounds(title: &str, grammar: &Grammar, rounds: &[Vec<NonterminalId>]) -> Section {
    growth(title, rounds, |id| grammar.name(id))
}

/// For each variable, those that it derives by rules like A → B: a column for each round.
pub fn unit_sets(grammar: &Grammar, budget: &mut Budget) -> Result<Section, Error> {
    let (mut rows, mut most_rounds) = (Vec::new(), 0);
    for id in grammar.nonterminals() {
        let (mut row, mut all) = (vec![grammar.name(id).to_owned()], Vec::new());
        for round in grammar.unit_rounds(id, budget)? {
            all.extend(round);
            budget.spend(8 * all.len())?;
            row.push(set(all.iter().map(|&id| grammar.name(id))));
        }
        most_rounds = most_rounds.max(row.len() - 1);
        rows.push(row);
    }
    let mut table =
        Table::new(header(&["variable"], (0..most_rounds).map(|it| format!("round {it}"))));
    rows.into_iter().for_each(|row| table.row(row));
    Ok(Section::new("Unit sets, by rounds", table))
}

/// A grammar as the `.bnf` format has it.
pub fn stage(title: &str, grammar: &Grammar) -> Section {
    Section::lines(title, grammar.to_string().lines())
}

pub fn numbered_rules(grammar: &Grammar) -> Section {
    let mut table = Table::default();
    for index in 0..grammar.rules().len() {
        table.row([(index + 1).to_string(), grammar.show_rule(index)]);
    }
    Section::new("Rules", table)
}

fn rule_numbers(rules: &[usize], between: &str) -> String {
    rules.iter().map_vec(|rule| (rule + 1).to_string()).join(between)
}

/// A derivation ready to print.
pub struct Derived {
    /// From 0.
    pub rules: Vec<usize>,
    /// One more than there are rules.
    pub forms: Vec<String>,
}

impl Derived {
    pub fn section(&self, title: &str) -> Section {
        let mut table = Table::new(["rule", "", "form"]);
        table.row(["", "", &self.forms[0]]);
        for (rule, form) in self.rules.iter().zip(&self.forms[1..]) {
            table.row([&(rule + 1).to_string(), "⇒", form]);
        }
        Section::new(format!("{title}, by rules {}", rule_numbers(&self.rules, " ")), table)
    }

    pub fn json(&self) -> Value {
        json!({ "rules": self.rules.iter().map(|rule| rule + 1).collect::<Value>(), "forms": self.forms })
    }
}

pub fn derivation(grammar: &Grammar, derivation: &Derivation) -> Derived {
    Derived {
        rules: derivation.rules.clone(),
        forms: derivation.forms.iter().map_vec(|form| grammar.show(form)),
    }
}

pub fn cyk(cyk: &CykTable, input: &str) -> Section {
    let mut table =
        Table::new(header(&["length"], input.chars().map(|letter| class(&letter.into()))));
    for (row, cells) in cyk.rows.iter().enumerate() {
        let cell = |variables: &Vec<NonterminalId>| {
            let mut names: Vec<&str> = variables.iter().map_vec(|&id| cyk.grammar.name(id));
            names.sort_unstable();
            if names.is_empty() { "-".to_owned() } else { names.join(",") }
        };
        table.row([(row + 1).to_string()].into_iter().chain(cells.iter().map(cell)));
    }
    Section::new("CYK table, a row per length and a cell per start", table)
}

/// A terminal that would be mistaken for the punctuation of a set, or for the end, is quoted.
fn terminal(letters: &CharSet) -> String {
    match letters.single() {
        Some(letter @ (',' | '{' | '}' | '$')) => format!("'{letter}'"),
        _ => class(letters),
    }
}

fn lookahead(column: &Lookahead) -> String {
    match column {
        Lookahead::Chars(letters) => terminal(letters),
        _ => column.to_string(),
    }
}

pub fn first_follow(grammar: &Grammar, sets: &FirstFollow, spelling: &Spelling) -> Section {
    let show = |letters: &CharSet, extra: Option<&str>| {
        let items: Vec<String> = match letters.len() <= LONGEST_LIST || spelling.is_over_tokens() {
            true => letters.chars().map_vec(|letter| terminal(&letter.into())),
            false => vec![class(letters)],
        };
        set(items.into_iter().chain(extra.map(str::to_owned)))
    };
    let mut table = Table::new(["variable", "FIRST", "FOLLOW"]);
    for id in grammar.nonterminals() {
        let i = id.index();
        let first = show(&sets.first[i], sets.nullable[i].then_some("ε"));
        table.row([grammar.name(id), &first, &show(&sets.follow[i], sets.ends[i].then_some("$"))]);
    }
    Section::new("FIRST and FOLLOW", table)
}

pub fn ll1(grammar: &Grammar, ll: &LlTable) -> [Section; 2] {
    let mut table = Table::new(header(&[""], ll.columns.iter().map(lookahead)));
    for (id, cells) in grammar.nonterminals().zip(&ll.cells) {
        table.row(
            [grammar.name(id).to_owned()]
                .into_iter()
                .chain(cells.iter().map(|rules| rule_numbers(rules, "/"))),
        );
    }
    let conflicts = ll.conflicts().into_iter().map(|(id, column)| {
        let rules = rule_numbers(&ll.cells[id.index()][column], " or ");
        format!("{} on {}: rule {rules}", grammar.name(id), lookahead(&ll.columns[column]))
    });
    [Section::new("LL(1) table", table), conflict_list("LL(1)", conflicts.collect_vec())]
}

pub fn lr1(grammar: &Grammar, lr: &LrTable) -> [Section; 2] {
    let cell = |actions: &[LrAction], between: &str| {
        let action = |action: &LrAction| match action {
            LrAction::Shift(state) => format!("s{state}"),
            LrAction::Reduce(rule) => format!("r{}", rule + 1),
            LrAction::Accept => "accept".to_owned(),
        };
        actions.iter().map_vec(action).join(between)
    };
    let variables = grammar.nonterminals().map(|id| grammar.name(id).to_owned());
    let mut table =
        Table::new(header(&["state"], lr.columns.iter().map(lookahead).chain(variables)));
    for (number, state) in lr.states.iter().enumerate() {
        let actions = state.actions.iter().map(|actions| cell(actions, "/"));
        let goto = |id| {
            state
                .gotos
                .iter()
                .find(|(on, _)| *on == id)
                .map(|(_, to)| to.to_string())
                .unwrap_or_default()
        };
        table.row(
            [number.to_string()].into_iter().chain(actions).chain(grammar.nonterminals().map(goto)),
        );
    }
    let conflicts = lr.conflicts().into_iter().map(|(state, column)| {
        let actions = cell(&lr.states[state].actions[column], " or ");
        format!("state {state} on {}: {actions}", lookahead(&lr.columns[column]))
    });
    [Section::new("LR(1) table", table), conflict_list("LR(1)", conflicts.collect_vec())]
}

fn conflict_list(method: &str, conflicts: Vec<String>) -> Section {
    let none = conflicts.is_empty().then(|| "none".to_owned());
    Section::lines(format!("{method} conflicts"), conflicts.into_iter().chain(none))
}
