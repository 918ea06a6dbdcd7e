//! Counts the values in a JSON text, with the grammar and the tokens that lalrpop and logos get.

fa::grammar! {
    #[lexer(skip r"[ \t\r\n]+")]
    pub grammar Json {
        value: u64 = "true" => { 1 }
                   | "false" => { 1 }
                   | "null" => { 1 }
                   | regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?") => { 1 }
                   | string => { 1 }
                   | "[" "]" => { 1 }
                   | "[" n:items "]" => { n + 1 }
                   | "{" "}" => { 1 }
                   | "{" n:members "}" => { n + 1 };
        items: u64 = value | a:items "," b:value => { a + b };
        members: u64 = string ":" value | a:members "," string ":" b:value => { a + b };
        string = regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#);
    }
}
