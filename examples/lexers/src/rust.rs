//! The tokens of Rust. Nested comments take a mode, raw strings a callback, and `1..2` a context.

use fa::Lexer;

/// A token of Rust. A block comment comes in pieces.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"\s+", modes(Code, Comment))]
#[lexer(subpattern name = r"[\p{XID_Start}_]\p{XID_Continue}*", subpattern digits = "[0-9][0-9_]*")]
#[expect(missing_docs, reason = "each rule says what its variant is")]
pub enum Token {
    #[regex("//.*")]
    #[token("/*", mode(Code, Comment), push = Comment)]
    #[regex("[^*/]+|[*/]", mode = Comment)]
    #[token("*/", mode = Comment, pop)]
    Comment,
    #[regex("as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if")]
    #[regex("impl|in|let|loop|match|mod|move|mut|pub|ref|return|self|Self|static|struct|super")]
    #[regex("trait|true|type|unsafe|use|where|while")]
    Keyword,
    #[regex("(r#)?(?&name)")]
    Name,
    #[regex("'(?&name)")]
    Lifetime,
    #[regex(r"(?&digits)(\.(?&digits))?([eE][+-](?&digits))?[a-zA-Z0-9_]*")]
    #[regex(r"(?&digits)\.", not_followed_by = r"[.\p{XID_Continue}]")]
    Number,
    #[regex(r#"[bc]?"([^"\\]|\\(?s:.))*""#)]
    #[regex(r#"[bc]?r#*""#, rest_of_raw_string)]
    String,
    #[regex(r"b?'([^'\\\n]|\\.[^'\n]*)'")]
    Character,
    #[regex(r"([-+*/%^&|<>=!]|<<|>>)=?|&&|\|\||[-=]>|::|\.\.[.=]?|[.,;:?~#$@()\[\]{}]")]
    Punctuation,
}

/// No regex can count the hashes. A raw string that is never closed is an error up to the end.
fn rest_of_raw_string(lex: &mut Lexer<Token>) -> bool {
    let closing = format!("\"{}", "#".repeat(lex.slice().matches('#').count()));
    let end = lex.remainder().find(&closing).map(|at| at + closing.len());
    lex.bump(end.unwrap_or(lex.remainder().len()));
    end.is_some()
}
