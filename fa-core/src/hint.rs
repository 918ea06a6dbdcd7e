//! Advice to the optimiser.

/// Has the optimiser lay code out, and give registers, for the other way from the branch that leads here.
#[cold]
#[inline]
pub fn seldom() {
    // An empty function would be gone before the optimiser saw that it is cold.
    core::hint::black_box(());
}
