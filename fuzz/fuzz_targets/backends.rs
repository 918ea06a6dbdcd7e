//! Every back end gives the same tokens, however the input arrives, and every engine the same verdict.

#![no_main]

use fa::{Lexer, Span, Stream};

/// Each token's variant, or `None` for an error, and its span.
type Tokens = Vec<(Option<u8>, Span)>;

/// The ways to run one lexer.
struct Backend {
    whole: fn(&str) -> Tokens,
    partial: fn(&str) -> Tokens,
    scan: fn(&str) -> Tokens,
    stream: fn(&str, usize) -> Tokens,
}

macro_rules! backend {
    ($backend:tt, $(#[$option:meta])* { $($variants:tt)* }) => {{
        #[derive(Lexer, Clone, Copy)]
        #[lexer(backend = $backend)]
        $(#[$option])*
        enum Token { $($variants)* }

        fn plain((token, span): (Result<Token, ()>, Span)) -> (Option<u8>, Span) {
            (token.ok().map(|token| token as u8), span)
        }
        fn all(lexer: Lexer<Token>) -> Tokens {
            lexer.spanned().map(plain).collect()
        }
        Backend {
            whole: |text| all(Lexer::new(text)),
            partial: |text| all(Lexer::new_partial(text)),
            scan: |text| Token::scan(text).unwrap().iter().map(plain).collect(),
            stream: |text, size| {
                let (mut stream, mut tokens) = (Stream::<Token>::new(), Vec::new());
                for chunk in text.as_bytes().chunks(size) {
                    tokens.extend(stream.push(chunk).map(|item| plain(item.unwrap())));
                }
                tokens.extend(stream.finish().map(|item| plain(item.unwrap())));
                tokens
            },
        }
    }};
}

macro_rules! backends {
    ($($lexer:tt)*) => {
        [backend!(match, $($lexer)*), backend!(table, $($lexer)*), backend!(auto, $($lexer)*)]
    };
}

const LEXERS: [[Backend; 3]; 4] = [
    // Keywords, Unicode, long tokens, and scans that fall back.
    backends! {
        #[lexer(skip r"[ \t\n]+", skip r"/\*([^*]|\*+[^*/])*\*+/")]
        {
            #[token("if")] If,
            #[token("in")] In,
            #[token("int")] Int,
            #[token("select", ignore(case))] Select,
            #[regex(r"[\p{L}_][\p{L}0-9_]*")] Name,
            #[regex(r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?")] Number,
            #[regex(r#""([^"\\\n]|\\.)*""#)] String,
            #[regex(r"//[^\n]*")] Comment,
            #[regex(r"[-+*/=<>(){};,.]|\.\.\.|<<=|==|→")] Punctuation,
        }
    },
    // Modes and a stack.
    backends! {
        #[lexer(modes(Text, Code))]
        {
            #[regex("[^{]+")] Text,
            #[token("{", mode(Text, Code), push = Code)] Open,
            #[token("}", mode = Code, pop)] Close,
            #[regex("[a-z]+", mode = Code)] Name,
            #[regex(" +", mode = Code)] Space,
        }
    },
    // Contexts, assertions, and failures that overlap.
    backends! {
        #[lexer(skip " ")]
        {
            #[regex("[ab]")] Letter,
            #[regex("(ab)+c")] Pairs,
            #[regex("a(ba)+bd")] Shifted,
            #[regex("[0-9]+")] Whole,
            #[regex(r"[0-9]+\.", not_followed_by = r"[.a]")] Fraction,
            #[regex("x+", followed_by = "y{1,3}z")] Before,
            #[regex("(?m)^#[a-z]*$")] Line,
            #[token("\n")] Break,
        }
    },
    // Many keywords. One is skipped, and one has a context.
    backends! {
        #[lexer(skip r"[ \r\n]+", skip r"/\*([^*]|\*+[^*/])*\*+/", skip "restrict")]
        {
            #[token("alignas")] Alignas, #[token("auto")] Auto, #[token("bool")] Bool,
            #[token("break")] Break, #[token("case")] Case, #[token("catch")] Catch,
            #[token("char")] Char, #[token("class")] Class, #[token("const")] Const,
            #[token("constexpr")] Constexpr, #[token("continue")] Continue,
            #[token("default")] Default, #[token("delete")] Delete, #[token("do")] Do,
            #[token("double")] Double, #[token("else")] Else, #[token("enum")] Enum,
            #[token("explicit")] Explicit, #[token("extern")] Extern, #[token("false")] False,
            #[token("float")] Float, #[token("for")] For, #[token("friend")] Friend,
            #[token("goto")] Goto, #[token("if")] If, #[token("inline")] Inline,
            #[token("int")] Int, #[token("long")] Long, #[token("mutable")] Mutable,
            #[token("namespace")] Namespace, #[token("new")] New, #[token("noexcept")] Noexcept,
            #[token("nullptr")] Nullptr, #[token("operator")] Operator, #[token("private")] Private,
            #[token("protected")] Protected, #[token("public")] Public,
            #[token("register")] Register, #[token("return")] Return, #[token("short")] Short,
            #[token("signed")] Signed, #[token("sizeof")] Sizeof, #[token("static")] Static,
            #[token("struct")] Struct, #[token("switch")] Switch, #[token("template")] Template,
            #[token("this")] This, #[token("throw")] Throw, #[token("true")] True,
            #[token("try")] Try, #[token("typedef")] Typedef, #[token("union")] Union,
            #[token("unsigned")] Unsigned, #[token("using")] Using, #[token("virtual")] Virtual,
            #[token("void")] Void, #[token("volatile")] Volatile, #[token("while")] While,
            #[token("größe")] Size, #[token("reinterpret_cast")] Cast,
            #[token("transaction_safe_dynamic")] Transaction,
            #[token("defined", followed_by = r"[(é]")] Defined,
            #[regex("[a-zA-Z_à-ÿß語][a-zA-Z0-9_à-ÿß語]*")] Name,
            #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
            #[regex(r#"L?"([^"\\]|\\(?s:.))*""#)] String,
            #[regex(r"//[^\n]*")] Comment,
            #[regex(r"[-+*/=(){};,.]|\.\.\.|😀")] Punctuation,
        }
    },
];

macro_rules! engines {
    ($($engine:ident)*; $rules:tt) => {
        &[$({
            fa::grammar! { #[engine($engine)] grammar Subject $rules }
            |text| match Subject::check(text) {
                Ok(()) => Subject::tree(text).unwrap().to_string(),
                Err(error) => error.to_string(),
            }
        }),*]
    };
}

/// Gives the tree or the error, as text.
type Engine = fn(&str) -> String;

const GRAMMARS: [&[Engine]; 3] = [
    engines!(dfa lr glr cyk; { list = word % ","; word = regex("[a-cé]")+ "."?; }),
    engines!(lr glr cyk; { sum = sum "+" term | term; term = "(" sum? ")" | "a" | "-" term; }),
    engines!(glr cyk; { s = s s | "a" s "b" | t | ; t = "b" t "a" | "a" | s "c"; }),
];

/// Enough for listings to grow to their full size.
const LONGEST_TEXT: usize = 30_000;
const LONGEST_SENTENCE: usize = 24;

fn compare_backends(backends: &[Backend], text: &str, chunk: usize, cut: usize) {
    let expected = (backends[0].whole)(text);
    let start = text.get(..cut).unwrap_or(text);
    for backend in backends {
        assert!((backend.whole)(text) == expected, "iterator");
        assert!((backend.scan)(text) == expected, "scan");
        assert!((backend.stream)(text, chunk) == expected, "stream");
        assert!(expected.starts_with(&(backend.partial)(start)), "partial");
    }
}

// The text is `head|unit|tail`, and the unit is repeated.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [subject, copies, chunk, cut, text @ ..] = data else { return };
    let [subject, copies, chunk, cut] = [subject, copies, chunk, cut].map(|&it| usize::from(it));
    let text = String::from_utf8_lossy(text);
    let subject = subject % (LEXERS.len() + GRAMMARS.len());
    if let Some(backends) = LEXERS.get(subject) {
        let mut parts = text.splitn(3, '|');
        let [head, unit, tail] = [(); 3].map(|()| parts.next().unwrap_or_default());
        // Most texts are far shorter than the longest, so that runs are quick.
        let copies = LONGEST_TEXT * copies.pow(3) / 255_usize.pow(3) / unit.len().max(1);
        // Boxed, so that the text ends with its allocation.
        let text = [head, &unit.repeat(copies), tail].concat().into_boxed_str();
        compare_backends(backends, &text, 1 + chunk * chunk, text.len() * cut / 255);
    } else if text.len() <= LONGEST_SENTENCE {
        let engines = GRAMMARS[subject - LEXERS.len()];
        let expected = engines[0](&text);
        engines[1..].iter().for_each(|engine| assert_eq!(engine(&text), expected));
    }
});
