//! A lexer's enum, rule by rule.

use super::draft::{Caller, Draft};
use proc_macro2::Literal;
use std::collections::BTreeMap;
use std::panic::Location;

/// One `#[token]`, `#[regex]` or `#[eof]` of a [`LexerBuilder`], and the variant that it gives.
///
/// ```
/// let number = fa_compile::Rule::regex("Number", "[0-9]+")
///     .field("u64")
///     .callback("|lex| lex.slice().parse().ok()");
/// let select = fa_compile::Rule::token("Select", "select").ignore_case();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    variant: String,
    /// The variant's fields, with their brackets.
    field: Option<String>,
    attribute: &'static str,
    arguments: Vec<String>,
    caller: Caller,
    /// Its faults, and the other attributes that it gives its variant.
    draft: Draft,
}

impl Rule {
    /// A rule for exactly this text, or these bytes.
    #[track_caller]
    pub fn token(variant: &str, text: impl AsRef<[u8]>) -> Self {
        let bytes = text.as_ref();
        let literal =
            str::from_utf8(bytes).map_or_else(|_| Literal::byte_string(bytes), Literal::string);
        Self::new(variant, "token", Some(literal))
    }

    /// A rule for the matches of a regex.
    #[track_caller]
    pub fn regex(variant: &str, regex: &str) -> Self {
        Self::new(variant, "regex", Some(Literal::string(regex)))
    }

    /// A token that is given once, at the end of the input.
    #[track_caller]
    pub fn eof(variant: &str) -> Self {
        Self::new(variant, "eof", None)
    }

    #[track_caller]
    fn new(variant: &str, attribute: &'static str, pattern: Option<Literal>) -> Self {
        let mut draft = Draft::default();
        draft.check_name(variant);
        let arguments = pattern.iter().map(Literal::to_string).collect();
        Self {
            variant: variant.into(),
            field: None,
            attribute,
            arguments,
            caller: Location::caller(),
            draft,
        }
    }

    /// Gives the variant a field of this type.
    #[track_caller]
    pub fn field(mut self, rust_type: &str) -> Self {
        self.field = Some(format!("({})", self.draft.checked(rust_type)));
        self
    }

    /// Gives the variant named fields, such as `value: u32, unit: Option<String>`. Each takes the
    /// regex's group of its name.
    #[track_caller]
    pub fn fields(mut self, code: &str) -> Self {
        self.field = Some(format!(" {{ {} }}", self.draft.checked(code)));
        self
    }

    /// Sets the callback: a closure or the path of a function, as Rust code.
    #[track_caller]
    pub fn callback(self, code: &str) -> Self {
        self.option(&format!("callback = {code}"))
    }

    /// Sets the priority, which decides between matches of the same length.
    pub fn priority(self, priority: usize) -> Self {
        self.option(&format!("priority = {priority}"))
    }

    /// Makes it match in any letter case.
    pub fn ignore_case(self) -> Self {
        self.option("ignore(case)")
    }

    /// Adds any other option as the attribute would have it, such as `push = Text`.
    #[track_caller]
    pub fn option(mut self, code: &str) -> Self {
        self.arguments.push(self.draft.checked(code));
        self
    }

    /// Puts an attribute on the variant, given without `#[` and `]`.
    #[track_caller]
    pub fn attribute(mut self, code: &str) -> Self {
        self.draft.code("#[", code, "]");
        self
    }
}

/// An enum that derives `Lexer`, for a [`Builder`](super::Builder), which has an example.
#[derive(Clone, Debug)]
pub struct LexerBuilder {
    name: String,
    visibility: String,
    caller: Caller,
    attributes: Draft,
    /// The rules of each variant, in the order in which the variants were first named.
    variants: Vec<Vec<Rule>>,
    positions: BTreeMap<String, usize>,
}

impl LexerBuilder {
    /// A public enum with no variants. `name` may have generics, as in `Token<'s>`.
    #[track_caller]
    pub fn new(name: &str) -> Self {
        let mut attributes = Draft::default();
        attributes.check_name(name.split('<').next().unwrap_or(name));
        attributes.line("#[derive(Lexer)]");
        Self {
            name: attributes.checked(name),
            visibility: "pub".into(),
            caller: Location::caller(),
            attributes,
            variants: Vec::new(),
            positions: BTreeMap::new(),
        }
    }

    /// Sets the visibility, such as `pub(crate)`; `""` is private.
    #[track_caller]
    pub fn visibility(&mut self, code: &str) -> &mut Self {
        self.visibility = self.attributes.checked(code);
        self
    }

    /// Adds a line to the doc comment.
    #[track_caller]
    pub fn doc(&mut self, text: &str) -> &mut Self {
        self.attributes.doc(text);
        self
    }

    /// Adds an attribute, given without `#[` and `]`: `derive(Debug)`, `lexer(extras = usize)`.
    #[track_caller]
    pub fn attribute(&mut self, code: &str) -> &mut Self {
        self.attributes.code("#[", code, "]");
        self
    }

    /// Passes over the matches of a regex.
    #[track_caller]
    pub fn skip(&mut self, regex: &str) -> &mut Self {
        self.attribute(&format!("lexer(skip {})", Literal::string(regex)))
    }

    /// Adds [`Rule::token`].
    #[track_caller]
    pub fn token(&mut self, variant: &str, text: impl AsRef<[u8]>) -> &mut Self {
        self.rule(Rule::token(variant, text))
    }

    /// Adds [`Rule::regex`].
    #[track_caller]
    pub fn regex(&mut self, variant: &str, regex: &str) -> &mut Self {
        self.rule(Rule::regex(variant, regex))
    }

    /// Adds a rule, and its variant if no earlier rule named it.
    pub fn rule(&mut self, rule: Rule) -> &mut Self {
        let position = *self.positions.entry(rule.variant.clone()).or_insert_with(|| {
            self.variants.push(Vec::new());
            self.variants.len() - 1
        });
        self.variants[position].push(rule);
        self
    }

    pub(super) fn draft(&self) -> Draft {
        let mut draft = self.attributes.clone();
        draft.line_from(self.caller, format!("{} enum {} {{", self.visibility, self.name));
        for rules in &self.variants {
            let field = rules.iter().find_map(|rule| rule.field.as_ref());
            for Rule { variant, field: own, attribute, arguments, caller, draft: extra } in rules {
                if own.is_some() && own.as_ref() != field {
                    draft.fault_from(
                        caller,
                        format!("an earlier rule gives `{variant}` another field"),
                    );
                }
                draft.append(extra);
                let list = if arguments.is_empty() {
                    String::new()
                } else {
                    format!("({})", arguments.join(", "))
                };
                draft.line_from(caller, format!("#[{attribute}{list}]"));
            }
            let field = field.map_or("", String::as_str);
            draft.line_from(rules[0].caller, format!("{}{field},", rules[0].variant));
        }
        draft.line_from(self.caller, "}");
        draft
    }
}
