//! The moves of a Turing machine in a `.fa` text, and the machine that they describe.

use super::build::Builder;
use super::draft::{EdgeLine, Kind};
use super::tokens::{Form, Token, word};
use crate::format::scan::{self, Cursor, shown};
use crate::format::{Parsed, mistake};
use crate::{CharSet, Direction, TapeAction, TuringMachine};

pub const EXPECTED_MOVE: &str =
    "expected a move such as `q0 a -> q1 b R`, or a setting such as `start q0` or `accept q1`";
/// Without quotes, each of these is the blank.
pub const BLANKS: &str = "_□⊔␣▢☐";
const BLANK: char = TuringMachine::BLANK;
/// A linear bounded automaton that reads one of these pairs and no blank takes them for its ends.
const END_MARKERS: [[char; 2]; 5] = [['⊢', '⊣'], ['<', '>'], ['[', ']'], ['¢', '$'], ['▷', '◁']];

/// Reads a move from its arrow on. It may also be labelled as on a diagram: `p a / b, R -> q`.
pub fn rest_of_move(from: Token, mut reads: Vec<Token>, line: &mut Cursor) -> Parsed<EdgeLine> {
    line.skip_blanks();
    if !line.eat_arrow() {
        return mistake(line.rest_span(), EXPECTED_MOVE);
    }
    let targets = vec![word(line, "a state")?];
    let tapes = reads.len() / 3;
    let mut writes = Vec::new();
    if tapes > 0 && reads.len() == 3 * tapes + 1 && reads[tapes].is("/") && line.clone().at_end() {
        writes = reads.split_off(tapes + 1);
        reads.pop();
    }
    while writes.len() < 2 * reads.len() {
        line.skip_blanks();
        let start = line.at;
        writes.push(match line.at_escape() {
            true => Token {
                form: Form::Class(line.escape()?),
                text: line.since(start).to_owned(),
                span: start..line.at,
            },
            false => word(
                line,
                "what the move writes and `L`, `R` or `S`, for each tape; a move reads one symbol or class from each",
            )?,
        });
    }
    Ok(EdgeLine { writes, ..EdgeLine::new(from, reads, targets) })
}

/// A class with `change` in place of each `_` that is not part of a name such as `\p{XID_Start}`.
pub fn replace_underscores(class: &str, change: &str) -> String {
    let (mut result, mut is_in_name, mut previous) = (String::new(), false, ' ');
    for letter in class.chars() {
        is_in_name = is_in_name && letter != '}' || letter == '{' && result.ends_with(r"\p");
        match letter {
            '_' if !is_in_name && previous != '\\' => result.push_str(change),
            _ => result.push(letter),
        }
        previous = letter;
    }
    result
}

/// How the symbols and directions of several tapes follow a move's target.
#[derive(Clone, Copy)]
enum Order {
    /// `a b L R`.
    SymbolsFirst,
    /// `a L b R`.
    TapeByTape,
}

impl Order {
    /// What a move writes on a tape, and where it goes there.
    fn pick(self, edge: &EdgeLine, tape: usize) -> (&Token, &Token) {
        match self {
            Self::SymbolsFirst => (&edge.writes[tape], &edge.writes[edge.reads.len() + tape]),
            Self::TapeByTape => (&edge.writes[2 * tape], &edge.writes[2 * tape + 1]),
        }
    }

    fn fits(self, edge: &EdgeLine) -> bool {
        (0..edge.reads.len())
            .all(|tape| Direction::from_name(&self.pick(edge, tape).1.text).is_some())
    }
}

impl Builder<'_> {
    pub fn turing(&mut self) -> TuringMachine {
        let draft = self.draft;
        let tapes = draft.edges.first().map_or(1, |edge| edge.reads.len());
        let mut names = self.names();
        let mut machine = TuringMachine::new(names.next().unwrap_or_default(), tapes);
        names.for_each(|name| _ = machine.add_state(name));
        self.accepting().for_each(|state| machine.set_accepting(state, true));
        machine.set_start(self.start());
        if let Some(alphabet) = &self.alphabet {
            machine.set_alphabet(alphabet.clone());
        }
        let misfits = |order: Order| draft.edges.iter().filter(|edge| !order.fits(edge)).count();
        let order = if misfits(Order::TapeByTape) < misfits(Order::SymbolsFirst) {
            Order::TapeByTape
        } else {
            Order::SymbolsFirst
        };
        for edge in &draft.edges {
            if let Some(actions) = self.mistakes.note(self.actions(edge, tapes, order)) {
                machine.add_move(self.state(&edge.from), actions, self.state(&edge.targets[0]));
            }
        }
        let is_read = |letter| {
            machine
                .moves()
                .iter()
                .any(|step| step.actions.iter().any(|it| it.read.contains(letter)))
        };
        let implied = END_MARKERS
            .into_iter()
            .find(|ends| ends.iter().any(|&it| is_read(it)))
            .filter(|_| !is_read(BLANK));
        let stand_in = draft
            .edges
            .iter()
            .flat_map(|edge| &edge.reads)
            .find(|token| token.is("B") || token.is("Δ"));
        if let Some(token) =
            stand_in.filter(|_| !is_read(BLANK) && implied.is_none() && draft.end_markers.is_none())
        {
            let text = &token.text;
            self.mistakes.warn(token.span.clone(), format!("no move reads the blank `_`; if `{text}` is meant for it, add the line `blank {text}`"));
        }
        if draft.kind == Kind::LinearBounded {
            let stated = draft.end_markers.as_ref().map(|ends| {
                ends.each_ref().map(|it| self.mistakes.note(self.symbol(it)).unwrap_or(BLANK))
            });
            let [left, right] = stated.or(implied).unwrap_or([BLANK; 2]);
            machine.set_end_markers(left, right);
        }
        if let Some(edge) = draft
            .edges
            .iter()
            .find(|edge| draft.rejecting.iter().any(|it| it.text == edge.from.text))
        {
            self.mistakes.add(edge.from.span.clone(), "a rejecting state has no moves");
        }
        machine
    }

    fn actions(&self, edge: &EdgeLine, tapes: usize, order: Order) -> Parsed<Vec<TapeAction>> {
        let span = edge.reads[0].span.start..edge.reads[edge.reads.len() - 1].span.end;
        if edge.reads.len() != tapes {
            let message = format!(
                "a move reads one symbol from each tape, and the first move reads {tapes}; for a choice, write a class such as `[ab]`"
            );
            return mistake(span, message);
        }
        if tapes > TuringMachine::MOST_TAPES {
            return mistake(
                span,
                format!("a machine has at most {} tapes", TuringMachine::MOST_TAPES),
            );
        }
        let action = |tape: usize| {
            let (write, direction) = order.pick(edge, tape);
            let Some(direction) = Direction::from_name(&direction.text) else {
                return mistake(
                    direction.span.clone(),
                    "expected `L`, `R` or `S`, after what the move writes",
                );
            };
            let write = if write.is_epsilon() { None } else { Some(self.symbol(write)?) };
            Ok(TapeAction { read: self.symbols(&edge.reads[tape])?, write, direction })
        };
        (0..tapes).map(action).collect()
    }

    fn symbols(&self, token: &Token) -> Parsed<CharSet> {
        if !matches!(token.form, Form::Class(_)) {
            return self.symbol(token).map(CharSet::from);
        }
        let class = scan::class(&replace_underscores(&token.text, "□"), 0);
        let class = class.or_else(|error| mistake(token.span.clone(), error.message))?;
        let stand_in = self.draft.blank.as_ref().and_then(|it| it.text.parse::<char>().ok());
        // The stand-in decides for the blank, so `[^B]` does not match it.
        Ok(match stand_in.filter(|&it| !BLANKS.contains(it)) {
            Some(letter) if class.contains(letter) => {
                class.difference(&letter.into()).union(&BLANK.into())
            }
            Some(_) if token.text.starts_with("[^") => class.difference(&BLANK.into()),
            _ => class,
        })
    }

    fn symbol(&self, token: &Token) -> Parsed<char> {
        let is_blank = token.bare_letter().is_some_and(|it| BLANKS.contains(it))
            || self.draft.blank.as_ref().is_some_and(|blank| blank.text == token.text);
        let letter = match &token.form {
            _ if is_blank => Some(BLANK),
            _ if token.is_epsilon() => {
                return mistake(
                    token.span.clone(),
                    "a move reads a symbol from each tape; the blank is `_`",
                );
            }
            Form::Class(set) => set.single(),
            _ => token.text.parse().ok(),
        };
        letter.map_or_else(
            || {
                mistake(
                    token.span.clone(),
                    format!("a tape symbol is one character, and `{}` is not", shown(&token.text)),
                )
            },
            Ok,
        )
    }
}
