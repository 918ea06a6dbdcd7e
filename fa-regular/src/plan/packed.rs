//! Numbers packed into bytes, as the runtime's `Packed` reads them.

/// Numbers of equal width, from the least significant bit up, and three spare bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packed {
    /// The width of each number.
    pub bits: usize,
    /// The numbers.
    pub bytes: Vec<u8>,
}

impl Packed {
    /// Packs `numbers`, each below 2³², in as few bits as the greatest needs.
    pub fn new(numbers: &[usize]) -> Self {
        let mut used_bits = 1;
        for &number in numbers {
            used_bits |= number;
        }
        let needed = used_bits.ilog2() as usize + 1;
        Self::with_bits(numbers, if needed > 25 { 32 } else { needed })
    }

    /// Packs `numbers`, which must fit, in `bits` each.
    pub fn with_bits(numbers: &[usize], bits: usize) -> Self {
        let mut bytes = Vec::new();
        let (mut waiting, mut count) = (0, 0);
        for &number in numbers {
            waiting |= (number as u64) << count;
            count += bits;
            while count >= 8 {
                bytes.push(waiting as u8);
                waiting >>= 8;
                count -= 8;
            }
        }
        bytes.extend_from_slice(&[waiting as u8, 0, 0, 0]);
        Self { bits, bytes }
    }
}
