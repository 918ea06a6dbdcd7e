//! Grammars that give the general engines their most work.

use crate::print_growth;
use fa_benches::compare::{Row, Run};

fa::grammar! {
    #[engine(glr)]
    grammar Worst { s = s s s | s s | "a"; }

    #[engine(cyk)]
    grammar Pairs { s = s s | "a"; }

    #[engine(cyk)]
    grammar Brackets { s = s s | open close | open rest; rest = s close; open = "("; close = ")"; }

    #[engine(cyk)]
    grammar Mixed { s = s t | t s | "a"; t = b s | "b"; b = "b"; }
}

/// A grammar in Chomsky normal form whose start symbol is 0.
struct NormalForm {
    nonterminals: usize,
    letters: &'static [(usize, u8)],
    /// `[A, B, C]` is `A → B C`.
    pairs: &'static [[usize; 3]],
}

impl NormalForm {
    /// The textbook's algorithm: for each length, start, split and rule.
    fn matches(&self, text: &str) -> bool {
        let n = text.len();
        let cell = |length: usize, start: usize| ((length - 1) * n + start) * self.nonterminals;
        let mut table = vec![false; n * n * self.nonterminals];
        for (start, byte) in text.bytes().enumerate() {
            for &(left, letter) in self.letters {
                table[cell(1, start) + left] |= letter == byte;
            }
        }
        for length in 2..=n {
            for start in 0..=n - length {
                for split in 1..length {
                    let (first, second) = (cell(split, start), cell(length - split, start + split));
                    for &[left, one, other] in self.pairs {
                        if table[first + one] && table[second + other] {
                            table[cell(length, start) + left] = true;
                        }
                    }
                }
            }
        }
        table[cell(n, 0)]
    }
}

pub fn cyk(run: &mut Run) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut brackets = String::new();
    for _ in 0..500 {
        brackets.insert_str(random.usize(..=brackets.len()), "()");
    }
    let letters = (0..1000).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
    let row = |name, text: String, form: NormalForm, engine: fn(&str) -> bool| {
        let same = text.clone();
        Row::new(name, text.len())
            .side("textbook", move || form.matches(&same).into())
            .side("`cyk`", move || engine(&text).into())
    };
    let pairs = NormalForm { nonterminals: 1, letters: &[(0, b'a')], pairs: &[[0, 0, 0]] };
    let nesting = NormalForm {
        nonterminals: 4,
        letters: &[(2, b'('), (3, b')')],
        pairs: &[[0, 0, 0], [0, 2, 3], [0, 2, 1], [1, 0, 3]],
    };
    let mixed = NormalForm {
        nonterminals: 3,
        letters: &[(0, b'a'), (1, b'b'), (2, b'b')],
        pairs: &[[0, 0, 1], [0, 1, 0], [1, 2, 0]],
    };
    let rows = vec![
        row("Every cell full", "a".repeat(1000), pairs, Pairs::matches),
        row("Brackets", brackets, nesting, Brackets::matches),
        row("Three rules, random letters", letters, mixed, Mixed::matches),
    ];
    run.table("CYK on 1,000 symbols", rows);
}

pub fn growth() {
    let inputs = [100, 400].map(|length| "a".repeat(length));
    let inputs = [&inputs[0][..], &inputs[1]];
    print_growth(r#"`s = s s s \| s s \| "a"` on `glr`"#, inputs, Worst::matches);
    // `matches` runs a rewritten grammar, and `tree` the one that is written.
    print_growth("The same, `tree`", inputs, |text| Worst::tree(text).is_ok());
}
