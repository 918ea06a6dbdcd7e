//! The generated lexers, each behind plain functions from bytes to tokens.

use crate::sets::{ERROR, Token};

type LexBytes = fn(&[u8]) -> Vec<Token>;
type LexChunks = fn(&[&[u8]]) -> Vec<Token>;

/// One rule set on one back end. Every way costs compile time, so not all have each.
#[derive(Clone, Copy)]
pub struct Compiled {
    pub backend: &'static str,
    pub whole: LexBytes,
    pub partial: LexBytes,
    pub stream: Option<LexChunks>,
    pub scan: Option<LexBytes>,
    pub par_scan: Option<LexBytes>,
}

/// The two kinds of source.
trait FromBytes {
    fn from_bytes(bytes: &[u8]) -> &Self;
}

impl FromBytes for str {
    fn from_bytes(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).unwrap()
    }
}

impl FromBytes for [u8] {
    fn from_bytes(bytes: &[u8]) -> &Self {
        bytes
    }
}

fn rows(kinds: &[u16], starts: &[u32], ends: &[u32], error: u16) -> Vec<Token> {
    assert_eq!([starts.len(), ends.len()], [kinds.len(); 2]);
    let kind = |at: usize| if kinds[at] == error { ERROR } else { kinds[at] };
    (0..kinds.len()).map(|at| (kind(at), starts[at] as usize, ends[at] as usize)).collect()
}

/// Adds the items of an iterator to `tokens`, by a loop: adapters would be compiled for each lexer.
macro_rules! gather {
    ($tokens:ident, $item:pat in $items:expr => $token:ident, $span:ident) => {
        for item in $items {
            #[allow(irrefutable_let_patterns)]
            let $item = item else { panic!("the stream failed") };
            let kind = if let Ok(token) = $token { token as u16 } else { ERROR };
            $tokens.push((kind, $span.start, $span.end));
        }
    };
}

macro_rules! iterator_only {
    ($backend:literal, $token:ty) => {{
        fn tokens(lexer: fa::Lexer<$token>) -> Vec<Token> {
            let mut tokens = Vec::new();
            gather!(tokens, (token, span) in lexer.spanned() => token, span);
            tokens
        }
        Compiled {
            backend: $backend,
            whole: |text| tokens(fa::Lexer::new(FromBytes::from_bytes(text))),
            partial: |text| tokens(fa::Lexer::new_partial(FromBytes::from_bytes(text))),
            stream: None,
            scan: None,
            par_scan: None,
        }
    }};
}

macro_rules! scanner {
    ($token:ty, $method:ident) => {
        Some(|text| {
            let Ok(scan) = <$token>::$method(FromBytes::from_bytes(text)) else {
                panic!("too long")
            };
            rows(scan.kinds(), scan.starts(), scan.ends(), fa::Scan::<$token>::ERROR)
        })
    };
}

macro_rules! single_threaded {
    ($backend:literal, $token:ty) => {
        Compiled {
            stream: Some(|chunks| {
                let (mut stream, mut tokens) = (fa::Stream::<$token>::new(), Vec::new());
                for chunk in chunks.iter().map(Some).chain([None]) {
                    let batch = match chunk {
                        Some(chunk) => stream.push(chunk),
                        None => stream.finish(),
                    };
                    gather!(tokens, Ok((token, span)) in batch => token, span);
                }
                tokens
            }),
            scan: scanner!($token, scan),
            ..iterator_only!($backend, $token)
        }
    };
}

macro_rules! every_way {
    ($backend:literal, $token:ty) => {
        Compiled { par_scan: scanner!($token, par_scan), ..single_threaded!($backend, $token) }
    };
}

include!(concat!(env!("OUT_DIR"), "/batch.rs"));
