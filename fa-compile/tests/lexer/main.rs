//! The lexer derive's output, and the limits that need too large an enum for a test of the compiler.

#![cfg(feature = "build")]

use fa_compile::build::{Generated, SpecFile};
use std::path::Path;

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

fn generate(source: &str) -> Generated {
    let file = SpecFile::parse(Path::new("tokens.rs"), source.into(), Path::new(SCRATCH));
    file.unwrap().generate()
}

fn tiny(options: &str) -> String {
    format!(
        r#"#[derive(Lexer)]
        #[lexer({options}, skip " +")]
        enum Token {{
            #[token("null")] Null,
            #[regex("[0-9]+", |lex| lex.slice().parse().ok())] Number(u8),
        }}"#
    )
}

#[test]
fn match_code() {
    insta::assert_snapshot!(generate(&tiny("backend = match")).code.unwrap());
}

#[test]
fn table_code() {
    insta::assert_snapshot!(generate(&tiny("backend = table")).code.unwrap());
}

#[test]
fn export_dir_names_a_folder_or_a_file() {
    let folder = Path::new(SCRATCH).join("pictures");
    let _ = std::fs::remove_dir_all(&folder);
    generate(&tiny(r#"export_dir = "pictures""#));
    generate(&tiny(r#"export_dir = "pictures/one/named.mmd""#));
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    assert_eq!(read("token.mmd"), read("one/named.mmd"));
    insta::assert_snapshot!(read("token.dot") + &read("token.mmd"));

    let blocked = generate(&tiny(r#"export_dir = "pictures/token.dot/below.dot""#));
    assert!(blocked.code.is_some() && blocked.messages[0].text.starts_with("could not write"));
}

#[test]
fn each_limit_is_an_error_that_states_it() {
    let names = |count| (0..count).map(|number| format!("N{number},")).collect::<String>();
    let doubling = (1..30).map(|n| format!(r#"subpattern s{n} = "(?&s{0})(?&s{0})","#, n - 1));
    let deep = format!(r#"skip "{}a{}""#, "(".repeat(300), ")".repeat(300));
    let wide = format!(r#"subpattern s0 = "(?x){}a", "#, " ".repeat(100_000));
    let cases = [
        (format!("modes({})", names(257)), String::new(), "from 1 to 256 modes"),
        (String::new(), names(49_153), "at most 49152 variants"),
        (wide + &doubling.take(4).collect::<String>(), String::new(), "longer than 1048576 bytes"),
        (deep, String::new(), "more than 250 levels deep"),
    ];
    for (options, variants, expected) in cases {
        let source = format!("#[derive(Lexer)] #[lexer({options})] enum Token {{ {variants} }}");
        let messages = generate(&source).messages;
        assert!(messages[0].text.contains(expected), "{}", messages[0].text);
    }
}

#[test]
fn a_crate_path_with_generic_arguments_is_refused() {
    for path in ["ven<T>dor::library", "vendor::<T>::library", "library<'a>"] {
        let messages = generate(&tiny(&format!("crate = {path}"))).messages;
        assert_eq!(messages[0].text, "a crate's path takes no generic arguments");
    }
}

/// Every option, with each of its words left out or doubled in turn, gives code or a placed error.
#[test]
fn damaged_attributes_cause_no_panic() {
    let source = r#"#[derive(Lexer)]
        #[lexer( skip "_" , skip( "-" , f , ignore(case) ) , extras = A < B , C > , error( E , callback = f ) ,
            utf8 = false , subpattern s = "s" , type T = & str , lifetime = 'a , crate = x :: y ,
            backend = match , budget = 1 , modes( M , N ) , allow( never_wins ) )]
        enum Token< 'a, T> {
            #[regex( "(?&s)+" , | x | x , priority = 1 , and = "s*" , followed_by = "t" , mode( M , N ) , pop )]
            #[token( b"t" , callback = f , push = N , allow_greedy = true )]
            A( T ), #[eof] B
        }"#;
    assert!(generate(source).code.is_some());
    let words: Vec<_> = source.split_whitespace().collect();
    for (at, word) in words.iter().enumerate().filter(|(_, word)| !word.contains(['(', ')'])) {
        for instead in [String::new(), format!("{word} {word}")] {
            let damaged = [&words[..at], &[&*instead], &words[at + 1..]].concat().join(" ");
            let Ok(file) = SpecFile::parse(Path::new("tokens.rs"), damaged, Path::new("")) else {
                continue;
            };
            let Generated { code, messages, .. } = file.generate();
            assert!(code.is_some() || messages.iter().any(|message| message.place.is_some()));
        }
    }
}
