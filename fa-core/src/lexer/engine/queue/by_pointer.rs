//! The lexer's place in its queue, as a pointer: taking a token then needs no test for a queue, and
//! no index. `by_index` is its safe twin.

use super::{Listed, NOTHING, Queue};
use crate::lexer::engine::outcome::CHOOSE;
use alloc::boxed::Box;
use core::ptr::NonNull;

static OUTSIDE: Listed = NOTHING;

/// A queue's tokens, and then a mark that nothing can overwrite.
#[repr(C)]
struct Guarded {
    queue: Queue,
    guard: Listed,
}

// The guard lies right after the last token, so a step from that token lands on it.
const _: () = assert!(
    core::mem::offset_of!(Guarded, guard)
        == core::mem::offset_of!(Queue, tokens) + super::ROOM * size_of::<Listed>()
);

/// A queue, if one has been needed, and a place in it or outside.
pub(in crate::lexer::engine) struct Reader {
    /// It points at [`OUTSIDE`], at a token of `queue`, or at its guard.
    head: NonNull<Listed>,
    /// From a `Box` that this owns.
    queue: Option<NonNull<Guarded>>,
}

// SAFETY: it owns its queue as a `Box` would, and changes it only through `&mut self`.
unsafe impl Send for Reader {}
// SAFETY: as above.
unsafe impl Sync for Reader {}

impl Reader {
    #[inline(always)]
    pub fn new() -> Self {
        Self { head: NonNull::from_ref(&OUTSIDE), queue: None }
    }

    /// What is at its place.
    #[inline(always)]
    pub fn front(&self) -> &Listed {
        // SAFETY: `head` points at a static or into the queue, which lives as long as `self`.
        unsafe { self.head.as_ref() }
    }

    /// Takes the token at its place, if its outcome is below `limit` and [`CHOOSE`].
    #[inline(always)]
    pub fn take_below(&mut self, limit: u16) -> Option<Listed> {
        let token = *self.front();
        if token.outcome < limit && token.outcome < CHOOSE {
            // SAFETY: `OUTSIDE` and the guard have the outcome `CHOOSE`, so `head` is at a token.
            self.head = unsafe { self.head.add(1) };
            return Some(token);
        }
        None
    }

    #[inline]
    fn tokens(&self) -> Option<NonNull<Listed>> {
        // SAFETY: the pointer is to a live `Guarded`, whose first field is the queue.
        self.queue.map(|it| unsafe { it.byte_add(core::mem::offset_of!(Queue, tokens)).cast() })
    }

    /// Its place, or `None` outside.
    #[inline]
    pub fn place(&self) -> Option<usize> {
        let tokens = self.tokens().filter(|_| self.head != NonNull::from_ref(&OUTSIDE))?;
        Some((self.head.addr().get() - tokens.addr().get()) / size_of::<Listed>())
    }

    /// Moves to a place, or outside.
    #[inline]
    pub fn seek(&mut self, place: Option<usize>) {
        self.head = match (place, self.tokens()) {
            // SAFETY: that is a token of the queue.
            (Some(place @ ..super::ROOM), Some(tokens)) => unsafe { tokens.add(place) },
            _ => NonNull::from_ref(&OUTSIDE),
        };
    }

    #[inline]
    pub fn queue(&mut self) -> Option<&mut Queue> {
        // SAFETY: `self` owns the queue, and is borrowed as long as the result.
        self.queue.map(|it| unsafe { &mut (*it.as_ptr()).queue })
    }

    /// The queue, which is made if there is none.
    pub fn make_queue(&mut self) -> Option<&mut Queue> {
        self.queue.get_or_insert_with(|| {
            let mut guarded = Box::new(Guarded { queue: Queue::EMPTY, guard: Listed::EMPTY });
            guarded.guard = NOTHING;
            NonNull::from(Box::leak(guarded))
        });
        self.queue()
    }
}

impl Drop for Reader {
    #[inline]
    fn drop(&mut self) {
        if let Some(queue) = self.queue {
            // SAFETY: it came from a `Box`, and nothing else owns it.
            drop(unsafe { Box::from_raw(queue.as_ptr()) });
        }
    }
}
