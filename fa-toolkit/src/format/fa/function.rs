//! Edges written as values of the transition function: `δ(p, a) = q`, `δ(p, a, Z) = {(q, AZ)}`,
//! `δ(p, a) = (q, b, R)`.

use std::ops::Range;

use super::draft::{EdgeLine, Kind};
use super::tokens::{Form, Token, without_epsilons, word};
use crate::format::scan::{Cursor, REACH};
use crate::format::{Parsed, mistake};
use crate::words::resembles_empty_set;

/// Fields between commas, each of one or more words.
type Tuple = Vec<Vec<Token>>;

/// The edges of a line, if it is in this notation. The function may have any name, or none.
pub fn edges(mut line: Cursor, kind: Kind) -> Option<Parsed<Vec<EdgeLine>>> {
    let span = line.rest_span();
    let (mut next, mut edges) = (Some(arguments(&mut line)?), Vec::new());
    while let Some(found) = next {
        match values(found, &mut line, kind, span.clone()) {
            Ok(more) => edges.extend(more),
            Err(mistake) => return Some(Err(mistake)),
        }
        next = arguments(&mut line);
    }
    Some(Ok(edges))
}

/// Skips punctuation, and says whether a value comes before the line ends or another equation begins.
fn at_value(line: &mut Cursor) -> bool {
    while !line.at_end() && ["{", "}", ",", ";", ".", "|"].iter().any(|sign| line.eat(sign)) {}
    !line.at_end() && arguments(&mut line.clone()).is_none()
}

/// Reads `δ(…) =`.
fn arguments(line: &mut Cursor) -> Option<Tuple> {
    let (name, _) = line.nearby().split_once('(')?;
    // After a blank the word is a state, as in `p ( , ) -> q`.
    if !matches!(name.trim_end(), "δ" | "delta")
        && !name.chars().all(|it| it.is_alphanumeric() || "\\_∂".contains(it))
    {
        return None;
    }
    line.at += name.len();
    let arguments = tuple(line).ok().filter(|fields| fields.len() > 1)?;
    line.skip_blanks();
    (line.eat_arrow() || ["=", ":=", "∋", "↦"].iter().any(|sign| line.eat(sign)))
        .then_some(arguments)
}

fn values(
    mut arguments: Tuple,
    line: &mut Cursor,
    kind: Kind,
    span: Range<usize>,
) -> Parsed<Vec<EdgeLine>> {
    let shape = match kind {
        Kind::Pushdown => "δ(FROM, LETTER, POPPED) = (TO, PUSHED)",
        Kind::Transducer | Kind::Mealy => "δ(FROM, LETTER) = (TO, OUTPUT)",
        Kind::Turing | Kind::LinearBounded => "δ(FROM, READ) = (TO, WRITE, L|R|S)",
        _ => "δ(FROM, LETTER) = TO`, or a heading such as `pushdown` or `turing",
    };
    let misshapen = || mistake(span.clone(), format!("expected `{shape}`"));
    let pops = match (kind, arguments.len()) {
        (Kind::Pushdown, 3) => without_epsilons(arguments.remove(2)),
        (Kind::Pushdown, _) => return misshapen(),
        (_, count) if count == 2 || kind.has_tapes() => Vec::new(),
        _ => return misshapen(),
    };
    if arguments.iter().any(|field| field.len() > 1) {
        return misshapen();
    }
    let mut reads = arguments.concat();
    let from = reads.remove(0);
    let is_nothing = |token: &Token| {
        token.is_empty_set() || token.bare_letter().is_some_and(resembles_empty_set)
    };
    if kind.is_finite() || kind == Kind::Moore {
        let mut targets = Vec::new();
        while at_value(line) {
            let mut target = word(line, "a state")?;
            if target.form == Form::Bare && target.text.ends_with([';', '.']) {
                target.text.pop();
            }
            targets.push(target);
        }
        if targets
            .iter()
            .any(|it| it.form == Form::Bare && it.text.starts_with('(') && !it.text.contains(')'))
        {
            return misshapen();
        }
        targets.retain(|target| !is_nothing(target));
        return Ok(vec![EdgeLine::new(from, reads, targets)]);
    }
    let mut edges = Vec::new();
    while at_value(line) {
        if line.eat("∅") {
            continue;
        }
        let mut fields = match line.peek() {
            Some('(') => tuple(line)?,
            _ => return misshapen(),
        };
        let (targets, rest) = (fields.remove(0), fields.concat());
        let edge = EdgeLine::new(from.clone(), reads.clone(), targets);
        edges.push(match &rest[..] {
            _ if edge.targets.len() > 1 => return misshapen(),
            _ if kind == Kind::Pushdown => {
                EdgeLine { pops: pops.clone(), writes: without_epsilons(rest), ..edge }
            }
            _ if kind.has_tapes() && rest.len() == 2 * reads.len() => {
                EdgeLine { writes: rest, ..edge }
            }
            [output] if kind.is_transducer() => EdgeLine { output: Some(output.clone()), ..edge },
            _ => return misshapen(),
        });
    }
    Ok(edges)
}

/// Reads from a `(` to its `)`. The first letter of a field is part of it, even a parenthesis.
fn tuple(line: &mut Cursor) -> Parsed<Tuple> {
    let open = line.at;
    line.bump();
    let (mut fields, mut field) = (Vec::new(), Vec::new());
    loop {
        line.skip_blanks();
        let start = line.at;
        match line.peek() {
            None => return mistake(open..line.at, "this `(` is never closed"),
            _ if start - open > REACH => {
                return mistake(open..start, "this `(` is not closed soon enough");
            }
            Some(sign @ (',' | ')')) if !field.is_empty() => {
                line.bump();
                fields.push(std::mem::take(&mut field));
                if sign == ')' {
                    return Ok(fields);
                }
            }
            _ if line.at_quote() => {
                field.push(Token { text: line.quoted()?, form: Form::Quoted, span: start..line.at })
            }
            _ => {
                let class =
                    line.bracketed().filter(|text| text.len() > 3 && !text.contains([',', ' ']));
                let form = if let Some(text) = class {
                    line.at += text.len();
                    Form::Class(line.class_since(start)?)
                } else if line.at_escape() {
                    Form::Class(line.escape()?)
                } else {
                    line.bump();
                    while !line.at_blank() && !line.rest().starts_with([',', ')']) {
                        line.bump();
                    }
                    Form::Bare
                };
                field.push(Token {
                    text: line.since(start).to_owned(),
                    form,
                    span: start..line.at,
                });
            }
        }
    }
}
