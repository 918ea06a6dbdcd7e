//! Syntax trees. A tree is one flat list, so printing, comparing and dropping it never recurse.

mod build;
mod choices;
mod derivation;
mod entry;
mod forest;
pub(super) mod forks;
mod labels;
mod mend;
pub(super) mod packed;
pub(super) mod parser;
mod pieces;
pub(super) mod shapes;

pub use derivation::Derivation;
pub(super) use forest::Ways;
pub use forest::{Forest, TreeCount, Trees};
pub use labels::Labels;
pub use pieces::Piece;

use super::Lexeme;
use super::Text;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;
use entry::{Entry, Kind};
use mend::{ERROR, MISSING};
use packed::Part;
use shapes::{Shape, Shapes};

/// `{:#}` indents no further than this, so that its output stays linear in the size of the tree.
const DEEPEST_INDENT: usize = 64;

/// What nodes refer to.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: Text<'a>,
    pub shapes: Shapes<'a>,
    pub labels: &'a Labels<'a>,
}

/// A syntax tree in the grammar's own rules.
///
/// An inner node is a named rule, and a leaf is a token, literal or pattern. Groups and repetitions
/// have no nodes: what they match belongs to the rule that they are written in.
///
/// `{}` prints it on one line, as `(sum (term "1") "+" (term "2"))`. `{:#}` prints a line for each
/// node, indented, with its span. Two trees are equal if their rules, alternatives, spans and text are.
/// The repairs of `tree_recovering` print as `(MISSING ")")` and `(ERROR "text")`.
///
/// The examples of its methods, and of [`Node`]'s, use this grammar:
///
/// ```
/// fa::grammar! {
///     #[lexer(skip " +")]
///     grammar Call {
///         call = callee:name "(" arguments:name %% "," ")";
///         name = regex("[a-z]+");
///     }
/// }
///
/// assert_eq!(Call::tree("f(x)").unwrap().to_string(), r#"(call (name "f") "(" (name "x") ")")"#);
/// ```
#[derive(Clone)]
pub struct Tree<'a> {
    source: Source<'a>,
    /// In pre-order.
    entries: Vec<Entry>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(source: Source<'a>, lexemes: &[Lexeme], steps: &[Part]) -> Self {
        Self { source, entries: build::entries(source.shapes, lexemes, steps) }
    }

    /// The node of the start rule.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f(x, y)").unwrap();
    /// assert_eq!((tree.root().rule(), tree.root().text()), (Some("call"), "f(x, y)"));
    /// ```
    pub fn root(&self) -> Node<'_, 'a> {
        Node { tree: self, index: 0 }
    }

    /// The derivation that always rewrites the first rule that is left.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f(x, y)").unwrap();
    /// let steps = tree.leftmost_derivation().steps().map(|node| node.text());
    /// assert_eq!(steps.collect::<Vec<_>>(), ["f(x, y)", "f", "x", "y"]);
    /// ```
    pub fn leftmost_derivation(&self) -> Derivation<'_, 'a> {
        Derivation::leftmost(self.root())
    }

    /// The derivation that always rewrites the last rule that is left.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f(x, y)").unwrap();
    /// let steps = tree.rightmost_derivation().steps().map(|node| node.text());
    /// assert_eq!(steps.collect::<Vec<_>>(), ["f(x, y)", "y", "x", "f"]);
    /// ```
    pub fn rightmost_derivation(&self) -> Derivation<'_, 'a> {
        Derivation::rightmost(self.root())
    }
}

/// A rule or a leaf of a [`Tree`]. It prints and compares as the tree below it.
#[derive(Clone, Copy)]
pub struct Node<'t, 'a> {
    tree: &'t Tree<'a>,
    index: usize,
}

impl<'t, 'a> Node<'t, 'a> {
    /// The rule's name, or `None` for a leaf.
    pub fn rule(self) -> Option<&'a str> {
        self.shape().map(Shape::rule)
    }

    /// Which of its rule's alternatives it is, counted from 0, or `None` for a leaf.
    pub fn alternative(self) -> Option<usize> {
        self.shape().map(Shape::alternative)
    }

    /// The token's name, for a leaf of a grammar over tokens. Deleted text has none.
    pub fn token(self) -> Option<&'a str> {
        match self.into() {
            Symbol::Terminal(terminal) => self.tree.source.shapes.token(terminal),
            Symbol::Rule(_) | Symbol::Error => None,
        }
    }

    /// Whether it is a token, literal or pattern. A rule that matched nothing is not a leaf.
    pub fn is_leaf(self) -> bool {
        self.shape().is_none()
    }

    /// Whether it is a token that `tree_recovering` inserted. Its span is empty.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let (tree, _) = Call::tree_recovering("f(x");
    /// let last = tree.root().leaves().last().unwrap();
    /// assert_eq!((last.is_missing(), last.token(), last.span()), (true, Some("\")\""), 3..3));
    /// ```
    pub fn is_missing(self) -> bool {
        matches!(self.entry().kind(), Kind::Leaf(terminal) if terminal / MISSING == 1)
    }

    /// Whether it is a token, or text that is no token, that `tree_recovering` deleted. It is a leaf
    /// of the lowest rule that holds the tokens on both sides of it.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let (tree, _) = Call::tree_recovering("f(x ?)");
    /// assert_eq!(tree.root().children().find(|child| child.is_error()).unwrap().text(), "?");
    /// ```
    pub fn is_error(self) -> bool {
        matches!(self.entry().kind(), Kind::Leaf(ERROR))
    }

    /// Its bytes of the input, without skipped text at either end.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// assert_eq!(Call::tree("  f() ").unwrap().root().span(), 2..5);
    /// ```
    pub fn span(self) -> Range<usize> {
        self.entry().span()
    }

    /// The input within its span.
    ///
    /// # Panics
    ///
    /// If that is not UTF-8, which only a lexer over bytes allows. [`Node::bytes`] never does.
    pub fn text(self) -> &'a str {
        self.tree.source.text.get(self.span()).expect("this node's text is not UTF-8")
    }

    /// The same as bytes.
    pub fn bytes(self) -> &'a [u8] {
        &self.tree.source.text.as_bytes()[self.span()]
    }

    /// The nodes right below it, in order.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f(x)").unwrap();
    /// let rules: Vec<_> = tree.root().children().map(|child| child.rule()).collect();
    /// assert_eq!(rules, [Some("name"), None, Some("name"), None]);
    /// ```
    pub fn children(self) -> Children<'t, 'a> {
        Children { tree: self.tree, next: self.index + 1, end: self.index + self.entry().size() }
    }

    /// The first child that the rule calls `label:`.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f()").unwrap();
    /// assert_eq!(tree.root().child("callee").unwrap().text(), "f");
    /// assert_eq!(tree.root().child("arguments"), None);
    /// ```
    #[inline]
    pub fn child(self, label: &str) -> Option<Self> {
        self.children_named(label).next()
    }

    /// The children that the rule calls `label:`, in order. Of a group, option or list, those are all
    /// but the separators. Each call takes time in proportion to the number of children.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f(x, y)").unwrap();
    /// let arguments = tree.root().children_named("arguments").map(|it| it.text());
    /// assert_eq!(arguments.collect::<Vec<_>>(), ["x", "y"]);
    /// ```
    #[inline]
    pub fn children_named(
        self,
        label: &str,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<'t, 'a> {
        self.tree.source.labels.find(self, label).unwrap_or_default().into_iter()
    }

    /// Itself and every node below it, each before its children.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f(x, y)").unwrap();
    /// assert_eq!(tree.root().descendants().filter(|node| node.rule() == Some("name")).count(), 3);
    /// ```
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index..self.index + self.entry().size()).map(move |index| Self { index, ..self })
    }

    /// The leaves below it, in order.
    ///
    /// ```
    /// # fa::grammar! {
    /// #     #[lexer(skip " +")]
    /// #     grammar Call { call = callee:name "(" arguments:name %% "," ")"; name = regex("[a-z]+"); }
    /// # }
    /// let tree = Call::tree("f(x, y)").unwrap();
    /// assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), "f(x,y)");
    /// ```
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.descendants().filter(|node| node.is_leaf())
    }

    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index]
    }

    fn shape(self) -> Option<Shape<'a>> {
        match self.entry().kind() {
            Kind::Rule(production) => Some(self.tree.source.shapes.production(production)),
            Kind::Leaf(_) => None,
        }
    }

    /// A rule's name, or a leaf's text in quotes.
    fn write_label(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = || alloc::string::String::from_utf8_lossy(self.bytes());
        match self.rule() {
            Some(rule) => f.write_str(rule),
            None if self.is_missing() => {
                write!(f, "(MISSING {})", self.token().unwrap_or_default())
            }
            None if self.is_error() => write!(f, "(ERROR {:?})", text()),
            None => write!(f, "{:?}", text()),
        }
    }
}

/// What a node is an instance of, for generated code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    /// A rule, by the number that derivations give to its first alternative.
    Rule(u32),
    /// A terminal, which may be missing.
    Terminal(u32),
    /// Deleted text.
    Error,
}

impl From<Node<'_, '_>> for Symbol {
    #[inline]
    fn from(node: Node<'_, '_>) -> Self {
        match node.entry().kind() {
            Kind::Rule(production) => {
                let shape = node.tree.source.shapes.production(production);
                Self::Rule((shape.number() - shape.alternative()) as u32)
            }
            Kind::Leaf(ERROR) => Self::Error,
            Kind::Leaf(terminal) if node.is_missing() => Self::Terminal(terminal - MISSING),
            Kind::Leaf(terminal) => Self::Terminal(terminal),
        }
    }
}

/// The children of a [`Node`].
#[derive(Clone)]
pub struct Children<'t, 'a> {
    tree: &'t Tree<'a>,
    next: usize,
    end: usize,
}

impl<'t, 'a> Iterator for Children<'t, 'a> {
    type Item = Node<'t, 'a>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = (self.next < self.end).then_some(Node { tree: self.tree, index: self.next })?;
        self.next += node.entry().size();
        Some(node)
    }
}

impl FusedIterator for Children<'_, '_> {}

impl fmt::Debug for Children<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_indented = f.alternate();
        // For each rule that is open, the index after its last descendant.
        let mut ends = Vec::new();
        for node in self.descendants() {
            if node.index > self.index {
                f.write_str(if is_indented { "\n" } else { " " })?;
            }
            if is_indented {
                write!(f, "{:1$}", "", 2 * ends.len().min(DEEPEST_INDENT))?;
            } else if !node.is_leaf() {
                f.write_str("(")?;
            }
            node.write_label(f)?;
            if is_indented {
                write!(f, " {:?}", node.span())?;
            }
            ends.extend((!node.is_leaf()).then(|| node.index + node.entry().size()));
            while ends.pop_if(|end| *end == node.index + 1).is_some() {
                f.write_str(if is_indented { "" } else { ")" })?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Node<'_, '_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let facts = |node: Self| {
            let leaf = node.is_leaf().then(|| (node.token(), node.bytes(), node.is_missing()));
            (node.entry().size(), node.span(), node.rule(), node.alternative(), leaf)
        };
        self.descendants().map(facts).eq(other.descendants().map(facts))
    }
}

impl Eq for Node<'_, '_> {}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Tree<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl Eq for Tree<'_> {}
