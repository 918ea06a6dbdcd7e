//! The generator writes tables as the runtime reads them.

use fa::__private::recognizer as reader;
use fa_compile::budget::Budget;
use fa_compile::plan::{class_map::ClassMap, dfa as writer, packed::Packed};
use fa_compile::regular::{Classes, Neighbor, SymbolSet, Unit};

fn read(packed: &Packed) -> reader::Packed<'_> {
    reader::Packed { bits: packed.bits, bytes: &packed.bytes }
}

#[test]
fn both_sides_declare_the_same_numbers() {
    assert_eq!(
        (
            writer::DEAD.index(),
            writer::stride::SHIFT_BITS,
            writer::stride::PADDING,
            Neighbor::ALL.len()
        ),
        (reader::DEAD, reader::SHIFT_BITS, reader::PADDING, reader::NEIGHBORS)
    );
    assert_eq!(Neighbor::Edge as usize, reader::neighbor_at(&[], 0));
    for byte in 0..=0xFF {
        assert_eq!(Neighbor::of(byte.into()) as usize, reader::neighbor_at(&[byte], 0), "{byte}");
    }
}

#[test]
fn packed_numbers_of_every_width_read_back() {
    for bits in 1..=32 {
        let numbers: Vec<_> =
            (0..9).map(|shift| (u32::MAX >> (32 - bits) >> shift) as usize).collect();
        let packed = Packed::new(&numbers);
        assert!((0..9).map(|index| read(&packed).get(index)).eq(numbers), "{bits} bits");
    }
}

#[test]
fn a_class_map_reads_back_at_both_ends_of_each_range() {
    let sets = [(0xE9, 0xE9), (0x3FF, 0x1000), (0xFFF, 0x1_0040), (0x10_FFFF, 0x10_FFFF)];
    let sets = sets.map(|(first, last)| SymbolSet::range(first, last));
    let classes = Classes::new(&Unit::Char.alphabet(), &sets, &mut Budget::default()).unwrap();
    let map = ClassMap::new(&classes);
    let [top, middle, leaves, list] = [&map.top, &map.middle, &map.leaves, &map.classes].map(read);
    let map = reader::ClassMap { top, middle, leaves, classes: list };
    for &(first, last, class) in classes.pieces() {
        assert_eq!([map.class(first.max(0x80)), map.class(last)], [class.index(); 2]);
    }
}
