//! Named fields, of a recognizer or of a token: each takes the group of its name.

use crate::budget::{Budget, OverBudget};
use crate::diagnostic::{Diagnostics, suggestion};
use crate::tagged::{GroupId, Groups, TaggedDfa, TaggedNfa};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use std::fmt;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{FieldsNamed, Ident, Type};

/// A field, and the automaton's group for it.
#[derive(Clone)]
pub struct Field {
    /// Its name.
    pub name: Ident,
    /// Its `cfg` attributes.
    pub conditions: TokenStream,
    /// Where its type is written.
    pub type_span: Span,
    /// Whether that type is `Option<..>`.
    pub is_optional: bool,
    /// Its group.
    pub group: GroupId,
}

/// The fields of a struct or a variant.
#[derive(Clone, Default)]
pub struct Fields {
    /// The fields, in order.
    pub list: Vec<Field>,
    /// The names of their groups, by [`GroupId`].
    pub groups: Vec<String>,
}

impl Fields {
    /// Reads the fields as written.
    pub fn new(written: &FieldsNamed) -> Self {
        let mut fields = Self::default();
        for field in &written.named {
            let Some(name) = field.ident.clone() else { continue };
            // Two fields may have one name, under different conditions.
            let group_name = name.unraw().to_string();
            let group = fields.groups.iter().position(|known| *known == group_name);
            let group = group.unwrap_or(fields.groups.len());
            if group == fields.groups.len() {
                fields.groups.push(group_name);
            }
            let mut conditions = TokenStream::new();
            for attribute in &field.attrs {
                if attribute.path().is_ident("cfg") {
                    attribute.to_tokens(&mut conditions);
                }
            }
            let (type_span, is_optional) = (field.ty.span(), is_option(&field.ty));
            let group = GroupId::new(group);
            fields.list.push(Field { name, conditions, type_span, is_optional, group });
        }
        fields
    }

    /// Reports each field whose group is not among those that were met.
    pub fn check_names(&self, groups: &Groups, diagnostics: &mut Diagnostics) {
        for field in &self.list {
            let name = &self.groups[field.group.index()];
            if !groups.met.contains(name) {
                let mut spare = Vec::new();
                for names in [&groups.met, &groups.rules] {
                    for known in names {
                        if !self.groups.contains(known) {
                            spare.push(known.clone());
                        }
                    }
                }
                let nearest = suggestion(name, &spare);
                let (in_rules, is_filtered) = (!groups.rules.is_empty(), groups.is_filtered);
                let problem =
                    FieldProblem::NoGroup { field: name.clone(), nearest, in_rules, is_filtered };
                diagnostics.error(field.name.span(), problem);
            }
        }
    }

    /// The automaton that finds the groups. It reports each field that is no `Option` though its
    /// group can be absent. `what` names the language in that message.
    pub fn automaton(
        &self,
        nfa: &TaggedNfa,
        what: &str,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Result<TaggedDfa, OverBudget> {
        let dfa = TaggedDfa::new(nfa, budget)?;
        for field in &self.list {
            if !field.is_optional
                && let Some(example) = dfa.shortest_without(field.group, budget)?
            {
                let problem = FieldProblem::CanBeAbsent {
                    field: self.groups[field.group.index()].clone(),
                    what: what.to_owned(),
                    example: nfa.unit.quote(&example),
                };
                diagnostics.error(field.name.span(), problem);
            }
        }
        Ok(dfa)
    }
}

fn is_option(mut written: &Type) -> bool {
    loop {
        written = match written {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            Type::Path(path) => {
                return path.path.segments.last().is_some_and(|last| last.ident == "Option");
            }
            _ => return false,
        }
    }
}

/// A mistake that has to do with fields.
#[allow(missing_docs, reason = "the messages below say what each means")]
pub enum FieldProblem {
    NoGroup { field: String, nearest: Option<String>, in_rules: bool, is_filtered: bool },
    CanBeAbsent { field: String, what: String, example: String },
    Recursive(String),
    SeveralLifetimes,
    Unnamed,
    Callback { variant: String },
    AtEnd,
}

impl fmt::Display for FieldProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoGroup { field, nearest: Some(nearest), .. } => {
                write!(f, "there is no group `{field}` for this field; did you mean `{nearest}`?")
            }
            Self::NoGroup { field, in_rules: true, .. } => write!(
                f,
                "there is no group `{field}` for this field: name it after a rule that the start rule uses, with `_` for `-`"
            ),
            Self::NoGroup { field, is_filtered: true, .. } => write!(
                f,
                "there is no group `{field}` for this field: write `(?<{field}>…)` in a regex that does not follow `&`, `-` or `!`"
            ),
            Self::NoGroup { field, .. } => write!(
                f,
                "there is no group `{field}` for this field: write `(?<{field}>…)` around its part of the regex"
            ),
            Self::CanBeAbsent { field, what, example } => write!(
                f,
                "{what} matches {example} without the group `{field}`: make the field an `Option`"
            ),
            Self::Recursive(rule) => write!(
                f,
                "fields cannot be found through `{rule}`, which occurs inside itself: write it with a repetition, or use `grammar!`"
            ),
            Self::SeveralLifetimes => {
                f.write_str("a recognizer has one lifetime at most, which is that of the input")
            }
            Self::Unnamed => f.write_str(
                "a field takes the group of its name, so it needs one: write `Name { field: Type } = …;`",
            ),
            Self::Callback { variant } => write!(
                f,
                "named fields come from the regex's groups, so this rule takes no callback: leave it out, or write `{variant}(T)`"
            ),
            Self::AtEnd => f.write_str("`#[eof]` has no groups, so its variant cannot have named fields"),
        }
    }
}
