//! The tokens of C, as its preprocessor sees them.

use fa::Lexer;

/// A token of C.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"([ \t\r\n\x0B\x0C]|\\\r?\n)+", subpattern prefix = "u8|[uUL]")]
#[expect(missing_docs, reason = "each rule says what its variant is")]
pub enum Token {
    #[regex("//.*")]
    #[regex(r"(?s)/\*.*?\*/")]
    Comment,
    #[regex("auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for")]
    #[regex("goto|if|inline|int|long|register|restrict|return|short|signed|sizeof|static")]
    #[regex("struct|switch|typedef|union|unsigned|void|volatile|while")]
    Keyword,
    #[regex("[a-zA-Z_$][a-zA-Z0-9_$]*")]
    Name,
    #[regex(r"\.?[0-9]([0-9a-zA-Z_.]|[eEpP][+-])*")]
    Number,
    #[regex(r#"(?&prefix)?"([^"\\\n]|\\\r\n|\\(?s:.))*""#)]
    String,
    #[regex(r"(?&prefix)?'([^'\\\n]|\\.)+'")]
    Character,
    #[regex(r"([-+*/%^&|<>=!]|<<|>>)=?|\+\+|--|&&|\|\||->|\.\.\.|##|[.,;:?~#()\[\]{}]")]
    Punctuation,
}
