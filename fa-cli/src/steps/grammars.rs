//! The work on grammars: sets of variables, derivations, and the CYK, LL(1) and LR(1) tables.

use fa_automata::collections::{CollectVec, Sort};
use fa_toolkit::{
    Budget, CharSet, CykTable, Derivation, Error, FirstFollow, Grammar, LlTable, Lookahead,
    LrAction, LrTable, NonterminalId,
};
use serde_json::{Value, json};

use super::{growth, set};
use crate::answer::Section;
use crate::io::table::Table;
use crate::lang::diagram::class;
use crate::lang::spelling::Spelling;

/// A class with more characters than this is one item of a set, not a list of them.
const LONGEST_LIST: usize = 8;

pub fn variables(title: &str, grammar: &Grammar, variables: &[NonterminalId]) -> Section {
    Section::lines(title, &[set(&variables.iter().map_vec(|&id| grammar.name(id)))])
}

pub fn rounds(title: &str, grammar: &Grammar, rounds: &[Vec<NonterminalId>]) -> Section {
    growth(title, rounds, &|id| grammar.name(id))
}

/// For each variable, those that it derives by rules like A → B: a column for each round.
pub fn unit_sets(grammar: &Grammar, budget: &mut Budget) -> Result<Section, Error> {
    let (mut rows, mut most_rounds) = (Vec::new(), 0);
    for id in grammar.nonterminals() {
        let (mut row, mut all) = (vec![grammar.name(id).to_owned()], Vec::new());
        for round in grammar.unit_rounds(id, budget)? {
            all.extend_from_slice(&round);
            budget.spend(8 * all.len())?;
            row.push(set(&all.iter().map_vec(|&id| grammar.name(id))));
        }
        most_rounds = most_rounds.max(row.len() - 1);
        rows.push(row);
    }
    let mut table =
        Table::with_columns(&["variable"], (0..most_rounds).map_vec(|it| format!("round {it}")));
    rows.into_iter().for_each(|row| table.long_row(&[], row));
    Ok(Section::new("Unit sets, by rounds", table))
}

/// A grammar as the `.bnf` format has it.
pub fn stage(title: &str, grammar: &Grammar) -> Section {
    Section::lines(title, &grammar.to_string().lines().collect_vec())
}

pub fn numbered_rules(grammar: &Grammar) -> Section {
    let mut table = Table::default();
    for index in 0..grammar.rules().len() {
        table.row(&[&(index + 1).to_string(), &grammar.show_rule(index)]);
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
        let mut table = Table::new(&["rule", "", "form"]);
        table.row(&["", "", &self.forms[0]]);
        for (rule, form) in self.rules.iter().zip(&self.forms[1..]) {
            table.row(&[&(rule + 1).to_string(), "⇒", form]);
        }
        Section::new(format!("{title}, by rules {}", rule_numbers(&self.rules, " ")), table)
    }

    pub fn json(&self) -> Value {
        json!({ "rules": self.rules.iter().map_vec(|rule| rule + 1), "forms": self.forms })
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
        Table::with_columns(&["length"], input.chars().map_vec(|letter| class(&letter.into())));
    for (row, cells) in cyk.rows.iter().enumerate() {
        let cell = |variables: &Vec<NonterminalId>| {
            let mut names: Vec<&str> = variables.iter().map_vec(|&id| cyk.grammar.name(id));
            names.order();
            if names.is_empty() { "-".to_owned() } else { names.join(",") }
        };
        table.long_row(&[&(row + 1).to_string()], cells.iter().map_vec(cell));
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
        let mut items = match letters.len() <= LONGEST_LIST || spelling.is_over_tokens() {
            true => letters.chars().map_vec(|letter| terminal(&letter.into())),
            false => vec![class(letters)],
        };
        items.extend(extra.map(str::to_owned));
        set(&items)
    };
    let mut table = Table::new(&["variable", "FIRST", "FOLLOW"]);
    for id in grammar.nonterminals() {
        let i = id.index();
        let first = show(&sets.first[i], sets.nullable[i].then_some("ε"));
        table.row(&[grammar.name(id), &first, &show(&sets.follow[i], sets.ends[i].then_some("$"))]);
    }
    Section::new("FIRST and FOLLOW", table)
}

pub fn ll1(grammar: &Grammar, ll: &LlTable) -> [Section; 2] {
    let mut table = Table::with_columns(&[""], ll.columns.iter().map_vec(lookahead));
    for (id, cells) in grammar.nonterminals().zip(&ll.cells) {
        table.long_row(&[grammar.name(id)], cells.iter().map_vec(|rules| rule_numbers(rules, "/")));
    }
    let conflicts = ll.conflicts().iter().map_vec(|&(id, column)| {
        let rules = rule_numbers(&ll.cells[id.index()][column], " or ");
        format!("{} on {}: rule {rules}", grammar.name(id), lookahead(&ll.columns[column]))
    });
    [Section::new("LL(1) table", table), conflict_list("LL(1)", &conflicts)]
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
    let mut columns = lr.columns.iter().map_vec(lookahead);
    columns.append(&mut grammar.nonterminals().map_vec(|id| grammar.name(id).to_owned()));
    let mut table = Table::with_columns(&["state"], columns);
    for (number, state) in lr.states.iter().enumerate() {
        let mut cells = state.actions.iter().map_vec(|actions| cell(actions, "/"));
        let goto = |id| {
            state
                .gotos
                .iter()
                .find(|(on, _)| *on == id)
                .map(|(_, to)| to.to_string())
                .unwrap_or_default()
        };
        cells.append(&mut grammar.nonterminals().map_vec(goto));
        table.long_row(&[&number.to_string()], cells);
    }
    let conflicts = lr.conflicts().iter().map_vec(|&(state, column)| {
        let actions = cell(&lr.states[state].actions[column], " or ");
        format!("state {state} on {}: {actions}", lookahead(&lr.columns[column]))
    });
    [Section::new("LR(1) table", table), conflict_list("LR(1)", &conflicts)]
}

fn conflict_list(method: &str, conflicts: &[String]) -> Section {
    let none = ["none".to_owned()];
    Section::lines(
        format!("{method} conflicts"),
        if conflicts.is_empty() { &none } else { conflicts },
    )
}
