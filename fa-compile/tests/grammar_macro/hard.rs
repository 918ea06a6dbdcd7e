//! Grammars that are large, hostile or mangled. Each gets code or a plain error.

use crate::{generate, messages};

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn tokens(rules: &str) -> String {
    format!("#[tokens(T)] grammar G {{ {rules} }}")
}

#[test]
fn a_thousand_rules_with_actions_build() {
    let rule = |n: usize| {
        let (next, word) = (n + 1, n % 100);
        format!(
            "r{n}: u32 = T::Word{word} v:r{next} T::Close => {{ v + 1 }} | T::Stop => {{ {n} }};"
        )
    };
    let generated = generate(&tokens(&(repeated(1000, rule) + "r1000: u32 = T::Stop => { 0 };")));
    assert!(generated.code.is_some(), "{}", generated.messages[0]);
}

#[test]
fn forty_optional_symbols_build() {
    let rule = format!("s = {} => {{}};", repeated(40, |n| format!(" _:T::Word{n}?")));
    assert_eq!(messages(&tokens(&rule)), [""; 0]);
}

#[test]
fn deep_groups_and_stacked_operators_are_refused() {
    for rule in
        [format!("{}\"a\"{}", "(".repeat(80), ")".repeat(80)), format!("\"a\"{}", "?".repeat(5000))]
    {
        let messages = messages(&format!("grammar G {{ s = {rule}; }}"));
        assert_eq!(messages, ["this is nested more than 64 deep: make the inner part a rule"]);
    }
}

/// The automaton must remember which of the letters it has seen.
#[test]
fn an_exponential_automaton_is_refused_with_the_way_out() {
    let rule = |own: usize| {
        let others =
            repeated(20, |n| if n == own { String::new() } else { format!("T::A{n} r{own} | ") });
        format!("r{own} = {others} T::A{own} T::B{own};")
    };
    let rules = format!(
        "s = {} T::End => {{}}; {}",
        repeated(20, |n| format!("r{n} |")),
        repeated(20, rule)
    );
    let messages = messages(&format!("#[budget(2)] {}", tokens(&rules)));
    assert!(messages.len() == 1 && messages[0].contains("#[budget(8)]"), "{messages:?}");
}

#[test]
fn like_conflicts_are_one_error_and_unlike_ones_are_capped() {
    let operators = format!("e = {} T::N => {{}};", repeated(30, |n| format!("e T::Op{n} e |")));
    let all = messages(&tokens(&operators));
    assert!(all.len() == 1 && all[0].contains("899 more conflicts are like this one"), "{all:?}");

    let twins = repeated(20, |n| format!("a{n} = T::K{n}; b{n} = T::K{n};"));
    let all = messages(&tokens(&format!(
        "s = {} => {{}}; {twins}",
        repeated(20, |n| format!("a{n} | b{n} |"))
    )));
    assert!(all.len() == 8 && all[7].contains("not shown: 12"), "{all:?}");
}

#[test]
fn an_example_that_would_be_exponentially_long_is_cut_short() {
    let doubling = repeated(80, |n| format!("d{n} = d{0} d{0};", n + 1));
    let all = messages(&tokens(&format!("s = d0 => {{}} | d0; {doubling} d80 = T::X;")));
    assert!(all[0].contains('…') && all[0].len() < 2000, "{all:?}");
}

/// Palindromes are unambiguous, so the search for two derivations runs to its limit.
#[test]
fn a_search_without_end_gives_the_prefix() {
    let all = messages(&tokens("p = T::A p T::A => {} | T::B p T::B | ;"));
    assert!(all[0].contains("after `A`, with A next"), "{all:?}");
}

#[test]
fn a_mangled_grammar_causes_no_panic() {
    let whole = r#"#[left("+")] #[state(n: u8)] #[terminals(b as "bee")] pub grammar G {
        a : u8 = @ all x : a "+" y : b @ at => { x } | #[prec("+")] mut z : ( b | "" ) % % ? ';' => ? { z } | error ;
        pub b = regex("[0-9]") + token("k",ignore(case)) ? * | a % ( "," | ) ; }"#;
    let words: Vec<_> = whole.split_whitespace().collect();
    let is_loose = |word: &str| !["(", ")", "{", "}"].contains(&word) && !word.contains(['(', ')']);
    let loose: Vec<_> = (0..words.len()).filter(|&at| is_loose(words[at])).collect();
    let (mut random, mut built) = (fastrand::Rng::with_seed(6), 0);
    for _ in 0..400 {
        let mut mangled = words.clone();
        for _ in 0..random.usize(1..3) {
            let [to, from] = [(); 2].map(|()| loose[random.usize(..loose.len())]);
            mangled[to] = if random.bool() { "" } else { words[from] };
        }
        let generated =
            generate(&format!("#[engine(glr)] {}", mangled.join(" ").replace("| error", "")));
        assert!(generated.code.is_some() || !generated.messages.is_empty());
        built += usize::from(generated.code.is_some());
    }
    assert!(built > 10, "{built}");
}

#[test]
fn yacc_s_defaults_are_refused_only_where_they_would_loop() {
    let with_defaults = |rules| messages(&format!("#[resolve(yacc)] {}", tokens(rules)));
    for rules in
        ["s = a s T::X => {} | b T::Y; a = ; b = ;", "s = a x => {}; b = a; x = ; a = b | T::A;"]
    {
        assert!(with_defaults(rules)[0].contains("for ever"), "{rules}");
    }
    assert_eq!(with_defaults("s = a s T::X => {} | T::Y; a = ;"), [""; 0]);
}

#[test]
fn forty_optional_symbols_that_all_conflict_build() {
    let rules =
        format!("s = {} T::X => {{}} | T::X T::Y;", repeated(40, |n| format!(" T::Word{n}?")));
    assert_eq!(messages(&tokens(&rules)), [""; 0]);
}

#[test]
fn an_ambiguous_run_of_options_is_reported_and_not_written_out_without_end() {
    let all = messages(&tokens(&format!("s = {} => {{}};", "T::A? ".repeat(40))));
    assert!(all[0].contains("ambiguous"), "{all:?}");
}

#[test]
fn arguments_that_multiply_are_refused() {
    let chain = |body: fn(usize) -> String| {
        let rules = repeated(40, |n| format!("r{n}<X> = {};", body(n + 1)));
        messages(&tokens(&format!("s = r0<T::A>; {rules} r40<X> = X;")))
    };
    assert!(chain(|n| format!("r{n}<(X X)>"))[0].contains("more than 256 symbols"));
    assert!(chain(|n| format!("r{n}<X?> r{n}<X*>"))[0].contains("more than 10000 different"));
}

#[test]
fn a_build_script_writes_a_grammar_for_each_case_of_its_conditions() {
    let code = generate(&tokens("s = T::A | #[cfg(test)] T::OnlyInTests;")).code.unwrap();
    assert_eq!((code.matches("struct G").count(), code.matches("T::OnlyInTests").count()), (2, 1));
}
