//! Regexes, grammars and machines as lecture notes write them: each is read rightly, or gets a
//! warning or an error.

use fa_toolkit::{AnyMachine, Automaton, Error, Grammar, Pda, SyntaxError, textbook};

use crate::random::{self, pick, seeds};
use crate::{assert_equivalent, automaton, budget, grammar, oracle, regex};

fn messages(read: Result<Vec<SyntaxError>, Error>) -> String {
    let warnings =
        |found: Vec<SyntaxError>| found.iter().map(|it| format!("warning: {it}\n")).collect();
    read.map_or_else(|error| format!("error: {error}"), warnings)
}

fn about_grammar(text: &str) -> String {
    messages(Grammar::read(text).map(|read| read.1))
}

fn about_machine(text: &str) -> String {
    messages(AnyMachine::read(text).map(|read| read.1))
}

#[test]
fn textbook_regexes() {
    for (written, meant) in [
        ("(a+b)*", "[ab]*"),
        ("(a ∪ b)∗ · a", "[ab]*a"),
        ("a | b ⋅ c", "a|bc"),
        ("a + ε + λ + Λ + ϵ + eps + Lambda + \\epsilon + () + ∈", "a?"),
        ("a + ∅ + Ø + {} + φ + \\emptyset", "a"),
        ("∅* b∅ + ∅*", ""),
        ("a⁺ b^+ c^* a^2 b^{12} c³", "a+b+c*aab{12}ccc"),
        (r"\+ \( \. \x20 \u{3B5} \Σ", r"\+\(\. εΣ"),
        ("steps", "steps"),
    ] {
        assert_equivalent(
            &Automaton::from_textbook_regex(written, &mut budget()).unwrap(),
            &regex(meant),
        );
    }
    let deep = "(".repeat(100) + "a" + &")".repeat(100);
    for (written, cause) in [
        ("a+", "one or more is `^+`"),
        ("(+a)", "a regex on each side"),
        ("a··b", "a regex on each side"),
        ("*a", "nothing to repeat"),
        ("(a", "never closed"),
        ("a)", "closes nothing"),
        ("Σ*", "alphabet"),
        (r"\d", "unknown escape"),
        ("a^n", "after `^`"),
        (&deep, "nests more than"),
    ] {
        let error = Automaton::from_textbook_regex(written, &mut budget()).unwrap_err();
        assert!(error.to_string().contains(cause), "{written}: {error}");
    }
}

#[test]
fn a_regex_that_may_be_a_textbook_s_is_noticed() {
    for doubtful in ["(a+b)*", "a+b", "a ∪ b", "x|ε", "[0-9]|λ", "a·b", "(a | b)*", "∅"] {
        assert!(textbook::sign_of_textbook(doubtful).is_some(), "{doubtful}");
    }
    for plain in
        ["a+", "(ab)+", "[a-z]+x", "a+b|c", r"a\+b", "hello world", "[ελ]", "λόγος", r"\d+x"]
    {
        assert_eq!(textbook::sign_of_textbook(plain), None, "{plain}");
    }
}

#[test]
fn a_textbook_regex_reads_back() {
    seeds(60, |rng| {
        let machine = random::automaton(rng);
        let written = machine.to_textbook_regex(&mut budget()).unwrap();
        assert!(written.chars().all(|it| "abc+*()ε∅".contains(it)), "{written}");
        let read = Automaton::from_textbook_regex(&written, &mut budget()).unwrap();
        assert_eq!(oracle::members(&read, 4), oracle::members(&machine, 4), "{written}");
    });
    for word in ["eps", "a lambda", "+(ε)*∅Σ^·.\\⁺\n", "xeps", "{}"] {
        let machine = Automaton::from_word(word);
        let written = machine.to_textbook_regex(&mut budget()).unwrap();
        assert_equivalent(
            &Automaton::from_textbook_regex(&written, &mut budget()).unwrap(),
            &machine,
        );
    }
    assert!(matches!(
        regex("[^a]").to_textbook_regex(&mut budget()),
        Err(Error::ClassTooLarge { .. })
    ));
}

#[test]
fn thompson_s_automaton_has_the_textbook_s_shape() {
    let thompson = |pattern: &str| Automaton::thompson(pattern, &mut budget()).unwrap();
    let drawn =
        "accept 10 \n 0 ε -> 1 7 \n 1 ε -> 2 4 \n 2 a -> 3 \n 3 ε -> 6 \n 4 b -> 5 \n 5 ε -> 6
                 6 ε -> 1 7 \n 7 a -> 8 \n 8 b -> 9 \n 9 b -> 10";
    assert!(thompson("(a|b)*abb").edges().eq(automaton(drawn).edges()));
    assert_eq!(thompson("ab|ac").edges().filter(|it| it.label == Some('a'.into())).count(), 2);
    assert_equivalent(
        &thompson("(?i:k)k(?s).(?-u:\\w){2,3}a{0}"),
        &regex("(?i:k)k(?s).(?-u:\\w){2,3}"),
    );
    seeds(60, |rng| {
        let pattern = random::regex(rng, 3).replace("[^a]", "c").replace(['^', '$'], "a");
        let (machine, peer) =
            (thompson(&pattern), regex::Regex::new(&format!("^(?:{pattern})$")).unwrap());
        for word in oracle::words(3) {
            assert_eq!(machine.accepts(&word), peer.is_match(&word), "{pattern} on {word}");
        }
        let ends: Vec<_> = machine.states().filter(|&it| machine.is_accepting(it)).collect();
        assert!(ends.len() == 1 && machine.edges_from(ends[0]).is_empty(), "{pattern}");
        assert!(machine.states().all(|it| machine.edges_from(it).len() <= 2), "{pattern}");
        assert!(machine.edges().all(|it| it.to != machine.start()), "{pattern}");
    });
}

#[test]
fn grammars_that_are_read_without_a_word() {
    let empty_strings = ["Λ", "ɛ", "𝜀", "Epsilon", "EPS", r"\epsilon", r"\lambda", "%empty"];
    let with_empty = empty_strings.map(|it| (format!("S -> xS | {it}"), "S -> x S | ε\n"));
    let others = [
        ("<s> ::= \"x\" <s> | <empty>", "s -> x s | ε\n"),
        ("S -> x | \\emptyset | ⌀", "S -> x\n"),
        ("S -> Λx\nΛ -> y", "S -> Λ x\nΛ -> y\n"),
        ("E -> xE′ | yE″\nE’ -> z\nE'' -> z", "E -> x E’ | y E''\nE’ -> z\nE'' -> z\n"),
        ("1: S -> xS\n2: S -> y", "S -> x S | y\n"),
        ("(1) S -> xS\n(2)   | y", "S -> x S | y\n"),
        ("R1. S -> xS\nR2. S -> y", "S -> x S | y\n"),
        ("S -> xS  (1)\nS -> y   (2)", "S -> x S | y\n"),
        ("%start S\n1 A -> A 1\nS -> 1 A", "%start S\n1 A -> A 1\nS -> 1 A\n"),
        ("S -> [pZq]\n[pZq] -> x", "<S> -> <[pZq]>\n<[pZq]> -> x\n"),
        ("S -> x[p,Z,q]\n[p, Z, q] -> x", "<S> -> x <[p,Z,q]>\n<[p,Z,q]> -> x\n"),
        ("S -> (p,Z,q)\n(p,Z,q) -> x", "<S> -> <(p,Z,q)>\n<(p,Z,q)> -> x\n"),
        ("⟨sum⟩ → ⟨n⟩ ∣ x\n⟨n⟩ → 1", "sum -> n | x\nn -> 1\n"),
        ("<sum> ::= <n> \"+\"\n          <n>\n<n> ::= \"1\"", "sum -> n + n\nn -> 1\n"),
        ("S -> xA_{p,q}\nA_{p,q} -> y", "<S> -> x <A_{p,q}>\n<A_{p,q}> -> y\n"),
        ("S -> [1Z2]\n[1Z2] -> x", "<S> -> <[1Z2]>\n<[1Z2]> -> x\n"),
        ("S -> xA, A -> y.", "S -> x A\nA -> y\n"),
        ("L -> x,L | x", "L -> x , L | x\n"),
        ("S -> {S} | [S] | (S)* | ε", "S -> { S } | \"[\" S \"]\" | ( S ) * | ε\n"),
        ("stmt -> if e then stmt | go\ne -> 1", "stmt -> i f e t h \"e\" n stmt | g o\ne -> 1\n"),
    ];
    for (written, meant) in with_empty.into_iter().chain(others.map(|it| (it.0.to_owned(), it.1))) {
        assert_eq!(about_grammar(&written), "", "{written}");
        assert_eq!(grammar(&written).to_string(), grammar(meant).to_string(), "{written}");
    }
}

#[test]
fn grammars_that_get_a_message() {
    for (written, message) in [
        (
            "<a> ::= <b> { <b> }\n<b> ::= x",
            "`{` is read as a terminal: for the operator of EBNF give `--syntax ebnf`",
        ),
        ("num -> [sign] digit\nsign -> -\ndigit -> 0", "`[` is read as a terminal"),
        ("<a> ::= <b>*\n<b> ::= x", "`*` is read as a terminal"),
        ("S -> x(a | b)", "`(` is read as a terminal"),
        (
            "start ::= gretting \"!\"\ngreeting ::= \"hi\"",
            "error: line 1, column 11: there is no rule for `gretting`: did you mean `greeting`?",
        ),
        (
            "expr -> term | exrp + term\nterm -> 1",
            "warning: line 1, column 16: there is no rule for `exrp`: did you mean `expr`?",
        ),
        ("<list> ::= <item> | item , <list>\n<item> ::= x", "did you mean `<item>`?"),
        ("start ::= name \"!\"", "there is no rule for `name`"),
        ("S -> S | T\nT -> t", "`S -> S` does nothing"),
        ("E -> x || y", "`||` is read as two bars"),
        ("S -> aS / b", "this `/` is read as a terminal"),
        ("S -> aSb | e", "`e` is read as text: write ε"),
        ("S -> aSb | ∈", "`∈` is read as text: write ε"),
        ("S -> aSb | empty", "`empty` is read as text: write ε"),
        ("S -> a | φ", "`φ` is read as text: write ∅"),
        ("S -> aS₁ | b", "no name with this index"),
        ("S -> a /* or not */", "a comment begins with `//`"),
        ("S -> xS,\nS -> y", "this `,` is read as the end of the rule"),
        ("S -> xS.\nS -> y.", "this `.` is read as the end of the rule"),
        ("S -> xS ,\nS -> y", "this `,` is read as a terminal"),
        ("S -> aS | b.", "this `.` is read as a terminal"),
        ("S -> aS`\nS` -> b", "is read as several symbols"),
        ("<d> ::= 0 | 1 | ... | 9", "write a class such as `[a-z]`"),
        ("<d> ::= \"a\"..\"z\"", "write a class such as `[a-z]`"),
        ("<d> ::= a-z", "write a class such as `[a-z]`"),
        ("S -> aS\n   b", "more of the alternative above"),
        ("S ->\n  a\n  b", "more of the alternative above"),
        ("S -> aA\n  A = b", "error: line 2, column 3: expected `->`"),
        ("S -> aΛ", "error: line 1, column 7: `Λ` is the empty string only on its own"),
    ] {
        let said = about_grammar(written);
        assert!(said.contains(message), "{written}\n{said}");
        // What fa writes leaves no doubt.
        if let Ok(read) = written.parse::<Grammar>()
            && !message.contains("does nothing")
        {
            assert_eq!(about_grammar(&read.to_string()), "", "{read}");
        }
    }
    assert_eq!(grammar("S -> xS,\nS -> y").to_string(), "S -> x S | y\n");
}

#[test]
fn automata_that_are_read_without_a_word() {
    for written in [
        "      x   y\n-> p  q   p\n   q* p   q",
        "      x   y\n-> p  q*  p\n   q* p   q*",
        "      x y\n-> p q p\n q * p q",
        "      x y\n=> p q p\n (q) p q",
        "      x y\n-> p q p\n<- q p q",
        "M     x  y\n-> p  q  p\n * q  p  q",
        "Q/Σ x y\n-> p q p\n* q p q",
        "States x y\n-> p q p\n* q p q",
        "| State | x | y | Λ |\n|--|--|--|--|\n| ->p | q | p | Ø |\n| *q | p | q | — |",
        "p x -> q*\np y -> p\nq x -> p\nq y -> q",
        "accept q′\np --x--> q'\np y -> p\nq’ x -> p\nq′ y -> q'",
        "accept q1\nq₀ x -> q₁\nq0 y -> q0\nq1 x -> q₀\nq₁ y -> q1",
        "accept q\nδ(p, x) = q, δ(p, y) = {p};\nδ(q, x) = p; δ(q, y) = q.",
        "Q = {p, q}\nΣ = {x, y}\nF = {q}\nδ(p, x) = q\ndelta(p,y) = {p}\n(q, x) -> p\nd(q, y) = q\nδ(q, ε) = ∅",
    ] {
        assert_eq!(about_machine(written), "", "{written}");
        assert_equivalent(&automaton(written), &regex("y*x(y|xy*x)*"));
        assert_eq!(automaton(written).state_count(), 2, "{written}");
    }
    // These names are as exact as they ever were.
    for exact in [
        "accept q*\nq x -> q*",
        "accept \"q₀\"\n\"q0\" x -> \"q₀\"",
        "accept reject\n x\n-> blank reject\nreject -",
    ] {
        assert_equivalent(&automaton(exact), &regex("x"));
        assert_equivalent(&automaton(&automaton(exact).to_string()), &regex("x"));
    }
}

#[test]
fn pushdown_automata_that_are_read_without_a_word() {
    for (written, meant) in [
        ("go x Z0 -> done Z0", "stack Z0\ngo x Z0 -> done Z0"),
        ("go x $ -> go A$\ngo y A -> done", "stack $\ngo x $ -> go A $\ngo y A -> done"),
        ("go x, Z / AZ -> done", "go x Z -> done A Z"),
        ("go x, Z/ε -> done", "go x Z -> done"),
        ("go x, Z;ZZ -> done", "go x Z -> done Z Z"),
        ("go / / -> done ε\ngo ε Z -> go /", "go \"/\" \"/\" -> done\ngo ε Z -> go \"/\""),
        ("δ(go, (, Z) = {(go, A Z), (done, ε)}", "go \"(\" Z -> go A Z\ngo \"(\" Z -> done"),
    ] {
        let [written, meant] = [written, meant].map(|it| format!("pda\naccept done\n{it}"));
        assert_eq!(about_machine(&written), "", "{written}");
        assert_eq!(
            written.parse::<Pda>().unwrap().to_string(),
            meant.parse::<Pda>().unwrap().to_string()
        );
    }
}

#[test]
fn machines_that_get_a_message() {
    for (written, message) in [
        ("p x -> q", "no state accepts"),
        (
            "accept q2\nq0 x -> Q1\nq1 x -> q2",
            "no edge leaves `Q1`, which is another state than `q1`",
        ),
        ("accept q\np x -> q;\nq x -> q", "no edge leaves `q;`"),
        ("   x\n-> p r\n* q q", "`r` has no row"),
        ("   x\n-> p q*\nq* r\n* r r", "this star is read as part of the name"),
        ("accept q\np a -> q\np e -> q", "`e` is read as a letter"),
        ("accept q\np a | b -> q", "`|` is read as a letter"),
        ("pda\np a Z -> p e", "`e` is read as a letter"),
        ("a b\np p\nq q", "error: line 2, column 1: expected a cell for each column"),
        ("pda\naccept q\np x A -> q\np y B -> q", "the stack begins with `Z`, which no move pops"),
        ("pda\naccept q\np x Z -> p A Z\np y AZ -> q", "`AZ` is read as one stack symbol"),
        (
            "δ(p, x, Z) = (q, Z)",
            "error: line 1, column 1: expected `δ(FROM, LETTER) = TO`, or a heading",
        ),
        ("turing\naccept q\np B -> q B R", "add the line `blank B`"),
        ("turing\np x -> q y", "error: line 2, column 11: expected what the move writes"),
        ("turing\np x -> q R y", "expected `L`, `R` or `S`"),
        ("turing\np x -> q x R\np x y -> q x y R R", "the first move reads 1"),
        ("turing\np X1 -> q x R", "a tape symbol is one character"),
        ("turing\np ε -> q x R", "the blank is `_`"),
        ("mealy\np x / 0 -> p\np x / 1 -> p", "already has an edge"),
    ] {
        let said = about_machine(written);
        assert!(said.contains(message), "{written}\n{said}");
    }
}

fn printed(machine: &AnyMachine) -> String {
    match machine {
        AnyMachine::Classic(it) => it.to_string(),
        AnyMachine::Nondeterministic(it) => it.to_string(),
        AnyMachine::Turing(it) => it.to_string(),
    }
}

/// Any text is read, and then reads back from what is written, or is refused with a place.
#[test]
fn scrambled_texts_never_panic() {
    let samples = [
        "M x y\n-> p q p\n q* p {p,q}",
        "accept q′\nδ(p, x) = {q', p}\np --y--> q₀",
        "pda\naccept d\ng x, Z0 / AZ0 -> d\nδ(g, (, A) = {(g, A A)}",
        "turing\nblank B\naccept d\np [a_] # -> d ε B L R\nδ(p, a, b) = (p, a, R, b, S)",
        "lba\nends < >\nalphabet a\nreject r\np a / X, R -> r",
        "transducer\nstart p q\np \"ab\" / 0 -> p q\nq ε / 1 -> p",
        "1. S -> aS′ | [pZq] ,\n2. S' -> Λ (2)\n3. [pZq] -> e || {S}.",
        "<a> ::= <b>* \"x\" nmae\n   [ <name> ], <name> ::= ⟨n⟩ ∣ <empty>;",
        "S -> aS,\nS -> b /* c */ | A_1.",
    ];
    let pieces: Vec<&str> = "ε Λ ∅ ′ ' * ( ) [ ] { } , . ; / | _ # \\ \" = -> ₀ é < > ⟨ R \n"
        .split(' ')
        .chain([" ", ""])
        .collect();
    seeds(1500, |rng| {
        let mut letters: Vec<String> = pick(rng, &samples).chars().map(String::from).collect();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..letters.len());
            letters[at] =
                pick(rng, &pieces).to_owned() + if rng.bool() { &letters[at] } else { "" };
        }
        let text = letters.concat();
        let has_places = |found: &[SyntaxError]| {
            assert!(found.iter().all(|it| text.get(it.span()).is_some()), "{text}")
        };
        let refused = |error| match error {
            Error::Syntax(errors) => has_places(&errors),
            other => panic!("{text}\n{other}"),
        };
        Grammar::read(&text).map_or_else(refused, |(read, warnings)| {
            has_places(&warnings);
            let again = grammar(&read.to_string());
            assert_eq!(
                (again.to_string(), again.rules().len()),
                (read.to_string(), read.rules().len()),
                "{text}"
            );
        });
        AnyMachine::read(&text).map_or_else(refused, |(read, warnings)| {
            has_places(&warnings);
            let written = printed(&read);
            let again = AnyMachine::read(&written)
                .unwrap_or_else(|error| panic!("{text}\n{written}\n{error}"));
            assert_eq!(printed(&again.0), written, "{text}");
        });
        _ = textbook::read(&text, None).map_err(refused);
        has_places(textbook::sign_of_textbook(&text).as_slice());
    });
}
