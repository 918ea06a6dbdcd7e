//! From the tokens of one definition to its alternatives, with a stack of the open brackets.

use super::difference::Difference;
use super::problem::{Mistake, Problem};
use super::rules::Reader;
use super::token::{Definition, Kind, Times, Token};
use super::{DEEPEST_NESTING, Notation};
use crate::ebnf::{Alternative, Atom, Item};
use crate::grammar::NonterminalId;

/// The most items that move out of a bracket that needs no group, so that nesting costs linear time.
const MOST_MOVED: usize = 1_000;

/// A rule's body or a bracket that is being read.
#[derive(Default)]
struct Group<'t> {
    opener: Option<&'t Token<'t>>,
    alternatives: Vec<Alternative>,
    items: Vec<Item>,
    /// Where among the items the last element begins, while an operator may still follow it.
    last: Option<usize>,
    /// A count or a list that waits for its element.
    prefix: Option<&'t Token<'t>>,
    /// The left side of a `-` that waits for its right side to end.
    minuend: Option<(Item, &'t Token<'t>)>,
}

fn repeated(atom: Atom, Times { min, max }: Times) -> Item {
    Item::Counted { atom, min, max }
}

impl<'t> Reader<'t> {
    /// The alternatives that a definition gives to `rule`.
    pub fn body(
        &mut self,
        definition: &Definition<'t>,
        rule: NonterminalId,
    ) -> Result<Vec<Alternative>, Mistake> {
        let (mut group, mut outer) = (Group::default(), Vec::new());
        for (at, token) in definition.body.iter().enumerate() {
            let expected = |what| token.mistake(Problem::Expected(what));
            let next = definition.body.get(at + 1).map(|next| &next.kind);
            if group.last.is_some() && !matches!(token.kind, Kind::Repeat(_)) {
                self.subtract(&mut group)?;
            }
            let atom = match &token.kind {
                Kind::Name => self.name(token),
                Kind::Text(sets) => self.draft.text(&token.text, sets),
                Kind::Prose => self.prose(token, rule),
                Kind::EndOfInput => {
                    let end = self.add_group(vec![Alternative::default()]);
                    self.draft.ends.push((end, token.span.clone()));
                    Atom::Rule(end)
                }
                Kind::Open(_) if outer.len() == DEEPEST_NESTING => {
                    return Err(token.mistake(Problem::TooDeep));
                }
                Kind::Open(_) => {
                    let inner = Group { opener: Some(token), ..Group::default() };
                    outer.push(std::mem::replace(&mut group, inner));
                    continue;
                }
                &Kind::Close(closer) => {
                    let around = match (group.opener, outer.pop()) {
                        (Some(opener), Some(around)) if opener.kind == Kind::Open(closer) => around,
                        _ => return Err(token.mistake(Problem::Unopened(closer))),
                    };
                    self.end_alternative(&mut group, token)?;
                    let inside = std::mem::replace(&mut group, around).alternatives;
                    if closer != ')' && inside.iter().all(|it| it.items.is_empty()) {
                        return Err(expected("an element in these brackets; text goes in quotes"));
                    }
                    // In `{x}+` the sign says how often, and the braces only group.
                    let has_sign = closer == '}' && matches!(next, Some(Kind::Repeat(_)));
                    self.close(inside, if has_sign { ')' } else { closer }, &mut group);
                    continue;
                }
                _ => {
                    self.operator(token, next, &mut group)?;
                    continue;
                }
            };
            self.add(atom, &mut group);
        }
        if let Some(opener @ Token { kind: Kind::Open(closer), .. }) = group.opener {
            return Err(opener.mistake(Problem::Unclosed(match closer {
                ']' => "]",
                '}' => "}",
                _ => ")",
            })));
        }
        self.end_alternative(&mut group, definition.body.last().unwrap_or(definition.sign))?;
        Ok(group.alternatives)
    }

    fn operator(
        &mut self,
        token: &'t Token<'t>,
        next: Option<&Kind>,
        group: &mut Group<'t>,
    ) -> Result<(), Mistake> {
        let expected = |what| token.mistake(Problem::Expected(what));
        let no_element = || expected("an element before this; text goes in quotes");
        match token.kind {
            Kind::Count(_) | Kind::List(_) if group.prefix.is_some() => {
                return Err(expected("an element after a count"));
            }
            Kind::Count(_) | Kind::List(_) => (group.prefix, group.last) = (Some(token), None),
            // Other notations write `x ** y` for a list, and `x*?` for the shortest match.
            Kind::Repeat(_)
                if matches!(next, Some(Kind::Repeat(_)))
                    && self.conventions.notation != Notation::Gbnf =>
            {
                return Err(expected("only one of `?`, `*` and `+`; to have two, use parentheses"));
            }
            Kind::Repeat(times) => {
                let Some(last) = self.take_last(group) else { return Err(no_element()) };
                let atom = self.sequence(&[last]);
                group.last = Some(group.items.len());
                group.items.push(repeated(atom, times));
            }
            Kind::Except => {
                self.subtract(group)?;
                let Some(last) = self.take_last(group) else { return Err(no_element()) };
                group.minuend = Some((last, token));
            }
            Kind::Comma => {
                self.subtract(group)?;
                group.last = None;
            }
            Kind::Or => self.end_alternative(group, token)?,
            _ => return Err(expected("each rule to begin a line, with its name")),
        }
        Ok(())
    }

    /// Adds an element, with the count that waits for it.
    fn add(&mut self, atom: Atom, group: &mut Group<'_>) {
        group.last = Some(group.items.len());
        group.items.push(match group.prefix.take().map(|prefix| &prefix.kind) {
            Some(&Kind::Count(times)) => repeated(atom, times),
            Some(&Kind::List(times)) => self.list(atom, times),
            _ => Item::One(atom),
        });
    }

    /// RFC 9110's list as a sender writes it: the elements, with a comma and any blanks between two.
    fn list(&mut self, element: Atom, Times { min, max }: Times) -> Item {
        if max == Some(0) {
            return repeated(element, Times { min, max });
        }
        let blank = self.draft.text("WSP", &[vec![(0x09, 0x09), (0x20, 0x20)]]);
        let comma = self.draft.text("\",\"", &[vec![(0x2C, 0x2C)]]);
        let blanks = repeated(blank, Times::ANY);
        let next = self.sequence(&[blanks, Item::One(comma), blanks, Item::One(element)]);
        let more = Times { min: min.saturating_sub(1), max: max.map(|max| max - 1) };
        let all = self.sequence(&[Item::One(element), repeated(next, more)]);
        if min == 0 { Item::Optional(all) } else { Item::One(all) }
    }

    /// Takes back the last element, as one item.
    fn take_last(&mut self, group: &mut Group<'_>) -> Option<Item> {
        let items = group.items.split_off(group.last.take()?);
        Some(if let [only] = items[..] { only } else { Item::One(self.sequence(&items)) })
    }

    /// Ends a difference, if one is open.
    fn subtract(&mut self, group: &mut Group<'_>) -> Result<(), Mistake> {
        let Some((left, sign)) = group.minuend.take() else { return Ok(()) };
        let item = match (left, self.take_last(group)) {
            (_, Some(right)) => {
                let sides = [self.sequence(&[left]), self.sequence(&[right])];
                let result = self.add_group(Vec::new());
                self.draft.differences.push(Difference { result, sides, span: sign.span.clone() });
                Item::One(Atom::Rule(result))
            }
            // ISO 14977 writes one or more as `{x}-`: any number, but for the empty string.
            (Item::Counted { atom, min: 0, max: None }, None) => repeated(atom, Times::SOME),
            (_, None) => return Err(sign.mistake(Problem::Expected("an element after this"))),
        };
        group.last = Some(group.items.len());
        group.items.push(item);
        Ok(())
    }

    fn end_alternative(&mut self, group: &mut Group<'_>, at: &Token<'_>) -> Result<(), Mistake> {
        self.subtract(group)?;
        let may_be_empty = self.conventions.notation != Notation::Abnf && group.prefix.is_none();
        if group.last.take().is_none() && !may_be_empty {
            let element = "an element beside this; write `\"\"` for the empty string";
            return Err(at.mistake(Problem::Expected(element)));
        }
        group.alternatives.push(std::mem::take(&mut group.items).into());
        Ok(())
    }

    /// Adds a bracket's contents to the group around it, with as few helper rules as will do.
    fn close(&mut self, mut inside: Vec<Alternative>, closer: char, around: &mut Group<'_>) {
        if closer != ')' {
            let atom = self.atom(inside);
            let item =
                if closer == ']' { Item::Optional(atom) } else { repeated(atom, Times::ANY) };
            inside = vec![vec![item].into()];
        }
        match (&mut inside[..], around.prefix) {
            ([only], None) if only.items.len() <= MOST_MOVED => {
                around.last = Some(around.items.len());
                around.items.append(&mut only.items);
            }
            _ => {
                let atom = self.atom(inside);
                self.add(atom, around);
            }
        }
    }

    fn sequence(&mut self, items: &[Item]) -> Atom {
        self.atom(vec![items.to_vec().into()])
    }

    fn atom(&mut self, alternatives: Vec<Alternative>) -> Atom {
        if let [only] = &alternatives[..]
            && let [Item::One(atom)] = only.items[..]
        {
            return atom;
        }
        Atom::Rule(self.add_group(alternatives))
    }
}
