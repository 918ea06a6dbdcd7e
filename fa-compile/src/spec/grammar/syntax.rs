//! A grammar as the user wrote it, before any name is looked up.

use crate::spec::recognizer::FileRule;
use proc_macro2::{Group, Span, TokenStream};
use quote::ToTokens;
use syn::{Attribute, Generics, Ident, LitStr, Path, Type, Visibility};

use super::options::Options;
use super::types::substituted;

/// One `grammar Name { .. }` or `grammar Name = abnf(..);` item.
pub struct Item {
    /// Its attributes.
    pub options: Options,
    /// The visibility of the generated struct.
    pub visibility: Visibility,
    /// The name of the generated struct.
    pub name: Ident,
    /// The generic parameters of its `parse` functions.
    pub generics: Generics,
    /// Whether a rule or an alternative is left out by `#[cfg(..)]`.
    pub has_conditions: bool,
    /// Its rules.
    pub body: Body,
    /// Whether a part could not be read and is left out.
    pub incomplete: bool,
}

/// Where a grammar's rules are.
pub enum Body {
    /// In the macro. The first is the start rule.
    Rules(Vec<Rule>),
    /// In a file.
    File(FileRule),
}

/// `pub name<A, B>: Type = alternative | alternative;`
pub struct Rule {
    /// Its doc comments.
    pub docs: Vec<Attribute>,
    /// Whether `#[allow(unused)]` silences its warnings.
    pub may_be_unused: bool,
    /// Whether it is marked `pub`, which makes it an entry rule.
    pub is_public: bool,
    /// Whether it is marked `#[inline]`.
    pub is_inline: bool,
    /// Its name, without any `r#`.
    pub name: Ident,
    /// Its parameters.
    pub parameters: Vec<Ident>,
    /// The type of its value.
    pub value_type: Option<Type>,
    /// At least one, unless they could not be read or `#[cfg(..)]` leaves them out.
    pub alternatives: Vec<Alternative>,
}

/// `#[prec(..)] @all part part => { action }`
pub struct Alternative {
    /// The argument of `#[prec(..)]`.
    pub precedence: Option<Operator>,
    /// The name given to the span of the whole alternative.
    pub span_name: Option<Ident>,
    /// What it matches, in order.
    pub parts: Vec<Part>,
    /// How its value is made.
    pub action: Option<Action>,
    /// Where it begins.
    pub span: Span,
}

/// `name:symbol@at`
pub struct Part {
    /// The pattern that takes the symbol's value.
    pub binding: Option<TokenStream>,
    /// What it matches.
    pub symbol: Symbol,
    /// The name given to the symbol's span.
    pub span_name: Option<Ident>,
}

/// Something that matches a stretch of input.
pub enum Symbol {
    /// A rule with its arguments, a parameter, or `error`.
    Name(Ident, Vec<Symbol>),
    /// A literal or a regex.
    Text(Text),
    /// A variant of the token enum.
    Variant(Path),
    /// `( a | b )`, and where its inside begins.
    Group(Span, Vec<Alternative>),
    /// `x?`
    Optional(Box<Symbol>),
    /// `x*`, `x+`, or a separated list.
    List(Box<List>),
}

/// Any number of one symbol.
pub struct List {
    /// What is repeated.
    pub item: Symbol,
    /// What stands between two items.
    pub separator: Option<Symbol>,
    /// Whether it may hold no item.
    pub may_be_empty: bool,
    /// Whether a separator may also follow the last item.
    pub may_trail: bool,
}

/// `"text"`, `token("text", options)` or `regex("pattern", options)`.
#[derive(Clone)]
pub struct Text {
    /// The text or the pattern.
    pub literal: LitStr,
    /// Whether `literal` is a pattern.
    pub is_regex: bool,
    /// The options after the literal, as `#[derive(Lexer)]` takes them.
    pub options: TokenStream,
}

/// What a precedence level can hold.
pub enum Operator {
    /// A literal or a regex.
    Text(Text),
    /// A variant of the token enum.
    Variant(Path),
    /// A name that stands for the level alone, for use in `#[prec(..)]`.
    Name(Ident),
}

/// `=> { .. }` or `=>? { .. }`
#[derive(Clone)]
pub struct Action {
    /// The braces and the code in them, which only rustc reads.
    pub block: Group,
    /// Whether the code gives a `Result`.
    pub is_fallible: bool,
}

impl Rule {
    /// The place of a parameter.
    pub fn parameter(&self, name: &Ident) -> Option<usize> {
        self.parameters.iter().position(|it| it == name)
    }

    /// Whether its type mentions a parameter.
    pub fn gives(&self, parameter: &Ident) -> bool {
        let mut is_mentioned = false;
        substituted(self.value_type.to_token_stream(), &mut |name| {
            is_mentioned |= name == parameter;
            None
        });
        is_mentioned
    }
}

impl Alternative {
    /// Adds its symbols and all inside them, in the order written.
    pub fn add_to<'a>(&'a self, all: &mut Vec<&'a Symbol>) {
        for part in &self.parts {
            part.symbol.add_to(all);
        }
    }
}

impl Symbol {
    /// The symbol and all inside it, in the order written.
    pub fn all(&self) -> Vec<&Self> {
        let mut all = Vec::new();
        self.add_to(&mut all);
        all
    }

    /// It recurses on the nesting of symbols, which the reader bounds.
    fn add_to<'a>(&'a self, all: &mut Vec<&'a Self>) {
        all.push(self);
        match self {
            Self::Name(_, arguments) => arguments.iter().for_each(|argument| argument.add_to(all)),
            Self::Text(_) | Self::Variant(_) => {}
            Self::Group(_, alternatives) => alternatives.iter().for_each(|it| it.add_to(all)),
            Self::Optional(inner) => inner.add_to(all),
            Self::List(list) => {
                list.item.add_to(all);
                if let Some(separator) = &list.separator {
                    separator.add_to(all);
                }
            }
        }
    }

    /// The places of the parameters of `rule` that it mentions.
    pub fn parameters(&self, rule: &Rule) -> Vec<usize> {
        let mut places = Vec::new();
        let mut add = |name| {
            if let Some(place) = rule.parameter(name) {
                places.push(place);
            }
        };
        for symbol in &self.all() {
            match symbol {
                Self::Name(name, _) => add(name),
                Self::Group(_, alternatives) => {
                    for alternative in alternatives {
                        if let Some(Operator::Name(name)) = &alternative.precedence {
                            add(name);
                        }
                    }
                }
                _ => {}
            }
        }
        places
    }

    /// Where the symbol begins.
    pub fn span(&self) -> Span {
        match self {
            Self::Name(name, _) => name.span(),
            Self::Text(text) => text.literal.span(),
            Self::Variant(path) => variant_name(path).span(),
            Self::Group(span, _) => *span,
            Self::Optional(inner) => inner.span(),
            Self::List(list) => list.item.span(),
        }
    }
}

impl Operator {
    /// Where the operator is written.
    pub fn span(&self) -> Span {
        match self {
            Self::Text(text) => text.literal.span(),
            Self::Variant(path) => variant_name(path).span(),
            Self::Name(name) => name.span(),
        }
    }
}

/// The last segment of `Token::Variant`.
pub fn variant_name(path: &Path) -> &Ident {
    &path.segments.last().expect("a parsed path has a segment").ident
}
