//! Edges written as values of the transition function: `δ(p, a) = q`, `δ(p, a, Z) = {(q, AZ)}`,
//! `δ(p, a) = (q, b, R)`.

use std::ops::Range;

use super::draft::{EdgeLine, Kind};
use super::tokens::{Form, Token, end, states, without_epsilons};
use crate::format::scan::Cursor;
use crate::format::{Parsed, mistake};
use crate::words::resembles_empty_set;

/// Fields between commas, each of one or more words.
type Tuple = Vec<Vec<Token>>;

/// The edges of a line, if it is in this notation. The function may have any name, or none.
pub fn edges(mut line: Cursor, kind: Kind) -> Option<Parsed<Vec<EdgeLine>>> {
    let span = line.rest_span();
    let (name, _) = line.nearby().split_once('(')?;
    // After a blank the word is a state, as in `p ( , ) -> q`.
    if !matches!(name.trim_end(), "δ" | "delta")
        && !name.chars().all(|it| it.is_alphanumeric() || "\\_∂".contains(it))
    {
        return None;
    }
    line.at += name.len();
    let arguments = tuple(&mut line).ok().filter(|fields| fields.len() > 1)?;
    line.skip_blanks();
    (line.eat_arrow() || ["=", ":=", "∋", "↦"].iter().any(|sign| line.eat(sign)))
        .then(|| values(arguments, &mut line, kind, span))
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
        let mut targets = states(line)?;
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
    while !line.at_end() {
        if ["{", "}", ",", ";", "∅"].iter().any(|sign| line.eat(sign)) {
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
    end(line).map(|()| edges)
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
