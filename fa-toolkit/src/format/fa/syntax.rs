//! The lines of a `.fa` text: a heading, settings, and edges or the rows of a table.

use std::ops::Range;

use super::tokens::{
    Form, Token, Until, cell, end, leads_to_arrow, letters, some_states, stack_symbols, states,
    word,
};
use crate::Acceptance;
use crate::format::scan::{self, Cursor};
use crate::format::{Mistakes, Parsed, mistake};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Finite,
    Deterministic,
    Transducer,
    Moore,
    Pushdown,
}

#[derive(Clone, Copy)]
pub enum Keyword {
    Heading(Kind),
    Alphabet,
    States,
    Start,
    Accept,
    Acceptance,
    Stack,
    Output,
    Prefix,
}

impl Keyword {
    pub fn of(word: &str) -> Option<Self> {
        Some(match word.to_ascii_lowercase().as_str() {
            "automaton" | "nfa" => Self::Heading(Kind::Finite),
            "dfa" => Self::Heading(Kind::Deterministic),
            "transducer" | "mealy" => Self::Heading(Kind::Transducer),
            "moore" => Self::Heading(Kind::Moore),
            "pushdown" | "pda" => Self::Heading(Kind::Pushdown),
            "alphabet" => Self::Alphabet,
            "states" => Self::States,
            "start" | "initial" => Self::Start,
            "accept" | "accepting" | "final" => Self::Accept,
            "acceptance" => Self::Acceptance,
            "stack" => Self::Stack,
            "output" => Self::Output,
            "prefix" => Self::Prefix,
            _ => return None,
        })
    }
}

/// `from reads / output -> targets`, or `from read pops -> target pushes`.
pub struct EdgeLine {
    pub from: Token,
    pub reads: Vec<Token>,
    pub output: Option<Token>,
    pub pops: Vec<Token>,
    pub targets: Vec<Token>,
    pub pushes: Vec<Token>,
}

/// All that the lines say.
#[derive(Default)]
pub struct Draft {
    pub kind: Kind,
    pub alphabet: Option<Vec<Token>>,
    /// From `states` lines, and the rows of a table.
    pub states: Vec<Token>,
    pub starts: Vec<Token>,
    pub accepting: Option<Vec<Token>>,
    pub acceptance: Option<Acceptance>,
    pub stack: Option<Vec<Token>>,
    pub prefix: Option<Token>,
    pub outputs: Vec<(Token, Token)>,
    pub edges: Vec<EdgeLine>,
    /// The letters that head a table's columns.
    pub columns: Vec<Token>,
    has_rows: bool,
}

pub fn read(text: &str, mistakes: &mut Mistakes) -> Draft {
    let mut draft = Draft::default();
    let is_rule = |line: &Cursor| {
        line.rest().contains("--") && line.rest().chars().all(|it| "-+=|: \t".contains(it))
    };
    for (number, line) in scan::lines(text).filter(|line| !is_rule(line)).enumerate() {
        mistakes.note(draft.line(line, number));
    }
    if let Some(first) = draft.columns.first().filter(|_| !draft.has_rows) {
        mistakes.add(first.span.clone(), "this line has no arrow, and no rows of a table follow it: an edge is `FROM LETTER -> TO`");
    }
    draft
}

impl Draft {
    fn line(&mut self, mut line: Cursor, number: usize) -> Parsed<()> {
        let mut after = line.clone();
        let word = line
            .rest()
            .split(|letter: char| letter.is_whitespace() || ":=".contains(letter))
            .next()
            .unwrap_or("");
        after.at += word.len();
        match Keyword::of(word).filter(|_| !leads_to_arrow(after.clone())) {
            Some(keyword) => {
                // After a blank, `:` and `=` may be letters or stack symbols.
                let lists_symbols = matches!(keyword, Keyword::Alphabet | Keyword::Stack);
                if !lists_symbols || after.rest().trim_start().starts_with("= {") {
                    after.skip_blanks();
                }
                _ = after.eat(":") || after.eat("=");
                self.setting(keyword, line.at..line.at + word.len(), after, number)
            }
            None if !self.columns.is_empty() => self.row(&mut line),
            None if leads_to_arrow(line.clone()) => self.edge(&mut line),
            None => self.table_heading(&mut line),
        }
    }

    fn setting(
        &mut self,
        keyword: Keyword,
        span: Range<usize>,
        mut line: Cursor,
        number: usize,
    ) -> Parsed<()> {
        let is_finite = matches!(self.kind, Kind::Finite | Kind::Deterministic);
        let only_for = |fits: bool, heading: &str| {
            if fits {
                Ok(())
            } else {
                mistake(span.clone(), format!("this setting belongs under the heading {heading}"))
            }
        };
        match keyword {
            Keyword::Heading(kind) if number == 0 => self.kind = kind,
            Keyword::Heading(_) => {
                return mistake(span, "the kind of machine is named once, on the first line");
            }
            Keyword::Alphabet => {
                let mut found = letters(&mut line, Until::Arrow)?;
                // `{a, b}` is a set, and `{ }` two letters.
                if found.len() > 2
                    && found[0].text == "{"
                    && found[found.len() - 1].text == "}"
                    && found[0].form == Form::Bare
                {
                    found.pop();
                    found.remove(0);
                }
                self.alphabet.get_or_insert_default().extend(found);
            }
            Keyword::States => self.states.extend(states(&mut line)?),
            Keyword::Start => {
                self.starts.extend(some_states(&mut line)?);
                if let Some(second) = self.starts.get(1).filter(|_| self.kind != Kind::Finite) {
                    return mistake(
                        second.span.clone(),
                        "this kind of machine has one start state",
                    );
                }
            }
            Keyword::Accept => {
                only_for(self.kind != Kind::Moore, "`automaton`, `transducer` or `pushdown`")?;
                self.accepting.get_or_insert_default().extend(states(&mut line)?);
            }
            Keyword::Acceptance => {
                only_for(self.kind == Kind::Pushdown, "`pushdown`")?;
                let words: Vec<String> =
                    states(&mut line)?.into_iter().map(|word| word.text).collect();
                self.acceptance = Some(match words.join("-").trim_start_matches("by-") {
                    "empty-stack" => Acceptance::EmptyStack,
                    "final-state" => Acceptance::FinalState,
                    _ => {
                        return mistake(
                            span,
                            "expected `acceptance empty-stack` or `acceptance final-state`",
                        );
                    }
                });
            }
            Keyword::Stack => {
                only_for(self.kind == Kind::Pushdown, "`pushdown`")?;
                self.stack = Some(stack_symbols(&mut line)?);
            }
            Keyword::Output => {
                only_for(!is_finite && self.kind != Kind::Pushdown, "`transducer` or `moore`")?;
                self.outputs
                    .push((word(&mut line, "a state")?, word(&mut line, "what the state writes")?));
            }
            Keyword::Prefix => {
                only_for(self.kind == Kind::Transducer, "`transducer`")?;
                self.prefix = Some(word(&mut line, "what is written first")?);
            }
        }
        end(&mut line)
    }

    fn edge(&mut self, line: &mut Cursor) -> Parsed<()> {
        if line.at_arrow() {
            return mistake(
                line.rest_span(),
                "an edge begins with the state it leaves; a table begins with a line of letters",
            );
        }
        let from = word(line, "a state")?;
        let until = match self.kind {
            Kind::Pushdown => Until::First,
            Kind::Transducer => Until::Slash,
            _ => Until::Arrow,
        };
        let reads = letters(line, until)?;
        if reads.is_empty() {
            return mistake(
                line.at..line.at,
                "expected a letter before the arrow: ε reads nothing, and a comma is \",\"",
            );
        }
        if let [_, slash, _, ..] = &reads[..]
            && slash.text == "/"
            && slash.span.start == reads[0].span.end
        {
            return mistake(
                slash.span.clone(),
                "an edge writes only under the heading `transducer`",
            );
        }
        let pops = if until == Until::First { stack_symbols(line)? } else { Vec::new() };
        let output = (until == Until::Slash && line.eat("/"))
            .then(|| word(line, "what the edge writes"))
            .transpose()?;
        line.skip_blanks();
        if !line.eat_arrow() {
            return mistake(
                line.rest_span(),
                "expected `->`; put an output that has blanks in quotes",
            );
        }
        let (targets, pushes) = match self.kind {
            Kind::Pushdown => (vec![word(line, "a state")?], stack_symbols(line)?),
            _ => (some_states(line)?, Vec::new()),
        };
        self.edges.push(EdgeLine { from, reads, output, pops, targets, pushes });
        end(line)
    }

    fn table_heading(&mut self, line: &mut Cursor) -> Parsed<()> {
        let span = line.rest_span();
        let mut columns = letters(line, Until::Arrow)?;
        columns.retain(|column| {
            column.form != Form::Bare || !matches!(column.text.as_str(), "|" | "δ" | "state")
        });
        let is_letter = |token: &Token| {
            token.form != Form::Bare || token.is_epsilon() || token.text.chars().count() == 1
        };
        if matches!(self.kind, Kind::Finite | Kind::Deterministic)
            && self.edges.is_empty()
            && columns.iter().all(is_letter)
        {
            self.columns = columns;
            return Ok(());
        }
        mistake(
            span,
            "expected an edge such as `q0 a -> q1`, or a setting such as `start q0` or `accept q1`",
        )
    }

    /// `-> * state cell cell …`, where both marks are optional.
    fn row(&mut self, line: &mut Cursor) -> Parsed<()> {
        self.has_rows = true;
        let span = line.rest_span();
        let (mut is_start, mut accepts) = (false, false);
        loop {
            line.skip_blanks();
            if line.eat_arrow() || line.eat(">") {
                is_start = true;
            } else if line.eat("*") {
                accepts = true;
            } else if !line.eat("|") {
                break;
            }
        }
        let mut from = word(line, "a state")?;
        if from.form == Form::Bare && from.text.len() > 1 && from.text.ends_with(':') {
            from.text.pop();
        }
        let mut cells = Vec::new();
        while !line.at_end() {
            if !line.eat("|") {
                cells.push(cell(line)?);
            }
        }
        if cells.len() != self.columns.len() {
            let (found, wanted) = (cells.len(), self.columns.len());
            return mistake(
                span,
                format!(
                    "expected a cell for each column after the state: {wanted}, not {found}; an empty cell is `-`"
                ),
            );
        }
        self.starts.extend(is_start.then(|| from.clone()));
        self.accepting.get_or_insert_default().extend(accepts.then(|| from.clone()));
        for (column, targets) in self.columns.iter().zip(cells) {
            let reads = vec![column.clone()];
            self.edges.push(EdgeLine {
                from: from.clone(),
                reads,
                output: None,
                pops: Vec::new(),
                targets,
                pushes: Vec::new(),
            });
        }
        self.states.push(from);
        Ok(())
    }
}
