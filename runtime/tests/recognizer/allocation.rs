//! No function of a recognizer uses the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Write;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the contract, which is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn nothing_allocates() {
    fa::recognizer! { #[search] Mail = r"(\w\w)+@\w+|é"; }
    fa::recognizer! { #[search] Parts<'s> { user: &'s str } = r"(?<user>\w+)@\w+"; }
    let (text, mut message) = ("é".repeat(500) + " me@here", String::with_capacity(99));
    let before = ALLOCATIONS.get();

    assert!(!Mail::matches(&text) && !Mail::matches_bytes(text.as_bytes()));
    assert_eq!((Mail::prefix(&text), Mail::find(&text)), (Some(2), Some(0..2)));
    assert_eq!(Mail::find_iter(&text).count(), 501);
    write!(message, "{}", Mail::check(&text).unwrap_err()).unwrap();
    assert!(Parts::parse(&text).is_err() && Parts::parse("me@here").unwrap().user == "me");
    assert_eq!(Parts::parse_iter(&text).count(), 1);
    let mut matcher = Mail::matcher();
    text.as_bytes().chunks(3).for_each(|chunk| matcher.feed(chunk));

    assert_eq!(ALLOCATIONS.get(), before);
    assert!(matcher.is_dead() && message.ends_with("at byte 1000"));
}
