//! Runs for a memory checker to watch: see fuzz/README.md.
//!
//! Anyone can call the hidden entry points with wrong tables. They may then panic or give wrong
//! tokens, but must touch no memory that is not theirs. Each text here ends with its allocation.

use fa::__private::lexer::Interpreter;
use fa::__private::{ByteSet, Probe, Probes, sift};
use fa::Lexer;
use fa_compile::diagnostic::Diagnostics;
use fa_compile::{plan, spec};
use fastrand::Rng;
use std::panic::catch_unwind;

const UNIT: &str = "name é語 12.5 \"a string that is longer than two vectors\" (7.) ";

fn tables() -> Vec<u8> {
    let source = r#"#[lexer(backend = table, skip " +", modes(Out, In))]
        enum Token {
            #[regex("[a-zé語]+")] Word,
            #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
            #[regex("\"[^\"]*\"")] String,
            #[token("(", push = In)] Open,
            #[regex("[0-9.]", mode = In, followed_by = "[.)]")] Inside,
            #[token(")", mode = In, pop)] Close,
        }"#;
    let diagnostics = &mut Diagnostics::default();
    let spec = spec::lexer::read(source.parse().unwrap(), diagnostics).unwrap();
    plan::lexer::plan(&spec, diagnostics).unwrap().tables
}

/// The spans of a text's first tokens: wrong tables may give tokens without end.
fn spans(tables: &[u8], text: &[u8]) -> Vec<(usize, usize)> {
    let lexer = Interpreter::new(tables);
    lexer.tokens(text).take(text.len()).map(|found| (found.start, found.end)).collect()
}

#[test]
fn corrupted_tables_give_tokens_or_a_panic() {
    let tables = tables();
    // Long enough for the lanes, and calm enough at first to keep them going.
    let text = ("word 1 é ".repeat(1000) + &UNIT.repeat(3)).into_bytes().into_boxed_slice();
    let right = spans(&tables, &text);
    let (mut rng, mut wrong, mut panics) = (Rng::with_seed(1), 0, 0);
    for _ in 0..200 {
        let mut damaged = tables.clone().into_boxed_slice();
        for _ in 0..rng.usize(1..4) {
            damaged[rng.usize(..tables.len())] ^= 1 << rng.u8(..8);
        }
        match catch_unwind(|| spans(&damaged, &text)) {
            Ok(found) => wrong += usize::from(found != right),
            Err(_) => panics += 1,
        }
    }
    assert!(wrong > 0 && panics > 0, "the damage was not felt: {wrong} wrong, {panics} panics");
}

#[test]
fn kernels_take_senseless_sets_and_offsets() {
    const SENSELESS: ByteSet = ByteSet { ranges: &[(9, 0), (0, 255), (255, 1)], inverted: false };
    struct Far;
    impl Probes for Far {
        const PROBES: &[Probe] = &[
            Probe { offset: -70, ranges: SENSELESS, nibbles: [[0xFF; 16]; 2] },
            Probe { offset: 70, ranges: SENSELESS, nibbles: [[0xFF; 16]; 2] },
        ];
    }
    for len in [0, 15, 16, 33, 140, 156, 204, 300] {
        let text = vec![b'a'; len].into_boxed_slice();
        for at in [0, 1, len, len + 1, len + 40] {
            assert!(SENSELESS.skip(&text, at) <= len.max(at));
            assert!(sift::<Far>(&text, at).is_none_or(|sifted| sifted.end <= len + 1));
        }
    }
}

macro_rules! last_span {
    ($backend:tt, $text:expr) => {{
        #[derive(Lexer)]
        #[lexer(backend = $backend, skip " +")]
        enum Token {
            #[regex("[a-zé語]+|[0-9.()]+|\"[^\"]*\"")]
            Any,
        }
        Token::lexer($text).spanned().last().map(|(_, span)| span)
    }};
}

#[test]
fn lexers_and_searches_stop_at_the_end_of_the_allocation() {
    fa::recognizer! { #[search] Tail = "z[a-z]*"; }

    for (copies, len) in (1..70).map(|len| (len % 3, len)).chain([(100, 1), (400, 33)]) {
        let text = (UNIT.repeat(copies) + &"z".repeat(len)).into_boxed_str();
        let tail = Some(text.len() - len..text.len());
        assert_eq!(last_span!(match, &text), tail);
        assert_eq!(last_span!(table, &text), tail);
        assert_eq!(Tail::find(&text), tail);
    }
}
