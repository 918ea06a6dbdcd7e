//! Repairs on seeded random grammars. Their conflicts are settled as yacc does, which leaves dead
//! ends and unreachable rules in the tables.

use crate::random::{Random, grammar, seeds};
use fa::__private::parser::{
    self, Deriver, Language, Lexeme, Limits, Recognizer, Summaries, Symbol, Vocabulary,
};
use fa::Terminal;
use fa_compile::budget::Budget;
use fa_compile::context_free::grammar::Resolution;
use fa_compile::context_free::lower::lower_tokens;
use fa_compile::plan::grammar::{Engine, Plan};

/// Each digit of a text is the terminal of that number.
const DIGITS: [&str; 8] = ["0", "1", "2", "3", "4", "5", "6", "7"];

#[test]
fn any_input_to_any_deterministic_grammar_is_repaired_to_a_sentence() {
    let names = DIGITS.map(|digit| Some(Terminal::Literal(digit)));
    let (summaries, limits) = (Summaries::NONE, Limits::DEFAULT);
    let language = Language { vocabulary: Vocabulary::Tokens(&names), summaries, limits };
    let mut repaired = 0;
    for seed in seeds(200) {
        let (mut rules, mut random) = (lower_tokens(&grammar(seed)), Random(seed));
        rules.resolution = Resolution::Yacc;
        let Ok(plan) = Plan::new(&rules, &[rules.start], None, Engine::Lr, &mut Budget::default())
        else {
            continue;
        };
        let is_sentence = |terminals: &[u32]| {
            let lexemes = terminals.iter().map(|&terminal| Lexeme { terminal, start: 0, end: 0 });
            Recognizer::new(&plan.recognizer, 0).check(lexemes, limits).is_ok()
        };
        for length in 0..8 {
            let terminals: Vec<_> = (0..length).map(|_| random.below(4) as u32).collect();
            let text: String = terminals.iter().map(|&it| DIGITS[it as usize]).collect();
            let tokens = terminals.iter().zip(0..).map(|(&it, at)| (Ok::<_, ()>(it), at..at + 1));
            let input = parser::tokens(text.as_str(), tokens, |&it| it, |()| None);
            let (tree, errors) =
                language.tree_recovering_from(Deriver::new(&plan.deriver, 0), input);

            let context = format!("seed {seed}, {text:?}: {tree}\n{rules}");
            assert_eq!(tree.pieces().map(|it| it.text()).collect::<String>(), text, "{context}");
            assert_eq!(errors.is_empty(), is_sentence(&terminals), "{context}");
            if tree.root().is_error() {
                let short = |code: u32| {
                    (0..code.ilog2() / 3).map(|at| code >> (3 * at) & 7).collect::<Vec<_>>()
                };
                assert!(
                    length > 0 || !(1..1024).any(|code| is_sentence(&short(code))),
                    "{context}"
                );
                continue;
            }
            let kept = tree.root().leaves().filter_map(|leaf| match leaf.into() {
                Symbol::Terminal(terminal) => Some(terminal),
                _ => None,
            });
            assert!(is_sentence(&kept.collect::<Vec<_>>()), "{context}");
            repaired += usize::from(!errors.is_empty());
        }
    }
    assert!(repaired > 500, "{repaired}");
}
