//! Fills in the template on standard input: `template name=Ada < letter.txt`.
//!
//! `${…}` holds names and strings, which are joined, and `| upper`, which raises all before it.
//! A string may hold `${…}` again, to any depth. A backslash takes the next character as it is.

use fa::Lexer;
use std::collections::HashMap;
use std::process::ExitCode;

#[derive(Lexer)]
#[lexer(modes(Document, Code, Quoted), skip(r"\s+", mode = Code))]
enum Token<'s> {
    #[regex(r"[^$\\]+|\$", mode = Document)]
    #[regex(r#"[^$\\"]+|\$"#, mode = Quoted)]
    #[regex(r"(?s)\\.", |lex| &lex.slice()[1..], mode(Document, Quoted))]
    Text(&'s str),
    #[token("${", mode(Document, Quoted), push = Code)]
    #[token("\"", mode = Code, push = Quoted)]
    Open,
    #[token("}", mode = Code, pop)]
    #[token("\"", mode = Quoted, pop)]
    Close,
    #[regex(r"\w+", mode = Code)]
    Name(&'s str),
    #[regex(r"\|\s*upper", mode = Code, not_followed_by = r"\w")]
    Upper,
}

fn fill(template: &str, values: &HashMap<&str, &str>) -> Result<String, (usize, String)> {
    let mut output = String::new();
    // For each part that is open: its offset in the template, and that of its text in the output.
    let mut open = Vec::new();
    for (token, span) in Token::lexer(template).spanned() {
        let fault = |what| (span.start, format!("{what} `{}`", &template[span.clone()]));
        match token.map_err(|()| fault("unexpected"))? {
            Token::Text(text) => output += text,
            Token::Name(name) => output += values.get(name).ok_or_else(|| fault("no value for"))?,
            Token::Open => open.push((span.start, output.len())),
            Token::Close => drop(open.pop()),
            Token::Upper => {
                let part = output.split_off(open.last().map_or(0, |part| part.1));
                output += &part.to_uppercase();
            }
        }
    }
    open.pop().map_or(Ok(output), |(offset, _)| Err((offset, "this is never closed".into())))
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    match arguments.iter().map(|it| it.split_once('=').ok_or(it)).collect() {
        Ok(values) => fa_example_lexers::filter(|template| fill(template, &values)),
        Err(argument) => fa_example_lexers::fail(format!("expected NAME=VALUE, not `{argument}`")),
    }
}
