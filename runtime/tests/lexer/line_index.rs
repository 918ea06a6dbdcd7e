//! `LineIndex` against counting from the start.

use fa::{ColumnUnit, LineIndex, Position};
use fastrand::Rng;
use std::collections::BTreeMap;

type Width = fn(char) -> usize;

const UNITS: [(ColumnUnit, Width); 3] = [
    (ColumnUnit::Bytes, char::len_utf8),
    (ColumnUnit::Chars, |_| 1),
    (ColumnUnit::Utf16, char::len_utf16),
];

fn check(text: &str) {
    let index = LineIndex::new(text);
    for (unit, width) in UNITS {
        let (mut here, mut positions) = (Position { line: 1, column: 1 }, BTreeMap::new());
        for (offset, char) in text.char_indices().chain([(text.len(), ' ')]) {
            positions.insert(offset, here);
            here = match char {
                '\n' => Position { line: here.line + 1, column: 1 },
                _ => Position { column: here.column + width(char), ..here },
            };
        }
        for offset in 0..text.len() + 3 {
            assert_eq!(index.position(offset, unit), positions.get(&offset).copied());
        }
        let offsets: BTreeMap<_, _> = positions.iter().map(|(offset, at)| (*at, *offset)).collect();
        for &Position { line, column } in offsets.keys() {
            for (line, column) in [(line, column), (line, column + 1), (line + 1, column)] {
                let position = Position { line, column };
                assert_eq!(index.offset(position, unit), offsets.get(&position).copied());
            }
        }
        for (line, column) in [(1, usize::MAX), (usize::MAX, 1), (0, 1), (1, 0)] {
            assert_eq!(index.offset(Position { line, column }, unit), None);
        }
        assert_eq!(index.position(0, unit), Some(Position::default()));
    }
    assert_eq!(index.line_span(0), None);
    let lines: Vec<_> = (1..).map_while(|line| Some(&text[index.line_span(line)?])).collect();
    let last = (text.is_empty() || text.ends_with('\n')).then_some("");
    assert_eq!(lines, text.lines().chain(last).collect::<Vec<_>>());
    assert_eq!(index.line_count(), lines.len());
}

#[test]
fn offsets_and_positions_agree_both_ways() {
    ["", "\n", "\r\n", "\r", "a\r\r\n\n𝄞"].into_iter().for_each(check);
    let mut rng = Rng::with_seed(1);
    for rarity in [3, 40, 400].repeat(4) {
        let piece = |_| match rng.u32(..rarity) {
            0 => rng.choice(["\n", "\r\n", "\r"]).unwrap(),
            _ => rng.choice(["a", "é", "語", "𝄞"]).unwrap(),
        };
        check(&(0..500).map(piece).collect::<String>());
    }
}
