//! What lexers and streams allocate.

use fa::__private::lexer::Interpreter;
use fa::{Lexer, Stream};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

fn count(change: isize) {
    let (held, most) = HELD.get();
    HELD.set((held + change, most.max(held + change)));
}

struct Counting;

// SAFETY: every call goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    // The default writes the zeros, which would make another test's untouched 4 GiB real.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most bytes that `work` holds at once.
fn peak(work: impl FnOnce()) -> isize {
    HELD.set((0, 0));
    work();
    HELD.get().1
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(backend = table, modes(Only), skip r" |/\*[^!]*!")]
enum Token {
    #[regex(r"\w+")]
    Word,
    #[token("(", push = Only)]
    #[token(")", pop)]
    #[regex("[/*]")]
    Sign,
}

/// All that a lexer allocates, as docs/limits.md states it.
const QUEUE: isize = 2100;

const LINE: &str = "some (wörds ? (in) brackets) /* and a note ! ";

#[test]
fn a_short_text_allocates_nothing() {
    for text in [LINE.repeat(20), "/* ".repeat(300)] {
        assert_eq!(peak(|| assert!(Token::lexer(&text).count() > 100)), 0);
    }
}

#[test]
fn a_long_text_stays_within_the_stated_bound_from_a_cold_start() {
    for text in [LINE.repeat(20_000), "a ".repeat(200_000), "/* ".repeat(50_000)] {
        let held = peak(|| Token::lexer(&text).for_each(drop));
        assert!(held <= QUEUE, "{held} bytes");
        assert_eq!(HELD.get().0, 0, "the lexer left memory behind");
    }
}

#[test]
fn an_interpreter_does_not_allocate_for_each_token() {
    // Scans of `(ab)+c` can fail late, so its cursor has words for failed runs on the heap.
    let source = r#"enum Token { #[regex("[ab]")] Letter, #[regex("(ab)+c")] Word }"#;
    let tables = crate::tables_of(source);
    let lexer = Interpreter::new(&tables);
    let held = |copies| {
        let text = b"abc".repeat(copies);
        peak(|| assert_eq!(lexer.tokens(&text).count(), copies))
    };
    assert!(held(1) > 0 && held(300) == held(1), "{} bytes", held(300));
}

#[test]
fn a_clone_does_not_copy_the_queue() {
    let text = "a b ".repeat(20_000);
    let mut lexer = Token::lexer(&text);
    lexer.nth(10_000);
    assert_eq!(peak(|| assert_eq!(lexer.clone().next(), Some(Ok(Token::Word)))), 0);
}

#[test]
fn a_stream_holds_only_a_queue_and_a_few_chunks() {
    let chunk = LINE.repeat(500);
    let held = peak(|| {
        let mut stream = Stream::<Token>::new();
        (0..100).for_each(|_| assert!(stream.push(&chunk).all(|item| item.is_ok())));
    });
    // The lexer's queue, and a buffer that may have doubled.
    assert!(held <= QUEUE + 4 * chunk.len() as isize, "{held} bytes");
}

#[test]
fn a_scan_holds_ten_bytes_for_each_token() {
    for (text, tokens) in [("a".repeat(1 << 20), 1), ("a ".repeat(100_000), 100_000)] {
        let mut scan = None;
        let most = peak(|| scan = Token::scan(&text).ok());
        assert_eq!(
            (scan.as_ref().map(|it| it.len() as isize), HELD.get().0),
            (Some(tokens), 10 * tokens)
        );
        // Here a column that grows is held twice for a moment.
        assert!(most <= QUEUE + 30 * tokens + 100, "{most} bytes");
    }
}

#[test]
fn a_peek_does_not_copy_the_stack_of_modes() {
    let text = "(".repeat(500) + "a";
    let mut lexer = Token::lexer(&text);
    lexer.nth(499);
    assert_eq!(peak(|| assert_eq!(lexer.peek(), Some(&Ok(Token::Word)))), 0);
}
