//! Letting threads use a value in a fixed order.

use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// A value that is used once for each number, from 0 up.
pub(super) struct Turns<'a, T> {
    value: Mutex<&'a mut T>,
    next: AtomicUsize,
    alarm: &'a Alarm,
}

impl<'a, T> Turns<'a, T> {
    pub fn new(value: &'a mut T, alarm: &'a Alarm) -> Self {
        Self { value: Mutex::new(value), next: AtomicUsize::new(0), alarm }
    }

    /// Waits until all lower numbers have had their turn, and runs `work`; unless the alarm is raised.
    pub fn take(&self, number: usize, work: impl FnOnce(&mut T)) {
        /// A wait is mostly shorter than falling asleep, so a thread first yields this many times.
        const EAGER: usize = 2000;
        let mut tries = 0;
        while self.next.load(Ordering::Acquire) != number {
            if self.alarm.0.load(Ordering::Relaxed) {
                return;
            } else if tries < EAGER {
                std::thread::yield_now();
                tries += 1;
            } else {
                std::thread::sleep(Duration::from_micros(200));
            }
        }
        work(&mut self.value.lock().unwrap_or_else(PoisonError::into_inner));
        self.next.store(number + 1, Ordering::Release);
    }
}

/// Raised when a thread panics, so that none waits for a turn that it will never take.
#[derive(Default)]
pub(super) struct Alarm(AtomicBool);

impl Alarm {
    /// Runs `work`, and raises the alarm if it panics.
    pub fn watch(&self, work: impl FnOnce()) {
        struct Raise<'a>(&'a AtomicBool);
        impl Drop for Raise<'_> {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }
        // `thread::panicking` would not do: it also holds when a destructor scans during a panic.
        let raise = Raise(&self.0);
        work();
        core::mem::forget(raise);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn turns_are_taken_in_order() {
        let (mut order, alarm) = (Vec::new(), Alarm::default());
        let turns = &Turns::new(&mut order, &alarm);
        std::thread::scope(|scope| {
            for number in [3, 1, 2, 0] {
                scope.spawn(move || turns.take(number, |order| order.push(number)));
            }
        });
        assert_eq!(order, [0, 1, 2, 3]);
    }

    #[test]
    fn a_panic_ends_the_wait_for_its_turn() {
        let (mut used, alarm) = (false, Alarm::default());
        let turns = Turns::new(&mut used, &alarm);
        std::thread::scope(|scope| {
            let failing = scope.spawn(|| alarm.watch(|| panic!("before turn 0")));
            turns.take(1, |used| *used = true);
            assert!(failing.join().is_err());
        });
        assert!(!used);
    }

    #[test]
    fn work_that_succeeds_during_an_earlier_panic_raises_no_alarm() {
        struct Late<'a>(&'a Alarm);
        impl Drop for Late<'_> {
            fn drop(&mut self) {
                self.0.watch(|| {});
            }
        }
        let alarm = Alarm::default();
        let unwound = std::panic::catch_unwind(|| {
            let _late = Late(&alarm);
            panic!("before the work");
        });
        assert!(unwound.is_err() && !alarm.0.load(Ordering::Relaxed));
    }
}
