//! A formatter. It sets the indentation and the spaces between tokens, and keeps every comment and
//! line break. A broken file is laid out as its repaired tree says, and loses no text.

use fa::{Node, Piece, Tree};

use crate::grammar::{Kind, Lua};
use crate::token::comment_length;

const INDENT: &str = "  ";

/// No line is indented further, so that the output stays linear in the input.
const DEEPEST_INDENT: usize = 40;

/// A rule that is being written.
#[derive(Clone, Copy)]
struct Open<'t, 's> {
    node: Node<'t, 's>,
    /// The index after its last descendant.
    end: usize,
    /// The indentation that its later lines start from, once its first token is written.
    level: usize,
}

/// A leaf's kind, and that of its parent.
#[derive(Clone, Copy)]
struct Token<'s> {
    text: &'s str,
    kind: Kind,
    parent: Kind,
}

/// The formatted text of a tree from [`Lua::tree_recovering`].
#[must_use]
pub fn format(tree: &Tree<'_>) -> String {
    let (mut writer, mut pieces) = (Writer::default(), tree.pieces());
    // The rules around the present leaf, and how many of them began before it.
    let (mut path, mut begun) = (Vec::<Open<'_, '_>>::new(), 0);
    let (mut previous, mut skipped) = (None, String::new());
    for (index, node) in tree.root().descendants().enumerate() {
        while path.pop_if(|open| open.end <= index).is_some() {}
        begun = path.len().min(begun);
        if !node.is_leaf() {
            path.push(Open { node, end: index + node.descendants().len(), level: 0 });
            continue;
        }
        // This takes the skipped text before the leaf, and then the leaf itself.
        skipped.extend(pieces.by_ref().take_while(|piece| piece.is_skipped()).map(Piece::text));
        let parent = Lua::kind(path.last().map_or(node, |open| open.node));
        let token = Token { text: node.text(), kind: Lua::kind(node), parent };
        let level = indentation(&path[..begun], token.kind);
        writer.skipped(&skipped, level + usize::from(closes(token.kind)));

        // Beside a repair, the space stays as it was.
        let is_repair = node.is_missing() || node.is_error();
        let before = std::mem::replace(&mut previous, (!is_repair).then_some(token));
        let has_space = before.filter(|_| !is_repair).map(|before| has_space(before, token));
        writer.wants_space |= has_space.unwrap_or(!skipped.is_empty());
        writer.write(token.text, level);
        skipped.clear();

        for at in begun..path.len() {
            path[at].level = match path[..at].last() {
                Some(outer) if Lua::kind(path[at].node) == Kind::Block => outer.level + 1,
                Some(_) if continues(&path[..=at]) => path[at - 1].level,
                _ => writer.level,
            };
        }
        begun = path.len();
    }
    skipped.extend(pieces.map(Piece::text));
    writer.skipped(&skipped, 0);
    writer.finish()
}

/// The indentation of a token that begins a line, given the rules that began before it.
fn indentation(path: &[Open<'_, '_>], token: Kind) -> usize {
    path.last().map_or(0, |open| {
        open.level + usize::from(Lua::kind(open.node) != Kind::Block && !closes(token))
    })
}

/// Whether a token lines up with the beginning of its construct.
fn closes(token: Kind) -> bool {
    use Kind::{CloseBrace, CloseBracket, CloseParen, Do, Else, Elseif, End, Then, Until};
    matches!(
        token,
        Then | Do | Else | Elseif | End | Until | CloseParen | CloseBrace | CloseBracket
    )
}

/// Whether the last rule is indented with its parent, on whatever line it begins.
fn continues(path: &[Open<'_, '_>]) -> bool {
    // Only the alternatives for binary operators have a child called `b`.
    let is_binary = |node: Node<'_, '_>| node.child("b").is_some();
    let last = path[path.len() - 1].node;
    match (Lua::kind(last), path) {
        (Kind::Body | Kind::Function | Kind::ExprKind, _) => true,
        (Kind::Expr, [.., outer, _]) => last.children().any(is_binary) && is_binary(outer.node),
        _ => false,
    }
}

/// Whether a space stands between two tokens of one line.
fn has_space(before: Token<'_>, after: Token<'_>) -> bool {
    match (before.kind, after.kind) {
        // Joined, these would begin a comment or a long string.
        (Kind::Minus, Kind::Minus) => true,
        (Kind::OpenBracket, _) => after.text.starts_with('['),
        (_, Kind::CloseBracket) => before.kind == Kind::StringToken && before.text.ends_with(']'),
        (Kind::OpenParen | Kind::Dot | Kind::Colon, _)
        | (_, Kind::CloseParen | Kind::Dot | Kind::Colon | Kind::Comma | Kind::Semicolon)
        | (Kind::OpenBrace, Kind::CloseBrace)
        | (Kind::NameToken, Kind::DoubleColon) => false,
        (_, Kind::OpenParen) => after.parent == Kind::Head,
        (_, Kind::OpenBracket) => after.parent == Kind::Field,
        _ if before.parent == Kind::Unary => before.kind == Kind::Not,
        (Kind::Less, _) | (_, Kind::Greater) => after.parent != Kind::Attribute,
        (Kind::DoubleColon, Kind::NameToken) => after.parent != Kind::Name,
        _ => true,
    }
}

#[derive(Default)]
struct Writer {
    output: String,
    /// The indentation of the present line.
    level: usize,
    /// The line breaks, or else the space, to come before the next text.
    breaks: usize,
    wants_space: bool,
}

impl Writer {
    /// Writes text, with this indentation if it begins a line. One empty line before it is kept.
    fn write(&mut self, text: &str, level: usize) {
        if self.breaks > 0 {
            self.level = level;
        }
        if text.is_empty() {
            return;
        }
        if self.output.is_empty() {
            self.output.extend(std::iter::repeat_n(INDENT, self.level.min(DEEPEST_INDENT)));
        } else if self.breaks > 0 {
            self.output.extend(std::iter::repeat_n('\n', self.breaks.min(2)));
            self.output.extend(std::iter::repeat_n(INDENT, level.min(DEEPEST_INDENT)));
        } else if self.wants_space {
            self.output.push(' ');
        }
        self.output.push_str(text);
        (self.breaks, self.wants_space) = (0, false);
    }

    /// Writes the comments in skipped text, and notes its line breaks.
    fn skipped(&mut self, mut text: &str, level: usize) {
        loop {
            let rest = text.trim_start_matches([' ', '\t', '\r', '\n', '\x0B', '\x0C']);
            let space = &text[..text.len() - rest.len()];
            self.breaks += space.matches('\n').count().max(space.matches('\r').count());
            if rest.is_empty() {
                return;
            }
            let comment;
            (comment, text) = rest.split_at(comment_length(rest));
            self.wants_space = true;
            self.write(comment.trim_end(), level);
            self.wants_space = true;
        }
    }

    fn finish(mut self) -> String {
        // An unfinished long string may hold the last line break already.
        if !self.output.is_empty() && !self.output.ends_with('\n') {
            self.output.push('\n');
        }
        self.output
    }
}
