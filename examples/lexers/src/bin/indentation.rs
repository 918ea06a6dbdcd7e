//! Rewrites the indented blocks on standard input with braces, as Python's lexer sees them.

use fa::Lexer;
use std::process::ExitCode;

#[derive(Lexer, PartialEq)]
#[lexer(skip r"[ \t\r]+|#.*|\\\r?\n")]
#[lexer(indentation(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close)))]
enum Token {
    #[regex(r#"\w+|"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|[-+*/%<>=!&|^~@]+|[.,:;]"#)]
    Code,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
}

fn with_braces(source: &str) -> Result<String, (usize, String)> {
    let (mut lexer, mut words, mut brackets) = (Token::lexer(source), Vec::new(), 0_usize);
    while let Some(token) = lexer.next() {
        let (at, text) = (lexer.span().start, lexer.slice());
        match token {
            Ok(Token::Code) => words.push(text),
            Ok(Token::Open) => {
                brackets += 1;
                words.push(text);
            }
            Ok(Token::Close) if brackets > 0 => {
                brackets -= 1;
                words.push(text);
            }
            Ok(Token::Newline) if lexer.peek() == Some(&Ok(Token::Indent)) => {}
            Ok(Token::Newline) => words.push(";"),
            Ok(Token::Indent) => words.push("{"),
            Ok(Token::Dedent) => words.push("}"),
            // The error for a margin has no text.
            Err(()) if text.is_empty() => return Err((at, "no open block has this margin".into())),
            Ok(Token::Close) | Err(()) => return Err((at, format!("unexpected `{text}`"))),
        }
    }
    if brackets > 0 {
        return Err((source.len(), "a bracket is never closed".into()));
    }
    Ok(words.join(" ") + "\n")
}

fn main() -> ExitCode {
    fa_example_lexers::filter(with_braces)
}
