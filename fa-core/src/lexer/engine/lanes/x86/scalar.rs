//! Two parts of a step by loads, for which the compiler would choose slower instructions.

/// At least `LEN - 255` cells, from that of `symbol` on.
#[inline(always)]
pub fn column<const LEN: usize>(cells: &[u16; LEN], symbol: u8) -> &[u16] {
    const { assert!(LEN > u8::MAX as usize) };
    // Miri runs no assembly.
    if cfg!(miri) {
        return &cells[usize::from(symbol)..];
    }
    let first: *const u16;
    // SAFETY: the instruction is `cells.as_ptr().add(symbol)`. The compiler splits it in two for
    // some registers. The slice ends within `cells` whatever the symbol.
    unsafe {
        core::arch::asm!(
            "lea {sum}, [{cells} + 2 * {sum}]",
            sum = inout(reg) usize::from(symbol) => first,
            cells = in(reg) cells.as_ptr().expose_provenance(),
            options(pure, nomem, nostack, preserves_flags),
        );
        core::slice::from_raw_parts(first, LEN - usize::from(u8::MAX))
    }
}

/// Writes both numbers with one store.
#[inline(always)]
pub fn store_pair(pair: &mut [u16; 2], first: u16, second: u16) {
    let both = u32::from(first) | u32::from(second) << 16;
    // SAFETY: `pair` is as long as the unaligned store.
    unsafe { pair.as_mut_ptr().cast::<u32>().write_unaligned(both) }
}
