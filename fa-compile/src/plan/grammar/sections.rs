//! The data beside the moves. Each is described where the runtime reads it.

use super::pack::bytes;
use crate::collections::Sort;
use crate::context_free::grammar::{Grammar, NonterminalId, Symbol};
use crate::regular::SymbolSet;

/// For `grammar/alphabet.rs`: the terminal of each character.
pub fn alphabet(classes: &[SymbolSet]) -> Vec<u8> {
    let (mut words, mut pieces) = (vec![u32::MAX; 128], Vec::new());
    for (terminal, class) in classes.iter().enumerate() {
        for &(first, last) in class.ranges() {
            for code in first..128.min(last + 1) {
                words[code as usize] = terminal as u32;
            }
            pieces.push([first, last, terminal as u32]);
        }
    }
    pieces.order_by_key(|piece| piece[0]);
    words.extend_from_slice(pieces.as_flattened());
    bytes(&words)
}

/// Lists that records point to, by their offset in the section.
pub struct Heap {
    pub first: usize,
    pub words: Vec<u32>,
}

impl Heap {
    pub fn add(&mut self, words: &[u32]) -> u32 {
        let at = self.first + self.words.len();
        self.words.extend_from_slice(words);
        at as u32
    }

    /// Adds a length, and then the words.
    pub fn list(&mut self, words: &[u32]) -> u32 {
        let at = self.add(&[words.len() as u32]);
        self.add(words);
        at
    }

    /// Adds a length, and then the bytes, four to a word.
    pub fn text(&mut self, text: &str) -> u32 {
        let mut words = vec![0; 1 + text.len().div_ceil(4)];
        words[0] = text.len() as u32;
        for (at, &byte) in text.as_bytes().iter().enumerate() {
            words[1 + at / 4] |= (byte as u32) << (8 * (at % 4));
        }
        self.add(&words)
    }
}

/// For `grammar/cyk.rs`: a grammar in normal form for each entry.
pub fn normal_forms(grammars: &[Grammar], uses_precedence: bool) -> Vec<u32> {
    let mut heap = Heap { first: 1 + grammars.len(), words: Vec::new() };
    let mut words = vec![uses_precedence.into()];
    for grammar in grammars {
        let record = normal_form(grammar, &mut heap);
        words.push(heap.add(&record));
    }
    words.extend_from_slice(&heap.words);
    words
}

fn normal_form(grammar: &Grammar, heap: &mut Heap) -> Vec<u32> {
    // Only nonterminals with productions get a row of the chart.
    let (mut kept, mut rows) = (Vec::new(), Vec::new());
    for nonterminal in &grammar.nonterminals {
        let id = rows.len();
        rows.push(kept.len() as u32);
        if id == grammar.start.index() || !nonterminal.productions.is_empty() {
            kept.push(id as u32);
        }
    }
    let row = |id: NonterminalId| rows[id.index()];
    let mut by_terminal = vec![Vec::new(); grammar.terminals.len()];
    let mut by_first_child = vec![Vec::new(); kept.len()];
    let mut has_empty = false;
    for production in &grammar.productions {
        match production.right[..] {
            [Symbol::Terminal(it)] => by_terminal[it.index()].push(row(production.left)),
            [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] => {
                by_first_child[row(first) as usize]
                    .extend_from_slice(&[row(second), row(production.left)]);
            }
            _ => has_empty = true,
        }
    }
    let mut record = vec![kept.len() as u32, row(grammar.start), has_empty.into()];
    record.push(heap.list(&kept));
    for list in &by_first_child {
        record.push(heap.list(list));
    }
    for list in &by_terminal {
        record.push(heap.list(list));
    }
    record
}
