//! `tree` follows forks on a few stacks. The forest, which does not, says what it must give.

use crate::random::{Random, grammar, seeds};
use crate::subject::{Subject, lower};
use fa::__private::grammar::Limits;
use fa_compile::plan::grammar::Engine;

/// White space on both sides of each bracket and comma, as in RFC 8259.
const PADDED: &str = r#"
text = ws value ws
value = "x" / open [ value *( comma value ) ] close
open = ws "[" ws
close = ws "]" ws
comma = ws "," ws
ws = *" "
"#;

fn assert_default_tree(subject: &Subject, text: &str, context: &dyn Fn() -> String) {
    let first = subject.forest(text).unwrap().trees().next().unwrap();
    assert_eq!(subject.tree(text).unwrap(), first, "{text:?}, {}", context());
}

#[test]
fn long_sentences_of_random_grammars_get_the_first_tree_of_their_forest() {
    let mut sentences = 0;
    for seed in seeds(200) {
        let (ebnf, mut random) = (grammar(seed + 1000), Random(seed));
        let (subject, mut text) = (Subject::new(&ebnf, Engine::Glr).unwrap(), String::new());
        for _ in 0..12 {
            let (_, next) = subject.check(&format!("{text}!")).unwrap_err();
            let letters = next.trim_end_matches('$');
            if letters != next {
                assert_default_tree(&subject, &text, &|| {
                    format!("seed {seed}:\n{}", lower(&ebnf).0)
                });
                sentences += 1;
            }
            let Some(letter) = letters.chars().nth(random.below(letters.len().max(1))) else {
                break;
            };
            text.push(letter);
        }
    }
    assert!(sentences > 500, "only {sentences} sentences");
}

#[test]
fn ambiguous_white_space_goes_where_the_forest_puts_it() {
    let (subject, mut random) = (Subject::auto(PADDED), Random(1));
    for shape in ["[]", "[x]", "[[],[]]", "[x,[],[x],x]", "[[[]],x,[[x],[]]]"].repeat(8) {
        let pad = |letter| format!("{}{letter}", " ".repeat(random.below(4)));
        let text = shape.chars().chain([' ']).map(pad).collect::<String>();
        assert_default_tree(&subject, &text, &String::new);
    }
    // This one is long enough for the dead stacks to be collected.
    assert_default_tree(&subject, &"[x,[] ,[] ]".replace(' ', &" ".repeat(60)), &String::new);
}

/// The limits would stop a parser that took quadratic time, or kept a forest.
#[test]
fn a_run_of_ambiguous_space_takes_linear_work_and_memory() {
    let (mut subject, text) =
        (Subject::auto(PADDED), " [ [ ] , [ ] ] ".replace(' ', &" ".repeat(2000)));
    subject.limits = Limits { memory: 1_000_000, work: 150 * text.len() as u64 };
    assert_eq!(subject.tree(&text).unwrap().root().leaves().count(), text.len());
}

/// After a list, more space may belong to its next item or to what follows it.
#[test]
fn space_that_may_lean_either_way_takes_linear_work_too() {
    let mut subject = Subject::auto("text = 1*( ws \"x\" ws ) ws \".\"\nws = *\" \"\n");
    for text in ["x   .", " x    x   x.", "x x     x     ."] {
        assert_default_tree(&subject, text, &String::new);
    }
    let text = "x x .".replace(' ', &" ".repeat(2000));
    subject.limits = Limits { memory: 2_000_000, work: 250 * text.len() as u64 };
    assert_eq!(subject.tree(&text).unwrap().root().leaves().count(), text.len());
}

#[cfg(feature = "derive")]
fa::grammar! {
    #[limits(work = 1)]
    grammar Comment { comment = "<!--" body "-->"; body = regex("([^-]|-[^-])*"); }

    #[engine(glr)]
    grammar Length { comment: usize = "<!--" body:regex("([^-]|-[^-])*") "-->" => { body.len() }; }

    #[lexer(skip " +")]
    grammar Tokens {
        all = (call | declaration)*;
        call = modifiers name "(" ")" ";" | name "(" ")" "!";
        declaration = modifiers word "(" ")" "{" "}";
        modifiers = "pub"* "pub"*;
        name = "f";
        word = "f";
    }
}

#[cfg(feature = "derive")]
#[test]
fn a_long_regex_that_may_end_anywhere_takes_linear_work() {
    let body = "a-é".repeat(20_000);
    let text = format!("<!--{body}-->");
    let tree = Comment::tree(&text).unwrap();
    assert!(tree.root().leaves().map(|leaf| leaf.text()).eq(["<!--", &body, "-->"]));
    let text = format!("<!--{}-->", &body[..12_000]);
    assert_eq!(Comment::forest(&text).unwrap().count(), fa::TreeCount::Exactly(1));
    assert_eq!(Length::parse(&text), Ok(12_000));
}

#[cfg(feature = "derive")]
#[test]
fn forks_over_tokens_keep_their_spans_and_errors() {
    let text = "  f ( ) { }  pub pub f ( ) ;  f ( ) ;  f ( ) !  ";
    assert_eq!(Tokens::tree(text).unwrap(), Tokens::forest(text).unwrap().trees().next().unwrap());
    for end in 0..text.len() {
        let text = format!("{}(", &text[..end]);
        assert_eq!(Tokens::tree(&text).unwrap_err(), Tokens::check(&text).unwrap_err());
    }
}
