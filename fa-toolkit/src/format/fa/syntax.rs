//! The lines of a `.fa` text: a heading, settings, and edges or the rows of a table.

use std::ops::Range;

use super::draft::{Draft, EdgeLine, Kind};
use super::table::Table;
use super::tokens::{
    Form, Until, end, leads_to_arrow, letters, some_states, stack_symbols, stack_words, states,
    word,
};
use super::{function, pushdown, turing};
use crate::Acceptance;
use crate::collections::CollectVec;
use crate::format::scan::{self, Cursor};
use crate::format::{Mistakes, Parsed, mistake};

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
    Reject,
    Blank,
    Ends,
}

impl Keyword {
    pub fn of(word: &str) -> Option<Self> {
        Some(match word.to_ascii_lowercase().as_str() {
            "automaton" | "nfa" => Self::Heading(Kind::Finite),
            "dfa" => Self::Heading(Kind::Deterministic),
            "transducer" => Self::Heading(Kind::Transducer),
            "mealy" => Self::Heading(Kind::Mealy),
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

    /// The keywords that are free for use as names wherever they have no meaning.
    fn in_context(word: &str, rest: &str, kind: Kind, is_first_line: bool) -> Option<Self> {
        let defines_set = rest
            .trim_start()
            .strip_prefix('=')
            .is_some_and(|rest| rest.trim_start().starts_with(['{', '∅']));
        Some(match word.to_ascii_lowercase().as_str() {
            "turing" if is_first_line => Self::Heading(Kind::Turing),
            "lba" if is_first_line => Self::Heading(Kind::LinearBounded),
            "reject" if kind.has_tapes() => Self::Reject,
            "blank" if kind.has_tapes() => Self::Blank,
            "ends" if kind.has_tapes() => Self::Ends,
            "q" if defines_set => Self::States,
            "f" if defines_set => Self::Accept,
            "Σ" | "∑" if defines_set => Self::Alphabet,
            _ => return None,
        })
    }
}

pub fn read(text: &str, mistakes: &mut Mistakes) -> Draft {
    let (mut draft, mut table) = (Draft::default(), None);
    let is_rule = |line: &Cursor| {
        line.rest().contains("--") && line.rest().chars().all(|it| "-+=|: \t".contains(it))
    };
    let mut lines = scan::lines(text).filter(|line| !is_rule(line)).enumerate().peekable();
    while let Some((number, line)) = lines.next() {
        let next = lines.peek().map(|(_, next)| next);
        mistakes.note(draft.line(line, number, next, &mut table));
    }
    if let Some(table) = table {
        table.finish(&mut draft, mistakes);
    }
    draft
}

impl Draft {
    fn line(
        &mut self,
        mut line: Cursor,
        number: usize,
        next: Option<&Cursor>,
        table: &mut Option<Table>,
    ) -> Parsed<()> {
        if let Some(edges) = function::edges(line.clone(), self.kind) {
            self.edges.extend(edges?);
            return Ok(());
        }
        let mut after = line.clone();
        let word = line
            .rest()
            .split(|letter: char| letter.is_whitespace() || ":=".contains(letter))
            .next()
            .unwrap_or("");
        after.at += word.len();
        let may_begin_table = table.is_none() && self.kind.is_finite() && self.edges.is_empty();
        let keyword = Keyword::of(word)
            .or_else(|| Keyword::in_context(word, after.rest(), self.kind, number == 0));
        match (keyword.filter(|_| !leads_to_arrow(after.clone())), &mut *table) {
            // The word may label the corner of a table.
            (Some(Keyword::States), _)
                if may_begin_table && next.is_some_and(Table::is_marked_row) =>
            {
                *table = Some(Table::new(&mut line, next)?);
                Ok(())
            }
            (Some(keyword), _) => {
                // After a blank, `:` and `=` may be letters or stack symbols.
                let lists_symbols = matches!(
                    keyword,
                    Keyword::Alphabet | Keyword::Stack | Keyword::Blank | Keyword::Ends
                );
                if !lists_symbols || after.rest().trim_start().starts_with("= {") {
                    after.skip_blanks();
                }
                _ = after.eat(":") || after.eat("=");
                self.setting(keyword, line.at..line.at + word.len(), after, number)
            }
            (None, Some(table)) => table.row(&mut line),
            (None, None) if leads_to_arrow(line.clone()) => self.edge(&mut line),
            (None, None) if may_begin_table => {
                *table = Some(Table::new(&mut line, next)?);
                Ok(())
            }
            (None, None) if self.kind.has_tapes() => {
                mistake(line.rest_span(), turing::EXPECTED_MOVE)
            }
            (None, None) => mistake(line.rest_span(), super::table::EXPECTED_EDGE),
        }
    }

    fn setting(
        &mut self,
        keyword: Keyword,
        span: Range<usize>,
        mut line: Cursor,
        number: usize,
    ) -> Parsed<()> {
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
            Keyword::Start => self.starts.extend(some_states(&mut line)?),
            Keyword::Reject => self.rejecting.extend(states(&mut line)?),
            Keyword::Blank => {
                line.skip_blanks();
                _ = line.eat("= ");
                self.blank = Some(word(&mut line, "the symbol for a blank cell")?);
            }
            Keyword::Ends => {
                only_for(self.kind == Kind::LinearBounded, "`lba`")?;
                self.end_markers = Some([
                    word(&mut line, "the left end marker")?,
                    word(&mut line, "the right end marker")?,
                ]);
            }
            Keyword::Accept => {
                only_for(self.kind != Kind::Moore, "`automaton`, `transducer` or `pushdown`")?;
                self.accepting.get_or_insert_default().extend(states(&mut line)?);
            }
            Keyword::Acceptance => {
                only_for(self.kind == Kind::Pushdown, "`pushdown`")?;
                let words: Vec<String> = states(&mut line)?.into_iter().map_vec(|word| word.text);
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
                only_for(
                    self.kind.is_transducer() || self.kind == Kind::Moore,
                    "`transducer` or `moore`",
                )?;
                self.outputs
                    .push((word(&mut line, "a state")?, word(&mut line, "what the state writes")?));
            }
            Keyword::Prefix => {
                only_for(self.kind.is_transducer(), "`transducer`")?;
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
            Kind::Transducer | Kind::Mealy => Until::Slash,
            _ => Until::Arrow,
        };
        let reads = letters(line, until)?;
        if reads.is_empty() {
            return mistake(
                line.at..line.at,
                "expected a letter before the arrow: ε reads nothing, and a comma is \",\"",
            );
        }
        if self.kind.has_tapes() {
            self.edges.push(turing::rest_of_move(from, reads, line)?);
            return end(line);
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
        let pops = if until == Until::First { stack_words(line)? } else { Vec::new() };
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
        let edge = match self.kind {
            Kind::Pushdown => {
                let targets = vec![word(line, "a state")?];
                let (pops, writes) = pushdown::pops_and_pushes(pops, stack_words(line)?);
                EdgeLine { pops, writes, ..EdgeLine::new(from, reads, targets) }
            }
            _ => EdgeLine { output, ..EdgeLine::new(from, reads, some_states(line)?) },
        };
        self.edges.push(edge);
        end(line)
    }
}
