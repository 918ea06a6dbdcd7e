//! A grammar as the user wrote it, before any name is looked up.

use proc_macro2::{Group, Span, TokenStream};
use syn::{Attribute, Ident, LitStr, Path, Type, Visibility};

use super::options::Options;

/// One `grammar Name { .. }` or `grammar Name = abnf(..);` item.
pub struct Item {
    /// Its attributes.
    pub options: Options,
    /// The visibility of the generated struct.
    pub visibility: Visibility,
    /// The name of the generated struct.
    pub name: Ident,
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
    Abnf {
        /// `abnf` or `ebnf`.
        notation: Ident,
        /// The file, from the folder of the crate's manifest.
        path: LitStr,
        /// The start rule.
        start: LitStr,
    },
}

/// `pub name: Type = alternative | alternative;`
pub struct Rule {
    /// Its doc comments.
    pub docs: Vec<Attribute>,
    /// Whether `#[allow(unused)]` silences its warnings.
    pub may_be_unused: bool,
    /// Whether it is marked `pub`, which makes it an entry rule.
    pub is_public: bool,
    /// Its name, without any `r#`.
    pub name: Ident,
    /// The type of its value.
    pub value_type: Option<Type>,
    /// At least one, unless they could not be read.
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
    /// A rule, or `error`.
    Name(Ident),
    /// A literal or a regex.
    Text(Text),
    /// A variant of the token enum.
    Variant(Path),
    /// `( a | b )`
    Group(Vec<Alternative>),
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
#[derive(Clone)]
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

impl Symbol {
    /// Where the symbol begins.
    pub fn span(&self) -> Span {
        match self {
            Self::Name(name) => name.span(),
            Self::Text(text) => text.literal.span(),
            Self::Variant(path) => variant_name(path).span(),
            Self::Group(alternatives) => alternatives[0].span,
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
