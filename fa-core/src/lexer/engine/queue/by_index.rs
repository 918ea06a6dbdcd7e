//! The lexer's place in its queue, in safe code. `by_pointer` describes each method.

use super::{Listed, NOTHING, Queue};
use crate::lexer::engine::outcome::CHOOSE;

/// Without `alloc` there never is a queue.
#[cfg(feature = "alloc")]
type Boxed = alloc::boxed::Box<Queue>;
#[cfg(not(feature = "alloc"))]
type Boxed = &'static mut Queue;

pub(in crate::lexer::engine) struct Reader {
    place: Option<usize>,
    queue: Option<Boxed>,
}

impl Reader {
    #[inline(always)]
    pub fn new() -> Self {
        Self { place: None, queue: None }
    }

    #[inline(always)]
    pub fn front(&self) -> &Listed {
        match (self.place, &self.queue) {
            (Some(place), Some(queue)) => queue.tokens.get(place).unwrap_or(&NOTHING),
            _ => &NOTHING,
        }
    }

    #[inline(always)]
    pub fn take_below(&mut self, limit: u16) -> Option<Listed> {
        let token = Some(*self.front()).filter(|token| token.outcome < limit.min(CHOOSE))?;
        *self.place.as_mut()? += 1;
        Some(token)
    }

    #[inline]
    pub fn place(&self) -> Option<usize> {
        self.place
    }

    #[inline]
    pub fn seek(&mut self, place: Option<usize>) {
        self.place = place;
    }

    #[inline]
    pub fn queue(&mut self) -> Option<&mut Queue> {
        self.queue.as_deref_mut()
    }

    pub fn make_queue(&mut self) -> Option<&mut Queue> {
        #[cfg(feature = "alloc")]
        self.queue.get_or_insert_with(|| Boxed::new(Queue::EMPTY));
        self.queue()
    }
}
