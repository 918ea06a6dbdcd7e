//! `tree_recovering`: the repairs that it chooses, their words, and what holds for any input.

use fa::{Lexer, ParseError, ParseErrorKind, Terminal, Tree};

fa::grammar! {
    #[lexer(skip r"\s+", skip "#.*")]
    #[terminals(name as "a name", number as "a number", expr as "an expression", statement as "a statement")]
    #[nonassoc("<")] #[left("+")] #[right("^")]
    grammar Script {
        block = statement*;
        statement = name "=" expr ";"
                  | "if" expr "then" block ("else" block)? "end"
                  | "while" expr "do" block "end"
                  | "local" "function" name function;
        function = "(" name %% "," ")" block "end";
        pub expr = expr "<" expr | expr "+" expr | expr "^" expr
                 | "(" expr ")" | "[" expr %% "," "]" | name | number;
        name = regex("[a-z]");
        number = regex("[0-9]+");
    }

    #[lexer(skip " +")]
    grammar Json {
        value = "null" | "1" | "[" value %% "," "]" | "{" ("k" ":" value) %% "," "}";
    }

    #[lexer(skip " +")]
    grammar Many {
        many = "(" (letter | number) ")" "<" letter ">";
        letter = "a" | "b" | "c" | "d" | "e" | "f" | "g";
        number = regex("[0-9]+");
    }

    /// `(` can never be closed, since after an `e` the parser takes `+` for the operator.
    #[lexer(skip " +")]
    #[left(low)] #[left("+")]
    grammar DeadEnd {
        all = item*;
        item = "x" ";" | "(" last "+" ")" | "[" last "+" "]" | "[" last "!" "!" "]";
        last = #[prec(low)] e;
        e = e "+" "x" | "x";
    }

    #[lexer(skip " +")]
    #[left(low)] #[left("+")]
    grammar NoSentence { all = last "+"; last = #[prec(low)] e; e = e "+" "x" | "x"; }
}

/// The input, with `‹inserted›` and `«deleted»` tokens marked.
fn marked(tree: &Tree<'_>) -> String {
    let mark = |piece: fa::Piece<'_, '_>| match piece.node() {
        Some(leaf) if leaf.is_missing() => format!("‹{}›", leaf.token().unwrap().trim_matches('"')),
        Some(leaf) if leaf.is_error() => format!("«{}»", leaf.text()),
        _ => piece.text().to_owned(),
    };
    tree.pieces().map(mark).collect()
}

fn messages<L>(errors: &[ParseError<L>]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

#[test]
fn one_mistake_is_one_error_that_names_its_repair() {
    for (text, repaired, message) in [
        ("if a b = 1; end", "if a‹then› b = 1; end", "expected `then` at line 1, column 6"),
        ("a = 1);", "a = 1«)»;", "unexpected `)` at line 1, column 6"),
        ("a = 1 ?? + 2;", "a = 1 «??» + 2;", "unexpected `??` at line 1, column 7"),
        ("a = 1 + ;", "a = 1 +‹/[a-z]/› ;", "expected an expression at line 1, column 9"),
        ("a = [1 2];", "a = [1‹,› 2];", "expected `,` at line 1, column 8"),
        ("if a do end", "if a «do»‹then› end", "expected `then`, found `do` at line 1, column 6"),
        (
            "a = (1 +\n2;",
            "a = (1 +\n2‹)›;",
            "expected `)` at line 2, column 2, to close the `(` at line 1, column 5",
        ),
        (
            "a = 1;\nlocal function f()\n b = 2; # end",
            "a = 1;\nlocal function f()\n b = 2;‹end› # end",
            "expected `end` at line 3, column 14, to close the `function` at line 2, column 7",
        ),
        (
            "a = 1; # so\nb < 2 then c = 3; end",
            "a = 1; # so\n‹if›b < 2 then c = 3; end",
            "expected `if` at line 2, column 1 (noticed at line 2, column 3)",
        ),
        (
            "while a do b = [(",
            "while a do b = [(‹/[a-z]/›‹)›‹]›‹;›‹end›",
            "expected an expression, then `)`, then `]`, then `;`, then one more token at line 1, \
             column 18, to close the `(` at line 1, column 17",
        ),
        (
            "a = 1; then do , ) else ] ; b = 2;",
            "a = 1; «then» «do» «,» «)» «else» «]» «;» b = 2;",
            "unexpected `then do , ) else ] ;` at line 1, column 8",
        ),
    ] {
        let (tree, errors) = Script::tree_recovering(text);
        assert_eq!((marked(&tree), messages(&errors)), (repaired.into(), vec![message.into()]));
    }
}

#[test]
fn without_words_a_message_lists_the_tokens_that_would_do() {
    let (_, errors) = Json::tree_recovering("{k:}");
    assert_eq!(errors[0].message().to_string(), "expected `1` or `null`");
    let (_, errors) = Many::tree_recovering("() <>");
    let words: Vec<_> = errors.iter().map(|error| error.message().to_string()).collect();
    assert_eq!(words, ["expected number", "expected `a` or one of 6 other tokens"]);
}

fa::grammar! {
    #[lexer(skip " +")]
    grammar Chain { chain = chain "(" "x" %% ("," | ";") ")" | "f"; }
}

#[test]
fn of_equal_repairs_the_likelier_is_chosen() {
    for (text, repaired) in [
        ("f(x))", "f(x)«)»"),
        ("f(x, x)(x x)", "f(x, x)(x‹,› x)"),
        ("f(x; x)(x x)", "f(x; x)(x‹;› x)"),
    ] {
        assert_eq!(marked(&Chain::tree_recovering(text).0), repaired);
    }
}

#[test]
fn repairs_show_in_the_tree_and_as_data() {
    let (tree, errors) = Json::tree_recovering(" ? [ [1 } ] ] ");
    assert_eq!(
        tree.to_string(),
        r#"(value (ERROR "?") "[" (value "[" (value "1") (ERROR "}") "]") "]")"#
    );
    assert_eq!(tree.root().span(), 1..13);
    assert_eq!(errors[0].kind(), &ParseErrorKind::Lexer(()));
    let repair = errors[1].repair().unwrap();
    assert_eq!((repair.span(), repair.deleted().len(), repair.inserted()), (8..9, 1, &[][..]));

    let (tree, errors) = Script::tree_expr_recovering("(1  ");
    assert_eq!(tree.to_string(), r#"(expr "(" (expr (number "1")) (MISSING ")"))"#);
    let repair = errors[0].repair().unwrap();
    assert_eq!((errors[0].span(), repair.span(), repair.opened()), (4..4, 2..2, Some(0..1)));
    assert_eq!(repair.inserted(), [Terminal::Literal(")")]);
    assert_eq!(Script::tree_expr("(1").unwrap_err().repair(), None);
}

#[test]
fn each_of_several_mistakes_has_its_own_error() {
    let text = "a = = 1;\nif b c = 2; end\nd = ?;\ne = (3;\nf = 4\ng = 5;";
    let (_, errors) = Script::tree_recovering(text);
    assert_eq!(errors.iter().map(ParseError::line).collect::<Vec<_>>(), [1, 2, 3, 4, 6]);
}

#[test]
fn brackets_that_end_the_sentence_too_soon_do_not_cost_the_rest_of_the_input() {
    let rest = ", 1 ".repeat(40);
    let text = format!("[[1]]]] {rest}]");
    let (tree, errors) = Json::tree_recovering(&text);
    assert_eq!((marked(&tree), errors.len()), (format!("[[1«]»«]»«]»] {rest}]"), 1));
}

#[test]
fn a_prefix_that_precedence_has_made_a_dead_end_is_taken_back() {
    assert_eq!(marked(&DeadEnd::tree_recovering("x; [ x").0), "x; [ x‹!›‹!›‹]›");
    let (tree, errors) = DeadEnd::tree_recovering("x; ( x");
    assert_eq!((marked(&tree).as_str(), errors.len()), ("x; «(» «x»", 1));
    let (tree, errors) = NoSentence::tree_recovering("x + x");
    assert_eq!((tree.to_string().as_str(), errors.len()), (r#"(ERROR "x + x")"#, 1));
}

/// A grammar's functions, and a spelling of each token.
struct Subject {
    recover: fn(&str) -> (Tree<'_>, Vec<ParseError>),
    tree: fn(&str) -> Result<Tree<'_>, ParseError>,
    words: &'static str,
}

const SCRIPT: Subject = Subject {
    recover: |text| Script::tree_recovering(text),
    tree: |text| Script::tree(text),
    words: "a 1 = ; if then else end while do local function ( ) [ ] , < + ^",
};
const JSON: Subject = Subject {
    recover: |text| Json::tree_recovering(text),
    tree: |text| Json::tree(text),
    words: "null 1 [ ] { } k : ,",
};
const DEAD_END: Subject = Subject {
    recover: |text| DeadEnd::tree_recovering(text),
    tree: |text| DeadEnd::tree(text),
    words: "x ; ( ) [ ] + !",
};

impl Subject {
    /// Checks what holds for any input, against `tree`. Gives the errors.
    fn check(&self, text: &str) -> Vec<ParseError> {
        let (tree, errors) = (self.recover)(text);
        assert_eq!(tree.pieces().map(fa::Piece::text).collect::<String>(), text);
        match (self.tree)(text) {
            Ok(plain) => assert_eq!((&tree, &errors[..]), (&plain, &[][..]), "{text}"),
            Err(first) => {
                assert_eq!(errors[0].offset(), first.offset(), "{text}");
                assert_eq!(errors[0].expected(), first.expected(), "{text}");
            }
        }

        let kept = tree.root().leaves().filter(|leaf| !leaf.is_error());
        let spelled = kept.map(|leaf| match leaf.token().unwrap() {
            "/[a-z]/" => "a",
            "/[0-9]+/" => "1",
            literal => literal.trim_matches('"'),
        });
        let sentence = spelled.collect::<Vec<_>>().join(" ");
        let plain = (self.tree)(&sentence).unwrap_or_else(|error| panic!("{text}: {error}"));
        let shape = |tree: &Tree<'_>| {
            let nodes = tree.root().descendants().filter(|node| !node.is_error());
            nodes.map(|it| (it.rule().map(str::to_owned), it.alternative())).collect::<Vec<_>>()
        };
        assert_eq!(shape(&tree), shape(&plain), "{text}");

        for node in tree.root().descendants() {
            let mut reached = node.span().start;
            for child in node.children() {
                assert!(reached <= child.span().start, "{text}: {tree:#}");
                reached = child.span().end;
            }
            assert!(reached <= node.span().end, "{text}: {tree:#}");
        }

        let repairs = errors.iter().map(|error| error.repair().unwrap());
        let deleted = tree.root().leaves().filter(|leaf| leaf.is_error()).map(fa::Node::span);
        assert!(deleted.eq(repairs.clone().flat_map(|it| it.deleted().to_vec())), "{text}");
        let missing = tree.root().leaves().filter(|leaf| leaf.is_missing()).count();
        assert_eq!(missing, repairs.map(|it| it.inserted().len()).sum::<usize>(), "{text}");
        errors
    }
}

const PROGRAM: &str = "local function f ( a , b ) if a < 1 then c = [ 1 , ( a + 2 ) ^ b ] ; \
                       else while b do b = [ ] ; end end end d = 3 ;";

#[test]
fn any_tokens_and_any_text_give_a_sentence_and_keep_every_byte() {
    let mut random = fastrand::Rng::with_seed(16);
    for subject in [SCRIPT, JSON, DEAD_END] {
        let words: Vec<_> = subject.words.split(' ').chain(["?", "é", "\n"]).collect();
        for _ in 0..120 {
            let text: Vec<_> =
                (0..random.usize(..=12)).map(|_| words[random.usize(..words.len())]).collect();
            subject.check(&text.join(" "));
        }
        let bytes: Vec<_> = (0..2000).map(|_| random.u8(..)).collect();
        subject.check(&String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_file_cut_anywhere_is_completed_with_one_error() {
    for (end, _) in PROGRAM.match_indices(' ') {
        let errors = SCRIPT.check(&PROGRAM[..end]);
        assert!(errors.len() <= 1);
        assert!(errors.iter().all(|error| error.repair().unwrap().deleted().is_empty()));
    }
}

/// The oracle tries every sequence of tokens, shortest first.
#[test]
fn a_completion_is_the_shortest() {
    for prefix in ["", "[", "{ k", "[ { k :", "[ [ 1 ,", "{ k : { k : 1 ,"] {
        let (mut texts, mut shortest) = (vec![prefix.to_owned()], 0);
        while !texts.iter().any(|text| Json::matches(text)) {
            let longer =
                texts.iter().flat_map(|it| JSON.words.split(' ').map(move |w| format!("{it} {w}")));
            texts = longer
                .filter(|it| Json::check(it).err().is_none_or(|e| e.found().is_none()))
                .collect();
            shortest += 1;
        }
        assert_eq!(JSON.check(prefix)[0].repair().unwrap().inserted().len(), shortest, "{prefix}");
    }
}

#[test]
fn one_damaged_token_gives_one_error() {
    let mut random = fastrand::Rng::with_seed(3);
    let (tokens, words): (Vec<_>, Vec<_>) =
        (PROGRAM.split_whitespace().collect(), SCRIPT.words.split(' ').collect());
    for at in 0..tokens.len() {
        for (deleted, inserted) in [(1, 0), (0, 1), (1, 1)] {
            let mut damaged = tokens.clone();
            damaged.splice(
                at..at + deleted,
                (0..inserted).map(|_| words[random.usize(..words.len())]),
            );
            let text = damaged.join(" ");
            assert!(SCRIPT.check(&text).len() <= 1, "{text}");
        }
    }
}

#[test]
fn thousands_of_errors_at_a_depth_of_thousands_are_each_found() {
    let text = format!("{}{}", "[".repeat(3000), "1 , , 1 , 1 , ".repeat(2000));
    let errors = JSON.check(&text);
    assert_eq!(errors.len(), 2001);

    // Each `)` would have the whole chain reduced before it is refused.
    let text = format!("a = {}{}1;", "1 ^ ".repeat(3000), "1 ) ^ 1 ^ 1 ^ ".repeat(1000));
    assert_eq!(SCRIPT.check(&text).len(), 1000);
}

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip " +")]
enum Token {
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("x")]
    X,
    #[token("y")]
    Unused,
    #[eof]
    End,
}

fa::grammar! {
    #[tokens(Token)]
    grammar Nest { nest = Token::OpenParen nest Token::CloseParen | Token::X; }
}

#[test]
fn trees_come_from_the_caller_s_tokens() {
    let text = "(y x)";
    let tokens = || Token::lexer(text).spanned();
    let wanted = tokens().filter(|(token, _)| *token != Ok(Token::Unused));
    let tree = Nest::tree_from(text, wanted.clone()).unwrap();
    assert_eq!(tree.pieces().map(fa::Piece::text).collect::<Vec<_>>(), ["(", "y ", "x", ")"]);
    assert_eq!(Nest::tree_recovering_from(text, wanted), (tree, vec![]));
    assert_eq!(Nest::tree_from(text, tokens()), Nest::tree(text));
    assert_eq!(Nest::tree_recovering_from(text, tokens()), Nest::tree_recovering(text));
    assert_eq!(
        messages(&Nest::tree_recovering("(x").1),
        ["expected CloseParen at line 1, column 3, to close the `(` at line 1, column 1"]
    );
}

#[test]
fn spans_that_overlap_or_leave_the_text_are_cut() {
    let tokens =
        [(Token::OpenParen, 1..2), (Token::X, 0..4), (Token::X, fa::Span { start: 9, end: 7 })];
    let (tree, errors) = Nest::tree_recovering_from("éab", tokens.map(|(it, span)| (Ok(it), span)));
    assert_eq!((marked(&tree).as_str(), errors.len()), ("éab«»‹CloseParen›", 1));
}

fa::grammar! {
    #[lexer(skip " +")]
    #[terminals(value as "a value", pattern as "a pattern", size as "a size")]
    grammar Worded {
        all: () = "let" pattern "=" value ";" => {} | "match" ("x" | "[") | "set" size | "get" ("1" | "2") "!";
        pattern = "x" | "(" pattern ")";
        value = "x" | "(" value ")" | "[" value* "]" | "1";
        size = "1" | "2";
    }

    #[terminals(item as "an item")]
    grammar Letters { list = "[" (item | "-")* "]"; item = regex("[a-z]") | list; }
}

#[test]
fn a_message_names_the_rules_that_can_begin_there() {
    for (text, expected) in [
        ("let ;", "a pattern"),
        ("let x = ;", "a value"),
        ("let x = [ ;", "`]` or a value"),
        ("match ;", "`[` or `x`"),
        // The set alone does not tell these two apart.
        ("set ;", "`1` or `2`"),
        ("get ;", "`1` or `2`"),
    ] {
        let error = Worded::check(text).unwrap_err();
        assert_eq!(error.message().to_string(), format!("expected {expected}, found `;`"));
        assert!(error.expected().iter().all(|it| matches!(it, Terminal::Literal(_))));
        assert_eq!(Worded::parse(text), Err(error));
    }
    let message = Letters::check("[a1").unwrap_err().message().to_string();
    assert_eq!(message, "expected an item, `-` or `]`, found `1`");
}
