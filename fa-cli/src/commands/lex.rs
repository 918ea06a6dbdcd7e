//! `fa lex`.

use std::ops::Range;

use fa_automata::collections::CollectVec;
use serde_json::json;

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::escape::{push_escaped, push_number, visible};
use crate::io::input::InputArgs;
use crate::lang::lexer::Lexer;
use crate::lang::spec::Wanted;
use crate::lang::{Language, Origin};
use crate::load::Lang;

/// The name of text that no rule matches.
const UNMATCHED: &str = "ERROR";
/// Lines are handed to the console in batches of about this many bytes.
const BATCH: usize = 1 << 16;

#[derive(clap::Args)]
pub struct Args {
    /// @FILE[:NAME] for a lexer or a grammar over tokens; a regex is a lexer with the one token
    /// `Match`
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let language = args.lang.load_preferring(Wanted::Lexer, cx)?;
    let lexer = match (language.lexer(), &language) {
        (Some(lexer), _) => lexer.clone(),
        // As written, so that a lazy quantifier ends the token where it would in a derived lexer.
        (None, Language::Regex(_, Origin::Regex(regex)))
            if cx.alphabet.is_none() && matches!(args.lang, Lang::Regex(_)) =>
        {
            Lexer::with_one_token(regex, cx)?
        }
        _ if language.reads_bytes() => {
            return Err(Failure::new("a recognizer over bytes cannot serve as a lexer"));
        }
        _ => Lexer::with_one_token(&language.automaton(cx)?.to_regex(&mut cx.budget())?, cx)?,
    };
    if lexer.has_callbacks() {
        cx.console.report(&Report::note(
            "callbacks are not run: each token is shown as its pattern matched it",
        ));
    }
    let input = args.input.read(cx)?;
    if !lexer.reads_bytes() {
        input.text()?;
    }
    let json = cx.console.wants_json();
    let names = lexer.token_names().iter().map(String::as_str).chain([UNMATCHED]);
    let names: Vec<String> = names
        .map_vec(|name| if json { json!(name).to_string() } else { visible(name).into_owned() });

    let (mut batch, mut count, mut errors) =
        (String::from(if json { "{\"tokens\":[" } else { "" }), 0, 0);
    for (token, span) in lexer.tokens(&input.bytes) {
        let (name, text, end) =
            (&names[token.unwrap_or(names.len() - 1)], &input.bytes[span.clone()], span.end);
        if json {
            batch.push_str(if count == 0 { "" } else { "," });
            push_object(&mut batch, name, span, text);
        } else {
            push_line(&mut batch, name, span, text);
        }
        count += 1;
        errors += usize::from(token.is_none());
        if batch.len() >= BATCH {
            cx.console.write_part(&batch)?;
            cx.console.progress().reached(end, input.bytes.len());
            batch.clear();
        }
    }
    if json {
        batch += &format!("],\"unmatched\":{errors}}}\n");
    }
    cx.console.write_part(&batch)?;
    Ok(Answer::new(errors == 0))
}

fn push_line(out: &mut String, name: &str, span: Range<usize>, text: &[u8]) {
    out.push_str(name);
    for offset in [span.start, span.end] {
        out.push('\t');
        push_number(out, offset);
    }
    out.push('\t');
    push_escaped(out, text);
    out.push('\n');
}

fn push_object(out: &mut String, name: &str, Range { start, end }: Range<usize>, text: &[u8]) {
    let text = json!(String::from_utf8_lossy(text));
    *out += &format!(r#"{{"name":{name},"start":{start},"end":{end},"text":{text}}}"#);
}
