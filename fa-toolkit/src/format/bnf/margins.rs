//! What stands before and after the rules of a `.bnf` text and is no part of them: their numbers,
//! and the punctuation that ends them.

use super::syntax::{Draft, DraftRule, Kind, Piece, SEMICOLON};
use crate::format::Mistakes;
use crate::format::scan::{self, Cursor};

/// Moves each line past its number, if the rules are numbered.
pub fn skip_rule_numbers(lines: &mut [Cursor]) {
    // Without `%start` the first left side is one nonterminal, so a number there can be nothing else.
    let has_start = lines.iter().any(|line| line.rest().starts_with("%start"));
    let mut rules = lines.iter().filter(|line| scan::has_arrow(line.rest()));
    let is_numbered = match has_start {
        true => rules.all(|line| after_number(line, Closer::Mark).is_some()),
        false => rules.next().is_some_and(|line| after_number(line, Closer::MarkOrBlank).is_some()),
    };
    for line in lines.iter_mut().filter(|_| is_numbered) {
        if let Some(after) = after_number(line, Closer::MarkOrBlank) {
            *line = after;
        }
    }
}

#[derive(PartialEq)]
enum Closer {
    Mark,
    MarkOrBlank,
}

/// The line after `1:`, `1.`, `1)`, `(1)`, `[1]`, `R1:` or `1`, if a left side or a `|` follows.
fn after_number<'a>(line: &Cursor<'a>, closer: Closer) -> Option<Cursor<'a>> {
    let mut line = line.clone();
    _ = line.eat("(") || line.eat("[");
    let has_word = ["rule ", "Rule ", "R", "r", "P", "p"].iter().any(|word| line.eat(word));
    let digits = line.rest().bytes().take_while(u8::is_ascii_digit).count();
    line.at += digits;
    let has_bracket = line.eat(")") || line.eat("]");
    let has_mark = !line.at_arrow() && (line.eat(":") || line.eat(".")) || has_bracket;
    let is_closed = has_mark || !has_word && closer == Closer::MarkOrBlank && line.at_blank();
    line.skip_blanks();
    let goes_on = line.peek() == Some('|') || scan::has_arrow(line.rest()) && !line.at_arrow();
    (digits > 0 && is_closed && goes_on).then_some(line)
}

impl DraftRule<'_> {
    fn ends_with(&self, mark: &str) -> bool {
        self.right.last().is_some_and(|piece| piece.ends_with(mark))
    }

    fn drop_ending(&mut self, mark: &str) {
        let Some(Piece { kind: Kind::Word(word), span }) = self.right.last_mut() else { return };
        match word.strip_suffix(mark) {
            Some("") => _ = self.right.pop(),
            Some(rest) => (*word, span.end) = (rest, span.end - mark.len()),
            None => {}
        }
    }

    /// The `n` of a last word `(n)`.
    fn number_at_end(&self) -> Option<usize> {
        let [.., _, Piece { kind: Kind::Word(word), .. }] = &self.right[..] else { return None };
        word.strip_prefix('(')?.strip_suffix(')')?.parse().ok()
    }
}

/// A `;`, `,` or `.` at the end of a rule is a terminal, unless the file ends its rules with it.
pub fn drop_endings(draft: &mut Draft, mistakes: &mut Mistakes) {
    let rules = &mut draft.rules;
    if rules.len() > 1
        && rules.iter().zip(1..).all(|(rule, number)| rule.number_at_end() == Some(number))
    {
        rules.iter_mut().for_each(|rule| _ = rule.right.pop());
    }
    let Some((last, others)) = rules.split_last() else { return };
    let others_end_with = |mark| others.iter().all(|rule| rule.ends_with(mark));
    let first_ending =
        others.first().and_then(|rule| rule.right.last()).map(|it| it.span.end - 1..it.span.end);
    // A mark that is also used within rules is a terminal.
    let is_only_at_ends = |mark: &str| {
        let count = |rule: &DraftRule| {
            let in_piece = |piece: &Piece| {
                if let Kind::Word(word) = piece.kind { word.matches(mark).count() } else { 0 }
            };
            rule.left.iter().chain(&rule.right).map(in_piece).sum::<usize>()
        };
        rules.iter().all(|rule| count(rule) == usize::from(rule.ends_with(mark)))
    };
    // So is one that is a whole alternative, or that stands apart as symbols do.
    let is_attached = |rule: &DraftRule| match &rule.right[..] {
        [.., before, last] if before.kind != Kind::Bar && before.span.end == last.span.start => {
            true
        }
        [.., last] => last.span.len() > 1,
        [] => false,
    };
    let marks: &[&str] = match (draft.separator, first_ending) {
        (Some(";"), _) => &[";"],
        (Some(_), _) => {
            if last.ends_with(".") && is_only_at_ends(".") {
                &[",", "."]
            } else {
                &[","]
            }
        }
        _ if others_end_with(";") && last.right.last().is_some_and(|it| it.kind == SEMICOLON) => {
            &[";"]
        }
        (_, Some(span)) if others_end_with(";") => {
            return mistakes.add(span, "this `;` could be a terminal or end the rule: write \";\" for the terminal, or end the last rule with `;` too");
        }
        (_, Some(span))
            if others_end_with(",") && is_only_at_ends(",") && others.iter().all(is_attached) =>
        {
            mistakes.warn(
                span,
                "this `,` is read as the end of the rule: write \",\" for the terminal",
            );
            if last.ends_with(".") && is_only_at_ends(".") { &[",", "."] } else { &[","] }
        }
        (_, Some(span)) if others_end_with(".") && last.ends_with(".") && is_only_at_ends(".") => {
            mistakes.warn(
                span,
                "this `.` is read as the end of the rule: write \".\" for the terminal",
            );
            &["."]
        }
        _ => {
            let ending = others
                .iter()
                .find(|rule| rule.ends_with(",") && (is_attached(rule) || others_end_with(",")));
            let comma = ending
                .filter(|_| is_only_at_ends(",") || others_end_with(","))
                .map(|rule| (rule, ","));
            let at_very_end = [",", "."]
                .into_iter()
                .find(|mark| last.ends_with(mark) && is_attached(last) && is_only_at_ends(mark));
            if let Some((rule, mark)) = comma.or(at_very_end.map(|mark| (last, mark)))
                && let Some(piece) = rule.right.last()
            {
                let message = format!(
                    "this `{mark}` is read as a terminal: write \"{mark}\" if that is meant, or else leave it out"
                );
                mistakes.warn(piece.span.end - 1..piece.span.end, message);
            }
            &[]
        }
    };
    for rule in rules {
        if let Some(mark) = marks.iter().find(|mark| rule.ends_with(mark)) {
            rule.drop_ending(mark);
        }
    }
}
