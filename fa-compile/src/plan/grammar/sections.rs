//! The data beside the moves. Each is described where the runtime reads it.

use super::pack::bytes;
use crate::collections::{CollectVec, Sort};
use crate::context_free::grammar::{Grammar, NonterminalId, Symbol};
use crate::regular::SymbolSet;

/// For `grammar/alphabet.rs`: the terminal of each character.
pub fn alphabet(classes: &[SymbolSet]) -> Vec<u8> {
    let mut ascii = [u32::MAX; 128];
    let mut pieces = Vec::new();
    for (class, terminal) in classes.iter().zip(0..) {
        class.symbols().take_while(|&code| code < 128).for_each(|it| ascii[it as usize] = terminal);
        pieces.extend(class.ranges().iter().map(|&(first, last)| [first, last, terminal]));
    }
    pieces.order();
    bytes(&[&ascii, pieces.as_flattened()].concat())
}

/// Lists that records point to, by their offset in the section.
pub struct Heap {
    pub first: usize,
    pub words: Vec<u32>,
}

impl Heap {
    pub fn add(&mut self, words: impl IntoIterator<Item = u32>) -> u32 {
        let at = self.first + self.words.len();
        self.words.extend(words);
        at as u32
    }

    pub fn text(&mut self, text: &str) -> u32 {
        let word = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
        self.add([text.len() as u32].into_iter().chain(text.as_bytes().chunks(4).map(word)))
    }
}

/// For `grammar/cyk.rs`: a grammar in normal form for each entry.
pub fn normal_forms(grammars: &[Grammar], uses_precedence: bool) -> Vec<u32> {
    let mut heap = Heap { first: 1 + grammars.len(), words: Vec::new() };
    let mut words = vec![uses_precedence.into()];
    for grammar in grammars {
        let record = normal_form(grammar, &mut heap);
        words.push(heap.add(record));
    }
    words.extend(heap.words);
    words
}

fn normal_form(grammar: &Grammar, heap: &mut Heap) -> Vec<u32> {
    // Only nonterminals with productions get a row of the chart.
    let has_row = |id: &NonterminalId| {
        *id == grammar.start || !grammar.nonterminal(*id).productions.is_empty()
    };
    let kept = NonterminalId::all(grammar.nonterminals.len()).filter(has_row).collect_vec();
    let row = |id| kept.partition_point(|&earlier| earlier < id) as u32;
    let mut by_terminal = vec![Vec::new(); grammar.terminals.len()];
    let mut by_first_child = vec![Vec::new(); kept.len()];
    let mut has_empty = false;
    for production in &grammar.productions {
        match production.right[..] {
            [Symbol::Terminal(it)] => by_terminal[it.index()].push(row(production.left)),
            [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] => {
                by_first_child[row(first) as usize].extend([row(second), row(production.left)]);
            }
            _ => has_empty = true,
        }
    }
    let mut record = vec![kept.len() as u32, row(grammar.start), has_empty.into()];
    let ids = kept.iter().map_vec(|id| id.index() as u32);
    for list in [ids].into_iter().chain(by_first_child).chain(by_terminal) {
        record.push(heap.add([list.len() as u32].into_iter().chain(list)));
    }
    record
}
