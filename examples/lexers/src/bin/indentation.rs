//! Rewrites the indented blocks on standard input with braces, as Python's lexer sees them.
//!
//! The open blocks and brackets live in `extras`. Each line's margin is one token, whose callback
//! compares it with those of the open blocks.

use fa::{FilterResult, Lexer};
use std::process::ExitCode;

#[derive(Default)]
struct Layout<'s> {
    /// The margin of each open block.
    margins: Vec<&'s str>,
    /// Inside brackets, lines and margins mean nothing.
    brackets: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Unexpected,
    Misaligned,
}

#[derive(Lexer)]
#[lexer(extras = Layout<'s>, error = Fault, skip r"[ \t\r]+|#.*|\\\r?\n")]
#[lexer(skip(r"\n[ \t]*", followed_by = r"[#\r\n]|\z", priority = 3))]
enum Token<'s> {
    /// A line starts. A line without code matches the skip above, which has a higher priority.
    #[regex(r"\n[ \t]*", margin)]
    Line(Step),
    #[regex(r#"\w+|"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|[-+*/%<>=!&|^~@]+|[.,:;]"#)]
    #[regex(r"[(\[{]", open)]
    #[regex(r"[)\]}]", close)]
    Code(&'s str),
    #[eof]
    End,
}

enum Step {
    In,
    /// This many blocks end.
    Out(usize),
}

fn margin<'s>(lex: &mut Lexer<'s, Token<'s>>) -> FilterResult<Step, Fault> {
    let margin = &lex.slice()[1..];
    let Layout { margins, brackets: 0 } = &mut lex.extras else { return FilterResult::Skip };
    let kept = margins.partition_point(|outer| margin.starts_with(outer));
    let closed = margins.split_off(kept).len();
    if margins.last().copied().unwrap_or_default() == margin {
        FilterResult::Emit(Step::Out(closed))
    } else if closed == 0 {
        margins.push(margin);
        FilterResult::Emit(Step::In)
    } else {
        FilterResult::Error(Fault::Misaligned)
    }
}

fn open<'s>(lex: &mut Lexer<'s, Token<'s>>) -> &'s str {
    lex.extras.brackets += 1;
    lex.slice()
}

fn close<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    lex.extras.brackets = lex.extras.brackets.checked_sub(1)?;
    Some(lex.slice())
}

fn with_braces(source: &str) -> Result<String, (usize, String)> {
    let (mut lexer, mut words) = (Token::lexer(source), Vec::new());
    while let Some(token) = lexer.next() {
        let step = match token {
            Ok(Token::Code(text)) => {
                words.push(text);
                continue;
            }
            Ok(Token::Line(step)) => step,
            Ok(Token::End) if lexer.extras.brackets == 0 => Step::Out(lexer.extras.margins.len()),
            Ok(Token::End) => return Err((source.len(), "a bracket is never closed".into())),
            Err(Fault::Misaligned) => {
                return Err((lexer.span().end, "no open block has this margin".into()));
            }
            Err(Fault::Unexpected) => {
                return Err((lexer.span().start, format!("unexpected `{}`", lexer.slice())));
            }
        };
        match step {
            Step::In => words.push("{"),
            Step::Out(_) if words.is_empty() => {}
            Step::Out(blocks) => words.extend([";"].into_iter().chain(vec!["}"; blocks])),
        }
    }
    Ok(words.join(" ") + "\n")
}

fn main() -> ExitCode {
    fa_example_lexers::filter(with_braces)
}
