//! `.fa` and `.bnf`: the ways people type them, their messages, and round trips with awkward names.

use fa_toolkit::{Automaton, CharSet, Error, Grammar, Machine, Pda, Symbol, Transducer, decode};
use fastrand::Rng;

use crate::random::{pick, seeds};
use crate::{assert_equivalent, automaton, budget, grammar, regex};

/// The rules with every nonterminal in angle brackets, so that its reading is plain.
fn reading(grammar: &Grammar) -> String {
    let side = |symbols: &[Symbol]| -> String {
        let word = |symbol: &Symbol| match symbol {
            Symbol::Terminal(set) => set.to_string(),
            Symbol::Nonterminal(id) => format!("<{}>", grammar.name(*id)),
        };
        symbols.iter().map(word).collect()
    };
    grammar
        .rules()
        .iter()
        .map(|rule| format!("{}:{}", side(&rule.left), side(&rule.right)))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn one_grammar_typed_in_many_ways() {
    for text in [
        "S -> aSb | ε",
        "S→aSb|λ\n",
        "S ::= a S b |",
        "S\t-->\t\"a\" S 'b'\r\n\t| \"\"\r\n",
        "\u{feff}# a comment -> here\n\nS -> aSb  # 1\nS -> epsilon // don't\n",
        "S -> aSb | ε # a^n b^n",
        "S -> aSb | # nothing at all",
        "S -> “a” S ‘b’ |\r eps",
        "S -> aSb; S -> ε",
        "S -> aSb\n  | ε\n  ;",
        "<S> ::= a<S>b | ε;",
        "; a comment\n%start S\nS ->\n  a S b\n  |",
    ] {
        assert_eq!(reading(&grammar(text)), "<S>:a<S>b <S>:", "{text:?}");
    }
}

#[test]
fn what_words_mean() {
    for (text, expected) in [
        (
            "expr -> expr+term | term \n term -> (expr) | id",
            "<expr>:<expr>+<term> <expr>:<term> <term>:(<expr>) <term>:id",
        ),
        ("Expr -> Expr+Term | Term \n Term -> n", "<Expr>:<Expr>+<Term> <Expr>:<Term> <Term>:n"),
        (
            "S -> NP VP \n NP -> N \n VP -> V NP | P \n N -> n \n V -> v \n P -> p",
            "<S>:<NP><VP> <NP>:<N> <VP>:<V><NP> <VP>:<P> <N>:n <V>:v <P>:p",
        ),
        ("S -> AB \n AB -> BA \n A -> a \n B -> b", "<S>:<A><B> <A><B>:<B><A> <A>:a <B>:b"),
        (
            "S -> aSBC | aBC \n CB -> CZ \n CZ -> BC \n aB -> ab",
            "<S>:a<S><B><C> <S>:a<B><C> <C><B>:<C><Z> <C><Z>:<B><C> a<B>:ab",
        ),
        ("S -> 0S1B | B \n B0 -> 0B", "<S>:0<S>1<B> <S>:<B> <B>0:0<B>"),
        ("S -> a S B \n c B -> B c", "<S>:a<S><B> c<B>:<B>c"),
        ("S0 -> S \n S -> A1A2 \n A1 -> a \n A2 -> b", "<S0>:<S> <S>:<A1><A2> <A1>:a <A2>:b"),
        ("E -> TE' \n E' -> +TE' | '-'", "<E>:<T><E'> <E'>:+<T><E'> <E'>:-"),
        (
            "S -> [S]S | <S> | [] | [a-c] | [+-] | \\d",
            "<S>:[<S>]<S> <S>:<<S>> <S>:[] <S>:[a-c] <S>:[+\\-] <S>:\\d",
        ),
        ("S -> 0 S 1 | # | 0 # 1 | #S", "<S>:0<S>1 <S>:# <S>:0#1 <S>:#<S>"),
        ("<a b> ::= A | <a b> <= <c>", "<a b>:A <a b>:<a b><=<c>"),
        ("letter -> A | B", "<letter>:A <letter>:B"),
        ("s -> x := e ; s | e \n e -> print 1", "<s>:x:=<e>;<s> <s>:<e> <e>:print1"),
        ("S -> aB", "<S>:a<B>"),
        ("S -> ∅", ""),
    ] {
        assert_eq!(reading(&grammar(text)), expected, "{text}");
    }
    assert_eq!(grammar("S -> aB").undefined().len(), 1);
}

#[test]
fn one_automaton_typed_in_many_ways() {
    for text in [
        "start p\naccept q\np a b -> p\np b -> q",
        "\u{feff}NFA\r\n\r\n# ends in b -> yes\r\nfinal: {q}\r\np, a -> p  # stay\r\np, b → {p, q} // guess",
        "alphabet = {a, b}\naccept = q\np\t[ab]\t->\tp\np \"b\"->q",
        "p -a-> p\np -b-> p\np -ε-> r\nr 'b' ::= q\naccept q # not p -> never",
        "     a  b      λ\n-> p p  {p, q} -\n * q ∅  {}     -",
        "| δ | a | b |\n|---|---|---|\n| *q | - | - |\n| →p | p | p,q |",
        "start p r\naccept q\np a, b -> p\np \"ab\" -> q\np \"bb\" -> q\nr b -> q",
    ] {
        assert_equivalent(&automaton(text), &regex("[ab]*b"));
    }
    assert_equivalent(
        &automaton("accept q\np   #   -> q\np [ -> q\np ] -> q\np / -> q\np - -> q"),
        &regex(r"[#\[\]/-]"),
    );
}

#[test]
fn pushed_words_are_split_into_known_symbols() {
    let pda: Pda =
        "pda\nstack Z0\np a Z0 -> p AZ0\np a A -> p AA\np b A -> p ε\np ε Z0 -> p #\np ε # -> p"
            .parse()
            .unwrap();
    assert_eq!(pda.moves().iter().map(|step| step.push.len()).collect::<Vec<_>>(), [2, 2, 0, 1, 0]);
    assert_eq!(pda.accepts("aabb", &mut budget()), Ok(true));
}

#[test]
fn a_long_line_of_hashes_is_read() {
    let hashes = "# ".repeat(5000);
    assert_eq!(grammar(&format!("S -> {hashes}")).rules()[0].right.len(), 5000);
    assert_eq!(automaton(&format!("q {hashes}-> q")).edges().count(), 5000);
}

#[test]
fn encodings() {
    let text = "S → aSb | ε\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        [0xFEFF].into_iter().chain(text.encode_utf16()).flat_map(order).collect()
    };
    for bytes in [
        text.into(),
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        assert_eq!(decode(&bytes).unwrap(), "S → aSb | ε\n");
    }
    let Err(Error::Syntax(errors)) = decode(b"S -> a\nS -> \xE9") else { panic!("decoded") };
    assert_eq!((errors[0].line(), errors[0].column()), (2, 6));
}

#[test]
fn alphabets() {
    for text in ["abc", "a b c", "a, b,c", "{a, b, c}", "[a-c]"] {
        assert_eq!(text.parse(), Ok(CharSet::from('a'..='c')));
    }
    assert!("a-c".parse::<CharSet>().unwrap_err().to_string().contains("[a-c]"));
}

fn messages<T: std::str::FromStr<Err = Error>>(texts: &[&str]) -> String {
    let report = |text: &&str| match text.parse::<T>() {
        Ok(_) => panic!("{text:?} was accepted"),
        Err(error) => format!("{text:?}\n{error}\n"),
    };
    texts.iter().map(report).collect::<Vec<_>>().join("\n")
}

#[test]
fn grammar_messages() {
    let messages = messages::<Grammar>(&[
        "",
        "S = a",
        "S -> a\r\nB b\r\n-> c\r\nT -> T -> T",
        "S -> \"a\nS -> \"\\\"\nS -> \"\\d\"",
        "S -> [z-a]\nS -> [^\\s\\S]",
        "S -> 0 # 01",
        "S -> a #note",
        "S -> x = E ;\nE -> 1",
        "Expr -> Trem\nTerm -> n",
        "S -> NUM",
        "E -> λx.E",
        "S0 -> S\nS -> 0S0 | 1",
        "E -> [E-T]\nT -> t",
        "a B -> b\nS -> a",
        "S -> a\n\"a\" -> b\n[a-z] S -> c",
        "%start S T\nS -> a",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn machine_messages() {
    let messages = messages::<Machine>(&[
        "# nothing",
        "q0 a q1",
        "1 a 2",
        "p a -> q\np -> q\np a ->\np ab -> q\np \"a -> q\np a -> q -> r",
        "accept q2\nq0 a -> q1",
        "alphabet a\np b -> p",
        "p a/x -> p\np a -> p / x\nstack Z\ndfa",
        "dfa\np a -> p\np [a-c] -> q",
        "a b\np p\nq {p q",
        "-> p a b",
        "transducer\np a/x -> p\np a/y -> p\np ε/x -> p\np b/x y -> p\np c/x -> p p",
        "moore\naccept p\nstart p q\noutput p",
        "pda\nacceptance sometimes\np \"ab\" Z -> p\np [z-a] -> p",
    ]);
    insta::assert_snapshot!(messages);
    assert!("pda\np a -> p".parse::<Automaton>().unwrap_err().to_string().contains("`automaton`"));
}

const AWKWARD: &[&str] = &[
    "a", "b", "A", "B", "S", "Z", "0", "1", " ", "  ", "\t", "\n", "\r", "\u{1b}", "\u{202e}",
    "\u{feff}", "\u{301}", "é", "ε", "λ", "∅", "δ", "#", "//", "/", "|", ";", ",", "->", "→",
    "::=", "-", ">", "<", "[", "]", "{", "}", "\"", "'", "“", "\\", "*", "^", "&", "%", ":", "=",
    "start", "accept", "eps", "%start", "pda", "a-z", "_",
];

fn awkward(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| pick(rng, AWKWARD)).collect()
}

fn awkward_set(rng: &mut Rng) -> CharSet {
    let set: CharSet = awkward(rng, 2).chars().collect();
    if rng.u8(..8) == 0 { CharSet::all().difference(&set) } else { set }
}

#[track_caller]
fn assert_reads_back<T: std::str::FromStr<Err = Error> + ToString>(written: &T) -> T {
    let text = written.to_string();
    assert!(
        !text
            .contains(|letter: char| letter.is_control() && letter != '\n' || letter == '\u{202e}'),
        "{text:?}"
    );
    let read: T = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(read.to_string(), text);
    read
}

#[test]
fn awkward_machines_read_back() {
    seeds(1000, |rng| {
        let names = [awkward(rng, 2), awkward(rng, 2)];
        let (mut finite, mut pda, mut transducer) =
            (Automaton::new(&names[0]), Pda::new(&names[0]), Transducer::new(&names[0]));
        let states = [finite.start(), finite.add_state(&names[1])];
        let _ = (pda.add_state(&names[1]), transducer.add_state(&names[1]));
        let symbols = [(); 3].map(|()| pda.stack_symbol(&awkward(rng, 2)));
        pda.set_initial_stack(&symbols[..rng.usize(..3)]);
        transducer.set_initial_output(&awkward(rng, 2));
        transducer.set_final_output(states[1], &awkward(rng, 2));
        finite.set_accepting(pick(rng, &states), true);
        for _ in 0..3 {
            let (from, label, to) = (pick(rng, &states), awkward_set(rng), pick(rng, &states));
            finite.add_edge(from, label.clone(), to);
            pda.add_move(
                from,
                Some(label.clone()),
                &symbols[..rng.usize(..3)],
                to,
                &symbols[rng.usize(..=3)..],
            );
            _ = transducer.add_edge(from, label, &awkward(rng, 2), to);
        }
        let finite = finite.with_alphabet(&finite.alphabet().union(&awkward_set(rng)));
        let read = assert_reads_back(&finite);
        assert!(
            read.edges().eq(finite.edges())
                && read.alphabet() == finite.alphabet()
                && read.name(states[0]) == names[0]
        );
        assert!(assert_reads_back(&transducer).edges().eq(transducer.edges()));
        assert_reads_back(&pda);
        assert_equivalent(&regex(&finite.arden(&mut budget()).unwrap().regex), &finite);
    });
}

#[test]
fn awkward_grammars_read_back() {
    seeds(1500, |rng| {
        let mut grammar = Grammar::new("S");
        let most = rng.usize(1..=3);
        let mut name = |rng: &mut Rng| match most {
            1 => grammar.nonterminal(pick(
                rng,
                &["S", "A", "B", "AB", "A1", "a", "ab", "Expr", "A'", "eps"],
            )),
            _ => grammar.nonterminal(&awkward(rng, most)),
        };
        let ids = [(); 3].map(|()| name(rng));
        grammar.set_start(pick(rng, &ids));
        let symbol = |rng: &mut Rng| {
            if rng.bool() {
                Symbol::Nonterminal(pick(rng, &ids))
            } else {
                Symbol::Terminal(awkward_set(rng))
            }
        };
        for _ in 0..rng.usize(..5) {
            let left = (0..pick(rng, &[1, 1, 1, 2])).map(|_| symbol(rng)).collect();
            _ = grammar.add_rule(left, (0..rng.usize(..4)).map(|_| symbol(rng)).collect());
        }
        let read: Grammar =
            grammar.to_string().parse().unwrap_or_else(|error| panic!("{grammar}\n{error}"));
        assert_eq!(
            (reading(&read), read.name(read.start())),
            (reading(&grammar), grammar.name(grammar.start())),
            "{grammar}"
        );
        assert_reads_back(&read);
    });
}

#[test]
fn damaged_texts_are_read_or_refused_with_a_place() {
    let samples = [
        "S -> aSb | [a-z] \"x\" | ε # note\n  | <S>\ncB -> Bc; B -> \\d",
        "%start <s>\n<s> ::= <t u> 'x' ;\n<t u> ::= ;",
        "dfa\nalphabet a b\nstart p\naccept q\np a -> q\nq [ab] -> q",
        "a b ε\n-> p {p, q} q -\n* q - p,q q",
        "pda\nstack Z\nacceptance empty-stack\np a Z -> p A Z",
        "transducer\nprefix x\noutput p \"y\"\np a / b -> p",
        "moore\noutput p x\np a -> p",
    ];
    seeds(6000, |rng| {
        let mut letters: Vec<char> = pick(rng, &samples).chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..letters.len());
            letters.splice(at..letters.len().min(at + rng.usize(..4)), awkward(rng, 2).chars());
        }
        let text = String::from_iter(letters);
        println!("{text:?}");
        let machine = text.parse::<Machine>().map(|machine| _ = assert_reads_back(&machine));
        let grammar = text
            .parse::<Grammar>()
            .map(|read| assert_eq!(reading(&grammar(&read.to_string())), reading(&read)));
        for error in machine.err().into_iter().chain(grammar.err()) {
            let Error::Syntax(errors) = error else { panic!("{error}") };
            assert!(errors.iter().all(
                |it| text.get(it.span()).is_some() && !it.message().contains(char::is_control)
            ));
        }
    });
}
