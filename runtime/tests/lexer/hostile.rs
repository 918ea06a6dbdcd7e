//! Runs for a memory checker to watch: see fuzz/README.md.
//!
//! Anyone can call the hidden entry points with wrong tables. They may then panic or give wrong
//! tokens, but must touch no memory that is not theirs. Each text here ends with its allocation.

use fa::__private::lexer::{Found, Interpreter, Kernel};
use fa::__private::{ByteSet, Probe, Probes, prefilter};
use fa::Lexer;
use fastrand::Rng;
use std::ops::Range;
use std::panic::catch_unwind;

const UNIT: &str = "name é語 12.5 \"a string that is longer than two vectors\" (7.) ";

fn kernels() -> [Kernel; 2] {
    [Kernel::fastest(), Kernel::Portable]
}

fn keywords() -> impl Iterator<Item = String> {
    ('a'..='z').map(|letter| format!("{letter}word"))
}

fn tables() -> Vec<u8> {
    let keywords: String = keywords().map(|word| format!("#[token({word:?})] K{word},")).collect();
    let source = format!(
        r#"#[lexer(backend = table, skip " +", modes(Out, In))]
        enum Token {{
            #[regex("[a-zé語]+")] Word,
            #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
            #[regex("\"[^\"]*\"")] String,
            #[token("(", push = In)] Open,
            #[regex("[0-9.]", mode = In, followed_by = "[.)]")] Inside,
            #[token(")", mode = In, pop)] Close,
            {keywords}
        }}"#
    );
    crate::tables_of(&source)
}

/// Where the tables for windows begin. They are the last section, and each has a byte of width and four of length.
fn start_of_windows(tables: &[u8]) -> usize {
    let len = u32::from_le_bytes(*tables[1..].first_chunk().unwrap()) as usize;
    if 5 + len == tables.len() { 5 } else { 5 + len + start_of_windows(&tables[5 + len..]) }
}

/// Long enough for windows, with strings across their ends.
fn long_text() -> String {
    keywords()
        .map(|word| format!("{word} 1 é {word}s \"{}\" ", "text ".repeat(36)))
        .collect::<String>()
        + &UNIT.repeat(3)
}

/// A text's first tokens: wrong tables may give tokens without end.
fn tokens(tables: &[u8], kernel: Kernel, text: &[u8]) -> Vec<Found> {
    Interpreter::new(tables).with_kernel(kernel).tokens(text).take(text.len()).collect()
}

/// Flips up to `most` bits within `part` of the tables, many times. Counts the wrong results and the panics.
fn damage(tables: &[u8], part: Range<usize>, most: usize) -> (u32, u32) {
    let text = long_text().into_bytes().into_boxed_slice();
    let right = tokens(tables, Kernel::Portable, &text);
    let (mut rng, mut wrong, mut panics) = (Rng::with_seed(1), 0, 0);
    for kernel in kernels().into_iter().cycle().take(100) {
        let mut damaged = Box::<[u8]>::from(tables);
        for _ in 0..rng.usize(1..=most) {
            damaged[rng.usize(part.clone())] ^= 1 << rng.u8(..8);
        }
        match catch_unwind(|| tokens(&damaged, kernel, &text)) {
            Ok(found) => wrong += u32::from(found != right),
            Err(_) => panics += 1,
        }
    }
    (wrong, panics)
}

#[test]
fn corrupted_tables_give_tokens_or_a_panic() {
    let tables = tables();
    let (wrong, panics) = damage(&tables, 0..start_of_windows(&tables), 4);
    assert!(wrong > 0 && panics > 0, "the damage was not felt: {wrong} wrong, {panics} panics");
}

#[test]
fn corrupted_tables_for_windows_give_tokens_or_a_panic() {
    let tables = tables();
    let start = start_of_windows(&tables);
    // The header and the flags, and then everything.
    for (part, most) in [(start..start + 196, 8), (start..tables.len(), 200)] {
        assert_ne!(damage(&tables, part, most), (0, 0), "the damage was not felt");
    }
}

#[test]
fn windows_stop_at_the_end_of_the_allocation() {
    let (tables, long) = (tables(), long_text());
    let lexers = kernels().map(|kernel| Interpreter::new(&tables).with_kernel(kernel));
    // Every length within a vector, and one that takes full listings.
    for (copies, len) in (1..=64).map(|len| (1, len)).chain([(20, 1)]) {
        let text = (long.replace("(7.)", "").repeat(copies) + &"z".repeat(len)).into_boxed_str();
        for lexer in &lexers {
            let last = lexer.tokens(text.as_bytes()).last().unwrap();
            assert_eq!(last.start..last.end, text.len() - len..text.len());
        }
    }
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
            assert!(prefilter::<Far>(&text, at).is_none_or(|candidates| candidates.end <= len + 1));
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
