//! Labelled children and `#[kinds(..)]`.

use fa::Node;

fa::grammar! {
    #[lexer(skip " +")]
    #[kinds(Kind)]
    #[engine(lr)]
    #[left("+=", "-")]
    grammar Program {
        statement = "if" condition:value "then" r#then:value ("else" otherwise:value)? "end"
                  | "try" body:value ("else" handler:value)? "end"
                  | "call" mut arguments:value %%? ("," | ";")
                  | "map" pairs:(key:name "=" value:value) % "," (_, _):(name "!")?
                  | "both" first:list<name> second:maybe<(inner:name "!")>
                  | "path" (parts:name "::")* last:name;
        pub value = left:value operator:operator right:value | name | regex("[0-9]+") | "self";
        #[inline] operator = sign:"+=" | sign:"-";
        list<T> = "(" items:T %% "," ")";
        maybe<T> = "[" some:T? "]" list<value>?;
        name = regex("[a-z]");
    }

    #[kinds(Letter)]
    grammar Word {
        word = letters:regex("[a-z]")* digits:regex("[0-9]")* end:("!" | error)?;
        error = early:"?"* late:"?"+;
    }
}

fn named(node: Node<'_, '_>, label: &str) -> String {
    node.children_named(label).map(Node::text).collect::<Vec<_>>().join("|")
}

#[test]
fn a_label_finds_its_children() {
    for (text, label, expected) in [
        ("if a then b else c end", "condition", "a"),
        ("if a then b else c end", "then", "b"),
        ("if a then b else c end", "otherwise", "c"),
        ("if a then b end", "otherwise", ""),
        ("if a then b end", "unknown", ""),
        // The two groups are one nonterminal.
        ("if a then b else c end", "handler", ""),
        ("try a else c end", "handler", "c"),
        ("call a, 1; b,", "arguments", "a|1|b"),
        ("call", "arguments", ""),
        ("map a = 1, b = c d !", "pairs", "a|=|1|b|=|c"),
        ("map a = 1, b = c d !", "key", "a|b"),
        ("map a = 1, b = c d !", "value", "1|c"),
        ("path a::b::c", "parts", "a|b"),
        ("path a::b::c", "last", "c"),
    ] {
        assert_eq!(named(Program::tree(text).unwrap().root(), label), expected, "{text}: {label}");
    }
}

#[test]
fn labels_work_in_instances_inlined_rules_and_forests() {
    let tree = Program::tree("both (a, b) [c !]").unwrap();
    let [first, second] = ["first", "second"].map(|it| tree.root().child(it).unwrap());
    assert_eq!(
        [named(first, "items"), named(second, "some"), named(second, "inner")],
        ["a|b", "c|!", "c"]
    );

    let tree = Program::forest_value("a += 1 - b").unwrap().trees().next().unwrap();
    assert_eq!([named(tree.root(), "left"), named(tree.root(), "right")], ["a += 1", "b"]);
    let sign = tree.root().child("operator").unwrap().child("sign").unwrap();
    assert_eq!((Program::kind(sign), sign.child("sign")), (Kind::Minus, None));
}

#[test]
fn a_missing_child_has_its_label_and_kind_and_deleted_text_has_none() {
    let (tree, _) = Program::tree_recovering("if ? a then else c end");
    assert_eq!(["condition", "otherwise"].map(|it| named(tree.root(), it)), ["a", "c"]);
    let missing = tree.root().child("then").unwrap().leaves().next().unwrap();
    assert!(missing.is_missing());
    assert_eq!(Program::kind(missing), Kind::Regex);
    assert_eq!(tree.root().children().map(Program::kind).nth(1), Some(Kind::Error));
}

#[test]
fn over_characters_leaves_are_told_apart_too() {
    let tree = Word::tree("ab12???").unwrap();
    assert_eq!(["letters", "digits"].map(|it| named(tree.root(), it)), ["a|b", "1|2"]);
    let end = tree.root().child("end").unwrap();
    assert_eq!(["early", "late"].map(|it| named(end, it)), ["?|?", "?"]);
    let kinds: Vec<_> = Word::tree("a1!").unwrap().root().descendants().map(Word::kind).collect();
    assert_eq!(kinds, [Letter::Word, Letter::Regex, Letter::Regex2, Letter::Bang]);
    assert_eq!(Word::kind(end), Letter::ErrorRule);
}

#[test]
fn each_rule_and_terminal_has_one_kind() {
    assert_eq!(
        format!("{:?}", Kind::ALL),
        "[Statement, Value, Operator, Name, List, Maybe, If, Then, Else, End, Try, Call, Comma, \
         Semicolon, Map, Equals, Bang, Both, Path, ColonColon, Regex, SelfToken, PlusEquals, Minus, \
         NameToken, OpenParen, CloseParen, OpenBracket, CloseBracket, Error]"
    );
    assert!(Kind::ALL.iter().enumerate().all(|(at, &kind)| kind as usize == at));
    let tree = Program::tree("both (a) [] (1)").unwrap();
    let rules = tree.root().descendants().filter(|node| !node.is_leaf()).map(Program::kind);
    assert!(rules.eq([
        Kind::Statement,
        Kind::List,
        Kind::Name,
        Kind::Maybe,
        Kind::List,
        Kind::Value
    ]));
}
