//! The named groups of a match, and how they are shown.

use std::fmt::Write;
use std::ops::Range;

use fa_automata::collections::CollectVec;
use fa_compile::regular::{Unit, parse_regex};
use fa_compile::spec::recognizer::{Files, named_groups};
use fa_compile::tagged::{Builder, Scope, TaggedNfa, group_names};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::Failure;
use crate::io::escape::push_escaped;
use crate::lang::{Language, Origin};

/// Finds the named groups of a regex, or the fields of a recognizer.
pub struct Groups(TaggedNfa);

/// A group of one match.
pub struct Group<'a> {
    name: String,
    /// Its offsets and its text, if it took part.
    place: Option<(Range<usize>, &'a [u8])>,
}

impl Groups {
    /// `None` for a language without named groups.
    pub fn new(language: &Language, cx: &Context) -> Result<Option<Self>, Failure> {
        let (Language::Regex(_, origin) | Language::Bytes(_, origin)) = language else {
            return Ok(None);
        };
        let nfa = match origin {
            Origin::Operation => None,
            Origin::Recognizer { block, name, root } => {
                named_groups(block.clone(), name, &mut Files::new(root))
            }
            Origin::Regex(regex) => match parse_regex(regex) {
                Ok(hir) if !group_names(&hir).is_empty() => {
                    let budget = &mut cx.budget();
                    let mut builder = Builder::new(Unit::Char, Scope::Whole, group_names(&hir));
                    let part = builder.part(budget)?;
                    builder.regex(&hir, part, budget)?;
                    Some(builder.finish(part, budget)?)
                }
                _ => None,
            },
        };
        Ok(nfa.filter(|nfa| !nfa.groups.wanted.is_empty()).map(Self))
    }

    /// The groups, if all of `input` matches.
    pub fn find<'a>(&self, input: &'a [u8]) -> Option<Vec<Group<'a>>> {
        let spans = match self.0.unit {
            Unit::Byte => self.0.simulate(&mut input.iter().map(|&byte| byte.into())),
            Unit::Char => self.0.simulate(&mut str::from_utf8(input).ok()?.chars().map(u32::from)),
        };
        let group = |(name, span): (&String, Option<Range<usize>>)| Group {
            name: name.clone(),
            place: span.map(|span| (span.clone(), &input[span])),
        };
        Some(self.0.groups.wanted.iter().zip(spans?).map_vec(group))
    }
}

/// A line for each group, in the form of `fa lex`.
pub fn rows(groups: &[Group]) -> String {
    let mut rows = String::new();
    for Group { name, place } in groups {
        rows.push_str(name);
        if let Some((span, text)) = place {
            let _ = write!(rows, "\t{}\t{}\t", span.start, span.end);
            push_escaped(&mut rows, text);
        }
        rows.push('\n');
    }
    rows
}

/// Adds a tab and `name=text` for each group that took part.
pub fn push_columns(line: &mut String, groups: &[Group]) {
    for Group { name, place } in groups {
        if let Some((_, text)) = place {
            let _ = write!(line, "\t{name}=");
            push_escaped(line, text);
        }
    }
}

/// An object with a key for each group.
pub fn json(groups: &[Group]) -> Value {
    let mut object = json!({});
    for Group { name, place } in groups {
        object[name] = place.as_ref().map_or(Value::Null, |(span, text)| {
            json!({ "start": span.start, "end": span.end, "text": String::from_utf8_lossy(text) })
        });
    }
    object
}
