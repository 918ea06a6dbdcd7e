//! Rule sets in the shapes of real languages, which chance seldom makes.

use super::{Change, Rule, RuleSet};
use fastrand::Rng;
use std::collections::BTreeSet;

fn tokens(words: &str) -> impl Iterator<Item = Rule> {
    words.split(' ').map(Rule::token)
}

/// Source code, a template language, and two rules whose naive lexer is quadratic.
pub fn chosen() -> [RuleSet; 3] {
    [code(), template(), RuleSet::of([Rule::regex("[ab]"), Rule::regex("(ab)+c")])]
}

fn code() -> RuleSet {
    let rules = [
        Rule::regex(r#""([^"\\]|\\(?s:.))*""#),
        Rule::skip(r"[ \t\r\n]+"),
        Rule::skip("//[^\n]*"),
        Rule::skip(r"/\*([^*]|\*+[^*/])*\*+/"),
        Rule::regex("[a-zA-Z_à-ÿ語][a-zA-Z0-9_à-ÿ語]*"),
        Rule::regex(r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?"),
        Rule { contexts: vec![("[.a-z]".into(), false)], ..Rule::regex(r"[0-9]+\.") },
        Rule::regex(r"'([^'\\]|\\.)'"),
        Rule::regex("'[a-z]+"),
    ];
    let words = "fn for if impl in let loop match self Self struct / * . .. ... = == => ( ) ; → 😀";
    RuleSet::of(rules.into_iter().chain(tokens(words)))
}

fn template() -> RuleSet {
    let (text, code, string) = (0, 1, 2);
    let within = |modes: &[usize], change, rule| Rule { modes: modes.into(), change, ..rule };
    let rules = [
        within(&[text], None, Rule::regex("[^{]+")),
        within(&[text, code, string], Some(Change::Push(code)), Rule::token("{")),
        within(&[code], Some(Change::Pop), Rule::token("}")),
        within(&[code], Some(Change::Push(string)), Rule::token("\"")),
        within(&[code], None, Rule::skip(" +")),
        within(&[code], None, Rule::regex("[a-zé]+")),
        within(&[string], None, Rule::regex("[^{\"]+")),
        within(&[string], Some(Change::Pop), Rule::token("\"")),
    ];
    RuleSet { modes: 3, eof: true, ..RuleSet::of(rules) }
}

/// Source code with many keywords, some too long for the key of a piece.
pub fn random_language(rng: &mut Rng) -> RuleSet {
    let letters: Vec<_> = "aabcdeeiknrst_é".chars().collect();
    let (count, ignore_case) = (rng.usize(30..200), rng.u8(..3) == 0);
    let mut word = |_| (0..rng.usize(2..11)).map(|_| letters[rng.usize(..letters.len())]).collect();
    let mut words: BTreeSet<String> = (0..count).map(&mut word).collect();
    let mut set = code();
    set.rules.retain(|rule| !rule.literal || !rule.pattern.starts_with(char::is_alphabetic));
    // One keyword is skipped, and one counts only before a bracket.
    let (skipped, called) = (words.pop_first().unwrap(), words.pop_last().unwrap());
    set.rules.push(Rule { skip: true, ..Rule::token(&skipped) });
    set.rules.push(Rule { contexts: vec![(r"\(".into(), true)], ..Rule::token(&called) });
    set.rules.extend(words.iter().map(|word| Rule { ignore_case, ..Rule::token(word) }));
    set
}

/// One choice from each list of rules. They differ in just what decides the classes of bytes for windows.
pub fn random_dialect(rng: &mut Rng) -> RuleSet {
    #[rustfmt::skip]
    const SKIPS: &[&str] = &[
        r"[ \n]+", " ", r"\s+", r"[ \t]+", r"( |\\\n)+", r"( |\n|#[a-z ]*\n)+", " +x", r"[ \n,]+", r"(?m)^ +", "  ?",
    ];
    #[rustfmt::skip]
    const REGEXES: &[&[&str]] = &[
        &["[a-z]+", "[a-zA-Z_][a-zA-Z0-9_]*", "[a-z][a-z0-9]*[?!]?", r"[a-z0-9]+(\.[a-z0-9]+)*", "[a-z][-a-z0-9]*",
          "[a-zé][a-z0-9é]*", r"[^ \n()]+", r"[a-z0-9]+(?-u:\b)", "[a-z]{1,9}", "(?i)[a-z][a-z0-9]*"],
        &["[0-9]+", r"[0-9]+(\.[0-9]+)?", r"[0-9]*\.?[0-9]+", "-?[0-9]+", "0|[1-9][0-9]*", "0x[0-9a-f]+|[0-9]+(e-?[0-9])?",
          "[0-9]+%?", "[0-9]+ k|[0-9]+", "[0-9]{2}"],
        &["[A-Z][a-z]*", "[a-z]+:", r"[a-z]+\(", "on[a-z]+", "b'[a-z]'", r"\$[a-z]+", "[a-z]+ +=", "[iu](8|16)", "^if", "if$"],
        &[" +", r"\n *", r"\n\n", r"[ \n]+", r"\r?\n", r"\s+", r"\x00+"],
        &["\"[^\"]*\"", "'[a-z]'|'[a-z]+", "--[^\n]*", r"/\*[^*]*\*/", "<!--[^>]*>", r"\(\*[a-z ]*\)", "<<[A-Z]+"],
        &["[-+*<=>]+", "=+", "[<>]=?", r"\.{2,3}", "=é", r"[()]", "-+>", "[:=]{9,10}"],
    ];
    const WORDS: &str =
        "( ) () . : :: = == => - -> < <= </ / * ! ? , ; if in a A If function functions else";
    loop {
        let mut rules = vec![Rule::skip(SKIPS[rng.usize(..SKIPS.len())])];
        rules
            .extend(REGEXES.iter().map(|choices| Rule::regex(choices[rng.usize(..choices.len())])));
        // Most keep the skip and the name, and one in eight has numbers and signs alone.
        let (mut index, is_arithmetic) = (0, rng.u8(..8) == 0);
        rules.retain(|_| {
            index += 1;
            match index {
                _ if is_arithmetic => matches!(index, 1 | 3 | 7),
                1 | 2 => rng.u8(..8) > 0,
                _ => rng.bool(),
            }
        });
        let ignore_case = rng.u8(..4) == 0;
        let words = tokens(WORDS).map(|rule| Rule { ignore_case, ..rule });
        rules.extend(words.filter(|_| rng.bool()));
        if rng.u8(..4) == 0 {
            let context = (r"\(".into(), rng.bool());
            rules.push(Rule { contexts: vec![context], ..Rule::regex("[a-z]+") });
        }
        rules.iter_mut().enumerate().for_each(|(index, rule)| rule.priority = Some(index));
        if !rules.is_empty() {
            return RuleSet::of(rules);
        }
    }
}

/// Many words beside a rule for names, which direct code looks up by hash.
pub fn keyword_sets() -> Vec<RuleSet> {
    const SHORT: &str = "a as ask async at b bar base baz if in int into is x_1 x_2 x0 _";
    const LONG: &str = "abcdefghijklmn abcdefghijklmno abcdefghijklmnop abcdefghijklmnoq \
                        abcdefghijklmnopqrstuvwxyz abcdefghijklmnopqrstuvwxyy";
    let folded = |words| tokens(words).map(|rule| Rule { ignore_case: true, ..rule });
    let with = |name: &str, words: Vec<Rule>| {
        let others = [Rule::skip("[ \n]+"), Rule { priority: Some(1), ..Rule::regex(name) }];
        RuleSet::of(others.into_iter().chain(words))
    };
    let ascii = "[a-zA-Z_][a-zA-Z0-9_]*";
    let patterned = [
        Rule::regex("[iu](8|16|32|64)"),
        Rule::regex("r[0-9]{1,2}"),
        Rule::regex("b'[a-z]'"),
        Rule::token("if!"),
        Rule::regex("is +not"),
        Rule { contexts: vec![(r"\(".into(), true)], ..Rule::token("call") },
        Rule::skip("rem"),
    ];
    let in_modes = |(index, rule): (usize, Rule)| Rule {
        modes: if index < 2 { vec![0, 1] } else { vec![index % 2] },
        change: (index >= 2 && index % 3 == 0).then_some(Change::Switch(1 - index % 2)),
        ..rule
    };
    let moded = with(ascii, tokens(SHORT).chain(tokens(LONG)).collect()).rules;
    vec![
        with(ascii, tokens(SHORT).chain(tokens(LONG)).chain(tokens("If INT aS")).collect()),
        // The folds of `k` and `s` reach beyond ASCII.
        with(ascii, folded(SHORT).chain(folded(LONG)).chain(tokens("Null null")).collect()),
        with(
            "[^ \n;]+",
            folded("end from group into order @at a[ a^b").chain(tokens("; `at a{")).collect(),
        ),
        with("[^ \n]+", tokens(SHORT).chain(tokens("größe été aé")).collect()),
        with(r"\p{XID_Start}\p{XID_Continue}*", tokens(SHORT).chain(tokens("été iné")).collect()),
        with(r"[\p{L}_][\p{L}0-9_]*", folded(SHORT).collect()),
        // Direct code decodes into each of these loops: after a match, before one, and towards a keyword.
        with(
            r"[a-zλ語_][a-zéλ0-9_]*",
            tokens(SHORT)
                .chain(tokens("@"))
                .chain(["@[é語]+;", "[😀É]+-", "ſ+if"].map(Rule::regex))
                .collect(),
        ),
        with(ascii, tokens(SHORT).chain(patterned).collect()),
        RuleSet {
            bytes: true,
            ..with(r"(?-u:[^ \n])+", folded(SHORT).chain(tokens("été a\0 a\0\0")).collect())
        },
        RuleSet { modes: 2, ..RuleSet::of(moded.into_iter().enumerate().map(in_modes)) },
    ]
}
